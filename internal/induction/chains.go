package induction

import (
	"fmt"
	"slices"
	"strconv"
	"sync"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/chain"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// Where the redundants are many, no result is fitted. The coefficients of the force method are, in the
// orders and the number of the redundant, and package chain solves the equations in symbols. This file
// measures and fits those coefficients.

// mostSpanning is how many redundants may span the others. Each is carried as a symbol; it is a judgement.
const mostSpanning = 3

// chooseSweep looks at two trusses of a family whose redundants are many.
func (d *deriver) chooseSweep(small, large []int) error {
	var analyses []*statics.Analysis
	how := statics.Sweep{Apart: true}
	for _, point := range [][]int{large, small} {
		trial := algebra.TrialPoint(d.family.Symbols, 0) // at which a sweep takes its lengths
		f := d.family.WithNumbers(func(symbol string) rational.Rat { return trial[symbol].Coef() })
		s, err := d.factor(f, point)
		if err != nil {
			return err
		}
		how.FromFar = how.FromFar || len(analyses) == 0 && s.StartsInside()
		analyses = append(analyses, s.AnalyseChain(nil, how))
	}
	how.Apart = len(analyses[0].Chain.Spanning) <= min(mostSpanning, len(analyses[1].Chain.Spanning))
	for k := 0; k < len(analyses) && !how.Apart; k++ {
		analyses[k] = analyses[k].AnalyseChain(nil, how)
	}
	if analyses[0].ChainClasses() > analyses[1].ChainClasses() && analyses[1].Freedoms() == 0 {
		return chain.ErrNoRatio
	}
	d.sweep, d.isWide = &how, analyses[0].IsWide() || !how.Apart
	return nil
}

// laws is what one pass has fitted and solved of a chain, each thing once.
type laws struct {
	*deriver
	fits   memo[string, piecewise.Form]
	solved memo[string, *chain.Solved]
	lemmas memo[string, map[string]piecewise.Form]

	mu       sync.Mutex
	style    *typeset.Style // it names the lengths that change with the orders
	evidence search.Evidence
}

// memo keeps the outcome of a piece of work under its key.
type memo[K comparable, V any] struct{ works sync.Map } // any: whatever the work makes

func (m *memo[K, V]) get(key K, work func() (V, error)) (V, error) {
	once, _ := m.works.LoadOrStore(key, sync.OnceValues(work))
	return once.(func() (V, error))()
}

func (d *deriver) newLaws() *laws { return &laws{deriver: d, style: d.style.Clone()} }

// form fits a table, and puts lengths for its stand-ins.
func (l *laws) form(key string, uses model.Result, indices []string, measure func(*statics.Analysis) []search.Entry) (piecewise.Form, error) {
	return l.fits.get(key, func() (piecewise.Form, error) {
		j := &job{name: key, indices: indices, lemma: true, style: l.deriver.style}
		j.measure = func(a *statics.Analysis) ([]search.Entry, error) {
			entries := measure(a)
			return entries, checkIndices(entries, len(indices), nil)
		}
		j.combine = func(s piecewise.Sample, _ lengthOf) (map[string]value, error) { return s.Values, nil }
		form, evidence, err := l.fit(l.over(j, uses))
		l.mu.Lock()
		defer l.mu.Unlock()
		l.evidence = l.evidence.With(evidence)
		form = slices.Clone(form)
		for k := 0; k < len(form) && err == nil; k++ {
			sign := signInside(form[k].Spans)
			form[k].Values, err = j.assemble(form[k].Sample, func(square value) (value, error) { return l.style.Length(square, sign) })
		}
		return form, err
	})
}

// place is one member of what a gauge reads: a result, a bar or a joint.
type place struct {
	at     []int
	square value
	// own reads each part off the primary system under a load case, and along off a self-stress of the chain.
	own   func(load string) map[string]value
	along func(statics.Sparse) map[string]value
}

func entryOf(at []int, values map[string]value) search.Entry {
	return search.Entry{At: at, Sample: piecewise.Sample{Values: values}}
}

// gauge fits the laws of some places under a load case. They may be those of a find.
func (l *laws) gauge(name string, uses model.Result, indices []string, places func(*statics.Analysis) []place) (g chain.Gauge, err error) {
	return l.gaugeAlong(name, uses, model.Result{Find: uses.Find}, indices, places)
}

// gaugeAlong is gauge, with the lines that the readings of a self-stress use.
func (l *laws) gaugeAlong(name string, uses, alongUses model.Result, indices []string, places func(*statics.Analysis) []place) (g chain.Gauge, err error) {
	load := uses.Load
	g.Indices, g.Positions = indices, l.family.Only([]model.Result{uses}).PositionNames()
	unused := slices.DeleteFunc(l.family.PositionNames(), func(name string) bool { return slices.Contains(g.Positions, name) })
	g.Places = l.pattern.Orders.Shadow(unused...)
	own := func(a *statics.Analysis) (entries []search.Entry) {
		for _, p := range places(a) {
			values := p.own(load)
			values[chain.SquareKey], values[piecewise.ShapeKey] = p.square, rational.Whole(len(a.Chain.Spanning))
			for k, x := range a.Chain.Spanning {
				for part, v := range p.along(x) {
					values[chain.SpanningKey(part, k)] = v
				}
			}
			entries = append(entries, entryOf(p.at, values))
		}
		return entries
	}
	along := func(a *statics.Analysis) (entries []search.Entry) {
		for _, p := range places(a) {
			for k, x := range a.Chain.Links {
				entries = append(entries, entryOf(append(slices.Clip(p.at), k+1), p.along(x)))
			}
		}
		return entries
	}
	err = parallel.Each(2, func(k int) (err error) {
		if k == 0 {
			g.Own, err = l.form(name+" under "+load, uses, indices, own)
		} else {
			g.Along, err = l.form(name, alongUses, append(slices.Clip(indices), chain.Index), along)
		}
		return err
	})
	return g, err
}

// workPlace returns the place whose parts are the work of some states.
func workPlace(a *statics.Analysis, at []int, states map[string]statics.State) place {
	each := func(read func(statics.State) value) map[string]value {
		values := map[string]value{}
		for part, state := range states {
			values[part] = read(state)
		}
		return values
	}
	return place{
		at: at,
		own: func(load string) map[string]value {
			return each(func(state statics.State) value { return a.Shift(load, state) })
		},
		along: func(x statics.Sparse) map[string]value {
			return each(func(state statics.State) value { return a.Work(state, x) })
		},
	}
}

// equations fits those of the redundants.
func (l *laws) equations() (e chain.Equations, err error) {
	e = chain.Equations{Orders: l.pattern.Bare, Period: l.changes.Period, IsLength: l.deriver.style.IsLength}
	e.Rows, err = l.form("rows", model.Result{}, []string{chain.Index}, func(a *statics.Analysis) (entries []search.Entry) {
		links := a.Chain.Links
		for k, x := range links {
			values, state := map[string]value{}, a.State(x)
			for other := range links {
				if coef := a.Work(state, links[other]); !coef.IsZero() {
					values[strconv.Itoa(other-k)] = coef
				}
			}
			entries = append(entries, entryOf([]int{k + 1}, values))
		}
		return entries
	})
	if err != nil {
		return e, err
	}
	e.Spanning, err = l.gauge("spanning", model.Result{}, nil, func(a *statics.Analysis) []place {
		states := map[string]statics.State{}
		for k, x := range a.Chain.Spanning {
			states[strconv.Itoa(k)] = a.State(x)
		}
		p := workPlace(a, nil, states)
		p.own = func(string) map[string]value {
			sizes := map[string]value{}
			for k, r := range a.Named() {
				sizes[chain.SizeKey(k)] = r.Force.Dot(r.Force)
			}
			return sizes
		}
		return []place{p}
	})
	return e, err
}

// gaps returns the gauge of a load case.
func (l *laws) gaps(load string) (chain.Gauge, error) {
	uses := model.Result{Load: load}
	return l.gaugeAlong("gaps of "+load, uses, uses, nil, func(a *statics.Analysis) []place {
		p := workPlace(a, nil, map[string]statics.State{chain.Whole: a.Load(load)})
		work := p.along
		p.along = func(x statics.Sparse) map[string]value {
			gap := work(x)
			if !a.Truss.Loads[load].IsOfForces() {
				gap[chain.Whole] = gap[chain.Whole].Add(a.Imposed(load, a.State(x)))
			}
			return gap
		}
		return []place{p}
	})
}

// under returns the redundants under a load case.
func (l *laws) under(load string) (*chain.Solved, error) {
	return l.solved.get(load, func() (*chain.Solved, error) {
		e, err := l.equations()
		if err != nil {
			return nil, err
		}
		gaps, err := l.gaps(load)
		if err != nil {
			return nil, err
		}
		return e.Solve(l.ctx, gaps, l.stem(load))
	})
}

// stem returns what the names of a load case's constants start with. No name of the family does.
func (l *laws) stem(load string) string {
	stem := "K"
	for slices.ContainsFunc(l.family.Names(), func(name string) bool { return len(name) > len(stem) && name[:len(stem)] == stem }) {
		stem += "K"
	}
	if loads := l.family.LoadCases(); len(loads) > 1 {
		stem += fmt.Sprint(slices.Index(loads, load)+1, "_")
	}
	return stem
}

func (l *laws) resultGauge(r model.Result) (chain.Gauge, error) {
	return l.gauge("find "+r.Find, r, nil, func(a *statics.Analysis) []place {
		if r.Quantity == model.Displacement {
			return []place{workPlace(a, nil, map[string]statics.State{chain.Whole: a.Unit(a.Truss.Finds[r.Find])})}
		}
		read := func(state statics.State) map[string]value { return map[string]value{chain.Whole: a.Gauge(r)(state)} }
		return []place{{
			own:   func(load string) map[string]value { return read(a.Load(load)) },
			along: func(x statics.Sparse) map[string]value { return read(a.State(x)) },
		}}
	})
}

func (l *laws) barGauge(load, group string) (chain.Gauge, error) {
	return l.gauge("bars "+group, model.Result{Load: load}, checker.Indices(&l.family.Model, l.barIndices(group)), func(a *statics.Analysis) (places []place) {
		for _, bar := range barsOf(a.Truss, group) {
			offset := a.Truss.Offset(bar)
			places = append(places, place{
				at: a.Truss.Bars[bar].Index.Ints(), square: offset.Dot(offset),
				own:   func(load string) map[string]value { return map[string]value{chain.Whole: a.Load(load).At(bar)} },
				along: func(x statics.Sparse) map[string]value { return map[string]value{chain.Whole: x.At(bar)} },
			})
		}
		return places
	})
}

// jointGauge has a part for each of some axes.
func (l *laws) jointGauge(load, group string, axes map[string]int) (chain.Gauge, error) {
	return l.gauge(fmt.Sprint("joints ", group, axes), model.Result{Load: load}, checker.Indices(&l.family.Model, l.jointIndices(group)), func(a *statics.Analysis) (places []place) {
		for _, joint := range jointsOf(a.Truss, group) {
			states := map[string]statics.State{}
			for part, axis := range axes {
				states[part] = a.Unit([]family.Term{{Target: joint.Joint, Along: model.UnitVec(axis)}})
			}
			places = append(places, workPlace(a, joint.Index.Ints(), states))
		}
		return places
	})
}

// dunkerley solves for a unit force at each mass, whose number is one more variable, and adds up.
func (l *laws) dunkerley(find string) (*chain.Solved, piecewise.Form, error) {
	e, err := l.equations()
	if err != nil {
		return nil, nil, err
	}
	g, err := l.gauge("masses "+find, model.Result{}, []string{"j'"}, func(a *statics.Analysis) (places []place) {
		for term := range slices.Chunk(a.Truss.Finds[find], 1) {
			unit := a.Unit(term)
			p := workPlace(a, []int{len(places) + 1}, map[string]statics.State{chain.Whole: unit})
			p.own = func(string) map[string]value {
				return map[string]value{chain.Whole: a.Mohr().Add(unit, unit).Total(a.Lengths)}
			}
			places = append(places, p)
		}
		return places
	})
	if err != nil {
		return nil, nil, err
	}
	solved, err := e.Solve(l.ctx, g, "K'")
	if err != nil {
		return nil, nil, err
	}
	form, err := solved.Trace(g)
	return solved, form, err
}

// styleFor returns the style of what a solution gives, with some indices.
func (l *laws) styleFor(solved *chain.Solved, indices []string) *typeset.Style {
	l.mu.Lock()
	style := l.style.Clone()
	l.mu.Unlock()
	style.AddIndices(indices...)
	for _, r := range solved.Ratios() {
		style.AddRatio(r)
	}
	return style
}

// formula returns the form of a gauge under a load case, and gives a job the style for it.
func (l *laws) formula(j *job, load string, gauge func() (chain.Gauge, error)) (piecewise.Form, error) {
	solved, err := l.under(load)
	if err != nil {
		return nil, err
	}
	g, err := gauge()
	if err != nil {
		return nil, err
	}
	j.style = l.styleFor(solved, j.indices)
	var constants []string
	j.redundants = redundantNames(j.style)
	length := func(square value) (value, error) { return j.style.Length(square, rational.Poly.Sign) }
	letters := chain.Letters{Spanning: j.redundants, Length: length, Constant: func(k int) string {
		for len(constants) < k {
			constants = append(constants, j.style.Numbered("K"))
		}
		return constants[k-1]
	}}
	return solved.Formula(g, letters)
}

// result returns the form of a result.
func (l *laws) result(j *job, r model.Result) (piecewise.Form, error) {
	if r.Quantity != model.Flexibility {
		return l.formula(j, r.Load, func() (chain.Gauge, error) { return l.resultGauge(r) })
	}
	if len(j.positions) > 0 {
		return nil, search.Failf("the redundancy grows with the order, and Dunkerley's sum is then sought at one position only; give %s a value with --set", j.positions[0])
	}
	solved, form, err := l.dunkerley(r.Find)
	if err == nil {
		j.style = l.styleFor(solved, nil)
	}
	return form, err
}

// forces returns the form of the forces in a group.
func (l *laws) forces(j *job, load, group string) (piecewise.Form, error) {
	form, err := l.formula(j, load, func() (chain.Gauge, error) { return l.barGauge(load, group) })
	for _, c := range form {
		if c.Values == nil || err != nil {
			continue
		}
		var length value
		length, err = j.style.Length(c.Values[chain.SquareKey], signInside(c.Spans))
		c.Values[typeset.ValueKey] = c.Values[typeset.ValueKey].Mul(length)
		delete(c.Values, chain.SquareKey)
	}
	return form, err
}
