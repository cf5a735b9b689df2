package typeset

import "github.com/trussform/trussform/internal/rational"

// denested returns the root of a product of symbols times a + b√d, if s = √(a² − b²d) is rational.
// Then √(a ± b√d) is √((a + s)/2) ± √((a − s)/2). It is for print: a file's joints that differ only so are two joints.
func denested(square rational.Poly) (rational.Value, bool) {
	groups := square.Collect(func(v *rational.Var) bool { return !rational.IsPrimeRoot(v) })
	if len(groups) != 1 || len(groups[0].Coef) != 2 {
		return rational.Value{}, false
	}
	surd, plain := groups[0].Coef[:1], groups[0].Coef[1:]
	if !plain.IsConst() || plain[0].Coef.Sign() < 0 {
		return rational.Value{}, false
	}
	a := plain[0].Coef
	norm := a.Mul(a).Sub(surd.Value().Pow(2).Coef())
	if norm.Sign() <= 0 {
		return rational.Value{}, false
	}
	s, ok := norm.Sqrt()
	symbols, err := groups[0].Mono.Poly().Value().Sqrt()
	if !ok || err != nil {
		return rational.Value{}, false
	}
	greater, _ := a.Add(s).Div(rational.Int(2)).Value().Sqrt() // both are positive numbers
	less, _ := a.Sub(s).Div(rational.Int(2)).Value().Sqrt()
	return greater.Add(less.Scale(rational.Int(surd[0].Coef.Sign()))).Mul(symbols), true
}
