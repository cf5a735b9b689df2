// Package eventual evaluates formulas for all large orders at once, residue class by
// residue class. There (−1)ⁿ is a number and min(n, 15) is 15, so a formula is one exact
// value in the symbols and the orders, which can be compared or expanded.
package eventual

import (
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/summation"
	"github.com/trussform/trussform/internal/rational"
)

// maxClasses bounds the residue classes of one evaluation, and so its time. It is the least
// number that every period up to 10 divides.
const maxClasses = 2520

// Class is the values of some formulas in one residue class of the orders.
type Class struct {
	Spans []piecewise.Span // open, from 1
	// Void says that some formula is undefined there.
	Void   bool
	Values []rational.Value
}

// Tail is formulas at large orders.
type Tail struct {
	Classes []Class
	// Turns lists, for each order, the values near which some comparison in the formulas
	// changes. The classes hold beyond them all.
	Turns map[string][]int
}

// Evaluate returns the formulas at large values of the orders. NewEnv makes an
// environment for the other names.
func Evaluate(orders []string, newEnv func() *eval.Env, formulas ...*expr.Node) (Tail, error) {
	periods := slices.Repeat([]int{1}, len(orders))
	for {
		tail, err := evaluate(orders, periods, newEnv, formulas)
		var finer *eval.PeriodError
		if !errors.As(err, &finer) {
			return tail, err
		}
		at := slices.Index(orders, finer.Var)
		if at < 0 || finer.Period > maxClasses || size(periods)*finer.Period > maxClasses {
			return tail, errors.New("the period is too long")
		}
		periods[at] *= finer.Period
	}
}

func size(periods []int) int {
	count := 1
	for _, p := range periods {
		count *= p
	}
	return count
}

func evaluate(orders []string, periods []int, newEnv func() *eval.Env, formulas []*expr.Node) (Tail, error) {
	tail := Tail{Turns: map[string][]int{}}
	for k := range size(periods) {
		env, class := newEnv(), Class{}
		env.Whole = map[string]eval.Class{}
		for i, name := range orders {
			class.Spans = append(class.Spans, piecewise.Span{Name: name, From: rational.Whole(1), Open: true, Period: periods[i], Residue: k % periods[i]})
			env.Whole[name], k = eval.Class{Period: periods[i], Residue: k % periods[i]}, k/periods[i]
		}
		env.Sign = func(x rational.Value) (int, bool) { return tail.sign(x, orders) }
		env.Close = func(body rational.Value, index string, from, to rational.Value) (rational.Value, error) {
			// A range that is empty at first is one more comparison.
			if sign, known := tail.sign(to.Sub(from), orders); known && sign < 0 {
				return rational.Value{}, nil
			}
			const common = "ι" // so that sums over i and over j can be equal
			body, err := eval.Own(map[string]rational.Value{index: rational.Symbol(common)}).Substitute(body)
			if err != nil || slices.Contains(algebra.Symbols(from.Add(to)), common) {
				return body, errors.New("this sum cannot be worked out in symbols")
			}
			return summation.Close(body, common, from, to, slices.Collect(maps.Keys(env.Whole)))
		}
		for _, n := range formulas {
			v, err := env.Eval(n)
			class.Void = errors.Is(err, expr.ErrUndefined)
			if class.Void {
				break
			} else if err != nil {
				return tail, err
			}
			class.Values = append(class.Values, v)
		}
		tail.Classes = append(tail.Classes, class)
	}
	return tail, nil
}

// sign returns the sign that a rational function of one order ends up with, and notes
// a bound on its roots.
func (t Tail) sign(x rational.Value, orders []string) (int, bool) {
	vars := x.Vars()
	if len(vars) != 1 || !slices.Contains(orders, vars[0].Name) {
		return 0, false
	}
	for _, p := range []rational.Dense[rational.Rat]{x.Num().Dense(), x.Den().Dense()} {
		bound := 0.0
		for k, c := range p[:p.Degree()] {
			bound = max(bound, math.Pow(math.Abs(c.Div(p[p.Degree()]).Float64()), 1/float64(p.Degree()-k)))
		}
		if p.Degree() > 1 {
			bound *= 2 // Fujiwara's bound
		}
		if name, turn := vars[0].Name, int(min(bound, math.MaxInt32)); !slices.Contains(t.Turns[name], turn) {
			t.Turns[name] = append(t.Turns[name], turn)
		}
	}
	return x.Coef().Sign(), true
}
