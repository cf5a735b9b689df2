package publish

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/rational"
)

// The significant digits of decimals when none are asked for.
const (
	ShortDigits = 6  // for people
	LongDigits  = 12 // for programs
)

func mechanismMark() document.Line { return document.Phrase("mechanism") }

// Summary returns a table of formulas: results down, and their coefficients across.
func Summary(f *family.Family, outcomes []induction.Outcome) (d document.Document) {
	outcomes, lengths := WithCommonLengths(f, outcomes)
	var letters []string
	for _, o := range outcomes {
		for k := 0; o.Formula != nil && k < len(o.Formula.Branches); k++ {
			for _, c := range shortest(o.Formula.Branches[k]).Coefficients {
				if !slices.Contains(letters, c.Name) {
					letters = append(letters, c.Name)
				}
			}
		}
	}
	slices.Sort(letters)
	table := document.Table{Head: []document.Line{document.Phrase("result"), document.Phrase("formula")}}
	for _, letter := range letters {
		table.Head = append(table.Head, document.Math(expr.Var(letter)))
	}
	add := func(name, formula document.Line) []document.Line {
		table.Rows = append(table.Rows, append([]document.Line{name, formula}, make([]document.Line, len(letters))...))
		return table.Rows[len(table.Rows)-1][2:]
	}
	var own document.Document
	for _, o := range outcomes {
		if o.Formula == nil {
			add(document.Plain(o.Name), document.Phrase("no formula was found"))
			continue
		}
		for _, b := range o.Formula.Branches {
			name := document.Plain(o.Name)
			if b.When != nil {
				name = name.Text(", ").Math(b.When)
			}
			if b.Void {
				add(name, mechanismMark())
				continue
			}
			skeleton := shortest(b)
			row := add(name, document.Math(skeleton.Body))
			for _, c := range skeleton.Coefficients {
				row[slices.Index(letters, c.Name)] = document.Math(c.Value)
			}
		}
		own = append(own, ownGlossary(o.Name, *o.Formula)...)
	}
	return slices.Concat(document.Document{table}, Definitions(lengths), own)
}

// shortest returns a branch whole if it is short, and else its skeleton.
func shortest(b typeset.Branch) typeset.Skeleton {
	const short = 30 // characters; by taste. One letter saves nothing, and then twice as many will do
	if !b.Void && len(b.Where) == 0 && typeset.Width(b.Body) <= short*max(1, 3-len(b.Plain.Coefficients)) {
		return typeset.Skeleton{Body: b.Body}
	}
	return b.Plain
}

// ownGlossary defines the letters of a formula other than its lengths. They may mean something else in other results.
func ownGlossary(name string, f typeset.Formula) (d document.Document) {
	f.Lengths = nil
	if own := Glossary(&f); len(own) > 0 {
		d.Say(0, document.Phrase("in %s:", document.Plain(name)))
		d.Add(own...)
	}
	return d
}

func startTable(rows []induction.Row) (t document.Table) {
	for _, s := range rows[0].Settings {
		t.Head = append(t.Head, document.Math(expr.Var(s.Name)))
	}
	for _, row := range rows {
		var cells []document.Line
		for _, s := range row.Settings {
			cells = append(cells, document.Math(s.Value))
		}
		t.Rows = append(t.Rows, cells)
	}
	return t
}

// Values returns a table of results over some rows.
func Values(results []model.Result, rows []induction.Row, digits int) document.Document {
	table := startTable(rows)
	for _, r := range results {
		table.Head = append(table.Head, document.Plain(r.Name()))
	}
	// A length keeps its name if that means the same in every row.
	meanings := map[string][]string{}
	var lengths []typeset.Definition
	nodes := make([][]*expr.Node, len(rows))
	for i, row := range rows {
		for _, n := range row.Numbers {
			nodes[i] = append(nodes[i], n.Show(row.Style, digits, ShortDigits))
		}
		for _, l := range row.Style.Lengths(nodes[i]...) {
			if text := notation.Plain.Print(l.Value); !slices.Contains(meanings[l.Name], text) {
				meanings[l.Name] = append(meanings[l.Name], text)
				lengths = append(lengths, l)
			}
		}
	}
	sameInAllRows := !slices.ContainsFunc(lengths, func(l typeset.Definition) bool { return len(meanings[l.Name]) > 1 })
	for i, row := range rows {
		for k := range results {
			switch {
			case row.Numbers == nil:
				table.Rows[i] = append(table.Rows[i], mechanismMark())
			case sameInAllRows:
				table.Rows[i] = append(table.Rows[i], document.Math(nodes[i][k]))
			default:
				table.Rows[i] = append(table.Rows[i], document.Math(row.Style.Unname(nodes[i][k])))
			}
		}
	}
	if !sameInAllRows {
		lengths = nil
	}
	return append(document.Document{table}, Definitions(lengths)...)
}

