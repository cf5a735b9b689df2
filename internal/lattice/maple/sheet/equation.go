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

// Unreadable is the function that stands in for what a worksheet can show and 1-D input cannot say,
// such as a matrix. Its argument is Maple's name for that.
const Unreadable = "unreadable2DInput"

func unreadable(what string) string {
	return Unreadable + "(" + strings.Join(strings.FieldsFunc(what, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "_") + ")"
}

const keywords = "and break by do elif else end fi for from global if in local mod next not od or proc return then to while xor"

// writer turns the tree of one equation into statements.
type writer struct {
	b             strings.Builder
	room          int // bytes and visits that are left, since a repeated object can double the text at each level
	entity, label *regexp.Regexp
	speller       *strings.Replacer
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
	w := &writer{room: room, entity: regexp.MustCompile(`&#?\w+;`), label: regexp.MustCompile(`\bL\d+\b`), speller: newSpeller()}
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
	return w.speller.Replace(w.entity.ReplaceAllStringFunc(strings.ReplaceAll(text, "~", " "), character))
}

// notUnderstood writes the stand-in for a part of an equation.
func (w *writer) notUnderstood(what string) {
	w.operand(unreadable(what), false)
	w.afterOperand = true
}

// tokens writes those of one string. A name may have spaces at its ends, and an invisible times within.
func (w *writer) tokens(element, text string) {
	if element == "ms" || strings.TrimSpace(text) == "" {
		w.token(element, text)
		return
	}
	w.spaced = w.spaced || strings.TrimLeftFunc(text, unicode.IsSpace) != text
	for k, word := range strings.Fields(text) {
		if k > 0 {
			w.token(element, " ")
		}
		w.token(element, word)
	}
	w.spaced = w.spaced || strings.TrimRightFunc(text, unicode.IsSpace) != text
}

func (w *writer) token(element, text string) {
	word := strings.TrimSpace(text)
	first, _ := utf8.DecodeRuneInString(word)
	switch {
	case w.inComment:
	case word == "":
		w.write(strings.Repeat(" ", utf8.RuneCountInString(text)))
		w.spaced = w.spaced || text != ""
	case element == "mi" && strings.HasPrefix(word, "#m") && strings.Contains(word, "("): // a name that is typeset, and no comment
		w.notUnderstood(word[:strings.Index(word, "(")])
	case first == '#' && element != "ms":
		w.inComment = true
	case element == "ms":
		w.sign(strconv.Quote(text))
	case w.entity.MatchString(word):
		w.notUnderstood(w.entity.FindString(word))
	case slices.Contains(strings.Fields(keywords), word):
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

// call is an element of MathML, taken apart.
type call struct {
	name       string
	attributes map[string]string
	children   []*object
	depth      int
}

// open takes an object apart. It has no name if the object is no call, or the room is used up.
func (w *writer) open(o *object, depth int) call {
	w.room--
	if depth > maxDepth {
		w.room = -1
	}
	if w.room < 0 || o.tag != '-' {
		return call{}
	}
	c := call{name: o.parts[0].text, attributes: map[string]string{}, depth: depth}
	for _, part := range o.parts[1].parts {
		w.room--
		if part.tag == '/' {
			c.attributes[part.parts[0].text] = part.parts[1].text
		} else {
			c.children = append(c.children, part)
		}
	}
	return c
}

// isBlank reports whether an object shows nothing, as a script does that was opened and left.
func (w *writer) isBlank(o *object, depth int) bool {
	if o.tag == 'Q' {
		return strings.TrimSpace(w.decode(o.text)) == ""
	}
	c := w.open(o, depth)
	isShown := func(child *object) bool { return !w.isBlank(child, depth+1) }
	return slices.Contains(strings.Fields("mrow mstyle mpadded mspace mi mn mo mtext none"), c.name) && !slices.ContainsFunc(c.children, isShown)
}

// fill writes each child with a text after it.
func (w *writer) fill(c call, after ...string) {
	if len(c.children) != len(after) {
		w.notUnderstood(c.name)
		return
	}
	for k, child := range c.children {
		w.element(child, c.depth+1)
		w.sign(after[k])
	}
	w.afterOperand = true
}

func (w *writer) row(c call) {
	for _, child := range c.children {
		w.element(child, c.depth+1)
	}
}

func (w *writer) element(o *object, depth int) {
	switch c := w.open(o, depth); c.name {
	case "mrow", "mstyle", "mpadded":
		w.row(c)
	case "mi", "mn", "mo", "ms", "mtext":
		for _, child := range c.children {
			if len(child.parts) > 1 {
				w.notUnderstood(c.name)
			}
			w.tokens(c.name, w.decode(child.text))
		}
	case "mspace":
		if c.attributes["linebreak"] == "newline" {
			w.inComment = false
			w.sign("\n")
		}
	case "mfenced":
		w.fenced(c)
	case "mfrac":
		if c.attributes["linethickness"] == "0" {
			w.notUnderstood("binomial")
			return
		}
		w.operand("((", false)
		w.fill(c, ")/(", "))")
	case "msqrt":
		w.operand("sqrt(", false)
		w.row(c)
		w.sign(")")
		w.afterOperand = true
	case "mroot":
		w.operand("((", false)
		w.fill(c, ")^(1/(", ")))")
	case "msup", "msub", "msubsup":
		w.scripts(c)
	case "maction", "mlabel":
		w.reference(c)
	default:
		w.notUnderstood(cmp.Or(c.name, "text"))
	}
}

func (w *writer) fenced(c call) {
	open, shut := w.decode(cmp.Or(c.attributes["open"], "(")), w.decode(cmp.Or(c.attributes["close"], ")"))
	switch {
	case c.attributes["msemantics"] == "abs":
		open, shut = "abs(", ")"
	case open == "⌊" && shut == "⌋":
		open, shut = "floor(", ")"
	case open == "⌈" && shut == "⌉":
		open, shut = "ceil(", ")"
	}
	w.afterOperand = w.afterOperand && open != "["
	w.operand(open, open == "(" && !w.afterNumber())
	for k, child := range c.children {
		if k > 0 {
			w.sign(",")
		}
		w.element(child, c.depth+1)
	}
	w.sign(shut)
	w.afterOperand = true
}

// scripts writes a base with its index and its exponent. Maple ignores one that is blank.
func (w *writer) scripts(c call) {
	brackets := [][2]string{{"[", "]"}, {"^(", ")"}}
	switch c.name {
	case "msub":
		brackets = brackets[:1]
	case "msup":
		brackets = brackets[1:]
	}
	if len(c.children) == 0 || len(c.children) > 1+len(brackets) {
		w.notUnderstood(c.name)
		return
	}
	base := c.children[0]
	isPower := c.name == "msup" && w.open(base, c.depth+1).name == "msup"
	if isPower {
		w.operand("(", false)
	}
	w.element(base, c.depth+1)
	if isPower {
		w.sign(")")
	}
	for k, script := range c.children[1:] {
		if !w.isBlank(script, c.depth+1) {
			w.sign(brackets[k][0])
			w.element(script, c.depth+1)
			w.sign(brackets[k][1])
			w.afterOperand = true
		}
	}
	w.afterOperand = w.afterOperand || isPower
}

// reference writes one to a label, if an attribute names just one.
func (w *writer) reference(c call) {
	var labels []string
	for _, value := range c.attributes {
		labels = append(labels, w.label.FindAllString(value, -1)...)
	}
	slices.Sort(labels)
	if labels = slices.Compact(labels); len(labels) != 1 {
		w.notUnderstood(c.name)
		return
	}
	w.token("mi", LabelPrefix+labels[0])
}

// afterNumber reports whether a bracket here cannot hold the arguments of a function.
func (w *writer) afterNumber() bool {
	text := w.b.String()
	last, _ := utf8.DecodeLastRuneInString(strings.TrimRightFunc(text, unicode.IsDigit))
	return !unicode.IsLetter(last) && last != '_' && last != ']'
}
