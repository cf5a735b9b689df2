package expr

import (
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/cyclotomic"
)

// isCosine picks the cosines of rational multiples of π. Eval keeps their angles acute.
func isCosine(v *rational.Var) bool { return v.Tied && AtomOf(v).IsCall("cos") }

// turnOf returns the angle of a cosine as a fraction of a full turn.
func turnOf(v *rational.Var) rational.Rat {
	// Eval writes the angle as kπ/m, so it is enough to read the numbers.
	var factor func(n *Node) rational.Rat
	factor = func(n *Node) rational.Rat {
		switch n.Op {
		case Const:
			return n.Value.Coef()
		case Div:
			return factor(n.Args[0]).Div(factor(n.Args[1]))
		case Mul:
			return factor(n.Args[0]).Mul(factor(n.Args[1]))
		}
		return rational.Int(1)
	}
	return factor(AtomOf(v).Args[0]).Div(rational.Int(2))
}

// circle is a cyclotomic field, with the variables that lie in it.
type circle struct {
	cyclotomic.Field
	doubled map[string]cyclotomic.Number // twice each variable, which has whole coefficients
}

// circleOf returns the field of the cosines among some variables. It fails if there is
// none, or if the field is too large.
func circleOf(vars []*rational.Var) (circle, bool) {
	order := 1
	for _, v := range vars {
		if !isCosine(v) {
			continue
		}
		den, small := turnOf(v).Den().Int()
		if !small || den > cyclotomic.MaxOrder || rational.LCM(order, den) > cyclotomic.MaxOrder {
			return circle{}, false
		}
		order = rational.LCM(order, den)
	}
	if order == 1 {
		return circle{}, false
	}
	// √2 and √3 are how Eval writes some cosines. Other roots join only a field of their prime.
	primes := map[string]int{}
	for _, v := range vars {
		if !rational.IsPrimeRoot(v) {
			continue
		}
		p, small := (*v.Square)[0].Coef.Int()
		if small && (p <= 3 || order%p == 0) && rational.LCM(order, cyclotomic.RootOrder(p)) <= cyclotomic.MaxOrder {
			primes[v.Name] = p
			order = rational.LCM(order, cyclotomic.RootOrder(p))
		}
	}
	c := circle{cyclotomic.New(order, vars[0].Value().Meter()), map[string]cyclotomic.Number{}}
	for _, v := range vars {
		if isCosine(v) {
			k, _ := turnOf(v).Mul(rational.Int(order)).Int()
			c.doubled[v.Name] = c.TwiceCos(k)
		} else if p := primes[v.Name]; p > 0 {
			c.doubled[v.Name] = c.Mul(c.Reduce(c.Sqrt(p)), c.TwiceCos(0))
		}
	}
	return c, true
}

func (c circle) outside(v *rational.Var) bool { return c.doubled[v.Name] == nil }

// number returns a polynomial in the variables of the field as one of its numbers.
func (c circle) number(p rational.Poly) cyclotomic.Number {
	sum := cyclotomic.Number{}
	for _, t := range p {
		term := cyclotomic.Number{0: rational.Int(1)}
		for _, f := range t.Mono {
			for range f.Exp {
				term = c.Mul(term, c.doubled[f.Var.Name])
			}
		}
		sum.AddScaled(term, t.Coef.Div(rational.Int(2).Pow(t.Mono.Degree())))
	}
	return sum
}

// poly returns a real number of the field as a sum of cosines.
func (c circle) poly(x cyclotomic.Number) rational.Poly {
	var terms []rational.Term
	for k, coef := range c.Reduce(x) {
		terms = append(terms, cosine(rational.Frac(int64(2*k), int64(c.Order()))).Scale(coef).Num()...)
	}
	return rational.NewPoly(terms)
}

// times returns p·by, with each coefficient from the field in its one form.
func (c circle) times(p rational.Poly, by cyclotomic.Number) (product rational.Poly) {
	for _, g := range p.Collect(c.outside) {
		product = product.Add(c.poly(c.Mul(c.number(g.Coef), by)).Mul(g.Mono.Poly()))
	}
	return product
}

// reduceCosines returns p with no product of cosines. It is empty if the relations
// between the cosines make p zero.
func reduceCosines(p rational.Poly) rational.Poly {
	c, ok := circleOf(p.Vars())
	if !ok {
		return p
	}
	return c.times(p, cyclotomic.Number{0: rational.Int(1)})
}

// lead returns the first coefficient of p from the field that is not zero, or nil.
func (c circle) lead(p rational.Poly) cyclotomic.Number {
	for _, g := range p.Collect(c.outside) {
		if x := c.Reduce(c.number(g.Coef)); len(x) > 0 {
			return x
		}
	}
	return nil
}

