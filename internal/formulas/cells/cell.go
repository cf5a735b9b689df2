// Package cells decides questions about all whole points at once.
//
// A [Cell] is the whole points of a polyhedron, within one residue class of each
// variable. Bounds and conditions that are affine in the variables, with floor, mod, min
// and max, cut space into finitely many cells, on each of which an expression is one plain
// quotient of polynomials and powers. [Split] finds those cells as it evaluates.
//
// Nothing here samples the points of a cell. A question is either decided for every one of
// them, or reported as undecided.
package cells

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
)

type value = rational.Value

// MaxVariables is the most variables of a cell: two orders, and the indices of two joints.
const MaxVariables = 14

// Variable is a whole variable, with the remainder that it leaves.
type Variable struct {
	Name            string
	Period, Residue int
}

// Cell is a set of whole points. It is immutable. The zero value has no variables and one point.
type Cell struct {
	vars []Variable
	rows []row
}

// Variables returns the variables of c, which the caller must not change.
func (c Cell) Variables() []Variable { return c.vars }

func (c Cell) place(name string) int {
	return slices.IndexFunc(c.vars, func(v Variable) bool { return v.Name == name })
}

// With returns c with more variables, which are free. There may be MaxVariables in all.
func (c Cell) With(names ...string) Cell {
	for _, name := range names {
		if c.place(name) < 0 {
			c.vars = append(slices.Clip(c.vars), Variable{Name: name, Period: 1})
		}
	}
	return c
}

// From returns c with a variable that is at least the given value, of a size below 2³¹.
func (c Cell) From(name string, least int) Cell {
	c = c.With(name)
	return c.where(unit(c.place(name)).plus(-int64(least)))
}

// where returns the part of c in which r ≥ 0. Of two parallel rows it keeps the stronger.
func (c Cell) where(r row) Cell {
	r = r.tightened()
	if r.isConstant() && r.constant >= 0 {
		return c
	}
	for i, old := range c.rows {
		if old.coefs == r.coefs {
			if r.constant < old.constant {
				c.rows = slices.Clone(c.rows)
				c.rows[i] = r
			}
			return c
		}
	}
	c.rows = append(slices.Clip(c.rows), r)
	return c
}

// inClass returns the part of c in which a variable leaves a remainder, or false if its
// class rules that out.
func (c Cell) inClass(k, period, residue int) (Cell, bool) {
	old := c.vars[k]
	both := rational.LCM(old.Period, period)
	for r := old.Residue; r < both; r += old.Period {
		if r%period != residue {
			continue
		}
		if both != old.Period {
			c.vars = slices.Clone(c.vars)
			c.vars[k] = Variable{old.Name, both, r}
		}
		return c, true
	}
	return c, false
}

// Meet returns the points that are in both cells, or false if there are none.
func (c Cell) Meet(o Cell) (Cell, bool) {
	for _, v := range o.vars {
		var ok bool
		c = c.With(v.Name)
		c, ok = c.inClass(c.place(v.Name), v.Period, v.Residue)
		if !ok {
			return c, false
		}
	}
	for _, r := range o.rows {
		moved := row{constant: r.constant}
		for k, v := range o.vars {
			moved.coefs[c.place(v.Name)] = r.coefs[k]
		}
		c = c.where(moved)
	}
	return c, !c.Empty()
}

// renamed returns c with other names for some variables.
func (c Cell) renamed(names map[string]string) Cell {
	c.vars = slices.Clone(c.vars)
	for k, v := range c.vars {
		if name, ok := names[v.Name]; ok {
			c.vars[k].Name = name
		}
	}
	return c
}

// Shadow returns a cell without some variables that holds the projection of c. It may hold
// more, since it ignores that the dropped variables are whole.
func (c Cell) Shadow(dropped ...string) Cell {
	for _, name := range dropped {
		k := c.place(name)
		rows, _ := eliminate(nil, c.rows, k, false) // rows that overflow are left out, which only widens it
		c = Cell{vars: slices.Delete(slices.Clone(c.vars), k, k+1)}
		for _, r := range rows {
			copy(r.coefs[k:], r.coefs[k+1:])
			r.coefs[MaxVariables-1] = 0
			c = c.where(r)
		}
	}
	return c
}

// Empty reports whether c has no point. It errs only towards false, where numbers grow beyond 2³¹.
func (c Cell) Empty() bool {
	rows := make([]row, 0, usualRows)
	for _, r := range c.rows {
		// Counting in steps of the period turns a class into all whole numbers.
		for k, v := range c.vars {
			r.constant += r.coefs[k] * int64(v.Residue)
			r.coefs[k] *= int64(v.Period)
		}
		rows = append(rows, r)
	}
	steps := omegaSteps
	return unsolvable(rows, &steps)
}

// implies reports whether r ≥ 0 throughout c.
func (c Cell) implies(r row) bool {
	r = r.tightened()
	stronger := func(old row) bool { return old.coefs == r.coefs && old.constant <= r.constant }
	return r.isConstant() && r.constant >= 0 || slices.ContainsFunc(c.rows, stronger) || c.where(r.complement()).Empty()
}

