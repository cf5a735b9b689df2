package family

import (
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
	"github.com/trussform/trussform/internal/source/typo"
)

// Limits on a family file. Those on names and items are round numbers, which stop a slip
// from using up the memory.
const (
	MaxOrders  = 2
	MaxIndices = 6       // of one joint or bar
	MaxNames   = 1000    // orders, symbols, lets and lengths
	MaxItems   = 1000000 // joints, bars, supports, loads or find terms in one truss
)

// reader turns statements into a Family.
type reader struct {
	*notation.Parser
	family          *Family
	errs            diagnostic.Errors
	names           map[string]*declaration
	broken          map[string]bool // names on lines with an error, so that their uses cause no more
	loadCases       map[string]bool // those read so far
	stiffness, area *expr.Node
}

// Parse reads a family file. File is its name in messages. The error is a diagnostic.Errors.
func Parse(file, text string) (*Family, error) { return parse(file, text, true) }

// ParseDraft is Parse for a text that is being typed, and may have no bars yet. Such a family can only be drawn.
func ParseDraft(file, text string) (*Family, error) { return parse(file, text, false) }

func parse(file, text string, needsBars bool) (*Family, error) {
	r := &reader{
		family:    &Family{File: file, Text: text, Model: model.Model{Symbols: []string{ForceSymbol, StiffnessSymbol}, NeverPositive: eval.SeemsNeverPositive}},
		names:     map[string]*declaration{ForceSymbol: {symbolic: true}, StiffnessSymbol: {symbolic: true}},
		broken:    map[string]bool{},
		loadCases: map[string]bool{},
		stiffness: expr.Var(StiffnessSymbol),
	}
	for s := range statements(text, &r.errs) {
		r.Parser = notation.NewParser(s.tokens)
		r.Stops = stops()
		r.Declared = func(name string) bool { return r.names[name] != nil || isTanIndex(name, s.tokens) }
		r.warnOfExponents(s.tokens)
		r.statement(s)
		if err := r.Finish(); err != nil {
			r.errs.Add(source.Pos{}, notation.ExplainComma(s.tokens, err))
			for _, t := range s.tokens[1:min(len(s.tokens), MaxNames)] {
				r.broken[t.Text] = true
			}
		}
	}
	r.resolve(needsBars)
	if err := r.errs.In(file); err != nil {
		return nil, err
	}
	return r.family, nil
}

// isTanIndex reports whether a statement has an index named tan, which is then no function.
func isTanIndex(name string, tokens []notation.Token) bool {
	if !strings.EqualFold(name, "tan") && !strings.EqualFold(name, "cot") {
		return false
	}
	for i := 1; i+1 < len(tokens); i++ {
		if tokens[i].Text == name && tokens[i+1].Is("=") && (tokens[i-1].IsWord("for") || tokens[i-1].Is(",")) {
			return true
		}
	}
	return false
}

func stops() []string { return []string{"for", "if", "step", "at", "along", "stiffness", "area"} }

func (r *reader) statement(s statement) {
	f := r.family
	keyword := r.Word("a statement such as node, bar or load")
	line := model.Line{Pos: keyword.Pos}
	switch strings.ToLower(keyword.Text) {
	case "title":
		f.Title = strings.TrimSpace(f.Title + " " + s.text)
	case "source":
		f.Source = strings.TrimPrefix(f.Source+"; "+s.text, "; ")
	case "order":
		for more := true; more; more = r.Accept(",") {
			r.order()
		}
	case "symbol":
		for more := true; more; more = r.Accept(",") {
			name := r.Word("the name of a symbol")
			if r.declare(name, &declaration{symbolic: true}) && !slices.Contains(f.Symbols, name.Text) {
				f.Symbols = append(f.Symbols, name.Text)
			}
		}
	case "angle":
		for more := true; more; more = r.Accept(",") {
			r.angle()
		}
	case "position":
		for more := true; more; more = r.Accept(",") {
			r.position()
		}
	case "let":
		f.Lets = r.definition(f.Lets, false)
	case "length":
		f.Lengths = r.definition(f.Lengths, true)
	case "stiffness":
		r.stiffness = r.constant()
	case "area":
		r.area = r.constant()
	case "node":
		r.node(line)
	case "bar":
		r.bar(line)
	case "support":
		r.support(line)
	case "load":
		r.load(line)
	case "find":
		r.find(line)
	case "claim":
		r.claim()
	default:
		r.Fail(keyword.Pos, "unknown statement %q%s", keyword.Text, typo.Choices(strings.ToLower(keyword.Text), append(keywords(), "angle", "position")))
	}
}

