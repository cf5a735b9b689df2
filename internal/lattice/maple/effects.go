package maple

import (
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/source/typo"
)

// Maple has many ways to change a variable. This file rewrites those that can be followed as plain
// assignments, and recognises the others.

func markLike(at notation.Token, text string) notation.Token {
	return notation.Token{Kind: notation.Mark, Text: text, Pos: at.Pos}
}

func (s *statement) isCall(name string) bool {
	return s.kind == simple && len(s.tokens) > 2 && s.tokens[0].Text == name && s.tokens[1].Is("(") && closing(s.tokens, 1) == len(s.tokens)-1
}

func (s *statement) isWord(word string) bool {
	return s.kind == simple && len(s.tokens) == 1 && s.tokens[0].Text == word
}

func mentions(tokens []notation.Token, pick func(name string) bool) bool {
	return slices.ContainsFunc(tokens, func(t notation.Token) bool { return t.Kind == notation.Word && pick(typo.Latin(t.Text)) })
}

// plain returns the assignments that a statement comes to, or else the statement.
func (s *statement) plain() []*statement {
	set := func(left []notation.Token, right ...[]notation.Token) *statement {
		return &statement{pos: s.pos, tokens: slices.Concat(left, []notation.Token{markLike(s.tokens[0], ":=")}, slices.Concat(right...))}
	}
	sides, t := split(s.tokens, ":="), s.tokens
	switch {
	case s.isCall("unassign"):
		var list []*statement
		for _, name := range split(t[2:len(t)-1], ",") {
			list = append(list, set(unquoted(name), name))
		}
		return list
	case s.isCall("assign") && len(split(t[2:len(t)-1], ",", "=")) == 2:
		sides = split(t[2:len(t)-1], ",", "=")
		return []*statement{set(unquoted(sides[0]), sides[1])}
	case len(t) == 3 && t[1].Is("+") && t[2].Is("+"):
		return []*statement{set(t[:1], t[:2], []notation.Token{{Kind: notation.Numeral, Text: "1", Pos: t[2].Pos}})}
	case len(sides) == 2:
		return s.several(split(sides[0], ","), split(sides[1], ","), set)
	}
	if sides = split(t, "="); len(sides) == 2 && len(sides[0]) > 1 && sides[0][len(sides[0])-1].Is("+", "-", "*", "/") { // k += 2
		left, value := sides[0][:len(sides[0])-1], sides[1]
		if len(value) > 1 {
			value = slices.Concat([]notation.Token{markLike(t[0], "(")}, value, []notation.Token{markLike(t[0], ")")})
		}
		return []*statement{set(left, sides[0], value)}
	}
	return []*statement{s}
}

// several takes x, y := p, q apart. All values are worked out before any is stored.
func (s *statement) several(lefts, values [][]notation.Token, set func([]notation.Token, ...[]notation.Token) *statement) []*statement {
	if len(lefts) < 2 || len(lefts) != len(values) || slices.ContainsFunc(lefts, func(left []notation.Token) bool { return len(left) == 0 }) {
		return []*statement{s}
	}
	var first, then []*statement
	for k, left := range lefts {
		isChanged := func(name string) bool {
			return slices.ContainsFunc(lefts[:k], func(earlier []notation.Token) bool { return typo.Latin(earlier[0].Text) == name })
		}
		if mentions(left[1:], isChanged) {
			return []*statement{s}
		}
		value := values[k]
		if _, isUnassigned := unassigns(left, value); mentions(value, isChanged) && !isUnassigned {
			value = []notation.Token{{Kind: notation.Word, Text: "value" + string(rune('₁'+k%9)) + left[0].Text, Pos: left[0].Pos}}
			first = append(first, set(value, values[k]))
		}
		then = append(then, set(left, value))
	}
	return append(first, then...)
}

func unquoted(tokens []notation.Token) []notation.Token {
	return slices.DeleteFunc(slices.Clone(tokens), func(t notation.Token) bool { return t.Is("'") })
}

// unassigns recognises a := 'a' and a := evaln(a).
func unassigns(left, value []notation.Token) (name string, ok bool) {
	if len(left) != 1 || len(value) < 3 {
		return "", false
	}
	isQuoted := len(value) == 3 && value[0].Is("'") && value[1].Text == left[0].Text
	isEvaln := len(value) == 4 && value[0].Text == "evaln" && value[2].Text == left[0].Text
	return typo.Latin(left[0].Text), isQuoted || isEvaln
}

func isTrussArray(name string) bool { return isCoordinate(name) || isBar(name) || isLoad(name) }

