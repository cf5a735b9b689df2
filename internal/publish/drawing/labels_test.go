package drawing

import (
	"cmp"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/model"
)

func must[T any](v T, err error) T { // any: whatever the call returns
	if err != nil {
		panic(err)
	}
	return v
}

func TestNoLabelOverlapsAnother(t *testing.T) {
	for _, name := range catalogue.Names() {
		for _, order := range []int{3, cmp.Or(map[string]int{"fink": 5, "viaduct": 4}[name], 10)} { // those two grow fast
			for _, options := range []Options{{}, {Labels: true}, {Forces: true}} {
				f := must(catalogue.Builtin(name))
				f = must(f.With(model.Definition{Name: f.Orders[0].Name, Value: expr.Int(order + map[string]int{"skew": 1}[name])}))
				p, crowded := must(Prepare(t.Context(), f, options)).Draw()
				if crowded > 0 {
					t.Errorf("%s at %d, %+v: %d labels are left out", name, order, options, crowded)
				}
				for i, text := range p.Texts {
					for _, other := range p.Texts[:i] {
						if a, b := text.Box(), other.Box(); a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y {
							t.Errorf("%s at %d: %q overlaps %q", name, order, text.Text, other.Text)
						}
					}
				}
			}
		}
	}
}
