package notation

import (
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/markup"
)

// Text has Greek letters and writes a harmonic number as Hₙ. This file writes both and reads them back.

const (
	subscripts   = "₀₁₂₃₄₅₆₇₈₉ₙₘₖᵢⱼₓₚₜₛₗ"
	unsubscripts = "0123456789nmkijxptsl"
)

// InGreek returns a name with the letter for its stem, as μ for mu and α1 for alpha1.
func InGreek(name string) string {
	stem, _ := splitIndex(name)
	if letter, _, ok := markup.Greek(stem); ok {
		return letter + strings.TrimPrefix(name, stem)
	}
	return name
}

// spelledOut is the reverse of InGreek.
func spelledOut(name string) string {
	stem, _ := splitIndex(name)
	if _, command, ok := markup.Greek(stem); ok {
		return command[1:] + strings.TrimPrefix(name, stem)
	}
	return name
}

// Known returns the known name that a user means: the one typed, or mu for μ.
func Known(name string, isKnown func(string) bool) string {
	if !isKnown(name) && isKnown(spelledOut(name)) {
		return spelledOut(name)
	}
	return name
}

// harmonicText returns H₂ₙ or Hₙ⁽²⁾, or "" if the arguments have no such letters.
func harmonicText(args []*expr.Node) string {
	lowered, ok := []rune(text(args[0])), true
	tree.Walk(args[0], func(n *expr.Node) { ok = ok && (n.Op != expr.Name || len(n.Name) == 1) })
	for i := 0; ok && i < len(lowered); i++ {
		lowered[i], ok = translate(lowered[i], unsubscripts, subscripts)
	}
	if !ok || len(args[0].FreeNames()) == 0 {
		return ""
	}
	if len(args) == 1 {
		return "H" + string(lowered)
	}
	if order, ok := superscript(args[1]); ok {
		return "H" + string(lowered) + "⁽" + order + "⁾"
	}
	return ""
}

// harmonicOf returns the argument of a word such as H₂ₙ, or nil.
func harmonicOf(word string) *expr.Node {
	index, ok := strings.CutPrefix(word, "H")
	plain := []rune(index)
	for i := 0; ok && i < len(plain); i++ {
		plain[i], ok = translate(plain[i], subscripts, unsubscripts)
	}
	if !ok {
		return nil
	}
	n, err := Parse(string(plain))
	if err != nil || len(n.FreeNames()) == 0 {
		return nil
	}
	return n
}

// harmonic reads such a word, with its order if that follows as ⁽²⁾.
func (p *Parser) harmonic() *expr.Node {
	t := p.Next()
	placed := tree.Rewrite(harmonicOf(t.Text), func(part *expr.Node) *expr.Node {
		if part.Op != expr.Name {
			return nil
		}
		return &expr.Node{Op: expr.Name, Name: part.Name, Pos: t.Pos}
	})
	n := &expr.Node{Op: expr.Call, Name: "harmonic", Args: []*expr.Node{placed}, Pos: t.Pos}
	if p.Peek().Is("^") && p.Ahead(1).Is("(") && p.Ahead(2).Is("(") && p.Ahead(1).Pos == p.Ahead(2).Pos {
		p.Next()
		n.Args = append(n.Args, p.atom())
	}
	return n
}
