// Package factoring finds the irreducible factors of any degree. Poly.Factor, which is all that the
// checker has, looks only for those of the first and second.
package factoring

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/trussform/trussform/internal/rational"
)

// Factor is Poly.Factor with the full search. The factors are irreducible unless that would cost too
// much; then one stays whole, which only makes a formula less tidy.
func Factor(p rational.Poly) (rational.Rat, []rational.Factor) { return p.FactorWith(zassenhaus) }

// zassenhaus factors a square-free primitive polynomial in x: it factors modulo a
// small prime, lifts each factor to a high power of that prime, and tries their
// products as divisors (von zur Gathen and Gerhard, Modern Computer Algebra, ch. 14–15).
func zassenhaus(p rational.Poly, x *rational.Var) []rational.Poly {
	// Round numbers that bound the time. Beyond them a product may stay unfactored.
	const maxDegree, maxTrials = 64, 4096
	f := wholeCoefs(p)
	if len(f)-1 > maxDegree {
		return []rational.Poly{p}
	}
	small := goodPrime(f)
	factors := small.factor(small.monic(f))
	if len(factors) == 1 {
		return []rational.Poly{p}
	}
	// Mignotte's bound, with room for the leading coefficient and the sign.
	need := 2*p.Height().BitLen() + 2*len(f) + 2
	meter := x.Value().Meter()
	var large ring
	for i := range factors {
		meter.Check()
		factors[i], large = small.lift(f, factors[i], need)
	}
	var found []rational.Poly
	trials := 0
	var search func(product modPoly, from, left int) bool
	search = func(product modPoly, from, left int) bool {
		if left == 0 {
			meter.Check()
			trials++
			_, g := large.centred(product, x).Primitive()
			if !p[len(p)-1].Coef.Div(g[len(g)-1].Coef).IsInt() {
				return false
			}
			rest, ok := p.Div(g)
			if ok {
				found, p = append(found, g), rest
			}
			return ok
		}
		for i := from; i < len(factors) && trials < maxTrials; i++ {
			if search(large.mul(product, factors[i]), i+1, left-1) {
				factors = slices.Delete(factors, i, i+1)
				return true
			}
		}
		return false
	}
	for size := 1; 2*size <= len(factors); {
		if !search(modPoly{p[0].Coef.Big().Num()}, 0, size) {
			size++
		}
	}
	return append(found, p)
}

// modPoly is a polynomial with whole coefficients, from the constant up.
type modPoly []*big.Int

// ring does arithmetic on polynomials modulo m.
type ring struct{ m *big.Int }

func wholeCoefs(p rational.Poly) modPoly {
	var f modPoly
	for _, c := range p.Dense() {
		f = append(f, c.Big().Num())
	}
	return f
}

// goodPrime finds a prime modulo which f keeps its degree and stays square-free.
func goodPrime(f modPoly) ring {
	var slope modPoly
	for e := 1; e < len(f); e++ {
		slope = append(slope, new(big.Int).Mul(f[e], big.NewInt(int64(e))))
	}
	for m := int64(31); ; m += 2 {
		r := ring{big.NewInt(m)}
		if g := r.reduce(f); r.m.ProbablyPrime(0) && len(g) == len(f) {
			if common, _ := r.gcd(g, r.reduce(slope)); len(common) == 1 {
				return r
			}
		}
	}
}

func (r ring) reduce(f modPoly) modPoly {
	z := make(modPoly, len(f))
	for i, c := range f {
		z[i] = new(big.Int).Mod(c, r.m)
	}
	for len(z) > 0 && z[len(z)-1].Sign() == 0 {
		z = z[:len(z)-1]
	}
	return z
}

// addMul returns f + sign·g·h.
func (r ring) addMul(f modPoly, sign int, g, h modPoly) modPoly {
	z := make(modPoly, max(len(f), len(g)+len(h)))
	for i := range z {
		z[i] = new(big.Int)
		if i < len(f) {
			z[i].Set(f[i])
		}
	}
	var t big.Int
	for i, a := range g {
		for j, b := range h {
			t.Mul(a, b)
			if sign < 0 {
				t.Neg(&t)
			}
			z[i+j].Add(z[i+j], &t)
		}
	}
	return r.reduce(z)
}

func (r ring) mul(f, g modPoly) modPoly { return r.addMul(nil, 1, f, g) }

func (r ring) monic(f modPoly) modPoly {
	return r.mul(f, modPoly{new(big.Int).ModInverse(f[len(f)-1], r.m)})
}

