package publish

import (
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/working"
	"github.com/trussform/trussform/internal/publish/document"
)

func (x *appendix) rigidity() {
	x.section("Rigidity")
	if !x.isRigid() {
		x.prose("That the truss is rigid is assumed, and not proved.")
		x.Add(slices.DeleteFunc(rigidity(x.family, x.proved()), func(b document.Block) bool {
			_, isHeading := b.(document.Heading)
			return isHeading
		})...)
		return
	}
	holds := x.statesOf(checker.Hold)
	x.prose("Take a small motion that keeps the length of every bar and support link. We show, step by step in an elimination order, that each joint stands still. " +
		"A joint cannot move along one of its links, nor along a bar to a joint of an earlier step.")
	x.steps()
	if len(holds) > 0 {
		x.Add(document.Heading{Level: 2})
		x.prose("Nor can it move along a force that a state balances, if that is the state's only load: the work of the force equals that of the bars, which is none. " +
			"These states satisfy the equations of the joints, each under one such force.")
	}
	for k, state := range holds {
		x.Add(document.Heading{Level: 2})
		places, err := x.sheet.Holds(k + 1)
		x.keep(err)
		line := document.Math(x.names[state])
		for i, place := range places {
			along := vector(place.Along)
			if axis := axisOf(place.Along); axis != "" {
				along = document.Math(expr.Var(axis))
			}
			force := provided(document.Phrase("at %s along %s", document.Math(place.Joint), along), place.When)
			if i == 0 {
				line = document.Phrase("%s, under a force %s", line, force)
			} else {
				line = document.Phrase("%s; or %s", line, force)
			}
			x.written = append(x.written, place.Along...)
		}
		x.Say(0, document.Phrase("State %s:", line))
		x.lemmas(state)
	}
	x.holdsOfGroups()
	x.Add(document.Heading{Level: 2})
	if x.family.Dim == 3 {
		x.prose("At every joint, the directions in which it cannot move span the space. So the motion is zero, and the truss is rigid, for dimensions in general position.")
		return
	}
	x.prose("At every joint, the directions in which it cannot move span the plane. So the motion is zero, and the truss is rigid, for dimensions in general position.")
}

// steps sets out the elimination order.
func (x *appendix) steps() {
	step := x.letter("t", "T", "θ")
	x.prose("The elimination order gives each joint the number %s of its step:", step)
	for _, l := range x.lemmasOf(working.State{Kind: checker.Turn}) {
		x.lemma(expr.Apply(step.Name, indexed(l.Group, l.Indices)), l)
	}
}

// holdsOfGroups sets out the holds that every joint of a group has.
func (x *appendix) holdsOfGroups() {
	states := x.statesOf(checker.HoldAt)
	if len(states) == 0 {
		return
	}
	x.Add(document.Heading{Level: 2})
	x.prose("Some joints stand still only together. Each state below is given for every joint of a group, with a unit force on that joint along an axis. " +
		"It need not balance that force in full. It may leave forces on joints of earlier steps, and forces along a link or along the one force of a state above; these do no work. " +
		"All else that it leaves is forces along the same axis, on joints of the same group and step, and their magnitudes add up to less than 1.")
	x.prose("Of the joints of that group and step, take the one that moves farthest along the axis. The bars do no work, so the unit force on it does as much work as the forces that are left. " +
		"But those are smaller in sum, and their joints move no farther. So none of these joints moves along the axis.")
	x.prose("For each place of the unit force we list the bars that carry something, and then the forces left: the right sides of the joints' equations that are not zero, without reactions.")
	for _, state := range states {
		joint, holds, err := x.sheet.GroupHolds(state, len(x.statesOf(checker.Hold)))
		if err != nil {
			x.keep(err)
			return
		}
		_, axis, _ := strings.Cut(state.Of, ".")
		x.Add(document.Heading{Level: 2})
		x.Say(0, document.Phrase("State %s, under a unit force along %s at %s:", document.Math(x.names[state]), document.Plain(axis), document.Math(joint)))
		for _, hold := range holds {
			x.groupHold(hold, axis)
		}
	}
}

// groupHold sets out a hold for one kind of loaded joint.
func (x *appendix) groupHold(hold working.GroupHold, axis string) {
	x.Say(0, document.Phrase("With the force at %s:", where(hold.Joint, hold.When)))
	for _, row := range hold.Rows {
		if row.Role == working.Density {
			x.equation(row.Label, row.Values[0], row.When)
			continue
		}
		force, joint := vector(row.Values), where(row.Label, row.When)
		x.written = append(x.written, row.Values...)
		switch row.Role {
		case working.OnEarlier:
			x.Say(1, document.Phrase("The force %s is left on %s, of an earlier step.", force, joint))
		case working.Blocked:
			x.Say(1, document.Phrase("The force %s is left on %s, which cannot move along it.", force, joint))
		default:
			x.Say(1, document.Phrase("The force %s is left on %s, of the same step.", force, joint))
		}
	}
	if hold.Sum.IsInt(0) {
		x.Say(1, document.Phrase("No force that is left does work, so the sum is 0."))
		return
	}
	x.Say(1, document.Phrase("On the same step, the magnitudes along %s add up to %s, which is less than 1.", document.Plain(axis), document.Math(hold.Sum)))
	x.written = append(x.written, hold.Sum)
}
