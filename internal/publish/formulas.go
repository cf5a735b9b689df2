// Package publish says what the commands have found: as documents for people, and as
// JSON and algebra-system code for programs.
package publish

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/recurrence"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// Title starts a document about a family.
func Title(f *family.Family) document.Document {
	d := document.Document{document.Heading{Line: document.Title(f.Heading())}}
	if len(f.Settings) > 0 {
		d.Say(0, with(Equalities(f.Settings)))
	}
	return d
}

// InSI says that units were read, and what has become of them.
func InSI() document.Line { return document.Phrase("Values are in SI units (m, kg, N, Pa).") }

// Equalities returns each setting as an equation.
func Equalities(settings []model.Definition) (nodes []*expr.Node) {
	for _, s := range settings {
		nodes = append(nodes, eval.Equality(s.Name, s.Value))
	}
	return nodes
}

// Letter returns the symbol that papers use for a quantity.
func Letter(q model.Quantity) *expr.Node {
	return expr.Var(map[model.Quantity]string{model.Displacement: "Δ", model.BarForce: "S", model.Reaction: "R", model.Flexibility: "Δ_Σ", model.Squares: "Q"}[q])
}

// Outcomes returns the formulas of results or of bar groups, with their evidence. Digits
// is 0 unless they were asked for.
func Outcomes(f *family.Family, outcomes []induction.Outcome, steps bool, digits int) (d document.Document) {
	explained := "" // the mechanism is the truss's, and not each result's
	for _, o := range withRefusalsJoined(outcomes) {
		d.Add(document.Heading{Level: 2, Text: o.Name, Silent: true})
		if o.Formula == nil {
			d.Add(notFound(f, o)...)
			continue
		}
		label, left := barSides(o)
		d.Add(Formula(o.Formula, label, left, "the truss is a mechanism")...)
		d.Add(redundants(o.Redundants)...)
		d.Add(unitRatios(f, o.Formula)...)
		d.Add(inDecimals(f, o, digits)...)
		if m := o.Mechanism; m != nil {
			line := atOrders(f, m.Truss.Orders, document.Message(m.Summary()))
			if line.String() != explained {
				explained = line.String()
				d.Say(1, line)
			}
		}
		d.Say(1, Evidence(f, o))
		if steps && len(o.Positions) > 0 {
			d.Say(1, document.Phrase("no steps are shown, since a sequence needs a value for %s; give one with --set", document.Enumerate(plainLines(o.Positions))))
		} else if steps {
			d.Add(stepsOf(o.Formula, left, orders(f), lattice.NewStyle(f))...)
		}
	}
	return append(d, rigidity(f, outcomes)...)
}

// withRefusalsJoined makes one outcome of those that have nothing to show but the same reason.
func withRefusalsJoined(outcomes []induction.Outcome) (joined []induction.Outcome) {
	isBare := func(o induction.Outcome) bool { return o.Formula == nil && len(o.Fitted)+len(o.Known) == 0 }
	for _, o := range outcomes {
		at := slices.IndexFunc(joined, func(old induction.Outcome) bool { return isBare(o) && isBare(old) && old.Reason == o.Reason })
		if at < 0 {
			joined = append(joined, o)
		} else {
			joined[at].Name += ", " + o.Name
		}
	}
	return joined
}

// unitRatios warns of a geometric sum, whose formula divides by zero where its ratio is 1.
func unitRatios(f *family.Family, formula *typeset.Formula) (d document.Document) {
	isGeometric, seen := false, map[string]bool{}
	var divisors []*expr.Node
	tree.Walk(formula.Named(), func(n *expr.Node) {
		isGeometric = isGeometric || n.Op == expr.Pow && n.Args[0].Mentions(f.Symbols...) && n.Args[1].Mentions(f.OrderNames()...)
		if n.Op != expr.Div {
			return
		}
		for _, factor := range expr.Product(n.Args[1], expr.Var("")).Args {
			if factor.Op == expr.Pow {
				factor = factor.Args[0]
			}
			isOfSymbols := !slices.ContainsFunc(factor.FreeNames(), func(use *expr.Node) bool { return !slices.Contains(f.Symbols, use.Name) })
			v, err := eval.Own().Eval(factor)
			if _, hasSign := eval.Sign(v); factor.Op == expr.Add && isOfSymbols && err == nil && !hasSign && !seen[notation.Plain.Print(factor)] {
				divisors, seen[notation.Plain.Print(factor)] = append(divisors, expr.Relation(factor, "==", expr.Int(0))), true
			}
		}
	})
	if isGeometric && divisors != nil {
		d.Say(1, document.Phrase("the case %s needs a formula of its own, which --set gives", document.Math(expr.Either(divisors...))))
	}
	return d
}

