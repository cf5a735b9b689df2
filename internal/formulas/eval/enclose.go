package eval

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/interval"
)

// Encloser is an algebra.Encloser that also takes sums, integrals and the like, by working them out.
type Encloser struct {
	*algebra.Encloser
	bits  uint
	point map[string]rational.Value
}

// NewEncloser returns an Encloser that works with the given bits, and puts the numbers of a
// point for symbols. A value that has any other symbol, or is not real, comes out unknown.
func NewEncloser(prec uint, point map[string]rational.Value) *Encloser {
	e := &Encloser{algebra.NewEncloser(prec, point), prec, point}
	e.Fallback = e.work
	return e
}

func (e *Encloser) work(v *rational.Var) interval.Interval {
	n := algebra.AtomOf(v)
	switch {
	case v.Square != nil && e.Poly(*v.Square).IsZero() && new(prover).vanishes(*v.Square):
		return interval.Interval{}
	case n == nil || v.Tied:
		return interval.Unknown()
	case algebra.KindOf(v) == algebra.Angle:
		return e.arctangent(e.Enclose(algebra.Args(v)[0]))
	case isOpenAngle(v) && algebra.Args(v) != nil && algebra.IsNumeric(v.Value()):
		return e.trigonometric(n.Name, algebra.Args(v)[0])
	case algebra.KindOf(v) == algebra.Power: // the base is negative
		if k, err := Own(e.point).Int(n.Args[1]); err == nil && k >= 0 {
			return e.Enclose(algebra.Args(v)[0]).Pow(k)
		}
		return interval.Unknown()
	case isHarmonicConstant(n):
		return e.harmonicConstant(n)
	case n.IsCall(expr.Integral) && len(n.FreeNames()) == 0:
		return e.integral(n)
	}
	// A sum or a harmonic number closes once its symbols are numbers.
	x, err := Own(e.point).Eval(n)
	if err != nil || !algebra.IsNumeric(x) || x.Has(rational.Named(v.Name)) {
		return interval.Unknown()
	}
	return e.Enclose(x)
}

// EncloseAt returns an interval that holds the value of a formula, given an Env with numbers for
// all its names. It spares the exact sums, products and roots, which swell among cosines and
// nested roots. The interval is unknown where a divisor may be zero.
func (e *Encloser) EncloseAt(env *Env, n *expr.Node) (z interval.Interval, err error) {
	env.Meter.Check()
	power, isWhole := 0, false
	if n.Op == expr.Pow {
		power, err = env.Int(n.Args[1])
		isWhole = err == nil
	}
	switch {
	case n.Op == expr.Cases:
		for pair := range slices.Chunk(n.Args, 2) {
			holds, err := env.Holds(append(pair[1:len(pair):len(pair)], nil)[0])
			if err != nil {
				return z, err
			}
			if holds {
				return e.EncloseAt(env, pair[0])
			}
		}
		return z, expr.ErrUndefined
	case isWhole:
		z, err = e.EncloseAt(env, n.Args[0])
		if power < 0 {
			z = z.Inv()
		}
		return z.Pow(max(power, -power)), err
	case n.Op != expr.Add && n.Op != expr.Mul && n.Op != expr.Div && n.Op != expr.Neg && !n.IsCall("sqrt"):
		x, err := env.Eval(n)
		return e.Enclose(x), err
	}
	for k, a := range n.Args {
		x, err := e.EncloseAt(env, a)
		switch {
		case err != nil:
			return z, err
		case n.Op == expr.Neg:
			z = x.Neg()
		case n.Op == expr.Call:
			z = x.Sqrt()
		case k == 0:
			z = x
		case n.Op == expr.Add:
			z = z.Add(x)
		case n.Op == expr.Mul:
			z = z.Mul(x)
		default:
			z = z.Mul(x.Inv())
		}
	}
	return z, nil
}