// targets returns the names that a statement assigns to, or may.
func (w *worksheet) targets(s *statement) (names []string) {
	if s.kind != simple {
		return nil
	}
	sides := split(s.tokens, ":=")
	for _, side := range sides[:len(sides)-1] {
		for _, left := range split(side, ",") {
			if len(left) > 0 {
				names = append(names, typo.Latin(left[0].Text))
			}
		}
	}
	inAssign := false
	for k, t := range s.tokens {
		isApplied := k+1 < len(s.tokens) && s.tokens[k+1].Is("(")
		inAssign = inAssign || t.IsWord("assign", "unassign") && isApplied
		isTarget := k > 0 && (s.tokens[k-1].Is("(", "{", "[", ",", "'")) && k+1 < len(s.tokens) && s.tokens[k+1].Is("=", "[", "'")
		switch {
		case inAssign && t.Kind == notation.Word && isTarget:
			names = append(names, typo.Latin(t.Text))
		case len(s.procedure) == 0 && (isApplied || k > 0 && s.tokens[k-1].Is("(")):
			names = append(names, w.procedures[t.Text]...)
		}
	}
	return names
}

// learnProcedures notes what each procedure assigns to: the entries of any array, and its global variables.
func (w *worksheet) learnProcedures(all []*statement) {
	walk(all, func(s *statement) {
		a, ok := s.assignment()
		if !ok || len(s.procedure) == 0 {
			return
		}
		var globals, names []string
		walk(s.procedure, func(inner *statement) {
			if at := slices.IndexFunc(inner.tokens, func(t notation.Token) bool { return t.IsWord("global") }); at >= 0 {
				globals = append(globals, words(inner.tokens[at:])...)
			}
			// The heading of a procedure runs into its first statement.
			for k, t := range inner.tokens {
				if t.Kind == notation.Word && k+1 < len(inner.tokens) && inner.tokens[k+1].Is("[") && isTrussArray(t.Text) {
					if end := closing(inner.tokens, k+1); end > 0 && end+1 < len(inner.tokens) && inner.tokens[end+1].Is(":=", ",") && len(split(inner.tokens, ":=")) > 1 {
						names = append(names, t.Text)
					}
				}
			}
			for _, name := range w.targets(inner) {
				if slices.Contains(globals, name) || isTrussArray(name) && slices.ContainsFunc(inner.tokens, func(t notation.Token) bool { return w.procedures[t.Text] != nil }) {
					names = append(names, name)
				}
			}
		})
		slices.Sort(names)
		w.procedures[a.name] = slices.Compact(names)
	})
}

// bears reports whether a statement could change a joint, a bar or a load.
func (w *worksheet) bears(s *statement) bool {
	if a, ok := s.assignment(); ok && a.index == nil && len(w.arrays[a.name]) == 0 && len(w.targets(s)) == 1 && !matters(s) {
		return false // a variable that only has the name of an array
	}
	reads := s.kind == simple && len(s.tokens) > 0 && s.tokens[0].Text == "read"
	return reads || s.isWord("restart") || s.setsStiffness() || s.lacksColon() || slices.ContainsFunc(w.targets(s), isTrussArray)
}

var errNotFollowed = errors.New("it may change the truss, and is not followed")

// setsStiffness recognises EF[i] := …, which gives bars a stiffness of their own.
func (s *statement) setsStiffness() bool {
	a, ok := s.assignment()
	return ok && a.index != nil && slices.Contains([]string{"EF", "EA"}, a.name)
}

// lacksColon recognises B[2*i] = 1, an equation that stands where an assignment was likely meant.
func (s *statement) lacksColon() bool {
	t := s.tokens
	if s.kind != simple || len(t) < 2 || !isTrussArray(typo.Latin(t[0].Text)) || !t[1].Is("[") {
		return false
	}
	end := closing(t, 1)
	return end > 0 && end+1 < len(t) && t[end+1].Is("=")
}

// whyNotFollowed is the reason for skipping a statement that bears on the truss.
func whyNotFollowed(s *statement) error {
	switch {
	case s.setsStiffness():
		return errors.New("stiffnesses are not imported, so every bar has EF")
	case s.lacksColon():
		return errors.New("= assigns nothing, in Maple either; := may be meant")
	}
	return errNotFollowed
}

// lastSession returns the statements after the last restart that has geometry after it, up to the next.
func (w *worksheet) lastSession(all []*statement) (session []*statement) {
	var current []*statement
	for _, s := range append(slices.Clip(all), nil) {
		if s != nil && !s.isWord("restart") {
			current = append(current, s)
			continue
		}
		if count(current, isGeometry) > 0 && session != nil {
			w.remark("the truss before the restart above line %d is left out, as Maple forgets it", current[0].pos.Line)
		}
		if count(current, isGeometry) > 0 {
			session = current
		} else if session != nil && count(current, matters) > 0 {
			w.problems = append(w.problems, "not imported: the loads after a later restart, which has no joints or bars after it")
		}
		current = nil
	}
	return session
}
