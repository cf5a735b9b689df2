package limit

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/statics"
)

// Probes returns the orders at which to check a curve that is used at all orders: enough in a row for
// each class of a short period, and two that are far from any exception among the first.
func (c Curve) Probes() (orders []int) {
	const inRow, far = 8, 30
	least := c.Family.Orders[0].Least
	for k := range inRow {
		orders = append(orders, least+k)
	}
	return append(orders, least+far, least+far+1)
}

// Checked returns the curve with no value at those of some orders at which its truss is a mechanism. It is
// an error if that leaves none of them, or if one of the trusses cannot be built.
func (c Curve) Checked(ctx context.Context, orders []int) (Curve, error) {
	checked, first, err := c.withoutMechanisms(ctx, orders)
	if err == nil && first != nil && !slices.ContainsFunc(orders, checked.isDefined) {
		err = fmt.Errorf("%w\nit is a mechanism at every order that was tried", first)
	}
	return checked, err
}

func (c Curve) isDefined(n int) bool {
	_, err := c.env(n).Eval(conditionsOnly(c.Formula))
	return !errors.Is(err, expr.ErrUndefined)
}

// conditionsOnly returns a formula that is undefined where the given one is, and zero elsewhere. It spares
// working out long sums and cosines.
func conditionsOnly(n *expr.Node) *expr.Node {
	if n.Op == expr.Undefined || n.IsCondition() {
		return n
	}
	var parts []*expr.Node
	if n.Op != expr.Call { // a condition inside a sum is on its index
		for _, arg := range n.Args {
			parts = append(parts, conditionsOnly(arg))
		}
	}
	if n.Op == expr.Cases {
		return &expr.Node{Op: expr.Cases, Args: parts}
	}
	return expr.Sum(parts...)
}

// withoutMechanisms also returns the first that the formula did not know of.
func (c Curve) withoutMechanisms(ctx context.Context, orders []int) (_ Curve, first *statics.Mechanism, _ error) {
	var points [][]int
	for _, n := range orders {
		if c.isDefined(n) {
			points = append(points, []int{n})
		}
	}
	mechanisms, err := lattice.Mechanisms(ctx, c.Family.Only(nil).AtMiddle(), points)
	if err != nil {
		return c, nil, err
	}
	var conditions []*expr.Node
	for k, m := range mechanisms {
		if m == nil {
			continue
		}
		if first == nil {
			first = m
		}
		c.Excluded = append(slices.Clip(c.Excluded), points[k][0])
		conditions = append(conditions, expr.Relation(expr.Var(c.Family.Orders[0].Name), "==", expr.Int(points[k][0])))
	}
	if first != nil {
		c.Formula = undefinedWhere(expr.Either(conditions...), c.Formula)
	}
	return c, first, nil
}

func undefinedWhere(condition, formula *expr.Node) *expr.Node {
	return &expr.Node{Op: expr.Cases, Args: []*expr.Node{{Op: expr.Undefined}, condition, formula}}
}

// Mechanisms returns the condition under which a formula says that its truss is one, or nil.
func Mechanisms(formula *typeset.Formula) *expr.Node {
	var conditions []*expr.Node
	for _, b := range formula.Branches {
		if b.Void {
			conditions = append(conditions, formula.WriteOut(b.When))
		}
	}
	return expr.Either(conditions...)
}

// Without returns the curve with no value where a condition says that its truss is a mechanism.
func (c Curve) Without(mechanisms *expr.Node) Curve {
	c.Formula, c.ExcludedWhen = undefinedWhere(mechanisms, c.Formula), mechanisms
	c.Excluded = slices.DeleteFunc(slices.Clone(c.Excluded), func(n int) bool {
		holds, err := c.env(n).Holds(mechanisms)
		return holds && err == nil
	})
	return c
}

// CheckedLeast is Least among the orders at which the truss is rigid. It adds to the excluded orders of the curve.
func (c *Curve) CheckedLeast(ctx context.Context) (Minimum, error) {
	const mostTries = 10 // a round number
	for tries := 1; ; tries++ {
		m, err := c.Least(ctx)
		if err != nil {
			return m, err
		}
		checked, mechanism, err := c.withoutMechanisms(ctx, m.At)
		if err != nil || mechanism == nil {
			return m, err
		}
		if tries == mostTries {
			return m, mechanism
		}
		*c = checked
	}
}
