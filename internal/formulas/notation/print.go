// Package notation reads expressions from text, and prints them as text, LaTeX, MathML, Office Math
// and the code of algebra systems.
package notation

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
)

// Notation is a way to write expressions.
type Notation int

// The notations. Text and Plain both parse back.
const (
	Plain Notation = iota // ASCII, as in a family file
	Text                  // Unicode, as in print
	LaTeX
	SymPy
	Maple
	Mathematica
	MathML
	OMML // Office Math, for Word
)

// Print returns n in the notation.
func (notation Notation) Print(n *expr.Node) string {
	switch notation {
	case Text:
		return text(n)
	case LaTeX:
		return latex(n)
	case OMML:
		return omml(n)
	case MathML:
		return mathML(n)
	}
	return code(notation).print(n)
}

// How tightly the top of an expression binds.
const (
	bindsOr = iota
	bindsAnd
	bindsCompare
	bindsSum
	bindsQuotient
	bindsProduct
	bindsPower
	bindsAtom
)

func binds(n *expr.Node) int {
	switch n.Op {
	case expr.Or:
		return bindsOr
	case expr.And, expr.Not:
		return bindsAnd
	case expr.Compare:
		return bindsCompare
	case expr.Add, expr.Neg:
		return bindsSum
	case expr.Div:
		return bindsQuotient
	case expr.Mul:
		return bindsProduct
	case expr.Pow:
		return bindsPower
	case expr.Const:
		if c, plain := n.Value.Rat(); n.Name == "" && (!plain || !c.IsInt() || c.Sign() < 0) {
			return binds(algebra.FromValue(n.Value))
		}
	}
	return bindsAtom
}

// looksLikeProduct reports whether n is a name such as EF, whose power needs brackets in print.
func looksLikeProduct(n *expr.Node) bool {
	isNoCapital := func(r rune) bool { return r < 'A' || r > 'Z' }
	return n.Op == expr.Name && len(n.Name) > 1 && !strings.ContainsFunc(n.Name, isNoCapital)
}

// literal returns the digits of a Const that is a natural number, or else the
// expression to print in its place.
func literal(n *expr.Node) (string, *expr.Node) {
	if n.Name != "" {
		return n.Name, nil
	}
	if c, plain := n.Value.Rat(); plain && c.IsInt() && c.Sign() >= 0 {
		return c.String(), nil
	}
	return "", algebra.FromValue(n.Value)
}

// enclose prints n, between open and shut if it binds less tightly than its place needs.
func enclose(print func(*expr.Node) string, n *expr.Node, needs int, open, shut string) string {
	if binds(n) < needs {
		return open + print(n) + shut
	}
	return print(n)
}

// joinTerms prints a sum, given how to print a term and the two signs.
func joinTerms(n *expr.Node, term func(*expr.Node, int) string, plus, minus string) string {
	var b strings.Builder
	for i, a := range n.Args {
		switch {
		case i == 0:
			b.WriteString(term(a, bindsSum))
		case a.Op == expr.Neg:
			b.WriteString(minus + term(a.Args[0], bindsQuotient))
		default:
			b.WriteString(plus + term(a, bindsQuotient))
		}
	}
	return b.String()
}

func join(args []*expr.Node, separator string, print func(*expr.Node) string) string {
	parts := make([]string, len(args))
	for i, a := range args {
		parts[i] = print(a)
	}
	return strings.Join(parts, separator)
}

// leadsWithNumber reports whether n, put after another factor, needs a dot before it.
func leadsWithNumber(n *expr.Node) bool {
	return n.Op == expr.Const || (n.Op == expr.Pow || n.Op == expr.Mul) && binds(n.Args[0]) > bindsPower && leadsWithNumber(n.Args[0])
}

// halfPower turns an odd power of a root into one fractional power, which reads better.
func halfPower(n *expr.Node) *expr.Node {
	base, exponent := n.Args[0], n.Args[1]
	if k, ok := exponent.Value.Int(); ok && exponent.Op == expr.Const && k%2 == 1 && base.IsCall("sqrt") {
		return &expr.Node{Op: expr.Pow, Args: []*expr.Node{base.Args[0], expr.Over(exponent, expr.Int(2))}}
	}
	return n
}

// isPowerOfAngular spots the power that print sets before the angle, as in sin²φ.
func isPowerOfAngular(n *expr.Node) bool {
	return n.Args[0].IsTrigonometric() && n.Args[1].Op == expr.Const && binds(n.Args[1]) == bindsAtom
}

