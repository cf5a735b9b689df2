package expr

import (
	"slices"

	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/interval"
)

// Encloser puts values into intervals at one precision, and works each root, power and
// cosine out once. It serves one goroutine.
type Encloser struct {
	prec  uint
	point map[string]rational.Value
	known map[string]interval.Interval
}

// NewEncloser returns an Encloser that works with the given bits, and puts the numbers of a
// point for symbols. A value that has any other symbol, or is not real, comes out unknown.
func NewEncloser(prec uint, point map[string]rational.Value) *Encloser {
	return &Encloser{prec, point, map[string]interval.Interval{}}
}

// Enclose returns an interval that holds x.
func (e *Encloser) Enclose(x rational.Value) interval.Interval {
	x.Meter().Check()
	c, num, den := x.Parts()
	z := interval.Of(c, e.prec)
	if x.Size() == 0 {
		return z
	}
	return z.Mul(e.poly(num)).Mul(e.poly(den).Inv())
}

func (e *Encloser) poly(p rational.Poly) (sum interval.Interval) {
	for _, t := range p {
		term := interval.Of(t.Coef, e.prec)
		for _, f := range t.Mono {
			term = term.Mul(e.variable(f.Var).Pow(f.Exp))
		}
		sum = sum.Add(term)
	}
	return sum
}

func (e *Encloser) variable(v *rational.Var) interval.Interval {
	x, seen := e.known[v.Name]
	if !seen {
		x = e.work(v)
		e.known[v.Name] = x
	}
	return x
}

func (e *Encloser) work(v *rational.Var) interval.Interval {
	v.Value().Meter().Check()
	n := AtomOf(v)
	switch {
	case v.Square != nil:
		square := e.poly(*v.Square)
		if square.IsZero() && new(prover).vanishes(*v.Square) {
			return interval.Interval{}
		}
		return square.Sqrt()
	case n == nil:
		x, given := e.point[v.Name]
		if !given {
			return interval.Unknown()
		}
		return e.Enclose(x)
	case isPi(v):
		return interval.Pi(e.prec)
	case isCosine(v):
		return e.Enclose(Atom(Var(Pi)).Scale(turnOf(v).Mul(rational.Int(2)))).Cos()
	case isRadianTangent(v):
		angle := e.node(n.Args[0])
		right := e.Enclose(Atom(Var(Pi)).Scale(rational.Frac(1, 2)))
		return right.Sub(angle).Cos().Mul(angle.Cos().Inv())
	case IsRatio(v):
		d, x := RatioParts(v)
		return e.Enclose(x).Mul(e.Enclose(d).Add(e.Enclose(d.Sub(x)).Mul(e.Enclose(d.Add(x))).Sqrt()).Inv())
	case n.Op == Pow:
		if k, err := Own(e.point).Int(n.Args[1]); err == nil && k >= 0 { // the base may be negative
			return e.node(n.Args[0]).Pow(k)
		}
		return e.node(n.Args[0]).Log().Mul(e.node(n.Args[1])).Exp()
	case n.IsCall("ln"):
		return e.node(n.Args[0]).Log()
	case n.isHarmonicConstant():
		return e.harmonicConstant(n)
	case n.IsCall(Integral) && len(n.FreeNames()) == 0:
		return e.integral(n)
	}
	// A sum or a harmonic number closes once its symbols are numbers.
	x, err := Own(e.point).Eval(n)
	if err != nil || !IsNumeric(x) || x.Has(rational.Named(v.Name)) {
		return interval.Unknown()
	}
	return e.Enclose(x)
}

func (e *Encloser) node(n *Node) interval.Interval {
	x, err := Own().Eval(n)
	if err != nil {
		return interval.Unknown()
	}
	return e.Enclose(x)
}

// TrialPoints is the number of different points that TrialPoint has.
const TrialPoints = 6

// TrialPoint gives symbols whole values of no special relation. From trial to trial they
// rise or fall along the names, and lie further apart, so that some trial is likely to suit
// a root such as √(l² − 4h²).
func TrialPoint(names []string, trial int) map[string]rational.Value {
	const mostSpread = 4 // symbols that grow by a factor each; more would make long sums
	point := map[string]rational.Value{}
	for i, name := range names {
		if trial%2 == 1 {
			i = len(names) - 1 - i
		}
		spread := rational.Int(1 + 2*(trial/2)).Pow(min(i, mostSpread))
		point[name] = rational.Whole(13 + 4*trial + 5*i + i*i).Scale(spread)
	}
	return point
}

// EncloseAt returns an interval that holds the value of a formula, given an Env with numbers for
// all its names. It spares the exact sums, products and roots, which swell among cosines and
// nested roots. The interval is unknown where a divisor may be zero.
func (e *Encloser) EncloseAt(env *Env, n *Node) (z interval.Interval, err error) {
	env.Meter.Check()
	power, isWhole := 0, false
	if n.Op == Pow {
		power, err = env.Int(n.Args[1])
		isWhole = err == nil
	}
	switch {
	case n.Op == Cases:
		for pair := range slices.Chunk(n.Args, 2) {
			holds, err := env.Holds(append(pair[1:len(pair):len(pair)], nil)[0])
			if err != nil {
				return z, err
			}
			if holds {
				return e.EncloseAt(env, pair[0])
			}
		}
		return z, ErrUndefined
	case isWhole:
		z, err = e.EncloseAt(env, n.Args[0])
		if power < 0 {
			z = z.Inv()
		}
		return z.Pow(max(power, -power)), err
	case n.Op != Add && n.Op != Mul && n.Op != Div && n.Op != Neg && !n.IsCall("sqrt"):
		x, err := env.Eval(n)
		return e.Enclose(x), err
	}
	for k, a := range n.Args {
		x, err := e.EncloseAt(env, a)
		switch {
		case err != nil:
			return z, err
		case n.Op == Neg:
			z = x.Neg()
		case n.Op == Call:
			z = x.Sqrt()
		case k == 0:
			z = x
		case n.Op == Add:
			z = z.Add(x)
		case n.Op == Mul:
			z = z.Mul(x)
		default:
			z = z.Mul(x.Inv())
		}
	}
	return z, nil
}
