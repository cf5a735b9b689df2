package cells

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
)

// isPolynomial reports whether x is a polynomial in the variables of c alone.
func (c Cell) isPolynomial(x value) bool {
	return x.Den().IsConst() && !x.Has(func(v *rational.Var) bool { return !c.IsVariable(v) })
}

// Remainder returns x modulo m, for a polynomial x in the variables.
func (p *Path) Remainder(x value, m int) rational.Rat {
	if !p.cell.isPolynomial(x) {
		x = p.Simplify(x)
	}
	for p.cell.isPolynomial(x) && !p.Failed() {
		rest, k, finer := p.cell.remainder(x, m)
		if finer == 1 {
			return rest
		}
		p.refine(k, p.cell.vars[k].Period*finer)
	}
	p.GiveUp("%s is not a polynomial in the orders and indices", Show(x))
	return rational.Rat{}
}

// remainder returns a polynomial modulo m if the classes of c fix that. Otherwise it returns a
// variable whose period is too short, and by what factor.
func (c Cell) remainder(x value, m int) (rest rational.Rat, k, finer int) {
	inSteps, _ := x.Substitute(func(v *rational.Var) (value, bool, error) { // a polynomial cannot divide by zero
		class := c.vars[c.place(v.Name)]
		return v.Value().Scale(rational.Int(class.Period)).Add(rational.Whole(class.Residue)), class.Period > 1, nil
	})
	for _, t := range inSteps.Num() {
		if len(t.Mono) == 0 {
			rest = t.Coef.Mod(rational.Int(m))
			continue
		}
		den, small := t.Coef.Div(rational.Int(m)).Den().Int()
		if !small || den > longestPeriod {
			den = longestPeriod + 1
		}
		if den > 1 {
			return rest, c.place(t.Mono[0].Var.Name), den
		}
	}
	return rest, 0, 1
}

// IsWhole reports whether x is a whole number. A power such as 2ⁿ is undecided.
func (p *Path) IsWhole(x value) bool { return p.Remainder(x, 1).IsZero() }

// Floor returns the greatest whole number not above x.
//
// For a polynomial that is periodic, and a matter of residue classes. But where the cell
// allows fewer values of the floor than that would take classes, or x is a quotient such as
// (i + 1)/n, the values are taken one by one.
func (p *Path) Floor(x value) value {
	if !p.cell.isPolynomial(x) {
		x = p.Simplify(x)
	}
	if !x.Has(p.cell.Varies) {
		return p.floorOfNumber(x)
	}
	if p.cell.isPolynomial(x) {
		_, _, finer := p.cell.remainder(x, 1)
		if finer <= longestPeriod && !p.hasFewFloors(x, finer) {
			return x.Sub(p.Remainder(x, 1).Value())
		}
	}
	for !p.Failed() {
		point, ok := p.cell.Point()
		there := p.Substitute(x, p.cell.At(point))
		if !ok || !p.Step() || !algebra.IsNumeric(there) {
			break
		}
		floor := p.floorOfNumber(there)
		if p.NonNegative(x.Sub(floor)) && !p.NonNegative(x.Sub(floor).Sub(floor.One())) {
			return floor
		}
	}
	p.GiveUp("the whole part of %s takes ever more values", Show(x))
	return value{}
}

// floorOfNumber takes a guess from an interval, and confirms it by signs.
func (p *Path) floorOfNumber(x value) value {
	const bits = 256 // a round number; a larger floor is undecided
	if c, plain := x.Rat(); plain {
		return c.Floor().Value()
	}
	if z := algebra.NewEncloser(bits, nil).Enclose(x); z.Known() {
		middle, _ := z.Middle().Rat(nil)
		floor := rational.FromBig(middle).Add(rational.Frac(1, 2)).Floor().Value()
		if !p.NonNegative(x.Sub(floor)) {
			floor = floor.Sub(floor.One())
		}
		if p.NonNegative(x.Sub(floor)) && !p.NonNegative(x.Sub(floor).Sub(floor.One())) {
			return floor
		}
	}
	p.GiveUp("the whole part of %s cannot be decided", Show(x))
	return value{}
}

// hasFewFloors reports whether an affine x with a long period keeps within a few units on the cell.
func (p *Path) hasFewFloors(x value, period int) bool {
	const shortPeriod, few = 12, 4
	r, affine := p.cell.rowOf(x)
	if !affine || period <= shortPeriod {
		return false
	}
	_, width, bounded := p.cell.width(r)
	return bounded && x.Coef().Abs().Mul(rational.Int(int(width))).Cmp(rational.Int(few)) <= 0
}

// At returns the values of the variables at a point.
func (c Cell) At(point []int) map[string]value {
	values := map[string]value{}
	for k, x := range point {
		values[c.vars[k].Name] = rational.Whole(x)
	}
	return values
}

// Linear returns x as an affine form if it can: a variable that takes only a few values, as
// s does in 2n·s for s = 0..1, is given each in turn.
func (p *Path) Linear(x value) (value, bool) {
	const few = 8
	for !p.Failed() && !p.cell.IsAffine(x) {
		x = p.Simplify(x)
		if !p.cell.IsAffine(x) && !p.slice(p.cell.axes(x), few) {
			return x, false
		}
	}
	return x, !p.Failed()
}

// axes returns the directions of the variables that x depends on.
func (c Cell) axes(x value) (directions []row) {
	names := algebra.Symbols(x)
	for k, v := range c.vars {
		if slices.Contains(names, v.Name) {
			directions = append(directions, unit(k))
		}
	}
	return directions
}
