package cells

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
)

// A value is shown to be zero by true relations alone: the equations of the cell, those of the
// generators (algebra.Reduce), and the changes of a finite sum in open.go. Two more rules serve
// roots that are equal and look different.
//
//   - Roots of equal radicands are equal.
//   - If the norm of f is zero and its conjugate is not, f is zero. So √(3 + 2√2) − 1 − √2 is zero:
//     its product with √(3 + 2√2) + 1 + √2, which is positive, is 0.

// Vanishes reports whether v is shown to be zero throughout the cell. False says nothing.
func (p *Path) Vanishes(v value) bool {
	if v.Has(algebra.IsRound) && len(algebra.Reduce(v.Num())) == 0 { // before the equations of the cell make numbers of its angles
		return !p.Failed()
	}
	for !v.IsZero() && !p.Failed() {
		v = p.Simplify(v)
		if v.Has(isOpenSum) {
			for range max(1, depthOf(v)) { // the end terms of a sum bring out the sums within it
				v = p.withShortSumsAdded(p.Gathered(v.Num().Value()))
			}
		}
		if p.cell.cancels(v.Num()) {
			return !p.Failed()
		}
		if simpler := p.withRootsTakenAnew(v); !simpler.Equal(v) && p.cell.cancels(simpler.Num()) {
			return !p.Failed()
		}
		// A cell that is thin in some direction is so across one of its own inequalities.
		if !v.Has(p.cell.Varies) || !p.slice(p.cell.rows, farthest) {
			return false
		}
	}
	return !p.Failed()
}

// withRootsTakenAnew lets the roots of v profit from a narrower cell: |n·a + h| is n·a + h where n ≥ 0.
func (p *Path) withRootsTakenAnew(v value) value {
	if !v.Has(func(x *rational.Var) bool { return rational.IsRoot(x) && p.cell.Varies(x) }) {
		return v
	}
	same := map[string]value{}
	for _, variable := range p.cell.vars {
		same[variable.Name] = rational.Symbol(variable.Name)
	}
	return p.Substitute(v, same)
}

// cancels reports whether the relations of its generators show f to be zero.
func (c Cell) cancels(f rational.Poly) bool {
	f = algebra.Reduce(f)
	if len(f) == 0 {
		return true
	}
	if !f.Has(mayHideZero) {
		return false
	}
	if merged, changed := c.withEqualRootsMerged(f); changed {
		return c.cancels(merged)
	}
	// The coefficients are smaller than f, and easier to tell from zero.
	groups := f.Collect(c.Varies)
	if len(groups) > 1 || len(groups[0].Mono) > 0 {
		return !slices.ContainsFunc(groups, func(g rational.Group) bool { return !c.cancels(g.Coef) })
	}
	if len(f) > mostNormTerms || (Cell{}).newTrials(f).signs(f).IsStrict() {
		return false
	}
	relation, found := algebra.Outermost(f, mayHideZero)
	if !found {
		return false
	}
	conjugate := relation.Conjugate(f)
	return (conjugate.Value().SameShape(f.Value()) || c.keepsFromZero(conjugate)) && c.cancels(relation.Norm(f))
}

// mayHideZero picks the generators that are worth the two further rules.
func mayHideZero(v *rational.Var) bool { return rational.IsRoot(v) || algebra.IsRatio(v) }

// withEqualRootsMerged puts one root of f for another that has an equal radicand.
func (c Cell) withEqualRootsMerged(f rational.Poly) (_ rational.Poly, changed bool) {
	isCompound := func(v *rational.Var) bool { return algebra.KindOf(v) != algebra.Plain }
	roots := slices.DeleteFunc(f.Vars(), func(v *rational.Var) bool { return !rational.IsRoot(v) })
	slices.SortStableFunc(roots, func(v, w *rational.Var) int { return len(v.Name) - len(w.Name) })
	for k, long := range roots {
		for _, short := range roots[:k] {
			if (long.Square.Has(isCompound) || short.Square.Has(isCompound)) && c.cancels(long.Square.Sub(*short.Square)) {
				coefs, _ := f.Value().In(long.Name)
				return coefs.At(short.Value()).Num(), true
			}
		}
	}
	return f, false
}

// signOfConstant returns the sign of a value that holds no variable, if it has one for all positive symbols.
func signOfConstant(x value) (sign int, known bool) {
	if signs := algebra.SignsOf(x); signs.IsStrict() || signs == algebra.Zero {
		return signs.Weak(), true
	}
	return 0, Cell{}.cancels(x.Num())
}
