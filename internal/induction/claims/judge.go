// Package claims judges a published formula against the derived one, and says what is
// wrong with it if it is false.
package claims

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/eventual"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
)

type value = rational.Value

// Basis is what a verdict rests on.
type Basis string

// The bases of a verdict.
const (
	// Identity: the claim was compared with the derived formula for all orders at once.
	Identity Basis = "identity"
	// Values: exact values were compared at some orders, and that is all.
	Values Basis = "values"
	// Digits: as Values, but some came from the stiffness method, to 60 digits.
	Digits Basis = "digits"
)

// Verdict is the judgement of one claim.
type Verdict struct {
	Claim   Claim
	Outcome induction.Outcome
	// Holds says that no failure was found. Unless the basis is Identity, that decides nothing.
	Holds bool
	Basis Basis
	// Proved says that the claim is right at every order that it speaks of and at which the truss
	// is rigid. Unproved says why not, of a claim that holds.
	Proved   bool
	Unproved string
	// Mechanisms, if not nil, is a condition under which the truss is known to be one. Some of the claim's orders meet it.
	Mechanisms *expr.Node
	// Positions names those over whose whole ranges the claim was judged.
	Positions []string
	// Compared lists the orders at which values were compared, unless the basis is Identity.
	Compared [][]int

	// The rest describes a false claim. At is the orders, and then the Positions, at which it fails, if any were found,
	// and Earliest says that it is the first. Claimed is nil if the claim has no value there.
	At             []int
	Earliest       bool
	Claimed, Right *typeset.Formula
	// Numbers holds the values of the symbols in that comparison, if it needed any.
	Numbers []model.Definition
	Slips   []Slip
	Terms   []WrongTerm
	// Letters are the coefficients of the claim's own that are wrong, if mending them is enough.
	Letters []WrongLetter
}

// Decided reports whether the verdict is for all orders: a failure, an identity, or the exact
// value of a single truss.
func (v Verdict) Decided() bool {
	return !v.Holds || v.Basis == Identity || v.Basis == Values && len(v.Compared) == 1 && len(v.Compared[0]) == 0
}

// judge compares one claim with one derived formula.
type judge struct {
	ctx     context.Context
	family  *family.Family
	derived *typeset.Formula
	right   *expr.Node
	when    *expr.Node // the orders that the claim speaks of
}

// verdict judges a claim as it was read.
func (j *judge) verdict(claim Claim, o induction.Outcome) (Verdict, error) {
	v, ctx, f := Verdict{Claim: claim, Outcome: o, Positions: j.family.PositionNames()}, j.ctx, j.family
	if err := j.checkSense(claim.Formula); err != nil {
		return v, err
	}
	if o.Formula == nil {
		err := j.byValues(&v)
		if v.Holds {
			j.prove(&v)
		}
		return v, err
	}
	j.right = o.Formula.Node()
	c := j.weigh(j.limited(claim.Formula), false)
	if err := ctx.Err(); err != nil {
		return v, err
	}
	v.Holds, v.Basis, v.Earliest = c.holds(), Identity, c.earliest
	if v.Holds {
		if c.unsure {
			v.Basis, v.Compared = Values, c.compared
		}
		j.prove(&v)
		return v, ctx.Err()
	}
	if c.failure != nil {
		v.At = j.point(c.failure)
		right, _ := j.env(c.failure).Eval(j.right)
		j.showValues(&v, f, right)
	}
	j.diagnose(&v, c)
	return v, nil
}

// fixed gives some of the orders values.
type fixed map[string]int

func (at fixed) with(name string, n int) fixed {
	more := fixed{name: n}
	maps.Copy(more, at)
	return more
}

func (j *judge) point(at fixed) (point []int) {
	for _, name := range coordinates(j.family) {
		point = append(point, at[name])
	}
	return append([]int{}, point...)
}

func (j *judge) env(at fixed) *eval.Env {
	env := j.family.Env()
	env.Roomy = true
	for name, n := range at {
		env.Set(name, rational.Whole(n))
	}
	return env
}

