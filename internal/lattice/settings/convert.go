package settings

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
)

// A unit is read in two steps. Before parsing, the tokens of a unit that follows a number are joined
// into one word: "9 kgf / cm ^ 2" becomes "9" and "kgf/cm^2". The parser takes that for a name, so it binds
// as any factor does. After parsing, each such name gives way to its size in SI.

// joinUnits is the first step. If units are not to be read, it only warns of them.
func (p *parser) joinUnits(tokens []notation.Token) (joined []notation.Token, _ *source.Error) {
	r := p.reader
	s := unitScanner{tokens: tokens, declares: r.declares}
	for k := 0; k < len(tokens); k++ {
		t := tokens[k]
		if t.Kind != notation.Word && !t.Is("°") || t.IsWord("step") || !endsInNumber(joined) {
			joined = append(joined, t)
			continue
		}
		if s.table == nil { // most settings never need it
			s.table = newUnitTable()
		}
		u, end := s.unit(k)
		switch {
		case !r.Units && end > k:
			r.warn("%s is read as a new symbol; --si reads it as a unit", s.text(k, end))
		case !r.Units:
		case end > k:
			if s.at(end).Kind == notation.Numeral {
				return nil, source.Errorf(s.at(end).Pos, "two numbers side by side: put an operator before %s, or close the gap", s.at(end).Text)
			}
			if endsInFraction(joined) { // 3/2 m is a metre and a half
				joined = append(joined, notation.Token{Kind: notation.Mark, Text: "*", Pos: t.Pos})
			}
			if s.at(end).Is("/", "*") {
				p.warnOfName(s.table, s.at(end+1))
			}
			if t.Text == "mPa" || t.Text == "мПа" {
				r.warn("%s is a thousandth of a pascal; a million is MPa", t.Text)
			}
			t.Kind, t.Text, k = notation.Word, s.text(k, end), end-1
			p.units[t.Pos], r.Converted = u, true
			if s.at(end).Is(".") { // as after an abbreviation
				k++
			}
		case r.declares(t.Text):
			p.warnOfName(s.table, t)
		case t.IsWord("deg", "degrees", "град"):
			t.Kind, t.Text = notation.Mark, "°"
		case t.Kind == notation.Word && !notation.IsFunction(t.Text) && !t.IsWord(expr.Pi, "mod"):
			p.unknown = append(p.unknown, t.Text)
			if meant := s.table.inOtherCase(t.Text); meant != nil && utf8.RuneCountInString(t.Text) > 1 {
				return nil, source.Errorf(t.Pos, "there is no unit %q, and capitals matter; write %s", t.Text, strings.Join(meant, ", "))
			}
		}
		joined = append(joined, t)
	}
	return joined, nil
}

// warnOfName notices a name of the family where a unit could stand.
func (p *parser) warnOfName(table unitTable, t notation.Token) {
	u, isUnit := table[t.Text]
	switch {
	case !isUnit || !p.reader.declares(t.Text):
	case u.mass > 0:
		p.reader.warn("%s is a name of the family, and is not read as a unit; for that write the unit in full, or in Cyrillic", t.Text)
	case u.length == 1:
		p.reader.warn("%s is a name of the family, and is not read as a unit; for that write metre", t.Text)
	}
}

// endsInNumber reports whether a unit may come next: after 3, 3*, 10^(5) or sqrt(2), but not after (a + 1).
func endsInNumber(tokens []notation.Token) bool {
	if len(tokens) > 0 && tokens[len(tokens)-1].Is("*") {
		tokens = tokens[:len(tokens)-1]
	}
	depth := 0
	for _, t := range slices.Backward(tokens) {
		switch {
		case t.Is(")"):
			depth++
		case depth == 0:
			return t.Kind == notation.Numeral || t.IsWord(expr.Pi)
		case t.Is("(") && depth == 1:
			return true
		case t.Is("("):
			depth--
		case t.Kind == notation.Word && !notation.IsFunction(t.Text) && !t.IsWord(expr.Pi):
			return false
		}
	}
	return false
}

// endsInFraction reports whether the tokens end in one number over another.
func endsInFraction(tokens []notation.Token) bool {
	last := len(tokens) - 1
	return last >= 2 && tokens[last].Kind == notation.Numeral && tokens[last-1].Is("/") && endsInNumber(tokens[:last-1])
}

// unitScanner finds units among tokens. Each method takes the place at which to start, and returns the
// place after what it has read, which is the same place if nothing fits.
type unitScanner struct {
	tokens   []notation.Token
	table    unitTable
	declares func(name string) bool
}

func (s unitScanner) at(k int) notation.Token {
	if k < len(s.tokens) {
		return s.tokens[k]
	}
	return notation.Token{}
}

func (s unitScanner) text(from, to int) string {
	var b strings.Builder
	for _, t := range s.tokens[from:to] {
		b.WriteString(t.Text)
	}
	return b.String()
}

func (s unitScanner) unit(start int) (unit, int) {
	if s.at(start).Is("°") && s.at(start+1).IsWord("c", "с") && !s.at(start+1).Space {
		return unit{size: rational.Int(1)}, start + 2 // a truss knows only differences of temperature
	}
	u, end := s.product(start, s.bracketed)
	if u.mass == 0 && u.length == 0 && u.time != 0 { // no setting is a time, so 2s is twice a symbol
		return unit{}, start
	}
	return u, end
}

