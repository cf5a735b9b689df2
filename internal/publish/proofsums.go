package publish

import (
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/working"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish/document"
)

// These sections of a proof lead from the states to the results.

// work returns the name of the Maxwell–Mohr sum of two states.
func (x *appendix) work(of ...*expr.Node) *expr.Node {
	return expr.Apply(x.letter("W", "Ψ").Name, of...)
}

func (x *appendix) multipleLetter() *expr.Node { return x.letter("X", "Y", "Z") }

// multiple returns the name of the factor of a listed self-stress in the true state.
func (x *appendix) multiple(number int) *expr.Node { return numbered(x.multipleLetter(), number) }

func (x *appendix) redundancy() *expr.Node { return x.letter("r", "ρ") }

func (x *appendix) compatibility() {
	x.section("The true forces")
	listed := x.statesOf(checker.SelfStress)
	cases, most, err := x.sheet.Redundancy(len(listed))
	x.keep(err)
	x.redundants = listed[:most]
	if x.isChain() {
		x.redundants = []working.State{x.link("m", "μ")}
	}
	r := x.redundancy()
	x.prose("Count the bars and the independent support links, and take away the equations of the joints. That leaves")
	x.cases(r, cases, nil)
	if x.hasMechanisms() {
		x.looseness(r)
	}
	if len(cases) == 1 && cases[0].Value.IsInt(0) {
		x.prose("So a rigid truss is statically determinate: a load has just one state of equilibrium, which gives the true forces.")
	}
	if len(x.redundants) == 0 && len(x.statesOf(checker.Unit, checker.UnitAt)) == 0 {
		return
	}
	q, u, l := x.loadState(), x.unitState(), x.letter("l", "λ")
	x.prose("For two states %s and %s, let %s be the sum over all bars of %s, with each bar's own length and stiffness. That is the Maxwell–Mohr sum.",
		q, u, x.work(q, u), expr.Over(expr.Product(q, u, expr.Raise(l, expr.Int(3))), expr.Var(family.StiffnessSymbol)))
	x.lengths()
	x.defineImposed(q, u)
	if len(x.redundants) > 0 {
		x.forceMethod(len(cases) == 1)
	}
}

// independence shows that the self-stresses are a basis, and returns those that give the equations of compatibility.
// The redundancy is steady if it is the same at all orders.
func (x *appendix) independence(isSteady bool) (rows []working.State) {
	r, most := x.redundancy(), len(x.redundants)
	if x.isChain() {
		one, other := x.redundants[0], x.link("ν", "κ")
		x.prose("Each of the %s self-stresses has a bar or a link that carries a force in it, and in none before it. So they are independent, and every self-stress of a rigid truss is a combination of them.", r)
		x.prose("Their sums are symmetric. For %s they are:", expr.All(expr.Relation(expr.Int(1), "<=", expr.Var(one.Number)),
			expr.Relation(expr.Var(one.Number), "<=", expr.Var(other.Number)), expr.Relation(expr.Var(other.Number), "<=", r)))
		x.product(one, other)
		return []working.State{other}
	}
	x.prose("The self-stresses have these sums:")
	for k, a := range x.redundants {
		for _, b := range x.redundants[k:] {
			x.product(a, b)
		}
	}
	if most == 1 && isSteady {
		x.prose("That is not zero, so every self-stress of a rigid truss is a multiple of %s.", x.names[x.redundants[0]])
	} else {
		x.prose("For the first %s self-stresses these sums make a matrix whose determinant is not zero. So those are independent, and every self-stress of a rigid truss is a combination of them.", r)
	}
	if !isSteady {
		x.Say(0, document.Phrase("Where %s is less than %s, the later self-stresses are left out of all that follows.", document.Math(r), document.Int(most)))
	}
	return x.redundants
}

// forceMethod sets out the equations of compatibility, and their solution where that is one formula.
func (x *appendix) forceMethod(isSteady bool) {
	rows, q := x.independence(isSteady), x.loadState()
	x.prose("If a state %s balances a load, the true state is therefore %s. It is compatible, that is, a self-stress does no work on its displacements:", q, x.trueState(q, func(s *expr.Node) *expr.Node { return s }))
	for _, s := range rows {
		elastic := x.trueState(q, func(other *expr.Node) *expr.Node { return x.work(other, x.names[s]) })
		x.equation(expr.Int(0), x.withImposed(elastic, q, x.names[s], x.statedLoads()...), x.numbers(s))
	}
	if loads := x.statesOf(checker.Load); len(loads) > 0 {
		x.prose("These equations have one solution for each load case. Their free terms are")
		for _, load := range loads {
			for _, s := range rows {
				x.product(load, s)
				x.imposedWork(load, s)
			}
		}
	}
	isSolved := false
	for _, load := range x.statesOf(checker.Load) {
		switch {
		case len(x.lemmasOf(working.State{Kind: checker.Redundant, Of: load.Of})) > 0:
			x.defineLengths()
			x.prose("So with %s", x.names[load])
			x.solution(load.Of)
			isSolved = true
		case !x.isChain() && len(x.redundants) == 1 && isSteady:
			multiple, err := x.sheet.Multiple(load, x.redundants[0])
			if len(multiple) > 0 {
				x.prose("So with %s", x.names[load])
			}
			x.cases(x.multiple(1), multiple, err)
		}
	}
	if isSolved {
		x.substitution()
	}
}

