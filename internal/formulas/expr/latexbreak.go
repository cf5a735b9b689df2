package expr

import (
	"unicode"
	"unicode/utf8"
)

// Chunk is a part of a formula in LaTeX, before which a line may break.
type Chunk struct {
	Text  string
	Width float64 // in ems
	// Factor says that it multiplies what comes before, and so needs a sign after a break.
	Factor bool
}

// LaTeXWidth estimates how wide n is set, in ems. It errs on the wide side.
func LaTeXWidth(n *Node) float64 {
	const letter, sign, brackets = 0.58, 1.25, 1.1
	in := func(a *Node, needs int) float64 {
		if binds(a) < needs && (a.Op != Div || needs == bindsAtom) {
			return LaTeXWidth(a) + brackets
		}
		return LaTeXWidth(a)
	}
	width := 0.0
	switch n.Op {
	case Const:
		return 0.5 * float64(len(latex(n)))
	case Name:
		for _, r := range n.Name {
			width += letter
			if unicode.IsUpper(r) || r == 'm' || r == 'w' {
				width += 0.27
			}
		}
	case Add:
		for _, a := range n.Args {
			if a.Op == Neg {
				a = a.Args[0]
			}
			width += in(a, bindsQuotient) + sign
		}
		width -= 0.4
	case Neg:
		return 0.8 + in(n.Args[0], bindsQuotient)
	case Mul:
		for i, a := range n.Args {
			width += in(a, bindsProduct)
			if i > 0 && leadsWithNumber(a) {
				width += 0.7
			}
		}
	case Div:
		return max(LaTeXWidth(n.Args[0]), LaTeXWidth(n.Args[1])) + 0.3
	case Pow:
		return in(n.Args[0], bindsAtom) + 0.85*LaTeXWidth(n.Args[1])
	case Call:
		if n.Name == "sum" {
			return 2 + 0.7*max(LaTeXWidth(n.Args[2])+1, LaTeXWidth(n.Args[3])) + in(n.Args[0], bindsQuotient)
		}
		width = 2.8
		if n.Name == "sqrt" || n.Name == indexed || utf8.RuneCountInString(n.Name) == 1 {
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

// LaTeXChunks returns n in chunks no wider than the given width, where it can. A fraction
// that is too wide has its denominator drawn out, and brackets that may span lines do not grow.
func LaTeXChunks(n *Node, widest float64) []Chunk {
	if width := LaTeXWidth(n); width <= widest {
		return []Chunk{{Text: latex(n), Width: width}}
	}
	in := func(a *Node, needs int) []Chunk {
		switch {
		case binds(a) >= needs || a.Op == Div && needs < bindsPower:
			return LaTeXChunks(a, widest)
		case LaTeXWidth(a)+2.5 <= widest:
			return []Chunk{{Text: latexBrackets(a), Width: LaTeXWidth(a) + 1.1}}
		}
		return wrap(`\bigl(`, splitChunks(a, widest-2), `\bigr)`, 0.6)
	}
	var chunks []Chunk
	switch a := n.Args; {
	case n.Op == Add:
		return splitChunks(n, widest)
	case n.Op == Neg:
		return wrap("-", in(a[0], bindsQuotient), "", 0.4)
	case n.Op == Mul:
		for i, factor := range a {
			part := in(factor, bindsProduct)
			part[0].Factor = i > 0
			if i > 0 && leadsWithNumber(factor) {
				part[0].Text, part[0].Factor = `\cdot `+part[0].Text, false
			}
			if i > 0 && len(part) > 1 && chunks[len(chunks)-1].Width+part[0].Width <= widest {
				last := &chunks[len(chunks)-1]
				last.Text, last.Width, part = last.Text+" "+part[0].Text, last.Width+part[0].Width, part[1:]
			}
			chunks = append(chunks, part...)
		}
	case n.Op == Div && LaTeXWidth(a[1]) <= widest-1:
		// The short factors stay above the line.
		factors, k := []*Node{a[0]}, 0
		if a[0].Op == Mul {
			factors = a[0].Args
		}
		for k < len(factors)-1 && LaTeXWidth(Product(factors[:k+1]...)) <= widest/2 {
			k++
		}
		lead := &Node{Op: Div, Args: []*Node{Product(factors[:k]...), a[1]}}
		return LaTeXChunks(&Node{Op: Mul, Args: append([]*Node{lead}, factors[k:]...)}, widest)
	case n.Op == Div:
		return append(in(a[0], bindsProduct), wrap(`\big/ `, in(a[1], bindsPower), "", 0.4)...)
	case n.Op == Pow:
		return wrap("", in(a[0], bindsAtom), "^{"+latex(a[1])+"}", 0.4)
	case n.IsCall("sqrt"):
		return wrap(`\bigl(`, splitChunks(a[0], widest-2), `\bigr)^{1/2}`, 1.2)
	case n.IsCall("sum"):
		return wrap(`\sum_{`+latex(a[1])+"="+latex(a[2])+"}^{"+latex(a[3])+"} ", in(a[0], bindsQuotient), "", 2)
	case n.Op == And || n.Op == Or:
		chunks = in(a[0], bindsCompare)
		for k, part := range a[1:] {
			if n.Op == And && between(a[k], part) {
				chunks = append(chunks, wrap(" "+latexRelation(part.Name)+" ", LaTeXChunks(part.Args[1], widest-2), "", 0.7)...)
				continue
			}
			chunks = append(chunks, wrap(map[Op]string{And: `\text{ and }`, Or: `\text{ or }`}[n.Op], in(part, bindsCompare), "", 1.2)...)
		}
	case n.Op == Compare:
		return append(LaTeXChunks(a[0], widest), wrap(" "+latexRelation(n.Name)+" ", LaTeXChunks(a[1], widest-2), "", 0.7)...)
	case n.Op == Const && n.Name == "":
		const group = 12
		for digits := latex(n); digits != ""; digits = digits[min(group, len(digits)):] {
			chunks = append(chunks, Chunk{Text: digits[:min(group, len(digits))], Width: 0.5 * group})
		}
	default:
		return []Chunk{{Text: latex(n), Width: LaTeXWidth(n)}}
	}
	return chunks
}

// splitChunks breaks a sum before each sign, even if the whole would fit.
func splitChunks(n *Node, widest float64) (chunks []Chunk) {
	if n.Op != Add {
		return LaTeXChunks(n, widest)
	}
	for i, term := range n.Args {
		sign := ""
		if term.Op == Neg {
			sign, term = "- ", term.Args[0]
		} else if i > 0 {
			sign = "+ "
		}
		part := LaTeXChunks(term, widest-2)
		if binds(term) < bindsQuotient {
			part = wrap(`\bigl(`, part, `\bigr)`, 0.6)
		}
		chunks = append(chunks, wrap(sign, part, "", 0.62)...)
	}
	return chunks
}

func wrap(before string, chunks []Chunk, after string, each float64) []Chunk {
	first, last := &chunks[0], &chunks[len(chunks)-1]
	first.Text, first.Width = before+first.Text, first.Width+each
	last.Text, last.Width = last.Text+after, last.Width+each
	return chunks
}
