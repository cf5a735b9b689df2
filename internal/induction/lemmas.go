package induction

import (
	"slices"
	"strconv"
	"strings"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// A lemma is a formula that the checker needs: the forces in a group of bars in some state, or
// the turns of a group of joints. It is guessed like a result, but hardly verified, since the
// checker does that.

func entry(at []int, v value) search.Entry {
	return search.Entry{At: at, Sample: piecewise.Sample{Values: map[string]value{typeset.ValueKey: v}}}
}

func (d *deriver) newLemma(key checker.Key, indices []string) *job {
	j := &job{name: key.String(), style: d.style.Clone(), indices: indices, lemma: true, ofMechanisms: key.Kind == checker.SelfStress}
	j.style.AddIndices(indices...)
	j.combine = func(s piecewise.Sample, _ lengthOf) (map[string]value, error) {
		return map[string]value{typeset.ValueKey: s.Values[typeset.ValueKey]}, nil
	}
	return j
}

// countJob finds how many self-stresses, or holds, the truss has at each order.
func (d *deriver) countJob(kind checker.Kind) *job {
	j := d.newLemma(checker.Key{Kind: kind}, nil)
	j.measure = func(a *statics.Analysis) ([]search.Entry, error) {
		var states []statics.State
		var err error
		if kind != checker.Turn { // which has none, and so only tells the mechanisms
			states, err = d.numberedStates(a, kind)
		}
		count := map[string]value{piecewise.ShapeKey: rational.Whole(len(states))}
		return []search.Entry{{Sample: piecewise.Sample{Values: count}}}, err
	}
	return j
}

func (d *deriver) numberedStates(a *statics.Analysis, kind checker.Kind) (states []statics.State, err error) {
	if kind == checker.SelfStress {
		// One more than the count allows shows a mechanism.
		states = a.SelfStresses()
		return states[:min(len(states), max(0, a.Truss.Excess()+1))], nil
	}
	_, err = d.peel(a)
	return a.Holds(), err
}

func (d *deriver) peel(a *statics.Analysis) (statics.Peeling, error) {
	peeling, ok := a.Peel(d.fromMiddle())
	if !ok {
		return peeling, search.Failf("the joints cannot be taken off one by one")
	}
	return peeling, nil
}

// peelsFromMiddle reports whether a truss of many panels cannot be peeled from its supports.
func (d *deriver) peelsFromMiddle() bool {
	const many = 12 // panels; twice the holds that are allowed
	t, err := d.family.Unplaced().Build(d.shifted(many)...)
	if err != nil {
		return false
	}
	_, ok := statics.Peel(t, false)
	return !ok
}

// lemmaJob returns the job that finds the formula of a key.
func (d *deriver) lemmaJob(key checker.Key) *job {
	switch {
	case key.Group == "":
		return d.over(d.countJob(key.Kind), model.Result{})
	case key.Kind == checker.Turn:
		return d.over(d.turnJob(key), model.Result{})
	case key.Kind == checker.Load:
		return d.over(d.stateJob(key), model.Result{Load: key.Of})
	case key.Kind == checker.Unit:
		return d.over(d.stateJob(key), model.Result{Find: key.Of})
	}
	return d.over(d.stateJob(key), model.Result{})
}

func (d *deriver) stateJob(key checker.Key) *job {
	own := d.barIndices(key.Group)
	loaded, axis, _ := strings.Cut(key.Of, ".")
	names := checker.Indices(&d.family.Model, own)
	if key.Kind == checker.UnitAt {
		// The place of the force is fitted outside the bar's own indices.
		names = checker.Indices(&d.family.Model, own+d.jointIndices(loaded))
		names = slices.Concat(names[own:], names[:own])
	}
	j := d.newLemma(key, names)
	everywhere := len(d.family.Positions) > 0
	if key.Kind == checker.UnitAt && d.everyJoint != nil {
		everywhere = d.everyJoint(key.Of)
	}
	j.measure = func(a *statics.Analysis) (entries []search.Entry, err error) {
		add := func(outer []int, state statics.State) {
			bars := barsOf(a.Truss, key.Group)
			entries = slices.Grow(entries, len(bars))
			for _, bar := range bars {
				e := search.Entry{At: slices.Concat(outer, a.Truss.Bars[bar].Index.Ints())}
				if density := state.At(bar); !density.IsZero() { // many are, and need no map
					e = entry(e.At, density)
				}
				entries = append(entries, e)
			}
		}
		switch key.Kind {
		case checker.Load:
			add(nil, a.Load(key.Of))
		case checker.Unit:
			add(nil, a.Unit(a.Truss.Finds[key.Of]))
		case checker.UnitAt:
			along := model.UnitVec(strings.Index("xyz", axis))
			for _, joint := range d.loadable(a.Truss, loaded, along, everywhere) {
				add(a.Truss.Joints[joint].Index.Ints(), a.Unit([]family.Term{{Target: joint, Along: along}}))
			}
		default:
			var states []statics.State
			states, err = d.numberedStates(a, key.Kind)
			number, _ := strconv.Atoi(key.Of)
			add(nil, append(slices.Clip(states), nil)[min(number-1, len(states))])
		}
		return entries, checkIndices(entries, len(names), err)
	}
	return j
}

// loadable returns the joints of a group at which a proof may need a unit force along an axis.
func (d *deriver) loadable(t *family.Truss, group string, axis model.Vec, everywhere bool) (joints []int) {
	for k, joint := range t.Joints {
		if joint.Group == group && everywhere {
			joints = append(joints, k)
		}
	}
	for _, alias := range t.Aliases { // a group whose displacements have a law may borrow from one that has none
		if t.Joints[alias.Joint].Group == group && d.everyJoint != nil {
			joints = append(joints, alias.Joint)
		}
	}
	for _, terms := range t.Finds {
		for _, term := range terms {
			if term.Quantity == model.Flexibility && t.Joints[term.Target].Group == group && !term.Along.Dot(axis).IsZero() {
				joints = append(joints, term.Target)
			}
		}
	}
	slices.Sort(joints)
	return slices.Compact(joints)
}

func (d *deriver) turnJob(key checker.Key) *job {
	names := checker.Indices(&d.family.Model, d.jointIndices(key.Group))
	j := d.newLemma(key, names)
	j.measure = func(a *statics.Analysis) (entries []search.Entry, err error) {
		peeling, err := d.peel(a)
		for k, turn := range peeling.Turns {
			if joint := a.Truss.Joints[k]; joint.Group == key.Group {
				entries = append(entries, entry(joint.Index.Ints(), rational.Whole(turn)))
			}
		}
		return entries, checkIndices(entries, len(names), err)
	}
	return j
}

// checkIndices returns err, or else an error if some entry has another number of indices.
func checkIndices(entries []search.Entry, count int, err error) error {
	if err == nil && slices.ContainsFunc(entries, func(e search.Entry) bool { return len(e.At) != count }) {
		return search.Failf("the members of this group differ in their number of indices")
	}
	return err
}

func (d *deriver) barIndices(group string) int {
	return len(d.family.Bars[slices.IndexFunc(d.family.Bars, func(l model.BarLine) bool { return l.Ref.Group == group })].Ref.Indices)
}

func (d *deriver) jointIndices(group string) int {
	return len(d.family.Nodes[slices.IndexFunc(d.family.Nodes, func(l model.NodeLine) bool { return l.Ref.Group == group })].Ref.Indices)
}

// plainNode writes a form as cases within cases, one level for each variable, with no regard for looks.
// The first level has so many more, since their ranges may overlap one by one.
func plainNode(form piecewise.Form, depth, more int, write func(value) *expr.Node) *expr.Node {
	switch {
	case depth < len(form[0].Spans):
	case form[0].Void:
		return &expr.Node{Op: expr.Undefined}
	default:
		return write(form[0].Values[typeset.ValueKey])
	}
	n := &expr.Node{Op: expr.Cases}
	for len(form) > 0 {
		spans := form[0].Spans[depth : depth+more+1]
		var inner, rest piecewise.Form
		for _, c := range form {
			if slices.EqualFunc(c.Spans[depth:depth+more+1], spans, sameMembers) {
				inner = append(inner, c)
			} else {
				rest = append(rest, c)
			}
		}
		n.Args, form = append(n.Args, plainNode(inner, depth+more+1, 0, write), plainCondition(spans)), rest
	}
	return n
}

func sameMembers(a, b piecewise.Span) bool {
	return sameSpan(a, b) && a.Open == b.Open && a.Period == b.Period && a.Residue == b.Residue
}

func plainCondition(spans []piecewise.Span) *expr.Node {
	var conditions []*expr.Node
	for _, span := range spans {
		x := expr.Var(span.Name)
		if span.Open {
			conditions = append(conditions, expr.Relation(x, ">=", algebra.FromValue(span.From)))
		} else {
			conditions = append(conditions, expr.Relation(algebra.FromValue(span.From), "<=", x), expr.Relation(x, "<=", algebra.FromValue(span.To)))
		}
		if span.Period > 1 {
			conditions = append(conditions, expr.Relation(expr.Apply("mod", x, expr.Int(span.Period)), "==", expr.Int(span.Residue)))
		}
	}
	return expr.All(conditions...)
}
