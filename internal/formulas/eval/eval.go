// Package eval works expressions out exactly, at given values of the orders or with the orders as
// symbols, and rounds the results. The checker does not use it: package cells evaluates for proofs.
package eval

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/metering"
	"github.com/trussform/trussform/internal/source"
)

// Limits on what is evaluated. They are round numbers that bound time and memory.
const (
	MaxBits     = 1 << 17 // size of a number
	MaxDegree   = 64      // degree in the symbols of an expression that a user wrote
	MaxTerms    = 400     // terms of such an expression, multiplied out
	MaxSumTerms = 200000  // terms of all the sums in one evaluation
)

// PeriodError reports that a value depends on the remainder of a whole variable, as
// (−1)ⁿ does. It has one value in each class whose period is Period times as long.
type PeriodError struct {
	Var    string
	Period int
}

func (e *PeriodError) Error() string {
	return fmt.Sprintf("the value depends on %s modulo %d", e.Var, e.Period)
}

// Env gives names their values. A name without one is a positive symbol. An Env
// serves one goroutine.
type Env struct {
	// Defs are names for expressions, each evaluated when first needed.
	Defs map[string]*expr.Node
	// Whole gives the symbols that are whole numbers, and so may stand in (−1)ⁿ or floor,
	// and the residue class that each is in.
	Whole map[string]Class
	// Sign, if set, decides the sign of a value that holds symbols, or returns false.
	Sign func(rational.Value) (int, bool)
	// Close, if set, closes a sum whose bounds are not numbers.
	Close func(body rational.Value, index string, from, to rational.Value) (rational.Value, error)
	// Own marks the program's own formulas. They are free of the limits on size, and
	// a sum in them may not run backwards, since algebra systems disagree on what that means.
	Own bool
	// KeepSums leaves each sum as it is, to be added up when the symbols have numbers.
	KeepSums bool
	// Roomy raises the limits on degree and terms, for a claim: it is evaluated far less often than a truss.
	Roomy bool
	// Meter, if set, stops an evaluation, and later arithmetic on its value, with the budget.
	Meter *budget.Meter

	values   map[string]rational.Value
	indices  []binding
	sumTerms int
}

// Class is the whole numbers that leave a remainder.
type Class struct{ Period, Residue int }

type binding struct {
	name  string
	value rational.Value
}

// Set gives a name a value.
func (e *Env) Set(name string, v rational.Value) {
	if e.values == nil {
		e.values = map[string]rational.Value{}
	}
	e.values[name] = v
}

// Own returns an Env for the program's own formulas, with the given values.
func Own(values ...map[string]rational.Value) *Env {
	e := &Env{Own: true}
	for _, m := range values {
		for name, v := range m {
			e.Set(name, v)
		}
	}
	return e
}

// Push gives an index a value until the matching Pop.
func (e *Env) Push(name string, v rational.Value) { e.indices = append(e.indices, binding{name, v}) }

// Pop undoes the last Push.
func (e *Env) Pop() { e.indices = e.indices[:len(e.indices)-1] }

func (e *Env) lookup(name string) (rational.Value, error) {
	for i := len(e.indices) - 1; i >= 0; i-- {
		if e.indices[i].name == name {
			return e.indices[i].value, nil
		}
	}
	v, ok := e.values[name]
	if ok {
		return v, nil
	}
	switch def := cmp.Or(e.Defs[name], e.tangentOfNumber(name)); {
	case def != nil:
		// A definition sees neither indices nor itself: in a = 2a the second a is the symbol.
		indices := e.indices
		e.indices = nil
		e.Set(name, rational.Symbol(name))
		var err error
		v, err = e.Eval(def)
		e.indices = indices
		if _, isTangent := AngleName(name); err == nil && isTangent && e.Defs[name] == nil && v.Has(algebra.Is(algebra.Opaque)) {
			err = notAnAngle("tan", e.values[def.Args[0].Name]) // a tangent stands only for an acute angle
		}
		if err != nil {
			delete(e.values, name)
			return v, err
		}
	case name == expr.Pi:
		v = algebra.PiValue()
	default:
		v = rational.Symbol(name)
	}
	v = metering.Under(v, e.Meter)
	e.Set(name, v)
	return v, nil
}

