// Package galois divides in fields of algebraic numbers: among the numbers of package cyclotomic, and
// modulo a polynomial. The checker needs no such division.
package galois

import (
	"maps"

	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/cyclotomic"
)

// Ratio returns x/y, if that is rational. Both must be reduced, and y not zero.
func Ratio(x, y cyclotomic.Number) (ratio rational.Rat, ok bool) {
	for k, c := range y {
		ratio = x[k].Div(c)
		break
	}
	return ratio, maps.EqualFunc(x, y, func(a, b rational.Rat) bool { return a.Equal(b.Mul(ratio)) })
}

// conjugate returns x with ζᵍ for ζ.
func conjugate(f cyclotomic.Field, x cyclotomic.Number, g int) cyclotomic.Number {
	z := make(cyclotomic.Number, len(x))
	for k, c := range x {
		z[int(int64(k)*int64(g)%int64(f.Order()))] = c
	}
	return z
}

// Inv returns 1/x for an x that is not zero. It multiplies x by conjugates until the product
// is rational: the product over an orbit is fixed by that automorphism and by all earlier ones.
func Inv(f cyclotomic.Field, x cyclotomic.Number) cyclotomic.Number {
	norm := f.Reduce(x)
	cofactor := cyclotomic.Number{0: rational.Int(1)}
	for g := f.Order() - 1; len(norm) > 1 || norm[0].IsZero(); g-- {
		if !rational.Int(g).GCD(rational.Int(f.Order())).IsOne() {
			continue
		}
		start := norm
		next := f.Reduce(conjugate(f, start, g))
		for !maps.EqualFunc(next, start, rational.Rat.Equal) {
			cofactor = f.Reduce(f.Mul(cofactor, next))
			next = f.Reduce(conjugate(f, next, g))
		}
		norm = f.Reduce(f.Mul(cofactor, x))
	}
	inverse := cyclotomic.Number{}
	inverse.AddScaled(cofactor, norm[0].Inv())
	return inverse
}

// InverseMod returns 1/p modulo m. The two must be coprime.
func InverseMod[T rational.Field[T]](p, m rational.Dense[T]) rational.Dense[T] {
	r0, r1 := m, p
	var t0 rational.Dense[T]
	t1 := rational.Dense[T]{m[0].One()}
	for len(r1) > 0 {
		q, r := r0.DivMod(r1)
		r0, r1, t0, t1 = r1, r, t1, t0.Sub(q.Mul(t1))
	}
	return t0.Scale(r0[0].Inv())
}

// Cyclotomic returns Φ_d, whose roots are the primitive d-th roots of 1.
func Cyclotomic(d int) rational.Dense[rational.Rat] {
	phi := rational.Dense[rational.Rat]{rational.Int(-1), rational.Int(1)}
	for _, f := range rational.Int(d).Primes() {
		p, _ := f.Prime.Int()
		for k := range f.Exp {
			stretched := make(rational.Dense[rational.Rat], phi.Degree()*p+1)
			for i, c := range phi {
				stretched[i*p] = c
			}
			if k == 0 {
				stretched, _ = stretched.DivMod(phi)
			}
			phi = stretched
		}
	}
	return phi
}
