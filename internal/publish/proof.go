package publish

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/working"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/publish/document"
)

// appendix is a proof that is being written. It keeps its first error.
type appendix struct {
	document.Document
	*induction.Argument
	family *family.Family
	sheet  *working.Sheet
	err    error

	// taken has the names of the family, and those that the formulas of a chain share.
	taken []string
	// letterOf is that of the appendix, in a paper.
	letterOf string
	sections int
	states   []working.State // in the order of print
	names    map[working.State]*expr.Node
	// redundants are the listed self-stresses that count, or one of a chain with a letter for its number.
	redundants []working.State
	// written holds what the current section has from the sheet, whose lengths it must define.
	written []*expr.Node
	// standing holds the definitions that need not be repeated.
	standing []typeset.Definition
}

// Proof returns an argument in which something is proved, as sections for a person to follow.
func Proof(ctx context.Context, a *induction.Argument) (document.Document, error) {
	return proof(ctx, a, "")
}

// ProofAppendix is Proof for a paper that has stated the formulas and the truss. Its sections are
// a level lower, and their numbers start with the letter of the appendix.
func ProofAppendix(ctx context.Context, a *induction.Argument, letter string) (document.Document, error) {
	return proof(ctx, a, letter)
}

func proof(ctx context.Context, a *induction.Argument, letter string) (document.Document, error) {
	x := &appendix{letterOf: letter, Argument: a, family: a.Checked, sheet: working.New(ctx, a), names: map[working.State]*expr.Node{}}
	x.taken = slices.Concat(x.family.Names(), sharedNames(a))
	x.nameStates()
	opening := []func(){x.theorem, x.truss, x.equations}
	if letter != "" {
		opening = opening[2:]
	}
	for _, section := range slices.Concat(opening, []func(){x.forces, x.compatibility, x.results, x.rigidity}) {
		section()
		x.defineLengths()
	}
	return x.Document, x.err
}

// Unproved says of each result that has no proof why not.
func Unproved(outcomes []induction.Outcome) (d document.Document) {
	for _, o := range outcomes {
		if o.Formula == nil {
			d.Say(0, document.Phrase("%s: no formula was found: %s", document.Plain(o.Name), document.Message(o.Reason)))
		} else if !o.Proved {
			d.Say(0, document.Phrase("%s: a formula was verified, but not proved: %s", document.Plain(o.Name), document.Message(o.Unproved)))
		}
	}
	return d
}

func (x *appendix) keep(err error) { x.err = cmp.Or(x.err, err) }

func (x *appendix) section(key string, args ...document.Line) {
	x.sections++
	level, number := 1, fmt.Sprint(x.sections, ". ")
	if x.letterOf != "" {
		level, number = 2, x.letterOf+"."+number
	}
	x.Add(document.Heading{Level: level, Line: document.Plain(number).Then(document.Phrase(key, args...))})
}

// prose adds a phrase as a paragraph, in which each %s is an expression.
func (x *appendix) prose(key string, nodes ...*expr.Node) {
	var args []document.Line
	for _, n := range nodes {
		args = append(args, document.Math(n))
	}
	x.Say(0, document.Phrase(key, args...))
}

func (x *appendix) defineLengths() {
	madeUp := slices.DeleteFunc(x.sheet.Style.Lengths(x.written...), x.isDeclared)
	if len(madeUp) > 0 {
		x.prose("Here")
		x.Add(Definitions(madeUp)...)
	}
	x.written = nil
}

func (x *appendix) isDeclared(length typeset.Definition) bool {
	return slices.Contains(x.family.Names(), length.Name)
}

// nameStates calls the states under loads q, those under unit forces u, the self-stresses s and the holds w.
func (x *appendix) nameStates() {
	letters := map[checker.Kind]*expr.Node{
		checker.Load: x.loadState(), checker.Unit: x.unitState(), checker.UnitAt: x.unitState(),
		checker.SelfStress: x.selfStress(), checker.Chain: x.selfStress(), checker.Hold: x.letter("w", "ω"), checker.HoldAt: x.letter("w", "ω"),
	}
	counts := map[string]int{}
	for _, kind := range []checker.Kind{checker.Load, checker.Unit, checker.UnitAt, checker.SelfStress, checker.Chain, checker.Hold, checker.HoldAt} {
		for _, l := range x.Lemmas {
			if state := (working.State{Kind: l.Kind, Of: l.Of}); l.Kind == kind && x.names[state] == nil {
				counts[letters[kind].Name]++
				x.names[state] = numbered(letters[kind], counts[letters[kind].Name])
				x.states = append(x.states, state)
			}
		}
	}
}