// checkSense refuses a claim that has no value at any of the first orders. One that
// lacks a value at only some is merely false.
func (j *judge) checkSense(claim *expr.Node) (err error) {
	const tried = 12 // a round number, enough to get past exceptions at the first orders
	for k := range tried {
		orders := j.family.Least()
		for i := range orders {
			orders[i] += k + i*k/2
		}
		points, _ := j.pointsAt(orders) // an error in the file has come up in deriving
		for _, point := range points {
			env := j.env(j.fix(point))
			_, err = env.Eval(claim)
			if applies, _ := env.Holds(j.when); err == nil || errors.Is(err, expr.ErrUndefined) || !applies {
				return nil
			}
		}
	}
	if err == nil {
		return nil
	}
	return source.At(claim.Pos, err)
}

// comparison is how a claim relates to the right formula.
type comparison struct {
	failure  fixed // an order at which they differ
	earliest bool  // they differ at none before it
	differs  bool  // they are certainly different at large orders
	unsure   bool  // the identity could not be decided
	tail     eventual.Tail
	compared [][]int
}

func (c comparison) holds() bool { return c.failure == nil && !c.differs }

// weigh compares a claim with the derived formula on cells. What they leave undecided, such
// as a recurrence, goes to compare. If hasty, any failure will do, and the tail is left out.
func (j *judge) weigh(claim *expr.Node, hasty bool) (c comparison) {
	d := j.decide(claim, nil, hasty)
	switch {
	case d.witness == nil && d.complete:
		return c
	case d.witness != nil && hasty:
		return comparison{failure: j.fix(d.witness)}
	case j.hasPositions():
		return j.weighOverPlaces(claim, d)
	case d.witness != nil && d.complete:
		c = j.compareTails(claim, nil, j.family.OrderNames())
		c.failure, c.earliest = j.fix(d.witness), true
		return c
	}
	c = j.compare(claim, nil)
	if d.witness != nil && (c.failure == nil || slices.Compare(d.witness, j.point(c.failure)) < 0) {
		c.failure = j.fix(d.witness)
	}
	if c.failure == nil && (c.unsure || c.differs) {
		c.failure = j.probe(claim)
	}
	c.earliest = c.failure != nil && j.isEarliest(j.point(c.failure), c.compared)
	return c
}

// isEarliest reports whether all points before one are among those compared.
func (j *judge) isEarliest(point []int, compared [][]int) bool {
	if j.hasPositions() {
		return false
	}
	least, last := j.family.Least(), len(point)-1
	if last < 0 || !slices.Equal(point[:last], least[:last]) {
		return last < 0
	}
	before := slices.Clone(point)
	for before[last] = least[last]; before[last] < point[last]; before[last]++ {
		if !slices.ContainsFunc(compared, func(other []int) bool { return slices.Equal(other, before) }) {
			return false
		}
	}
	return true
}

// isOpaque picks atoms that can hide an identity, such as two spellings of one sum.
func isOpaque(v *rational.Var) bool {
	atom := algebra.AtomOf(v)
	plainPower := atom != nil && atom.Op == expr.Pow && atom.Args[0].Op == expr.Const && atom.Args[1].Op == expr.Name
	return atom != nil && !plainPower && atom.Op != expr.Name && !(atom.IsCall("cos") && v.Tied) || v.Square != nil && v.Square.Has(rational.IsRoot)
}

// compare decides the identity for all large values of the orders that are not fixed,
// and then for each small value of each, with the other order still free.
func (j *judge) compare(claim *expr.Node, at fixed) (c comparison) {
	free := slices.DeleteFunc(slices.Clone(j.family.Orders), func(o model.Order) bool { _, ok := at[o.Name]; return ok })
	if len(free) == 0 {
		return j.compareAt(claim, at)
	}
	var names []string
	for _, o := range free {
		names = append(names, o.Name)
	}
	c = j.compareTails(claim, at, names)
	for k, o := range free {
		if k > 0 && (c.unsure || c.differs) {
			break
		}
		for _, n := range c.ordersToTry(o, len(j.family.Orders)) {
			inner := j.compare(claim, at.with(o.Name, n))
			c.compared = append(c.compared, inner.compared...)
			c.unsure = c.unsure || inner.unsure
			c.failure = inner.failure
			if c.failure != nil || j.ctx.Err() != nil {
				return c
			}
			c.differs = c.differs || inner.differs
		}
	}
	return c
}

// mostInARow bounds the orders that are tried one by one; it takes about a second.
const mostInARow = 5000

