package notation

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
	"github.com/trussform/trussform/internal/source/typo"
)

// Limits on what is parsed.
const (
	MaxDepth  = 200   // brackets, powers and quotients inside one another
	MaxDigits = 10000 // digits of a number, and its decimal exponent
)

// Arity gives the least and greatest number of arguments of a function, and zeros
// for any other word.
func Arity(function string) (least, most int) {
	switch function {
	case "sqrt", "abs", "floor", "cos", "sin", "tan", "cot", "ln":
		return 1, 1
	case "mod":
		return 2, 2
	case "harmonic":
		return 1, 2
	case "sum":
		return 4, 4
	case "min", "max", expr.Periodic, expr.Recurrent:
		return 2, MaxDigits
	}
	return 0, 0
}

// IsFunction reports whether word names a function.
func IsFunction(word string) bool {
	least, _ := Arity(word)
	return least > 0
}

// Parser reads expressions, and helps to read the statements around them. It keeps
// the first error and then sees only the end, so callers check Err once, when done.
type Parser struct {
	// Stops are the lower-case keywords that end an expression.
	Stops []string
	// Declared, if set, tells names that win over a keyword or function spelt like them.
	Declared func(string) bool

	printed bool // see ParsePrinted

	tokens []Token
	end    Token
	depth  int
	err    *source.Error
}

// NewParser returns a parser of tokens.
func NewParser(tokens []Token) *Parser {
	p := &Parser{tokens: tokens, end: Token{Pos: source.Pos{Line: 1, Col: 1}}}
	if len(tokens) > 0 {
		last := tokens[len(tokens)-1]
		p.end.Pos = source.Pos{Line: last.Pos.Line, Col: last.Pos.Col + utf8.RuneCountInString(last.Text)}
	}
	return p
}

// Parse reads a text that is one expression.
func Parse(text string) (*expr.Node, error) {
	p := NewParser(ScanText(text))
	n := p.Expression()
	return n, p.Finish()
}

// ParseSetting reads "name=expression".
func ParseSetting(text string) (name string, value *expr.Node, err error) {
	p := NewParser(ScanText(text))
	name = p.Word("a name, as in n=5").Text
	p.Expect("=")
	value = p.Expression()
	if p.Finish() != nil {
		return "", nil, diagnostic.Caret(text, p.Err())
	}
	return name, value, nil
}

// Finish returns the first error, counting as one any token that is left.
func (p *Parser) Finish() error {
	if t := p.Peek(); t.Kind != End {
		p.Fail(t.Pos, "unexpected %s", describe(t))
	}
	return p.Err()
}

// Err returns the first error.
func (p *Parser) Err() error {
	if p.err == nil {
		return nil
	}
	return p.err
}

// Fail records an error, unless there is one already.
func (p *Parser) Fail(pos source.Pos, format string, args ...any) { // any: as in fmt
	if p.err == nil {
		p.err = source.Errorf(pos, format, args...)
		p.tokens = nil
	}
}

// Expected records that the next token is not what it should be.
func (p *Parser) Expected(what string) {
	p.Fail(p.Peek().Pos, "expected %s, found %s", what, describe(p.Peek()))
}

func describe(t Token) string {
	if t.Kind == End {
		return "the end of the line"
	}
	return strconv.Quote(t.Text)
}

// Peek returns the next token without taking it.
func (p *Parser) Peek() Token { return p.Ahead(0) }

// Ahead returns the token k places after the next.
func (p *Parser) Ahead(k int) Token {
	if k < len(p.tokens) {
		return p.tokens[k]
	}
	return p.end
}

// Next takes a token.
func (p *Parser) Next() Token {
	t := p.Peek()
	p.tokens = p.tokens[min(1, len(p.tokens)):]
	return t
}

// Accept takes the next token if it is the given mark or keyword.
func (p *Parser) Accept(text string) bool {
	ok := p.Peek().Is(text) || p.Peek().IsWord(text)
	if ok {
		p.Next()
	}
	return ok
}

