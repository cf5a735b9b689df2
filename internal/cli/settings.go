package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/source"
)

// maxRows is the most combinations of values that one command runs through. It is a round
// number, there to catch a slip in a range.
const maxRows = 100000

// setting is one name of --set with its values: one, a list, or a range spelt out.
type setting struct {
	name   string
	values []*expr.Node
	ranged bool
}

type settings []setting

// parseSettings reads the --set flags: "n=1..10,a=3/2" or "h=1,2,3".
func parseSettings(flags []string) (all settings, err error) {
	for _, text := range flags {
		p := expr.NewParser(expr.ScanText(text))
		p.Stops = []string{"step"}
		for first := true; first || p.Accept(",") || p.Accept(";"); first = false {
			if first || p.Ahead(1).Is("=") {
				name := p.Word("a name, as in n=5")
				p.Expect("=")
				if slices.ContainsFunc(all, func(s setting) bool { return s.name == name.Text }) {
					p.Fail(name.Pos, "%s is given a value twice", name.Text)
				}
				all = append(all, setting{name: name.Text})
			}
			all[len(all)-1].read(p)
		}
		if err := p.Finish(); err != nil {
			return nil, fmt.Errorf("--set: %w", source.Caret(text, err))
		}
	}
	return all, nil
}

func (s *setting) read(p *expr.Parser) {
	from := p.Expression()
	if !p.Accept("..") {
		s.values = append(s.values, from)
		return
	}
	bounds := []*expr.Node{from, p.Expression(), expr.Int(1)}
	if p.Accept("step") {
		bounds[2] = p.Expression()
	}
	env := new(expr.Env)
	count, err := env.Int(expr.Apply("floor", expr.Over(expr.Sum(bounds[1], expr.Negate(from)), bounds[2])))
	first, errFirst := env.Eval(from)
	step, errStep := env.Eval(bounds[2])
	switch {
	case errFirst != nil || errStep != nil || first.Size()+step.Size() > 0:
		p.Fail(from.Pos, "a range takes plain numbers, as in n=1..10")
	case err != nil || count >= maxRows:
		p.Fail(from.Pos, "a range takes plain numbers, and at most the limit of %d values", maxRows)
	case count < 0:
		p.Fail(from.Pos, "the range is empty")
	}
	for k := 0; k <= count && p.Err() == nil; k++ {
		s.values = append(s.values, expr.FromValue(first))
		first = first.Add(step)
	}
	s.ranged = true
}

func (s setting) varies() bool { return s.ranged || len(s.values) > 1 }

// pick returns the settings that pass a test, and the others.
func (all settings) pick(test func(setting) bool) (picked, rest settings) {
	for _, s := range all {
		if test(s) {
			picked = append(picked, s)
		} else {
			rest = append(rest, s)
		}
	}
	return picked, rest
}

// ofOrders returns the settings that fix an order or a position of the family, and the others.
func (all settings) ofOrders(f *family.Family) (orders, symbols settings) {
	return all.pick(func(s setting) bool {
		return slices.Contains(slices.Concat(f.OrderNames(), f.PositionNames()), s.name) || slices.ContainsFunc(f.Lets, func(d family.Definition) bool { return d.Name == s.name })
	})
}

// rows returns every combination of the values; the last setting runs fastest.
func (all settings) rows() ([][]family.Definition, error) {
	rows := [][]family.Definition{nil}
	for _, s := range all {
		if len(rows)*len(s.values) > maxRows {
			return nil, fmt.Errorf("--set gives more than the limit of %d combinations of values", maxRows)
		}
		var longer [][]family.Definition
		for _, row := range rows {
			for _, v := range s.values {
				longer = append(longer, append(slices.Clip(row), family.Definition{Name: s.name, Value: v}))
			}
		}
		rows = longer
	}
	return rows, nil
}

// apply returns the family with the settings, each of which must be a single value.
func (all settings) apply(f *family.Family) (*family.Family, error) {
	if at := slices.IndexFunc(all, setting.varies); at >= 0 {
		hint := ""
		if s := all[at]; !s.ranged && len(s.values) == 2 {
			hint = fmt.Sprintf("; if that is a decimal comma, write %s=%s.%s", s.name, s.values[0], s.values[1])
		}
		return nil, fmt.Errorf("--set: this command takes one value for %s%s", all[at].name, hint)
	}
	rows, _ := all.rows()
	return with(f, rows[0])
}

func with(f *family.Family, row []family.Definition) (*family.Family, error) {
	g, err := f.With(row...)
	if err != nil {
		return nil, fmt.Errorf("--set: %w", err)
	}
	return g, nil
}

// selected returns the family with some settings, and the results that were asked for.
func (r *request) selected(with settings) (*family.Family, []family.Result, error) {
	f, err := with.apply(r.family)
	if err != nil {
		return nil, nil, err
	}
	results, err := f.Select(r.results, r.loads)
	return f, results, err
}

// single returns the one truss that the settings choose.
func (r *request) single() (*family.Truss, error) {
	f, err := r.settings.apply(r.family)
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

func (r *request) warn(slips source.Errors) {
	for _, e := range slips {
		r.remark(e.Error() + " (warning)")
	}
}

// placing returns the family with each position in the middle of its range, but for those that the settings name.
func (all settings) placing(f *family.Family) *family.Family {
	return f.AtMiddle(slices.DeleteFunc(f.PositionNames(), func(name string) bool {
		return !slices.ContainsFunc(all, func(s setting) bool { return s.name == name })
	})...)
}