// numbers returns the range of the number of a self-stress in a chain, or nil for a listed one.
func (x *appendix) numbers(s working.State) *expr.Node {
	if s.Number == "" {
		return nil
	}
	return expr.All(expr.Relation(expr.Int(1), "<=", expr.Var(s.Number)), expr.Relation(expr.Var(s.Number), "<=", x.redundancy()))
}

// looseness says why the mechanisms are such.
func (x *appendix) looseness(r *expr.Node) {
	tooFew, enough, err := x.sheet.Looseness()
	x.keep(err)
	switch {
	case !enough:
		x.prose("That is for the orders that the theorem does not call mechanisms. At those that it does, the count is negative: there are too few bars and links.")
	case !tooFew:
		x.prose("That is for the orders that the theorem does not call mechanisms. At those that it does, %s of the self-stresses above are independent; a rigid truss has just %s.", expr.Sum(r, expr.Int(1)), r)
	default:
		x.prose("That is for the orders that the theorem does not call mechanisms. At those that it does, the count is negative, or else %s of the self-stresses above are independent; a rigid truss has just %s.", expr.Sum(r, expr.Int(1)), r)
	}
}

// trueState returns something linear, taken of q + X₁s₁ + X₂s₂ + …
func (x *appendix) trueState(q *expr.Node, of func(*expr.Node) *expr.Node) *expr.Node {
	if x.isChain() {
		number := expr.Var(x.redundants[0].Number)
		term := expr.Product(expr.Apply(x.multipleLetter().Name, number), of(x.names[x.redundants[0]]))
		return expr.Sum(of(q), expr.Apply("sum", term, number, expr.Int(1), x.redundancy()))
	}
	terms := []*expr.Node{of(q)}
	for k, s := range x.redundants {
		terms = append(terms, expr.Product(x.multiple(k+1), of(x.names[s])))
	}
	return expr.Sum(terms...)
}

func (x *appendix) product(a, b working.State) {
	cases, err := x.sheet.Product(a, b)
	x.cases(x.work(x.names[a], x.names[b]), cases, err)
}

func (x *appendix) lengths() {
	rows, err := x.sheet.Bars()
	x.keep(err)
	t := document.Table{Head: []document.Line{document.Phrase("bars"), document.Phrase("length"), document.Phrase("stiffness")}, Indent: 1}
	for _, row := range rows {
		bars := document.Math(row.Label)
		if row.When != nil {
			bars = bars.Text(", ").Math(row.When)
		}
		t.Rows = append(t.Rows, []document.Line{bars, document.Math(row.Length), document.Math(row.Stiffness)})
		x.written = append(x.written, row.Length, row.Stiffness)
	}
	x.Add(t)
}

func (x *appendix) results() {
	x.section("The results")
	for _, o := range x.proved() {
		all := x.family.Results()
		r := all[slices.IndexFunc(all, func(r model.Result) bool { return r.Name() == o.Name })]
		x.Add(document.Heading{Level: 2, Text: o.Name})
		load := x.names[working.State{Kind: checker.Load, Of: r.Load}]
		itself := func(s *expr.Node) *expr.Node { return s }
		switch {
		case r.Quantity == model.Displacement:
			x.displacement(r)
		case r.Quantity == model.Flexibility:
			x.flexibility(r)
		case x.Checker.ByWhole(r):
			x.prose("The loads and the reactions have no resultant and no moment. These equations of the whole truss fix the reaction:")
		case r.Quantity == model.Reaction:
			x.prose("Put the state %s into the equations of the supported joint, and solve them for the reaction:", x.trueState(load, itself))
		default:
			x.prose("The force in a bar is its density in the state %s, times its length:", x.trueState(load, itself))
		}
		x.conclude(o)
	}
}

