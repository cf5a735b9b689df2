package cells

import (
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// Round numbers that bound the size of a power.
const (
	mostDegree = 512
	mostBits   = 1 << 17
)

// Sqrt returns the square root of x. A factor whose sign does not show stays under the root.
func (p *Path) Sqrt(x value) value {
	outside := x.One()
	if x = algebra.InRotations(x)[0]; x.Has(algebra.IsRound) || x.Has(rational.IsImaginary) {
		outside, x = p.withChordDrawnOut(x)
	}
	root, err := p.root(x)
	switch {
	case errors.Is(err, rational.ErrNegativeRoot) && !p.NonZero(x):
		return value{}
	case errors.Is(err, rational.ErrNegativeRoot):
		p.Fail(err)
	case err != nil:
		p.GiveUp("%w", err)
	}
	return root.Mul(outside)
}

func (p *Path) root(x value) (value, error) {
	if reduced := algebra.ReduceCosines(x.Num()); len(reduced) < len(x.Num()) { // sin² + cos² is 1
		x = p.Divide(reduced.Value(), x.Den().Value())
	}
	switch {
	case x.Coef().BitLen() > algebra.MaxFactoredBits:
		return value{}, errors.New("the number under the root is too large")
	case !x.Has(p.cell.Varies) && x.Has(rational.IsRoot) && p.cell.cancels(x.Num()):
		return value{}, nil
	case !x.Has(p.cell.Varies) && algebra.SignsOf(x) == algebra.Negative:
		return value{}, rational.ErrNegativeRoot
	case !x.Has(p.cell.Varies) || x.Has(rational.IsRoot) && algebra.IsReal(x):
		return x.AnyRootWith(p.weakSign)
	case !x.Has(rational.IsRoot) && !algebra.IsReal(x): // √(f²g) is |f|·√g only for a real f
		return value{}, fmt.Errorf("a root of %s may not be real", Show(x))
	}
	return x.SqrtWith(p.weakSign)
}

// weakSign returns 1 if f is never negative, −1 if it is never positive, and 0 if neither shows.
func (p *Path) weakSign(f rational.Poly) int {
	if x := f.Value(); x.Has(p.cell.Varies) && p.cell.isPolynomial(x) {
		if p.NonNegative(x) {
			return 1
		}
		return -1
	}
	return p.cell.Signs(f).Weak()
}

func (p *Path) power(base, exponent value) value {
	if exponent.Has(p.cell.Varies) && base.Has(p.cell.Varies) {
		base, exponent = p.Simplify(base), p.Simplify(exponent)
	}
	r, plain := exponent.Rat()
	switch {
	case plain && r.Sign() < 0:
		return p.Divide(base.One(), p.power(base, exponent.Neg()))
	case plain && r.IsInt():
		return p.integerPower(base, r)
	case plain && r.Add(r).IsInt():
		return p.integerPower(base, r.Floor()).Mul(p.Sqrt(base))
	case plain && base.IsZero():
		return base
	}
	return p.generalPower(base, exponent)
}

func (p *Path) integerPower(base value, exponent rational.Rat) value {
	k, small := exponent.Int()
	bits, degree := 0, 0
	for _, t := range slices.Concat(base.Num(), base.Den()) {
		bits, degree = max(bits, t.Coef.BitLen()), max(degree, t.Mono.Degree())
	}
	if !small || k > 0 && (bits-1 > mostBits/k || degree > mostDegree/k) {
		p.GiveUp("%s to the power %s is beyond the limit", Show(base), exponent)
		return value{}
	}
	return base.Pow(k)
}

// generalPower returns a power as generators. The base must be constant, real and not zero. A negative
// one splits the cell by the parity of the exponent.
func (p *Path) generalPower(base, exponent value) value {
	signs, isPolynomial := algebra.SignsOf(base), p.cell.isPolynomial(exponent)
	isReal := signs.Weak() != 0 || algebra.IsReal(base)
	if base.Has(p.cell.Varies) || !isReal || exponent.Has(p.cell.Varies) && !isPolynomial || !p.NonZero(base) {
		p.GiveUp("%s is raised to the power %s", Show(base), Show(exponent))
		return value{}
	}
	looksNegative := signs == algebra.AnySign && base.Coef().Sign() < 0 && exponent.Has(p.cell.Varies)
	factor := rational.Int(1)
	if signs.Weak() < 0 || looksNegative {
		parity := p.Remainder(exponent, 2)
		if !parity.IsInt() {
			p.Fail(errors.New("fractional power of a negative number"))
		}
		base, factor = base.Neg(), factor.Sub(parity.Add(parity))
	}
	if p.Failed() {
		return value{}
	}
	power, err := algebra.Raise(p, base, exponent, isPolynomial && exponent.Coef().IsInt())
	p.Adopt(err)
	return power.Scale(factor)
}

// apply returns a function of some values.
func (p *Path) apply(function string, args []value) value {
	x := args[0]
	switch function {
	case "sqrt":
		return p.Sqrt(x)
	case "abs":
		if sign := p.cell.Signs(x.Num()).Times(p.cell.Signs(x.Den())).Weak(); sign != 0 {
			return x.Scale(rational.Int(sign))
		}
		return p.Sqrt(x.Mul(x))
	case "min", "max":
		for _, y := range args[1:] {
			if p.NonNegative(y.Sub(x)) == (function == "max") {
				x = y
			}
		}
		return x
	case "floor":
		return p.Floor(x)
	case "mod":
		return x.Sub(p.Floor(p.Divide(x, args[1])).Mul(args[1]))
	case "cos", "sin", "tan", "cot":
		return p.trigonometric(function, x)
	case expr.Arctangent:
		if !x.Has(p.cell.Varies) {
			return algebra.AcuteAngle(x)
		}
	case "ln":
		if !x.Has(p.cell.Varies) {
			return p.logarithm(x)
		}
	case "harmonic":
		return p.harmonic(x, append(args, x.One())[1])
	}
	p.GiveUp("%s of %s is neither affine nor periodic", function, Show(x))
	return value{}
}

func (p *Path) trigonometric(function string, angle value) value {
	if radians, isAcute := algebra.Acute(angle); isAcute {
		angle = radians
	}
	acute, rest := algebra.SplitAngle(angle)
	share := p.Divide(rest, algebra.PiValue())
	if !p.cell.isPolynomial(share) || acute.Has(p.cell.Varies) {
		p.GiveUp("%s of %s is neither affine nor periodic", function, Show(angle))
		p.failure.NeedsRotations = true
		return value{}
	}
	x, err := algebra.Trigonometric(p, function, p.Remainder(share, 2), acute)
	p.Adopt(err)
	return x
}

func (p *Path) logarithm(x value) value {
	switch {
	case x.Equal(x.One()):
		return value{}
	case algebra.SignsOf(x).Times(algebra.Negative).Weak() > 0 || !p.NonZero(x):
		p.Fail(errors.New("logarithm of a number that is not positive"))
		return value{}
	case algebra.IsNumeric(x) && algebra.SignsOf(x.Sub(x.One())) == algebra.Negative:
		return algebra.Function(algebra.Logarithm, "ln", p.Divide(x.One(), x)).Neg()
	}
	return algebra.Function(algebra.Logarithm, "ln", x)
}

// harmonic returns 1 + 1/2^order + … + 1/last^order.
func (p *Path) harmonic(last, order value) value {
	if !p.NonNegative(last) {
		p.Fail(errors.New("there is no harmonic number of a negative number"))
	}
	k, whole := order.Int()
	if !whole || k < 1 || k > mostDegree {
		p.GiveUp("the order of a harmonic number must be a small whole number")
	}
	return p.sumOf(func(q *Path, j value) value { return q.Divide(j.One(), j.Pow(k)) }, last.One(), last)
}
