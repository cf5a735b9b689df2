package publish

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/working"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish/document"
)

// These sections prove results by the true forces and displacements, where the redundants are too many to list.

func (x *appendix) isByMotion() bool { return x.proved()[0].Chained }

// unsaid returns a formula without the definitions that stand already. If it gives one of their
// letters another meaning, it keeps them all, since each may use those before it.
func (x *appendix) unsaid(f *typeset.Formula) *typeset.Formula {
	if !x.isByMotion() {
		return f
	}
	short := *f
	short.Lengths = slices.DeleteFunc(slices.Clone(f.Lengths), func(l typeset.Definition) bool {
		return slices.ContainsFunc(x.standing, func(old typeset.Definition) bool { return sameDefinition(l, old) })
	})
	if slices.ContainsFunc(short.Lengths, func(l typeset.Definition) bool { return defines(x.standing, l.Name) }) {
		x.standing, short.Lengths = nil, f.Lengths
	}
	x.standing = append(x.standing, short.Lengths...)
	return &short
}

// displacementOf returns the name of a joint's displacement along an axis.
func (x *appendix) displacementOf(joint *expr.Node, axis int) *expr.Node {
	letters := [][]string{{"u", "ξ"}, {"v", "η"}, {"w", "ζ"}}
	return expr.Apply(x.letter(letters[axis]...).Name, joint)
}

// solvedLoads returns the load cases whose true forces are given.
func (x *appendix) solvedLoads() (loads []string) {
	for _, l := range x.Lemmas {
		if l.Kind == checker.Solution && !slices.Contains(loads, l.Of) {
			loads = append(loads, l.Of)
		}
	}
	return loads
}

func (x *appendix) hooke() {
	if len(x.solvedLoads()) == 0 {
		return
	}
	x.section("Hooke's law and the supports")
	joint := x.letter("J", "G")
	var parts []*expr.Node
	for axis := range x.family.Dim {
		parts = append(parts, x.displacementOf(joint, axis))
	}
	x.Say(0, document.Phrase("A joint %s moves by %s.", document.Math(joint), vector(parts)))
	l := x.letter("l", "ℓ")
	flexibility := expr.Over(expr.Raise(l, expr.Int(3)), expr.Var(family.StiffnessSymbol))
	lengthenings, settlements := x.imposes(x.solvedLoads()...)
	var free func(*expr.Node) *expr.Node
	if lengthenings {
		free = x.freeLengthening
		x.prose("Take a bar of length %s. Its stretch times %s is the vector between its ends times the difference of their displacements. By Hooke's law that equals its density times %s, plus %s times its free lengthening %s:", l, l, flexibility, l, x.lengtheningLetter())
	} else {
		x.prose("Take a bar of length %s. Its stretch times %s is the vector between its ends times the difference of their displacements. By Hooke's law that equals its density times %s:", l, l, flexibility)
	}
	stretches, err := x.sheet.Stretches(x.displacementOf, free)
	x.keep(err)
	x.conditions(stretches)
	var ground working.Displacement
	if settlements {
		ground, parts = x.groundUnder, nil
		for axis := range x.family.Dim {
			parts = append(parts, ground(joint, axis))
		}
		x.Say(0, document.Phrase("The ground under %s moves by %s. Along a link of its support, a joint follows the ground:", document.Math(joint), vector(parts)))
	} else {
		x.prose("No joint moves along a link of its support:")
	}
	links, err := x.sheet.Fixings(x.displacementOf, ground)
	x.keep(err)
	x.conditions(links)
	x.prose("The difference of two solutions of all these equations, with those of the joints, is under no load. So it does no work, and stores no energy. " +
		"It then has no forces, and in a rigid truss no motion. Hence any solution is the true one.")
}

func (x *appendix) conditions(list []working.Condition) {
	for _, c := range list {
		x.equation(c.Left, c.Right, c.When)
		x.written = append(x.written, c.Left)
	}
}

func (x *appendix) solutions() {
	for _, load := range x.solvedLoads() {
		x.section("The solution under the load case %s", document.Plain(load))
		x.imposed(load)
		x.noneImposed(load)
		x.prose("The bars have these densities:")
		x.lemmas(working.State{Kind: checker.Solution, Of: load})
		x.Add(document.Heading{Level: 2})
		x.prose("The joints have these displacements:")
		for axis, letter := range "xyz"[:x.family.Dim] {
			for _, l := range x.lemmasOf(working.State{Kind: checker.Motion, Of: load + "." + string(letter)}) {
				x.lemma(x.displacementOf(indexed(l.Group, l.Indices), axis), l)
			}
		}
		x.constants(load)
		x.Add(document.Heading{Level: 2})
		x.prose("Substitution shows that these satisfy the equations of the joints, Hooke's law and the supports.")
		x.ratioEquations()
	}
}

// constants prints those that the solution under a load case holds, and then those that they hold.
func (x *appendix) constants(load string) {
	users := x.lemmasOf(working.State{Kind: checker.Solution, Of: load})
	for _, axis := range "xyz" {
		users = append(users, x.lemmasOf(working.State{Kind: checker.Motion, Of: load + "." + string(axis)})...)
	}
	own := len(users)
	for k := 0; k < len(users); k++ {
		for _, use := range users[k].Node.FreeNames() {
			if !slices.ContainsFunc(users[own:], func(l induction.Lemma) bool { return l.Of == use.Name }) {
				users = append(users, x.lemmasOf(working.State{Kind: checker.Constant, Of: use.Name})...)
			}
		}
	}
	if len(users) > own {
		x.Add(document.Heading{Level: 2})
		x.prose("The constants are the same for every bar and joint:")
	}
	for _, l := range users[own:] {
		x.lemma(expr.Var(l.Of), l)
	}
}

// ratioEquations gives the equation of each ratio, which is all that the substitution needs of it.
func (x *appendix) ratioEquations() {
	for _, def := range x.standing {
		d, e, ok := eval.SpelledRatio(def.Value)
		if !ok {
			continue
		}
		ratio := expr.Var(def.Name)
		left := expr.Product(e, expr.Sum(expr.Int(1), expr.Raise(ratio, expr.Int(2))))
		x.prose("Of %s it needs only that %s.", ratio, expr.Relation(left, "==", expr.Product(expr.Int(2), d, ratio)))
		if e.Op == expr.Name { // a sum, whose terms may cancel
			x.prose("If %s is zero at some dimensions, the solution there follows by continuity.", e)
		}
	}
}

// readOff says how a result follows from the solution.
func (x *appendix) readOff(r model.Result) {
	switch r.Quantity {
	case model.Displacement:
		x.Say(0, document.Phrase("Read the displacement off the solution under the load case %s:", document.Plain(r.Load)))
	case model.Reaction:
		x.Say(0, document.Phrase("Put the densities under the load case %s into the equations of the supported joint, and solve them for the reaction:", document.Plain(r.Load)))
	default:
		x.Say(0, document.Phrase("The force in a bar is its density under the load case %s, times its length:", document.Plain(r.Load)))
	}
}
