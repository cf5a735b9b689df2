package circle

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

// The names of z and of ι. A file can have no name with a prime. Cells ask for signs, so while the
// file is laid out ι is one more symbol.
const (
	ratioName     = "z'"
	imaginaryName = "ι'"
)

// unitAngle is θ = whole/(slope·n + offset). Whole is a multiple of π, or of a symbol.
type unitAngle struct {
	whole         value
	slope, offset rational.Rat
	order         string
}

func (a unitAngle) divisor() value {
	return rational.Symbol(a.order).Scale(a.slope).Add(a.offset.Value())
}

func (a unitAngle) value() value { return a.whole.Div(a.divisor()) }

// eachVector visits the vectors of a family, which it may change.
func eachVector(f *family.Family, visit func(*model.Vector)) {
	for k := range f.Nodes {
		visit(&f.Nodes[k].At)
	}
	for _, line := range f.Supports {
		for k := range line.Along {
			visit(&line.Along[k])
		}
	}
	for k := range f.Loads {
		visit(&f.Loads[k].Amount)
	}
	for k := range f.Finds {
		visit(&f.Finds[k].Along)
	}
}

// writeOut returns n with the family's definitions put in.
func writeOut(f *family.Family, n *expr.Node) *expr.Node {
	const largest = 10000 // names; each round of definitions can double their number
	defs := f.Env().Defs
	for range len(defs) {
		if len(n.FreeNames()) < largest {
			n = tree.Replace(n, defs)
		}
	}
	return n
}

// angleOf returns the angle of a cosine or its like, if that has an order below the line.
func angleOf(f *family.Family, n *expr.Node) (value, bool) {
	if !n.IsTrigonometric() {
		return value{}, false
	}
	angle, err := (&eval.Env{Roomy: true}).Eval(n.Args[0])
	return angle, err == nil && angle.Den().Has(rational.Named(f.OrderNames()...))
}

// HasAngles reports whether some coordinate has an angle with an order below the line.
func HasAngles(f *family.Family) bool { return hasAnglesOver(f, f.OrderNames()...) }

func hasAnglesOver(f *family.Family, orders ...string) (found bool) {
	for _, line := range f.Nodes {
		tree.Walk(writeOut(f, expr.Sum(line.At.Parts...)), func(n *expr.Node) {
			angle, isAngle := angleOf(f, n)
			found = found || isAngle && angle.Den().Has(rational.Named(orders...))
		})
	}
	return found
}

// parted is an angle as a constant part, and a base such as π times an affine form in the indices over the divisor.
type parted struct {
	constant, base, form value
}

func (c *Circle) part(angle value, isIndex func(*rational.Var) bool) (p parted, ok bool) {
	num, den := angle.In(c.order.Name)
	if len(den) != 2 || len(num) > 2 || den[0].Size()+den[1].Size() > 0 {
		return p, false
	}
	own := unitAngle{slope: den[1].Coef(), offset: den[0].Coef(), order: c.order.Name}
	if c.angle.order == "" {
		c.angle = own
	}
	quotient, rest := num.DivMod(den)
	p.constant = quotient.At(value{})
	groups := rest.At(value{}).Num().Collect(func(v *rational.Var) bool { return !isIndex(v) })
	if len(groups) != 1 || p.constant.Has(isIndex) || !own.divisor().Equal(c.angle.divisor()) {
		return p, false
	}
	p.base, p.form = groups[0].Mono.Poly().Value(), groups[0].Coef.Value()
	return p, !slices.ContainsFunc(groups[0].Coef, func(t rational.Term) bool { return t.Mono.Degree() > 1 })
}

// withPowers chooses the unit angle, and returns the family with powers of z for its cosines and sines.
func (c *Circle) withPowers(f *family.Family) (_ *family.Family, err error) {
	g := *f
	g.Nodes, g.Loads, g.Finds, g.Supports = slices.Clone(f.Nodes), slices.Clone(f.Loads), slices.Clone(f.Finds), slices.Clone(f.Supports)
	for k := range g.Supports {
		g.Supports[k].Along = slices.Clone(g.Supports[k].Along)
	}
	isIndex := func(v *rational.Var) bool {
		return v.Atom == nil && v.Square == nil && !slices.Contains(f.Names(), v.Name)
	}
	var base value
	var step rational.Rat
	angles := map[*expr.Node]parted{}
	eachVector(&g, func(v *model.Vector) {
		v.Parts = slices.Clone(v.Parts)
		for k := range v.Parts {
			v.Parts[k] = writeOut(f, v.Parts[k])
			tree.Walk(v.Parts[k], func(n *expr.Node) {
				angle, isAngle := angleOf(f, n)
				if !isAngle {
					return
				}
				p, ok := c.part(angle, isIndex)
				if !ok || !base.IsZero() && !base.Equal(p.base) {
					err = fmt.Errorf("the angle %s on line %d is no whole number of steps round one circle", notation.Plain.Print(n.Args[0]), n.Pos.Line)
				}
				angles[n], base, step = p, p.base, step.GCD(p.form.Coef().Abs())
			})
		}
	})
	if err != nil {
		return nil, err
	}
	// With an offset, zⁿ is a power of z only for a unit that is finer by the slope.
	if !c.angle.offset.IsZero() {
		step = step.Div(c.angle.slope)
	}
	c.angle.whole = base.Scale(step)
	eachVector(&g, func(v *model.Vector) {
		for k := range v.Parts {
			v.Parts[k] = tree.Rewrite(v.Parts[k], func(n *expr.Node) *expr.Node {
				p, isAngle := angles[n]
				if !isAngle {
					return nil
				}
				written, failure := c.asPowers(n.Name, p.constant, p.form.Scale(step.Inv()))
				err = cmp.Or(err, failure)
				return written
			})
		}
	})
	return &g, err
}

