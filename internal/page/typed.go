package page

import (
	"errors"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/settings"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/publish/drawing"
)

// typedValues is what the box of values holds.
type typedValues struct {
	list settings.List
	// families has one for each combination of the values. The scheme shows the first.
	families []*family.Family
	// inSI says that some unit was read.
	inSI     bool
	warnings []string
}

// readValues reads the box. Units are always read, and a comma is decimal where the language has it so.
func (c *call) readValues(f *family.Family) (typedValues, error) {
	if strings.TrimSpace(c.Values) == "" {
		return typedValues{families: []*family.Family{f}}, nil
	}
	reader := settings.NewReader(f)
	reader.Units, reader.DecimalComma = true, c.language.IsRussian()
	list, err := reader.List(c.Values)
	if err != nil {
		cause, _, _ := strings.Cut(err.Error(), "\n") // there is no room for the text with its caret
		return typedValues{}, c.unusedValues(errors.New(cause))
	}
	if known := f.Settable(); slices.ContainsFunc(list, func(s settings.Setting) bool { return !isForSymbol(f, list, s.Name) }) {
		return typedValues{}, c.refuse(document.Phrase("The values are not used. They are for %s, as in %s=2.", document.Plain(strings.Join(known, ", ")), document.Plain(known[len(known)-1])))
	}
	rows, err := list.Rows()
	if err != nil || len(rows) > drawing.MaxCurves {
		return typedValues{}, c.refuse(document.Phrase("The values are not used: they make more than %s combinations.", document.Int(drawing.MaxCurves)))
	}
	typed := typedValues{list: list, inSI: reader.Converted, warnings: reader.Warnings}
	for _, row := range rows {
		g, err := f.With(row...)
		if err != nil {
			return typedValues{}, c.unusedValues(err)
		}
		if open := settings.NewSymbols(f, g); len(open) > 0 {
			return typedValues{}, c.refuse(document.Phrase("The values are not used: %s is no unit, and has no value. If it is a symbol, add one, such as %s.", document.Plain(open[0]), document.Plain(open[0]+"=12")))
		}
		typed.families = append(typed.families, g)
	}
	return typed, nil
}

func (c *call) unusedValues(cause error) error {
	return c.refuse(document.Phrase("The values are not used: %s.", document.Message(cause.Error())))
}

// isForSymbol reports whether a name is a symbol of the family, or one that a value brings in.
// Orders and positions have their sliders.
func isForSymbol(f *family.Family, list settings.List, name string) bool {
	if slices.Contains(f.Names(), name) {
		return slices.Contains(f.Settable(), name)
	}
	return slices.ContainsFunc(list, func(s settings.Setting) bool { return expr.Sum(s.Values...).Mentions(name) })
}

// reading says how the values were understood.
func (v typedValues) reading() document.Line {
	if len(v.list) == 0 {
		return nil
	}
	var parts []document.Line
	for _, s := range v.list {
		var values []document.Line
		for _, value := range s.Values {
			values = append(values, document.Math(asDecimal(value)))
		}
		parts = append(parts, document.Plain(s.Name+" = ").Then(document.Enumerate(values)))
	}
	sentences := []document.Line{document.Phrase("Read as %s.", document.Join(parts, "; "))}
	if v.inSI {
		sentences = append(sentences, publish.InSI())
	}
	if len(v.families) > 1 {
		sentences = append(sentences, document.Phrase("The scheme takes the first value of a list."))
	}
	for _, warning := range v.warnings {
		sentences = append(sentences, document.Phrase("Note: %s.", document.Message(warning)))
	}
	return document.Join(sentences, " ")
}

// asDecimal writes 6/5 as 1.2, and leaves what no short decimal equals.
func asDecimal(value *expr.Node) *expr.Node {
	const digits = 12
	v, err := new(eval.Env).Eval(value)
	if _, isRational := v.Rat(); err != nil || !isRational || v.IsZero() {
		return value
	}
	decimal := notation.Digits(eval.Decimal(v, digits))
	if !decimal.Value.Equal(v) {
		return value
	}
	return decimal
}