// between spots the condition a ≤ x and x ≤ b, which reads better as a ≤ x ≤ b.
func between(a, b *expr.Node) bool {
	return a.Op == expr.Compare && b.Op == expr.Compare && a.Name[0] == '<' && b.Name[0] == '<' &&
		a.Args[1].Op == expr.Name && b.Args[0].Op == expr.Name && a.Args[1].Name == b.Args[0].Name
}

// prose is how a notation for people writes conditions.
type prose struct {
	print    func(*expr.Node) string
	word     func(string) string // sets a phrase, given with its spaces
	relation func(string) string
	open     string
	shut     string
}

func (p prose) condition(n *expr.Node) string {
	switch n.Op {
	case expr.Not:
		return p.word("not ") + p.open + p.print(n.Args[0]) + p.shut
	case expr.Compare:
		left := n.Args[0]
		if left.IsCall("mod") && n.Name == "==" && left.Args[1].IsInt(2) && (n.Args[1].IsInt(0) || n.Args[1].IsInt(1)) {
			if n.Args[1].IsInt(0) {
				return p.print(left.Args[0]) + p.word(" is even")
			}
			return p.print(left.Args[0]) + p.word(" is odd")
		}
		if left.IsCall("mod") && n.Name == "==" && n.Args[1].IsInt(0) {
			return p.print(left.Args[0]) + p.word(" is a multiple of ") + p.print(left.Args[1])
		}
		return p.side(left) + p.relation(n.Name) + p.print(n.Args[1])
	}
	var b strings.Builder
	for i, a := range n.Args {
		switch {
		case i > 0 && n.Op == expr.And && between(n.Args[i-1], a):
			b.WriteString(p.relation(a.Name) + p.print(a.Args[1]))
			continue
		case i > 0 && n.Op == expr.Or && sameLeft(n.Args[0], a) && sameLeft(n.Args[0], n.Args[len(n.Args)-1]):
			separator := ", "
			if i == len(n.Args)-1 {
				separator = " or "
			}
			b.WriteString(p.word(separator) + p.print(a.Args[1]))
			continue
		case i == 0 && n.Op == expr.Or && sameLeft(a, n.Args[len(n.Args)-1]):
			b.WriteString(p.side(a.Args[0]) + p.relation("==") + p.print(a.Args[1]))
			continue
		case i > 0:
			b.WriteString(p.word(map[expr.Op]string{expr.And: " and ", expr.Or: " or "}[n.Op]))
		}
		b.WriteString(enclose(p.print, a, bindsCompare, p.open, p.shut))
	}
	return b.String()
}

// side prints the left of a comparison, where "n mod 3" needs no brackets.
func (p prose) side(n *expr.Node) string {
	if n.IsCall("mod") {
		return enclose(p.print, n.Args[0], bindsProduct, p.open, p.shut) + p.word(" mod ") + enclose(p.print, n.Args[1], bindsAtom, p.open, p.shut)
	}
	return p.print(n)
}

func sameLeft(a, b *expr.Node) bool {
	return a.Op == expr.Compare && b.Op == expr.Compare && a.Name == "==" && b.Name == "==" && Plain.Print(a.Args[0]) == Plain.Print(b.Args[0])
}

