package guess

import (
	"slices"
	"strconv"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// Fitted guesses each lemma as the law of a table of solved trusses.
type Fitted struct {
	*samples.Sampler
	// EveryJoint asks for unit forces at all joints of a group, and not only at the masses of a flexibility.
	EveryJoint bool

	counts parallel.Memo[checker.Kind, int]
	plan   parallel.Memo[struct{}, Plan]
}

// Guess is that of a Guesser.
func (g *Fitted) Guess(key checker.Key) (*Lemma, error) {
	t, err := g.Table(key)
	if t == nil {
		return nil, err
	}
	if (key.Kind == checker.Load || key.Kind == checker.Unit) && slices.ContainsFunc(Forces(g.Pattern, key), samples.Turns) {
		return nil, &samples.GrowthError{What: "the number of different cosines grows"}
	}
	if key.Kind == checker.UnitAt && g.EveryJoint {
		if t, err = g.withLaw(key, t); err != nil {
			return nil, err
		}
	}
	form, evidence, err := g.Fit(t)
	if err == nil && key.Kind == checker.HoldAt && len(form) > mostHoldCases {
		err = search.Failf("it has more than %d cases", mostHoldCases)
	}
	if err != nil {
		return nil, err
	}
	l := g.Blank(key)
	l.Form, err = samples.Named(form, l.Style)
	l.Evidence = evidence
	return l, err
}

// Blank returns the lemma of a key, without its form.
func (g *Fitted) Blank(key checker.Key) *Lemma {
	place, own := Indices(g.Family, key)
	l := &Lemma{Positions: g.Family.Only([]model.Result{Uses(key)}).PositionNames(), Indices: slices.Concat(place, own), Style: g.Style.Clone()}
	l.Style.AddIndices(l.Indices...)
	return l
}

// Table returns that of a key, or nil if the proof needs none.
func (g *Fitted) Table(key checker.Key) (*samples.Table, error) {
	switch key.Kind {
	case checker.Load:
		return g.densities(key, func(a *statics.Analysis) statics.State { return a.Load(key.Of) }), nil
	case checker.Unit:
		return g.densities(key, func(a *statics.Analysis) statics.State { return a.Unit(a.Truss.Finds[key.Of]) }), nil
	case checker.UnitAt:
		return g.unitForces(key, g.Loadable), nil
	case checker.SelfStress, checker.Hold:
		return g.numbered(key)
	case checker.Chain:
		return g.chain(key), nil
	case checker.Turn:
		return g.steps(key), nil
	case checker.HoldAt:
		return g.holdsAt(key), nil
	}
	return nil, nil
}

func (g *Fitted) newTable(key checker.Key, measure func(*statics.Analysis) ([]search.Entry, error)) *samples.Table {
	place, own := Indices(g.Family, key)
	return g.NewTable(Uses(key), slices.Concat(place, own), measure)
}

// entries returns the densities of a group in a state, after some outer indices.
func entries(t *family.Truss, group string, outer []int, density func(bar int) value) []search.Entry {
	bars := samples.BarsOf(t, group)
	list := make([]search.Entry, len(bars))
	for k, bar := range bars {
		list[k] = samples.Entry(slices.Concat(outer, t.Bars[bar].Index.Ints()), density(bar))
	}
	return list
}

func (g *Fitted) densities(key checker.Key, state func(*statics.Analysis) statics.State) *samples.Table {
	return g.newTable(key, func(a *statics.Analysis) ([]search.Entry, error) {
		return entries(a.Truss, key.Group, nil, state(a).At), nil
	})
}

// withLaw returns the table of the unit forces at every joint of a group, if that can have a law. Otherwise it is cut down
// to the joints that have a second name: the group that borrows them may have a law of its own.
func (g *Fitted) withLaw(key checker.Key, everyJoint *samples.Table) (*samples.Table, error) {
	errGrow := g.PiecesGrow(everyJoint)
	if errGrow == nil {
		return everyJoint, nil
	}
	least, err := g.Family.Unplaced().Build(g.Shifted(0)...)
	if err != nil || len(borrowed(least, PlaceOf(key))) == 0 {
		return nil, errGrow
	}
	t := g.unitForces(key, borrowed)
	return t, g.PiecesGrow(t)
}

// borrowed returns the joints of a group that have a second name.
func borrowed(t *family.Truss, place statics.GroupAxis) (joints []int) {
	for _, alias := range t.Aliases {
		if t.Joints[alias.Joint].Group == place.Group {
			joints = append(joints, alias.Joint)
		}
	}
	slices.Sort(joints)
	return slices.Compact(joints)
}

func (g *Fitted) unitForces(key checker.Key, loaded func(*family.Truss, statics.GroupAxis) []int) *samples.Table {
	place := PlaceOf(key)
	return g.newTable(key, func(a *statics.Analysis) (list []search.Entry, _ error) {
		for _, joint := range loaded(a.Truss, place) {
			state := a.Unit([]family.Term{{Target: joint, Along: model.UnitVec(place.Axis)}})
			list = append(list, entries(a.Truss, key.Group, a.Truss.Joints[joint].Index.Ints(), state.At)...)
		}
		return list, nil
	})
}

// Loadable returns the joints of a group at which a proof may need a unit force along an axis.
func (g *Fitted) Loadable(t *family.Truss, place statics.GroupAxis) (joints []int) {
	for k, joint := range t.Joints {
		if joint.Group == place.Group && (g.EveryJoint || len(g.Family.Positions) > 0) {
			joints = append(joints, k)
		}
	}
	for _, terms := range t.Finds {
		for _, term := range terms {
			if term.Quantity == model.Flexibility && t.Joints[term.Target].Group == place.Group && !term.Along[place.Axis].IsZero() {
				joints = append(joints, term.Target)
			}
		}
	}
	slices.Sort(joints)
	return slices.Compact(joints)
}

// numbered returns the table of one of the listed self-stresses or holds, or nil if no order has so many.
func (g *Fitted) numbered(key checker.Key) (*samples.Table, error) {
	number, _ := strconv.Atoi(key.Of)
	if count, err := g.mostStates(key.Kind); number > count {
		return nil, err
	}
	return g.listed(key), nil
}

// AnyTable is Table for a state that can be read at any one order, even if no law is known of how many there are.
func (g *Fitted) AnyTable(key checker.Key) *samples.Table {
	if key.Kind == checker.SelfStress {
		return g.listed(key)
	}
	t, _ := g.Table(key) // only a count can fail
	return t
}

func (g *Fitted) listed(key checker.Key) *samples.Table {
	number, _ := strconv.Atoi(key.Of)
	t := g.newTable(key, func(a *statics.Analysis) ([]search.Entry, error) {
		states, err := g.states(a, key.Kind)
		var state statics.State
		if number <= len(states) {
			state = states[number-1]
		}
		return entries(a.Truss, key.Group, nil, state.At), err
	})
	t.OfMechanisms = key.Kind == checker.SelfStress
	return t
}

// mostStates returns how many listed self-stresses, or holds, the truss has at most.
func (g *Fitted) mostStates(kind checker.Kind) (int, error) {
	return g.counts.Get(kind, func() (most int, _ error) {
		t := g.NewTable(model.Result{}, nil, func(a *statics.Analysis) ([]search.Entry, error) {
			states, err := g.states(a, kind)
			return []search.Entry{samples.EntryOf(nil, map[string]value{piecewise.ShapeKey: rational.Whole(len(states))})}, err
		})
		t.OfMechanisms = kind == checker.SelfStress
		form, _, err := g.Fit(t)
		for _, c := range form {
			most = max(most, c.Shape())
		}
		return most, err
	})
}

func (g *Fitted) states(a *statics.Analysis, kind checker.Kind) ([]statics.State, error) {
	switch {
	case kind == checker.Hold:
		_, err := g.peel(a)
		return a.Holds(), err
	case g.Sweep != nil:
		return nil, nil
	}
	// One more than the count allows shows a mechanism.
	states := a.SelfStresses()
	return states[:min(len(states), max(0, a.Truss.Excess()+1))], nil
}

// chain returns the table of all self-stresses, if those are one. The ones that span the others come last.
func (g *Fitted) chain(key checker.Key) *samples.Table {
	if g.Sweep == nil {
		return nil
	}
	return g.newTable(key, func(a *statics.Analysis) (list []search.Entry, _ error) {
		all := slices.Concat(a.Chain.Links, a.Chain.Spanning)
		for _, bar := range samples.BarsOf(a.Truss, key.Group) {
			for k, x := range all {
				list = append(list, samples.Entry(append(a.Truss.Bars[bar].Index.Ints(), k+1), x.At(bar)))
			}
		}
		return list, nil
	})
}

// Redundants is that of a Guesser.
func (g *Fitted) Redundants() (Members, error) {
	return FitMembers(g.Sampler, g.NewTable(model.Result{}, nil, func(a *statics.Analysis) ([]search.Entry, error) {
		return []search.Entry{MembersEntry(nil, a.Named())}, nil
	}))
}
