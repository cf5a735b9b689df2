// Package working sets out the steps of a proof that the checker has accepted, as a person would
// do them by hand: the equations of each kind of joint, and the sums over each group of bars.
// It comes after the verdict, and has no part in it.
package working

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/rational"
)

type value = rational.Value

// Sheet does the working of one argument. It serves one goroutine.
type Sheet struct {
	ctx     context.Context
	checker *checker.Checker
	family  *family.Family
	lemmas  map[checker.Key]*expr.Node
	// orders has the orders and positions, and then the numbers of the self-stresses of a chain that a sum is for.
	orders  cells.Cell
	numbers []string
	// letters name the indices of a joint or a bar, and then those of sums.
	letters []string
	// Style has the names of all that the sheet writes.
	Style *typeset.Style
	// inner gives other letters to the sums in a value that has an index of its own.
	inner *typeset.Style
}

// New returns the sheet of an argument in which something is proved.
func New(ctx context.Context, a *induction.Argument) *Sheet {
	f := a.Checked
	s := &Sheet{ctx: ctx, checker: a.Checker.WithContext(ctx), orders: a.Checker.Orders, family: f, lemmas: map[checker.Key]*expr.Node{}, Style: lattice.NewStyle(f)}
	s.letters = checker.Indices(&f.Model, 2*family.MaxIndices)
	s.inner = s.Style.Clone()
	s.inner.AddIndices(s.letters...)
	s.Style.SumIndex(1) // the first letters serve in sums too
	s.Style.AddIndices(s.letters...)
	for _, l := range a.Lemmas {
		s.lemmas[l.Key] = l.Node
	}
	for _, o := range a.Outcomes {
		if o.Proved {
			s.Style.Adopt(o.Formula.Lengths, f.Env())
		}
	}
	return s
}

// numbered returns a sheet whose cases are also in the numbers of those states that are of a chain.
// The sum of two such states is symmetric, so the first number is at most the second.
func (s *Sheet) numbered(states ...State) *Sheet {
	wider := *s
	for _, state := range states {
		if state.Number == "" {
			continue
		}
		wider.orders = wider.orders.From(state.Number, 1)
		for _, earlier := range wider.numbers {
			wider.orders = s.narrow(wider.orders, []value{rational.Symbol(state.Number).Sub(rational.Symbol(earlier))}, nil)
		}
		wider.numbers = append(slices.Clip(wider.numbers), state.Number)
	}
	return &wider
}

// within gives the cell of a part the variables of the sheet.
func (s *Sheet) within(part cells.Cell) cells.Cell {
	both, _ := s.orders.Meet(part) // the part lies in the orders
	return both
}

// lettered pairs some variables with the letters from a given one on.
func (s *Sheet) lettered(into map[string]string, variables []string, from int) map[string]string {
	for k, name := range variables {
		into[name] = s.letters[from+k]
	}
	return into
}

// write lays a value out. The layout is used only if it reads back as the same value.
func (s *Sheet) write(v value) *expr.Node {
	v = withWholePowers(v)
	if v.Has(typeset.IsRawSum) && v.Has(algebra.Uses(s.letters...)) {
		v = s.inner.Readable(v)
	}
	v = s.Style.Readable(v)
	n := s.Style.Inline(s.Style.Cubes(v))
	if v.Num().Has(typeset.IsOpenSum) { // each is a term of its own, after the part that closed
		var terms []*expr.Node
		for _, g := range slices.Backward(v.Num().Collect(typeset.IsOpenSum)) {
			factor := s.Style.Cubes(rational.Quo(g.Coef, v.Den()))
			terms = append(terms, expr.Product(s.Style.Inline(factor), s.Style.Inline(g.Mono.Poly().Value())))
		}
		n = expr.Sum(terms...)
	}
	plain := algebra.FromValue(v)
	back, errBack := eval.Own().Eval(s.Style.Unname(n))
	want, errWant := eval.Own().Eval(s.Style.Unname(plain))
	if errBack != nil || errWant != nil || !eval.Same(back, want) {
		return plain
	}
	return n
}

// withWholePowers writes (2^(n/2))⁴ as (2ⁿ)². A sum over every second bar brings the first, and
// arithmetic does not know that they are one.
func withWholePowers(v value) value {
	isRootOfPower := func(n *expr.Node) bool {
		return n != nil && n.Op == expr.Pow && n.Args[0].Op == expr.Const && n.Args[1].Op == expr.Div
	}
	if !v.Has(func(x *rational.Var) bool { return isRootOfPower(algebra.AtomOf(x)) }) {
		return v
	}
	joined, err := eval.Own().Eval(tree.Rewrite(algebra.FromValue(v), func(n *expr.Node) *expr.Node {
		if n.Op != expr.Pow || !isRootOfPower(n.Args[0]) {
			return nil
		}
		return expr.Raise(n.Args[0].Args[0], expr.Product(n.Args[1], n.Args[0].Args[1]))
	}))
	if err != nil {
		return v
	}
	return joined
}

// label writes the name of a joint or a bar.
func (s *Sheet) label(group string, indices []value) *expr.Node {
	var nodes []*expr.Node
	for _, index := range indices {
		nodes = append(nodes, s.Style.Bound(index))
	}
	return tree.Indexed(group, nodes...)
}

func symbols(names []string) (values []value) {
	for _, name := range names {
		values = append(values, rational.Symbol(name))
	}
	return values
}

// parameters counts the variables of the orders, with which every cell starts.
func (s *Sheet) parameters() int { return len(s.orders.Variables()) }
