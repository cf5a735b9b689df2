package domain

// Two formulas differ if some point of both domains gives them different values, and that
// point is all the evidence needed. They are equal if they are one expression in each residue
// class of large values of the variables, and, for each variable and each value of it that is
// not large, equal in the remaining variables. "Large" means beyond every value at which a
// comparison in them changes. Where neither can be shown, the answer is an error.

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/eventual"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/rational"
)

// ErrUndecided is the error of a comparison that found neither an identity nor a difference.
var ErrUndecided = errors.New("no difference was found, but the formulas could not be shown to be equal")

const (
	// mostInARow bounds the values of one variable that are tried one by one; it is a few seconds' work.
	mostInARow = 5000
	// searched is how many further values of each variable are tried for a difference. Formulas
	// that differ at all mostly do so at once, and the work goes as a power of this.
	searched = 12
	// lowestIndex is where the values of an index start. Files count from 0 or 1, or from the middle.
	lowestIndex = -2
)

type comparison struct {
	ctx       context.Context
	meter     *budget.Meter
	sides     [2]*Formula
	nodes     [2]*expr.Node
	variables []Variable
}

// Equal reports whether two formulas have the same value wherever both are defined. Orders
// names further variables that are whole numbers from 1.
func Equal(ctx context.Context, f, g *Formula, orders []string) (bool, error) {
	c := comparison{ctx: ctx, sides: [2]*Formula{f, g}, nodes: [2]*expr.Node{f.beside(g), g.beside(f)}}
	if notation.Plain.Print(c.nodes[0]) == notation.Plain.Print(c.nodes[1]) {
		return true, nil
	}
	all := slices.Concat(f.Free(), g.Free())
	for _, name := range orders {
		if !slices.Contains(names(all), name) {
			all = append(all, Order(name, 1))
		}
	}
	for _, v := range all {
		at := slices.Index(names(c.variables), v.Name)
		if at < 0 {
			c.variables = append(c.variables, v)
		} else {
			c.variables[at].Least = max(c.variables[at].Least, v.Least)
		}
	}
	return parallel.Within(ctx, nil, func(meter *budget.Meter) (bool, error) {
		c.meter = meter
		return c.equal(map[string]rational.Value{}, c.variables)
	})
}

// beside returns f as one expression. If a user wrote it, it may use the other's names of lengths.
func (f *Formula) beside(other *Formula) *expr.Node {
	if !f.Foreign {
		return f.Node()
	}
	lengths := map[string]*expr.Node{}
	for _, l := range other.Lengths {
		lengths[l.Name] = l.Value
	}
	return tree.Replace(f.Node(), lengths)
}

func (c comparison) newEnv(fixed map[string]rational.Value) *eval.Env {
	env := eval.Own(fixed)
	env.Own = false
	env.Roomy = true
	env.Meter = c.meter
	env.Defs = map[string]*expr.Node{}
	for k, side := range c.sides {
		// A derived formula has a bare name under a cosine only for an acute angle.
		tree.Walk(c.nodes[k], func(n *expr.Node) {
			if !side.Foreign && n.IsTrigonometric() && n.Args[0].Op == expr.Name {
				env.Defs[n.Args[0].Name] = eval.Angle(n.Args[0].Name)
			}
		})
	}
	return env
}

func (c comparison) equal(fixed map[string]rational.Value, free []Variable) (bool, error) {
	if err := c.ctx.Err(); err != nil {
		return false, err
	}
	for _, side := range c.sides {
		_, err := side.Substitute(c.newEnv(fixed))
		if errors.Is(err, expr.ErrUndefined) {
			return true, nil
		}
		if err != nil {
			return false, err
		}
	}
	if len(free) == 0 {
		return c.equalAt(fixed)
	}
	tail, err := eventual.Evaluate(names(free), func() *eval.Env { return c.newEnv(fixed) }, c.nodes[:]...)
	differs := func(class eventual.Class) bool { return !class.Void && !eval.Same(class.Values[0], class.Values[1]) }
	identity := err == nil && !slices.ContainsFunc(tail.Classes, differs)
	decided := identity
	for k, v := range free {
		from, to, complete := v.smallValues(tail, identity)
		decided = decided && complete
		for n := from; n <= to; n++ {
			more := maps.Clone(fixed)
			more[v.Name] = rational.Whole(n)
			same, err := c.equal(more, slices.Delete(slices.Clone(free), k, k+1))
			if errors.Is(err, ErrUndecided) {
				decided = false
			} else if err != nil || !same {
				return false, err
			}
		}
		if !decided {
			return false, ErrUndecided
		}
	}
	return true, nil
}

// smallValues returns the values of v to try one by one, and whether they are all that an
// identity at large values leaves out.
func (v Variable) smallValues(tail eventual.Tail, identity bool) (from, to int, complete bool) {
	from = v.Least
	if v.Index {
		from = lowestIndex
	}
	turns := tail.Turns[v.Name]
	to = slices.Max(append([]int{from, 1}, turns...)) + 2
	if !identity {
		to += searched + len(tail.Classes)
	}
	// An index has no least value, so its turns may lie below those that are tried.
	complete = to-from <= mostInARow && !(v.Index && len(turns) > 0)
	return from, min(to, from+mostInARow), complete
}

// equalAt compares the values at one point.
func (c comparison) equalAt(fixed map[string]rational.Value) (bool, error) {
	var values [2]rational.Value
	var errs [2]error
	for i, side := range c.sides {
		env := c.newEnv(fixed)
		env.Own = !side.Foreign
		values[i], errs[i] = env.Eval(c.nodes[i])
	}
	err := errors.Join(errs[:]...)
	switch {
	case errors.Is(err, expr.ErrUndefined):
		return true, nil
	case err != nil && len(c.variables) == 0:
		return false, fmt.Errorf("a formula has no value: %w; if it has orders, name them", err)
	case err != nil:
		return false, fmt.Errorf("%sa formula has no value: %w", c.describe(fixed), err)
	case eval.Same(values[0], values[1]):
		return true, nil
	}
	difference := values[0].Sub(values[1])
	if !difference.Has(mayHideZero) {
		return false, nil
	}
	return false, showNonzero(difference)
}

func (c comparison) describe(fixed map[string]rational.Value) (text string) {
	for _, v := range c.variables {
		text += fmt.Sprintf("at %s = %s: ", v.Name, fixed[v.Name])
	}
	return text
}

// mayHideZero picks the variables between which there can be relations that a Value does not know.
func mayHideZero(v *rational.Var) bool {
	return v.Atom != nil || v.Square != nil && v.Square.Has(rational.IsRoot)
}

// showNonzero puts numbers of no special relation for the symbols of x. It returns nil if x is
// then clearly not zero, and otherwise ErrUndecided.
func showNonzero(x rational.Value) error {
	// The two precisions agree on a true value, and not on the rounding left over from a zero.
	const coarse, fine = 128, 256
	env := eval.Own()
	for k, name := range algebra.Symbols(x) {
		env.Set(name, rational.Frac(int64(101+37*k+11*k*k), 53).Value())
	}
	number, err := env.Substitute(x)
	if err != nil {
		return ErrUndecided
	}
	rough := eval.Approximate(number, coarse)
	better := eval.Approximate(number, fine)
	if better.Sign() == 0 || rough.Text('e', 20) != better.Text('e', 20) {
		return ErrUndecided
	}
	return nil
}
