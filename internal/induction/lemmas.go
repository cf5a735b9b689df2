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
// the steps of a group of joints in the elimination order. It is guessed like a result, but hardly
// verified, since the checker does that.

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

// lemmaJob returns the job that finds the formula of a key.
func (d *deriver) lemmaJob(key checker.Key) *job {
	switch {
	case key.Group == "":
		return d.over(d.countJob(key.Kind), model.Result{})
	case key.Kind == checker.Turn:
		return d.over(d.stepJob(key), model.Result{})
	case key.Kind == checker.HoldAt:
		return d.over(d.holdsAtJob(key), model.Result{})
	case key.Kind == checker.Load:
		return d.over(d.stateJob(key), model.Result{Load: key.Of})
	case key.Kind == checker.Unit:
		return d.over(d.stateJob(key), model.Result{Find: key.Of})
	}
	return d.over(d.stateJob(key), model.Result{})
}

// stateIndices names the variables of a state. The place of a unit force is fitted outside the
// bar's own indices.
func (d *deriver) stateIndices(key checker.Key) []string {
	own, outer := d.barIndices(key.Group), 0
	if key.Kind == checker.UnitAt || key.Kind == checker.HoldAt {
		loaded, _, _ := strings.Cut(key.Of, ".")
		outer = d.jointIndices(loaded)
	}
	names := checker.Indices(&d.family.Model, own+outer)
	return slices.Concat(names[own:], names[:own])
}

func (d *deriver) stateJob(key checker.Key) *job {
	loaded, axis, _ := strings.Cut(key.Of, ".")
	names := d.stateIndices(key)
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
