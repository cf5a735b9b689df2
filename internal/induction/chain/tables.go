package chain

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/guess"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// This file measures and fits the coefficients of the force method.

// form fits a table, and puts lengths for its stand-ins.
func (g *Guesser) form(key string, uses model.Result, indices []string, measure func(*statics.Analysis) []search.Entry) (piecewise.Form, error) {
	return g.fits.Get(key, func() (piecewise.Form, error) {
		form, evidence, err := g.Fit(g.NewTable(uses, indices, func(a *statics.Analysis) ([]search.Entry, error) { return measure(a), nil }))
		if err != nil {
			return nil, err
		}
		g.mu.Lock()
		defer g.mu.Unlock()
		g.evidence = g.evidence.With(evidence)
		return samples.Named(form, g.style)
	})
}

// probe reads the parts of a gauge at one place: own off the primary system, and along off a self-stress.
type probe struct {
	at    []int
	own   map[string]value
	along func(statics.Sparse) map[string]value
}

// gauge fits the laws of some probes. Those of the self-stresses use only some of the lines.
func (g *Guesser) gauge(name string, uses, alongUses model.Result, indices []string, probes func(*statics.Analysis) []probe) (gauge Gauge, err error) {
	gauge.Indices = indices
	gauge.Places, gauge.Positions, _ = guess.Space(g.Sampler, uses)
	own := func(a *statics.Analysis) (entries []search.Entry) {
		for _, p := range probes(a) {
			values := map[string]value{piecewise.ShapeKey: rational.Whole(len(a.Chain.Spanning))}
			maps.Copy(values, p.own)
			for k, x := range a.Chain.Spanning {
				for part, v := range p.along(x) {
					values[SpanningKey(part, k)] = v
				}
			}
			entries = append(entries, samples.EntryOf(p.at, values))
		}
		return entries
	}
	along := func(a *statics.Analysis) (entries []search.Entry) {
		for _, p := range probes(a) {
			for k, x := range a.Chain.Links {
				entries = append(entries, samples.EntryOf(append(slices.Clip(p.at), k+1), p.along(x)))
			}
		}
		return entries
	}
	if gauge.Own, err = g.form("own "+name, uses, indices, own); err != nil {
		return gauge, err
	}
	gauge.Along, err = g.form("along "+name, alongUses, append(slices.Clip(indices), Index), along)
	return gauge, err
}

// work returns the reading of the work that a self-stress does on a state.
func work(a *statics.Analysis, state statics.State) func(statics.Sparse) map[string]value {
	return func(x statics.Sparse) map[string]value { return map[string]value{Whole: a.Work(state, x)} }
}

// equations fits those of the redundants.
func (g *Guesser) equations() (e Equations, err error) {
	e = Equations{Orders: g.Pattern.Bare, Period: g.Changes.Period, IsLength: g.Style.IsLength}
	e.Rows, err = g.form("rows", model.Result{}, []string{Index}, func(a *statics.Analysis) (entries []search.Entry) {
		for k, x := range a.Chain.Links {
			values, state := map[string]value{}, a.State(x)
			for l, other := range a.Chain.Links {
				if coef := a.Work(state, other); !coef.IsZero() {
					values[strconv.Itoa(l-k)] = coef
				}
			}
			entries = append(entries, samples.EntryOf([]int{k + 1}, values))
		}
		return entries
	})
	if err != nil {
		return e, err
	}
	e.Spanning, err = g.gauge("spanning", model.Result{}, model.Result{}, nil, func(a *statics.Analysis) []probe {
		sizes := map[string]value{}
		var states []statics.State
		for k, r := range a.Named() {
			sizes[SizeKey(k)], states = r.Force.Dot(r.Force), append(states, a.State(a.Chain.Spanning[k]))
		}
		return []probe{{own: sizes, along: func(x statics.Sparse) map[string]value {
			gaps := map[string]value{}
			for k, state := range states {
				gaps[strconv.Itoa(k)] = a.Work(state, x)
			}
			return gaps
		}}}
	})
	return e, err
}

// gaps returns the gauge of those under a load case, or under a unit force at any joint.
func (g *Guesser) gaps(key checker.Key) (Gauge, error) {
	uses := guess.Uses(key)
	place, _ := guess.Indices(g.Family, key)
	return g.gauge(key.Of, uses, uses, place, func(a *statics.Analysis) (probes []probe) {
		if !strings.Contains(key.Of, ".") {
			return []probe{{along: func(x statics.Sparse) map[string]value {
				gap := a.Work(a.Load(key.Of), x)
				if !a.Truss.Loads[key.Of].IsOfForces() {
					gap = gap.Add(a.Imposed(key.Of, a.State(x)))
				}
				return map[string]value{Whole: gap}
			}}}
		}
		at := guess.PlaceOf(key)
		for _, joint := range g.Loadable(a.Truss, at) {
			unit := a.Unit([]family.Term{{Target: joint, Along: model.UnitVec(at.Axis)}})
			probes = append(probes, probe{at: a.Truss.Joints[joint].Index.Ints(), along: work(a, unit)})
		}
		return probes
	})
}

// result returns the gauge of a displacement, a force or a reaction.
func (g *Guesser) result(r model.Result) (Gauge, error) {
	return g.gauge("result "+r.Name(), r, r, nil, func(a *statics.Analysis) []probe {
		if r.Quantity == model.Displacement {
			unit := a.Unit(a.Truss.Finds[r.Find])
			return []probe{{own: map[string]value{Whole: a.Shift(r.Load, unit)}, along: work(a, unit)}}
		}
		read := func(state statics.State) map[string]value { return map[string]value{Whole: a.Gauge(r)(state)} }
		return []probe{{own: read(a.Load(r.Load)), along: func(x statics.Sparse) map[string]value { return read(a.State(x)) }}}
	})
}
