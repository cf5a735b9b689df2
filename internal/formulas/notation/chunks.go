package notation

import "github.com/trussform/trussform/internal/formulas/expr"

// Chunk is a part of a formula in some notation, before which a line may break.
type Chunk struct {
	// Lead is the sign or the word that joins Text to what comes before, if there is one.
	Lead, Text string
	// Sign is Lead as a character, if it is the sign of an operation or a relation.
	Sign  string
	Width float64 // in ems
	// Factor says that it multiplies what comes before, and so needs a sign after a break.
	Factor bool
}

func (c *Chunk) absorbLead() { c.Lead, c.Text = "", c.Lead+c.Text }

// breaker cuts formulas into chunks. Its fields say how a notation sets the pieces.
type breaker struct {
	print, bracketed func(*expr.Node) string
	sign, word       func(string) string
	// These add to the first or the last chunk of something longer.
	negated, open, shut func(string) string
	raised              func(last, exponent string) string
	summed              func(args []*expr.Node, first string) string
}

// chunks returns n in chunks no wider than the given width, where it can. A fraction
// that is too wide has its denominator drawn out.
func (b breaker) chunks(n *expr.Node, widest float64) []Chunk {
	if width := LaTeXWidth(n); width <= widest {
		return []Chunk{{Text: b.print(n), Width: width}}
	}
	in := func(a *expr.Node, needs int) []Chunk {
		switch {
		case binds(a) >= needs || a.Op == expr.Div && needs < bindsPower:
			return b.chunks(a, widest)
		case LaTeXWidth(a)+2.5 <= widest:
			return []Chunk{{Text: b.bracketed(a), Width: LaTeXWidth(a) + 1.1}}
		}
		return b.enclosed(b.terms(a, widest-2))
	}
	power := func(base []Chunk, exponent string, width float64) []Chunk {
		return atEnd(base, func(s string) string { return b.raised(s, exponent) }, width)
	}
	var chunks []Chunk
	switch a := n.Args; {
	case n.Op == expr.Add:
		return b.terms(n, widest)
	case n.Op == expr.Neg:
		return atStart(in(a[0], bindsQuotient), b.negated, 0.8)
	case n.Op == expr.Mul:
		for i, factor := range a {
			part := in(factor, bindsProduct)
			if factor.IsCall("sum") && i < len(a)-1 {
				part = b.enclosed(part)
			}
			part[0].Factor = i > 0
			if i > 0 && leadsWithNumber(factor) {
				part = b.signed("·", part, 0)
				part[0].Factor = false
			}
			if i > 0 && len(part) > 1 && chunks[len(chunks)-1].Width+part[0].Width <= widest {
				last := &chunks[len(chunks)-1]
				last.Text, last.Width, part = last.Text+" "+part[0].Lead+part[0].Text, last.Width+part[0].Width, part[1:]
			}
			chunks = append(chunks, part...)
		}
	case n.Op == expr.Div && LaTeXWidth(a[1]) <= widest-1:
		// The short factors stay above the line.
		factors, k := []*expr.Node{a[0]}, 0
		if a[0].Op == expr.Mul {
			factors = a[0].Args
		}
		for k < len(factors)-1 && LaTeXWidth(expr.Product(factors[:k+1]...)) <= widest/2 {
			k++
		}
		lead := &expr.Node{Op: expr.Div, Args: []*expr.Node{expr.Product(factors[:k]...), a[1]}}
		return b.chunks(&expr.Node{Op: expr.Mul, Args: append([]*expr.Node{lead}, factors[k:]...)}, widest)
	case n.Op == expr.Div:
		return append(in(a[0], bindsProduct), b.signed("/", in(a[1], bindsPower), 0.8)...)
	case n.Op == expr.Pow:
		return power(in(a[0], bindsAtom), b.print(a[1]), 0.8)
	case n.IsCall("sqrt"):
		return power(b.enclosed(b.terms(a[0], widest-2)), b.print(&expr.Node{Op: expr.Const, Name: "1/2"}), 1.2)
	case n.IsCall("sum"):
		return atStart(in(a[0], bindsQuotient), func(s string) string { return b.summed(a, s) }, 4)
	case n.Op == expr.And || n.Op == expr.Or:
		chunks = in(a[0], bindsCompare)
		for k, part := range a[1:] {
			if n.Op == expr.And && between(a[k], part) {
				chunks = append(chunks, b.signed(part.Name, b.chunks(part.Args[1], widest-2), 1.4)...)
				continue
			}
			next := in(part, bindsCompare)
			next[0].Lead, next[0].Width = b.word(map[expr.Op]string{expr.And: " and ", expr.Or: " or "}[n.Op]), next[0].Width+2.4
			chunks = append(chunks, next...)
		}
	case n.Op == expr.Compare:
		return append(b.chunks(a[0], widest), b.signed(n.Name, b.chunks(a[1], widest-2), 1.4)...)
	case n.Op == expr.Const && n.Name == "":
		const group = 12
		digits, other := literal(n)
		if other != nil {
			return b.chunks(other, widest)
		}
		for ; digits != ""; digits = digits[min(group, len(digits)):] {
			chunks = append(chunks, Chunk{Text: b.print(&expr.Node{Op: expr.Const, Name: digits[:min(group, len(digits))]}), Width: 0.5 * group})
		}
	default:
		return []Chunk{{Text: b.print(n), Width: LaTeXWidth(n)}}
	}
	return chunks
}

// terms breaks a sum before each sign, even if the whole would fit.
func (b breaker) terms(n *expr.Node, widest float64) (chunks []Chunk) {
	if n.Op != expr.Add {
		return b.chunks(n, widest)
	}
	for i, term := range n.Args {
		sign := "+"
		if term.Op == expr.Neg {
			sign, term = "−", term.Args[0]
		}
		part := b.chunks(term, widest-2)
		if binds(term) < bindsQuotient {
			part = b.enclosed(part)
		}
		if i > 0 || sign != "+" {
			part = b.signed(sign, part, 0)
		}
		part[0].Width += 1.24
		chunks = append(chunks, part...)
	}
	return chunks
}

func (b breaker) signed(sign string, chunks []Chunk, width float64) []Chunk {
	first := &chunks[0]
	first.absorbLead()
	first.Lead, first.Sign, first.Width = b.sign(sign), relationSign(sign), first.Width+width
	return chunks
}

func (b breaker) enclosed(chunks []Chunk) []Chunk {
	return atEnd(atStart(chunks, b.open, 0.6), b.shut, 0.6)
}

func atStart(chunks []Chunk, change func(string) string, width float64) []Chunk {
	first := &chunks[0]
	*first = Chunk{Text: change(first.Lead + first.Text), Width: first.Width + width}
	return chunks
}

func atEnd(chunks []Chunk, change func(string) string, width float64) []Chunk {
	last := &chunks[len(chunks)-1]
	last.Text, last.Width = change(last.Text), last.Width+width
	return chunks
}
