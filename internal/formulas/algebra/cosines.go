package algebra

import (
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/cyclotomic"
)

// CosineField is a cyclotomic field, with the generators that lie in it: cosines of rational
// multiples of π, and some square roots of primes. All relations among those are the field's.
type CosineField struct {
	cyclotomic.Field
	doubled map[string]cyclotomic.Number // twice each generator, which has integer coefficients
}

// turnOf returns the angle of a cosine as a fraction of a full turn.
func turnOf(cosine *rational.Var) rational.Rat { return Args(cosine)[0].Coef().Div(rational.Int(2)) }

// FieldOf returns the field of the cosines among some variables. It fails if there is none,
// or if the field is too large.
func FieldOf(vars []*rational.Var) (CosineField, bool) {
	order := 1
	for _, v := range vars {
		if KindOf(v) != Cosine {
			continue
		}
		den, small := turnOf(v).Den().Int()
		if !small || den > cyclotomic.MaxOrder || rational.LCM(order, den) > cyclotomic.MaxOrder {
			return CosineField{}, false
		}
		order = rational.LCM(order, den)
	}
	if order == 1 {
		return CosineField{}, false
	}
	// √2 and √3 are how CosPi writes some cosines. Other roots join only a field of their prime.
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
	field := CosineField{cyclotomic.New(order, vars[0].Value().Meter()), map[string]cyclotomic.Number{}}
	for _, v := range vars {
		if KindOf(v) == Cosine {
			k, _ := turnOf(v).Mul(rational.Int(order)).Int()
			field.doubled[v.Name] = field.TwiceCos(k)
		} else if p := primes[v.Name]; p > 0 {
			field.doubled[v.Name] = field.Mul(field.Reduce(field.Sqrt(p)), field.TwiceCos(0))
		}
	}
	return field, true
}

// Outside picks the variables that do not lie in the field.
func (f CosineField) Outside(v *rational.Var) bool { return f.doubled[v.Name] == nil }

// Number returns a polynomial in the generators of the field as one of its numbers.
func (f CosineField) Number(p rational.Poly) cyclotomic.Number {
	sum := cyclotomic.Number{}
	for _, t := range p {
		term := cyclotomic.Number{0: rational.Int(1)}
		for _, factor := range t.Mono {
			for range factor.Exp {
				term = f.Mul(term, f.doubled[factor.Var.Name])
			}
		}
		sum.AddScaled(term, t.Coef.Div(rational.Int(2).Pow(t.Mono.Degree())))
	}
	return sum
}

// Times returns p times a real number of the field, with each coefficient as a sum of cosines in its one form.
func (f CosineField) Times(p rational.Poly, by cyclotomic.Number) (product rational.Poly) {
	for _, g := range p.Collect(f.Outside) {
		var terms []rational.Term
		for k, coef := range f.Reduce(f.Mul(f.Number(g.Coef), by)) {
			terms = append(terms, CosPi(rational.Frac(int64(2*k), int64(f.Order()))).Scale(coef).Num()...)
		}
		product = product.Add(rational.NewPoly(terms).Mul(g.Mono.Poly()))
	}
	return product
}

// ReduceCosines returns a polynomial that equals p, and has no product of cosines.
func ReduceCosines(p rational.Poly) rational.Poly {
	field, ok := FieldOf(p.Vars())
	if !ok {
		return p
	}
	return field.Times(p, cyclotomic.Number{0: rational.Int(1)})
}
