package limit

import (
	"errors"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

var errNoExpansion = errors.New("the formula holds a power, a recurrence or a function whose growth has no exact form here")

// expander turns values into series.
type expander struct {
	order string
	// variable is a free name for the variable of an integral.
	variable string
	// class holds the orders.
	class eval.Class
	// depth is the number of powers of σ that are kept.
	depth int
	known map[string]series
}

func (e expander) value(x value) (series, error) {
	num, err := e.poly(x.Num())
	if err != nil {
		return num, err
	}
	den, err := e.poly(x.Den())
	if err != nil {
		return den, err
	}
	inverse, err := den.inverse(e.depth)
	if err != nil {
		return den, err
	}
	return num.mul(inverse, e.depth), nil
}

func (e expander) node(n *expr.Node) (series, error) {
	x, err := eval.Own().Eval(n)
	if err != nil {
		return series{}, err
	}
	return e.value(x)
}

func (e expander) poly(p rational.Poly) (series, error) {
	sum := monomial(value{}, 0)
	for _, g := range p.Collect(algebra.Uses(e.order)) {
		term := monomial(g.Coef.Value(), 2*g.Mono.Exp(e.order))
		for _, f := range g.Mono {
			if f.Var.Name == e.order {
				continue
			}
			factor, seen := e.known[f.Var.Name]
			if !seen {
				var err error
				factor, err = e.atom(f.Var)
				if err != nil {
					return sum, err
				}
				e.known[f.Var.Name] = factor
			}
			for range f.Exp {
				term = term.mul(factor, e.depth)
			}
		}
		sum = sum.add(term)
	}
	return sum, nil
}

// atom expands a root or a function of the order.
func (e expander) atom(v *rational.Var) (series, error) {
	if algebra.IsRatio(v) {
		return e.ratio(v)
	}
	if algebra.RatioOfPower(v) != nil {
		return e.powerOfRatio(v)
	}
	n := algebra.FromVar(v)
	if n.IsCall("sum") {
		return e.sum(n)
	}
	if !n.IsCall("sqrt") && !n.IsCall("ln") && !n.IsCall("harmonic") && !n.IsTrigonometric() {
		return series{}, errNoExpansion
	}
	x, err := e.node(n.Args[0])
	if err != nil {
		return x, err
	}
	switch n.Name {
	case "sqrt":
		return x.sqrt(e.depth)
	case "ln":
		return x.log(e.depth)
	case "harmonic":
		order := 1
		if len(n.Args) > 1 {
			order, _ = n.Args[1].Value.Int()
		}
		return e.harmonic(x, order)
	}
	return e.trigonometric(n.Name, x)
}

// harmonic expands the harmonic number of a growing x.
func (e expander) harmonic(x series, order int) (series, error) {
	small, err := x.inverse(e.depth)
	if err != nil {
		return x, err
	}
	sign, _ := eval.Sign(small.terms[small.top()])
	if small.top() >= 0 || sign <= 0 {
		return x, errNoExpansion
	}
	tail := eval.HarmonicTail(order, e.depth+1)
	sum := small.into(func(k int) value { return tail[k].Value() }, e.depth).add(monomial(eval.HarmonicConstant(order), 0))
	if order > 1 {
		return sum, nil
	}
	log, err := x.log(e.depth)
	return sum.add(log), err
}

// trigonometric expands a cosine or its like about the angle to which x tends.
func (e expander) trigonometric(function string, x series) (series, error) {
	angle := x.terms[0]
	if x.doubt >= 0 {
		return x, errNoLead
	}
	if x.top() > 0 || angle.Has(algebra.Uses(logarithm().Name)) {
		return x, errNoExpansion
	}
	cos, errCos := apply("cos", angle)
	sin, errSin := apply("sin", angle)
	if errCos != nil || errSin != nil {
		return x, errNoExpansion
	}
	small, derivatives := x.add(monomial(angle.Neg(), 0)), []value{sin, cos, sin.Neg(), cos.Neg()}
	taylor := func(first int) series {
		return small.into(func(k int) value {
			c := derivatives[(first+k)%4]
			for j := 2; j <= k; j++ {
				c = c.Scale(rational.Frac(1, int64(j)))
			}
			return c
		}, e.depth)
	}
	above, below := taylor(0), taylor(1)
	if function == "cos" || function == "cot" {
		above, below = below, above
	}
	if function == "cos" || function == "sin" {
		return above, nil
	}
	inverse, err := below.inverse(e.depth)
	if err != nil {
		return x, err
	}
	return above.mul(inverse, e.depth), nil
}