func relationSign(op string) string {
	return cmp.Or(map[string]string{"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}[op], op)
}

func textIn(n *expr.Node, needs int) string { return enclose(text, n, needs, "(", ")") }

func text(n *expr.Node) string {
	switch n.Op {
	case expr.Const:
		digits, other := literal(n)
		if other != nil {
			return text(other)
		}
		return digits
	case expr.Name:
		return InGreek(n.Name)
	case expr.Add:
		return joinTerms(n, textIn, " + ", " − ")
	case expr.Neg:
		return "−" + textIn(n.Args[0], bindsQuotient)
	case expr.Mul:
		s := textIn(n.Args[0], bindsProduct)
		for i, a := range n.Args[1:] {
			next := textIn(a, bindsProduct)
			s += textGap(n.Args[i], s, a, next) + next
		}
		return s
	case expr.Div:
		if x := degrees(n); x != nil {
			return text(x) + degree
		}
		return textIn(n.Args[0], bindsProduct) + "/" + textIn(n.Args[1], bindsPower)
	case expr.Pow:
		n = halfPower(n)
		if raised, ok := superscript(n.Args[1]); ok && isPowerOfAngular(n) {
			return n.Args[0].Name + raised + "(" + text(n.Args[0].Args[0]) + ")"
		}
		base := textIn(n.Args[0], bindsAtom)
		if looksLikeProduct(n.Args[0]) || n.Args[0].IsCall("sqrt") || n.Args[0].IsCall("harmonic") && len(n.Args[0].Args) == 2 {
			base = "(" + base + ")"
		}
		if raised, ok := superscript(n.Args[1]); ok {
			return base + raised
		}
		return base + "^" + textIn(n.Args[1], bindsAtom)
	case expr.Call:
		switch a := n.Args; {
		case n.Name == "sqrt" && a[0].Op != expr.Call:
			return "√" + textIn(a[0], bindsAtom)
		case n.Name == expr.Index:
			return a[0].Name + "[" + join(a[1:], ", ", text) + "]"
		case n.Name == expr.Integral:
			return "∫(" + text(a[0]) + ", " + a[1].Name + " = " + text(a[2]) + ".." + text(a[3]) + ")"
		case n.Name == expr.Stieltjes:
			return "γ"
		case n.Name == expr.Zeta:
			return "ζ(" + text(a[0]) + ")"
		case n.Name == "harmonic" && harmonicText(a) != "":
			return harmonicText(a)
		case n.Name == "sum":
			return "Σ(" + text(a[0]) + ", " + a[1].Name + " = " + text(a[2]) + ".." + text(a[3]) + ")"
		}
		return n.Name + "(" + join(n.Args, ", ", text) + ")"
	case expr.Cases:
		return "cases(" + join(n.Args, ", ", text) + ")"
	case expr.Undefined:
		return "undefined"
	}
	return prose{text, func(s string) string { return s }, func(op string) string { return " " + relationSign(op) + " " }, "(", ")"}.condition(n)
}

// textGap chooses what stands between two factors: 2a, k(k + 1), (n + 1)a, P k, 2·4ⁿ.
func textGap(left *expr.Node, before string, right *expr.Node, after string) string {
	last, _ := utf8.DecodeLastRuneInString(before)
	switch {
	case leadsWithNumber(right) && after[0] != '(':
		return "·"
	case left.Op == expr.Const && right.Op == expr.Call && !IsFunction(right.Name):
		return ""
	case left.Op == expr.Call || right.Op == expr.Call && !right.IsCall("sqrt") || left.Op == expr.Pow && (!isSuperscript(last) || isPowerOfAngular(left)) || right.Op == expr.Pow && isPowerOfAngular(right):
		return " "
	case after[0] == '(' || last == ')' || last == 'π' && utf8.RuneCountInString(after) == 1:
		return ""
	case left.Op == expr.Const && !(len(after) > 1 && unicode.ToLower(rune(after[0])) == 'e' && isDigit(rune(after[1]))):
		return ""
	}
	return " "
}

func superscript(exponent *expr.Node) (string, bool) {
	raised := []rune(strings.ReplaceAll(strings.ReplaceAll(text(exponent), "−", "-"), " ", ""))
	ok := true
	tree.Walk(exponent, func(n *expr.Node) { ok = ok && (n.Op != expr.Name || len(n.Name) == 1) })
	for i := 0; ok && i < len(raised); i++ {
		raised[i], ok = translate(raised[i], unsuperscripts, superscripts)
	}
	return string(raised), ok
}

// Digits returns the expression for a decimal, which prints as it is spelt.
func Digits(text string) *expr.Node {
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		return expr.Negate(Digits(rest))
	}
	x, _ := ParseNumber(text)
	return &expr.Node{Name: text, Value: x.Value()}
}

// degree is the Name of a quotient xπ/180 that was written x°.
const degree = "°"

// degrees returns the x of x° if it is a plain number, and otherwise nil.
func degrees(n *expr.Node) *expr.Node {
	if n.Op != expr.Div || n.Name != degree || n.Args[0].Op != expr.Mul || n.Args[0].Args[0].Op != expr.Const {
		return nil
	}
	x := n.Args[0].Args[0]
	if c, plain := x.Value.Rat(); plain && !c.IsInt() { // a decimal, as it was typed
		return Digits(strconv.FormatFloat(c.Float64(), 'f', -1, 64))
	}
	return x
}
