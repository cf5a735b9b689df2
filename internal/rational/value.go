package rational

import "strings"

// Value is a quotient of polynomials in lowest terms, in which no square root is
// raised to a power.
//
// It is held as a number times a shape, such as 3/2 times P/h. Values of one shape add
// and scale at the speed of plain numbers. The statics lives on that: once
// the axes are scaled, the same code runs with no polynomial arithmetic at all.
type Value struct {
	coef  Rat
	shape *shape // nil for a plain number
}

// shape is a quotient of coprime primitive polynomials, not both constant.
type shape struct{ num, den Poly }

// Value returns x as a Value.
func (x Rat) Value() Value { return Value{coef: x} }

// Whole returns n as a Value.
func Whole(n int) Value { return Value{coef: Int(n)} }

// Symbol returns the variable with the given name.
func Symbol(name string) Value { return (&Var{Name: name}).Value() }

// Value returns v as a Value.
func (v *Var) Value() Value { return Value{Int(1), &shape{v.Poly(), one}} }

// Value returns p as a Value.
func (p Poly) Value() Value { return Quo(p, one) }

// Quo returns num/den.
func Quo(num, den Poly) Value {
	num, den = rationalise(num.reduceRoots(), den.reduceRoots())
	g := GCD(num, den)
	return coprime(Int(1), num.quo(g), den.quo(g))
}

// coprime returns c·num/den for polynomials that have no common factor.
func coprime(c Rat, num, den Poly) Value {
	cn, num := num.Primitive()
	cd, den := den.Primitive()
	c = c.Mul(cn).Div(cd)
	if c.IsZero() || num.IsConst() && den.IsConst() {
		return Value{coef: c}
	}
	return Value{c, &shape{num, den}}
}

// Parts returns x as coef·num/den, with num and den primitive.
func (x Value) Parts() (coef Rat, num, den Poly) {
	if x.shape == nil {
		return x.coef, one, one
	}
	return x.coef, x.shape.num, x.shape.den
}

// Num returns the numerator of x, with its numeric factor.
func (x Value) Num() Poly {
	c, num, _ := x.Parts()
	return num.Scale(c)
}

// Den returns the primitive denominator of x.
func (x Value) Den() Poly {
	_, _, den := x.Parts()
	return den
}

// Part returns a polynomial over the denominator of x.
func (x Value) Part(num Poly) Value { return Quo(num, x.Den()) }

// Rat returns x if it is a plain number.
func (x Value) Rat() (Rat, bool) { return x.coef, x.shape == nil }

// Int returns x if it is a whole number that fits an int.
func (x Value) Int() (int, bool) {
	n, ok := x.coef.Int()
	return n, ok && x.shape == nil
}

// Coef returns the number that multiplies the shape of x.
func (x Value) Coef() Rat { return x.coef }

// Shape returns x without its numeric factor.
func (x Value) Shape() Value { return Value{Int(1), x.shape} }

// SameShape reports whether x and y differ by a numeric factor alone.
func (x Value) SameShape(y Value) bool {
	return x.shape == y.shape ||
		x.shape != nil && y.shape != nil && x.shape.num.Equal(y.shape.num) && x.shape.den.Equal(y.shape.den)
}

// IsZero reports whether x = 0.
func (x Value) IsZero() bool { return x.coef.IsZero() }

// One returns 1.
func (Value) One() Value { return Whole(1) }

// Equal reports whether x = y.
func (x Value) Equal(y Value) bool {
	if x.SameShape(y) {
		return x.coef.Equal(y.coef)
	}
	// Only a root in a denominator lets one value have two forms.
	if !x.Den().Has(IsRoot) && !y.Den().Has(IsRoot) {
		return false
	}
	return x.Num().Mul(y.Den()).reduceRoots().Equal(y.Num().Mul(x.Den()).reduceRoots())
}

// Scale returns c·x.
func (x Value) Scale(c Rat) Value {
	switch {
	case c.IsOne():
		return x
	case c.IsZero():
		return Value{}
	}
	return Value{x.coef.Mul(c), x.shape}
}

// Neg returns −x.
func (x Value) Neg() Value { return Value{x.coef.Neg(), x.shape} }

// Sub returns x − y.
func (x Value) Sub(y Value) Value { return x.Add(y.Neg()) }

