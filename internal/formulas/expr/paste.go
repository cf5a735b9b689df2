package expr

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/markup"
	"github.com/trussform/trussform/internal/source"
)

// A pasted formula is LaTeX, Maple, Python, Mathematica or print. Rather than a parser
// for each, its tokens are rewritten into our own language, keeping their places.

// ParsePasted reads a formula as it was copied from a paper or a program. Names that run
// together are parted where the known names allow only one way. An error is a *source.Error.
func ParsePasted(tokens []Token, known []string) (*Node, error) {
	r := &rewriter{Parser: NewParser(tokens), known: slices.Concat(known, sumIndices(tokens), []string{Pi})}
	for r.Peek().Kind != End {
		r.item()
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	for len(r.out) > 0 && r.out[len(r.out)-1].Is(";", ":", ",", ".") { // the end of the sentence or statement
		r.out = r.out[:len(r.out)-1]
	}
	p := NewParser(r.out)
	p.Declared = func(name string) bool { return name != Pi && slices.Contains(known, name) }
	n := p.Expression()
	for p.Accept("=") { // "Δ = …" and "a = b = …": the last side is the formula
		n = p.Expression()
	}
	if err := p.Finish(); err != nil {
		return nil, ExplainComma(tokens, err)
	}
	for _, use := range n.FreeNames() {
		if !slices.Contains(known, use.Name) {
			return nil, UnknownName(use, known)
		}
	}
	return n, nil
}

// sumIndices returns the words that may be the index of a sum: "i =" and ", i,".
func sumIndices(tokens []Token) (names []string) {
	inSum := false
	for i, t := range tokens {
		inSum = inSum || t.IsWord("sum", "sum_", "add", "Σ") || t.Is("∑")
		if inSum && t.Kind == Word && i > 0 && i+1 < len(tokens) && tokens[i-1].Is(",", "{", "(") && tokens[i+1].Is("=", ",") && len(names) < 8 {
			names = append(names, t.Text)
		}
	}
	return names
}

// rewriter takes tokens from its Parser, and puts their translation in out.
type rewriter struct {
	*Parser
	known []string
	out   []Token
	bars  int // open |…|
}

func (r *rewriter) emit(at Token, texts ...string) {
	for _, text := range texts {
		t := Token{Kind: Mark, Text: text, Pos: at.Pos}
		if first, _ := utf8.DecodeRuneInString(text); isDigit(first) {
			t.Kind = Numeral
		} else if isLetter(first) {
			t.Kind = Word
		}
		r.out = append(r.out, t)
	}
}

// push puts a token back in front of the input.
func (r *rewriter) push(t Token) { r.tokens = append([]Token{t}, r.tokens...) }

// shorten takes the first n bytes off the next token, as \frac12 and \pin need.
func (r *rewriter) shorten(n int) {
	t := r.Next()
	if rest := Scan(nil, t.Text[n:], t.Pos.Line); len(rest) > 0 {
		for _, part := range slices.Backward(rest) {
			part.Pos.Col = t.Pos.Col + utf8.RuneCountInString(t.Text[:n]) + part.Pos.Col - 1
			part.Space = false
			r.push(part)
		}
	}
}

// group translates up to the mark that closes the one just taken.
func (r *rewriter) group(open Token) {
	r.emit(open, "(")
	closing := map[string]string{"(": ")", "[": "]", "{": "}"}[open.Text]
	for !r.Peek().Is(closing) && r.Peek().Kind != End {
		r.item()
	}
	if r.Peek().Kind == End {
		r.Fail(open.Pos, "this bracket is never closed")
	}
	r.emit(r.Next(), ")")
}

func (r *rewriter) item() {
	r.deeper()
	defer func() { r.depth-- }()
	switch t := r.Next(); {
	case t.Is("(", "[", "{"):
		r.group(t)
	case t.Is("$", "&", "~"):
	case t.Is("|"):
		if last := len(r.out) - 1; r.bars > 0 && (r.out[last].Kind != Mark || r.out[last].Is(")")) {
			r.emit(t, ")")
			r.bars--
		} else {
			r.emit(t, "abs", "(")
			r.bars++
		}
	case t.Is(`\`):
		r.command(t)
	case t.Kind == Word:
		r.word(t)
	default:
		r.out = append(r.out, t)
	}
}

// argument translates one argument of a LaTeX command, into brackets.
func (r *rewriter) argument() {
	t := r.Peek()
	r.emit(t, "(")
	if first, size := utf8.DecodeRuneInString(t.Text); t.Kind == Numeral || t.Kind == Word {
		r.shorten(size)
		r.emit(t, string(first))
	} else if t.Kind == End {
		r.Expected("an argument in braces")
	} else {
		r.item()
	}
	r.emit(t, ")")
}

func (r *rewriter) command(slash Token) {
	t := r.Peek()
	if t.Kind != Word || t.Space {
		if t.Is(",", ";", "!", ":", `\`, "(", ")", "[", "]") && !t.Space { // spacing, and the marks round a formula
			r.Next()
		} else if t.Is("{", "}") {
			r.tokens[0].Text = map[string]string{"{": "(", "}": ")"}[t.Text]
		}
		return
	}
	name := t.Text[:len(t.Text)-len(strings.TrimLeft(t.Text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"))]
	r.shorten(len(name))
	t.Pos, t.Text = slash.Pos, name
	switch name {
	case "left", "right", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr", "biggl", "biggr", "Biggl", "Biggr":
		r.Accept(".")
	case "quad", "qquad", "displaystyle", "textstyle", "limits", "allowbreak", "rm", "it", "nonumber", "tilde":
	case "mathrm", "mathit", "mathbf", "text", "textit", "textrm", "operatorname":
		if r.Peek().Is("{") && r.Ahead(1).Kind == Word && r.Ahead(2).Is("}") {
			r.Next()
			word := r.Next()
			r.Next()
			r.push(word)
		}
	case "tag", "label", "begin", "end":
		for r.Peek().Kind != End && !r.Next().Is("}") {
		}
	case "cdot", "times":
		r.emit(t, "*")
	case "bmod":
		r.emit(t, "mod")
	case "lfloor":
		r.emit(t, "floor", "(")
	case "rfloor":
		r.emit(t, ")")
	case "frac", "dfrac", "tfrac", "cfrac":
		r.emit(t, "(")
		r.argument()
		r.emit(t, "/")
		r.argument()
		r.emit(t, ")")
	case "sqrt":
		if r.Peek().Is("[") {
			r.Fail(r.Peek().Pos, "only square roots are read; write others as a power")
		}
		r.emit(t, "sqrt")
		r.argument()
	case "sum":
		r.sum(t)
	default:
		if _, _, greek := markup.Greek(name); !greek && !IsFunction(name) {
			r.Fail(t.Pos, "unknown LaTeX command \\%s", name)
		}
		r.word(t)
	}
}

// capture returns what a step emits, in place of emitting it.
func (r *rewriter) capture(step func()) []Token {
	start := len(r.out)
	step()
	taken := slices.Clone(r.out[start:])
	r.out = r.out[:start]
	return taken
}

// sum reads \sum_{i=1}^{n} and the term after it.
func (r *rewriter) sum(t Token) {
	for r.Peek().Is(`\`) && strings.HasPrefix(r.Ahead(1).Text, "limits") {
		r.item()
	}
	r.Expect("_")
	if r.Err() != nil || !r.Peek().Is("{") {
		r.Fail(t.Pos, `write a sum as \sum_{i=1}^{n}`)
		return
	}
	below := r.capture(r.item)
	r.Expect("^")
	above := r.capture(r.argument)
	r.emit(t, "sum", "(")
	for first := true; r.Peek().Kind != End && !r.Peek().Is(")", "]", "}") && (first || !r.Peek().Is("+", "-")); first = false {
		r.item()
	}
	r.emit(t, ",")
	if r.Err() == nil {
		r.out = append(r.out, below[1:len(below)-1]...)
	}
	r.emit(t, "..")
	r.out = append(r.out, above...)
	r.emit(t, ")")
}

// spelling returns the known name that a word is another way to write: μ for mu, a_1 for a1.
func (r *rewriter) spelling(word string) (string, bool) {
	key := func(name string) string {
		stem, index := splitIndex(name)
		if letter, _, ok := markup.Greek(stem); ok {
			stem = strings.NewReplacer("ϵ", "ε", "ϕ", "φ", "µ", "μ").Replace(letter)
		}
		return stem + "_" + index
	}
	if slices.Contains(r.known, word) {
		return word, true
	}
	at := slices.IndexFunc(r.known, func(name string) bool { return key(name) == key(word) })
	return r.known[max(at, 0)], at >= 0
}

func (r *rewriter) word(t Token) {
	if next := r.Peek(); next.Kind == Word && next.Text[0] == '_' && !next.Space { // \mu_1
		t.Text += r.Next().Text
	}
	if strings.HasSuffix(t.Text, "_") && r.Accept("{") {
		for r.Peek().Kind != End && !r.Accept("}") && len(t.Text) < 256 {
			t.Text += r.Next().Text
		}
	}
	name, isKnown := r.spelling(t.Text)
	function := strings.ToLower(t.Text)
	// E F and E*F are the stiffness, where neither letter has a meaning of its own.
	if next := r.Peek(); !isKnown && next.Kind == Word && strings.HasSuffix(t.Text, "E") && strings.HasPrefix(next.Text, "F") {
		t.Text += r.Next().Text
		name, isKnown = r.spelling(t.Text)
	} else if !isKnown && t.Text == "E" && next.Is("*") && r.Ahead(1).Text == "F" {
		r.tokens, name, isKnown = r.tokens[2:], "EF", true
	}
	switch {
	case isKnown:
		r.emit(t, name)
	case r.Peek().Is(".") && r.Ahead(1).Kind == Word && t.IsWord("math", "np", "numpy", "sp", "sympy", "sym"):
		r.Next()
	case t.IsWord(Pi):
		r.emit(t, Pi)
	case (t.Text == "S" || t.Text == "Integer") && r.Peek().Is("("):
	case (t.Text == "Rational" || t.Text == "Fraction") && r.Peek().Is("("):
		start := len(r.out)
		r.item()
		if at := slices.IndexFunc(r.out[start:], func(t Token) bool { return t.Is(",") }); at >= 0 {
			r.out[start+at].Text = "/"
		}
	case function == "cos" || function == "sin" || function == "tan":
		r.trigonometric(t, function)
	case function == "add" || function == "Σ" || t.Text == "Σ":
		r.emit(t, "sum")
	case IsFunction(function):
		r.emit(t, function)
	case slices.ContainsFunc(r.tokens, func(t Token) bool { return t.Is("=") }) && !slices.ContainsFunc(r.out, func(t Token) bool { return t.Is("=", "(") }) && r.Peek().Is("=", "("):
		r.emit(t, t.Text) // the left side of "Δ = …"
	default:
		r.unglue(t)
	}
}

func (r *rewriter) unglue(t Token) {
	names := append(slices.Clone(r.known), "cos", "sin", "sqrt")
	for _, name := range r.known {
		if letter, _, ok := markup.Greek(name); ok {
			names = append(names, letter)
		}
		if stem, index := splitIndex(name); index != "" {
			names = append(names, stem+"_"+index)
		}
	}
	switch ways := splits(t.Text, names); len(ways) {
	case 0:
		if latin := source.Latin(t.Text); len(splits(latin, names)) > 0 {
			r.Fail(t.Pos, "unknown name %q%s", t.Text, source.Suggest(t.Text, []string{latin}))
		}
		r.Fail(unknownPart(t, names), "unknown name in %q%s", t.Text, source.Choices(t.Text, slices.DeleteFunc(slices.Clone(r.known), func(s string) bool { return s == Pi })))
	case 1:
		t.Pos.Col += utf8.RuneCountInString(t.Text)
		for _, name := range slices.Backward(ways[0]) {
			t.Text, t.Pos.Col = name, t.Pos.Col-utf8.RuneCountInString(name)
			r.push(t)
		}
	default:
		r.Fail(t.Pos, "%q is ambiguous: it may be %s or %s; put a space or * between the names", t.Text, strings.Join(ways[0], "*"), strings.Join(ways[1], "*"))
	}
}

// unknownPart returns the place in a word up to which it is made of known names.
func unknownPart(t Token, names []string) source.Pos {
	for end := min(len(t.Text), 64) - 1; end > 0; end-- {
		if len(splits(t.Text[:end], names)) > 0 {
			t.Pos.Col += utf8.RuneCountInString(t.Text[:end])
			break
		}
	}
	return t.Pos
}

// trigonometric reads cos and sin, whose argument in print often has no brackets: cos πn.
func (r *rewriter) trigonometric(t Token, function string) {
	r.emit(t, function)
	if r.Peek().Is("(", "[", "{") || r.Peek().Is(`\`) && r.Ahead(1).IsWord("left", "big", "bigl", "Big", "Bigl") {
		return
	}
	r.emit(t, "(")
	start := len(r.out)
	count := func(test func(Token) bool) int {
		return len(slices.DeleteFunc(slices.Clone(r.out[start:]), func(t Token) bool { return !test(t) }))
	}
	// It runs until it has π and one other name.
	for (r.Peek().Kind == Word || r.Peek().Kind == Numeral || r.Peek().Is(`\`, "(")) && len(r.out)-start < 64 &&
		(count(func(t Token) bool { return t.Text == Pi }) == 0 || count(func(t Token) bool { return t.Kind == Word }) < 2) {
		r.item()
	}
	if r.Peek().Is("/") {
		r.Fail(r.Peek().Pos, "it is ambiguous whether this division is inside the %s; put brackets round its argument", function)
	}
	r.emit(t, ")")
}
