package eval

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
)

// mostTurns bounds the multiple of an angle that is written as a power.
const mostTurns = 64

// isOpenAngle picks the cosines and their like whose angle is no number.
func isOpenAngle(v *rational.Var) bool {
	return !v.Tied && v.Atom != nil && algebra.AtomOf(v).IsTrigonometric()
}

// withTurns returns an empty polynomial if f is zero by the addition formulas, and otherwise f. Each
// term of an angle is a multiple of some unit u, and exp(ιu) is taken for an unknown.
func withTurns(f rational.Poly) rational.Poly {
	atoms := slices.DeleteFunc(f.Vars(), func(v *rational.Var) bool { return !isOpenAngle(v) })
	terms, units := map[string][]rational.Value{}, map[string]rational.Rat{}
	for _, v := range atoms {
		angle, err := Own().Eval(algebra.AtomOf(v).Args[0])
		if err != nil {
			return f
		}
		for _, t := range angle.Num() {
			term := rational.Quo(rational.Poly{t}, angle.Den())
			terms[v.Name] = append(terms[v.Name], term)
			units[term.Shape().String()] = units[term.Shape().String()].GCD(term.Coef().Abs())
		}
	}
	iota, with := rational.Imaginary(), map[string]rational.Value{}
	for _, v := range atoms {
		forward, backward := iota.One(), iota.One()
		for _, term := range terms[v.Name] {
			key := term.Shape().String()
			k, small := term.Coef().Div(units[key]).Int()
			if !small || max(k, -k) > mostTurns {
				return f
			}
			ahead, behind := rational.Auxiliary.Var(key).Value().Pow(k), rational.Auxiliary.Var(key).Value().Pow(-k)
			if share := term.Div(algebra.PiValue()); share.Size() == 0 {
				cos, sin := algebra.CosPi(share.Coef()), algebra.CosPi(share.Coef().Sub(rational.Frac(1, 2)))
				ahead, behind = cos.Add(sin.Mul(iota)), cos.Sub(sin.Mul(iota))
			}
			forward, backward = forward.Mul(ahead), backward.Mul(behind)
		}
		cos, sin := forward.Add(backward), backward.Sub(forward).Mul(iota) // both twice over
		if cos.IsZero() || sin.IsZero() {
			return f
		}
		half := rational.Frac(1, 2)
		with[v.Name] = map[string]rational.Value{"cos": cos.Scale(half), "sin": sin.Scale(half), "tan": sin.Div(cos), "cot": cos.Div(sin)}[algebra.AtomOf(v).Name]
	}
	if len(atoms) == 0 {
		return f
	}
	// A root stays as it is: its square is known in the old variables.
	x, err := f.Value().Substitute(func(v *rational.Var) (rational.Value, bool, error) {
		y, found := with[v.Name]
		if v.Square != nil {
			return v.Value(), true, nil
		}
		return y, found, nil
	})
	if err == nil && x.IsZero() {
		return nil
	}
	return f
}
