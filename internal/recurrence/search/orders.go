package search

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/rational"
)

// The least that verification asks of a formula. Both are a policy, not a theorem: higher
// ones would catch more wrong guesses, and need more and larger samples.
const (
	Unseen = 6   // orders that the fit never saw, in each residue class
	Far    = 101 // one order of each class is at least this
)

// Order is a variable with no upper end.
type Order struct {
	Name  string
	Least int
}

// Problem is a function of one or two orders whose closed form is wanted.
type Problem struct {
	Orders []Order
	// Landmarks gives, for the order after the given ones, where the pattern may change
	// and what period it may have.
	Landmarks func(before []int) (marks []int, period int)
	// Sample gives the function at a point, as a form in its indices; nil if it has none.
	Sample func(point []int) (piecewise.Form, error)
	// Agrees reports whether a form in the indices is the function at a point.
	Agrees func(point []int, f piecewise.Form) (bool, error)
	// Hopeless, if set, may end the search after a window has failed, by giving the reason.
	Hopeless func(window []piecewise.Form) error
	// Indexed says that the samples have indices. Those need long ranges to be fitted,
	// so the fit starts at a higher order.
	Indexed bool
	// Size, if set, counts the entries of the table at a point that has been sampled.
	Size func(point []int) int
	// Light says that the form will be proved, or else sought again. It is then checked only on a
	// short run, and where a landmark or a pole gives cause.
	Light bool
	// TooCostly, if set, picks the points that are left out unless a landmark lies there.
	TooCostly func(point []int) bool
	// MaxOrder is the highest order that a fit may use.
	MaxOrder int
}

// Evidence is what a form rests on. Each list is sorted.
type Evidence struct {
	Fitted   [][]int // points that some fit saw
	Verified [][]int // other points at which the form was compared with the function
	// Curtailed says that some of the usual checks were left out for their cost.
	Curtailed bool
}

// Has reports whether a point is in either list.
func (e Evidence) Has(point []int) bool {
	_, fitted := slices.BinarySearchFunc(e.Fitted, point, slices.Compare)
	_, verified := slices.BinarySearchFunc(e.Verified, point, slices.Compare)
	return fitted || verified
}

// With returns the evidence of two forms together. A point counts as verified only if no fit saw it.
func (e Evidence) With(o Evidence) Evidence {
	union := func(a, b [][]int) [][]int {
		return slices.CompactFunc(slices.SortedFunc(slices.Values(slices.Concat(a, b)), slices.Compare), slices.Equal)
	}
	both := Evidence{Fitted: union(e.Fitted, o.Fitted), Curtailed: e.Curtailed || o.Curtailed}
	both.Verified = slices.DeleteFunc(union(e.Verified, o.Verified), both.Has)
	return both
}

// NotFound reports a search that ended with no formula.
type NotFound struct {
	Reason string
	// AtLimit says that the search ended at Problem.MaxOrder.
	AtLimit bool
}

func (e *NotFound) Error() string { return e.Reason }

// Failf returns a NotFound.
func Failf(format string, args ...any) error { // any: as in fmt
	return &NotFound{Reason: fmt.Sprintf(format, args...)}
}

type problem struct {
	Problem
	ctx   context.Context
	names []string

	mu              sync.Mutex
	fitted, checked map[[2]int]bool
	curtailed       atomic.Bool
}

func newSearch(ctx context.Context, p Problem) *problem {
	s := &problem{Problem: p, ctx: ctx, fitted: map[[2]int]bool{}, checked: map[[2]int]bool{}}
	for _, o := range p.Orders {
		s.names = append(s.names, o.Name)
	}
	return s
}

// Solve fits and verifies a closed form. The evidence comes back with an error too.
func Solve(ctx context.Context, p Problem) (piecewise.Form, Evidence, error) {
	s := newSearch(ctx, p)
	form, err := s.solve(nil)
	return form, s.evidence(), err
}

func (s *problem) note(set map[[2]int]bool, point []int) {
	var key [2]int
	copy(key[:], point)
	s.mu.Lock()
	defer s.mu.Unlock()
	set[key] = true
}

func (s *problem) evidence() (e Evidence) {
	list := func(set map[[2]int]bool) (points [][]int) {
		for key := range set {
			points = append(points, key[:len(s.Orders)])
		}
		slices.SortFunc(points, slices.Compare)
		return points
	}
	maps.DeleteFunc(s.checked, func(key [2]int, _ bool) bool { return s.fitted[key] })
	return Evidence{list(s.fitted), list(s.checked), s.curtailed.Load()}
}

// solve returns the form in the orders after the given ones.
func (s *problem) solve(before []int) (piecewise.Form, error) {
	if err := s.ctx.Err(); err != nil {
		return nil, err
	}
	if len(before) < len(s.Orders) {
		return s.line(before).solve()
	}
	form, err := s.Sample(before)
	if err == nil {
		s.note(s.fitted, before)
	}
	return form, err
}

func isNotFound(err error) bool {
	var notFound *NotFound
	return errors.As(err, &notFound)
}

// across returns the values of the second order at which a form is checked, for one
// value n of the first: the least, those round each end of a piece and each landmark, and a run of
// unfitted ones. When n is small, a far run too.
func (s *problem) across(inner piecewise.Form, n int, far bool) []int {
	least := s.Orders[1].Least
	period := inner.Period(0)
	values, top := []int{least, least + 1}, least
	for _, c := range inner {
		from, _ := c.Spans[0].From.Coef().Floor().Int()
		values = append(values, from-1, from, from+1)
		top = max(top, from)
	}
	s.mu.Lock()
	for key := range s.fitted {
		top = max(top, key[1])
	}
	s.mu.Unlock()
	values = append(values, s.affordable([]int{n}, run(top+1+rational.Mod(n, Unseen), period))...)
	marks, _ := s.Landmarks([]int{n})
	for _, mark := range marks {
		if mark > least+Unseen { // the fit has seen the others
			values = append(values, mark, mark+1, mark+1+rational.Mod(n, Unseen))
		}
	}
	if far && !s.Light {
		values = append(values, s.affordable([]int{n}, run(max(Far, 2*top, reach*slices.Max(append(marks, 0))), period))...)
	}
	return tidy(values, least)
}

func run(from, count int) []int {
	values := make([]int, count)
	for i := range values {
		values[i] = from + i
	}
	return values
}

// tidy sorts values, and drops repeats and those below least.
func tidy(values []int, least int) []int {
	values = slices.DeleteFunc(values, func(n int) bool { return n < least })
	slices.Sort(values)
	return slices.Compact(values)
}
