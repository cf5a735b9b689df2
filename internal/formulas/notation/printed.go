package notation

import (
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
)

// ParsePrinted reads an expression of the json output. That is the language of a family file,
// with cases(…) and undefined. The known names are those that the family has declared.
func ParsePrinted(text string, known ...string) (*expr.Node, error) {
	p := NewParser(ScanText(text))
	p.printed = true
	p.Declared = func(name string) bool { return slices.Contains(known, name) }
	n := p.Expression()
	return n, p.Finish()
}

// cases reads "cases(value, condition, …)", in which the last value may stand alone.
func (p *Parser) cases() *expr.Node {
	n := &expr.Node{Op: expr.Cases, Pos: p.Next().Pos}
	p.Expect("(")
	for more := true; more; more = p.Accept(",") {
		if len(n.Args)%2 == 0 {
			n.Args = append(n.Args, p.Expression())
		} else {
			n.Args = append(n.Args, p.Condition())
		}
	}
	p.Expect(")")
	return n
}

// startsLimitFunction reports whether an integral, ζ or γ comes next.
func (p *Parser) startsLimitFunction() bool {
	t := p.Peek()
	return p.printed && t.IsWord(expr.Integral, expr.Zeta, expr.Stieltjes) && !p.declared(t) && p.Ahead(1).Is("(")
}

// limitFunction reads an integral, ζ or γ, in the forms that are printed.
func (p *Parser) limitFunction() *expr.Node {
	const maxZeta = 64 // a round number that bounds the time
	name := p.Peek().Text
	isIntegral, isZeta := p.Peek().IsWord(expr.Integral), p.Peek().IsWord(expr.Zeta)
	pos := p.Next().Pos
	p.Expect("(")
	if isIntegral {
		args := p.sumArguments()
		if !args[2].IsInt(0) || !args[3].IsInt(1) {
			p.Fail(pos, "an integral must run from 0 to 1")
		}
		return &expr.Node{Op: expr.Call, Name: expr.Integral, Args: args, Pos: pos}
	}
	argument := p.Expression()
	k, isInteger := argument.Value.Int()
	p.Expect(")")
	if argument.Op != expr.Const || !isInteger || isZeta && (k < 2 || k > maxZeta) || !isZeta && k != 0 {
		p.Fail(pos, "zeta takes a whole number from 2 to %d, and stieltjes takes 0", maxZeta)
		return &expr.Node{Pos: pos}
	}
	return &expr.Node{Op: expr.Call, Name: strings.ToLower(name), Args: []*expr.Node{argument}, Pos: pos}
}
