package publish

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/working"
)

// These parts of a proof are for redundants that grow in number with the order. The self-stresses are then one formula
// in their number, and the solution of the equations of compatibility is given, to be put into them.

func (x *appendix) isChain() bool { return len(x.statesOf(checker.Chain)) > 0 }

// sharedNames returns those that the formulas of a chain define once, for the whole proof.
func sharedNames(a *induction.Argument) (names []string) {
	for _, l := range a.Lemmas {
		if l.Kind == checker.Redundant || l.Kind == checker.Constant {
			for _, def := range l.Formula.Lengths {
				names = append(names, def.Name)
			}
		}
	}
	return names
}

// withoutNumberOrZeros returns the forces of a chain with just the indices of the bar, and where they are not zero.
func withoutNumberOrZeros(l induction.Lemma) induction.Lemma {
	formula := *l.Formula
	if last := len(formula.Branches) - 1; last >= 0 && !formula.Branches[last].Void && formula.Branches[last].Body.IsInt(0) {
		formula.Branches = formula.Branches[:last]
	}
	l.Formula, l.Indices = &formula, l.Indices[:len(l.Indices)-1]
	return l
}

// link returns the self-stress of the chain whose number is a letter.
func (x *appendix) link(letters ...string) working.State {
	state := working.State{Kind: checker.Chain, Number: x.sheet.Style.Fresh(x.letter(letters...).Name)}
	x.sheet.Style.AddIndices(state.Number)
	x.names[state] = expr.Apply(x.selfStress().Name, expr.Var(state.Number))
	return state
}

// unsaid returns a formula without the definitions that stand already. If it gives one of their
// letters another meaning, it keeps them all, since each may use those before it.
func (x *appendix) unsaid(f *typeset.Formula) *typeset.Formula {
	if !x.isChain() {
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

// solution prints the redundants under a load case, or under a unit force at any joint of a group.
func (x *appendix) solution(of string) {
	lemmas := x.lemmasOf(working.State{Kind: checker.Redundant, Of: of})
	for _, l := range lemmas {
		x.lemma(expr.Apply(x.multipleLetter().Name, expr.Var(l.Indices[0])), l)
	}
	x.constants(lemmas)
}

// constants prints those that some lemmas hold, and then those that they hold.
func (x *appendix) constants(users []induction.Lemma) {
	own := len(users)
	for k := 0; k < len(users); k++ {
		for _, use := range users[k].Node.FreeNames() {
			if !slices.ContainsFunc(users[own:], func(l induction.Lemma) bool { return l.Of == use.Name }) {
				users = append(users, x.lemmasOf(working.State{Kind: checker.Constant, Of: use.Name})...)
			}
		}
	}
	if len(users) > own {
		x.prose("The constants are the same for every self-stress:")
	}
	for _, l := range users[own:] {
		x.lemma(expr.Var(l.Of), l)
	}
}

// substitution gives the equation of each ratio, which is all that the check of a solution needs of it.
func (x *appendix) substitution() {
	x.prose("Substitution shows that every equation of compatibility holds.")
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
