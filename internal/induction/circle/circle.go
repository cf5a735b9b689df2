// Package circle solves, for all large orders at once, a truss whose joints lie on circles.
//
// Such a truss cannot be fitted: at each order its values lie in another field. But with
// z = exp(ιθ), where θ is a unit angle such as π/n and ι² = −1, every coordinate is a Laurent
// polynomial in z and zⁱ, and so as a rule is every force. So z is held as a symbol:
//
//  1. The cosines of the file are written in z, and the file is laid out on cells (angles.go).
//  2. Each group of bars is cut into strands. Near each place at which the pattern changes
//     a bar is a strand by itself, with one unknown force. Between those, the force is a sum of
//     powers iᵈ·zᵏⁱ with unknown coefficients (strands.go).
//  3. The equations of the joints must hold for each power by itself, which gives a linear system
//     of a fixed size. If it has no solution, wider margins and more powers are tried (statics.go).
//  4. Maxwell–Mohr sums over a strand are geometric. Wherever zⁿ comes up it is a known root of
//     unity, which is how a ring closes (results.go, loads.go).
//  5. The result is real, and is written back in sin, cos and cot (real.go).
//
// All of that is exact algebra. It holds for the orders at which the strands do not overlap and no
// divisor vanishes, and the caller must try the first few, and whether the truss is rigid.
package circle

import (
	"context"
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

type value = rational.Value

// large is an order beyond the constants of any usual file.
const large = 1 << 12

// Circle is a family that has joints on circles.
type Circle struct {
	ctx     context.Context
	order   model.Order
	pattern *pattern.Pattern
	angle   unitAngle
}

// Read returns nil if no coordinate of a family has an angle with an order below the line. An
// error that is not the context's says why this method does not apply.
func Read(ctx context.Context, f *family.Family) (*Circle, error) {
	if !HasAngles(f) {
		return nil, nil
	}
	if len(f.Orders) > 1 {
		return nil, errors.New("joints on a circle are followed in one order only; fix " + orderToFix(f) + " with --set")
	}
	c := &Circle{ctx: ctx, order: f.Orders[0]}
	written, err := c.withPowers(f)
	if err != nil {
		return nil, err
	}
	written.Orders = []model.Order{{Name: c.order.Name, Least: large}}
	c.pattern, err = pattern.ReadWithoutLengths(ctx, &written.Model)
	if err == nil && len(c.pattern.Gaps) > 0 {
		return nil, errors.New("the joints lie on a curve, and " + c.pattern.Gaps[0].Describe())
	}
	return c, err
}

// orderToFix names the order that no angle is divided by. With the other one fixed, the cosines are numbers, and slow.
func orderToFix(f *family.Family) string {
	for _, name := range f.OrderNames() {
		if !hasAnglesOver(f, name) {
			return name
		}
	}
	return "the other"
}

// Class is the solution for the large orders that leave one remainder.
type Class struct {
	cells.Variable
	// system is nil if the truss is a mechanism.
	*system
}

// IsMechanism reports whether the class has no solution for that reason.
func (c Class) IsMechanism() bool { return c.system == nil }

// Solve returns the classes of the order. Redundancy gives that of the truss at some order in a
// class, or a negative number for a mechanism.
func (c *Circle) Solve(redundancy func(cells.Variable) (int, error)) (classes []Class, err error) {
	err = cells.Split(c.ctx, c.pattern.Orders, func(p *cells.Path) {
		var s *system
		for _, guess := range guesses() {
			s = c.setUp(p, guess)
			class := p.Cell().Variables()[0]
			if p.Failed() {
				return
			}
			count, err := redundancy(class)
			p.Adopt(err)
			if count < 0 && class.Period%2 == 0 {
				classes = append(classes, Class{Variable: class})
				return
			}
			if count >= 0 && s.solve(count) {
				classes = append(classes, Class{class, s})
				return
			}
		}
		p.GiveUp("the joints lie on a curve, and the forces along it are no short sums of cosines")
	})
	if _, _, open, _ := c.pattern.Orders.Range(c.order.Name); err == nil && (!open || slices.ContainsFunc(classes, Class.isBounded)) {
		err = errors.New("the joints lie on a curve, and the pattern changes at a very late order")
	}
	return classes, err
}

func (c Class) isBounded() bool {
	if c.system == nil {
		return false
	}
	_, _, open, _ := c.orders.Range(c.Name)
	return !open
}