// redundants says what each X is.
func redundants(list []induction.Redundant) (d document.Document) {
	for _, r := range list {
		line := document.Phrase("%s is the force in %s", document.Math(expr.Var(r.Name)), document.Math(r.Of))
		if r.Along != "" {
			line = document.Phrase("%s is the reaction at %s along %s", document.Math(expr.Var(r.Name)), document.Math(r.Of), document.Plain(r.Along))
		}
		d.Say(1, provided(line, r.When))
	}
	return d
}

// inDecimals rounds the result of a single truss, if it is a number or digits were asked for.
func inDecimals(f *family.Family, o induction.Outcome, digits int) (d document.Document) {
	if len(f.Orders)+len(o.Indices)+len(o.Positions) > 0 {
		return nil
	}
	v, err := eval.Own().Eval(o.Formula.Node())
	if _, whole := v.Int(); err == nil && !whole && (digits > 0 || algebra.IsNumeric(v)) {
		d.Say(1, document.Plain("≈ ").Math(lattice.NewStyle(f).Decimal(v, cmp.Or(digits, ShortDigits))))
	}
	return d
}

func notFound(f *family.Family, o induction.Outcome) (d document.Document) {
	d.Say(0, document.Phrase("%s: no formula was found: %s", document.Plain(o.Name), document.Message(o.Reason)))
	if len(o.Fitted) > 0 && len(f.Orders) > 0 {
		d.Say(1, document.Phrase("tried polynomials, periods, powers, recurrences and rational functions on %s", Points(f, o.Fitted)))
	}
	if o.Recurrence != nil {
		d.Add(recurrenceOf(f, o)...)
	}
	known := &typeset.Formula{}
	for _, k := range o.Known {
		if k.Formula == nil {
			d.Say(1, atOrders(f, k.Orders, document.Phrase("a mechanism")))
			continue
		}
		// A length keeps its name if that means the same at each order.
		clashes := func(l typeset.Definition) bool {
			return slices.ContainsFunc(known.Lengths, func(m typeset.Definition) bool { return m.Name == l.Name && !sameDefinition(l, m) })
		}
		if slices.ContainsFunc(k.Formula.Lengths, clashes) {
			d.Say(1, atOrders(f, k.Orders, document.Math(k.Formula.Node())))
			continue
		}
		d.Say(1, atOrders(f, k.Orders, document.Math(k.Formula.Named())))
		known.Lengths = append(known.Lengths, slices.DeleteFunc(slices.Clone(k.Formula.Lengths), func(l typeset.Definition) bool { return defines(known.Lengths, l.Name) })...)
	}
	return append(d, Definitions(known.Lengths)...)
}

// recurrenceOf gives the equations of many redundants, and a result in terms of them.
func recurrenceOf(f *family.Family, o induction.Outcome) (d document.Document) {
	r := o.Recurrence
	k, style := expr.Var(r.Index), lattice.NewStyle(f)
	x, gap, factor, own := tree.Indexed(r.Unknown, k), tree.Indexed(style.Fresh("g", "γ"), k), tree.Indexed(style.Fresh("w", "ρ"), k), expr.Var(style.Fresh("Δ₀"))
	add := func(left *expr.Node, formula *typeset.Formula) {
		d.Add(Formula(formula, "", left, "the truss is a mechanism").Indented(1)...)
	}
	d.Say(1, document.Phrase("the redundants %s follow this recurrence, in which %s comes from the load:", document.Math(x), document.Math(gap)))
	add(expr.Negate(gap), r.Rows)
	for _, bar := range r.Bars {
		d.Say(1, provided(document.Phrase("%s is the force in %s over its length", document.Math(x), document.Math(bar.Of)), bar.When))
	}
	if r.Gaps != nil {
		add(gap, r.Gaps)
		d.Say(1, document.Phrase("the result is %s plus the sum of %s, with", document.Math(own), document.Math(expr.Product(factor, x))))
		add(own, r.Own)
		add(factor, r.Factors)
	}
	d.Say(1, document.Phrase("these coefficients were fitted on %s, and verified at %s", Points(f, r.Fitted), Points(f, r.Verified)))
	return d
}