// asPowers returns a function of the angle constant + steps·θ.
func (c *Circle) asPowers(function string, constant, steps value) (*expr.Node, error) {
	// A constant part that is no multiple of π, as in α(i − n)/n, is a number of steps too.
	if multiple := constant.Div(c.angle.whole); multiple.Size() == 0 && !c.angle.whole.Has(rational.Named(expr.Pi)) {
		constant, steps = value{}, steps.Add(multiple.Mul(c.angle.divisor()))
	}
	iota := rational.Symbol(imaginaryName)
	side := func(sign int) (*expr.Node, error) {
		turn, err := rotation(constant.Scale(rational.Int(sign)), iota)
		return expr.Product(&expr.Node{Value: turn}, expr.Raise(expr.Var(ratioName), algebra.FromValue(steps.Scale(rational.Int(sign))))), err
	}
	forward, err := side(1)
	backward, _ := side(-1)
	cos := expr.Over(expr.Sum(forward, backward), expr.Int(2))
	sin := expr.Over(expr.Product(&expr.Node{Value: iota}, expr.Sum(backward, expr.Negate(forward))), expr.Int(2))
	return map[string]*expr.Node{"cos": cos, "sin": sin, "tan": expr.Over(sin, cos), "cot": expr.Over(cos, sin)}[function], err
}

// rotation returns exp(ι·angle) for a multiple of 15°.
func rotation(angle, iota value) (value, error) {
	cos, errCos := new(eval.Env).Eval(expr.Apply("cos", &expr.Node{Value: angle}))
	sin, errSin := new(eval.Env).Eval(expr.Apply("sin", &expr.Node{Value: angle}))
	if errCos != nil || errSin != nil || eval.MayHideZero(cos) || eval.MayHideZero(sin) {
		return value{}, fmt.Errorf("the joints lie on an arc that has an angle of %s; only multiples of 15° are followed", notation.Text.Print(algebra.FromValue(angle)))
	}
	return cos.Add(sin.Mul(iota)), nil
}

// exponentOf returns the exponent of a power of z that holds an order or an index.
func exponentOf(v *rational.Var) (value, bool) {
	atom := algebra.AtomOf(v)
	if atom == nil || atom.Op != expr.Pow || atom.Args[0].Name != ratioName {
		return value{}, false
	}
	exponent, err := eval.Own().Eval(atom.Args[1])
	return exponent, err == nil
}

// closed returns x with the true ι, and with what the powers of zⁿ come to where the whole angle is a multiple of π.
func (c *Circle) closed(x value) (value, error) {
	x, err := x.Substitute(rational.With(map[string]value{imaginaryName: rational.Imaginary()}))
	isOfOrder := func(v *rational.Var) bool {
		exponent, isPower := exponentOf(v)
		return isPower && exponent.Has(rational.Named(c.order.Name))
	}
	if err != nil || !x.Has(isOfOrder) || !c.angle.whole.Has(rational.Named(expr.Pi)) {
		return x, err
	}
	below, _ := x.Den().CommonMonomial().Split(isOfOrder)
	var sides [2]value
	for k, side := range []rational.Poly{x.Num(), x.Den()} {
		for _, g := range side.Collect(isOfOrder) {
			// n·θ is the whole angle, less offset·θ, over the slope.
			share := rate(g.Mono).Sub(rate(below)).Div(c.angle.slope)
			power, isWhole := share.Mul(c.angle.offset).Int()
			turn, err := rotation(c.angle.whole.Scale(share), rational.Imaginary())
			if err != nil || !isWhole {
				return x, cmp.Or(err, errors.New("the joints lie on a curve, and the pattern changes within one of its steps"))
			}
			sides[k] = sides[k].Add(g.Coef.Value().Mul(turn).Mul(rational.Symbol(ratioName).Pow(-power)))
		}
	}
	if sides[1].IsZero() {
		return x, rational.ErrDivisionByZero
	}
	return sides[0].Div(sides[1]), nil
}

// rate returns the k for which a product of powers of z is z to the k times their variable.
func rate(m rational.Monomial) (k rational.Rat) {
	for _, f := range m {
		exponent, _ := exponentOf(f.Var)
		k = k.Add(exponent.Coef().Mul(rational.Int(f.Exp)))
	}
	return k
}
