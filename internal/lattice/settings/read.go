package settings

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/source"
)

// Reader reads the settings of one family, and keeps what the user should be told of them.
type Reader struct {
	// Names are those that the family declares. Each wins over a unit that is spelt like it.
	Names []string
	// Units lets a number be followed by a unit, which is turned into SI.
	Units bool
	// DecimalComma makes a comma between two digits a decimal one.
	DecimalComma bool

	// Converted says that some unit has been read.
	Converted bool
	// Warnings names what is legal, but may not be what was meant.
	Warnings []string
}

// List reads some texts such as "n=1..10,a=3/2" or "h=1,2,3".
func (r *Reader) List(texts ...string) (all List, err error) {
	for _, text := range texts {
		p := r.parser(text)
		for more := true; more; more = p.Peek().Kind != notation.End && p.separator() {
			name := p.Word("a name, as in n=5")
			name.Text = notation.Known(name.Text, r.declares)
			p.Expect("=")
			if all.Has(name.Text) {
				p.Fail(name.Pos, "%s is given a value twice", name.Text)
			}
			all = append(all, p.setting(name.Text))
		}
		if err := p.Finish(); err != nil {
			return nil, source.Caret(text, err)
		}
	}
	return all, nil
}

// Value reads a text that is one value, such as "400 kg".
func (r *Reader) Value(text string) (*expr.Node, error) {
	p := r.parser(text)
	value := p.inSI(p.Expression())
	if err := p.Finish(); err != nil {
		return nil, source.Caret(text, err)
	}
	return value, nil
}

func (r *Reader) declares(name string) bool {
	return slices.Contains(r.Names, notation.Known(name, func(known string) bool { return slices.Contains(r.Names, known) }))
}

func (r *Reader) warn(format string, args ...any) { // any: as in fmt
	if warning := fmt.Sprintf(format, args...); !slices.Contains(r.Warnings, warning) {
		r.Warnings = append(r.Warnings, warning)
	}
}

// parser reads one text. A unit is parsed as a name, and known by its place.
type parser struct {
	*notation.Parser
	reader *Reader
	units  map[source.Pos]unit
}

func (r *Reader) parser(text string) *parser {
	p := &parser{reader: r, units: map[source.Pos]unit{}}
	tokens := notation.ScanText(text)
	slip := r.findInfinity(tokens)
	if slip == nil && r.DecimalComma {
		tokens, slip = joinDecimals(tokens)
	}
	if slip == nil {
		tokens, slip = p.joinUnits(tokens)
	}
	p.Parser = notation.NewParser(tokens)
	p.Stops = []string{"step"}
	if slip != nil {
		p.Fail(slip.Pos, "%s", slip.Msg)
	}
	return p
}

// findInfinity refuses the words that other programs have for what is no number.
func (r *Reader) findInfinity(tokens []notation.Token) *source.Error {
	for _, t := range tokens {
		if t.Is("∞") || t.IsWord("inf", "infinity", "infty", "oo", "nan") && !r.declares(t.Text) {
			return source.Errorf(t.Pos, "a value must be a finite number, and cannot be %s", t.Text)
		}
	}
	return nil
}

// joinDecimals makes one number of 1,5.
func joinDecimals(tokens []notation.Token) (joined []notation.Token, _ *source.Error) {
	continues := func(k int) bool {
		return k+2 < len(tokens) && tokens[k].Kind == notation.Numeral && tokens[k+1].Is(",") && !tokens[k+1].Space &&
			tokens[k+2].Kind == notation.Numeral && !tokens[k+2].Space
	}
	for k := 0; k < len(tokens); k++ {
		t := tokens[k]
		if continues(k) && !strings.ContainsAny(t.Text, ".eE") && !strings.Contains(tokens[k+2].Text, ".") {
			if continues(k + 2) {
				return nil, source.Errorf(t.Pos, "these commas may be decimal or part a list; part a list with semicolons")
			}
			t.Text += "." + tokens[k+2].Text
			k += 2
		}
		joined = append(joined, t)
	}
	return joined, nil
}

// separator takes a comma or a semicolon, and reports whether something follows it.
func (p *parser) separator() bool {
	return (p.Accept(",") || p.Accept(";")) && p.Peek().Kind != notation.End
}

// item is a value or a range, as it is written.
type item struct{ from, to, step *expr.Node }

// setting reads the values of a name, up to the separator before the next name.
func (p *parser) setting(name string) Setting {
	items := []item{p.item()}
	for p.Peek().Is(",", ";") && p.Ahead(1).Kind != notation.End && !p.Ahead(2).Is("=") {
		p.Next()
		if t := p.Peek(); t.Kind == notation.Numeral && !t.Space && len(t.Text) > 1 && t.Text[0] == '0' && t.Text[1] != '.' {
			p.reader.warn("the comma before %s parts a list; a decimal takes a point, and thousands take no mark", t.Text)
		}
		items = append(items, p.item())
	}
	p.shareUnits(items)
	s := Setting{Name: name}
	for _, it := range items {
		p.warnOfMass(name, it.from)
		if it.to == nil {
			s.Values = append(s.Values, p.inSI(it.from))
		} else {
			s.Values, s.Ranged = append(s.Values, p.spellOut(name, it)...), true
		}
		if len(s.Values) > maxRows {
			p.Fail(it.from.Pos, "a range takes plain numbers, and at most the limit of %d values", maxRows)
		}
	}
	return s
}

func (p *parser) item() item {
	it := item{from: p.Expression()}
	if p.Accept("..") {
		it.to = p.Expression()
		if p.Accept("step") {
			it.step = p.Expression()
		}
	}
	return it
}

// spellOut returns the values of a range.
func (p *parser) spellOut(name string, it item) (values []*expr.Node) {
	if p.Err() != nil {
		return nil
	}
	from, to, by := p.inSI(it.from), p.inSI(it.to), expr.Int(1)
	if it.step != nil {
		by = p.inSI(it.step)
	}
	env := new(eval.Env)
	steps := expr.Over(expr.Sum(to, expr.Negate(from)), by)
	count, err := env.Int(expr.Apply("floor", steps))
	next, errFrom := env.Eval(from)
	step, errStep := env.Eval(by)
	switch {
	case errFrom != nil || errStep != nil || next.Size()+step.Size() > 0:
		p.Fail(it.from.Pos, "a range takes plain numbers, as in n=1..10")
	case err != nil || count >= maxRows:
		p.Fail(it.from.Pos, "a range takes plain numbers, and at most the limit of %d values", maxRows)
	case count < 0:
		p.Fail(it.from.Pos, "the range is empty")
	}
	for k := 0; k <= count && p.Err() == nil; k++ {
		values = append(values, algebra.FromValue(next))
		next = next.Add(step)
	}
	_, err = env.Int(steps)
	missesEnd := err != nil
	if it.step == nil && (missesEnd || p.rescales(it.to)) {
		p.reader.warn("the range of %s has the step 1; another is given as in %[1]s=0.1..0.5 step 0.1", name)
	}
	return values
}

// warnOfMass notices kilograms and tonnes that stand for their weight, as they do in older books.
func (p *parser) warnOfMass(name string, value *expr.Node) {
	uses := p.unitsIn(value)
	if len(uses) != 1 {
		return
	}
	u := p.units[uses[0].Pos]
	isForce := name == family.ForceSymbol || name == family.StiffnessSymbol
	isPerArea := u.length == -2
	if u.mass == 1 && u.time == 0 && (isForce || isPerArea) {
		p.reader.warn("%s is given in %s, which is read as a mass; a force takes kgf or tf", name, uses[0].Name)
	}
}
