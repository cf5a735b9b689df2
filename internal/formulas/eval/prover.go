package eval

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// prover shows by algebra that a value is zero.
//
// It takes the radicals off from the outermost in. Let y be one, with yᵏ = s, and let the value
// be f(y), where f and s hold only inner ones. Euclid's algorithm, which asks about inner
// values alone, splits Yᵏ − s into g·h with g dividing f. Then g(y)·h(y) = 0, so if an interval
// shows that h(y) is not zero, g(y) is, and f(y) with it. With symbols that last step needs
// functions that are analytic on a connected domain: |a − h| + a − h and |a − h| − a + h have
// the product zero, and neither is zero. So it is taken only where every radicand is positive.
//
// With no radical left, cosines are reduced in their cyclotomic field, and logarithms of
// rationals to those of primes, and the cosines of other angles to powers of exp(ι·angle). Any other atom is an unknown, which can only miss a zero.
type prover struct{ work int }

// Round numbers that keep a failed attempt to about a second. Each radical can square the size.
const (
	mostProverWork = 400000 // products of terms
	mostRootIndex  = 360
)

// radical is a variable whose power of some index is a value without it.
type radical struct {
	*rational.Var
	index       int
	base, power rational.Value
}

func radicalOf(v *rational.Var) (radical, bool) {
	if v.Square != nil {
		square := v.Square.Value()
		return radical{v, 2, square, square}, true
	}
	if algebra.KindOf(v) != algebra.Power {
		return radical{}, false
	}
	base, exponent := algebra.Args(v)[0], algebra.Args(v)[1]
	r, plain := exponent.Rat()
	index, small := r.Den().Int()
	times, _ := r.Num().Int()
	if !plain || !small || index > mostRootIndex || times < 1 || times > index {
		return radical{}, false
	}
	return radical{v, index, base, base.Pow(times)}, true
}

// outermost returns a radical among the variables that lies under no other, and how deeply
// radicals are nested in it. The depth is 0 if there is none.
func outermost(vars []*rational.Var) (top radical, depth int) {
	for _, v := range vars {
		r, ok := radicalOf(v)
		if !ok {
			continue
		}
		_, inner := outermost(r.base.Vars())
		if inner >= depth {
			top, depth = r, inner+1
		}
	}
	return top, depth
}

// analytic reports whether x is a quotient of functions that are analytic for all positive symbols.
func analytic(x rational.Value) bool {
	return !slices.ContainsFunc(x.Vars(), func(v *rational.Var) bool {
		if v.Square == nil && v.Atom == nil || algebra.IsNumeric(v.Value()) {
			return false
		}
		r, ok := radicalOf(v)
		if !ok {
			return !isPositive(v) || algebra.AtomOf(v).Args[0].Op != expr.Const || !polynomial(algebra.AtomOf(v).Args[1])
		}
		sign, known := Sign(r.base)
		return !known || sign <= 0 || !analytic(r.base)
	})
}

func polynomial(n *expr.Node) bool {
	x, err := Own().Eval(n)
	return err == nil && x.Den().IsConst() && !MayHideZero(x)
}

// spend counts work, and reports whether there was room for it.
func (p *prover) spend(work int) bool {
	p.work += work
	return p.work <= mostProverWork
}

// vanishes reports whether it can show that f is zero.
func (p *prover) vanishes(f rational.Poly) bool {
	if f.Has(algebra.IsRatio) {
		f = withRootsForRatios(f)
	}
	f = withTurns(algebra.ReduceCosines(splitLogarithms(f)))
	if len(f) == 0 {
		return true
	}
	x := f.Value()
	if !MayHideZero(x) || x.IsZero() {
		return x.IsZero()
	}
	y, depth := outermost(x.Vars())
	if depth == 0 || !p.spend(len(f)) {
		return false
	}
	if twin, found := p.twin(y, x); found {
		num, _ := x.In(y.Name)
		return p.vanishes(num.At(twin).Num())
	}
	relation := make(rational.Dense[rational.Value], y.index+1)
	relation[0] = y.power.Neg()
	relation[y.index] = x.One()
	num, _ := x.In(y.Name)
	_, rest := num.DivMod(relation)
	rest, decided := p.trim(rest)
	if !decided || len(rest) == 0 {
		return decided
	}
	if !analytic(x) {
		return false
	}
	common, decided := p.gcd(relation, rest)
	if !decided || common.Degree() == 0 {
		return false
	}
	other, _ := relation.DivMod(common)
	cofactor := other.At(y.Value())
	for prec := range precisions(cofactor, firstBits) {
		if apart(cofactor, prec) {
			return true
		}
	}
	return false
}

// twin returns another square root in x that equals y. Putting it for y costs no squaring.
func (p *prover) twin(y radical, x rational.Value) (rational.Value, bool) {
	if y.Square == nil || rational.IsNumericRoot(y.Var) {
		return x, false
	}
	for _, v := range x.Vars() {
		if v.Square == nil || v.Name == y.Name || y.base.Has(rational.Named(v.Name)) {
			continue
		}
		difference := v.Square.Sub(*y.Square)
		if !apart(difference.Value(), firstBits) && p.vanishes(difference) {
			return v.Value(), true
		}
	}
	return x, false
}

// trim drops the leading coefficients that are zero.
func (p *prover) trim(f rational.Dense[rational.Value]) (_ rational.Dense[rational.Value], decided bool) {
	for len(f) > 0 {
		zero, decided := p.isZero(f[len(f)-1])
		if !zero {
			return f, decided
		}
		f = f[:len(f)-1]
	}
	return f, true
}

// gcd is Euclid's algorithm, with each leading coefficient decided.
func (p *prover) gcd(f, g rational.Dense[rational.Value]) (_ rational.Dense[rational.Value], decided bool) {
	for len(g) > 0 {
		size := 0
		for _, c := range g {
			size += c.Size()
		}
		if !p.spend(size * size * len(f)) {
			return nil, false
		}
		_, rest := f.DivMod(g)
		rest, decided = p.trim(rest)
		if !decided {
			return nil, false
		}
		f, g = g, rest
	}
	return f, true
}

// splitLogarithms writes the logarithm of a rational as a sum over its primes.
func splitLogarithms(f rational.Poly) rational.Poly {
	for _, v := range f.Vars() {
		if algebra.KindOf(v) != algebra.Logarithm {
			continue
		}
		x := algebra.Args(v)[0]
		if x.Size() > 0 || x.Coef().BitLen() > algebra.MaxFactoredBits {
			continue
		}
		var sum, replaced rational.Poly
		for _, p := range x.Coef().Primes() {
			sum = sum.Add(algebra.Function(algebra.Logarithm, "ln", p.Prime.Value()).Scale(rational.Int(p.Exp)).Num())
		}
		for _, c := range slices.Backward(f.Coefs(v.Name)) {
			replaced = replaced.Mul(sum).Add(c)
		}
		f = replaced
	}
	return f
}
