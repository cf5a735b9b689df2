package notation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
)

// code prints for a machine: Plain, SymPy, Maple or Mathematica.
type code Notation

func (c code) pick(plain, sympy, maple, mathematica string) string {
	switch Notation(c) {
	case SymPy:
		return sympy
	case Maple:
		return maple
	case Mathematica:
		return mathematica
	}
	return plain
}

func (c code) in(n *expr.Node, needs int) string { return enclose(c.print, n, needs, "(", ")") }

func (c code) apply(function string, args ...*expr.Node) string {
	return function + c.pick("(", "(", "(", "[") + join(args, ", ", c.print) + c.pick(")", ")", ")", "]")
}

// exact keeps Python from dividing two ints into a float.
func (c code) exact(n, other *expr.Node, needs int) string {
	numeric := true
	for _, part := range []*expr.Node{n, other} {
		tree.Walk(part, func(n *expr.Node) { numeric = numeric && n.Op != expr.Name && n.Op != expr.Call })
	}
	if Notation(c) == SymPy && numeric {
		return "S(" + c.print(n) + ")"
	}
	return c.in(n, needs)
}

func (c code) print(n *expr.Node) string {
	switch n.Op {
	case expr.Const:
		digits, other := literal(n)
		if other != nil {
			return c.print(other)
		}
		return digits
	case expr.Name:
		if n.Name == expr.Pi {
			return c.pick("pi", "pi", "Pi", "Pi")
		}
		return n.Name
	case expr.Add:
		return joinTerms(n, c.in, " + ", " - ")
	case expr.Neg:
		return "-" + c.in(n.Args[0], bindsQuotient)
	case expr.Mul:
		return join(n.Args, "*", func(a *expr.Node) string { return c.in(a, bindsProduct) })
	case expr.Div:
		return c.exact(n.Args[0], n.Args[1], bindsProduct) + "/" + c.in(n.Args[1], bindsPower)
	case expr.Pow:
		n = halfPower(n)
		base, exponent := n.Args[0], n.Args[1]
		return c.exact(base, exponent, bindsAtom) + c.pick("^", "**", "^", "^") + c.in(exponent, bindsAtom)
	case expr.Call:
		return c.call(n)
	case expr.Cases:
		return c.cases(n.Args)
	case expr.Undefined:
		return c.pick("undefined", "nan", "undefined", "Indeterminate")
	case expr.Compare:
		if name := map[string]string{"==": "Eq", "!=": "Ne"}[n.Name]; Notation(c) == SymPy && name != "" {
			return c.apply(name, n.Args...)
		}
		op := n.Name
		if Notation(c) == Maple {
			op = strings.NewReplacer("==", "=", "!=", "<>").Replace(op)
		}
		return c.print(n.Args[0]) + " " + op + " " + c.print(n.Args[1])
	}
	name := map[expr.Op]string{expr.And: "And", expr.Or: "Or", expr.Not: "Not"}[n.Op]
	switch {
	case Notation(c) != Plain:
		return c.apply(name, n.Args...)
	case n.Op == expr.Not:
		return "not (" + c.print(n.Args[0]) + ")"
	}
	return join(n.Args, " "+strings.ToLower(name)+" ", func(a *expr.Node) string { return c.in(a, bindsCompare) })
}

func (c code) call(n *expr.Node) string {
	a := n.Args
	title := strings.ToUpper(n.Name[:1]) + n.Name[1:]
	switch n.Name {
	case "sum":
		format := c.pick("sum(%s, %s, %s, %s)", "Sum(%s, (%s, %s, %s))", "sum(%s, %s = %s .. %s)", "Sum[%s, {%s, %s, %s}]")
		return fmt.Sprintf(format, c.print(a[0]), a[1].Name, c.print(a[2]), c.print(a[3]))
	case expr.Integral:
		format := c.pick("integral(%s, %s, %s, %s)", "Integral(%s, (%s, %s, %s))", "int(%s, %s = %s .. %s)", "Integrate[%s, {%s, %s, %s}]")
		return fmt.Sprintf(format, c.print(a[0]), a[1].Name, c.print(a[2]), c.print(a[3]))
	case expr.Stieltjes:
		return c.pick("stieltjes(0)", "EulerGamma", "gamma", "EulerGamma")
	case expr.Zeta:
		return c.apply(c.pick(expr.Zeta, expr.Zeta, "Zeta", "Zeta"), a...)
	case "mod":
		if Notation(c) == Maple { // its mod and irem treat a symbol as a polynomial
			return "(" + c.print(expr.Sum(a[0], expr.Negate(expr.Product(a[1], expr.Apply("floor", expr.Over(a[0], a[1])))))) + ")"
		}
		return c.apply(c.pick("mod", "Mod", "", "Mod"), a...)
	case expr.Periodic:
		if Notation(c) != Plain {
			return c.cases(periodicCases(a))
		}
	case "harmonic":
		title = "HarmonicNumber"
	case "ln":
		return c.apply(c.pick("ln", "log", "ln", "Log"), a...)
	case "abs", "min", "max":
		return c.apply(c.pick(n.Name, title, n.Name, title), a...)
	}
	if !IsFunction(n.Name) {
		title = n.Name
	}
	return c.apply(c.pick(n.Name, n.Name, n.Name, title), a...)
}

func periodicCases(args []*expr.Node) []*expr.Node {
	var cases []*expr.Node
	for r, v := range args[1:] {
		cases = append(cases, v, expr.Relation(expr.Apply("mod", args[0], expr.Int(len(args)-1)), "==", expr.Int(r)))
	}
	return cases[:len(cases)-1]
}

func (c code) cases(args []*expr.Node) string {
	var parts []string
	otherwise := ""
	for pair := range slices.Chunk(args, 2) {
		if value := c.print(pair[0]); len(pair) == 1 {
			otherwise = fmt.Sprintf(c.pick(", %s", ", (%s, True)", ", %s", ", %s"), value)
		} else {
			parts = append(parts, fmt.Sprintf(c.pick("%s, %s", "(%s, %s)", "%[2]s, %[1]s", "{%s, %s}"), value, c.print(pair[1])))
		}
	}
	format := c.pick("cases(%s%s)", "Piecewise(%s%s)", "piecewise(%s%s)", "Piecewise[{%s}%s]")
	return fmt.Sprintf(format, strings.Join(parts, ", "), otherwise)
}
