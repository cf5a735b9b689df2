package notation

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/markup"
)

// Office Math (ECMA-376, part 1, 22.1) is a row of runs and structures. LibreOffice reads the text of a
// run as its own formula language, so all that could be a keyword there is set as normal text.

const ommlFont = `<w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/>`

func office(name string, children ...string) string { return element("m:"+name, children...) }

func ommlProperty(name, value string) string { return "<m:" + name + ` m:val="` + value + `"/>` }

// ommlRun returns a number, a letter or a sign.
func ommlRun(s string) string {
	return office("r", element("w:rPr", ommlFont), office("t", markup.XML(s)))
}

func ommlNormal(s, style string) string {
	s = strings.ReplaceAll(s, " ", "\u00a0")
	return office("r", office("rPr", "<m:nor/>"), element("w:rPr", ommlFont, style), office("t", markup.XML(s)))
}

// OMMLText returns upright text for a formula: words, punctuation, or a sign that lacks an operand.
func OMMLText(s string) string { return ommlNormal(s, "") }

func ommlSign(s string) string { return ommlRun(relationSign(s)) }

// ommlFenced returns something between brackets that grow. Either may be absent.
func ommlFenced(open, inner, shut string) string {
	return office("d", office("dPr", ommlProperty("begChr", open), ommlProperty("endChr", shut)), office("e", inner))
}

func ommlBrackets(n *expr.Node) string { return ommlFenced("(", omml(n), ")") }

func ommlIn(n *expr.Node, needs int) string {
	if binds(n) < needs && (n.Op != expr.Div || needs == bindsAtom) {
		return ommlBrackets(n)
	}
	return omml(n)
}

func ommlRaised(base, exponent string) string {
	return office("sSup", office("e", base), office("sup", exponent))
}

func ommlLowered(base, index string) string {
	return office("sSub", office("e", base), office("sub", index))
}

func ommlWord(s string) (runs string) {
	letter, _, isGreek := markup.Greek(s)
	switch {
	case isGreek:
		return ommlRun(letter)
	case strings.TrimFunc(s, isDigit) == "", utf8.RuneCountInString(s) == 1 && s != "_":
		return ommlRun(s)
	case strings.ContainsFunc(s, func(r rune) bool { return !unicode.IsUpper(r) }):
		return ommlNormal(s, "<w:i/>")
	}
	for _, r := range s { // EF is set as two letters, as papers do
		runs += ommlRun(string(r))
	}
	return runs
}

// leadsWithWord reports whether n is a name of several letters, or its power, which would run into its neighbours.
func leadsWithWord(n *expr.Node) bool {
	if n.Op == expr.Pow || n.IsCall(expr.Index) {
		return leadsWithWord(n.Args[0])
	}
	stem, _ := splitIndex(n.Name)
	_, _, isGreek := markup.Greek(stem)
	return n.Op == expr.Name && !isGreek && utf8.RuneCountInString(stem) > 1 && strings.ToUpper(stem) != stem
}

func ommlName(name string) string {
	stem, index := splitIndex(name)
	if index == "" {
		return ommlWord(stem)
	}
	return ommlLowered(ommlWord(stem), ommlWord(index))
}

func ommlNumber(digits string) string {
	if mantissa, exponent, ok := strings.Cut(digits, "e"); ok {
		return ommlNumber(mantissa) + ommlRun("·") + ommlRaised(ommlRun("10"), ommlNumber(exponent))
	}
	digits = strings.Replace(digits, "-", "−", 1)
	if strings.Contains(digits, ",") { // a decimal comma takes no space
		return OMMLText(digits)
	}
	return ommlRun(digits)
}

// omml returns the children of an m:oMath.
func omml(n *expr.Node) string {
	switch n.Op {
	case expr.Const:
		digits, other := literal(n)
		if other != nil {
			return omml(other)
		}
		return ommlNumber(digits)
	case expr.Name:
		return ommlName(n.Name)
	case expr.Add:
		return joinTerms(n, ommlIn, ommlRun("+"), ommlRun("−"))
	case expr.Neg:
		return ommlRun("−") + ommlIn(n.Args[0], bindsQuotient)
	case expr.Mul:
		var b strings.Builder
		for i, a := range n.Args {
			if i > 0 && (leadsWithNumber(a) || a.Op == expr.Div && n.Args[i-1].Op == expr.Const) {
				b.WriteString(ommlRun("·"))
			} else if i > 0 && (leadsWithWord(a) || leadsWithWord(n.Args[i-1])) {
				b.WriteString(OMMLText("\u2009")) // a thin space
			}
			if a.IsCall("sum") && i < len(n.Args)-1 {
				b.WriteString(ommlBrackets(a))
			} else {
				b.WriteString(ommlIn(a, bindsProduct))
			}
		}
		return b.String()
	case expr.Div:
		if x := degrees(n); x != nil {
			return omml(x) + OMMLText(degree)
		}
		return office("f", office("num", omml(n.Args[0])), office("den", omml(n.Args[1])))
	case expr.Pow:
		return ommlPower(halfPower(n))
	case expr.Call:
		return ommlCall(n)
	case expr.Cases:
		rows := office("mPr", office("mcs", office("mc", office("mcPr", ommlProperty("count", "2"), ommlProperty("mcJc", "left")))))
		for pair := range slices.Chunk(n.Args, 2) {
			when := OMMLText("otherwise")
			if len(pair) == 2 {
				when = omml(pair[1])
			}
			rows += office("mr", office("e", omml(pair[0])), office("e", when))
		}
		return ommlFenced("{", office("m", rows), "")
	case expr.Undefined:
		return OMMLText("undefined")
	}
	return prose{omml, OMMLText, ommlSign, OMMLText("("), OMMLText(")")}.condition(n)
}