// Formula returns the equations of a formula and the definitions that they need. Void
// says what an undefined branch means.
func Formula(f *typeset.Formula, label string, left *expr.Node, void string) (d document.Document) {
	shared := sharedDefinitions(f.Branches)
	for k, b := range f.Branches {
		if b.Void {
			line := document.Message(void)
			if label != "" {
				line = document.Plain(label + ": ").Then(line)
			}
			if b.When != nil {
				line = document.Phrase("%s when %s", line, document.Math(b.When))
			}
			d.Say(0, line)
			continue
		}
		d.Add(document.Equation{Label: label, Left: left, Right: b.Body, When: b.When})
		if k+1 == len(f.Branches) || !slices.EqualFunc(b.Where, f.Branches[k+1].Where, sameDefinition) {
			d.Add(Definitions(slices.DeleteFunc(slices.Clone(b.Where), func(def typeset.Definition) bool { return defines(shared, def.Name) }))...)
		}
	}
	return slices.Concat(d, Definitions(shared), Glossary(f))
}

func sameDefinition(x, y typeset.Definition) bool {
	return x.Name == y.Name && notation.Plain.Print(x.Value) == notation.Plain.Print(y.Value)
}

func defines(defs []typeset.Definition, name string) bool {
	return slices.ContainsFunc(defs, func(def typeset.Definition) bool { return def.Name == name })
}

// sharedDefinitions returns those that are long, and the same in all the branches that
// have their letter. They are printed once, after the last branch.
func sharedDefinitions(branches []typeset.Branch) (shared []typeset.Definition) {
	const short = 20 // a judgement: a shorter definition is easier to repeat than to look up
	var all []typeset.Definition
	for _, b := range branches {
		all = append(all, b.Where...)
	}
	for _, def := range all {
		namesakes := slices.DeleteFunc(slices.Clone(all), func(o typeset.Definition) bool { return o.Name != def.Name })
		differs := func(o typeset.Definition) bool { return !sameDefinition(o, def) }
		if len(namesakes) > 1 && !defines(shared, def.Name) && !slices.ContainsFunc(namesakes, differs) && typeset.Width(def.Value) > short {
			shared = append(shared, def)
		}
	}
	return shared
}

// Glossary defines the lengths, sequences and functions that a formula uses.
func Glossary(f *typeset.Formula) document.Document {
	d := append(Definitions(f.Lengths), sequences(f)...)
	defined := map[string]bool{}
	tree.Walk(f.Named(), func(n *expr.Node) {
		if !n.IsCall("harmonic") {
			return
		}
		x, j := expr.Var("x"), expr.Var("j")
		left := expr.Apply("harmonic", append([]*expr.Node{x}, n.Args[1:]...)...)
		if !defined[notation.Plain.Print(left)] {
			term := expr.Over(expr.Int(1), expr.Raise(j, append(slices.Clone(n.Args[1:]), expr.Int(1))[0]))
			d.Add(document.Equation{Left: left, Right: expr.Apply("sum", term, j, expr.Int(1), x), Indent: 1})
			defined[notation.Plain.Print(left)] = true
		}
	})
	return d
}

// Definitions returns an equation for each definition.
func Definitions(defs []typeset.Definition) (d document.Document) {
	for _, def := range defs {
		d.Add(document.Equation{Left: expr.Var(def.Name), Right: def.Value, Indent: 1})
	}
	return d
}