// product reads a unit such as kN/m or kgf*cm, whose later factors are read by a given method.
func (s unitScanner) product(start int, factor func(int) (unit, int)) (unit, int) {
	const mostTokens = 40 // a round number; it bounds the size of a unit
	u, end := s.power(start)
	for end > start && end-start < mostTokens {
		next := end
		if s.at(end).Is("*", "/") {
			next++
		}
		v, after := factor(next)
		if s.at(end).Is("/") && after > next {
			v = v.power(-1)
		}
		if after == next || u.mass > 0 && v.mass > 0 { // in 400 kg*g the g is no gram
			break
		}
		u, end = u.times(v), after
	}
	return u, end
}

// bracketed reads a power, or a product in brackets.
func (s unitScanner) bracketed(start int) (unit, int) {
	if !s.at(start).Is("(") {
		return s.power(start)
	}
	u, end := s.product(start+1, s.power)
	if end == start+1 || !s.at(end).Is(")") {
		return unit{}, start
	}
	return u, end + 1
}

// power reads cm, cm2, cm^2 or cm².
func (s unitScanner) power(start int) (unit, int) {
	t := s.at(start)
	if t.Kind != notation.Word || s.declares(t.Text) {
		return unit{}, start
	}
	u, ok := s.table.find(t.Text)
	if !ok {
		return unit{}, start
	}
	exponent, end := s.exponent(start + 1)
	return u.power(exponent), end
}

// exponent reads ^2, ^-1 or ^(-1). With none, it is 1.
func (s unitScanner) exponent(start int) (exponent, end int) {
	const greatest = 9
	end = start
	accept := func(mark string) bool {
		found := s.at(end).Is(mark)
		if found {
			end++
		}
		return found
	}
	if !accept("^") {
		return 1, start
	}
	isBracketed := accept("(")
	isNegative := accept("-")
	exponent, err := strconv.Atoi(s.at(end).Text)
	end++
	if err != nil || exponent > greatest || isBracketed && !accept(")") {
		return 1, start
	}
	if isNegative {
		return -exponent, end
	}
	return exponent, end
}

func (p *parser) isUnit(n *expr.Node) bool {
	_, ok := p.units[n.Pos]
	return ok && n.Op == expr.Name
}

func (p *parser) unitsIn(value *expr.Node) (uses []*expr.Node) {
	tree.Walk(value, func(n *expr.Node) {
		if p.isUnit(n) {
			uses = append(uses, n)
		}
	})
	return uses
}

// rescales reports whether a value has a unit that is not that of SI.
func (p *parser) rescales(value *expr.Node) bool {
	return slices.ContainsFunc(p.unitsIn(value), func(n *expr.Node) bool { return p.units[n.Pos].size.Cmp(rational.Int(1)) != 0 })
}

// shareUnits gives a bare number the unit of the next value that has one, as in 100, 150, 200 cm,
// and a bare step that of its range. A bare number after the last unit could be in either.
func (p *parser) shareUnits(items []item) {
	isBare := func(n *expr.Node) bool { return n != nil && len(n.FreeNames()) == 0 && !n.IsInt(0) }
	var next, left *expr.Node // the next value with a unit, and a bare number that has got none
	share := func(n *expr.Node) *expr.Node {
		switch {
		case n == nil:
		case isBare(n) && next != nil:
			return p.inUnitsOf(n, next)
		case isBare(n):
			left = n
		case left != nil && p.rescales(n):
			p.Fail(left.Pos, "this number needs a unit, as the others have")
		case len(p.unitsIn(n)) > 0:
			next = n
		}
		return n
	}
	for k := len(items) - 1; k >= 0; k-- {
		it := &items[k]
		if !isBare(it.step) {
			share(it.step)
		}
		it.to = share(it.to)
		if isBare(it.step) && len(p.unitsIn(it.to)) > 0 {
			it.step = share(it.step)
		}
		it.from = share(it.from)
	}
}

// inUnitsOf returns a bare number with the unit of a value. If that has several, the number takes
// the place of its first: in 100, 200 GPa*10 cm2 it is 100 GPa*10 cm2.
func (p *parser) inUnitsOf(number, value *expr.Node) *expr.Node {
	factors := p.unitsIn(value)
	if len(factors) > 1 {
		factors = factorsOf(value)
		first := slices.IndexFunc(factors, func(n *expr.Node) bool { return len(n.FreeNames()) > 0 })
		if !p.isUnit(factors[first]) {
			p.Fail(number.Pos, "this number needs a unit, as the others have")
		}
		factors = factors[first:]
	}
	return &expr.Node{Op: expr.Mul, Args: slices.Concat([]*expr.Node{number}, factors), Pos: number.Pos}
}

func factorsOf(n *expr.Node) (factors []*expr.Node) {
	if n.Op != expr.Mul {
		return []*expr.Node{n}
	}
	for _, part := range n.Args {
		factors = append(factors, factorsOf(part)...)
	}
	return factors
}

// inSI is the second step. Each part of a value that is a number with units becomes one number.
func (p *parser) inSI(value *expr.Node) *expr.Node {
	if p.Err() != nil {
		return value
	}
	return tree.Rewrite(value, func(part *expr.Node) *expr.Node {
		if len(p.unitsIn(part)) == 0 {
			return part
		}
		sized := tree.Rewrite(part, func(n *expr.Node) *expr.Node {
			if p.isUnit(n) {
				return expr.Number(p.units[n.Pos].size)
			}
			return nil
		})
		if len(sized.FreeNames()) > 0 {
			return nil
		}
		v, err := new(eval.Env).Eval(sized)
		if number, ok := v.Rat(); err == nil && ok {
			return expr.Number(number)
		}
		if err == nil && !v.Has(rational.IsRoot) { // a multiple of π
			return algebra.FromValue(v)
		}
		return sized // a root stays as it is written, and the family reports what has no value
	})
}
