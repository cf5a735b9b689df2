package report

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// steps returns the sequences of the last branch of a result that has any, and that branch.
func (p *paper) steps(e *entry) (steps []induction.Step, branch int) {
	if e.Formula == nil || e.Chained || e.Round || len(e.Positions) > 0 {
		return nil, 0
	}
	var orders []search.Order
	for _, o := range p.Family.Orders {
		orders = append(orders, search.Order(o))
	}
	for branch := range slices.Backward(e.Formula.Branches) {
		if steps := induction.Steps(e.Formula, branch, orders); len(steps) > 0 {
			return steps, branch
		}
	}
	return nil, 0
}

// mainEntry returns the result that is worked through and plotted: a displacement if there is one,
// and of those the first that is plainest.
func (p *paper) mainEntry() *entry {
	rank := func(e *entry) (rank int) {
		steps, _ := p.steps(e)
		hasNone := func(s induction.Step) bool { return len(s.Recurrence) == 0 }
		for _, flaw := range []bool{e.Formula == nil, e.Quantity != model.Displacement, len(steps) == 0, slices.ContainsFunc(steps, hasNone)} {
			rank *= 2
			if flaw {
				rank++
			}
		}
		return rank
	}
	if p.main == nil {
		p.main = slices.MinFunc(p.entries, func(a, b *entry) int { return rank(a) - rank(b) })
	}
	return p.main
}

func (p *paper) derivation() {
	opened := false
	for _, e := range p.entries {
		steps, branch := p.steps(e)
		if len(steps) == 0 || !p.Steps && e != p.mainEntry() {
			continue
		}
		if !opened {
			p.section(document.Phrase("Derivation"))
			opened = true
		}
		p.claimLetters(e)
		steps, _ = p.steps(e)
		p.workThrough(e, steps, e.Formula.Branches[branch])
	}
}

func (p *paper) workThrough(e *entry, steps []induction.Step, b typeset.Branch) {
	opening := document.Phrase("In what follows, %s.", p.meaning(e))
	if e.symbol.Name != e.letter.Name {
		opening = document.Phrase("Consider the load case %s, and let %s be the value under it; here %s.", p.loadName(e.result.Load), document.Math(e.symbol), p.meaning(e))
	}
	first := p.firstValues(e, steps[0])
	if len(first) > 0 {
		p.paragraph(opening, document.Phrase("The first trusses give"))
		p.Add(first...)
		p.paragraph(document.Phrase("These have the common form"))
	} else {
		p.paragraph(opening, document.Phrase("The solutions have the common form"))
	}
	common := p.equation(document.Equation{Left: e.symbol, Right: b.Plain.Body, When: b.When, Closing: "."})
	for k, s := range steps {
		p.sequence(s, k > 0 && steps[k-1].Name == s.Name, k+1 < len(steps) && steps[k+1].Name == s.Name)
	}
	if len(rigidBranches(e.Formula)) == 1 && notation.Plain.Print(b.Body) == notation.Plain.Print(b.Plain.Body) {
		e.numbers = []int{common}
		p.periodic(e.Formula)
	} else {
		p.paragraph(document.Phrase("With the general terms put in, the result is"))
		p.formula(e, e.Formula, ".")
	}
	p.defineLengths(e)
}

// periodic defines the letters of a formula that are no lengths.
func (p *paper) periodic(f *typeset.Formula) {
	own := *f
	own.Lengths = nil
	if glossary := publish.Glossary(&own); len(glossary) > 0 {
		p.paragraph(document.Phrase("The other letters are defined as follows."))
		p.Add(glossary...)
	}
}

// firstValues returns a result at the first orders of a sequence, or nil if those are too long to print.
func (p *paper) firstValues(e *entry, s induction.Step) (equations document.Document) {
	const shown, longest = 3, 70 // values, and the characters of each; by taste
	for _, n := range s.At[:min(shown, len(s.At))] {
		at := append([]typeset.Definition{{Name: s.Along, Value: expr.Int(n)}}, s.Others...)
		env := eval.Own()
		var conditions []*expr.Node
		for _, def := range at {
			v, _ := env.Eval(def.Value) // it is a whole number
			env.Set(def.Name, v)
			conditions = append(conditions, expr.Relation(expr.Var(def.Name), "==", def.Value))
		}
		v, err := env.Eval(e.Formula.Named())
		varies := slices.ContainsFunc(e.Formula.Lengths, func(l typeset.Definition) bool {
			return slices.ContainsFunc(l.Value.FreeNames(), func(use *expr.Node) bool { return !slices.Contains(p.Family.Symbols, use.Name) })
		})
		if err != nil || varies || typeset.Width(p.style.Inline(v)) > longest {
			return nil
		}
		equations.Add(document.Equation{Left: e.symbol, Right: p.style.Inline(v), When: expr.All(conditions...), Closing: ","})
	}
	return closed(equations, ".")
}

// closed gives the last equation of some its punctuation.
func closed(d document.Document, closing string) document.Document {
	for k, block := range slices.Backward(d) {
		if e, ok := block.(document.Equation); ok {
			e.Closing = closing
			d[k] = e
			break
		}
	}
	return d
}

// sequence goes from the values of a coefficient, by way of its recurrence, to its general term. With two
// orders it may follow, or be followed by, the sequence along the other.
func (p *paper) sequence(s induction.Step, follows, isFollowed bool) {
	var terms []document.Line
	var at []*expr.Node
	for k, v := range s.Terms {
		term := document.Math(p.style.Inline(v))
		if number, plain := v.Rat(); plain && number.IsInt() { // as text, no line breaks before its comma
			term = document.Plain(term.String())
		}
		terms, at = append(terms, term), append(at, expr.Int(s.At[k]))
	}
	const listed = 3
	orders := document.Math(expr.Relation(expr.Var(s.Along), "==", at[0]))
	for _, n := range at[1:min(listed, len(at))] {
		orders = orders.Text(", ").Math(n)
	}
	if len(at) > listed {
		orders = orders.Text(", …")
	}
	for _, other := range s.Others {
		orders = document.Phrase("%s and %s", orders, document.Math(expr.Relation(expr.Var(other.Name), "==", other.Value)))
	}
	letter := expr.Var(s.Name)
	values := document.Phrase("For %s the coefficient %s takes the values %s.", orders, document.Math(letter), document.Join(terms, ", "))
	term := document.Math(expr.Relation(letter, "==", s.Value))
	ending := document.Phrase("They have the general term %s.", term)
	if len(s.Recurrence) > 0 {
		p.paragraph(values, document.Phrase("They satisfy the recurrence"))
		recurrence := publish.Recurrence(s.Name, s.Along, s.Recurrence, 0)
		recurrence.Closing, values, ending = ",", nil, document.Phrase("whose solution is %s.", term)
		if follows || isFollowed {
			recurrence.Closing = "."
		}
		p.equation(recurrence)
	}
	switch {
	case isFollowed:
		ending = nil
	case follows:
		ending = document.Phrase("Induction on both orders gives %s.", term)
	}
	p.paragraph(values, ending)
}
