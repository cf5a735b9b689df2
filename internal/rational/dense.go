package rational

import "slices"

// Field is a number type with exact division, whose zero value is 0.
type Field[T any] interface { // any: T is the implementing type itself
	Add(T) T
	Sub(T) T
	Mul(T) T
	Inv() T
	One() T
	IsZero() bool
}

// Dense is a polynomial in one variable: its coefficients from the constant up,
// the last one not zero.
type Dense[T Field[T]] []T

// Trim drops leading zero coefficients.
func (p Dense[T]) Trim() Dense[T] {
	for len(p) > 0 && p[len(p)-1].IsZero() {
		p = p[:len(p)-1]
	}
	return p
}

// Degree returns the degree, and −1 for the zero polynomial.
func (p Dense[T]) Degree() int { return len(p) - 1 }

// At returns p(x).
func (p Dense[T]) At(x T) (y T) {
	for _, c := range slices.Backward(p) {
		y = y.Mul(x).Add(c)
	}
	return y
}

// Add returns p + q.
func (p Dense[T]) Add(q Dense[T]) Dense[T] { return p.combine(q, T.Add) }

// Sub returns p − q.
func (p Dense[T]) Sub(q Dense[T]) Dense[T] { return p.combine(q, T.Sub) }

func (p Dense[T]) combine(q Dense[T], op func(T, T) T) Dense[T] {
	z := make(Dense[T], max(len(p), len(q)))
	copy(z, p)
	for i, c := range q {
		z[i] = op(z[i], c)
	}
	return z.Trim()
}

// Mul returns p·q.
func (p Dense[T]) Mul(q Dense[T]) Dense[T] {
	if len(p) == 0 || len(q) == 0 {
		return nil
	}
	z := make(Dense[T], len(p)+len(q)-1)
	for i, a := range p {
		if a.IsZero() {
			continue
		}
		for j, b := range q {
			z[i+j] = z[i+j].Add(a.Mul(b))
		}
	}
	return z.Trim()
}

// Scale returns c·p.
func (p Dense[T]) Scale(c T) Dense[T] { return p.Mul(Dense[T]{c}) }

// DivMod returns the quotient and remainder of p by q.
func (p Dense[T]) DivMod(q Dense[T]) (quo, rem Dense[T]) {
	if len(p) < len(q) {
		return nil, p
	}
	rem = slices.Clone(p)
	quo = make(Dense[T], len(p)-len(q)+1)
	inv := q[len(q)-1].Inv()
	for i := len(quo) - 1; i >= 0; i-- {
		quo[i] = rem[i+len(q)-1].Mul(inv)
		if quo[i].IsZero() {
			continue
		}
		for j, c := range q {
			rem[i+j] = rem[i+j].Sub(quo[i].Mul(c))
		}
	}
	return quo, rem[:len(q)-1].Trim()
}