func (x *appendix) displacement(r model.Result) {
	load, unit := working.State{Kind: checker.Load, Of: r.Load}, working.State{Kind: checker.Unit, Of: r.Find}
	total := x.trueState(x.names[load], func(s *expr.Node) *expr.Node { return x.work(s, x.names[unit]) })
	total = x.withImposed(total, x.names[load], x.names[unit], r.Load)
	x.prose("By virtual work the displacement is %s. The groups of bars add to %s as follows.", total, x.work(x.names[load], x.names[unit]))
	x.shares(x.sheet.Shares(load, unit))
	closing := document.Phrase("Their total is")
	if lengthenings, settlements := x.imposes(r.Load); lengthenings || settlements {
		x.prose("What the load case imposes gives")
		x.imposedWork(load, unit)
		closing = document.Phrase("The total is")
	}
	if len(x.redundants) == 0 {
		x.Say(0, closing)
		return
	}
	x.prose("The self-stresses give")
	for _, s := range x.redundants {
		x.product(s, unit)
	}
	x.prose("With the solution of the equations of compatibility, the total is")
}

func (x *appendix) flexibility(r model.Result) {
	u := x.unitState()
	total := x.trueState(u, func(s *expr.Node) *expr.Node { return x.work(s, u) })
	x.prose("Let %s be the state under one of the unit forces. By virtual work, the displacement along that force is %s. "+
		"Summed over all the unit forces, the groups of bars add to %s as follows.", u, total, x.work(u, u))
	x.shares(x.sheet.Dunkerley(r.Find))
	if len(x.redundants) == 0 {
		x.prose("Their total is")
		return
	}
	x.prose("Each unit force is a load with equations of compatibility of its own. Their free terms depend on its joint.")
	x.gaps(r, u)
	if !x.isChain() {
		x.eliminate(r, u)
		return
	}
	for _, state := range x.statesOf(checker.UnitAt) {
		if lemmas := x.lemmasOf(working.State{Kind: checker.Redundant, Of: state.Of}); len(lemmas) > 0 {
			group, _, _ := strings.Cut(state.Of, ".")
			x.prose("So with %s, and the force at %s", x.names[state], indexed(group, lemmas[0].Place))
			x.solution(state.Of)
		}
	}
	x.substitution()
	x.prose("With the solution of the equations of compatibility, the total is")
}

// gaps prints the sums of the self-stresses with the state under each unit force of a find.
func (x *appendix) gaps(r model.Result, u *expr.Node) {
	gaps, err := x.sheet.Gaps(r.Find, x.redundants)
	x.keep(err)
	for _, g := range gaps {
		x.Say(0, document.Phrase("With the force at %s:", where(g.Joint, g.When)))
		for k, sum := range g.Sums {
			x.equation(x.work(x.names[x.redundants[k]], u), sum, nil)
		}
	}
}

// eliminate takes listed redundants out of a flexibility.
func (x *appendix) eliminate(r model.Result, u *expr.Node) {
	squares, err := x.sheet.Squares(r.Find, x.redundants)
	x.keep(err)
	gap := func(k int) *expr.Node { return x.work(x.names[x.redundants[k]], u) }
	g, itself := x.letter("G", "Γ").Name, x.work(u, u)
	square := func(k, l int) *expr.Node { return expr.Apply(g, x.names[x.redundants[k]], x.names[x.redundants[l]]) }
	for k, row := range squares {
		for l, cases := range row {
			product := expr.Product(gap(l), gap(k))
			if k == l {
				product = expr.Raise(gap(k), expr.Int(2))
			}
			x.prose("Summed over all the unit forces, %s gives", product)
			x.cases(square(l, k), cases, nil)
		}
	}
	if len(x.redundants) == 1 {
		own := x.work(x.names[x.redundants[0]], x.names[x.redundants[0]])
		x.prose("Compatibility gives %s. So the result is the total of the groups, less %s wherever the truss is indeterminate:",
			expr.Relation(x.multiple(1), "==", expr.Negate(expr.Over(gap(0), own))), expr.Over(square(0, 0), own))
		return
	}
	d := x.letter("D", "Λ")
	x.prose("Let %s be the matrix of the self-stresses' sums with each other, and %s the symmetric matrix of these last sums. By compatibility, the multiples of the self-stresses are minus the inverse of %s times the free terms. "+
		"So the result is the total of the groups for %s, less the trace of %s:", d, expr.Var(g), d, itself, expr.Product(expr.Raise(d, expr.Int(-1)), expr.Var(g)))
}

func (x *appendix) shares(shares []working.Share, err error) {
	x.keep(err)
	for _, share := range shares {
		x.cases(x.work(expr.Var(share.Group)), share.Cases, nil)
	}
	x.defineLengths()
}

func (x *appendix) conclude(o induction.Outcome) {
	x.defineLengths()
	formula := *x.unsaid(o.Formula)
	formula.Lengths = slices.DeleteFunc(slices.Clone(formula.Lengths), x.isDeclared)
	x.Add(Formula(&formula, "", Letter(o.Quantity), "a mechanism").Indented(1)...)
}
