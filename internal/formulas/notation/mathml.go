package notation

import (
	"html"
	"strings"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/markup"
)

func element(name string, children ...string) string {
	return "<" + name + ">" + strings.Join(children, "") + "</" + name + ">"
}

func operator(s string) string { return element("mo", html.EscapeString(s)) }

// mathMLBrackets lets brackets grow only round a fraction or a sum; round a power they would look loose.
func mathMLBrackets(inner string) string {
	if strings.Contains(inner, "<mfrac>") || strings.Contains(inner, "<munderover>") {
		return element("mrow", operator("("), inner, operator(")"))
	}
	return element("mrow", `<mo stretchy="false">(</mo>`, inner, `<mo stretchy="false">)</mo>`)
}

func mathMLIn(n *expr.Node, needs int) string {
	if binds(n) < needs && (n.Op != expr.Div || needs == bindsAtom) {
		return mathMLBrackets(mathML(n))
	}
	return mathML(n)
}

func mathMLName(name string) string {
	word := func(s string) string {
		if letter, _, ok := markup.Greek(s); ok {
			s = letter
		}
		switch {
		case isDigit(rune(s[0])):
			return element("mn", html.EscapeString(s))
		case utf8.RuneCountInString(s) > 1:
			return `<mi style="font-style:italic">` + html.EscapeString(s) + "</mi>"
		}
		return element("mi", html.EscapeString(s))
	}
	if stem, index := splitIndex(name); index != "" {
		return element("msub", word(stem), word(index))
	}
	return word(name)
}

// mathML returns one element, so that it can stand as a child of a fraction or a power.
func mathML(n *expr.Node) string {
	switch n.Op {
	case expr.Const:
		digits, other := literal(n)
		if other != nil {
			return mathML(other)
		}
		return element("mn", digits)
	case expr.Name:
		return mathMLName(n.Name)
	case expr.Add:
		return element("mrow", joinTerms(n, mathMLIn, operator("+"), operator("−")))
	case expr.Neg:
		return element("mrow", operator("−"), mathMLIn(n.Args[0], bindsQuotient))
	case expr.Mul:
		var parts []string
		for i, a := range n.Args {
			if i > 0 && leadsWithNumber(a) {
				parts = append(parts, operator("·"))
			} else if i > 0 {
				parts = append(parts, `<mspace width="0.1em"></mspace>`)
			}
			parts = append(parts, mathMLIn(a, bindsProduct))
		}
		return element("mrow", parts...)
	case expr.Div:
		if x := degrees(n); x != nil {
			return element("mrow", mathML(x), element("mi", degree))
		}
		return element("mfrac", mathML(n.Args[0]), mathML(n.Args[1]))
	case expr.Pow:
		if looksLikeProduct(n.Args[0]) {
			return element("msup", mathMLBrackets(mathML(n.Args[0])), mathML(n.Args[1]))
		}
		return element("msup", mathMLIn(n.Args[0], bindsAtom), mathML(n.Args[1]))
	case expr.Call:
		return mathMLCall(n)
	case expr.Cases, expr.Undefined:
		return element("mtext", html.EscapeString(text(n)))
	}
	word := func(s string) string { return element("mtext", strings.ReplaceAll(s, " ", "\u00a0")) }
	return element("mrow", prose{mathML, word, func(op string) string { return operator(relationSign(op)) }, operator("("), operator(")")}.condition(n))
}

func mathMLCall(n *expr.Node) string {
	const harmonic = `<mi mathvariant="normal">H</mi>`
	switch a := n.Args; n.Name {
	case "sqrt":
		return element("msqrt", mathML(a[0]))
	case expr.Index:
		return element("mrow", mathML(a[0]), operator("["), join(a[1:], operator(","), mathML), operator("]"))
	case "abs":
		return element("mrow", operator("|"), mathML(a[0]), operator("|"))
	case expr.Integral:
		sign := element("msubsup", operator("∫"), mathML(a[2]), mathML(a[3]))
		return element("mrow", sign, mathMLIn(a[0], bindsQuotient), element("mi", "d"), mathML(a[1]))
	case expr.Stieltjes:
		return element("mi", "γ")
	case expr.Zeta:
		return element("mrow", element("mi", "ζ"), mathMLBrackets(mathML(a[0])))
	case "sum":
		sign := element("munderover", operator("∑"), element("mrow", mathML(a[1]), operator("="), mathML(a[2])), mathML(a[3]))
		return element("mrow", sign, mathMLIn(a[0], bindsQuotient))
	case "harmonic":
		if len(a) == 2 {
			return element("msubsup", harmonic, mathML(a[0]), mathMLBrackets(mathML(a[1])))
		}
		return element("msub", harmonic, mathML(a[0]))
	}
	return element("mrow", element("mi", html.EscapeString(n.Name)), mathMLBrackets(join(n.Args, operator(","), mathML)))
}
