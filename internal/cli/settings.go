package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/settings"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

// readSettings reads the --set flags.
func (r *request) readSettings() (err error) {
	r.reader = settings.NewReader(r.family)
	r.reader.Units = r.si
	r.settings, err = r.reader.List(r.sets...)
	if err != nil {
		return fmt.Errorf("--set: %w", err)
	}
	r.warnOfReading("--set")
	return nil
}

// readValue reads a flag that takes one value.
func (r *request) readValue(flag, text string) (settings.Setting, error) {
	value, err := r.reader.Value(text)
	if err != nil {
		return value, fmt.Errorf("%s: %w", flag, err)
	}
	r.warnOfReading(flag)
	return value, nil
}

func (r *request) warnOfReading(flag string) {
	for _, warning := range r.reader.Warnings {
		r.remark(flag + ": " + r.language.Message(warning) + " (warning)")
	}
	r.reader.Warnings = nil
}

// unitNotes says that the values are in SI, if some unit was read.
func (r *request) unitNotes() []document.Line {
	if !r.reader.Converted {
		return nil
	}
	return []document.Line{publish.InSI()}
}

// needsValues is the error of a picture that would have to choose numbers for symbols that --set has brought in.
func needsValues(symbols []string) error {
	if len(symbols) == 0 {
		return nil
	}
	return fmt.Errorf("a picture needs numbers: give %s values with --set", strings.Join(symbols, ", "))
}

// combinations returns those of the values of some settings.
func combinations(all settings.List) ([][]model.Definition, error) {
	rows, err := all.Rows()
	if err != nil {
		return nil, fmt.Errorf("--set: %w", err)
	}
	return rows, nil
}

// apply returns the family with some settings, each of which must be a single value.
func (r *request) apply(all settings.List) (*family.Family, error) {
	if at := slices.IndexFunc(all, settings.Setting.Varies); at >= 0 {
		return nil, fmt.Errorf("--set: this command takes one value for %s", all[at].Name)
	}
	rows, _ := all.Rows()
	return with(r.family, rows[0])
}

func with(f *family.Family, row []model.Definition) (*family.Family, error) {
	g, err := f.With(row...)
	if err != nil {
		return nil, fmt.Errorf("--set: %w", err)
	}
	return g, nil
}

// selected returns the family with some settings, and the results that were asked for.
func (r *request) selected(with settings.List) (*family.Family, []model.Result, error) {
	f, err := r.apply(with)
	if err != nil {
		return nil, nil, err
	}
	results, err := f.Select(r.results, r.loads)
	return f, results, err
}

// single returns the one truss that the settings choose.
func (r *request) single() (*family.Truss, error) {
	f, err := r.apply(r.settings)
	if err != nil {
		return nil, err
	}
	if err := needsOrders(f); err != nil {
		return nil, err
	}
	t, err := f.Build()
	if err == nil {
		r.warnOfDoubles(t)
	}
	return t, err
}

func needsOrders(f *family.Family) error {
	if len(f.Orders) == 0 {
		return nil
	}
	var example []string
	for _, o := range f.Orders {
		example = append(example, fmt.Sprintf("%s=%d", o.Name, o.Least+2))
	}
	return fmt.Errorf("%s is a family; choose one truss of it, as with --set %s", f.File, strings.Join(example, ","))
}

// warnOfDoubles looks only at a small truss: a slip shows there, and a large one should not pay for it.
func (r *request) warnOfDoubles(t *family.Truss) {
	const mostBars = 1000 // a round number
	if len(t.Bars) <= mostBars {
		r.warn(slices.Concat(t.Doubles(), t.Coincident()))
	}
}

// remark says a message on standard error, in the language that was asked for.
func (r *request) remark(english string) { fmt.Fprintln(r.stderr, r.language.Message(english)) }

func (r *request) warn(slips diagnostic.Errors) {
	for _, e := range slips {
		r.remark(e.Error() + " (warning)")
	}
}