// quotient returns x with its numerator and denominator multiplied by a number, and reduced.
func (c circle) quotient(x rational.Value, by cyclotomic.Number) rational.Value {
	coef, num, den := x.Parts()
	return rational.Quo(c.times(num, by), c.times(den, by)).Scale(coef).Under(x.Meter())
}

// Canonical returns x with its cosines of rational multiples of π in a basis: no products of
// them, and none below the line where a number can clear them. A number made of cosines
// alone thus has one form. It does not look under roots. Its cost grows as the cube of the
// common denominator of the angles.
func Canonical(x rational.Value) rational.Value {
	c, ok := circleOf(x.Vars())
	if !ok || c.lead(x.Den()) == nil {
		return x
	}
	// Making the leading coefficient 1 also clears a factor that all coefficients share.
	return c.quotient(x, c.Inv(c.lead(x.Den())))
}

// An inverse has up to order/4 terms. Above this round order it is worked out only for
// a value that is not much shorter.
const smallOrder = 200

// Uniform is Canonical where that is cheap and short, and otherwise Tidy.
func Uniform(x rational.Value) rational.Value {
	if c, ok := circleOf(x.Vars()); ok && c.Order() <= smallOrder {
		return Canonical(x)
	}
	return Tidy(x)
}

// Cosines returns how many different cosines of rational multiples of π some values hold.
func Cosines(values ...rational.Value) int {
	seen := map[string]bool{}
	for _, x := range values {
		for _, v := range x.Vars() {
			if isCosine(v) {
				seen[v.Name] = true
			}
		}
	}
	return len(seen)
}

// TidySquare is Tidy for what will stand under a root, where equal values should look alike.
// It writes a multiple of 1 − cos θ with 2sin²(θ/2), so that the chord of a circle needs no root.
func TidySquare(x rational.Value) rational.Value {
	if !x.Has(isCosine) {
		return x
	}
	// A slope of tan θ gives (cos²θ + sin²θ)/cos²θ, whose root shows only while the divisor is left alone.
	if common := x.Num().CommonMonomial().Poly(); len(x.Den()) == 1 && x.Den().Has(isCosine) {
		if rest := reduceCosines(rational.Quo(x.Num(), common).Num()); !rest.Has(isCosine) && !rest.Has(rational.IsRoot) {
			return rational.Quo(rest.Mul(common), x.Den()).Under(x.Meter())
		}
	}
	const oneAngle = 2 // its cosine and its sine
	if Cosines(x) > oneAngle {
		x = Uniform(x)
	} else {
		x = Tidy(x)
	}
	c, ok := circleOf(x.Vars())
	if !ok || c.Order() > smallOrder || x.Size() == 1 || x.Den().Has(isCosine) {
		return x
	}
	groups := x.Num().Collect(c.outside)
	if len(groups) > 1 {
		return x
	}
	number := c.Reduce(c.number(groups[0].Coef))
	// With θ = π − φ this finds 1 + cos φ too, which may need twice the order.
	for k := 1; k < c.Order(); k++ {
		chord := cyclotomic.Number{0: rational.Int(2)} // squared: 2 − 2cos θ, with θ = πk/order
		switch {
		case k%2 == 0:
			chord.AddScaled(c.TwiceCos(k/2), rational.Int(-1))
		case c.Order()%2 == 1:
			chord.AddScaled(c.TwiceCos((c.Order()-k)/2), rational.Int(1))
		default:
			continue
		}
		if ratio, found := number.Ratio(c.Reduce(chord)); found {
			sine := cosine(rational.Frac(int64(c.Order()-k), int64(2*c.Order())))
			return rational.Quo(groups[0].Mono.Poly(), x.Den()).Mul(sine.Pow(2)).Scale(ratio.Mul(rational.Int(4)))
		}
	}
	return x
}

// Tidy returns x, or a shorter form that the relations between its cosines give.
func Tidy(x rational.Value) rational.Value {
	if x.Size() <= 1 || !x.Has(isCosine) {
		return x
	}
	c, ok := circleOf(x.Vars())
	if !ok || c.lead(x.Den()) == nil {
		return x
	}
	by := cyclotomic.Number{0: rational.Int(1)}
	if c.Order() <= max(smallOrder, 8*x.Size()) {
		by = c.Inv(c.lead(x.Den()))
	}
	if y := c.quotient(x, by); y.Size() < x.Size() {
		return y
	}
	return x
}

// IsLong reports whether a value has so many cosines that it reads better in decimals.
func IsLong(x rational.Value) bool {
	return Cosines(x) > 1 || x.Has(IsRatio) || x.Has(func(v *rational.Var) bool { return v.Square != nil && v.Square.Has(isCosine) })
}
