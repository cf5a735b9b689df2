package claims

import (
	"cmp"
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/eventual"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

// SlipKind is one of the usual ways in which a formula comes out wrong.
type SlipKind string

// The slips, with what Slip.Detail then holds.
const (
	Sign      SlipKind = "sign"      // nothing
	Factor    SlipKind = "factor"    // the claim over the right formula
	Shift     SlipKind = "shift"     // the equation n = n ± 1 that mends the claim
	Partly    SlipKind = "partly"    // the condition under which the claim holds
	Dimension SlipKind = "dimension" // the term or factor of the wrong dimension
)

// Slip is a recognised mistake.
type Slip struct {
	Kind   SlipKind
	Detail *expr.Node
}

// WrongTerm is a term whose coefficient is wrong. The result is Outer times the sum of
// its terms, and each term is a coefficient times Of.
type WrongTerm struct {
	Outer, Of      *expr.Node
	Claimed, Right *typeset.Formula
}

func (j *judge) diagnose(v *Verdict, c comparison) {
	claim, f := j.limited(v.Claim.Formula), j.family
	style := lattice.NewStyle(f)
	if len(coordinates(f)) == 0 {
		c.tail, _ = eventual.Evaluate(nil, func() *eval.Env { return j.env(nil) }, j.right, claim)
	}
	holds := func(other *expr.Node) bool { return j.weigh(other, true).holds() }
	if ratio, ok := j.ratio(c.tail); ok && holds(expr.Over(claim, algebra.FromValue(ratio))) {
		switch {
		case ratio.Equal(rational.Whole(-1)):
			v.Slips = append(v.Slips, Slip{Kind: Sign})
		case j.dimension(ratio) != [2]int{}:
			v.Slips = append(v.Slips, Slip{Factor, style.Inline(ratio)}, Slip{Dimension, style.Inline(ratio.Shape())})
		default:
			v.Slips = append(v.Slips, Slip{Factor, style.Inline(ratio)})
		}
	}
	written := j.writeOut(claim, false)
	for _, name := range coordinates(f) {
		for _, step := range []int{1, -1} {
			shifted := expr.Sum(expr.Var(name), expr.Int(step))
			if holds(tree.Replace(written, map[string]*expr.Node{name: shifted})) {
				v.Slips = append(v.Slips, Slip{Shift, expr.Relation(expr.Var(name), "==", shifted)})
			}
		}
	}
	if j.hasPositions() { // the rest looks at large orders
		return
	}
	if when := j.partly(v, c, style); when != nil && j.when == nil && j.decide(claim, when, true).witness == nil {
		v.Slips = append(v.Slips, Slip{Partly, when})
	}
	j.wrongLetters(v, c)
	j.wrongTerms(v, c)
}

// writeOut returns a claim with the lets written out, and the lengths unless they are kept.
func (j *judge) writeOut(claim *expr.Node, keepLengths bool) *expr.Node {
	defs := j.family.Env().Defs
	for _, l := range j.family.Lengths {
		if keepLengths {
			delete(defs, l.Name)
		}
	}
	for range len(defs) {
		if size := len(claim.FreeNames()); size > 10000 || !claim.Mentions(slices.Collect(maps.Keys(defs))...) {
			break
		}
		claim = tree.Replace(claim, defs)
	}
	return claim
}

// ratio returns the claim over the right formula, if that is the same at all large orders.
func (j *judge) ratio(tail eventual.Tail) (ratio value, ok bool) {
	for _, class := range tail.Classes {
		if class.Void || class.Values[0].IsZero() || class.Values[1].IsZero() {
			continue
		}
		// Leading terms give the candidate; a division could leave roots below the line.
		right, claimed := class.Values[0], class.Values[1]
		for _, ratio := range []value{claimed.Div(right), rational.Quo(claimed.Num()[:1].Mul(right.Den()[:1]), right.Num()[:1].Mul(claimed.Den()[:1]))} {
			if !ratio.Has(algebra.Uses(j.family.OrderNames()...)) && ratio.Size() <= 3 && right.Mul(ratio).Equal(claimed) &&
				(j.dimension(ratio) != [2]int{} || algebra.IsNumeric(ratio) || ratio.Size() == 1) {
				return ratio, !ratio.Equal(ratio.One())
			}
		}
		break
	}
	return ratio, false
}

// dimension returns the powers of length and of force in the first term of v.
func (j *judge) dimension(v value) (d [2]int) {
	for i, p := range []rational.Poly{v.Num(), v.Den()} {
		for _, f := range p[0].Mono {
			name, exp := f.Var.Name, f.Exp*(1-2*i)
			switch {
			case name == family.ForceSymbol || name == family.StiffnessSymbol:
				d[1] += exp
			case f.Var.Square != nil:
				d[0] += exp * j.dimension(f.Var.Square.Value())[0] / 2
			case slices.Contains(j.family.Symbols, name) && j.family.IsDimension(name),
				f.Var.Atom == nil && !slices.Contains(j.family.Names(), name), // a name made up for a length
				slices.ContainsFunc(j.family.Lengths, func(l model.Definition) bool { return l.Name == name }):
				d[0] += exp
			}
		}
	}
	return d
}

// partly returns the condition under which a false claim is true, if there is a simple one.
func (j *judge) partly(v *Verdict, c comparison, style *typeset.Style) *expr.Node {
	var good piecewise.Form
	for _, class := range c.tail.Classes {
		if !class.Void && eval.Same(class.Values[0], class.Values[1]) {
			good = append(good, piecewise.Case{Spans: class.Spans})
		}
	}
	if c.differs && len(good) > 0 {
		return j.orBefore(v, style.Formula(good, []int{1, 1}[:len(j.family.Orders)]).Branches[0].When)
	}
	if len(v.At) != 1 {
		return nil
	}
	o := j.family.Orders[0]
	if c.differs && v.Earliest && v.At[0] >= o.Least+3 {
		return expr.Relation(expr.Var(o.Name), "<=", expr.Int(v.At[0]-1))
	}
	if c.differs || c.unsure || v.At[0] >= o.Least+3 {
		return nil
	}
	last := v.At[0]
	for _, n := range c.ordersToTry(o, 1) {
		if n > last && j.compareAt(v.Claim.Formula, fixed{o.Name: n}).failure != nil {
			last = n
		}
	}
	return expr.Relation(expr.Var(o.Name), ">=", expr.Int(last+1))
}

// orBefore widens a condition by the orders before a late first failure, if it leaves some out.
func (j *judge) orBefore(v *Verdict, when *expr.Node) *expr.Node {
	const late = 3 // before that, agreement is mere chance
	if len(v.At) != 1 || !v.Earliest || when == nil {
		return when
	}
	o := j.family.Orders[0]
	for n := o.Least + late; n < min(v.At[0], mostInARow); n++ {
		if holds, _ := j.env(fixed{o.Name: n}).Holds(when); !holds {
			return expr.Either(expr.Relation(expr.Var(o.Name), "<=", expr.Int(v.At[0]-1)), when)
		}
	}
	return when
}

// term is a monomial in the symbols and lengths, with the two coefficients in each class.
type term struct {
	of      value
	byClass [][2]value
}

func (t term) isWrong() bool {
	return slices.ContainsFunc(t.byClass, func(c [2]value) bool { return !eval.Same(c[0], c[1]) })
}

// wrongTerms compares coefficient by coefficient: at large orders if the formulas differ
// there, and otherwise at the first failing order. A length can be taken as a letter of
// its own or as a root; the reading that blames fewer terms is the one the author meant.
func (j *judge) wrongTerms(v *Verdict, c comparison) {
	const most = 8
	at, orders := fixed{}, j.family.OrderNames()
	if !c.differs && c.failure != nil {
		at, orders = c.failure, nil
	}
	style := lattice.NewStyle(j.family)
	style.Adopt(j.derived.Lengths, eval.Own())
	outer, outerNode := j.outer()
	var best []term
	var bestTail eventual.Tail
	for _, named := range []bool{true, false} {
		newEnv := func() *eval.Env {
			env := eval.Own()
			for name, n := range at {
				env.Set(name, rational.Whole(n))
			}
			return env
		}
		right := j.right
		if named {
			right = j.derived.Named()
		}
		tail, err := eventual.Evaluate(orders, newEnv, right, j.writeOut(v.Claim.Formula, named))
		if err != nil {
			continue
		}
		terms := j.terms(tail, outer, style)
		wrong := func(list []term) int {
			return len(slices.DeleteFunc(slices.Clone(list), func(t term) bool { return !t.isWrong() }))
		}
		if wrong(terms) > 0 && (best == nil || wrong(terms) < wrong(best)) {
			best, bestTail = terms, tail
		}
	}
	dimensions := map[[2]int]bool{}
	for _, t := range best {
		if slices.ContainsFunc(t.byClass, func(c [2]value) bool { return !c[0].IsZero() }) {
			dimensions[j.dimension(t.of)] = true
		}
	}
	for _, t := range best {
		if !t.isWrong() || len(v.Terms) == most {
			continue
		}
		side := func(k int) *typeset.Formula {
			var form piecewise.Form
			for i, class := range bestTail.Classes {
				if !class.Void {
					form = append(form, piecewise.Case{Spans: class.Spans, Sample: piecewise.Sample{Values: map[string]value{typeset.ValueKey: t.byClass[i][k]}}})
				}
			}
			return style.Formula(form, []int{1, 1}[:len(orders)])
		}
		v.Terms = append(v.Terms, WrongTerm{outerNode, style.Inline(t.of), side(1), side(0)})
		if len(dimensions) > 0 && !dimensions[j.dimension(t.of)] && !slices.ContainsFunc(v.Slips, func(s Slip) bool { return s.Kind == Factor }) {
			v.Slips = append(v.Slips, Slip{Dimension, style.Inline(t.of)})
		}
	}
}

// outer returns the factor that the derived formula has drawn out.
func (j *judge) outer() (value, *expr.Node) {
	b := j.derived.Branches[len(j.derived.Branches)-1]
	outer := rational.Whole(1)
	if body, err := eval.Own().Eval(cmp.Or(b.Plain.Body, expr.Int(0))); err == nil && !body.IsZero() {
		body = lattice.NewStyle(j.family).WithSines(body)
		letters := func(x *rational.Var) bool {
			return slices.ContainsFunc(b.Plain.Coefficients, func(c typeset.Coefficient) bool { return c.Name == x.Name })
		}
		_, common := body.Num().CommonMonomial().Split(letters)
		if !body.Den().Has(letters) {
			outer = rational.Quo(common.Poly(), body.Den()).Scale(body.Coef().Abs())
		}
		if len(body.Num()) == 1 { // one term: keep only P and EF out, so that the term has a name
			stays := func(m rational.Monomial) rational.Poly {
				kept, _ := m.Split(rational.Named(family.ForceSymbol, family.StiffnessSymbol))
				return kept.Poly()
			}
			outer = rational.Quo(stays(common), stays(body.Den().CommonMonomial()))
		}
	}
	return outer, lattice.NewStyle(j.family).Inline(outer)
}

// terms takes both formulas apart. It returns nil if they are not sums of monomials.
func (j *judge) terms(tail eventual.Tail, outer value, style *typeset.Style) (terms []term) {
	orders := j.family.OrderNames()
	isLetter := func(x *rational.Var) bool {
		return slices.ContainsFunc(algebra.Symbols(x.Value()), func(name string) bool { return !slices.Contains(orders, name) })
	}
	place := map[string]int{}
	for i, class := range tail.Classes {
		for side, whole := range class.Values {
			if whole.IsZero() || class.Void {
				continue
			}
			whole = style.WithSines(style.Cubes(whole)).Div(outer)
			below := whole.Den().Collect(isLetter)
			if len(below) > 1 {
				return nil
			}
			for _, g := range whole.Num().Collect(isLetter) {
				of := rational.Quo(g.Mono.Poly(), below[0].Mono.Poly())
				key := of.String()
				if _, ok := place[key]; !ok {
					place[key] = len(terms)
					terms = append(terms, term{of, make([][2]value, len(tail.Classes))})
				}
				terms[place[key]].byClass[i][side] = rational.Quo(g.Coef, below[0].Coef)
			}
		}
	}
	return terms
}
