package rational

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/trussform/trussform/internal/parallel/budget"
)

// Var is a variable of a polynomial. Two with the same name are the same.
type Var struct {
	Name string
	// Square is set for a square root, and is what stands under it.
	Square *Poly
	// Atom is set for a quantity, such as 2ⁿ, whose relations this package does not know.
	// It belongs to package algebra.
	Atom fmt.Stringer
	// Tied marks an atom that may equal some expression in roots, as cos(π/5) does.
	Tied bool
	// Role is set for a variable that the program has made for its own use.
	Role Role
	// Meter, if set, can stop long arithmetic on all that is made from the variable.
	Meter *budget.Meter
}

// Role tells the kinds of variable that the program makes from each other, and from a user's.
type Role uint8

// The roles. In a monomial their variables come in this order, before all others.
const (
	Coefficient Role = iota + 1 // the letter of a coefficient in a formula's skeleton
	Placeholder                 // a quantity that is defined beside a formula
	StandIn                     // a length that differs from order to order
	Auxiliary                   // a variable that lives within one algorithm
)

// Var returns the variable of a role that goes by a label. Its name starts a comment in
// a family file, so no symbol of a user's can have it.
func (r Role) Var(label string) *Var {
	return &Var{Name: "#" + strconv.Itoa(int(r)) + label, Role: r}
}

// Label returns the name under which v is printed.
func (v *Var) Label() string {
	if v.Role == 0 {
		return v.Name
	}
	return v.Name[len("#1"):]
}

func (v *Var) compare(w *Var) int {
	if v == w {
		return 0
	}
	return strings.Compare(v.Name, w.Name)
}

// Power is a variable to a positive power.
type Power struct {
	Var *Var
	Exp int
}

// Monomial is a product of powers, sorted by name. Nil is 1.
type Monomial []Power

// compare orders monomials lexicographically; an earlier name weighs more.
func (m Monomial) compare(o Monomial) int {
	for i := range min(len(m), len(o)) {
		if c := m[i].Var.compare(o[i].Var); c != 0 {
			return -c
		}
		if m[i].Exp != o[i].Exp {
			return cmp.Compare(m[i].Exp, o[i].Exp)
		}
	}
	return cmp.Compare(len(m), len(o))
}

// merge combines the exponents of m and o by op. It fails if one comes out negative.
func (m Monomial) merge(o Monomial, op func(a, b int) int) (Monomial, bool) {
	z := make(Monomial, 0, len(m)+len(o))
	for len(m) > 0 || len(o) > 0 {
		var p Power
		switch {
		case len(o) == 0 || len(m) > 0 && m[0].Var.compare(o[0].Var) < 0:
			p, m = Power{m[0].Var, op(m[0].Exp, 0)}, m[1:]
		case len(m) == 0 || m[0].Var.compare(o[0].Var) > 0:
			p, o = Power{o[0].Var, op(0, o[0].Exp)}, o[1:]
		default:
			p = Power{m[0].Var, op(m[0].Exp, o[0].Exp)}
			m = m[1:]
			o = o[1:]
		}
		if p.Exp < 0 {
			return nil, false
		}
		if p.Exp > 0 {
			z = append(z, p)
		}
	}
	return z, true
}

func (m Monomial) mul(o Monomial) Monomial {
	if len(m) == 0 {
		return o
	}
	if len(o) == 0 {
		return m
	}
	z, _ := m.merge(o, func(a, b int) int { return a + b })
	return z
}

func (m Monomial) div(o Monomial) (Monomial, bool) {
	if len(o) == 0 {
		return m, true
	}
	return m.merge(o, func(a, b int) int { return a - b })
}

func (m Monomial) gcd(o Monomial) Monomial {
	if !slices.ContainsFunc(m, func(p Power) bool { return o.Exp(p.Var.Name) < p.Exp }) {
		return m
	}
	if !slices.ContainsFunc(m, func(p Power) bool { return o.Exp(p.Var.Name) > 0 }) {
		return nil
	}
	z, _ := m.merge(o, func(a, b int) int { return min(a, b) })
	return z
}

// Exp returns the exponent of the named variable.
func (m Monomial) Exp(name string) int {
	for _, p := range m {
		if p.Var.Name == name {
			return p.Exp
		}
	}
	return 0
}

// Degree returns the sum of the exponents.
func (m Monomial) Degree() (d int) {
	for _, p := range m {
		d += p.Exp
	}
	return d
}

// Split parts m into the powers whose variable is picked, and the rest.
func (m Monomial) Split(pick func(*Var) bool) (picked, rest Monomial) {
	for _, p := range m {
		if pick(p.Var) {
			picked = append(picked, p)
		} else {
			rest = append(rest, p)
		}
	}
	return picked, rest
}

// Poly returns m as a polynomial.
func (m Monomial) Poly() Poly {
	if len(m) == 0 {
		return one
	}
	return Poly{{Int(1), m}}
}

// String returns m as "a^2*h", and "" for 1. It serves as a map key.
func (m Monomial) String() string {
	var b []byte
	for i, p := range m {
		if i > 0 {
			b = append(b, '*')
		}
		if p.Exp != 1 && p.Var.Atom != nil && strings.Contains(p.Var.Name, "^") {
			b = append(b, "("+p.Var.Name+")"...)
		} else {
			b = append(b, p.Var.Name...)
		}
		if p.Exp != 1 {
			b = strconv.AppendInt(append(b, '^'), int64(p.Exp), 10)
		}
	}
	return string(b)
}
