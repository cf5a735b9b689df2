package eval

import (
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
)

func (e *Env) call(n *expr.Node) (rational.Value, error) {
	if n.Name == "sum" {
		return e.sum(n)
	}
	if n.Name == expr.Integral {
		return e.integral(n)
	}
	if isHarmonicConstant(n) {
		order, _ := n.Args[0].Value.Int() // the parser has seen to it
		return HarmonicConstant(max(order, 1)), nil
	}
	if n.Name == expr.Periodic {
		return e.periodic(n)
	}
	args := make([]rational.Value, 0, 2)
	for _, arg := range n.Args {
		v, err := e.Eval(arg)
		if err != nil {
			return v, err
		}
		args = append(args, v)
	}
	x := args[0]
	switch n.Name {
	case "sqrt":
		return e.sqrt(x)
	case "abs":
		if s, err := e.sign(x); err == nil {
			return x.Scale(rational.Int(s)), nil
		}
		return e.sqrt(x.Mul(x))
	case "min", "max":
		for _, y := range args[1:] {
			s, err := e.sign(y.Sub(x))
			if err != nil {
				return x, err
			}
			if (s < 0) == (n.Name == "min") {
				x = y
			}
		}
		return x, nil
	case "floor":
		return e.floor(x)
	case "mod":
		if err := checkDivisor(args[1]); err != nil {
			return x, err
		}
		q, err := e.floor(x.Div(args[1]))
		return x.Sub(q.Mul(args[1])), err
	case "cos", "sin", "tan", "cot":
		return e.trigonometric(n.Name, x)
	case expr.Arctangent:
		return algebra.AcuteAngle(x), nil
	case "ln":
		return logarithm(x)
	case "harmonic":
		order, ok := append(args, x.One())[1].Int()
		if !ok || order < 1 || order > MaxDegree {
			return x, errors.New("the order of a harmonic number must be a small whole number")
		}
		return Harmonic(x, order)
	}
	return recurrent(n, args)
}

func logarithm(x rational.Value) (rational.Value, error) {
	s, known := Sign(x)
	switch {
	case known && s <= 0:
		return x, errors.New("logarithm of a number that is not positive")
	case x.Equal(x.One()):
		return rational.Value{}, nil
	case !algebra.IsNumeric(x):
		return algebra.Function(algebra.Logarithm, "ln", x), nil
	case !known:
		return x, Undecided(x)
	}
	// Roots take atoms for positive, so the sign goes outside.
	side, known := Sign(x.Sub(x.One()))
	if !known {
		return x, Undecided(x.Sub(x.One()))
	}
	if side < 0 {
		x = x.Inv()
	}
	return algebra.Function(algebra.Logarithm, "ln", x).Scale(rational.Int(side)), nil
}

// radicand returns x made ready to stand under a root, with no zero in disguise.
func radicand(x rational.Value) (rational.Value, error) {
	if !x.Has(mayCancel) {
		return x, nil
	}
	return Settle(TidySquare(x))
}

func (e *Env) sqrt(x rational.Value) (rational.Value, error) {
	x, err := radicand(x)
	if err != nil {
		return x, err
	}
	if !e.Own && x.Coef().BitLen() > algebra.MaxFactoredBits {
		return x, fmt.Errorf("the number under the root is larger than the limit of %d bits", algebra.MaxFactoredBits)
	}
	if x.Has(rational.IsRoot) {
		if s, known := Sign(x); known && s < 0 {
			return x, rational.ErrNegativeRoot
		}
		return x.AnyRootWith(func(p rational.Poly) int {
			if p.Has(isOpenAngle) {
				return polySign(p)
			}
			return p.Sign()
		})
	}
	return x.SqrtWith(func(p rational.Poly) int {
		s, _ := e.sign(p.Value())
		return s
	})
}

// remainder returns x modulo m, for an x that is a polynomial in the whole variables.
func (e *Env) remainder(x rational.Value, m int) (rational.Rat, error) {
	var rest rational.Rat
	if !x.Den().IsConst() || x.Has(func(v *rational.Var) bool { return e.Whole[v.Name].Period == 0 }) {
		return rest, fmt.Errorf("%s must be a number here, or a polynomial in the orders", notation.Plain.Print(algebra.FromValue(x)))
	}
	x, _ = x.Substitute(func(v *rational.Var) (rational.Value, bool, error) {
		class := e.Whole[v.Name]
		return v.Value().Scale(rational.Int(class.Period)).Add(rational.Whole(class.Residue)), true, nil
	})
	for _, t := range x.Num() {
		if len(t.Mono) == 0 {
			rest = t.Coef.Mod(rational.Int(m))
		} else if period, ok := t.Coef.Div(rational.Int(m)).Den().Int(); !ok {
			return rest, errors.New("the period is too long")
		} else if period > 1 {
			return rest, &PeriodError{t.Mono[0].Var.Name, period}
		}
	}
	return rest, nil
}

