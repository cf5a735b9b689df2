package layout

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
	"github.com/trussform/trussform/internal/induction/guess"
	"github.com/trussform/trussform/internal/induction/samples"
)

// Lemma sets one for people, and returns it also as it is read back from its text. Merging and typesetting could spoil it
// at a small order, so it takes the best layout that says what the guess does.
func Lemma(s *samples.Sampler, key checker.Key, l *guess.Lemma) (formula *typeset.Formula, read *expr.Node, err error) {
	space, _, _ := guess.Space(s, guess.Uses(key), l.Indices...)
	forms := []piecewise.Form{l.Form}
	if regions, isAffine := l.Form.Regions(s.Context(), space); isAffine && len(regions) > 0 && key.Kind != checker.Constant {
		merged, err := piecewise.Merger{Space: space, Orders: len(s.Family.Orders), Equal: l.Equal}.Merge(s.Context(), regions)
		if err == nil {
			forms = []piecewise.Form{merged, l.Form}
		}
	}
	guessed := l.Node(s.Family)
	for k, form := range forms {
		style := l.Style.Clone()
		form = slices.Clone(form)
		for at, c := range form {
			if !c.Void {
				form[at].Sample = Readable(style, c)
			}
		}
		formula = (&Sheet{Sampler: s}).WithinRanges(style.Formula(form, s.Family.Least()))
		for _, candidate := range withZerosLast(key, formula) {
			read, err = readBack(s, candidate)
			// Constants are not known here, so a lemma with its own equality is left to the checker.
			if err == nil && (key.Kind == checker.Constant || repeats(s, space, read, guessed, k == 0 && l.Equal != nil)) {
				return candidate, read, nil
			}
		}
	}
	formula = caseByCase(l.Style.Clone(), guessed)
	read, err = readBack(s, formula)
	return formula, read, err
}

// withZerosLast returns the ways to print a formula. The holds of a group have one case for all bars that carry nothing, as most do.
func withZerosLast(key checker.Key, formula *typeset.Formula) []*typeset.Formula {
	if key.Kind != checker.HoldAt && key.Kind != checker.Chain {
		return []*typeset.Formula{formula}
	}
	short := *formula
	short.Branches = slices.DeleteFunc(slices.Clone(short.Branches), func(b typeset.Branch) bool { return !b.Void && b.Body.IsInt(0) })
	short.Branches = append(short.Branches, typeset.Branch{Body: expr.Int(0)})
	return []*typeset.Formula{&short, formula}
}

// readBack returns a formula as it is read from its text. The condition of its last piece is
// printed for people, so it stays, to be checked like the others.
func readBack(s *samples.Sampler, formula *typeset.Formula) (*expr.Node, error) {
	whole := *formula
	whole.Otherwise = &expr.Node{Op: expr.Undefined}
	n := whole.Node()
	if last := len(n.Args) - 1; n.Op == expr.Cases && last%2 == 0 && n.Args[last].Op == expr.Undefined {
		n.Args = n.Args[:last]
	}
	return notation.ParsePrinted(notation.Plain.Print(n), s.Family.Names()...)
}

// repeats reports whether a formula has a value wherever a guess has one: the same, unless any will do.
func repeats(s *samples.Sampler, space cells.Cell, formula, guessed *expr.Node, anyValue bool) bool {
	return nil == cells.Split(s.Context(), space, func(p *cells.Path) {
		scope := s.Pattern.Scope(p)
		var want value
		if p.Try(func() { want = scope.Eval(guessed) }) != nil {
			return
		}
		if got := scope.Eval(formula); !anyValue && !p.Vanishes(got.Sub(want)) {
			p.Fail(errors.New("they differ"))
		}
	})
}

// caseByCase returns a branch for each case of a guess.
func caseByCase(style *typeset.Style, guessed *expr.Node) *typeset.Formula {
	formula := &typeset.Formula{}
	pairs := guessed.Args
	if guessed.Op != expr.Cases {
		pairs = []*expr.Node{guessed, nil}
	}
	var bodies []*expr.Node
	for pair := range slices.Chunk(pairs, 2) {
		b := typeset.Branch{When: pair[1], Body: pair[0], Void: pair[0].Op == expr.Undefined}
		if v, err := eval.Own().Eval(b.Body); err == nil {
			b.Body = style.Inline(v)
		}
		formula.Branches, bodies = append(formula.Branches, b), append(bodies, b.Body)
	}
	formula.Lengths = style.Lengths(bodies...)
	return formula
}
