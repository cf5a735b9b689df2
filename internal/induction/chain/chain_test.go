package chain

import (
	"errors"
	"testing"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/guess"
	"github.com/trussform/trussform/internal/induction/inductiontest"
	"github.com/trussform/trussform/internal/rational"
)

func valueOf(text string) value {
	n, _ := notation.Parse(text)
	v, _ := eval.Own().Eval(n)
	return v
}

func orders() piecewise.Span {
	return piecewise.Span{Name: "n", From: valueOf("3"), Open: true, Period: 1}
}

func along(from, to string, values map[string]value) piecewise.Case {
	span := piecewise.Span{Name: Index, From: valueOf(from), To: valueOf(to), Period: 1}
	return piecewise.Case{Spans: []piecewise.Span{orders(), span}, Sample: piecewise.Sample{Values: values}}
}

// beam is the three-moment equations of n equal spans, with some coefficient on the diagonal.
func beam(diagonal value) (Equations, Gauge) {
	one, none := valueOf("1"), piecewise.Form{{Spans: []piecewise.Span{orders()}, Sample: piecewise.Sample{Values: map[string]value{}}}}
	e := Equations{Orders: cells.Cell{}.From("n", 3), Period: 1, Spanning: Gauge{Own: none}, IsLength: func(string) bool { return false }}
	e.Rows = piecewise.Form{
		along("1", "1", map[string]value{"0": diagonal, "1": one}),
		along("2", "n - 2", map[string]value{"-1": one, "0": diagonal, "1": one}),
		along("n - 1", "n - 1", map[string]value{"-1": one, "0": diagonal}),
	}
	return e, Gauge{Places: e.Orders, Own: none, Along: piecewise.Form{along("1", "n - 1", map[string]value{Whole: valueOf("1/2")})}}
}

// Handbooks give the moments over the piers of 3, 4 and 5 spans under a uniform load, in units of ql².
func TestTheMomentsOfAContinuousBeam(t *testing.T) {
	e, load := beam(valueOf("4"))
	solved, err := e.Solve(t.Context(), load, "K")
	if err != nil {
		t.Fatal(err)
	}
	pieces, err := solved.regions(func(x *solution, v value) value { return with(v, x.constants) })
	if err != nil {
		t.Fatal(err)
	}
	style := &typeset.Style{Variables: []string{"n", Index}}
	style.AddRatio(solved.Ratios()[0])
	var regions []piecewise.Region
	for _, piece := range pieces {
		regions = append(regions, guess.Region(piece.Cell, piece.Values[0]))
	}
	form, err := piecewise.Merger{Space: e.Orders.With(Index), Orders: 1, Equal: solved.Equal}.Merge(t.Context(), regions)
	if err != nil {
		t.Fatal(err)
	}
	formula := style.Formula(form, []int{3}).Node()
	for n, moments := range map[int][]string{3: {"-1/10", "-1/10"}, 4: {"-3/28", "-1/14", "-3/28"}, 5: {"-2/19", "-3/38", "-3/38", "-2/19"}} {
		for k, want := range moments {
			inductiontest.Want(t, formula, inductiontest.At{"n": n, Index: k + 1}, want)
		}
	}
}

func TestRowsThatChangeHaveNoRatio(t *testing.T) {
	e, load := beam(rational.Symbol(Index).Add(valueOf("4")))
	if _, err := e.Solve(t.Context(), load, "K"); !errors.Is(err, ErrNoRatio) {
		t.Error(err)
	}
}