// Pruned returns c without the inequalities that the others imply.
func (c Cell) Pruned() Cell {
	for i := len(c.rows) - 1; i >= 0; i-- {
		others := Cell{c.vars, slices.Delete(slices.Clone(c.rows), i, i+1)}
		if others.implies(c.rows[i]) {
			c = others
		}
	}
	return c
}

// Bounds returns the affine forms that are not negative on c, and define it with its classes.
func (c Cell) Bounds() []value {
	bounds := make([]value, len(c.rows))
	for i, r := range c.rows {
		bounds[i] = c.valueOf(r)
	}
	return bounds
}

func (c Cell) valueOf(r row) value {
	terms := []rational.Term{{Coef: rational.Int(int(r.constant))}}
	for k, v := range c.vars {
		if r.coefs[k] != 0 {
			terms = append(terms, rational.Term{Coef: rational.Int(int(r.coefs[k])), Mono: rational.Monomial{{Var: &rational.Var{Name: v.Name}, Exp: 1}}})
		}
	}
	return rational.NewPoly(terms).Value()
}

// rowOf returns a positive multiple of x, if x is affine in the variables with small coefficients.
func (c Cell) rowOf(x value) (r row, ok bool) {
	coef, num, den := x.Parts()
	if !den.IsConst() {
		return r, false
	}
	for _, t := range num {
		k, small := t.Coef.Int()
		if !small || max(k, -k) > largest || t.Mono.Degree() > 1 {
			return r, false
		}
		if len(t.Mono) == 0 {
			r.constant = int64(k * coef.Sign())
			continue
		}
		at := c.place(t.Mono[0].Var.Name)
		if at < 0 {
			return r, false
		}
		r.coefs[at] = int64(k * coef.Sign())
	}
	return r, true
}

// IsVariable picks the variables of c.
func (c Cell) IsVariable(v *rational.Var) bool { return c.place(v.Name) >= 0 }

// Varies picks the variables of c, and the generators that hold one.
func (c Cell) Varies(v *rational.Var) bool {
	return algebra.Holds(v, func(name string) bool { return c.place(name) >= 0 })
}

// IsAffine reports whether x is affine in the variables, with small coefficients.
func (c Cell) IsAffine(x value) bool {
	_, affine := c.rowOf(x)
	return affine
}

// farthest is how far out least looks. A form that gets beyond it counts as unbounded.
const farthest = largest / 4

// least returns the least value of a form on a cell that is not empty.
func (c Cell) least(r row) (low int64, bounded bool) {
	reaches := func(t int64) bool { return !c.where(r.negated().plus(t)).Empty() }
	if reaches(-farthest) {
		return 0, false
	}
	// The least value lies in (below, low].
	below, low := int64(-1), int64(0)
	for reaches(below) {
		below, low = 2*below, below
	}
	for !reaches(low) {
		if low > farthest {
			return 0, false
		}
		below, low = low, 2*low+1
	}
	for low-below > 1 {
		if middle := below + (low-below)/2; reaches(middle) {
			low = middle
		} else {
			below = middle
		}
	}
	return low, true
}

// Least returns the whole part of the least value of an affine x on c, which is not empty. It fails if there is none, or that lies too far out.
func (c Cell) Least(x value) (int, bool) {
	r, affine := c.rowOf(x)
	if !affine || x.IsZero() {
		return 0, affine
	}
	low, bounded := c.least(r)
	least, small := x.Coef().Abs().Mul(rational.Int(int(low))).Floor().Int()
	return least, bounded && small
}

// width returns the least value of a form on c, and how much greater it gets.
func (c Cell) width(r row) (low, width int64, bounded bool) {
	high, bounded := c.least(r.negated())
	if !bounded {
		return 0, 0, false
	}
	low, bounded = c.least(r)
	return low, -high - low, bounded
}

// Point returns the first point of c in the order of its variables. One that has no least
// value is taken near zero. It fails if c is empty, or lies too far out.
func (c Cell) Point() (point []int, ok bool) {
	for k := range c.vars {
		x, found := c.least(unit(k))
		if positive := c.where(unit(k)); !found && !positive.Empty() {
			x, found = positive.least(unit(k))
		} else if !found {
			x, found = c.least(unit(k).negated())
			x = -x
		}
		if !found {
			return nil, false
		}
		point = append(point, int(x))
		c = c.where(unit(k).plus(-x)).where(unit(k).negated().plus(x))
	}
	return point, !c.Empty()
}

// Deeper returns the part of c that lies a margin inside each inequality that leaves room for it.
func (c Cell) Deeper(margin int) Cell {
	for _, r := range c.rows {
		if inner := c.where(r.plus(-int64(margin))); !inner.Empty() {
			c = inner
		}
	}
	return c
}

// InClass returns the points of c at which a variable leaves a remainder, or false if there are none.
func (c Cell) InClass(name string, period, residue int) (Cell, bool) {
	c, ok := c.inClass(c.place(name), period, residue)
	return c, ok && !c.Empty()
}
