package expr

import "slices"

// ParsePrinted reads an expression of the json output. That is the language of a family file,
// with cases(…) and undefined. The known names are those that the family has declared.
func ParsePrinted(text string, known ...string) (*Node, error) {
	p := NewParser(ScanText(text))
	p.printed = true
	p.Declared = func(name string) bool { return slices.Contains(known, name) }
	n := p.Expression()
	return n, p.Finish()
}

// cases reads "cases(value, condition, …)", in which the last value may stand alone.
func (p *Parser) cases() *Node {
	n := &Node{Op: Cases, Pos: p.Next().Pos}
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