// Coefficients returns a table of the letters of each result's skeleton over some orders.
func Coefficients(f *family.Family, outcomes []induction.Outcome, rows []induction.Row, digits int) (d document.Document) {
	table := startTable(rows)
	style := lattice.NewStyle(f)
	outcomes, lengths := WithCommonLengths(f, outcomes)
	var own document.Document
	over := make([]string, len(table.Head))
	for _, o := range outcomes {
		branch := o.Formula.Branches[len(o.Formula.Branches)-1]
		for _, b := range o.Formula.Branches { // the one with most letters serves the most orders
			if len(b.Plain.Coefficients) > len(branch.Plain.Coefficients) {
				branch = b
			}
		}
		skeleton := branch.Plain
		body := skeleton.Body
		if only := o.Formula.Branches[0]; len(o.Formula.Branches) == 1 && len(skeleton.Coefficients) > 0 && shortest(only).Coefficients == nil {
			body = expr.Relation(only.Body, "==", body) // a short formula is given whole as well
		}
		equation := document.Equation{Label: o.Name, Captioned: len(outcomes) > 1, Left: Letter(o.Quantity), Right: body}
		if len(skeleton.Coefficients) == 0 { // no letter can make it fit the other orders
			equation.When = branch.When
		}
		d.Add(equation)
		shown := typeset.Formula{Branches: []typeset.Branch{{Body: body}}, Sequences: o.Formula.Sequences}
		if slices.ContainsFunc(shown.Sequences, func(def typeset.Definition) bool { return body.Mentions(def.Name) }) {
			own = append(own, ownGlossary(o.Name, shown)...)
		}
		for _, c := range skeleton.Coefficients {
			table.Head = append(table.Head, document.Math(expr.Var(c.Name)))
			over = append(over, o.Name)
		}
		if len(skeleton.Coefficients) == 0 {
			table.Head = append(table.Head, document.Plain(o.Name))
			over = append(over, "")
		}
		for i, row := range rows {
			env := piecewise.Where(f.OrderNames(), row.Orders)
			cells := make([]document.Line, max(1, len(skeleton.Coefficients)))
			whole, err := env.Eval(o.Formula.Named())
			letters, ok := lettersAt(o.Formula, skeleton, env, whole)
			for k := range cells {
				switch {
				case err != nil:
					cells[k] = mechanismMark()
				case k == 0 && (!ok || len(skeleton.Coefficients) == 0) && hasIndexedLength(f, o.Formula, whole):
					cells[k] = writtenOut(f, o.Formula, env, ok)
				case ok:
					cells[k] = document.Math(lattice.Number{Value: letters[k], Exact: !eval.IsLong(letters[k])}.Show(style, digits, ShortDigits))
				case k == 0: // this order does not fit the skeleton
					cells[k] = document.Phrase("value %s", document.Math(style.Inline(whole)))
				}
			}
			table.Rows[i] = append(table.Rows[i], cells...)
		}
	}
	if len(outcomes) > 1 && slices.Max(over) != "" {
		table.Over = over
	}
	return slices.Concat(d, Definitions(lengths), own, document.Document{document.Heading{Level: 2, Silent: true}, table})
}

// hasIndexedLength reports whether a value names a length such as c_i, which means nothing outside its sum.
func hasIndexedLength(f *family.Family, formula *typeset.Formula, v rational.Value) bool {
	return slices.ContainsFunc(formula.Lengths, func(l typeset.Definition) bool {
		return len(indicesOf(f, formula, l.Name)) > 0 && v.Has(algebra.Uses(l.Name))
	})
}

// writtenOut returns the value of a formula with no names for lengths. Unless it has a column of its own, it is marked as a value.
func writtenOut(f *family.Family, formula *typeset.Formula, env *eval.Env, ownColumn bool) document.Line {
	v, err := env.Eval(formula.Node())
	if err != nil {
		return document.Message(err.Error())
	}
	style := lattice.NewStyle(f)
	written := style.Unname(style.Inline(v))
	if ownColumn {
		return document.Math(written)
	}
	return document.Phrase("value %s", document.Math(written))
}

// lettersAt returns the values of the letters that make a skeleton the given value. They
// come from their formulas where those apply, and are otherwise read off the value.
func lettersAt(f *typeset.Formula, skeleton typeset.Skeleton, env *eval.Env, whole rational.Value) ([]rational.Value, bool) {
	body := func(letters []rational.Value) rational.Value {
		with := map[string]*expr.Node{}
		for k, c := range skeleton.Coefficients {
			with[c.Name] = &expr.Node{Value: letters[k]}
		}
		v, _ := env.Eval(tree.Replace(skeleton.Body, with))
		return v
	}
	count := len(skeleton.Coefficients)
	if count == 0 {
		return []rational.Value{whole}, true
	}
	letters := make([]rational.Value, count)
	for k, c := range skeleton.Coefficients {
		letters[k], _ = env.Eval(f.WithSequences(c.Value))
	}
	if body(letters).Equal(whole) {
		return letters, true
	}
	rest := body(make([]rational.Value, count))
	for k := range letters {
		unit := make([]rational.Value, count)
		unit[k] = rational.Whole(1)
		share := body(unit).Sub(rest)
		if share.IsZero() || whole.Equal(rest) {
			letters[k] = rational.Value{}
			continue
		}
		// In the value over this letter's share, the letter is the term free of symbols.
		quotient := whole.Sub(rest).Div(share)
		below := quotient.Den()[0].Mono.String()
		at := slices.IndexFunc(quotient.Num(), func(t rational.Term) bool { return t.Mono.String() == below })
		letters[k] = (rational.Value{})
		if at >= 0 {
			letters[k] = quotient.Num()[at].Coef.Div(quotient.Den()[0].Coef).Value()
		}
	}
	return letters, body(letters).Equal(whole)
}
