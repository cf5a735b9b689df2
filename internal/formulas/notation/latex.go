package notation

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/markup"
)

// splitIndex parts a name such as a1, a_1 or k_top into its stem and its subscript.
func splitIndex(name string) (stem, index string) {
	name = strings.Map(func(r rune) rune {
		r, _ = translate(r, "₀₁₂₃₄₅₆₇₈₉", "0123456789")
		return r
	}, name)
	if stem, index, ok := strings.Cut(name, "_"); ok && stem != "" && index != "" {
		return stem, index
	}
	stem = strings.TrimRightFunc(name, isDigit)
	return stem, name[len(stem):]
}

func latexName(name string) string {
	stem, index := splitIndex(name)
	word := func(s string) string {
		_, command, isGreek := markup.Greek(s)
		switch {
		case isGreek:
			return command
		case strings.ContainsFunc(s, func(r rune) bool { return r > unicode.MaxASCII || r == '_' }):
			return `\textit{` + markup.LaTeX(s) + "}"
		case len(s) > 1 && strings.ToUpper(s) != s: // EF is set as two letters, as papers do
			return `\mathit{` + s + "}"
		}
		return s
	}
	if index == "" {
		return word(stem)
	}
	return word(stem) + "_{" + word(index) + "}"
}

// isTall reports whether brackets round n have to grow.
func isTall(n *expr.Node) (tall bool) {
	tree.Walk(n, func(part *expr.Node) {
		tall = tall || part.Op == expr.Div || part.Op == expr.Add && part != n || part.BindsName()
	})
	return tall
}

func latexBrackets(n *expr.Node) string {
	if isTall(n) {
		return `\left(` + latex(n) + `\right)`
	}
	return "(" + latex(n) + ")"
}

func latexIn(n *expr.Node, needs int) string {
	if binds(n) < needs && (n.Op != expr.Div || needs == bindsAtom) {
		return latexBrackets(n)
	}
	return latex(n)
}

func latex(n *expr.Node) string {
	switch n.Op {
	case expr.Const:
		digits, other := literal(n)
		if other != nil {
			return latex(other)
		}
		digits = strings.Replace(digits, ",", "{,}", 1) // a decimal comma takes no space
		if mantissa, exponent, ok := strings.Cut(digits, "e"); ok {
			return mantissa + `\cdot 10^{` + exponent + "}"
		}
		return digits
	case expr.Name:
		return latexName(n.Name)
	case expr.Add:
		return joinTerms(n, latexIn, " + ", " - ")
	case expr.Neg:
		return "-" + latexIn(n.Args[0], bindsQuotient)
	case expr.Mul:
		var b strings.Builder
		for i, a := range n.Args {
			switch {
			case i > 0 && (leadsWithNumber(a) || a.Op == expr.Div && n.Args[i-1].Op == expr.Const):
				b.WriteString(` \cdot `)
			case i > 0:
				b.WriteString(" ")
			}
			if a.IsCall("sum") && i < len(n.Args)-1 {
				b.WriteString(latexBrackets(a))
			} else {
				b.WriteString(latexIn(a, bindsProduct))
			}
		}
		return b.String()
	case expr.Div:
		if x := degrees(n); x != nil {
			return "{" + latex(x) + `^{\circ}}`
		}
		return `\frac{` + latex(n.Args[0]) + "}{" + latex(n.Args[1]) + "}"
	case expr.Pow:
		n = halfPower(n)
		if isPowerOfAngular(n) {
			return `\` + n.Args[0].Name + "^{" + latex(n.Args[1]) + "}" + latexBrackets(n.Args[0].Args[0])
		}
		base := latexIn(n.Args[0], bindsAtom)
		exponent := latex(n.Args[1])
		if n.Args[0].Op == expr.Call {
			base = `\left(` + base + `\right)`
		} else if looksLikeProduct(n.Args[0]) {
			base = "(" + base + ")"
		}
		if e := n.Args[1]; e.Op == expr.Div {
			exponent = latexIn(e.Args[0], bindsProduct) + "/" + latexIn(e.Args[1], bindsPower)
		}
		return base + "^{" + exponent + "}"
	case expr.Call:
		return latexCall(n)
	case expr.Cases:
		var rows []string
		for pair := range slices.Chunk(n.Args, 2) {
			when := `\text{otherwise}`
			if len(pair) == 2 {
				when = latex(pair[1])
			}
			rows = append(rows, latex(pair[0])+" & "+when)
		}
		return `\begin{cases}` + strings.Join(rows, ` \\ `) + `\end{cases}`
	case expr.Undefined:
		return `\text{undefined}`
	}
	return prose{latex, func(s string) string { return `\text{` + s + "}" }, func(op string) string { return " " + latexRelation(op) + " " }, "(", ")"}.condition(n)
}

func latexRelation(op string) string {
	return strings.NewReplacer("==", "=", "!=", `\ne`, "<=", `\le`, ">=", `\ge`).Replace(op)
}

func latexCall(n *expr.Node) string {
	switch a := n.Args; n.Name {
	case "sqrt":
		return `\sqrt{` + latex(a[0]) + "}"
	case expr.Index: // the thin space round an inner formula parts the name from a factor before it
		return `\mathinner{` + latex(a[0]) + `\!\left[` + join(a[1:], ", ", latex) + `\right]}`
	case "abs":
		return `\left|` + latex(a[0]) + `\right|`
	case "floor":
		return `\left\lfloor ` + latex(a[0]) + `\right\rfloor`
	case "mod":
		return "(" + latexIn(a[0], bindsProduct) + ` \bmod ` + latexIn(a[1], bindsAtom) + ")"
	case expr.Integral:
		return `\int_{` + latex(a[2]) + "}^{" + latex(a[3]) + "} " + latexIn(a[0], bindsQuotient) + `\,d` + latex(a[1])
	case expr.Stieltjes:
		return `\gamma`
	case expr.Zeta:
		return `\zeta(` + latex(a[0]) + ")"
	case "sum":
		return `\sum_{` + latex(a[1]) + "=" + latex(a[2]) + "}^{" + latex(a[3]) + "} " + latexIn(a[0], bindsQuotient)
	case "harmonic":
		if len(a) == 2 {
			return `\mathrm{H}_{` + latex(a[0]) + "}^{(" + latex(a[1]) + ")}"
		}
		return `\mathrm{H}_{` + latex(a[0]) + "}"
	case "cos", "sin", "tan", "cot", "ln":
		return `\` + n.Name + latexBrackets(a[0])
	case "min", "max":
		return `\` + n.Name + "(" + join(a, ", ", latex) + ")"
	}
	if utf8.RuneCountInString(n.Name) <= 2 {
		return latexName(n.Name) + "(" + join(n.Args, ", ", latex) + ")"
	}
	return `\operatorname{` + markup.LaTeX(n.Name) + "}(" + join(n.Args, ", ", latex) + ")"
}