func (r *reader) order() {
	name := r.Word("the name of an order")
	if !r.declare(name, &declaration{}) {
		return
	}
	strict := r.Accept(">")
	if !strict && !r.Accept(">=") {
		r.Expected(`">=" and the least value, as in "order n >= 1"`)
	}
	bound := r.Expression()
	least, err := new(eval.Env).Int(bound)
	switch {
	case err != nil || max(least, -least) > MaxItems:
		r.Fail(bound.Pos, "the least value of an order must be a whole number up to %d", MaxItems)
	case len(r.family.Orders) == MaxOrders:
		r.Fail(name.Pos, "a file may have at most %d orders", MaxOrders)
	case strict:
		least++
	}
	r.family.Orders = append(r.family.Orders, model.Order{Name: name.Text, Least: least})
}

func (r *reader) constant() *expr.Node {
	n := r.Expression()
	r.use(n, model.Line{}, anyValue)
	return n
}

func (r *reader) definition(list []model.Definition, isLength bool) []model.Definition {
	name := r.Word("a name")
	r.Expect("=")
	value := r.Expression()
	as := abbreviation
	if isLength {
		as = anyValue
	}
	d := r.use(value, model.Line{}, as)
	d.length = d.length || isLength
	if r.Err() != nil || !r.declare(name, &d) {
		return list
	}
	r.family.Symbols = slices.DeleteFunc(r.family.Symbols, func(s string) bool { return s == name.Text })
	return append(list, model.Definition{Name: name.Text, Value: value})
}

func (r *reader) ref(what string) model.Ref {
	name := r.Word("the name of a " + what)
	ref := model.Ref{Group: name.Text, Pos: name.Pos}
	for r.Accept("[") {
		ref.Indices = append(ref.Indices, r.List("]")...)
	}
	if len(ref.Indices) > MaxIndices {
		r.Fail(name.Pos, "a %s may have at most %d indices", what, MaxIndices)
	}
	return ref
}

func (r *reader) vector() model.Vector {
	v := model.Vector{Pos: r.Peek().Pos}
	for i, depth := 0, 0; (i == 0 || depth > 0) && r.Ahead(i).Kind != notation.End; i++ {
		if t := r.Ahead(i); t.Is("(") {
			depth++
		} else if t.Is(")") {
			depth--
		} else if depth == 1 && v.Comma.Line == 0 && notation.DecimalComma(t, r.Ahead(i+1), r.Ahead(i+2)) {
			v.Comma = r.Ahead(i + 1).Pos
		}
	}
	r.Expect("(")
	v.Parts = r.List(")")
	return v
}

func (r *reader) direction() model.Vector {
	v := model.Vector{Pos: r.Peek().Pos}
	negative := !r.Accept("+") && r.Accept("-")
	switch t := r.Peek(); {
	case t.Is("("):
		v = r.vector()
	case t.IsWord("x", "y", "z"):
		v.Parts = []*expr.Node{expr.Int(0), expr.Int(0), expr.Int(0)}
		v.IsAxis = true
		v.Parts[strings.Index("xyz", strings.ToLower(r.Next().Text))] = expr.Int(1)
	case t.Kind == notation.Word:
		r.Fail(t.Pos, "unknown axis %q%s", t.Text, typo.Choices(t.Text, []string{"x", "y", "z"}))
	default:
		r.Expected("an axis (x, y, z) or a vector such as (a, h)")
	}
	for i := 0; negative && i < len(v.Parts); i++ {
		v.Parts[i] = expr.Negate(v.Parts[i])
	}
	return v
}

