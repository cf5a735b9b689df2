package cells

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// The sign of a value is the product of the signs of its factors. An affine factor splits the
// cell, and so does a polynomial in one variable, at its roots. Any other must be shown to
// keep one sign. For that the variables are changed to some of the cell's own bounds, which
// are not negative; if all coefficients then have one sign, so has the factor. Symbols, roots
// and powers are positive. Where that fails near the edge of the cell, as n² − nm + m² + 1
// may, the first few values of a variable are taken one by one.

// edge is the value up to which a variable is taken one by one before a sign is undecided.
const edge = 12

// NonNegative reports whether x ≥ 0.
func (p *Path) NonNegative(x value) bool {
	if r, affine := p.cell.rowOf(x); affine {
		return p.decide(r)
	}
	return p.Sign(x) >= 0
}

// Sign returns the sign of x, for all positive values of the symbols.
func (p *Path) Sign(x value) int {
	if r, affine := p.cell.rowOf(x); affine {
		return p.signOfRow(r)
	}
	if !x.Has(p.cell.varies) {
		sign, known := expr.Sign(x)
		if !known {
			p.GiveUp("the sign of %s depends on the symbols", show(x))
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
	if _, affine := p.cell.rowOf(x); affine || !x.Has(p.cell.varies) {
		return p.Sign(x)
	}
	if sign, strict := p.cell.definite(f); strict {
		return sign
	}
	if sign, ok := p.signByRoots(x); ok {
		return sign
	}
	if len(f) == 1 && f[0].Mono[0].Var.Square != nil {
		return p.Sign(f[0].Mono[0].Var.Square.Value())
	}
	for !p.Failed() {
		if simpler := p.Simplify(x); !simpler.Equal(x) {
			return p.Sign(simpler)
		}
		if sign, strict := p.cell.definite(f); strict {
			return sign
		}
		if !p.peel(x) {
			break
		}
	}
	p.GiveUp("the sign of %s cannot be decided", show(x))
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

// signByRoots returns the sign of a polynomial in one variable whose coefficients are numbers.
func (p *Path) signByRoots(x value) (sign int, ok bool) {
	names := expr.Symbols(x)
	if len(names) != 1 || x.Has(func(v *rational.Var) bool { return p.cell.varies(v) && !p.cell.isWhole(v) }) {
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
			return expr.Sign(poly.At(last.Value()))
		}
		inside = last.Add(last.One())
	}
	return expr.Sign(poly.At(inside.Value()))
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
		s, known := expr.Sign(x)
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

// definite returns the sign that f has wherever it is not zero on c, or 0 if none shows.
// Strict says that it is nowhere zero.
func (c Cell) definite(f rational.Poly) (sign int, strict bool) {
	var others, names []string
	for _, v := range c.vars {
		if f.Degree(v.Name) == 0 {
			others = append(others, v.Name)
		} else {
			names = append(names, v.Name)
		}
	}
	shadow := c.Shadow(others...)
	for k := range shadow.vars {
		if low, bounded := c.least(unit(c.place(names[k]))); bounded && c.implies(unit(c.place(names[k])).plus(-low)) {
			shadow = shadow.where(unit(k).plus(-low))
		}
	}
	var search func(f rational.Poly, names []string, bounds []value)
	search = func(f rational.Poly, names []string, bounds []value) {
		if s, sure := c.signOfTerms(f); s != 0 {
			sign, strict = s, sure
		}
		for i := 0; i < len(bounds) && len(names) > 0 && !strict; i++ {
			line := bounds[i].Num().Coefs(names[0])
			if len(line) != 2 {
				continue
			}
			slack := rational.Auxiliary.Var(names[0]).Value()
			x := rational.Symbol(names[0]).Add(slack.Sub(bounds[i]).Scale(line[1][0].Coef.Inv()))
			change := func(v value) value { // roots and powers keep the old variable, and stay positive
				v, _ = v.Substitute(func(w *rational.Var) (value, bool, error) {
					if w.Name == names[0] {
						return x, true, nil
					}
					return w.Value(), w.Square != nil, nil
				})
				return v
			}
			var rest []value
			for _, b := range slices.Delete(slices.Clone(bounds), i, i+1) {
				rest = append(rest, change(b))
			}
			search(change(f.Value()).Num(), names[1:], rest)
		}
	}
	search(f, names, shadow.Bounds())
	return sign, strict
}

// signOfTerms is definite for a polynomial whose terms all have one sign. Its auxiliary
// variables are not negative; those of c may be anything, and must come in even powers.
func (c Cell) signOfTerms(f rational.Poly) (sign int, strict bool) {
	for _, t := range f {
		positive := true
		for _, power := range t.Mono {
			v, atom := power.Var, expr.AtomOf(power.Var)
			switch {
			case c.isWhole(v) && power.Exp%2 == 1:
				return 0, false
			case c.isWhole(v) || v.Role == rational.Auxiliary:
				positive = false
			case v.Square != nil:
				s, sure := c.definite(*v.Square)
				positive = positive && sure && s > 0
			case atom != nil && !isPositive(atom):
				return 0, false
			}
		}
		if sign != 0 && sign != t.Coef.Sign() {
			return 0, false
		}
		sign, strict = t.Coef.Sign(), strict || positive
	}
	return sign, strict
}

// isPositive recognises π, and the powers of a positive base.
func isPositive(atom *expr.Node) bool {
	if atom.Op != expr.Pow {
		return atom.Op == expr.Name
	}
	base, err := expr.Own().Eval(atom.Args[0])
	sign, known := expr.Sign(base)
	return err == nil && known && sign > 0
}