func (r ring) divMod(f, g modPoly) (quo, rem modPoly) {
	rem = r.reduce(f)
	if len(rem) < len(g) {
		return nil, rem
	}
	inv := new(big.Int).ModInverse(g[len(g)-1], r.m)
	quo = make(modPoly, len(rem)-len(g)+1)
	var t big.Int
	for i := len(quo) - 1; i >= 0; i-- {
		quo[i] = new(big.Int).Mod(t.Mul(rem[i+len(g)-1], inv), r.m)
		for j, c := range g {
			rem[i+j].Sub(rem[i+j], t.Mul(quo[i], c))
		}
	}
	return quo, r.reduce(rem[:len(g)-1])
}

func (r ring) mulMod(f, g, m modPoly) modPoly {
	_, rem := r.divMod(r.mul(f, g), m)
	return rem
}

// gcd returns the monic GCD d of f and g, and t with t·g = d modulo f.
func (r ring) gcd(f, g modPoly) (d, t modPoly) {
	next := modPoly{big.NewInt(1)}
	for len(g) > 0 {
		q, rem := r.divMod(f, g)
		f, g, t, next = g, rem, next, r.addMul(t, -1, q, next)
	}
	scale := modPoly{new(big.Int).ModInverse(f[len(f)-1], r.m)}
	return r.mul(f, scale), r.mul(t, scale)
}

func (r ring) powMod(f modPoly, e *big.Int, m modPoly) modPoly {
	z := modPoly{big.NewInt(1)}
	for i := e.BitLen() - 1; i >= 0; i-- {
		z = r.mulMod(z, z, m)
		if e.Bit(i) == 1 {
			z = r.mulMod(z, f, m)
		}
	}
	return z
}

// factor splits a monic square-free f modulo a prime, by Cantor and Zassenhaus.
func (r ring) factor(f modPoly) []modPoly {
	one := modPoly{big.NewInt(1)}
	x := modPoly{new(big.Int), big.NewInt(1)}
	random := rand.New(rand.NewPCG(1, 1))
	var factors []modPoly
	var splitEqual func(g modPoly, degree int)
	splitEqual = func(g modPoly, degree int) {
		e := new(big.Int).Exp(r.m, big.NewInt(int64(degree)), nil)
		for e.Rsh(e, 1); len(g)-1 > degree; {
			probe := make(modPoly, len(g)-1)
			for i := range probe {
				probe[i] = big.NewInt(random.Int64N(r.m.Int64()))
			}
			if d, _ := r.gcd(g, r.addMul(r.powMod(probe, e, g), -1, one, one)); len(d) > 1 && len(d) < len(g) {
				splitEqual(d, degree)
				g, _ = r.divMod(g, d)
			}
		}
		factors = append(factors, g)
	}
	for degree, h := 1, x; 2*degree < len(f); degree++ {
		h = r.powMod(h, r.m, f)
		if g, _ := r.gcd(f, r.addMul(h, -1, x, one)); len(g) > 1 {
			splitEqual(g, degree)
			f, _ = r.divMod(f, g)
		}
	}
	if len(f) > 1 {
		factors = append(factors, f)
	}
	return factors
}

// lift refines a monic factor g of f by Newton's method, squaring the modulus until
// it has the given number of bits.
func (r ring) lift(f, g modPoly, bits int) (modPoly, ring) {
	cofactor, _ := r.divMod(f, g)
	_, inverse := r.gcd(g, cofactor)
	one := modPoly{big.NewInt(1)}
	two := modPoly{big.NewInt(2)}
	for r.m.BitLen() < bits {
		r = ring{new(big.Int).Mul(r.m, r.m)}
		_, rem := r.divMod(f, g)
		g = r.addMul(g, 1, r.mulMod(rem, inverse, g), one)
		cofactor, _ = r.divMod(f, g)
		inverse = r.mulMod(inverse, r.addMul(two, -1, inverse, cofactor), g)
	}
	return g, r
}

// centred returns f with its coefficients between −m/2 and m/2.
func (r ring) centred(f modPoly, x *rational.Var) rational.Poly {
	half := new(big.Int).Rsh(r.m, 1)
	d := make(rational.Dense[rational.Rat], len(f))
	for i, c := range f {
		if c.Cmp(half) > 0 {
			c = new(big.Int).Sub(c, r.m)
		}
		d[i] = rational.FromBigInt(c)
	}
	return rational.FromDense(d, x)
}
