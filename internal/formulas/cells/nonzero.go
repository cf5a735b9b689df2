package cells

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// NonZero reports whether x is not zero as a function of the symbols: it may still be zero
// at special dimensions, but not on a whole range of them, as |a − h| + a − h is. So where x is
// A + B√Q, and Q may change its sign or touch zero, A² − B²Q must not be zero either.
func (p *Path) NonZero(x value) bool {
	if x.Num().Has(p.cell.isPowerOfRatio) {
		return p.nonZeroWithRatios(x.Num())
	}
	if !p.nonZeroSomewhere(x) {
		return false
	}
	var outermost *rational.Var // a root's name holds those of the roots under it
	for _, v := range x.Num().Vars() {
		if p.cell.hasBranches(v) && (outermost == nil || len(v.Name) > len(outermost.Name)) {
			outermost = v
		}
	}
	if outermost == nil {
		return true
	}
	if outermost.Square != nil {
		parts := x.Num().Coefs(outermost.Name)
		a, b := parts[0].Value(), parts[1].Value()
		if p.NonZero(a.Mul(a).Sub(b.Mul(b).Mul(outermost.Square.Value()))) {
			return true
		}
	}
	p.GiveUp("whether %s is zero may depend on the symbols", show(x))
	return true
}

// hasBranches picks the roots and atoms in the symbols alone that may not be analytic for all
// positive ones. Those that hold a variable are left to signOfFactor, which needs a strict sign.
func (c Cell) hasBranches(v *rational.Var) bool {
	atom := expr.AtomOf(v)
	if v.Square == nil && atom == nil || c.varies(v) || expr.IsNumeric(v.Value()) {
		return false
	}
	if expr.IsRatio(v) {
		d, e := expr.RatioParts(v)
		return d.Has(c.hasBranches) || e.Has(c.hasBranches)
	}
	if atom != nil {
		return atom.Op == expr.Pow && !isPositive(atom) || slices.ContainsFunc(atom.Args, func(arg *expr.Node) bool {
			x, err := expr.Own().Eval(arg)
			return err != nil || x.Has(c.hasBranches)
		})
	}
	_, known := expr.Sign(v.Square.Value())
	return !known || v.Square.Has(c.hasBranches)
}

func (p *Path) nonZeroSomewhere(x value) bool {
	if !x.Has(p.cell.varies) {
		zero, decided := expr.IsZero(x)
		if !decided {
			p.GiveUp("whether %s is zero cannot be decided", show(x))
		}
		return !zero
	}
	if !x.Num().Has(p.cell.hidesSymbol) {
		return p.someCoefficientNonZero(x.Num())
	}
	_, factors := x.Num().Factor()
	return !slices.ContainsFunc(factors, func(f rational.Factor) bool {
		if f.Poly.Has(p.cell.hidesSymbol) && f.Poly.Has(p.cell.varies) {
			return p.signOfFactor(f.Poly) == 0
		}
		return !p.NonZero(f.Poly.Value())
	})
}

// someCoefficientNonZero rests on this: monomials in independent symbols cannot cancel.
func (p *Path) someCoefficientNonZero(f rational.Poly) bool {
	groups := f.Collect(p.cell.isIndependent)
	slices.SortStableFunc(groups, func(a, b rational.Group) int { return len(a.Coef) - len(b.Coef) })
	var undecided error
	for _, g := range groups {
		sign := 0
		if failure := p.Try(func() { sign = p.Sign(g.Coef.Value()) }); failure != nil {
			undecided = failure
		} else if sign != 0 {
			return true
		}
	}
	p.Adopt(undecided)
	return false
}

// isIndependent picks the symbols, and the roots of positive polynomials in them alone.
// Package rational makes each such root that of an irreducible polynomial.
func (c Cell) isIndependent(v *rational.Var) bool {
	if v.Square == nil {
		return v.Atom == nil && !c.isWhole(v)
	}
	plain := func(w *rational.Var) bool { return w.Square == nil && c.isIndependent(w) }
	return !v.Square.IsConst() && v.Square.Sign() > 0 && !v.Square.Has(func(w *rational.Var) bool { return !plain(w) })
}

// hidesSymbol picks the other roots and atoms that hold a symbol. At some order one of them
// may equal a polynomial in the symbols, as √(n²a² + h²) does at n = 0.
func (c Cell) hidesSymbol(v *rational.Var) bool {
	if c.isIndependent(v) || c.isWhole(v) {
		return false
	}
	return slices.ContainsFunc(expr.Symbols(v.Value()), func(name string) bool { return c.place(name) < 0 })
}