// letter returns the first of some letters that is not taken, nor the stem of one.
func (x *appendix) letter(choices ...string) *expr.Node {
	for k := 0; ; k++ {
		letter := strings.Repeat(choices[k%len(choices)], 1+k/len(choices))
		isTaken := func(name string) bool {
			stem, _, _ := strings.Cut(name, "_")
			return strings.TrimRight(stem, "0123456789₀₁₂₃₄₅₆₇₈₉") == letter
		}
		if !slices.ContainsFunc(x.taken, isTaken) {
			return expr.Var(letter)
		}
	}
}

func numbered(letter *expr.Node, number int) *expr.Node {
	return expr.Var(letter.Name + strings.Map(func(r rune) rune { return '₀' + r - '0' }, fmt.Sprint(number)))
}

// loadState and unitState return the letters of the states under loads, and under unit forces.
func (x *appendix) loadState() *expr.Node { return x.letter("q", "p", "τ") }
func (x *appendix) unitState() *expr.Node { return x.letter("u", "v", "η") }

func (x *appendix) selfStress() *expr.Node { return x.letter("s", "σ") }

func (x *appendix) statesOf(kinds ...checker.Kind) []working.State {
	return slices.DeleteFunc(slices.Clone(x.states), func(s working.State) bool { return !slices.Contains(kinds, s.Kind) })
}

func (x *appendix) proved() []induction.Outcome {
	return slices.DeleteFunc(slices.Clone(x.Outcomes), func(o induction.Outcome) bool { return !o.Proved })
}

func (x *appendix) isRigid() bool { return x.proved()[0].Rigid }

func (x *appendix) hasMechanisms() bool { return len(x.Checker.Mechanisms()) > 0 }

func (x *appendix) theorem() {
	x.section("Theorem")
	common := x.family.Over(x.commonPositions())
	switch {
	case !x.isRigid() && len(common.Orders)+len(common.Positions) == 0:
		x.prose("If the truss is rigid, the following holds.")
	case !x.isRigid():
		x.Say(0, document.Phrase("For %s at which the truss is rigid, the following holds.", everyOrder(common)))
	case x.hasMechanisms():
		x.Say(0, document.Phrase("For %s but the mechanisms named, the truss is rigid, and the following holds.", everyOrder(common)))
	default:
		x.Say(0, document.Phrase("For %s the truss is rigid, and the following holds.", everyOrder(common)))
	}
	for _, o := range x.proved() {
		x.Add(document.Heading{Level: 2, Text: o.Name, Silent: true})
		if len(o.Positions) > len(common.Positions) {
			x.Say(0, document.Phrase("For %s:", positionRanges(x.family.Over(o.Positions))))
		}
		x.Add(Formula(x.unsaid(o.Formula), o.Name, Letter(o.Quantity), "the truss is a mechanism")...)
	}
	x.Add(document.Heading{Level: 2})
	symbols := document.Phrase("The symbols are positive.")
	if x.family.HasOpenAngle() {
		symbols = document.Phrase("The symbols are positive, and the angles acute.")
	}
	x.Say(0, symbols.Text(" ").Then(document.Phrase("The bars are linearly elastic and hinged, the supports rigid, and the displacements small.")))
	x.prose("It does not matter how the formulas below were found. Every identity has been checked in exact algebra, with the orders and indices as symbols.")
}

// commonPositions returns those that every result uses.
func (x *appendix) commonPositions() []string {
	return slices.DeleteFunc(x.family.PositionNames(), func(name string) bool {
		return slices.ContainsFunc(x.proved(), func(o induction.Outcome) bool { return !slices.Contains(o.Positions, name) })
	})
}

func (x *appendix) equations() {
	if len(x.states) == 0 {
		return
	}
	x.section("Equilibrium of the joints")
	load, reaction := x.letter("F", "Q", "Φ").Name, x.letter("R", "V", "Ω").Name
	x.prose("The name of a bar stands for its force density: its force, with tension positive, over its length. " +
		"So a bar pulls a joint with its density times the vector to its other end.")
	x.prose("Every joint is of one of these kinds. Each has an equation for each axis, in which %s is the load on it and %s the reaction of its support. "+
		"A reaction is free to take any value.", expr.Var(load), expr.Var(reaction))
	x.loadsOnJoints()
	kinds, err := x.sheet.Joints()
	x.keep(err)
	for _, joint := range kinds {
		x.Say(0, document.Phrase("Joint %s:", where(joint.Label, joint.When)))
		for axis, pull := range joint.Pulls {
			terms := []*expr.Node{expr.Var(load + "_" + "xyz"[axis:axis+1])}
			for k, link := range joint.Links {
				name := numbered(expr.Var(reaction), k+1)
				if along := axisOf(link); along != "" {
					name = expr.Var(reaction + "_" + along)
				}
				if !link[axis].IsInt(0) && !slices.ContainsFunc(terms, func(t *expr.Node) bool { return t.Name == name.Name }) {
					terms = append(terms, expr.Product(link[axis], name))
				}
			}
			x.equation(expr.Int(0), expr.Sum(append(terms, pull)...), nil)
		}
	}
}

