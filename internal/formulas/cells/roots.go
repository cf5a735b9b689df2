package cells

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
)

// signByRoots returns the sign of a polynomial in one variable whose coefficients are numbers.
func (p *Path) signByRoots(x value) (sign int, ok bool) {
	names := algebra.Symbols(x)
	if len(names) != 1 || x.Has(func(v *rational.Var) bool { return p.cell.Varies(v) && !p.cell.IsVariable(v) }) {
		return 0, false
	}
	poly, _ := x.In(names[0])
	changes, ok := SignChanges(poly)
	if !ok {
		return 0, false
	}
	var inside rational.Rat
	for _, last := range changes {
		r, small := p.cell.rowOf(last.Value().Sub(rational.Symbol(names[0])))
		if !small {
			return 0, false
		}
		if p.decide(r) {
			return signOfConstant(poly.At(last.Value()))
		}
		inside = last.Add(last.One())
	}
	return signOfConstant(poly.At(inside.Value()))
}

// SignChanges returns, in rising order, every whole t at which a polynomial with numbers for
// coefficients has another sign than at t + 1. It fails if some sign cannot be decided.
//
// Between two changes of its difference f(t + 1) − f(t) a polynomial is monotonic, so each of
// its own changes is found by halving.
func SignChanges(f rational.Dense[value]) (changes []rational.Rat, ok bool) {
	if f.Degree() < 1 {
		return nil, true
	}
	one := rational.Int(1)
	var next rational.Dense[value]
	for _, c := range slices.Backward(f) {
		next = next.Mul(rational.Dense[value]{one.Value(), one.Value()}).Add(rational.Dense[value]{c})
	}
	turns, ok := SignChanges(next.Sub(f))
	sign := func(x value) int {
		s, known := signOfConstant(x)
		ok = ok && known
		return s
	}
	at := func(t rational.Rat) int { return sign(f.At(t.Value())) }
	lead := sign(f[f.Degree()])
	ok = ok && lead != 0
	// beyond walks out from t until f has the sign that it ends with.
	beyond := func(t, step rational.Rat, final int) rational.Rat {
		for ok && at(t) != final {
			t = t.Add(step)
			step = step.Add(step)
		}
		return t
	}
	var marks []rational.Rat
	for _, t := range turns {
		marks = append(marks, t.Add(one))
	}
	if marks == nil {
		marks = []rational.Rat{{}}
	}
	first := beyond(marks[0], one.Neg(), lead*(1-2*(f.Degree()%2)))
	marks = append(marks, beyond(marks[len(marks)-1], one, lead))
	var halve func(from, to rational.Rat)
	halve = func(from, to rational.Rat) {
		switch {
		case !ok || at(from) == at(to):
		case to.Sub(from).IsOne():
			changes = append(changes, from)
		default:
			middle := from.Add(to).Div(rational.Int(2)).Floor()
			halve(from, middle)
			halve(middle, to)
		}
	}
	for _, mark := range marks {
		halve(first, mark)
		first = mark
	}
	return changes, ok
}
