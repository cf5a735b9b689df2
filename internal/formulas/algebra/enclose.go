package algebra

import (
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/interval"
)

// Encloser puts values into intervals at one precision, and works each generator out once.
// It serves one goroutine.
type Encloser struct {
	// Fallback, if set, encloses a generator whose interval would otherwise be unknown.
	Fallback func(*rational.Var) interval.Interval

	bits  uint
	point map[string]value
	known map[string]interval.Interval
}

// NewEncloser returns an Encloser that works with the given bits, and puts the numbers of a
// point for symbols. A value that has any other symbol, or is not real, comes out unknown.
func NewEncloser(bits uint, point map[string]rational.Value) *Encloser {
	return &Encloser{bits: bits, point: point, known: map[string]interval.Interval{}}
}

// Enclose returns an interval that holds x.
func (e *Encloser) Enclose(x rational.Value) interval.Interval {
	x.Meter().Check()
	c, num, den := x.Parts()
	z := interval.Of(c, e.bits)
	if x.Size() == 0 {
		return z
	}
	return z.Mul(e.Poly(num)).Mul(e.Poly(den).Inv())
}

// Poly is Enclose for a polynomial.
func (e *Encloser) Poly(p rational.Poly) (sum interval.Interval) {
	for _, t := range p {
		term := interval.Of(t.Coef, e.bits)
		for _, f := range t.Mono {
			term = term.Mul(e.variable(f.Var).Pow(f.Exp))
		}
		sum = sum.Add(term)
	}
	return sum
}

func (e *Encloser) variable(v *rational.Var) interval.Interval {
	x, seen := e.known[v.Name]
	if seen {
		return x
	}
	v.Value().Meter().Check()
	x = e.generator(v)
	if !x.Known() && e.Fallback != nil {
		x = e.Fallback(v)
	}
	e.known[v.Name] = x
	return x
}

func (e *Encloser) generator(v *rational.Var) interval.Interval {
	switch KindOf(v) {
	case Plain:
		if x, given := e.point[v.Name]; given {
			return e.Enclose(x)
		}
	case Root:
		return e.Poly(*v.Square).Sqrt()
	case Pi:
		return interval.Pi(e.bits)
	case Cosine:
		return e.Enclose(Args(v)[0]).Cos()
	case Tangent:
		angle := e.Enclose(Args(v)[0])
		right := e.Enclose(PiValue().Scale(rational.Frac(1, 2)))
		return right.Sub(angle).Cos().Mul(angle.Cos().Inv())
	case Logarithm:
		return e.Enclose(Args(v)[0]).Log()
	case Power:
		return e.Enclose(Args(v)[0]).Log().Mul(e.Enclose(Args(v)[1])).Exp()
	case Ratio:
		d, small := Args(v)[0], Args(v)[1]
		root := e.Enclose(d.Sub(small)).Mul(e.Enclose(d.Add(small))).Sqrt()
		return e.Enclose(small).Mul(e.Enclose(d).Add(root).Inv())
	}
	return interval.Unknown()
}

// TrialPoints is the number of different points that TrialPoint has.
const TrialPoints = 6

// TrialPoint gives symbols integer values of no special relation. From trial to trial they
// rise or fall along the names, and lie further apart, so that some trial is likely to suit
// a root such as √(l² − 4h²).
func TrialPoint(names []string, trial int) map[string]rational.Value {
	const mostSpread = 4 // symbols that grow by a factor each; more would make long sums
	point := map[string]value{}
	for i, name := range names {
		if trial%2 == 1 {
			i = len(names) - 1 - i
		}
		spread := rational.Int(1 + 2*(trial/2)).Pow(min(i, mostSpread))
		point[name] = rational.Whole(13 + 4*trial + 5*i + i*i).Scale(spread)
	}
	return point
}
