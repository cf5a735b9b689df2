package settings

import (
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

// Reader reads the settings of one family, and keeps what the user should be told of them.
type Reader struct {
	// Names are those that the family declares. Each wins over a unit that is spelt like it.
	Names []string
	// Integers are the orders, positions and lets among them, and Lengths the symbols that are dimensions.
	Integers, Lengths []string
	// Units lets a number be followed by a unit, which is turned into SI.
	Units bool
	// DecimalComma makes a comma between two digits a decimal one.
	DecimalComma bool

	// Converted says that some unit has been read.
	Converted bool
	// Warnings names what is legal, but may not be what was meant.
	Warnings []string
}

// NewReader returns a reader that knows the names of a family.
func NewReader(f *family.Family) Reader {
	lengths := slices.DeleteFunc(slices.Clone(f.Symbols), func(symbol string) bool { return !f.IsDimension(symbol) })
	return Reader{Names: f.Names(), Integers: integers(f), Lengths: lengths}
}

// List reads some texts such as "n=1..10,a=3/2" or "h=1,2,3".
func (r *Reader) List(texts ...string) (all List, err error) {
	var unknown []string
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
			return nil, diagnostic.Caret(text, err)
		}
		unknown = append(unknown, p.unknown...)
	}
	r.warnOfUnknown(slices.DeleteFunc(unknown, all.Has))
	return all, nil
}

// Value reads a text that is one value, such as "400 kg", as a setting with no name.
func (r *Reader) Value(text string) (Setting, error) {
	p := r.parser(text)
	value := p.Expression()
	if c, found := p.doubtful[p.Peek().Pos]; found {
		p.Fail(p.Peek().Pos, "a number takes a decimal point, as in %s.%s, and no mark in thousands", c.before, c.after)
	}
	s := Setting{Values: []*expr.Node{p.inSI(value)}}
	if err := p.Finish(); err != nil {
		return s, diagnostic.Caret(text, err)
	}
	s.IsNoMass = p.hasOtherKind(value, kind{mass: 1})
	r.warnOfUnknown(p.unknown)
	return s, nil
}

func (r *Reader) warnOfUnknown(words []string) {
	for _, word := range words {
		r.warn("%s is not a known unit, and is read as a new symbol", word)
	}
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
	// unknown holds the words that stand where a unit could, and are none.
	unknown  []string
	doubtful map[source.Pos]doubtfulComma
}

func (r *Reader) parser(text string) *parser {
	p := &parser{reader: r, units: map[source.Pos]unit{}}
	tokens := notation.ScanText(text)
	for k, t := range tokens {
		if t.IsWord("шаг") && !r.declares(t.Text) {
			tokens[k].Text = "step"
		}
	}
	slip := r.findInfinity(tokens)
	if slip == nil && r.DecimalComma {
		tokens, slip = joinDecimals(tokens)
	}
	if slip == nil {
		tokens = joinThousands(tokens)
		p.doubtful = doubtfulCommas(tokens)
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
		if c, found := p.doubtful[p.Next().Pos]; found && !slices.Contains(p.reader.Integers, name) {
			p.reader.warn("the comma in %s,%s parts a list; one number takes a decimal point, as in %[1]s.%[2]s, and no mark in thousands", c.before, c.after)
		}
		items = append(items, p.item())
	}
	p.shareUnits(items)
	s := Setting{Name: name}
	for _, it := range items {
		p.warnOfKind(name, it.from)
		s.IsNoMass = s.IsNoMass || p.hasOtherKind(it.from, kind{mass: 1})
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
	case count == 0 && it.step != nil && p.rescales(it.step):
		p.reader.warn("the step of %s is longer than its range; a bare number takes the unit that follows it", name)
	}
	for k := 0; k <= count && p.Err() == nil; k++ {
		values = append(values, algebra.FromValue(next))
		next = next.Add(step)
	}
	_, err = env.Int(steps)
	missesEnd := err != nil
	switch {
	case it.step != nil:
	case p.rescales(it.to):
		p.reader.warn("the range of %s has the step 1 in SI, such as 1 m or 1 N; another is given as in %[1]s=100..300 cm step 50 cm", name)
	case missesEnd:
		p.reader.warn("the range of %s has the step 1; another is given as in %[1]s=0.1..0.5 step 0.1", name)
	}
	return values
}
