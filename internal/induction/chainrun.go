package induction

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/chain"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// runChain is run for a family whose redundants are many.
func (d *deriver) runChain(j *job, earlier Outcome) (Outcome, error) {
	j.begin()
	j.idle.Store(true) // it reads no truss itself
	o := j.outcome()
	o.Followed, o.light = d.changes.Followed, d.light
	err := d.solveChain(j, &o, earlier)
	if err == nil || errors.As(err, new(*parallel.Panic)) || errors.As(err, new(*statics.Mechanism)) {
		return o, err
	}
	if errors.Is(err, chain.ErrWide) && j.recurrence != nil && !d.light {
		o.Recurrence, _ = j.recurrence(d.laws) // the reason stands without it
		o.Known = d.firstValues(j)
	}
	o.Proof, o.Evidence, o.Reason, o.Stopped = Proof{}, search.Evidence{}, reason(err), d.ctx.Err()
	if o.Reason == "" {
		return o, err
	}
	return o, nil
}

func (d *deriver) solveChain(j *job, o *Outcome, earlier Outcome) error {
	if j.onChain == nil {
		return search.Failf("the redundancy grows with the order%s", j.instead("; `trussform solve` gives the forces at any one"))
	}
	if d.hasMovingParts {
		return search.Failf("the redundancy grows with the order, and a position may then move only loads and finds; give %s a value with --set", j.positions[0])
	}
	if d.isWide {
		return chain.ErrWide
	}
	form, err := j.onChain(d.laws)
	if err != nil {
		return err
	}
	d.laws.mu.Lock()
	o.Evidence = d.laws.evidence
	d.laws.mu.Unlock()
	o.Mechanism, err = d.firstMechanism(d.countJob(checker.Turn), form, o.Evidence)
	if err != nil {
		return err
	}
	if form.IsVoid() {
		return fmt.Errorf("%w\nit is a mechanism at every order that was tried", o.Mechanism)
	}
	formula := d.withinRanges(j.style.Formula(form, d.family.Least()))
	if earlier.sameFormula(formula.Node()) {
		o.Proof = earlier.Proof
	}
	// The algebra is exact, so this guards against a bug, or a law that changes where no fit has looked.
	points := d.chainChecks(d.light || o.Proved)
	right := make([]bool, len(points))
	err = parallel.Each(len(points), func(k int) (err error) {
		right[k], err = d.agreesInDigits(j, formula.Node(), points[k])
		return err
	})
	if at := slices.Index(right, false); at >= 0 && err == nil {
		err = search.Failf("%sthe formula disagrees with the stiffness method", d.family.When(points[at]))
	}
	if err == nil {
		o.Formula, o.form, o.CrossChecked, o.Chained = formula, form, points, true
	}
	return err
}

// chainChecks returns the orders at which a formula is compared with the stiffness method.
func (d *deriver) chainChecks(few bool) (points [][]int) {
	if few {
		return [][]int{d.shifted(1), d.shifted(2)}
	}
	for _, k := range []int{0, 1, 2, 3, 4, 5, 11} {
		points = append(points, d.shifted(k))
	}
	for k := 0; k < 4 && len(d.family.Orders) == 2; k++ {
		point := d.family.Least()
		point[k%2] += 1 + 2*k
		points = append(points, point)
	}
	slices.SortFunc(points, slices.Compare)
	return points
}

// mostMovingCases bounds those of a lemma under a load that moves. By trial, the checker takes seconds
// over fifteen, and minutes over a hundred and fifty.
const mostMovingCases = 60

// lemma returns the formula of a key for a proof by forces and displacements. It has no node if there is none.
func (l *laws) lemma(key checker.Key) (found lemma, err error) {
	load, part := key.Of, chain.Whole
	switch key.Kind {
	case checker.Motion:
		load, part, _ = strings.Cut(key.Of, ".")
	case checker.Constant:
		at := slices.IndexFunc(l.family.LoadCases(), func(load string) bool { return strings.HasPrefix(key.Of, l.stem(load)) })
		if at < 0 {
			return found, nil
		}
		load = l.family.LoadCases()[at]
	}
	solved, err := l.under(load)
	if err != nil {
		return found, err
	}
	found.job = &job{name: key.String(), lemma: true, positions: l.family.Only([]model.Result{{Load: load}}).PositionNames()}
	if key.Kind == checker.Constant {
		v, ok := solved.Constant(key.Of)
		if !ok {
			return lemma{}, nil
		}
		found.form = piecewise.Point(piecewise.Sample{Values: map[string]value{typeset.ValueKey: v}})
	} else {
		found, err = l.field(found.job, solved, key, load, part)
	}
	if err != nil {
		return found, fmt.Errorf("no formula was found for the %s: %w", key.Describe(), err)
	}
	if len(found.positions) > 0 && len(found.form) > mostMovingCases {
		return found, fmt.Errorf("with the load at any place, the formula for the %s has %d cases, too many to check", key.Describe(), len(found.form))
	}
	found.indices = slices.Concat(found.positions, found.indices)
	found.style = l.styleFor(solved, found.indices)
	withoutConstants := func(x *rational.Var) (value, bool, error) {
		if _, isConstant := solved.Constant(x.Name); isConstant {
			return value{}, true, nil
		}
		return x.Value(), true, nil
	}
	// The terms that hold constants are printed apart from the rest.
	found.combine = func(s piecewise.Sample, _ lengthOf) (map[string]value, error) {
		v := s.Values[typeset.ValueKey]
		steady, err := v.Substitute(withoutConstants)
		return map[string]value{typeset.ValueKey: v, typeset.SteadyKey: steady}, err
	}
	found.node = plainNode(found.form, 0, len(l.family.Orders)-1+len(found.positions), found.style.Written)
	return found, nil
}

// field returns the densities of a group of bars, or one part of the displacements of a group of joints.
func (l *laws) field(j *job, solved *chain.Solved, key checker.Key, load, part string) (lemma, error) {
	gauge, parts := l.barGauge, []string{chain.Whole}
	if key.Kind == checker.Motion {
		parts = []string{"x", "y", "z"}[:l.family.Dim]
		axes := map[string]int{}
		for axis, part := range parts {
			axes[part] = axis
		}
		gauge = func(load, group string) (chain.Gauge, error) { return l.jointGauge(load, group, axes) }
	}
	g, err := gauge(load, key.Group)
	if err != nil {
		return lemma{}, err
	}
	forms, err := l.lemmas.get(fmt.Sprint(key.Kind, ";", load, ";", key.Group), func() (map[string]piecewise.Form, error) { return solved.Lemma(g, parts...) })
	j.indices = g.Indices
	return lemma{job: j, form: forms[part], short: func() (piecewise.Form, error) { return solved.ShortLemma(g, part) }}, err
}
