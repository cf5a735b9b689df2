package publish

import (
	"cmp"
	"math"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/decimal"
)

// cells prints the entries of a column of a solution. A column can have a hundred
// thousand, so what they share is laid out once, and an entry is only its numbers.
type cells struct {
	lattice.Column
	style  *typeset.Style
	digits int // asked for, or 0
	// quick says that every entry is a sum of numbers times the parts' factors.
	quick, numeric bool
	parts          []cellPart
	// unit is that of a column of floats, if it is a plain product of symbols.
	unit *expr.Node
	// inexact marks a column that was worked out from floats.
	inexact bool
}

// At returns one entry.
func (c *cells) At(i int) lattice.Number {
	n := c.Column.At(i)
	n.Exact = n.Exact && !c.inexact
	return n
}

type cellPart struct {
	coef         rational.Rat
	float        float64
	shape        *expr.Node
	above, below string // the shape in ASCII, with lengths written out
}

// manyCells is the length from which a column's entries are not typeset one by one. It is
// a round number: a table of some ten pages is searched, not read.
const manyCells = 400

func newCells(c lattice.Column, style *typeset.Style, digits int) *cells {
	out := &cells{Column: c, style: style, digits: digits, quick: c.Floats == nil, numeric: c.Floats == nil || c.Unit.Size() == 0}
	if c.Floats != nil && c.Unit.Size() == 1 && c.Unit.Coef().IsOne() {
		out.unit = style.Inline(c.Unit)
	}
	size := 0
	for _, p := range c.Exact {
		size = len(p.Values)
		out.numeric = out.numeric && algebra.IsNumeric(p.Factor)
		for _, v := range p.Values {
			if v.Size() > 0 {
				out.quick, out.numeric = false, out.numeric && algebra.IsNumeric(v)
			}
		}
	}
	out.quick = out.quick && (out.numeric || size >= manyCells && digits == 0)
	for i := 0; out.quick && i < len(c.Exact); i++ {
		factor := c.Exact[i].Factor
		part := cellPart{coef: factor.Coef(), shape: style.Inline(factor.Shape())}
		if out.numeric {
			part.float = eval.Float64(factor)
		}
		whole := style.Unname(part.shape)
		part.above = notation.Plain.Print(expr.Product(expr.Var("1"), whole))[1:]
		if whole.Op == expr.Div {
			part.above = notation.Plain.Print(expr.Product(expr.Var("1"), whole.Args[0]))[1:]
			part.below = notation.Plain.Print(expr.Product(expr.Var("1"), whole.Args[1]))[1:]
		}
		out.quick = whole.Op != expr.Neg
		out.parts = append(out.parts, part)
	}
	return out
}

// decimal returns an entry of a numeric column.
func (c *cells) decimal(i, digits int) string {
	if c.Floats != nil && c.Unit.Equal(c.Unit.One()) {
		return decimal.Float(c.Floats[i], digits)
	}
	if c.quick {
		var sum, size float64
		zero := true
		for k, p := range c.parts {
			if v := c.Exact[k].Values[i]; !v.IsZero() {
				term := p.float * v.Coef().Float64()
				sum = sum + term
				size = size + math.Abs(term)
				zero = false
			}
		}
		if zero {
			return "0"
		}
		// Each term has five roundings, and each addition one.
		if text, ok := decimal.Within(sum, size*float64(len(c.parts)+7)*0x1p-53, digits); ok {
			return text
		}
	}
	return eval.Decimal(c.At(i).Value, digits)
}

// node returns an entry for people: exact, unless that is long or digits were asked for.
func (c *cells) node(i int) (exact, rounded *expr.Node) {
	const longest = 24 // a judgement of what a cell of a table can hold
	switch {
	case c.numeric:
		rounded = notation.Digits(c.decimal(i, cmp.Or(c.digits, ShortDigits)))
		if c.digits == 0 && !c.inexact && len(c.Exact) > 0 && len(c.Exact[0].Values) < manyCells {
			v := c.At(i).Value
			if same, _ := eval.Own().Eval(rounded); !same.Equal(v) && v.Size() <= 2 && typeset.Width(c.style.Inline(v)) <= longest {
				exact = c.style.Inline(v)
			}
		}
		return exact, rounded
	case c.Floats != nil && c.unit != nil:
		if c.Floats[i].Sign() == 0 {
			return expr.Int(0), nil
		}
		return typeset.Times(notation.Digits(decimal.Float(c.Floats[i], cmp.Or(c.digits, ShortDigits))), c.unit), nil
	case !c.quick:
		return c.At(i).Show(c.style, c.digits, ShortDigits), nil
	}
	var terms []*expr.Node
	for k, p := range c.parts {
		if x := c.Exact[k].Values[i].Coef().Mul(p.coef); !x.IsZero() {
			above, below := p.shape, expr.Int(1)
			if above.Op == expr.Div {
				above, below = above.Args[0], above.Args[1]
			}
			terms = append(terms, expr.Over(expr.Product(expr.Number(x.Num()), above), expr.Product(expr.Number(x.Den()), below)))
		}
	}
	return expr.Sum(terms...), nil
}

// appendJSON adds an entry as a number, or as a string if it holds symbols.
func (c *cells) appendJSON(buf []byte, i int) []byte {
	if c.numeric {
		return append(buf, c.decimal(i, cmp.Or(c.digits, LongDigits))...)
	}
	if !c.quick {
		return append(buf, numberJSON(c.At(i), c.style, c.digits)...)
	}
	start := len(buf)
	for k, p := range c.parts {
		x := c.Exact[k].Values[i].Coef().Mul(p.coef)
		switch {
		case x.IsZero():
			continue
		case len(buf) == start:
			buf = append(buf, '"')
		case x.Sign() > 0:
			buf = append(buf, " + "...)
		default:
			buf, x = append(buf, " - "...), x.Neg()
		}
		buf = appendProduct(buf, x.Num(), p.above)
		if p.below != "" || !x.IsInt() {
			buf = append(appendProduct(append(buf, "/("...), x.Den(), p.below), ')')
		}
	}
	if len(buf) == start {
		return append(buf, '0')
	}
	return append(buf, '"')
}

// appendProduct adds a whole number and some factors, given as "*a*b".
func appendProduct(buf []byte, number rational.Rat, factors string) []byte {
	if factors == "" || !number.Abs().IsOne() {
		return append(number.Append(buf), factors...)
	}
	return append(append(buf, "-"[:max(0, -number.Sign())]...), factors[1:]...)
}

// numberJSON returns a JSON number, or a string if there are symbols. Names hold nothing
// that JSON would have to escape.
func numberJSON(n lattice.Number, style *typeset.Style, digits int) string {
	if algebra.IsNumeric(n.Value) {
		return eval.Decimal(n.Value, cmp.Or(digits, LongDigits))
	}
	return `"` + notation.Plain.Print(style.Unname(n.Show(style, digits, LongDigits))) + `"`
}