func ommlPower(n *expr.Node) string {
	base, e := n.Args[0], n.Args[1]
	exponent := omml(e)
	if e.Op == expr.Div {
		exponent = ommlIn(e.Args[0], bindsProduct) + ommlRun("/") + ommlIn(e.Args[1], bindsPower)
	}
	switch {
	case isPowerOfAngular(n):
		return ommlFunction(ommlRaised(OMMLText(base.Name), exponent), base.Args)
	case base.Op == expr.Call, looksLikeProduct(base), base.Op == expr.Const && strings.Contains(base.Name, "e"):
		return ommlRaised(ommlBrackets(base), exponent)
	}
	return ommlRaised(ommlIn(base, bindsAtom), exponent)
}

func ommlList(args []*expr.Node) string { return join(args, ommlRun(","), omml) }

func ommlFunction(name string, args []*expr.Node) string {
	return office("func", office("fName", name), office("e", ommlFenced("(", ommlList(args), ")")))
}

// ommlLarge returns a sum or an integral. Place says where its limits stand.
func ommlLarge(sign, place, from, to, body string) string {
	properties := office("naryPr", ommlProperty("chr", sign), ommlProperty("limLoc", place))
	return office("nary", properties, office("sub", from), office("sup", to), office("e", body))
}

func ommlSum(a []*expr.Node, body string) string {
	return ommlLarge("∑", "undOvr", omml(a[1])+ommlRun("=")+omml(a[2]), omml(a[3]), body)
}

func ommlCall(n *expr.Node) string {
	switch a := n.Args; n.Name {
	case "sqrt":
		return office("rad", office("radPr", ommlProperty("degHide", "1")), "<m:deg/>", office("e", omml(a[0])))
	case expr.Index:
		return omml(a[0]) + ommlFenced("[", ommlList(a[1:]), "]")
	case "abs":
		return ommlFenced("|", omml(a[0]), "|")
	case "floor":
		return ommlFenced("⌊", omml(a[0]), "⌋")
	case "mod":
		return ommlFenced("(", ommlIn(a[0], bindsProduct)+OMMLText(" mod ")+ommlIn(a[1], bindsAtom), ")")
	case expr.Integral:
		return ommlLarge("∫", "subSup", omml(a[2]), omml(a[3]), ommlIn(a[0], bindsQuotient)+ommlRun("d")+omml(a[1]))
	case expr.Stieltjes:
		return ommlRun("γ")
	case expr.Zeta:
		return ommlRun("ζ") + ommlBrackets(a[0])
	case "sum":
		return ommlSum(a, ommlIn(a[0], bindsQuotient))
	case "harmonic":
		if len(a) == 2 {
			return office("sSubSup", office("e", OMMLText("H")), office("sub", omml(a[0])), office("sup", ommlBrackets(a[1])))
		}
		return ommlLowered(OMMLText("H"), omml(a[0]))
	}
	if utf8.RuneCountInString(n.Name) <= 2 && n.Name != "ln" {
		return ommlName(n.Name) + ommlFenced("(", ommlList(n.Args), ")")
	}
	return ommlFunction(OMMLText(n.Name), n.Args)
}

// OMMLChunks returns n in chunks of Office Math no wider than the given width, where it can.
// Each is well formed by itself.
func OMMLChunks(n *expr.Node, widest float64) []Chunk {
	return breaker{
		print:     omml,
		bracketed: ommlBrackets,
		sign:      ommlSign,
		word:      OMMLText,
		negated:   func(s string) string { return ommlRun("−") + s },
		open:      func(s string) string { return ommlFenced("(", s, "") },
		shut:      func(s string) string { return ommlFenced("", s, ")") },
		raised:    ommlRaised,
		summed:    ommlSum,
	}.chunks(n, widest)
}
