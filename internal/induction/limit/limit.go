package limit

import (
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/eventual"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/rational"
)

// Curve is a scaled result as a function of one order.
type Curve struct {
	// Family has one order left, and the values of the symbols as its settings.
	Family  *family.Family
	Formula *expr.Node
	// Excluded lists the orders at which Checked has taken the value away.
	Excluded []int
	// ExcludedWhen, if set, is the condition under which Without has done so.
	ExcludedWhen *expr.Node
	lengths      []typeset.Definition
}

// NewCurve returns formula·scale. The scale may be nil.
func NewCurve(f *family.Family, formula *typeset.Formula, scale *expr.Node) Curve {
	return Curve{Family: f, Formula: expr.Product(formula.Node(), scale), lengths: formula.Lengths}
}

func (c Curve) env(orders ...int) *eval.Env {
	env := c.Family.Env(orders...)
	env.Own = true
	return env
}

// variable returns a name for the variable of an integral.
func (c Curve) variable() string { return lattice.NewStyle(c.Family).Fresh("x", "ξ", "u") }

// expander returns one for the orders of a residue class.
func (c Curve) expander(orders piecewise.Span) expander {
	return expander{order: c.Family.Orders[0].Name, variable: c.variable(), class: eval.Class{Period: orders.Period, Residue: orders.Residue}}
}

// At returns the exact value at an order. The error is expr.ErrUndefined for a mechanism.
func (c Curve) At(n int) (value, error) { return c.env(n).Eval(c.Formula) }

// Number is At for a curve whose only symbols are P and EF, which count as 1.
func (c Curve) Number(n int) (value, error) {
	v, err := c.At(n)
	if err == nil {
		v, err = withUnits(v)
	}
	if err == nil && !algebra.IsNumeric(v) {
		err = ErrSymbols
	}
	return v, err
}

// ErrSymbols reports a curve that still holds symbols where numbers are needed.
var ErrSymbols = errors.New("the scaled result holds symbols")

func withUnits(v value) (value, error) {
	return eval.Own(map[string]value{family.ForceSymbol: v.One(), family.StiffnessSymbol: v.One()}).Substitute(v)
}

// Asymptote is the leading behaviour in some residue classes.
type Asymptote struct {
	Leading
	When *expr.Node // nil for all orders
	// Rate is the leading term without its coefficient, and Limit is that coefficient.
	Rate, Limit *expr.Node
	Lengths     []typeset.Definition
}

// Decimal returns the limit in decimals, if it holds an integral, a logarithm or the like, and no
// symbols but P and EF. Otherwise it returns nil, as it does if so many digits cannot be had.
func (c Curve) Decimal(a Asymptote, digits int) *expr.Node {
	v, err := withUnits(a.Coefficient)
	if err != nil || !algebra.IsNumeric(v) || !v.Has(func(x *rational.Var) bool { return x.Atom != nil }) {
		return nil
	}
	_, err = eval.Rounded(v, digits)
	if err != nil {
		return nil
	}
	return lattice.NewStyle(c.Family).Decimal(a.Coefficient, digits)
}

// Asymptotes returns the leading behaviour, once for each that there is.
func (c Curve) Asymptotes() (all []Asymptote, err error) {
	order := c.Family.Orders[0].Name
	tail, err := eventual.Evaluate([]string{order}, func() *eval.Env { return c.env() }, c.Formula)
	if err != nil {
		return nil, err
	}
	style := lattice.NewStyle(c.Family)
	style.Adopt(c.lengths, c.env())
	style.Forget(order)
	var forms []piecewise.Form
	var voids piecewise.Form
	for _, class := range tail.Classes {
		if class.Void {
			voids = append(voids, piecewise.Case{Spans: class.Spans, Sample: piecewise.Sample{Void: true}})
			continue
		}
		l, err := c.expander(class.Spans[0]).leading(class.Values[0])
		if err != nil {
			return nil, err
		}
		a := Asymptote{Leading: l, Rate: l.Rate(order), Limit: style.Inline(style.NameRatios(l.Coefficient))}
		a.Lengths = style.Lengths(a.Limit)
		at := slices.IndexFunc(all, func(b Asymptote) bool {
			return notation.Plain.Print(b.Rate) == notation.Plain.Print(a.Rate) && b.Coefficient.Equal(a.Coefficient)
		})
		if at < 0 {
			at = len(all)
			all = append(all, a)
			forms = append(forms, nil)
		}
		forms[at] = append(forms[at], piecewise.Case{Spans: class.Spans})
	}
	for i := range all {
		branches := style.Formula(append(forms[i], voids...), []int{1}).Branches
		all[i].When = branches[len(branches)-1].When
	}
	return all, nil
}

// Trend returns the curve that this one approaches: its terms down to the constant.
// It is nil if the classes part ways, or the terms have no exact form.
func (c Curve) Trend() *expr.Node {
	const mostTerms = 6
	var terms []*expr.Node
	for rest := c; len(terms) < mostTerms; {
		all, err := rest.Asymptotes()
		if err != nil || len(all) != 1 {
			break
		}
		a := all[0]
		if a.growth() < 0 {
			return expr.Sum(terms...)
		}
		terms = append(terms, expr.Product(algebra.FromValue(a.Coefficient), a.Rate))
		rest.Formula = expr.Sum(c.Formula, expr.Negate(expr.Sum(terms...)))
	}
	if len(terms) == 0 {
		return nil
	}
	return expr.Sum(terms...)
}
