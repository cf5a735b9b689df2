package eval

import (
	"cmp"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/metering"
)

// Atom returns an expression as a generator, named by its own text. It lets a quantity that is laid
// out for print take part in arithmetic, and come back as it was written.
func Atom(n *expr.Node) rational.Value {
	name := notation.Plain.Print(n)
	switch {
	case n.Op == expr.Name && n.Name == expr.Pi:
		return algebra.PiValue()
	case n.IsCall("sum"):
		if term, err := Own().Eval(n.Args[0]); err == nil {
			return algebra.NewAtom(name, algebra.Sum, n, term)
		}
	case n.Op == expr.Pow:
		base, baseErr := Own().Eval(n.Args[0])
		exponent, err := Own().Eval(n.Args[1])
		if baseErr == nil && err == nil {
			return algebra.NewAtom(name, algebra.Power, n, base, exponent)
		}
	}
	return algebra.NewAtom(name, algebra.Opaque, n)
}

// arithmetic is the algebra.Arithmetic of an Env. It keeps its first error.
type arithmetic struct {
	env *Env
	err error
}

func (a *arithmetic) NonZero(x rational.Value) bool { return isSeldomZero(x) }

func (a *arithmetic) Divide(x, y rational.Value) rational.Value {
	if a.err == nil {
		a.err = checkDivisor(y)
	}
	if a.err != nil {
		return rational.Value{}
	}
	return x.Div(y)
}

func (a *arithmetic) Sqrt(x rational.Value) rational.Value {
	root, err := a.env.sqrt(metering.Under(x, a.env.Meter))
	a.err = cmp.Or(a.err, err)
	return root
}