// sequences prints recurrences with their first terms, and periodic letters as tables.
func sequences(f *typeset.Formula) (d document.Document) {
	const perRow = 15 // so that short values fit a line of a terminal
	done := map[string]bool{}
	for _, def := range f.Sequences {
		args := def.Value.Args
		if def.Value.IsCall(expr.Recurrent) {
			order, n := (len(args)-2)/2, args[0]
			from, _ := eval.Own().Int(args[1])
			var first []*expr.Node
			for k, u := range args[2+order:] {
				first = append(first, expr.Relation(expr.Apply(def.Name, expr.Int(from+k)), "==", u))
			}
			d.Add(document.Equation{Left: expr.Apply(def.Name, n), Right: recurrenceSum(def.Name, n, args[2:2+order]), Indent: 1})
			d.Say(1, with(first))
			continue
		}
		if !def.Value.IsCall(expr.Periodic) {
			d.Add(Definitions([]typeset.Definition{def})...)
			continue
		}
		period := expr.Apply("mod", args[0], expr.Int(len(args)-1))
		if done[notation.Plain.Print(period)] {
			continue
		}
		done[notation.Plain.Print(period)] = true
		var remainders []int
		for r := range len(args) - 1 {
			if !f.IsVoidClass(args[0].Name, eval.Class{Period: len(args) - 1, Residue: r}) {
				remainders = append(remainders, r)
			}
		}
		for columns := range slices.Chunk(remainders, perRow) {
			t := document.Table{Head: []document.Line{document.Math(args[0]).Text(fmt.Sprint(" mod ", len(args)-1))}, Indent: 1}
			for _, r := range columns {
				t.Head = append(t.Head, document.Math(expr.Int(r)))
			}
			for _, other := range f.Sequences {
				if a := other.Value.Args; other.Value.IsCall(expr.Periodic) && len(a) == len(args) && a[0].Name == args[0].Name {
					row := []document.Line{document.Math(expr.Var(other.Name))}
					for _, r := range columns {
						row = append(row, document.Math(a[1+r]))
					}
					t.Rows = append(t.Rows, row)
				}
			}
			d.Add(t)
		}
	}
	return d
}

// recurrenceSum returns c₁·A(n − 1) + c₂·A(n − 2) + …
func recurrenceSum(name string, n *expr.Node, coefs []*expr.Node) *expr.Node {
	var terms []*expr.Node
	for k, c := range coefs {
		if !c.IsInt(0) {
			terms = append(terms, expr.Product(c, expr.Apply(name, expr.Sum(n, expr.Int(-k-1)))))
		}
	}
	return expr.Sum(terms...)
}

// Recurrence returns the equation of a recurrence.
func Recurrence(name, variable string, c recurrence.Recurrence, indent int) document.Equation {
	var coefs []*expr.Node
	for _, x := range c {
		coefs = append(coefs, expr.Number(x))
	}
	return document.Equation{Left: expr.Apply(name, expr.Var(variable)), Right: recurrenceSum(name, expr.Var(variable), coefs), Indent: indent}
}

func orders(f *family.Family) (list []search.Order) {
	for _, o := range f.Orders {
		list = append(list, search.Order(o))
	}
	return list
}

// stepsOf shows what papers show: each sequence, its recurrence and its solution.
func stepsOf(formula *typeset.Formula, left *expr.Node, orders []search.Order, style *typeset.Style) (d document.Document) {
	for k, b := range formula.Branches {
		steps := induction.Steps(formula, k, orders)
		if len(steps) == 0 {
			continue
		}
		d.Say(1, document.Phrase("Step by step, with a letter for each sequence:"))
		d.Add(document.Equation{Left: left, Right: b.Plain.Body, When: b.When, Indent: 2})
		for i, s := range steps {
			var terms []*expr.Node
			for _, v := range s.Terms {
				terms = append(terms, style.Inline(v))
			}
			name := document.Math(expr.Var(s.Name))
			if !s.Of.IsInt(1) {
				name = document.Phrase("%s (at %s)", name, document.Math(s.Of))
			}
			places := []document.Line{document.Plain(s.Along + " = " + runs(s.At))}
			for _, other := range s.Others {
				places = append(places, document.Math(expr.Relation(expr.Var(other.Name), "==", other.Value)))
			}
			d.Say(2, document.Phrase("sequence of %s, for %s: %s", name, allOf(places), mathList(terms)))
			if len(s.Recurrence) > 0 {
				d.Add(Recurrence(s.Name, s.Along, s.Recurrence, 3))
			} else if k := len(s.At); k > 0 && s.At[k-1]-s.At[0] == k-1 {
				d.Say(3, document.Phrase("no recurrence with constant coefficients"))
			}
			if i+1 == len(steps) || steps[i+1].Name != s.Name {
				d.Add(document.Equation{Left: expr.Var(s.Name), Right: s.Value, Indent: 3})
			}
		}
	}
	return d
}