// Expect takes the given mark or keyword.
func (p *Parser) Expect(text string) {
	if t := p.Peek(); !p.Accept(text) {
		hint := ""
		if t.Kind == Word {
			hint = typo.Suggest(t.Text, []string{text})
		}
		p.Fail(t.Pos, "expected %q, found %s%s", text, describe(t), hint)
	}
}

// Word takes a word, which a message calls what.
func (p *Parser) Word(what string) Token {
	if p.Peek().Kind != Word {
		p.Expected(what)
	}
	return p.Next()
}

// Expression reads an expression whose value is a number.
func (p *Parser) Expression() *expr.Node { return p.number(p.sum()) }

// Condition reads an expression that is true or false.
func (p *Parser) Condition() *expr.Node { return p.condition(p.logic(expr.Or)) }

// List reads expressions with commas between, up to and with the closing mark.
func (p *Parser) List(closing string) []*expr.Node {
	list := []*expr.Node{p.Expression()}
	for p.Accept(",") {
		list = append(list, p.Expression())
	}
	p.Expect(closing)
	return list
}

func (p *Parser) number(n *expr.Node) *expr.Node {
	if n.IsCondition() {
		p.Fail(n.Pos, "expected a number here, not a condition")
	}
	return n
}

func (p *Parser) condition(n *expr.Node) *expr.Node {
	if !n.IsCondition() {
		p.Fail(n.Pos, "expected a condition, such as i != n")
	}
	return n
}

func (p *Parser) deeper() {
	p.depth++
	if p.depth > MaxDepth {
		p.Fail(p.Peek().Pos, "nesting is deeper than the limit of %d", MaxDepth)
	}
}

func (p *Parser) logic(op expr.Op) *expr.Node {
	word, operand := "and", p.comparison
	if op == expr.Or {
		word = "or"
		operand = func() *expr.Node { return p.logic(expr.And) }
	}
	first := operand()
	if !p.Peek().IsWord(word) {
		return first
	}
	n := &expr.Node{Op: op, Args: []*expr.Node{p.condition(first)}, Pos: first.Pos}
	for p.Accept(word) {
		n.Args = append(n.Args, p.condition(operand()))
	}
	return n
}

func (p *Parser) comparison() *expr.Node {
	if pos := p.Peek().Pos; !p.declared(p.Peek()) && p.Accept("not") {
		p.deeper()
		defer func() { p.depth-- }()
		return &expr.Node{Op: expr.Not, Args: []*expr.Node{p.condition(p.comparison())}, Pos: pos}
	}
	left := p.sum()
	chain := &expr.Node{Op: expr.And, Pos: left.Pos} // 1 < i < n means both
	for p.Peek().Is("==", "=", "!=", "<>", "<", "<=", ">", ">=") {
		op := p.Next().Text
		switch op {
		case "=":
			op = "=="
		case "<>":
			op = "!="
		}
		right := p.Expression()
		chain.Args = append(chain.Args, &expr.Node{Op: expr.Compare, Name: op, Args: []*expr.Node{p.number(left), right}, Pos: left.Pos})
		left = right
	}
	switch len(chain.Args) {
	case 0:
		return left
	case 1:
		return chain.Args[0]
	}
	return chain
}

func (p *Parser) sum() *expr.Node {
	first := p.product()
	if !p.Peek().Is("+", "-") {
		return first
	}
	n := &expr.Node{Op: expr.Add, Args: []*expr.Node{p.number(first)}, Pos: first.Pos}
	for p.Peek().Is("+", "-") {
		sign := p.Next()
		term := p.number(p.product())
		if sign.Is("-") {
			term = &expr.Node{Op: expr.Neg, Args: []*expr.Node{term}, Pos: sign.Pos}
		}
		n.Args = append(n.Args, term)
	}
	return n
}

