package induction

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/chain"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/circle"
	"github.com/trussform/trussform/internal/induction/guess"
	"github.com/trussform/trussform/internal/induction/layout"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/parallel/quota"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// setting says how a method guesses.
type setting struct {
	sampler *samples.Sampler
	// everyJoint asks for unit forces at all joints, and isThorough for fits up to the highest order.
	everyJoint, isThorough bool
	noProof                bool
	// refusals are those that named an order, which the guesses then heed.
	refusals []*checker.Refusal
	// round has the states of a round truss, which outlast a refusal.
	round *circle.States
}

// method is one set of guesses, and the checker that judges them. It may be used from several goroutines.
type method struct {
	setting
	*samples.Sampler
	book   *guess.Book
	chain  *chain.Guesser  // nil unless the redundants are one
	circle *circle.Guesser // nil unless the truss is round
	style  *typeset.Style  // it names the lengths of the bars

	checker   func() (*checker.Checker, error)
	worksheet func() (checker.Worksheet, error)
	members   func() (guess.Members, error)
	rigid     func() error
	examined  func() (map[string]*statics.Mechanism, error)
	wiser     parallel.Memo[string, *method]
}

func newMethod(how setting) *method {
	m := &method{setting: how, Sampler: how.sampler, style: how.sampler.Style.Clone()}
	for _, r := range how.refusals {
		m.Sampler = m.Knowing(r.Orders, walls(r)...)
	}
	spelling := checker.Spelling{Bar: layout.Lengths(m.Pattern, m.style)}
	light := m.Light(how.isThorough)
	states, units := &guess.Fitted{Sampler: light, EveryJoint: how.everyJoint}, &guess.Fitted{Sampler: light, EveryJoint: true}
	all := &guess.Superposed{Guesser: states, Units: guess.NewBook(m.Family, units), Sampler: light}
	all.IsDue = func(err error) bool { return errors.As(err, new(*samples.GrowthError)) }
	switch {
	case m.Round:
		m.circle = circle.New(states, how.refusals, how.round)
		all.Guesser = m.circle
		all.Units, all.IsDue = guess.NewBook(m.Family, all.Guesser), func(err error) bool { return errors.Is(err, circle.ErrUnlikeLoads) }
	case m.Sweep != nil:
		m.chain = chain.New(states, m.style)
		all.Guesser, spelling.Redundant = m.chain, m.chain.Spelling()
	}
	m.book = guess.NewBook(m.Family, all)
	m.checker = sync.OnceValues(func() (*checker.Checker, error) {
		if m.chain != nil && m.chain.Refusal() != nil {
			return nil, m.chain.Refusal()
		}
		return checker.For(m.Context(), m.Pattern, m.book.Formula)
	})
	m.worksheet = sync.OnceValues(func() (w checker.Worksheet, err error) {
		c, err := m.checker()
		if err == nil {
			w = c.Worksheet(spelling)
		}
		return w, err
	})
	m.members, m.examined = sync.OnceValues(m.book.Redundants), sync.OnceValues(m.examine)
	m.rigid = sync.OnceValue(func() error {
		c, _ := m.checker() // it has proved a formula
		return c.Rigid()
	})
	return m
}

// knowing returns the method that also heeds a refusal, or nil if that would not help. Its error is one that the file has at that order.
func (m *method) knowing(r *checker.Refusal) (*method, error) {
	const reach = 10 // times the highest order of a fit
	if len(r.Orders) == 0 || slices.Max(r.Orders) > reach*m.Problem().MaxOrder {
		return nil, nil
	}
	if err := m.BuildError(r.Orders); err != nil && reason(err) == "" {
		return nil, err
	}
	isHeard := slices.ContainsFunc(m.refusals, func(old *checker.Refusal) bool { return slices.Equal(old.Orders, r.Orders) })
	if isHeard && (m.circle == nil || !m.circle.CanMend(r)) {
		return nil, nil
	}
	return m.wiser.Get(fmt.Sprint(r.Reason, r.Orders, walls(r)), func() (*method, error) {
		how := m.setting
		how.refusals = append(slices.Clip(how.refusals), r)
		return newMethod(how), nil
	})
}

