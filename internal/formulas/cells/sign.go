package cells

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
)

// The sign of a value is the product of the signs of its factors. An affine factor splits the
// cell, and so does a polynomial in one variable, at its roots. Any other must be shown to
// keep one sign. For that the variables are changed to some of the cell's own bounds, which
// are not negative; if all terms then have one sign, so has the factor. For 1 ≤ i ≤ n, the
// factor n·h − i·h + a becomes s·h + a with s = n − i ≥ 0. Where that fails near the edge of the
// cell, as n² − nm + m² + 1 may, the first few values of a variable are taken one by one.

// edge is the value up to which a variable is taken one by one before a sign is undecided.
const edge = 12

// NonNegative reports whether x ≥ 0.
func (p *Path) NonNegative(x value) bool {
	if r, affine := p.cell.rowOf(x); affine {
		return p.decide(r)
	}
	if !x.Has(p.cell.Varies) && algebra.SignsOf(x).Weak() > 0 {
		return true
	}
	return p.Sign(x) >= 0
}

// Sign returns the sign of x, for all positive values of the symbols.
func (p *Path) Sign(x value) int {
	if r, affine := p.cell.rowOf(x); affine {
		return p.signOfRow(r)
	}
	if !x.Has(p.cell.Varies) {
		sign, known := signOfConstant(p.withShortSumsAdded(x))
		if !known && algebra.IsNumeric(x) {
			p.GiveUp("the sign of %s cannot be decided", Show(x))
		} else if !known {
			p.GiveUp("the sign of %s depends on the symbols", Show(x))
		}
		return sign
	}
	c, num, den := x.Parts()
	sign := c.Sign()
	for _, side := range []rational.Poly{num, den} {
		c, factors := side.Factor()
		sign *= c.Sign()
		for _, f := range factors {
			if sign == 0 {
				break
			}
			own := p.signOfFactor(f.Poly)
			if f.Exp%2 == 0 {
				own *= own
			}
			sign *= own
		}
	}
	return sign
}

func (p *Path) signOfRow(r row) int {
	switch {
	case p.decide(r.plus(-1)):
		return 1
	case p.decide(r):
		return 0
	}
	return -1
}

func (p *Path) signOfFactor(f rational.Poly) int {
	x := f.Value()
	if p.cell.IsAffine(x) || !x.Has(p.cell.Varies) {
		return p.Sign(x)
	}
	if signs := p.cell.Signs(f); signs.IsStrict() {
		return signs.Weak()
	}
	if sign, ok := p.signByRoots(x); ok {
		return sign
	}
	if sign, ok := p.signOfPowers(f); ok {
		return sign
	}
	if root := f[0].Mono[0].Var; len(f) == 1 && root.Square != nil && p.NonNegative(root.Square.Value()) {
		return p.Sign(root.Square.Value())
	}
	for !p.Failed() {
		if simpler := p.Simplify(x); !simpler.Equal(x) {
			return p.Sign(simpler)
		}
		if signs := p.cell.Signs(f); signs.IsStrict() {
			return signs.Weak()
		}
		if !p.peel(x) {
			break
		}
	}
	p.GiveUp("the sign of %s cannot be decided", Show(x))
	return 0
}

// peel sets apart the least value of a variable of x, if that is small or the variable is bounded.
func (p *Path) peel(x value) bool {
	axes := p.cell.axes(x)
	if p.slice(axes, mostSteps) {
		return true
	}
	for _, axis := range axes {
		low, bounded := p.cell.least(axis)
		if _, _, flat := p.cell.width(axis); bounded && !flat && abs(low) <= edge && p.cell.implies(axis.plus(-low)) {
			p.cell = p.cell.where(axis.plus(-low))
			p.decide(axis.plus(-low).negated())
			return true
		}
	}
	return false
}

// Signs returns the signs that f may have on c, for positive symbols.
func (c Cell) Signs(f rational.Poly) algebra.Signs {
	if !f.Has(c.Varies) {
		return algebra.SignsOfPoly(f)
	}
	return c.searchSigns(f, c.signsOfTerms)
}

// searchSigns counts the variables of f from the bounds of c, in every way, until a test finds a
// strict sign. The counts are auxiliary variables, which are not negative.
func (c Cell) searchSigns(f rational.Poly, test func(rational.Poly) algebra.Signs) algebra.Signs {
	found := algebra.AnySign
	var search func(f rational.Poly, names []string, bounds []value)
	search = func(f rational.Poly, names []string, bounds []value) {
		if signs := test(f); signs != algebra.AnySign {
			found = signs
		}
		for i := 0; i < len(bounds) && len(names) > 0 && !found.IsStrict(); i++ {
			line := bounds[i].Num().Coefs(names[0])
			if len(line) != 2 {
				continue
			}
			// The variable is such that the bound equals the count. Inside generators it stays as it is.
			count := rational.Auxiliary.Var(names[0]).Value()
			x := rational.Symbol(names[0]).Add(count.Sub(bounds[i]).Scale(line[1][0].Coef.Inv()))
			change := func(v value) value {
				coefs, _ := v.In(names[0])
				return coefs.At(x)
			}
			var rest []value
			for _, b := range slices.Delete(slices.Clone(bounds), i, i+1) {
				rest = append(rest, change(b))
			}
			search(change(f.Value()).Num(), names[1:], rest)
		}
	}
	names, bounds := c.boundsOf(f)
	search(f, names, bounds)
	return found
}

// boundsOf returns the variables that stand in f outside its generators, and affine forms in
// them alone that are not negative on c.
func (c Cell) boundsOf(f rational.Poly) (names []string, bounds []value) {
	var others []string
	for _, v := range c.vars {
		if f.Degree(v.Name) == 0 {
			others = append(others, v.Name)
		} else {
			names = append(names, v.Name)
		}
	}
	if len(names) == 0 {
		return nil, nil
	}
	shadow := c.Shadow(others...)
	for k, name := range names {
		axis := unit(c.place(name))
		if low, bounded := c.least(axis); bounded && c.implies(axis.plus(-low)) {
			shadow = shadow.where(unit(k).plus(-low))
		}
	}
	return names, shadow.Bounds()
}

// isMoving picks what Varies does, and the counts of searchSigns.
func (c Cell) isMoving(v *rational.Var) bool { return c.Varies(v) || v.Role == rational.Auxiliary }

// signsOfTerms adds up the signs of the terms of f.
func (c Cell) signsOfTerms(f rational.Poly) algebra.Signs {
	total := algebra.Zero
	for _, g := range f.Collect(c.isMoving) {
		total = total.Plus(algebra.SignsOfPoly(g.Coef).Times(c.signsOfMonomial(g.Mono)))
		if total == algebra.AnySign {
			break
		}
	}
	return total
}

// signsOfMonomial takes a product of variables, counts, and generators that hold a variable.
func (c Cell) signsOfMonomial(m rational.Monomial) algebra.Signs {
	signs := algebra.Positive
	for _, factor := range m {
		switch v := factor.Var; {
		case c.IsVariable(v) && factor.Exp%2 == 1:
			return algebra.AnySign
		case c.IsVariable(v) || v.Role == rational.Auxiliary:
			signs = signs.Times(algebra.NonNegative)
		default:
			signs = signs.Times(algebra.SignsOfVar(v, c.Signs))
		}
	}
	return signs
}
