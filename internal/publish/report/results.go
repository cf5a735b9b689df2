package report

import (
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/document"
)

// formula writes the equations of a result, numbered, and the definitions under them.
func (p *paper) formula(e *entry, f *typeset.Formula, closing string) {
	own := *f
	own.Lengths = nil
	own.Branches = rigidBranches(f)
	blocks := publish.Formula(&own, "", e.symbol, "")
	for k, block := range blocks {
		if equation, ok := block.(document.Equation); ok {
			equation.Closing = ","
			blocks[k] = equation
		}
	}
	for _, block := range closed(blocks, closing) {
		if equation, ok := block.(document.Equation); ok && equation.Indent == 0 {
			e.numbers = append(e.numbers, p.equation(p.withDecimal(equation, f)))
		} else {
			p.Add(block)
		}
	}
}

// hasLetters reports whether a formula is printed with definitions under it, besides those of lengths.
func hasLetters(f *typeset.Formula) bool {
	return len(f.Sequences) > 0 || slices.ContainsFunc(f.Branches, func(b typeset.Branch) bool { return len(b.Where) > 0 })
}

func rigidBranches(f *typeset.Formula) []typeset.Branch {
	return slices.DeleteFunc(slices.Clone(f.Branches), func(b typeset.Branch) bool { return b.Void })
}

// withDecimal puts the decimal beside an exact number that is not whole.
func (p *paper) withDecimal(equation document.Equation, f *typeset.Formula) document.Equation {
	v, err := eval.Own().Eval(f.Node())
	if _, whole := v.Int(); len(p.Family.Orders) == 0 && err == nil && !whole && algebra.IsNumeric(v) {
		equation.Rounded = p.style.Decimal(v, publish.ShortDigits)
	}
	return equation
}

// defineLengths gives those of some results that have not been given.
func (p *paper) defineLengths(entries ...*entry) {
	var fresh []model.Definition
	for _, l := range p.lengths {
		isUsed := func(e *entry) bool {
			return e.Formula != nil && slices.ContainsFunc(e.Formula.Lengths, func(own typeset.Definition) bool { return own.Name == l.Name })
		}
		if !p.defined[l.Name] && slices.ContainsFunc(entries, isUsed) {
			fresh, p.defined[l.Name] = append(fresh, model.Definition(l)), true
		}
	}
	if len(fresh) > 0 {
		p.paragraph(document.Phrase("Here %s.", document.Line{}.List(publish.Equalities(fresh))))
	}
}

// skeleton returns that of a result whose coefficients suit the table, or false.
func (p *paper) skeleton(e *entry) (typeset.Skeleton, bool) {
	const widest, short = 80, 32 // characters of a coefficient, and of a formula that stays whole; by taste
	branches := rigidBranches(e.Formula)
	if len(branches) != 1 || len(e.Formula.Sequences) > 0 || e.Chained || e.Round {
		return typeset.Skeleton{}, false
	}
	s := branches[0].Plain
	isLong := e.Quantity == model.Displacement && len(e.Positions) == 0 && typeset.Width(branches[0].Body) > short
	if len(branches[0].Where) == 0 && !isLong {
		return s, false
	}
	isKnown := func(use *expr.Node) bool {
		isOwn := func(c typeset.Coefficient) bool { return c.Name == use.Name }
		return slices.Contains(p.Family.Names(), use.Name) || p.style.IsLength(use.Name) || slices.ContainsFunc(s.Coefficients, isOwn)
	}
	nodes := []*expr.Node{s.Body}
	for _, c := range s.Coefficients {
		nodes = append(nodes, c.Value)
		if typeset.Width(c.Value) > widest || strings.Contains(notation.Plain.Print(c.Value), "harmonic(") {
			return s, false
		}
	}
	return s, len(s.Coefficients) > 1 && !slices.ContainsFunc(expr.Sum(nodes...).FreeNames(), func(use *expr.Node) bool { return !isKnown(use) })
}

func (p *paper) results() {
	if p.has(func(e *entry) bool { return e.numbers == nil }) {
		p.section(document.Phrase("Results"))
		p.notation()
	}
	var rows [][]document.Line
	for _, load := range append(p.loadCases(), "") {
		rest := slices.DeleteFunc(slices.Clone(p.entries), func(e *entry) bool { return e.result.Load != load || e.Formula == nil || e.numbers != nil })
		switch {
		case len(rest) == 0:
		case load == "":
			p.paragraph(document.Phrase("Under no load but the unit forces,"))
		default:
			p.paragraph(document.Phrase("The load case %s gives", p.loadName(load)))
		}
		for k, e := range rest {
			if _, ok := p.skeleton(e); ok || hasLetters(e.Formula) {
				p.claimLetters(e)
			}
			f := *e.Formula
			if s, ok := p.skeleton(e); ok {
				f.Branches = []typeset.Branch{{Body: s.Body, When: f.Branches[len(f.Branches)-1].When}}
				rows = append(rows, coefficientRows(e, s, p.equations+1)...)
			}
			p.formula(e, &f, map[bool]string{false: ",", true: "."}[k == len(rest)-1])
		}
	}
	p.defineLengths(p.entries...)
	if len(rows) > 0 {
		p.paragraph(document.Phrase("Table %s gives the coefficients.", p.nextTable()))
		p.table(document.Table{Caption: document.Phrase("The coefficients of the formulas"), Rows: rows,
			Head: []document.Line{document.Phrase("formula"), document.Phrase("quantity"), document.Phrase("coefficient")}})
	}
	p.missing()
	p.standing()
}