func (e *Env) floor(x rational.Value) (rational.Value, error) {
	if c, ok := x.Rat(); ok {
		return c.Floor().Value(), nil
	}
	if algebra.IsNumeric(x) {
		wholeBits := max(0, Approximate(x, 1).MantExp(nil))
		c, _ := Approximate(x, uint(wholeBits)+firstBits).Rat(nil)
		k := rational.FromBig(c).Add(rational.Frac(1, 2)).Floor().Value()
		s, known := Sign(x.Sub(k))
		if !known {
			return x, Undecided(x.Sub(k))
		}
		if s < 0 {
			k = k.Sub(k.One())
		}
		return k, nil
	}
	rest, err := e.remainder(x, 1)
	return x.Sub(rest.Value()), err
}

// Harmonic returns 1 + 1/2^order + … + 1/x^order. For an x with symbols it is an atom
// whose argument has no whole constant, so that H(n + 1) and H(n) + 1/(n + 1) are one value.
func Harmonic(x rational.Value, order int) (rational.Value, error) {
	shift := x.Coef()
	if _, plain := x.Rat(); !plain {
		shift = rational.Rat{}
		if last := x.Num()[len(x.Num())-1]; len(last.Mono) == 0 && x.Den().IsConst() {
			shift = last.Coef.Floor()
		}
	}
	base := x.Sub(shift.Value())
	k, ok := shift.Int()
	if !ok || max(k, -k) > MaxSumTerms/10 || base.IsZero() && k < 0 {
		return x, fmt.Errorf("there is no harmonic number of %s", notation.Plain.Print(algebra.FromValue(x)))
	}
	var terms []rational.Value
	if !base.IsZero() {
		call := expr.Apply("harmonic", algebra.FromValue(base))
		if order > 1 {
			call.Args = append(call.Args, expr.Int(order))
		}
		terms = append(terms, Atom(call))
	}
	for j := 1; j <= k; j++ {
		terms = append(terms, base.Add(rational.Whole(j)).Pow(-order))
	}
	for j := 0; j > k; j-- {
		terms = append(terms, base.Add(rational.Whole(j)).Pow(-order).Neg())
	}
	return rational.Sum(terms), nil
}

func (e *Env) periodic(n *expr.Node) (rational.Value, error) {
	x, err := e.Eval(n.Args[0])
	if err != nil {
		return x, err
	}
	r, err := e.remainder(x, len(n.Args)-1)
	k, whole := r.Int()
	if err == nil && !whole {
		err = errors.New("the index of a periodic table must be whole")
	}
	if err != nil {
		return x, err
	}
	return e.Eval(n.Args[1+k])
}

func recurrent(n *expr.Node, args []rational.Value) (rational.Value, error) {
	order := (len(args) - 2) / 2
	from, ok := args[1].Int()
	if !ok || order < 1 || len(args)%2 != 0 {
		return args[0], errors.New("a recurrence needs its first index, its coefficients and as many first terms")
	}
	k, ok := args[0].Int()
	if !ok {
		return Atom(expr.Apply(expr.Recurrent, append([]*expr.Node{algebra.FromValue(args[0])}, n.Args[1:]...)...)), nil
	}
	if k < from || k-from > MaxSumTerms/10 {
		return args[0], fmt.Errorf("the recurrence does not reach %d", k)
	}
	terms := slices.Clone(args[2+order:])
	for range k - from {
		var next rational.Value
		for j, c := range args[2 : 2+order] {
			next = next.Add(c.Mul(terms[order-1-j]))
		}
		terms = append(terms[1:], next)
	}
	return terms[0], nil
}

func (e *Env) sum(n *expr.Node) (rational.Value, error) {
	from, err := e.Eval(n.Args[2])
	if err != nil {
		return from, err
	}
	to, err := e.Eval(n.Args[3])
	if err != nil {
		return to, err
	}
	index := n.Args[1].Name
	term := func(at rational.Value) (rational.Value, error) {
		e.Push(index, at)
		defer e.Pop()
		return e.Eval(n.Args[0])
	}
	last, counted := to.Sub(from).Int()
	if !counted || e.KeepSums {
		if !counted && algebra.IsNumeric(to.Sub(from)) {
			return to, errors.New("the bounds of a sum must be whole numbers within the limit")
		}
		body, err := term(rational.Symbol(index))
		if err != nil {
			return body, err
		}
		if e.Close != nil {
			return e.Close(body, index, from, to)
		}
		return algebra.OpenSum(body, index, from, to), nil
	}
	if e.Own && last < -1 {
		return to, errors.New("the sum runs backwards")
	}
	e.sumTerms += min(max(last, 0), MaxSumTerms+1)
	if e.sumTerms > MaxSumTerms {
		return to, fmt.Errorf("the sum has more than the limit of %d terms", MaxSumTerms)
	}
	var terms []rational.Value
	for k := 0; k <= last; k++ {
		v, err := term(from.Add(rational.Whole(k)))
		if err != nil {
			return v, err
		}
		terms = append(terms, v)
	}
	return rational.Sum(terms), nil
}
