package maple

import (
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/typo"
)

// statement is a loop, a choice, or any other statement as its tokens.
type statement struct {
	pos    source.Pos
	tokens []notation.Token // of a loop or a choice: its head, without the first and last keyword
	kind   kind
	body   []*statement
	other  []*statement // the else of a choice
	closed bool
	// isSilent says that it ends with a colon, so that Maple shows no result.
	isSilent bool
	// procedure holds the statements of any procedures that it defines.
	procedure []*statement
}

type kind int

const (
	simple kind = iota
	loop
	choice
)

// parser cuts tokens into statements. It fails only on nesting beyond the limit.
type parser struct {
	*notation.Parser
	depth int
}

func (p *parser) atEnd() bool {
	return p.Peek().Kind == notation.End || p.Peek().IsWord("od", "fi", "end", "else", "elif")
}

func (p *parser) worksheet() (all []*statement) {
	for p.Peek().Kind != notation.End {
		all = append(all, p.block()...)
		if p.Peek().Kind != notation.End {
			stray := p.Peek()
			p.close()
			all = append(all, &statement{pos: stray.Pos, tokens: []notation.Token{stray}})
		}
	}
	return all
}

func (p *parser) block() (list []*statement) {
	p.depth++
	if p.depth > notation.MaxDepth {
		p.Fail(p.Peek().Pos, "nesting is deeper than the limit of %d", notation.MaxDepth)
	}
	defer func() { p.depth-- }()
	for !p.atEnd() {
		switch t := p.Peek(); {
		case t.Is(":", ";"):
			p.Next()
		case t.IsWord("for", "while", "do", "to"):
			s := &statement{pos: t.Pos, kind: loop, tokens: p.until("do")}
			s.body = p.block()
			s.closed, list = p.close(), append(list, s)
		case p.Accept("if"):
			list = append(list, p.choice(t))
		default:
			s := &statement{pos: t.Pos}
			p.simple(s)
			for _, plain := range s.plain() {
				plain.isSilent = s.isSilent
				list = append(list, plain)
			}
		}
	}
	return list
}

func (p *parser) choice(start notation.Token) *statement {
	s := &statement{pos: start.Pos, kind: choice, tokens: p.until("then")}
	s.body = p.block()
	if t := p.Peek(); p.Accept("elif") {
		p.depth++
		s.other = []*statement{p.choice(t)}
		p.depth--
		return s
	}
	if p.Accept("else") {
		s.other = p.block()
	}
	p.close()
	return s
}

// close takes "od", "fi", "end", "end do" or the like, and reports whether there was one.
func (p *parser) close() bool {
	t := p.Next()
	if t.IsWord("end") && p.Peek().IsWord("do", "if", "for", "proc") && p.Peek().Pos.Line == t.Pos.Line {
		p.Next()
	}
	return t.Kind != notation.End
}

func (p *parser) until(keyword string) (tokens []notation.Token) {
	for p.Peek().Kind != notation.End && !p.Accept(keyword) {
		tokens = append(tokens, p.Next())
	}
	return tokens
}

// simple takes a statement up to its end. A procedure in it is taken whole.
func (p *parser) simple(s *statement) {
	for brackets := 0; !p.atEnd(); {
		t := p.Next()
		switch {
		case t.Is(":") && p.Peek().Is("-", ":") && !p.Peek().Space:
			p.Next()
		case t.Is(":", ";"):
			s.isSilent = t.Is(":")
			return
		case t.IsWord("proc"):
			s.procedure = append(s.procedure, p.block()...)
			p.close()
		case t.Is("(", "["):
			brackets++
			if brackets > notation.MaxDepth {
				p.Fail(t.Pos, "nesting is deeper than the limit of %d", notation.MaxDepth)
			}
		case t.Is(")", "]"):
			brackets--
		}
		s.tokens = append(s.tokens, t)
	}
}

// closing returns the place of the bracket that closes the one at a place, or −1.
func closing(tokens []notation.Token, at int) int {
	for depth := 0; at < len(tokens); at++ {
		if tokens[at].Is("(", "[", "{") {
			depth++
		} else if tokens[at].Is(")", "]", "}") {
			depth--
			if depth == 0 {
				return at
			}
		}
	}
	return -1
}

// split cuts tokens at the separators that are outside all brackets.
func split(tokens []notation.Token, separators ...string) (parts [][]notation.Token) {
	start := 0
	for i := 0; i < len(tokens); i++ {
		if tokens[i].Is("(", "[", "{") {
			i = closing(tokens, i)
			if i < 0 {
				break
			}
		} else if tokens[i].Is(separators...) {
			parts = append(parts, tokens[start:i])
			start = i + 1
		}
	}
	return append(parts, tokens[start:])
}

// assignment is "name := value" or "name[index] := value".
type assignment struct {
	name         string
	index, value []notation.Token
}

func (s *statement) assignment() (a assignment, ok bool) {
	sides := split(s.tokens, ":=")
	if left := sides[0]; s.kind == simple && len(sides) == 2 && len(left) > 0 && left[0].Kind == notation.Word {
		a = assignment{name: typo.Latin(left[0].Text), value: sides[1]}
		if len(left) > 3 && left[1].Is("[") && closing(left, 1) == len(left)-1 {
			a.index = left[2 : len(left)-1]
		}
		return a, len(left) == 1 || a.index != nil
	}
	return a, false
}

// elements returns the entries of <0|2|6>, [0, 2, 6] or Vector([0, 2, 6]).
func elements(tokens []notation.Token) ([][]notation.Token, bool) {
	last := len(tokens) - 1
	switch {
	case last < 2:
		return nil, false
	case tokens[0].Is("<") && tokens[last].Is(">"), tokens[0].Is("[") && closing(tokens, 0) == last:
		return split(tokens[1:last], "|", ","), true
	case tokens[0].IsWord("vector", "array") && tokens[last].Is(")"):
		if at := closing(tokens, 1); tokens[1].Is("[") && at > 0 { // Vector[row](…)
			tokens = tokens[at:]
		}
		if len(tokens) > 3 {
			arguments := split(tokens[2:len(tokens)-1], ",")
			if list := arguments[len(arguments)-1]; len(list) > 0 && !list[0].IsWord("vector", "array") {
				return elements(list)
			}
		}
	}
	return nil, false
}

// walk visits statements and all inside them.
func walk(list []*statement, visit func(*statement)) {
	for _, s := range list {
		visit(s)
		walk(s.body, visit)
		walk(s.other, visit)
	}
}