// Add returns x + y.
func (x Value) Add(y Value) Value {
	switch {
	case x.IsZero():
		return y
	case y.IsZero():
		return x
	case x.SameShape(y):
		if c := x.coef.Add(y.coef); !c.IsZero() {
			return Value{c, x.shape}
		}
		return Value{}
	}
	// Henrici's addition: only the shared part of the denominators can cancel.
	xd, yd := x.Den(), y.Den()
	shared := GCD(xd, yd)
	xd = xd.quo(shared)
	num := x.Num().Mul(yd.quo(shared)).Add(y.Num().Mul(xd))
	if xd.Has(IsRoot) || yd.Has(IsRoot) {
		return Quo(num, xd.Mul(yd))
	}
	g := GCD(num, shared)
	return coprime(Int(1), num.quo(g), xd.Mul(yd.quo(g)))
}

// Mul returns x·y.
func (x Value) Mul(y Value) Value {
	if y.shape == nil {
		return x.Scale(y.coef)
	}
	if x.shape == nil {
		return y.Scale(x.coef)
	}
	a, b := x.shape, y.shape
	g, h := GCD(a.num, b.den), GCD(b.num, a.den)
	num := a.num.quo(g).Mul(b.num.quo(h))
	den := a.den.quo(h).Mul(b.den.quo(g))
	if num.hasRootPower() || den.Has(IsRoot) {
		return Quo(num, den).Scale(x.coef.Mul(y.coef))
	}
	return coprime(x.coef.Mul(y.coef), num, den)
}

// Inv returns 1/x.
func (x Value) Inv() Value {
	switch {
	case x.shape == nil:
		return Value{coef: x.coef.Inv()}
	case x.shape.num.Has(IsRoot):
		return Quo(x.shape.den, x.shape.num).Scale(x.coef.Inv())
	}
	return Value{x.coef.Inv(), &shape{x.shape.den, x.shape.num}}
}

// Div returns x/y.
func (x Value) Div(y Value) Value {
	if x.IsZero() || x.SameShape(y) {
		return Value{coef: x.coef.Div(y.coef)}
	}
	return x.Mul(y.Inv())
}

// Pow returns x to the power e.
func (x Value) Pow(e int) Value {
	if e < 0 {
		return x.Inv().Pow(-e)
	}
	return power(x, Whole(1), e)
}

// Sum adds values in a balanced tree, which keeps long sums from going quadratic.
func Sum(values []Value) Value {
	switch len(values) {
	case 0:
		return Value{}
	case 1:
		return values[0]
	}
	return Sum(values[:len(values)/2]).Add(Sum(values[len(values)/2:]))
}

// Vars returns the variables of x, sorted by name. It does not look under roots.
func (x Value) Vars() []*Var {
	if x.shape == nil {
		return nil
	}
	return x.shape.den.addVars(x.shape.num.Vars())
}

// Has reports whether some variable of x, or under a root in x, is picked.
func (x Value) Has(pick func(*Var) bool) bool {
	var deep func(*Var) bool
	deep = func(v *Var) bool { return pick(v) || v.Square != nil && v.Square.Has(deep) }
	return x.shape != nil && (x.shape.num.Has(deep) || x.shape.den.Has(deep))
}

// Size returns the number of terms in x, and 0 for a plain number.
func (x Value) Size() int {
	if x.shape == nil {
		return 0
	}
	return len(x.shape.num) + len(x.shape.den) - 1
}

// In returns the numerator and denominator of x as polynomials in the named variable.
func (x Value) In(name string) (num, den Dense[Value]) {
	dense := func(p Poly) (d Dense[Value]) {
		for _, c := range p.Coefs(name) {
			d = append(d, c.Value())
		}
		return d.Trim()
	}
	return dense(x.Num()), dense(x.Den())
}

// String returns x as a family file would have it, such as "(a + 2*h)/(3*n)". Different forms
// have different texts, so it serves as a map key, and to name a generator.
func (x Value) String() string {
	if x.shape == nil {
		return x.coef.String()
	}
	num, den := x.shape.num.Scale(x.coef.Num()), x.shape.den.Scale(x.coef.Den())
	above, below := num.String(), den.String()
	if below == "1" {
		return above
	}
	if len(num) > 1 {
		above = "(" + above + ")"
	}
	if strings.ContainsAny(below, "+-*") {
		below = "(" + below + ")"
	}
	return above + "/" + below
}
