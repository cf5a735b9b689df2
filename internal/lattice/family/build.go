package family

import (
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

// builder spells out one truss.
type builder struct {
	*Truss
	env          *eval.Env
	errs         diagnostic.Errors
	joints, bars register
	links        map[int][]model.Vec // by joint
	// conditions are the first few unlike stiffnesses and areas whose signs are left to the symbols.
	conditions []rational.Value
}

// Build returns the truss at the given values of the orders, and in the middle of any
// position that has no value. With an error it may still return what it could build, for a drawing to show. The error is a diagnostic.Errors.
func (f *Family) Build(orders ...int) (*Truss, error) {
	if len(orders) != len(f.Orders) {
		return nil, fmt.Errorf("%s has %s, not %d", f.File, diagnostic.Count(len(f.Orders), "order"), len(orders))
	}
	for i, o := range f.Orders {
		if orders[i] < o.Least {
			return nil, fmt.Errorf("%s starts at %s = %d", f.File, o.Name, o.Least)
		}
	}
	keepsNames := len(f.Declared) > 0
	f = f.AtMiddle()
	if err := f.outOfRange(orders); err != nil {
		err.File, err.Msg = f.File, f.When(orders)+err.Msg
		return nil, diagnostic.Errors{err}
	}
	b := &builder{
		Truss: &Truss{Family: f, Orders: slices.Clone(orders), Dim: f.Dim, Loads: map[string]LoadCase{}, Finds: map[string][]Term{}},
		env:   f.Env(orders...), joints: register{what: "joint"}, bars: register{what: "bar"}, links: map[int][]model.Vec{},
	}
	nodes, joints := plan(b, f.Nodes, "joints")
	bars, barCount := plan(b, f.Bars, "bars")
	supports, _ := plan(b, f.Supports, "supports")
	loads, _ := plan(b, f.Loads, "loads")
	finds, _ := plan(b, f.Finds, "find terms")
	if len(b.errs) > 0 {
		return nil, b.errs.In(f.File)
	}
	b.Joints = make([]Joint, 0, joints)
	b.Bars = make([]Bar, 0, barCount)
	// Second names come after all coordinates, so that they may point down the file.
	run(b, f.Nodes, nodes, b.joints.noting(b.addJoints))
	run(b, f.Nodes, nodes, b.joints.noting(b.addAliases))
	sound := len(b.errs) == 0
	run(b, f.Bars, bars, b.addBars)
	run(b, f.Supports, supports, b.addSupports)
	complete := len(b.errs) == 0
	if !sound { // bars on a missing joint are missing too
		b.bars.cut = f.BarGroups()
	}
	run(b, f.Loads, loads, b.addLoads)
	run(b, f.Finds, finds, b.addFinds)
	if sound {
		b.checkPlaces()
	}
	if complete {
		b.checkLoose()
	}
	if keepsNames {
		b.Truss.builder = b
	}
	return b.Truss, b.errs.In(f.File)
}

// Reloaded returns the truss with the loads and finds of another family. The two must differ only
// in those lines and in the values of positions, and have no moving parts.
func (t *Truss) Reloaded(f *Family) (*Truss, error) {
	b, other := *t.builder, *t
	other.Family, other.Loads, other.Finds = f, map[string]LoadCase{}, map[string][]Term{}
	b.Truss, b.env = &other, f.Env(t.Orders...)
	loads, _ := plan(&b, f.Loads, "loads")
	finds, _ := plan(&b, f.Finds, "find terms")
	if len(b.errs) == 0 {
		run(&b, f.Loads, loads, b.addLoads)
		run(&b, f.Finds, finds, b.addFinds)
	}
	return &other, b.errs.In(f.File)
}

type anyLine interface{ Repetition() model.Line }

func (b *builder) report(pos source.Pos, err error) {
	if err != nil {
		placed := source.At(pos, err)
		placed.Msg = b.Family.When(b.Orders) + placed.Msg
		b.errs.Add(pos, placed)
	}
}

// plan prepares the loops of some lines, and counts their rounds.
func plan[L anyLine](b *builder, lines []L, what string) (loops []*loop, total int) {
	loops = make([]*loop, 0, len(lines))
	for _, line := range lines {
		loops = append(loops, newLoop(b.env, line.Repetition()))
		if len(b.errs) == 0 {
			l, before := loops[len(loops)-1], total
			b.report(line.Repetition().Pos, l.count(&total, what))
			l.rounds = total - before
		}
	}
	return loops, total
}

// run carries lines out. One error ends its line, and the next line still runs.
func run[L anyLine](b *builder, lines []L, loops []*loop, add func(*L, *loop) error) {
	for i := 0; i < len(lines) && !b.errs.Full(); i++ {
		err := add(&lines[i], loops[i])
		if !errors.Is(err, errFollowOn) {
			b.report(lines[i].Repetition().Pos, err)
		}
	}
}

func (b *builder) addJoints(line *model.NodeLine, l *loop) error {
	if line.Alias != nil {
		return nil
	}
	ref := l.foldRef(line.Ref)
	parts := l.foldAll(line.At.Parts)
	return l.run(func() error {
		at, err := l.vec(parts)
		if err != nil {
			return err
		}
		label, err := b.joints.define(l, ref, len(b.Joints))
		if err == nil {
			b.Joints = append(b.Joints, Joint{label, at, line})
		}
		return err
	})
}

func (b *builder) addAliases(line *model.NodeLine, l *loop) error {
	if line.Alias == nil {
		return nil
	}
	return l.run(func() error {
		joint, err := b.joints.find(l, *line.Alias)
		if err != nil {
			return err
		}
		label, err := b.joints.define(l, line.Ref, joint)
		b.Aliases = append(b.Aliases, Alias{label, joint})
		return err
	})
}

func (b *builder) addBars(line *model.BarLine, l *loop) error {
	ref := l.foldRef(line.Ref)
	from := l.foldRef(line.From)
	to := l.foldRef(line.To)
	stiffness := l.fold(line.Stiffness)
	area := l.fold(line.Area)
	return l.run(func() (err error) {
		bar := Bar{Line: line}
		bar.From, err = b.joints.find(l, from)
		if err != nil {
			return err
		}
		bar.To, err = b.joints.find(l, to)
		if err != nil {
			return err
		}
		bar.Stiffness, err = b.positive(l.env, stiffness, "stiffness")
		if err != nil {
			return err
		}
		bar.Area, err = b.positive(l.env, area, "area")
		if err != nil {
			return err
		}
		bar.Label, err = b.bars.define(l, ref, len(b.Bars))
		if err != nil {
			return err
		}
		b.Bars = append(b.Bars, bar)
		p, q := &b.Joints[bar.From], &b.Joints[bar.To]
		same := samePlace(p, q)
		if !same && (MayHideZero(p.At) || MayHideZero(q.At)) {
			same, err = vanishes(p.At.Sub(q.At))
		}
		if same {
			return source.Errorf(ref.Pos, "bar %s has zero length: its ends %s and %s are in one place", bar.Label, p.Label, q.Label)
		}
		return err
	})
}

// vanishes decides whether v is the zero vector.
func vanishes(v model.Vec) (zero bool, err error) {
	if slices.ContainsFunc(v[:], func(c rational.Value) bool { return !c.IsZero() && !eval.MayHideZero(c) }) {
		return false, nil
	}
	for _, c := range v {
		zero, decided := eval.IsZero(c)
		if !decided {
			err = eval.Undecided(c)
		} else if !zero {
			return false, nil
		}
	}
	return err == nil, err
}

// mostConditions bounds the values that are searched together, and so the time.
const mostConditions = 8

func (b *builder) positive(env *eval.Env, n *expr.Node, what string) (v rational.Value, err error) {
	if n == nil {
		return v, nil
	}
	v, err = env.Eval(n)
	if err == nil {
		v, err = eval.Settle(v)
	}
	isAlike := func(old rational.Value) bool { return v.SameShape(old) && v.Coef().Sign() == old.Coef().Sign() }
	if err != nil || v.Coef().Sign() > 0 && v.Size() <= 1 || slices.ContainsFunc(b.conditions, isAlike) {
		return v, err
	}
	switch sign, known := eval.Sign(v); {
	case known && sign <= 0:
		err = source.Errorf(n.Pos, "the %s must be positive, but it is %s", what, notation.Plain.Print(algebra.FromValue(v)))
	case !known && eval.SeemsNeverPositive(v):
		err = source.Errorf(n.Pos, "the %s must be positive, but %s is so nowhere in a search from %d sets of values of its symbols", what, notation.Plain.Print(algebra.FromValue(v)), eval.SearchPoints)
	case !known && len(b.conditions) < mostConditions:
		if eval.SeemsNeverPositive(append(b.conditions, v)...) {
			return v, source.Errorf(n.Pos, "the %s must be positive, but no values of the symbols were found that suit this bar and those before it", what)
		}
		b.conditions = append(b.conditions, v)
	}
	return v, err
}

func (l *loop) direction(v model.Vector) (model.Vec, error) {
	along, err := l.vec(v.Parts)
	if err == nil {
		along, err = settled(along)
	}
	if err == nil && along.IsZero() {
		err = source.Errorf(v.Pos, "a direction cannot be the zero vector")
	}
	return along, err
}

func (b *builder) addSupports(line *model.SupportLine, l *loop) error {
	return l.run(func() error {
		joint, err := b.joints.find(l, line.Joint)
		for i := 0; err == nil && i < len(line.Along); i++ {
			var along model.Vec
			// A link that the joint's others already imply adds nothing to its reaction.
			along, err = l.direction(line.Along[i])
			redundant := true
			if err == nil {
				redundant, err = Implied(b.links[joint], along)
			}
			if err == nil && !redundant {
				b.links[joint] = append(b.links[joint], along)
				b.Links = append(b.Links, Link{joint, along})
			}
		}
		return err
	})
}

// Implied reports whether v is a combination of the held directions.
func Implied(held []model.Vec, v model.Vec) (bool, error) {
	switch len(held) {
	case 0:
		return false, nil
	case 1:
		return vanishes(held[0].Cross(v))
	case 2:
		return vanishes(model.Vec{held[0].Cross(held[1]).Dot(v)})
	}
	return true, nil
}

func (b *builder) addFinds(line *model.FindLine, l *loop) error {
	return l.run(func() (err error) {
		term := Term{Quantity: line.Quantity}
		if line.Quantity == model.BarForce {
			term.Target, err = b.bars.find(l, line.Target)
		} else {
			term.Target, err = b.joints.find(l, line.Target)
			if err == nil {
				term.Along, err = l.unit(line.Along)
			}
		}
		if err == nil && line.Quantity == model.Reaction && b.links[term.Target] == nil && len(b.errs) == 0 {
			err = source.Errorf(line.Target.Pos, "joint %s has no support, and so no reaction", b.Joints[term.Target].Label)
		}
		if err == nil {
			b.Finds[line.Name] = append(b.Finds[line.Name], term)
		}
		return err
	})
}

func (l *loop) unit(v model.Vector) (model.Vec, error) {
	along, err := l.direction(v)
	if err != nil || v.IsAxis {
		return along, err
	}
	length, err := eval.TidySquare(along.Dot(along)).AnyRoot()
	if err != nil {
		return along, source.At(v.Pos, err)
	}
	return along.Scale(length.Inv()), nil
}