func (p *Parser) product() *expr.Node {
	defer func(depth int) { p.depth = depth }(p.depth)
	n := p.signed(p.adjacent)
	// A leading minus goes round the whole product, as it does in print.
	sign := &expr.Node{Op: expr.Neg, Pos: n.Pos}
	negative := n.Op == expr.Neg && p.Peek().Is("*", "/")
	if negative {
		n = n.Args[0]
	}
	signed := func() *expr.Node {
		if negative {
			sign.Args, negative = []*expr.Node{n}, false
			return sign
		}
		return n
	}
	for open := false; ; { // open: n is a product of our own making, and can grow
		switch t := p.Peek(); {
		case p.Accept("*"):
			if !open {
				n = &expr.Node{Op: expr.Mul, Args: []*expr.Node{p.number(n)}, Pos: n.Pos}
				open = true
			}
			n.Args = append(n.Args, p.number(p.signed(p.adjacent)))
		case p.Accept("/"):
			p.deeper()
			n = &expr.Node{Op: expr.Div, Args: []*expr.Node{p.number(n), p.number(p.signed(p.power))}, Pos: n.Pos}
			open = false
			if p.startsFactor() {
				a, b, c := n.Args[0], n.Args[1], p.adjacent()
				p.Fail(t.Pos, "this division is ambiguous: write %s or %s", Plain.Print(expr.Over(a, expr.Product(b, c))), Plain.Print(&expr.Node{Op: expr.Mul, Args: []*expr.Node{expr.Over(a, b), c}}))
			}
		case !p.declared(t) && p.Accept("mod"):
			p.deeper()
			n = &expr.Node{Op: expr.Call, Name: "mod", Args: []*expr.Node{p.number(signed()), p.number(p.signed(p.adjacent))}, Pos: n.Pos}
			open = false
		default:
			return signed()
		}
	}
}

func (p *Parser) signed(operand func() *expr.Node) *expr.Node {
	pos, negative := p.Peek().Pos, false
	for p.Peek().Is("+", "-") {
		negative = negative != p.Next().Is("-")
	}
	if negative {
		return &expr.Node{Op: expr.Neg, Args: []*expr.Node{p.number(operand())}, Pos: pos}
	}
	return operand()
}

// adjacent reads factors that stand side by side.
func (p *Parser) adjacent() *expr.Node {
	first := p.power()
	if !p.startsFactor() {
		return first
	}
	n := &expr.Node{Op: expr.Mul, Args: []*expr.Node{p.number(first)}, Pos: first.Pos}
	for p.startsFactor() {
		t, last := p.Peek(), n.Args[len(n.Args)-1]
		factor := p.number(p.power())
		if t.Kind == Numeral && factor.Op == expr.Const && last.Op == expr.Const {
			p.Fail(t.Pos, "two numbers side by side: put an operator before %s, or close the gap", t.Text)
		}
		n.Args = append(n.Args, factor)
	}
	return n
}

func (p *Parser) declared(t Token) bool { return p.Declared != nil && p.Declared(t.Text) }

func (p *Parser) startsFactor() bool {
	t := p.Peek()
	return t.Kind == Numeral || t.Is("(", "√", "∑") ||
		t.Kind == Word && (p.declared(t) || !t.IsWord(p.Stops...) && !t.IsWord("and", "or", "not", "mod"))
}

func (p *Parser) power() *expr.Node {
	p.deeper()
	defer func() { p.depth-- }()
	base := p.atom()
	if p.Accept("°") {
		radians := &expr.Node{Op: expr.Mul, Args: []*expr.Node{p.number(base), {Op: expr.Name, Name: expr.Pi, Pos: base.Pos}}, Pos: base.Pos}
		base = &expr.Node{Op: expr.Div, Name: degree, Args: []*expr.Node{radians, expr.Int(180)}, Pos: base.Pos}
	}
	if !p.Accept("^") {
		return base
	}
	return &expr.Node{Op: expr.Pow, Args: []*expr.Node{p.number(base), p.number(p.signed(p.power))}, Pos: base.Pos}
}

