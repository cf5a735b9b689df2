package induction

import (
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
)

// layOutLemma writes a lemma for people. Straightening and joining its pieces can spoil it at a
// small order, so it takes the best layout that says what the guess does.
func (p *prover) layOutLemma(key checker.Key) (Lemma, error) {
	guess, err := p.lemma(key)
	if err != nil {
		return Lemma{}, err
	}
	guess.begin()
	defer guess.idle.Store(true)
	l := Lemma{Key: key, Indices: guess.ownIndices()}
	if key.Kind == checker.UnitAt || key.Kind == checker.HoldAt {
		outer := len(l.Indices) - p.barIndices(key.Group)
		l.Place, l.Indices = l.Indices[:outer], l.Indices[outer:]
	}
	if key.Kind == checker.Constant { // it has no cases
		l.Formula = guess.style.Formula(guess.form, p.family.Least())
		l.Node, err = p.readBack(l.Formula)
		return l, err
	}
	if guess.short != nil {
		form, err := guess.short()
		if err == nil {
			l.Formula, err = p.layOut(guess.job, form)
		}
		if err == nil {
			l.Node, err = p.readBack(l.Formula)
		}
		if err == nil && p.covers(l.Node, guess, func(*cells.Path, value) bool { return true }) {
			return l, nil
		}
	}
	for _, form := range []piecewise.Form{p.straighten(guess.job, guess.form, guess.evidence), guess.form} {
		l.Formula, err = p.layOut(guess.job, form)
		if err == nil {
			l.Node, err = p.readBack(l.Formula)
		}
		if err == nil && p.repeats(l.Node, guess) {
			return p.withZerosLast(l, guess), nil
		}
	}
	l.Formula = &typeset.Formula{Branches: caseByCase(guess.node, nil)}
	var bodies []*expr.Node
	for k, b := range l.Formula.Branches {
		if v, err := eval.Own().Eval(b.Body); err == nil {
			l.Formula.Branches[k].Body = guess.style.Inline(v)
			bodies = append(bodies, l.Formula.Branches[k].Body)
		}
	}
	l.Formula.Lengths = guess.style.Lengths(bodies...)
	l.Node, err = p.readBack(l.Formula)
	return l, err
}

// withZerosLast gives the holds of a group one case for all bars that carry nothing, as most do.
func (p *prover) withZerosLast(l Lemma, guess lemma) Lemma {
	if l.Kind != checker.HoldAt {
		return l
	}
	short := *l.Formula
	short.Branches = slices.DeleteFunc(slices.Clone(short.Branches), func(b typeset.Branch) bool { return !b.Void && b.Body.IsInt(0) })
	short.Branches = append(short.Branches, typeset.Branch{Body: expr.Int(0)})
	if node, err := p.readBack(&short); err == nil && p.repeats(node, guess) {
		l.Formula, l.Node = &short, node
	}
	return l
}

// readBack returns a formula as it is read from its text. The condition of its last piece is
// printed for people, so it stays, to be checked like the others.
func (p *prover) readBack(formula *typeset.Formula) (*expr.Node, error) {
	whole := *formula
	whole.Otherwise = &expr.Node{Op: expr.Undefined}
	n := whole.Node()
	if last := len(n.Args) - 1; n.Op == expr.Cases && last%2 == 0 && n.Args[last].Op == expr.Undefined {
		n.Args = n.Args[:last]
	}
	return notation.ParsePrinted(notation.Plain.Print(n), p.family.Names()...)
}

// repeats reports whether a formula has the value of a guess wherever that has one.
func (p *prover) repeats(formula *expr.Node, guess lemma) bool {
	return p.covers(formula, guess, (*cells.Path).Vanishes)
}

// covers reports whether a formula has a value wherever a guess has one, with a difference that is allowed.
func (p *prover) covers(formula *expr.Node, guess lemma, allowed func(*cells.Path, value) bool) bool {
	return nil == cells.Split(p.ctx, p.pattern.Orders.With(guess.ownIndices()...), func(path *cells.Path) {
		scope := path.Scope(p.pattern.Definitions)
		var want value
		if path.Try(func() { want = scope.Eval(guess.node) }) == nil && !allowed(path, scope.Eval(formula).Sub(want)) {
			path.Fail(errors.New("they differ"))
		}
	})
}

// caseByCase returns a branch for each innermost case of a plainNode.
func caseByCase(n, when *expr.Node) (branches []typeset.Branch) {
	if n.Op != expr.Cases {
		return []typeset.Branch{{When: when, Void: n.Op == expr.Undefined, Body: n}}
	}
	for pair := range slices.Chunk(n.Args, 2) {
		branches = append(branches, caseByCase(pair[0], expr.All(when, pair[1]))...)
	}
	return branches
}