// blank returns the outcome of a question, before anything is known of its answer.
func (m *method) blank(q checker.Question) Outcome {
	o := blank(m.Family, q)
	o.Chained, o.Round, o.method = m.chain != nil, m.Round, m
	return o
}

// derive answers a question by the checker's sums.
func (m *method) derive(q checker.Question, keep func(Outcome)) (Outcome, error) {
	o := m.blank(q)
	w, err := m.worksheet()
	if err != nil {
		return o, err
	}
	sheet := layout.NewSheet(m.Sampler, q, m.style)
	var unknowns layout.Unknowns = &layout.Listed{Sheet: sheet, Worksheet: w, Members: m.members}
	if m.chain != nil {
		if sheet, unknowns, err = m.chain.Sheet(q); err != nil {
			return o, err
		}
	}
	c, _ := m.checker() // the worksheet is its own
	form, err := sheet.Read(w, c.Mechanisms(), unknowns)
	if err != nil {
		return o, err
	}
	return m.finish(o, sheet, form, unknowns, keep)
}

// finish prints a form in the best way that the checker confirms. If it confirms none, the best is verified by the stiffness method.
func (m *method) finish(o Outcome, sheet *layout.Sheet, form piecewise.Form, unknowns layout.Unknowns, keep func(Outcome)) (Outcome, error) {
	q := sheet.Question
	drafts, err := sheet.Drafts(form, unknowns)
	if err != nil {
		return o, err
	}
	best := drafts[0]()
	refusal := m.confirm(q, best)
	// The checker takes a sum that runs backwards for empty, but other programs do not, so it must not be printed.
	evaluates := func(draft layout.Draft) bool {
		_, err := m.CrossCheck(q, draft.Formula.Node())
		return err == nil
	}
	for k := 1; k < len(drafts) && (refusal != nil || !evaluates(best)); k++ {
		if draft := drafts[k](); m.confirm(q, draft) == nil {
			best, refusal = draft, nil
		}
	}
	if r := (*checker.Refusal)(nil); errors.As(refusal, &r) && r.Orders != nil || m.Context().Err() != nil {
		return o, cmp.Or(m.Context().Err(), refusal)
	}
	found, err := m.withDraft(o, sheet, best)
	if err != nil {
		return o, err
	}
	if refusal == nil && !m.noProof {
		return m.withRigidity(found, keep)
	}
	found.Digits, found.Verified = samples.ComparedDigits, m.Usual()
	if wrong, err := m.InDigits(q, best.Formula.Node(), found.Verified); wrong != nil {
		return o, &checker.Refusal{Reason: err.Error(), Orders: wrong}
	} else if err != nil {
		return o, err
	}
	keep(found)
	return found, refusal
}

// confirm asks the checker about a draft, unless no proof is wanted.
func (m *method) confirm(q checker.Question, draft layout.Draft) error {
	if m.noProof {
		return nil
	}
	c, err := m.checker()
	if err != nil {
		return err
	}
	return c.Confirm(q, draft.Formula.Node())
}

// withDraft gives an outcome a formula that agrees with the stiffness method, with what goes beside it.
func (m *method) withDraft(o Outcome, sheet *layout.Sheet, draft layout.Draft) (_ Outcome, err error) {
	if o.Mechanism, err = m.firstMechanism(draft.Form); err != nil {
		return o, err
	}
	switch {
	case draft.Form.IsVoid() && len(m.Family.Orders) == 0:
		return o, o.Mechanism
	case draft.Form.IsVoid():
		return o, atEveryOrder(o.Mechanism)
	}
	if o.CrossChecked, err = m.CrossCheck(sheet.Question, draft.Formula.Node()); err != nil {
		return o, err
	}
	o.Formula, o.draft, o.Redundants = draft.Formula, draft, sheet.Redundants(draft.Formula, m.members)
	return o, nil
}

