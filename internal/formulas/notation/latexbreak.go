package notation

import (
	"cmp"
	"unicode"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/expr"
)

// LaTeXWidth estimates how wide n is set, in ems. It errs on the wide side.
func LaTeXWidth(n *expr.Node) float64 {
	const letter, sign, brackets = 0.58, 1.25, 1.1
	in := func(a *expr.Node, needs int) float64 {
		if binds(a) < needs && (a.Op != expr.Div || needs == bindsAtom) {
			return LaTeXWidth(a) + brackets
		}
		return LaTeXWidth(a)
	}
	width := 0.0
	switch n.Op {
	case expr.Const:
		return 0.5 * float64(len(latex(n)))
	case expr.Name:
		for _, r := range n.Name {
			width += letter
			if unicode.IsUpper(r) || r == 'm' || r == 'w' {
				width += 0.27
			}
		}
	case expr.Add:
		for _, a := range n.Args {
			if a.Op == expr.Neg {
				a = a.Args[0]
			}
			width += in(a, bindsQuotient) + sign
		}
		width -= 0.4
	case expr.Neg:
		return 0.8 + in(n.Args[0], bindsQuotient)
	case expr.Mul:
		for i, a := range n.Args {
			width += in(a, bindsProduct)
			if i > 0 && leadsWithNumber(a) {
				width += 0.7
			}
		}
	case expr.Div:
		return max(LaTeXWidth(n.Args[0]), LaTeXWidth(n.Args[1])) + 0.3
	case expr.Pow:
		return in(n.Args[0], bindsAtom) + 0.85*LaTeXWidth(n.Args[1])
	case expr.Call:
		if n.Name == "sum" {
			return 2 + 0.7*max(LaTeXWidth(n.Args[2])+1, LaTeXWidth(n.Args[3])) + in(n.Args[0], bindsQuotient)
		}
		width = 2.8
		if n.Name == "sqrt" || n.Name == expr.Index || utf8.RuneCountInString(n.Name) == 1 {
			width = 1
		}
		for _, a := range n.Args {
			width += LaTeXWidth(a) + 0.3
		}
	default:
		return 0.55 * float64(utf8.RuneCountInString(text(n)))
	}
	return width
}

// LaTeXChunks returns n in chunks no wider than the given width, where it can. Each has its Lead
// in its Text. Brackets that may span lines do not grow.
func LaTeXChunks(n *expr.Node, widest float64) []Chunk {
	signs := map[string]string{"+": "+ ", "−": "- ", "·": `\cdot `, "/": `\big/ `}
	chunks := breaker{
		print:     latex,
		bracketed: latexBrackets,
		sign:      func(s string) string { return cmp.Or(signs[s], " "+latexRelation(s)+" ") },
		word:      func(s string) string { return `\text{` + s + "}" },
		negated:   func(s string) string { return "-" + s },
		open:      func(s string) string { return `\bigl(` + s },
		shut:      func(s string) string { return s + `\bigr)` },
		raised:    func(s, exponent string) string { return s + "^{" + exponent + "}" },
		summed: func(a []*expr.Node, s string) string {
			return `\sum_{` + latex(a[1]) + "=" + latex(a[2]) + "}^{" + latex(a[3]) + "} " + s
		},
	}.chunks(n, widest)
	for k := range chunks {
		chunks[k].absorbLead()
	}
	return chunks
}
