package eval

import (
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/interval"
	"github.com/trussform/trussform/internal/rational/quadrature"
)

// mostLimitBits bounds the precision of an integral or of ζ, and so the time. It gives 60 digits.
const mostLimitBits = 256

// UnitIntegral returns the integral of body from 0 to 1, as an atom.
func UnitIntegral(body rational.Value, variable string) rational.Value {
	return Atom(expr.Apply(expr.Integral, algebra.FromValue(body), expr.Var(variable), expr.Int(0), expr.Int(1)))
}

// HarmonicConstant returns the constant term of a harmonic number of a large argument: γ, or ζ(order).
func HarmonicConstant(order int) rational.Value {
	switch {
	case order == 1:
		return Atom(expr.Apply(expr.Stieltjes, expr.Int(0)))
	case order%2 == 1:
		return Atom(expr.Apply(expr.Zeta, expr.Int(order)))
	}
	c := bernoulli(order)[order].Abs().Mul(rational.Int(2).Pow(order - 1))
	for k := 2; k <= order; k++ {
		c = c.Div(rational.Int(k))
	}
	return algebra.PiValue().Pow(order).Scale(c)
}

// bernoulli returns the Bernoulli numbers up to the last, with B₁ = 1/2, by Akiyama and Tanigawa's table.
func bernoulli(last int) (numbers []rational.Rat) {
	var row []rational.Rat
	for m := 0; m <= last; m++ {
		row = append(row, rational.Frac(1, int64(m+1)))
		for j := m; j > 0; j-- {
			row[j-1] = row[j-1].Sub(row[j]).Mul(rational.Int(j))
		}
		numbers = append(numbers, row[0])
	}
	return numbers
}

// HarmonicTail returns the first coefficients of Euler and Maclaurin's series in 1/x for a
// harmonic number of x, less its constant, and for order 1 less ln x.
func HarmonicTail(order, count int) []rational.Rat {
	tail, numbers := make([]rational.Rat, max(count, order)), bernoulli(count)
	if order > 1 {
		tail[order-1] = rational.Frac(-1, int64(order-1))
	}
	weight := rational.Int(1)
	for j := 1; order+j-1 < count; j++ {
		tail[order+j-1] = numbers[j].Mul(weight)
		weight = weight.Mul(rational.Frac(int64(1-order-j), int64(j+1)))
	}
	return tail[:count]
}

func isHarmonicConstant(n *expr.Node) bool { return n.IsCall(expr.Zeta) || n.IsCall(expr.Stieltjes) }

// harmonicConstant encloses γ or ζ(k). The series errs by less than its first term left out.
func (e *Encloser) harmonicConstant(n *expr.Node) interval.Interval {
	order, _ := n.Args[0].Value.Int()
	order = max(order, 1)
	prec := min(e.bits, 2*mostLimitBits)
	x := int(prec)
	var z, term interval.Interval
	for j := 1; j <= x; j++ {
		z = z.Add(interval.Of(rational.Int(j).Pow(-order), prec))
	}
	if order == 1 {
		z = z.Sub(interval.Of(rational.Int(x), prec).Log())
	}
	for k, c := range HarmonicTail(order, order+x/4) {
		if !c.IsZero() {
			z = z.Sub(term)
			term = interval.Of(c.Mul(rational.Int(x).Pow(-k)), prec)
		}
	}
	return z.Hull(z.Sub(term))
}

// integral puts the values of e into the body of an integral.
func (e *Env) integral(n *expr.Node) (rational.Value, error) {
	name, inner := n.Args[1].Name, rational.Auxiliary.Var("integration")
	e.Push(name, inner.Value())
	defer e.Pop()
	body, err := e.Eval(n.Args[0])
	if err != nil || !body.Has(algebra.Uses(inner.Name)) {
		return body, err
	}
	for k := 1; slices.Contains(algebra.Symbols(body), name); k++ {
		name = fmt.Sprint(n.Args[1].Name, k)
	}
	body, err = body.Substitute(rational.With(map[string]rational.Value{inner.Name: rational.Symbol(name)}))
	return UnitIntegral(body, name), err
}

// integral encloses an integral that holds no symbol.
func (e *Encloser) integral(n *expr.Node) interval.Interval {
	body, err := Own().Eval(n.Args[0])
	// Half the bits are enough for a first look, and those who need more come back.
	bits := e.bits / 2
	if err != nil || bits > 2*mostLimitBits {
		return interval.Unknown()
	}
	name := n.Args[1].Name
	return quadrature.Integral(func(x quadrature.Series) quadrature.Series {
		return e.series(body.Num(), name, x).Div(e.series(body.Den(), name, x))
	}, min(bits, mostLimitBits))
}

// series returns p with a Taylor series put for one symbol.
func (e *Encloser) series(p rational.Poly, name string, x quadrature.Series) quadrature.Series {
	sum := x.Constant(interval.Interval{})
	for _, g := range p.Collect(algebra.Uses(name)) {
		term := x.Constant(e.Poly(g.Coef))
		for _, f := range g.Mono {
			factor := x
			if f.Var.Square != nil {
				factor = e.series(*f.Var.Square, name, x).Sqrt()
			} else if f.Var.Name != name {
				return x.Constant(interval.Unknown())
			}
			for range f.Exp {
				term = term.Mul(factor)
			}
		}
		sum = sum.Add(term)
	}
	return sum
}
