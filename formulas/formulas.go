// Package formulas holds exact formulas: it parses, evaluates, compares and prints them.
// Packages induction, lattice and recurrence return their answers in this form.
package formulas

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/domain"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/handle"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/decimal"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

// Formula is an exact expression, possibly with cases. It is immutable, and safe for
// concurrent use. The zero value is the formula 0.
type Formula handle.Of[domain.Formula]

// Notation is a way to write a formula.
type Notation string

// The notations.
const (
	Plain       Notation = "plain" // the ASCII of a family file
	Text        Notation = "text"  // Unicode, as in print
	LaTeX       Notation = "latex"
	SymPy       Notation = "sympy"
	Maple       Notation = "maple"
	Mathematica Notation = "mathematica"
)

// ErrUndefined is the error of evaluating a formula where it means nothing: its truss is
// a mechanism, an order is below its least or is not whole, a position is out of its range, or its group has no such bar.
var ErrUndefined = errors.New("the formula is undefined there")

// Parse reads an expression in the language of a family file.
func Parse(text string) (Formula, error) {
	n, err := notation.Parse(text)
	if err != nil {
		return Formula{}, diagnostic.Caret(text, err)
	}
	parsed := &typeset.Formula{Branches: []typeset.Branch{{Body: n}}, Foreign: true}
	return Formula(handle.New(&domain.Formula{Formula: parsed})), nil
}

func (f Formula) open() *domain.Formula {
	if inner := handle.Of[domain.Formula](f).Open(); inner != nil {
		return inner
	}
	return &domain.Formula{Formula: &typeset.Formula{Otherwise: expr.Int(0)}}
}

// String returns the formula as a paper has it, on one line: its cases, and then what
// its letters stand for. It is for people; In(Plain) gives one expression, for programs.
func (f Formula) String() string {
	inner := f.open()
	where := func(defs []typeset.Definition) (text string) {
		for _, d := range defs {
			text += ", " + d.Name + " = " + notation.Text.Print(inner.WithSequences(d.Value))
		}
		return text
	}
	var cases []string
	for _, b := range inner.Branches {
		text := "undefined"
		if !b.Void {
			text = notation.Text.Print(inner.WithSequences(b.Body))
		}
		if b.When != nil {
			text += " if " + notation.Text.Print(b.When)
		}
		cases = append(cases, text+where(b.Where))
	}
	if inner.Otherwise != nil && len(cases) == 0 {
		return notation.Text.Print(inner.Otherwise)
	}
	return strings.Join(cases, "; ") + where(inner.Lengths)
}

// In returns the formula as one expression, with its lengths and letters written out.
// Names are printed as they are, and a notation that is not known counts as Plain.
func (f Formula) In(n Notation) string {
	notations := map[Notation]notation.Notation{Text: notation.Text, LaTeX: notation.LaTeX, SymPy: notation.SymPy, Maple: notation.Maple, Mathematica: notation.Mathematica}
	return notations[n].Print(f.open().Node())
}

// With returns the formula with values put for some names, as in With("n=5", "a=3/2").
// A formula with cases, periods or sums needs its orders, positions and indices among them.
// Where a derived formula means nothing, the error is ErrUndefined. A name that the formula
// lacks is passed over, so that one list of settings serves all the results of a family.
// Orders are checked, but dimensions are not: they are taken to be positive.
func (f Formula) With(settings ...string) (Formula, error) {
	v, rest, err := f.value(settings)
	if err != nil {
		return Formula{}, err
	}
	style := &typeset.Style{Symbols: algebra.Symbols(v), Lead: "P", Trail: "EF"}
	return Formula(handle.New(&domain.Formula{Formula: style.Constant(v), Domain: rest})), nil
}

func (f Formula) value(settings []string) (rational.Value, domain.Domain, error) {
	env := &eval.Env{Own: !f.open().Foreign, Roomy: true}
	for _, s := range settings {
		name, n, err := notation.ParseSetting(s)
		if err != nil {
			return rational.Value{}, domain.Domain{}, err
		}
		v, err := new(eval.Env).Eval(n)
		if err != nil {
			return v, domain.Domain{}, diagnostic.Caret(s, err)
		}
		env.Set(name, v)
	}
	v, rest, err := f.open().At(env)
	if errors.Is(err, expr.ErrUndefined) {
		err = ErrUndefined
	}
	return v, rest, err
}

// Rat returns the value of a formula that is a rational number.
func (f Formula) Rat() (*big.Rat, bool) {
	v, _, err := f.value(nil)
	if x, plain := v.Rat(); err == nil && plain {
		return new(big.Rat).Set(x.Big()), true
	}
	return nil, false
}

// Decimal returns the value of a formula that has no symbols left, rounded to the given
// number of significant digits, in a form that strconv.ParseFloat reads. Every digit is
// certain; a value that cannot be told from zero is an error.
func (f Formula) Decimal(digits int) (string, error) {
	v, _, err := f.value(nil)
	switch {
	case err != nil:
		return "", err
	case digits < 1 || digits > decimal.MaxDigits:
		return "", fmt.Errorf("the digits must be from 1 to %d", decimal.MaxDigits)
	case !algebra.IsNumeric(v):
		return "", fmt.Errorf("the formula still holds %s", strings.Join(algebra.Symbols(v), ", "))
	}
	text, err := eval.Rounded(v, digits)
	if err != nil {
		return "", err
	}
	return text, nil
}
