package expr

import (
	"slices"

	"github.com/trussform/trussform/internal/rational"
)

// Same reports whether x = y. Beyond Value.Equal, it knows the relations between
// cosines of rational multiples of π, and their relations with square roots.
func Same(x, y rational.Value) bool {
	isCosine := func(v *rational.Var) bool { return v.Atom != nil && AtomOf(v).IsCall("cos") }
	if x.Equal(y) {
		return true
	}
	if !x.Has(isCosine) && !y.Has(isCosine) {
		return false
	}
	// Write everything in ζ = exp(2πi/order), and reduce by its minimal polynomial.
	const largest = 5000
	difference, order := x.Sub(y).Num(), 4
	angle := func(v *rational.Var) rational.Rat {
		arg, _ := Own().Eval(AtomOf(v).Args[0])
		return arg.Coef().Div(rational.Int(2))
	}
	for _, v := range slices.DeleteFunc(difference.Vars(), func(v *rational.Var) bool { return !isCosine(v) }) {
		den, ok := angle(v).Den().Int()
		if !ok || den > largest || rational.LCM(order, 2*den) > largest {
			return false
		}
		order = rational.LCM(order, 2*den)
	}
	prime := func(v *rational.Var) int {
		if rational.IsNumericRoot(v) {
			if p, ok := (*v.Square)[0].Coef.Int(); ok && order%(4*p) == 0 {
				return p
			}
		}
		return 0
	}
	cosine := func(k int) rational.Dense[rational.Rat] {
		c := make(rational.Dense[rational.Rat], order)
		half := rational.Frac(1, 2)
		c[rational.Mod(k, order)] = half
		c[rational.Mod(-k, order)] = c[rational.Mod(-k, order)].Add(half)
		return c.Trim()
	}
	phi := rational.Cyclotomic(order)
	for _, g := range difference.Collect(func(v *rational.Var) bool { return !isCosine(v) && prime(v) == 0 }) {
		var sum rational.Dense[rational.Rat]
		for _, t := range g.Coef {
			term := rational.Dense[rational.Rat]{t.Coef}
			for _, f := range t.Mono {
				var factor rational.Dense[rational.Rat]
				if p := prime(f.Var); p == 0 {
					k, _ := angle(f.Var).Mul(rational.Int(order)).Int()
					factor = cosine(k)
				} else { // Gauss's sum: 2√p is the sum of cos(2πk²/4p) over a period
					for k := range 4 * p {
						factor = factor.Add(cosine(k * k * (order / (4 * p))).Scale(rational.Frac(1, 2)))
					}
				}
				for range f.Exp {
					_, term = term.Mul(factor).DivMod(phi)
				}
			}
			sum = sum.Add(term)
		}
		if len(sum) > 0 {
			return false
		}
	}
	return true
}