func coefficientRows(e *entry, s typeset.Skeleton, equation int) (rows [][]document.Line) {
	for k, c := range s.Coefficients {
		row := []document.Line{nil, nil, document.Math(expr.Relation(expr.Var(c.Name), "==", c.Value))}
		if k == 0 {
			row[0], row[1] = cite([]int{equation}), document.Math(e.symbol)
		}
		rows = append(rows, row)
	}
	return rows
}

func (p *paper) notation() {
	var meanings []document.Line
	seen := map[string]bool{}
	for _, e := range p.entries {
		if !seen[e.result.Find] {
			meanings, seen[e.result.Find] = append(meanings, p.meaning(e)), true
		}
	}
	var subscripts, signs document.Line
	if len(p.loadCases()) > 1 {
		subscripts = document.Phrase("A subscript is the number of the load case.")
	}
	if p.has(func(e *entry) bool { return e.Quantity == model.BarForce }) {
		signs = document.Phrase("Tension is positive.")
	}
	if len(meanings) > 1 || !p.has(func(e *entry) bool { return e.numbers != nil }) {
		p.paragraph(document.Phrase("In the formulas, %s.", document.Join(meanings, "; ")), subscripts, signs)
	} else {
		p.paragraph(subscripts)
	}
}

// grouped sorts some results by a text, in the order of their first use.
func grouped(entries []*entry, text func(*entry) document.Line) (groups [][]*entry) {
	for _, e := range entries {
		if text(e) == nil {
			continue
		}
		at := slices.IndexFunc(groups, func(g []*entry) bool { return text(g[0]).String() == text(e).String() })
		if at < 0 {
			at, groups = len(groups), append(groups, nil)
		}
		groups[at] = append(groups[at], e)
	}
	return groups
}

func (p *paper) missing() {
	why := func(e *entry) document.Line {
		if e.Formula != nil {
			return nil
		}
		return document.Message(strings.TrimSuffix(strings.TrimPrefix(e.Reason, p.Family.File+": "), "."))
	}
	for _, group := range grouped(p.entries, why) {
		var symbols []*expr.Node
		for _, e := range group {
			symbols = append(symbols, e.symbol)
		}
		p.paragraph(document.Phrase("No formula was found for %s: %s.", document.Line{}.List(symbols), why(group[0])))
	}
}

// standing says once what the formulas rest on.
func (p *paper) standing() { p.paragraph(p.standingOf(p.entries)...) }

func (p *paper) standingOf(entries []*entry) (sentences []document.Line) {
	ground := func(e *entry) document.Line { return p.ground(e, nil) }
	for _, group := range grouped(entries, ground) {
		var numbers []int
		for _, e := range group {
			numbers = append(numbers, e.numbers...)
		}
		sentences = append(sentences, p.ground(group[0], cite(numbers)))
	}
	if slices.ContainsFunc(entries, func(e *entry) bool {
		return !e.Proved && (len(e.Followed) > 0 || strings.HasPrefix(e.Unproved, "line "))
	}) {
		sentences = append(sentences, document.Phrase("Lines are counted in the file that describes the truss."))
	}
	return sentences
}

func (p *paper) ground(e *entry, equations document.Line) document.Line {
	ranges := document.Enumerate(p.ranges(e.Positions))
	where := document.Line{}
	if p.proof != nil && slices.Contains(p.entries, e) {
		where = document.Plain(" ").Then(document.Phrase("(Appendix B)"))
	}
	switch {
	case e.Formula == nil:
		return nil
	case len(p.Family.Orders) > 0 && e.Rigid:
		return document.Phrase("We have proved %s for all %s%s.", equations, ranges, where)
	case len(p.Family.Orders) > 0 && e.Proved:
		return document.Phrase("We have proved %s for all %s at which the truss is rigid%s. Rigidity itself is known at the orders solved, %s.", equations, ranges, where, p.solved())
	}
	return document.Phrase("The grounds for %s are these: %s.", equations, publish.Evidence(p.Family, e.Outcome))
}

// solved returns the orders at which the trusses of the proved results were solved.
func (p *paper) solved() document.Line {
	var points [][]int
	for _, e := range p.entries {
		if e.Proved {
			points = slices.Concat(points, e.Fitted, e.Verified)
		}
	}
	slices.SortFunc(points, slices.Compare)
	return publish.Points(p.Family, slices.CompactFunc(points, slices.Equal))
}