// firstMechanism describes the lowest orders at which a form is void, or is nil if there are none.
func (m *method) firstMechanism(form piecewise.Form) (*statics.Mechanism, error) {
	var points [][]int
	for _, c := range form {
		if c.Void {
			points = append(points, c.FirstPoint()[:len(m.Family.Orders)])
		}
	}
	if points == nil {
		return nil, nil
	}
	mechanism, err := m.Mechanism(slices.MinFunc(points, slices.Compare))
	if mechanism == nil && err == nil {
		err = errors.New("the orders that are mechanisms could not be confirmed")
	}
	return mechanism, err
}

// withRigidity completes an outcome that is proved. If the rigidity is not, some orders are examined, and a mechanism among
// them that the formula does not know is a counterexample.
func (m *method) withRigidity(o Outcome, keep func(Outcome)) (Outcome, error) {
	o.Proved = true
	if o.Fitted == nil {
		o.Verified = o.CrossChecked
	}
	keep(o)
	if o.Rigid = m.rigid() == nil; o.Rigid || o.Fitted != nil || m.Context().Err() != nil {
		keep(o)
		return o, nil
	}
	examined, err := m.examined()
	for _, point := range m.pointsOfRigidity() {
		mechanism, isExamined := examined[fmt.Sprint(point)]
		if mechanism != nil && !o.draft.Form.IsVoidAt(m.Family.OrderNames(), point) {
			o.Formula = nil
			return o, m.missedMechanism(point)
		}
		if isExamined {
			o.Evidence = o.Evidence.With(search.Evidence{Verified: [][]int{point}})
		}
	}
	if quota.Ended(err) {
		err = nil // it stays proved
	}
	return o, err
}

// missedMechanism refuses a formula that has a value at a mechanism. If the proof of rigidity fails at the same
// orders, its cell shows the others like them.
func (m *method) missedMechanism(point []int) *checker.Refusal {
	missed := &checker.Refusal{Reason: m.Family.When(point) + "the truss is a mechanism, but the formula has a value", Orders: point}
	if r := (*checker.Refusal)(nil); errors.As(m.rigid(), &r) && slices.Equal(r.Orders, point) {
		missed.Cell = r.Cell
	}
	return missed
}

// pointsOfRigidity returns the usual orders, two far ones, and that at which the proof of rigidity fails.
func (m *method) pointsOfRigidity() [][]int {
	points := m.Usual()
	if len(m.Family.Orders) == 1 && !m.Round {
		far := max(search.Far, m.Family.Orders[0].Least)
		points = append(points, []int{far}, []int{far + 1})
	}
	if r := (*checker.Refusal)(nil); errors.As(m.rigid(), &r) && len(r.Orders) > 0 {
		points = append(points, r.Orders)
	}
	return search.Evidence{}.With(search.Evidence{Fitted: points}).Fitted
}

// examine returns, for each point that is not too large, its mechanism or nil.
func (m *method) examine() (map[string]*statics.Mechanism, error) {
	points := lattice.Examinable(m.Family, m.pointsOfRigidity())
	found, err := lattice.Mechanisms(m.Context(), m.Family, points)
	examined := map[string]*statics.Mechanism{}
	for k := 0; k < len(points) && err == nil; k++ {
		examined[fmt.Sprint(points[k])] = found[k]
	}
	return examined, err
}

// walls returns affine forms in the orders that bound the cell of a refusal that names its orders.
func walls(r *checker.Refusal) []rational.Value {
	if len(r.Cell.Variables()) < len(r.Orders) { // it was found in a solved truss, and has no cell
		return nil
	}
	var indices []string
	for _, v := range r.Cell.Variables()[len(r.Orders):] {
		indices = append(indices, v.Name)
	}
	return r.Cell.Shadow(indices...).Pruned().Bounds()
}
