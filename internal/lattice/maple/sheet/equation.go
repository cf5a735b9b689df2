package sheet

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Unreadable is the function that stands in for what 2-D input can show and 1-D cannot say, such as a matrix.
const Unreadable = "unreadable2DInput"

const keywords = "and break by do elif else end fi for from global if in local mod next not od or proc return then to while xor"

const entities = `coloneq := Assign := sdot * InvisibleTimes * times * middot * ast * minus - uminus0 - plus + comma , semi ; colon : period .
lt < gt > leq <= le <= GreaterEqual >= ge >= geq >= ne <> NotEqual <> equals = srarr -> rightarrow -> Proportion :: lang < rang > pi Pi sol /
lsqb [ rsqb ] lpar ( rpar ) lcub { rcub } verbar | apos ' quot " num # Hat ^ and and or or not not amp &`

// writer turns the tree of one equation into statements.
type writer struct {
	b      strings.Builder
	room   int // bytes and visits that are left, since a repeated object can double the text at each level
	entity *regexp.Regexp
	// afterOperand says that a factor here needs a star before it; inComment that the line is one.
	afterOperand, spaced, inComment bool
}

// readEquation returns the statements of a payload of 2-D input, in at most so many bytes.
func readEquation(payload string, room int) (string, error) {
	if payload == "" {
		return "", nil
	}
	top, err := decodeObject(payload)
	if err != nil {
		return "", err
	}
	w := &writer{room: room, entity: regexp.MustCompile(`&(#\d{1,7}|\w+);`)}
	w.element(top, 0)
	if w.room < 0 {
		return "", errTooLarge
	}
	// The last statement often has no end.
	text := strings.TrimSpace(w.b.String())
	if text != "" && !strings.ContainsAny(text[len(text)-1:], ";:,+-*/=([") {
		text += ";"
	}
	return text + " ", nil
}

func (w *writer) write(text string) {
	w.room -= len(text)
	if !w.inComment && w.room >= 0 {
		w.b.WriteString(text)
	}
}

// operand starts one. A space multiplies, and so does a number before a name.
func (w *writer) operand(text string, needsSpace bool) {
	if w.afterOperand && (w.spaced || !needsSpace) {
		w.write("*")
	}
	w.sign(text)
}

func (w *writer) sign(text string) {
	w.write(text)
	w.afterOperand, w.spaced = false, false
}

// decode returns the characters of a string.
func (w *writer) decode(text string) string {
	w.room -= len(text)
	return w.entity.ReplaceAllStringFunc(strings.ReplaceAll(text, "~", " "), func(entity string) string {
		name := entity[1 : len(entity)-1]
		if code, err := strconv.Atoi(strings.TrimPrefix(name, "#")); err == nil {
			return string(rune(code))
		}
		for pair := range slices.Chunk(strings.Fields(entities), 2) {
			if pair[0] == name {
				return pair[1]
			}
		}
		return map[bool]string{true: "", false: name}[name == "ApplyFunction"] // a Greek letter goes by its name
	})
}

func (w *writer) token(element, text string) {
	word := strings.TrimSpace(text)
	first, _ := utf8.DecodeRuneInString(word)
	switch {
	case w.inComment:
	case word == "":
		w.write(text)
		w.spaced = w.spaced || text != ""
	case first == '#' && element != "ms":
		w.inComment = true
	case element == "ms":
		w.sign(strconv.Quote(text))
	case slices.Contains(strings.Fields(keywords), strings.Fields(word)[0]):
		w.sign(" " + word + " ")
	case word == "(":
		w.operand(word, true)
	case unicode.IsLetter(first) || unicode.IsDigit(first) || first == '_':
		w.operand(word, element == "mn")
		w.afterOperand = true
	default:
		w.sign(word)
		w.afterOperand = word == ")" || word == "]"
	}
}

func (w *writer) element(o *object, depth int) {
	w.room--
	if depth > maxDepth {
		w.room = -1
	}
	if w.room < 0 || o.tag != '-' {
		return
	}
	attributes, children := map[string]string{}, []*object(nil)
	for _, part := range o.parts[1].parts {
		w.room--
		if part.tag == '/' {
			attributes[part.parts[0].text] = part.parts[1].text
		} else {
			children = append(children, part)
		}
	}
	// fill writes a pattern, with the children in turn for its question marks.
	fill := func(pattern string) {
		for k, text := range strings.Split(pattern, "?")[1:] {
			if k < len(children) {
				w.element(children[k], depth+1)
			}
			w.sign(text)
		}
		w.afterOperand = true
	}
	switch name := o.parts[0].text; name {
	case "mrow", "mstyle", "mpadded":
		for _, child := range children {
			w.element(child, depth+1)
		}
	case "mi", "mn", "mo", "ms", "mtext":
		for _, child := range children {
			w.token(name, w.decode(child.text))
		}
	case "mspace":
		if attributes["linebreak"] == "newline" {
			w.inComment = false
			w.sign("\n")
		}
	case "mfenced":
		open, shut := w.decode(cmp.Or(attributes["open"], "(")), w.decode(cmp.Or(attributes["close"], ")"))
		if attributes["msemantics"] == "abs" {
			open, shut = "abs(", ")"
		}
		w.afterOperand = w.afterOperand && open != "["
		w.operand(open, open == "(" && !w.afterNumber())
		fill("?" + strings.Repeat(",?", max(0, len(children)-1)) + shut)
	case "mfrac":
		w.operand("((", false)
		fill("?)/(?))")
	case "msqrt":
		w.operand("sqrt(", false)
		fill("?)")
	case "msup":
		fill("?^(?)")
	case "msub":
		fill("?[?]")
	default:
		w.operand(Unreadable+"()", false)
		w.afterOperand = true
	}
}

// afterNumber reports whether a bracket here cannot hold the arguments of a function.
func (w *writer) afterNumber() bool {
	text := w.b.String()
	last, _ := utf8.DecodeLastRuneInString(strings.TrimRightFunc(text, unicode.IsDigit))
	return !unicode.IsLetter(last) && last != '_' && last != ']'
}