func (p *Parser) atom() *expr.Node {
	t := p.Peek()
	function := strings.ToLower(t.Text)
	if t.Text == "Σ" || t.Text == "∑" {
		function = "sum"
	}
	switch {
	case t.Kind == Numeral:
		x, err := ParseNumber(p.Next().Text)
		if err != nil {
			p.Fail(t.Pos, "%v", err)
		}
		return &expr.Node{Value: x.Value(), Pos: t.Pos}
	case p.Accept("("):
		n := p.logic(expr.Or)
		p.Expect(")")
		return n
	case p.Accept("√"):
		p.deeper()
		defer func() { p.depth-- }()
		return &expr.Node{Op: expr.Call, Name: "sqrt", Args: []*expr.Node{p.number(p.atom())}, Pos: t.Pos}
	case p.printed && t.IsWord("cases") && p.Ahead(1).Is("("):
		return p.cases()
	case p.startsLimitFunction():
		return p.limitFunction()
	case p.printed && t.IsWord("undefined") && !p.declared(t):
		return &expr.Node{Op: expr.Undefined, Pos: p.Next().Pos}
	case IsFunction(function) && !p.declared(t) && (p.Ahead(1).Is("(") || t.Text == function && function != "tan" && function != "cot"): // those are free as names
		return p.call(function)
	case t.IsWord(expr.Pi) && !p.declared(t):
		return &expr.Node{Op: expr.Name, Name: expr.Pi, Pos: p.Next().Pos}
	case t.Kind == Word && !p.declared(t) && harmonicOf(t.Text) != nil:
		return p.harmonic()
	case t.Kind == Word && p.startsFactor():
		name := Known(t.Text, func(name string) bool { return p.Declared != nil && p.Declared(name) })
		return &expr.Node{Op: expr.Name, Name: name, Pos: p.Next().Pos}
	}
	p.Expected("a number, a name or \"(\"")
	return &expr.Node{Pos: t.Pos}
}

func (p *Parser) call(function string) *expr.Node {
	n := &expr.Node{Op: expr.Call, Name: function, Pos: p.Next().Pos}
	p.Expect("(")
	if function == "sum" && p.Err() == nil {
		n.Args = p.sumArguments()
	} else {
		n.Args = p.List(")")
	}
	if least, most := Arity(function); len(n.Args) < least || len(n.Args) > most {
		hint := ""
		if len(n.Args) == most+1 && slices.ContainsFunc(n.Args[1:], func(a *expr.Node) bool { return a.Op == expr.Const }) {
			hint = " (a decimal takes a point, not a comma)"
		}
		p.Fail(n.Pos, "%s takes %s, not %d%s", function, diagnostic.Count(least, "argument"), len(n.Args), hint)
	}
	if p.Err() != nil {
		return &expr.Node{Pos: n.Pos}
	}
	return n
}

// sumArguments reads "body, i, 1, n)", Maple's "body, i = 1..n)" or SymPy's "body, (i, 1, n))".
func (p *Parser) sumArguments() []*expr.Node {
	body := p.Expression()
	p.Expect(",")
	tuple := p.Accept("(")
	index := p.Word("the index of the sum")
	separator := ".."
	if !p.Accept("=") {
		separator = ","
		p.Expect(",")
	}
	from := p.Expression()
	p.Expect(separator)
	to := p.Expression()
	p.Expect(")")
	if tuple {
		p.Expect(")")
	}
	return []*expr.Node{body, {Op: expr.Name, Name: index.Text, Pos: index.Pos}, from, to}
}

// ParseNumber reads a Numeral token exactly.
func ParseNumber(text string) (rational.Rat, error) {
	if n, err := strconv.Atoi(text); err == nil {
		return rational.Int(n), nil
	}
	digits, exponent, scaled := strings.Cut(strings.ToLower(text), "e")
	if e, err := strconv.Atoi(exponent); len(digits) > MaxDigits || scaled && (err != nil || max(e, -e) > MaxDigits) {
		return rational.Rat{}, fmt.Errorf("the number has more than the limit of %d digits", MaxDigits)
	}
	x, ok := new(big.Rat).SetString(text)
	if !ok {
		return rational.Rat{}, fmt.Errorf("%q is not a number", text)
	}
	return rational.FromBig(x), nil
}