// compareTails compares at all large values of the named orders.
func (j *judge) compareTails(claim *expr.Node, at fixed, names []string) (c comparison) {
	var err error
	c.tail, err = eventual.Evaluate(names, func() *eval.Env { return j.env(at) }, j.right, claim)
	c.unsure = err != nil
	for _, class := range c.tail.Classes {
		if !class.Void && err == nil && !eval.Same(class.Values[0], class.Values[1]) {
			opaque := class.Values[0].Sub(class.Values[1]).Has(isOpaque)
			c.unsure, c.differs = c.unsure || opaque, c.differs || !opaque
		}
	}
	for _, turns := range c.tail.Turns {
		c.unsure = c.unsure || slices.Max(turns) >= mostInARow
	}
	return c
}

// ordersToTry returns the values at which an order must be tried one by one: those that
// the identity for large orders does not cover, or a long run if it failed.
func (c comparison) ordersToTry(o model.Order, orders int) (list []int) {
	count := max(o.Least, 1) + 2 - o.Least
	switch {
	case c.differs:
		count = 600 + len(c.tail.Classes) // a nonzero formula within the limits has fewer roots
	case c.unsure:
		count = []int{60, 16}[orders-1]
	}
	for _, turn := range c.tail.Turns[o.Name] {
		count = max(count, min(turn+2-o.Least, mostInARow))
		for n := turn - 1; n < turn+3+len(c.tail.Classes); n++ {
			list = append(list, n)
		}
	}
	for k := range count {
		list = append(list, o.Least+k)
	}
	slices.Sort(list)
	return slices.DeleteFunc(slices.Compact(list), func(n int) bool { return n < o.Least })
}

func (j *judge) compareAt(claim *expr.Node, at fixed) (c comparison) {
	env := j.env(at)
	env.Own = true
	// A long sum of unlike fractions is compared at numbers; in symbols it would take minutes.
	if point := j.point(at); len(point) > 0 && slices.Max(point) > 6 && hasSum(j.right) {
		setNumbers(env, j.family, slices.Max(point))
	}
	right, err := env.Eval(j.right)
	if err != nil {
		return c // a mechanism: there is nothing to claim
	}
	env.Own = false
	claimed, err := env.Eval(claim)
	if beyond := (*source.Error)(nil); errors.As(err, &beyond) && beyond.TooLarge {
		return c // that is our limit, and no fault of the claim
	}
	if err != nil || !equal(claimed, right, j.family) {
		c.failure = at.with("", 0)
	}
	c.compared = [][]int{j.point(at)}
	return c
}

func hasSum(n *expr.Node) (found bool) {
	tree.Walk(n, func(part *expr.Node) { found = found || part.IsCall("sum") })
	return found
}

// scatter gives a symbol a value of no special relation to the others.
func scatter(f *family.Family, seed int) func(string) rational.Rat {
	return func(symbol string) rational.Rat {
		k := int64(slices.Index(f.Symbols, symbol))
		return rational.Frac(101+37*k+11*k*k+int64(seed%7), 53)
	}
}

func setNumbers(env *eval.Env, f *family.Family, seed int) {
	for _, symbol := range f.Symbols {
		env.Set(symbol, scatter(f, seed)(symbol).Value())
	}
}

// equal is expr.Same, except that values with opaque atoms count as different only if
// they differ as numbers too.
func equal(x, y value, f *family.Family) bool {
	if eval.Same(x, y) {
		return true
	}
	difference := x.Sub(y)
	if !difference.Has(isOpaque) {
		return false
	}
	env := eval.Own()
	setNumbers(env, f, 0)
	number, err := env.Substitute(difference)
	sign, known := eval.Sign(number)
	return err == nil && known && sign == 0
}

// showValues lays out both values at the first failing order.
func (j *judge) showValues(v *Verdict, f *family.Family, right value) {
	f, orders := placed(f, v.At)
	env := f.Env(orders...)
	env.Roomy = true
	g := f
	for i, o := range f.Orders {
		g, _ = g.With(model.Definition{Name: o.Name, Value: expr.Int(v.At[i])})
	}
	style := lattice.NewStyle(g)
	v.Right = style.Constant(right)
	if claimed, err := env.Eval(v.Claim.Formula); err == nil {
		v.Claimed = style.Constant(claimed)
	}
}