// Eval returns the exact value of n. An error is a *source.Error placed in n, or one of
// ErrUndefined and *PeriodError.
func (e *Env) Eval(n *expr.Node) (v rational.Value, err error) {
	e.Meter.Check()
	switch n.Op {
	case expr.Const:
		return n.Value, nil
	case expr.Name:
		return e.lookup(n.Name)
	case expr.Neg:
		v, err = e.Eval(n.Args[0])
		return v.Neg(), err
	case expr.Add, expr.Mul, expr.Div, expr.Pow:
		if n.Op == expr.Add {
			if k, ok := e.small(n); ok {
				return rational.Whole(int(k)), nil
			}
			if v, ok := e.asRatio(n); ok {
				return metering.Under(v, e.Meter), nil
			}
		}
		v, err = e.Eval(n.Args[0])
		if err != nil {
			return v, err
		}
		for _, arg := range n.Args[1:] {
			w, err := e.Eval(arg)
			if err != nil {
				return w, err
			}
			v, err = e.arithmetic(n.Op, v, w)
			if err != nil {
				return v, place(n, err)
			}
		}
		return v, nil
	case expr.Call:
		v, err = e.call(n)
		if err != nil {
			return v, place(n, err)
		}
		return metering.Under(v, e.Meter), nil
	case expr.Cases:
		for pair := range slices.Chunk(n.Args, 2) {
			holds := len(pair) == 1
			if !holds {
				holds, err = e.Holds(pair[1])
				if err != nil {
					return v, err
				}
			}
			if holds {
				return e.Eval(pair[0])
			}
		}
	}
	return v, expr.ErrUndefined
}

// asRatio returns a sum d ± √(d² − e²) in terms of its ratio, if it is one.
func (e *Env) asRatio(sum *expr.Node) (rational.Value, bool) {
	if _, _, sign := algebra.SpelledRoot(sum.Args[len(sum.Args)-1]); sign == 0 {
		return rational.Value{}, false
	}
	a := &arithmetic{env: e}
	v, ok := algebra.AsRatio(a, sum, func(part *expr.Node) (rational.Value, bool) {
		v, err := e.Eval(part)
		return v, err == nil
	})
	return v, ok && a.err == nil
}

func place(n *expr.Node, err error) error {
	if period := (*PeriodError)(nil); errors.Is(err, expr.ErrUndefined) || errors.As(err, &period) {
		return err
	}
	return source.At(n.Pos, err)
}

func (e *Env) arithmetic(op expr.Op, x, y rational.Value) (z rational.Value, err error) {
	switch op {
	case expr.Add:
		z = x.Add(y)
	case expr.Mul:
		z = x.Mul(y)
	case expr.Div:
		if err := checkDivisor(y); err != nil {
			return z, err
		}
		z = x.Div(y)
	default:
		z, err = e.power(metering.Under(x, e.Meter), y)
		if err != nil {
			return z, err
		}
		z = metering.Under(z, e.Meter)
	}
	if e.Own || z.Coef().BitLen() <= MaxBits && (z.SameShape(x) || z.SameShape(y)) {
		return z, nil
	}
	return z, e.checkSize(z, 1)
}

// checkSize tests x to the power k against the limits, without working the power out.
func (e *Env) checkSize(x rational.Value, k int) error {
	c, num, den := x.Parts()
	bits, degree, room := c.BitLen(), 0, 1
	if e.Roomy {
		room = 8
	}
	if x.Size() > 0 {
		for _, t := range slices.Concat(num, den) {
			bits = max(bits, t.Coef.BitLen())
			degree = max(degree, t.Mono.Degree())
		}
	}
	switch {
	case bits-1 > MaxBits/k:
		return fmt.Errorf("the number is larger than the limit of %d bits", MaxBits)
	case degree > room*MaxDegree/k:
		return fmt.Errorf("the degree is higher than the limit of %d", room*MaxDegree)
	}
	// The terms of a power are bounded by the ways to choose k terms, and by the monomials there are.
	ways, monomials := 1.0, 1.0
	for j := 1; j <= k && x.Size() > 1; j++ {
		ways *= float64(x.Size()-1+j) / float64(j)
	}
	for _, v := range x.Vars() {
		monomials *= float64(k*(num.Degree(v.Name)+den.Degree(v.Name)) + 1)
	}
	if min(ways, monomials) > float64(room*MaxTerms) {
		return fmt.Errorf("multiplied out, this has more than the limit of %d terms", room*MaxTerms)
	}
	return nil
}

// Int returns the value of n, which must be a whole number.
func (e *Env) Int(n *expr.Node) (int, error) {
	if k, ok := e.small(n); ok {
		return int(k), nil
	}
	v, err := e.Eval(n)
	if err != nil {
		return 0, err
	}
	k, ok := v.Int()
	switch x, plain := v.Rat(); {
	case ok:
		return k, nil
	case plain && x.IsInt():
		return 0, source.Errorf(n.Pos, "this number is beyond the limit for an index")
	}
	return 0, source.Errorf(n.Pos, "this must be a whole number, but it is %s", notation.Plain.Print(algebra.FromValue(v)))
}

// small is the quick way for an index such as 2i − 1, which a large truss has a million
// of. It gives up on all else, and on any number beyond 32 bits, so it cannot overflow.
func (e *Env) small(n *expr.Node) (k int64, ok bool) {
	switch n.Op {
	case expr.Const:
		x, whole := n.Value.Int()
		k, ok = int64(x), whole
	case expr.Name:
		for i := len(e.indices) - 1; i >= 0; i-- {
			if b := &e.indices[i]; b.name == n.Name {
				x, whole := b.value.Int()
				k, ok = int64(x), whole
				break
			}
		}
	case expr.Neg:
		k, ok = e.small(n.Args[0])
		k = -k
	case expr.Add, expr.Mul:
		k, ok = e.small(n.Args[0])
		for i := 1; ok && i < len(n.Args); i++ {
			x, good := e.small(n.Args[i])
			if n.Op == expr.Add {
				k += x
			} else {
				k *= x
			}
			ok = good && k == int64(int32(k))
		}
	}
	return k, ok && k == int64(int32(k))
}