// tail reads the "for … if …" of a line, and checks the names in the whole line.
func (r *reader) tail(line *model.Line, refs ...model.Ref) bool {
	for more := r.Accept("for"); more; more = r.Accept(",") || r.Accept("for") {
		index := r.Word("the name of an index")
		r.Expect("=")
		g := model.Range{Index: index.Text, Pos: index.Pos, From: r.Expression()}
		r.Expect("..")
		g.To = r.Expression()
		if r.Accept("step") {
			g.Step = r.Expression()
		}
		if r.names[g.Index] != nil || hasIndex(*line, g.Index) {
			r.Fail(g.Pos, "%q cannot be an index here: the name is taken", g.Index)
		}
		if len(line.Ranges) == 2*MaxIndices {
			r.Fail(g.Pos, "a line may have at most %d ranges", 2*MaxIndices)
		}
		for _, n := range []*expr.Node{g.From, g.To, g.Step} {
			r.use(n, *line, wholeValue)
		}
		line.Ranges = append(line.Ranges, g)
	}
	if r.Accept("if") {
		line.If = r.Condition()
	}
	if next := r.Peek(); next.IsWord("stiffness", "area", "along", "at") && (len(line.Ranges) > 0 || line.If != nil) {
		r.Fail(next.Pos, `unexpected %q: "for" and "if" come last in a line`, next.Text)
	}
	if r.Finish() != nil {
		return false
	}
	r.use(line.If, *line, wholeValue)
	for _, ref := range refs {
		r.useAll(ref.Indices, *line, wholeValue)
	}
	return true
}

func hasIndex(line model.Line, name string) bool {
	return slices.ContainsFunc(line.Ranges, func(g model.Range) bool { return g.Index == name })
}

func (r *reader) node(line model.Line) {
	n := model.NodeLine{Line: line, Ref: r.ref("joint")}
	r.Expect("=")
	refs := []model.Ref{n.Ref}
	if r.Peek().Kind == notation.Word {
		refs = append(refs, r.ref("joint"))
		n.Alias = &refs[1]
	} else {
		n.At = r.vector()
	}
	if r.tail(&n.Line, refs...) {
		r.useAll(n.At.Parts, n.Line, coordinate)
		r.family.Nodes = append(r.family.Nodes, n)
	}
}

func (r *reader) bar(line model.Line) {
	b := model.BarLine{Line: line, Ref: r.ref("bar"), Stiffness: r.stiffness, Area: r.area}
	r.Expect("=")
	b.From = r.ref("joint")
	r.Expect(",")
	b.To = r.ref("joint")
	var own []*expr.Node
	for r.Peek().IsWord("stiffness", "area") {
		field := &b.Area
		if r.Next().IsWord("stiffness") {
			field = &b.Stiffness
		}
		*field = r.Expression()
		own = append(own, *field)
	}
	if r.tail(&b.Line, b.Ref, b.From, b.To) {
		r.useAll(own, b.Line, anyValue)
		r.family.Bars = append(r.family.Bars, b)
	}
}

func (r *reader) support(line model.Line) {
	s := model.SupportLine{Line: line, Joint: r.ref("joint")}
	r.Expect("along")
	for more := true; more; more = r.Accept(",") {
		s.Along = append(s.Along, r.direction())
	}
	if r.tail(&s.Line, s.Joint) {
		for _, v := range s.Along {
			r.useAll(v.Parts, s.Line, anyValue)
		}
		r.family.Supports = append(r.family.Supports, s)
	}
}

func (r *reader) find(line model.Line) {
	f := model.FindLine{Line: line, Name: r.Word("the name of a find").Text}
	r.Expect("=")
	word := r.Word("displacement, force, reaction or flexibility")
	f.Quantity = model.Quantity(strings.ToLower(word.Text))
	switch f.Quantity {
	case model.BarForce:
		f.Target = r.ref("bar")
	case model.Displacement, model.Reaction, model.Flexibility:
		f.Target = r.ref("joint")
		r.Expect("along")
		f.Along = r.direction()
	default:
		known := []string{string(model.Displacement), string(model.BarForce), string(model.Reaction), string(model.Flexibility)}
		r.Fail(word.Pos, "cannot find %q%s", word.Text, typo.Choices(string(f.Quantity), known))
	}
	if r.tail(&f.Line, f.Target) {
		r.useAll(f.Along.Parts, f.Line, anyValue)
		r.family.Finds = append(r.family.Finds, f)
	}
}

func (r *reader) claim() {
	name := r.Word("the name of a result, such as lower.deflection")
	c := Claim{Result: name.Text, Pos: name.Pos}
	if r.Accept(".") {
		c.Result += "." + r.Word("the name of a find").Text
	}
	r.Expect("=")
	c.Formula = r.constant()
	if r.Err() == nil {
		r.family.Claims = append(r.family.Claims, c)
	}
}
