package rational

import "math/big"

// A factor of a polynomial is a factor modulo a small prime too, and there the few candidates of degree
// 1 and 2 can all be tried. Newton's method then squares the modulus until it exceeds the coefficients.
// So x + 7 divides 2x³ + x² + 2x + 1 modulo 13 and becomes x + 85 modulo 169, twice which is 2x + 1.

// splitLowDegrees is the Splitter that finds the factors of degree 1 and 2.
func splitLowDegrees(p Poly, x *Var) (found []Poly) {
	const maxDegree = 64 // a round number that gives up factors to bound the time
	for degree, prime := 1, 13; degree <= 2 && 2*degree <= p.Degree(x.Name) && p.Degree(x.Name) <= maxDegree; {
		factors, rest, suits := factorsOfDegree(p, x, degree, prime)
		found, p = append(found, factors...), rest
		if suits {
			degree++
		} else {
			prime++
		}
	}
	return append(found, p)
}

// factorsOfDegree divides out factors of one degree. It has found them all if the modulus suits: if that is
// a prime, modulo which p keeps its degree and no candidate divides it twice.
func factorsOfDegree(p Poly, x *Var, degree, prime int) (found []Poly, rest Poly, suits bool) {
	if !big.NewInt(int64(prime)).ProbablyPrime(0) || p[0].Coef.divisibleBy(prime) {
		return nil, p, false
	}
	candidates, _ := Int(prime).Pow(degree).Int()
	image := centred(p.Dense(), Int(prime))
	for k := 0; k < candidates && 2*degree <= p.Degree(x.Name); k++ {
		x.Meter.Check()
		g := append(Dense[Rat]{Int(k % prime), Int(k / prime)}[:degree], Int(1))
		if _, rem := image.DivMod(g); len(centred(rem, Int(prime))) > 0 {
			continue
		}
		factor, isSimple := lift(p, x, g, Int(prime))
		if !isSimple {
			return found, p, false
		}
		if quo, divides := p.Div(factor); divides {
			found, p, image = append(found, factor), quo, centred(quo.Dense(), Int(prime))
		}
	}
	return found, p, true
}

// lift returns the one polynomial that may divide p and is the monic g modulo m, but for a number.
// It fails if g and its cofactor have a common factor modulo m.
func lift(p Poly, x *Var, g Dense[Rat], m Rat) (Poly, bool) {
	f := p.Dense()
	modG := func(h Dense[Rat]) Dense[Rat] {
		_, rem := h.DivMod(g)
		return centred(rem, m)
	}
	// Mignotte's bound on a factor with the leading coefficient of p, doubled for the sign.
	for bound := p.Height().Mul(Int(4 * len(f))); m.Cmp(bound) <= 0; {
		x.Meter.Check()
		m = m.Mul(m)
		// The step is rem/cofactor modulo g. Its conjugate turns the cofactor into a number.
		quo, rem := f.DivMod(g)
		cofactor := modG(quo)
		conjugate := cofactor
		if cofactor.Degree() == 1 {
			conjugate = cofactor.Sub(Dense[Rat]{g[1], Int(2)}.Scale(cofactor[1]))
		}
		norm := modG(cofactor.Mul(conjugate)).At(Rat{})
		inverse := new(big.Int).ModInverse(norm.Big().Num(), m.Big().Num())
		if inverse == nil {
			return nil, false
		}
		g = g.Add(modG(rem.Mul(conjugate).Scale(FromBigInt(inverse))))
	}
	return FromDense(centred(g.Scale(p[0].Coef), m), x).primitive(), true
}

// centred returns f modulo m, with its coefficients between −m/2 and m/2.
func centred(f Dense[Rat], m Rat) (z Dense[Rat]) {
	half := m.Div(Int(2)).Floor()
	for _, c := range f {
		z = append(z, c.Add(half).Mod(m).Sub(half))
	}
	return z.Trim()
}