// where returns a joint with the condition on its indices, if there is one.
func where(joint, when *expr.Node) document.Line {
	if when == nil {
		return document.Math(joint)
	}
	return document.Phrase("%s, where %s", document.Math(joint), document.Math(when))
}

// axisOf returns the letter of the axis of which a direction is the unit vector, or "".
func axisOf(direction []*expr.Node) string {
	others := slices.DeleteFunc(slices.Clone(direction), func(n *expr.Node) bool { return n.IsInt(0) })
	if at := slices.IndexFunc(direction, func(n *expr.Node) bool { return n.IsInt(1) }); at >= 0 && len(others) == 1 {
		return "xyz"[at : at+1]
	}
	return ""
}

func (x *appendix) equation(left, right, when *expr.Node) {
	x.Add(document.Equation{Left: left, Right: right, When: when, Indent: 1})
	x.written = append(x.written, right)
}

func (x *appendix) cases(left *expr.Node, cases []working.Case, err error) {
	x.keep(err)
	for _, c := range cases {
		x.equation(left, c.Value, c.When)
	}
}

func (x *appendix) forces() {
	states := x.statesOf(checker.Load, checker.Unit, checker.UnitAt, checker.SelfStress, checker.Chain)
	if len(states) == 0 {
		return
	}
	x.section("States of equilibrium")
	text := document.Phrase("A state gives each bar a force density. Each state below satisfies all equations of the joints under its own loads, as substitution shows.")
	if x.hasMechanisms() {
		text = text.Text(" ").Then(document.Phrase("The mechanisms of the theorem are left aside, except in a self-stress."))
	}
	x.Say(0, text)
	for _, state := range states {
		x.Add(document.Heading{Level: 2})
		x.Say(0, x.stateInWords(state))
		x.lemmas(state)
	}
}

// stateInWords says under what load a state is.
func (x *appendix) stateInWords(state working.State) document.Line {
	name := document.Math(x.names[state])
	switch state.Kind {
	case checker.Load:
		return document.Phrase("State %s, under the load case %s:", name, document.Plain(state.Of))
	case checker.Unit:
		return document.Phrase("State %s, under the unit forces of %s:", name, document.Plain(state.Of))
	case checker.SelfStress:
		return document.Phrase("State %s, a self-stress, under no load:", name)
	case checker.Chain:
		return x.chainInWords(x.lemmasOf(state))
	}
	group, axis, _ := strings.Cut(state.Of, ".")
	lemmas := x.lemmasOf(state)
	line := document.Phrase("State %s, under a unit force along %s at %s:", name, document.Plain(axis), document.Math(indexed(group, lemmas[0].Place)))
	if slices.ContainsFunc(lemmas, func(l induction.Lemma) bool { return !slices.Equal(l.Place, lemmas[0].Place) }) {
		return document.Phrase("%s where a bar has another number of indices, those of the joint are the letters that follow its own.", line)
	}
	return line
}

func (x *appendix) chainInWords(lemmas []induction.Lemma) document.Line {
	number := expr.Var(lemmas[0].Indices[len(lemmas[0].Indices)-1])
	line := document.Phrase("States %s, self-stresses, under no load, for each %s from 1 to the number of redundants. Other bars carry nothing:",
		document.Math(expr.Apply(x.selfStress().Name, number)), document.Math(number))
	if slices.ContainsFunc(lemmas, func(l induction.Lemma) bool { return len(l.Indices) != len(lemmas[0].Indices) }) {
		return document.Phrase("%s where a bar has another number of indices, the number of the state is the letter that follows its own.", line)
	}
	return line
}

func indexed(group string, names []string) *expr.Node {
	var indices []*expr.Node
	for _, name := range names {
		indices = append(indices, expr.Var(name))
	}
	return tree.Indexed(group, indices...)
}

// lemmas prints the formulas of a state, group by group.
func (x *appendix) lemmas(state working.State) {
	for _, l := range x.lemmasOf(state) {
		if l.Kind == checker.Chain {
			l = withoutNumberOrZeros(l)
		}
		x.lemma(indexed(l.Group, l.Indices), l)
	}
}

func (x *appendix) lemmasOf(state working.State) []induction.Lemma {
	return slices.DeleteFunc(slices.Clone(x.Lemmas), func(l induction.Lemma) bool { return l.Kind != state.Kind || l.Of != state.Of })
}

func (x *appendix) lemma(left *expr.Node, l induction.Lemma) {
	formula := *x.unsaid(l.Formula)
	formula.Branches = slices.DeleteFunc(slices.Clone(formula.Branches), func(b typeset.Branch) bool { return b.Void })
	formula.Lengths = slices.DeleteFunc(slices.Clone(formula.Lengths), x.isDeclared)
	x.Add(Formula(&formula, "", left, "").Indented(1)...)
}