// Holds returns the truth of a condition. Nil always holds.
func (e *Env) Holds(n *expr.Node) (bool, error) {
	if n == nil {
		return true, nil
	}
	if n.Op != expr.Compare {
		for _, arg := range n.Args {
			holds, err := e.Holds(arg)
			if err != nil || n.Op == expr.Not {
				return !holds, err
			}
			if holds == (n.Op == expr.Or) {
				return holds, nil
			}
		}
		return n.Op == expr.And, nil
	}
	x, err := e.Eval(n.Args[0])
	if err != nil {
		return false, err
	}
	y, err := e.Eval(n.Args[1])
	if err != nil {
		return false, err
	}
	s, err := e.sign(x.Sub(y))
	if err != nil {
		return false, place(n, err)
	}
	switch n.Name {
	case "==":
		return s == 0, nil
	case "!=":
		return s != 0, nil
	case "<":
		return s < 0, nil
	case "<=":
		return s <= 0, nil
	case ">":
		return s > 0, nil
	}
	return s >= 0, nil
}

func (e *Env) sign(x rational.Value) (int, error) {
	if s, ok := Sign(x); ok {
		return s, nil
	}
	if algebra.IsNumeric(x) {
		return 0, Undecided(x)
	}
	if e.Sign != nil {
		if s, ok := e.Sign(x); ok {
			return s, nil
		}
	}
	return 0, fmt.Errorf("the sign of %s depends on the symbols; only numbers and indices can be compared", notation.Plain.Print(algebra.FromValue(x)))
}

// Fold evaluates once the parts of n that do not use the indices, ahead of a loop over
// them. A part that fails is left, to fail if the loop reaches it.
func (e *Env) Fold(n *expr.Node, indices []string) *expr.Node {
	if n == nil {
		return nil
	}
	folded, varies := e.fold(n, indices)
	if !varies {
		return e.constant(n)
	}
	return folded
}

// fold reports whether n uses the indices, and if so folds the parts of it that do not.
func (e *Env) fold(n *expr.Node, indices []string) (_ *expr.Node, varies bool) {
	if len(n.Args) == 0 || n.BindsName() {
		return n, n.Op == expr.Name && slices.Contains(indices, n.Name) || n.Op == expr.Call && n.Mentions(indices...)
	}
	var buffer [4]*expr.Node
	args := buffer[:0]
	for _, a := range n.Args {
		folded, v := e.fold(a, indices)
		varies = varies || v
		if !v {
			folded = nil
		}
		args = append(args, folded)
	}
	if !varies && !n.IsCondition() {
		return n, false
	}
	copied := *n
	copied.Args = slices.Clone(args)
	for i, a := range args {
		if a == nil {
			copied.Args[i] = e.constant(n.Args[i])
		}
	}
	return &copied, true
}

func (e *Env) constant(n *expr.Node) *expr.Node {
	if n.Op == expr.Const {
		return n
	}
	v, err := e.Eval(n)
	if err != nil {
		return n
	}
	return &expr.Node{Value: v, Pos: n.Pos}
}

// Substitute returns x with the values of e put for its symbols.
func (e *Env) Substitute(x rational.Value) (rational.Value, error) {
	y, err := x.Substitute(e.Replace)
	if err != nil || !y.Has(mayCancel) {
		return y, err
	}
	// The denominator is taken alone, since a zero in disguise could have cancelled.
	den, err := x.Den().Value().Substitute(e.Replace)
	if err != nil {
		return y, err
	}
	return y, checkDivisor(den)
}

// Replace is the rational.Replacer of the values of e.
func (e *Env) Replace(v *rational.Var) (rational.Value, bool, error) {
	if isRadianTangent(v) {
		return v.Value(), true, nil
	}
	if v.Square != nil && v.Square.Has(isOpenAngle) { // package rational would take the cosine for positive
		square, err := v.Square.Value().Substitute(e.Replace)
		if err != nil {
			return square, true, err
		}
		y, err := e.sqrt(square)
		return y, true, err
	}
	if n := algebra.AtomOf(v); n != nil {
		y, err := e.Eval(n)
		return y, true, err
	}
	_, known := e.values[v.Name]
	if !known && e.Defs[v.Name] == nil && e.tangentOfNumber(v.Name) == nil && !slices.ContainsFunc(e.indices, func(b binding) bool { return b.name == v.Name }) {
		return rational.Value{}, false, nil
	}
	y, err := e.lookup(v.Name)
	return y, true, err
}
