package paste

import (
	"cmp"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/source"
)

// statement is an equation or a remark.
type statement struct {
	items []item
	// names are the sides that are one name each, and sides are the others.
	names []string
	sides [][]item
	// hasLeft says that its first side is among the sides, and is not the only one.
	hasLeft bool
	// isRatio says that it defines its name as λ + 1/λ = …, and isPositive that λ is said to be above 0.
	isRatio, isPositive bool

	values []*expr.Node
	// left is the side that holds a letter which nothing defines.
	left   *expr.Node
	letter string
	// when is the condition of a remark.
	when     *expr.Node
	isRemark bool
}

func (s *statement) pos() source.Pos { return s.items[0].pos }

func (s *statement) uses(name string) bool {
	return slices.ContainsFunc(append(slices.Clip(s.values), s.left), func(n *expr.Node) bool { return n.Mentions(name) })
}

// isWhole reports whether n speaks of the orders alone.
func (r *reader) isWhole(n *expr.Node) bool {
	return !slices.ContainsFunc(n.FreeNames(), func(use *expr.Node) bool {
		return !slices.Contains(r.Orders, use.Name) && (r.Defined[use.Name] == nil || !r.isWhole(r.Defined[use.Name]))
	})
}

// sort finds the kind of a statement, and makes the names known that it defines.
func (r *reader) sort(items []item, isFirst bool) *statement {
	if !isFirst {
		items = r.solvedForLength(items)
	}
	s := &statement{items: items}
	sides := cut(items, isEquals)
	if !isFirst {
		isList := slices.ContainsFunc(items, func(t item) bool {
			return t.is(",", "…", "..", "==") || t.isWord("mod") && len(sides) == 2 && r.speaksOfOrders(sides[0])
		})
		isOrder := len(sides) == 2 && len(sides[1]) == 1 && sides[1][0].kind == number && r.speaksOfOrders(sides[0])
		s.isRemark = len(sides) == 1 || isList || isOrder || r.tiesOrders(sides)
	}
	for k := 0; k < len(sides) && !s.isRemark; k++ {
		n, arguments, isName := loneName(sides[k])
		isProduct := r.find(n.String()) == "" && (len(r.ways(n, false)) > 0 && !r.isOwn(r.ways(n, false)[0]) || r.scaling(n) != nil)
		if !isName || isProduct || k == len(sides)-1 || len(s.sides) > 0 || arguments != nil && r.isOutside(n.String()) && !r.isWhole(expr.Var(arguments[0])) {
			s.sides, s.hasLeft = append(s.sides, sides[k]), s.hasLeft || k == 0 && len(sides) > 1
			continue
		}
		known := r.find(n.String())
		if known == "" {
			known = r.learn(n.String())
		}
		s.names = append(s.names, known)
		if arguments != nil {
			r.takes[known] = arguments
		}
	}
	return s
}

// solvedForLength rewrites c² = … as c = √(…). Only a small Latin letter is surely a length, and so positive.
func (r *reader) solvedForLength(items []item) []item {
	sides := cut(items, isEquals)
	caret := len(sides[0]) - 2
	if len(sides) != 2 || caret < 1 || !items[caret].is("^") {
		return items
	}
	n, isName := bareName(items[:caret])
	degree := spell(sides[0][caret+1:])
	if !isName || n.text[0] < 'a' || n.text[0] > 'z' || len(strings.TrimRightFunc(n.text, isDigit)) > 1 || r.isOrder(n.String()) || !among("2 3", degree) {
		return items
	}
	equals := items[len(sides[0])]
	value := item{kind: root, pos: equals.pos, parts: [][]item{sides[1]}}
	if degree != "2" {
		value.parts = append(value.parts, sides[0][caret+1:])
	}
	return slices.Concat(items[:caret], []item{equals, value})
}

// isOwn reports whether some of the names are the text's own.
func (r *reader) isOwn(names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return !r.isOutside(r.find(name)) })
}

// tiesOrders reports whether an equation gives one order or position in terms of others, as k = 2n − 1 does.
func (r *reader) tiesOrders(sides [][]item) bool {
	isOrder := func(t item) bool { return slices.Contains(r.Orders, spell([]item{t})) }
	isOther := func(t item) bool { return t.kind != number && !t.is("+", "-", "*") && !isOrder(t) }
	return len(sides) == 2 && slices.Contains(r.Orders, spell(sides[0])) && slices.ContainsFunc(sides[1], isOrder) && !slices.ContainsFunc(sides[1], isOther)
}

func (r *reader) speaksOfOrders(items []item) bool {
	text := spell(items)
	name, _, _ := strings.Cut(text, "mod")
	return r.isOutside(name) && r.isWhole(expr.Var(name)) && (r.Defined[name] == nil || len(r.Defined[name].FreeNames()) > 0)
}

func (r *reader) parse(s *statement) {
	if s.isRatio {
		r.parseRatio(s)
		return
	}
	if s.isRemark {
		s.when = r.remark(s.items)
		if s.when != nil && !r.isWhole(s.when) {
			r.fail(s.pos(), "a remark can speak only of the orders")
		}
		return
	}
	for k, side := range s.sides {
		if len(side) == 0 {
			r.fail(s.items[len(s.items)-1].pos, "the formula is missing")
			return
		}
		// In Δ' = EFΔ/P = …, the second side is the one that counts.
		mayBeLeft := k == 0 && s.hasLeft || s.left == nil && strings.ContainsAny(key(spell(side)), "Δδ") || strings.Contains(spell(side), "Delta")
		if !mayBeLeft {
			s.values = append(s.values, r.expression(side, side[0]))
			continue
		}
		value, letter := r.readLeft(side, side[0])
		if letter == nil {
			s.values = append(s.values, value)
		} else if s.left == nil {
			s.left, s.letter = value, letter.Name
		} else if value.Op != expr.Name {
			r.fail(value.Pos, "two sides of this chain scale the result")
		}
	}
}

// read reads the whole text.
func (r *reader) read() (reading Reading) {
	r.learnOutside()
	r.tokens = r.withOurStiffness(r.tokens)
	tree := r.withoutExcel(r.joinDecimals(r.tree(), decimalComma))
	r.learnIndices(tree, false)
	var list []*statement
	all, leading := r.statements(tree), 0
	for leading+1 < len(all) && r.isCondition(all[leading]) {
		leading++
	}
	for k, items := range all {
		if k == leading {
			items = r.withoutSigns(items)
		}
		list = append(list, r.sort(items, k == leading))
	}
	list = r.sortRatios(list)
	for _, s := range list {
		r.parse(s)
	}
	main := r.main(list)
	if r.err != nil {
		return reading
	}
	var claims, definitions []*statement
	for _, s := range list {
		sameName := len(s.names) > 0 && slices.Contains(main.names, s.names[0])
		switch {
		case s.isRemark:
		case s == main || sameName && len(s.values) > 0 || s.left != nil && s.letter == main.letter && len(s.values) > 0:
			claims = append(claims, s)
		case sameName && main.left == nil: // Δ' = …, where Δ' = EFΔ/P
			main.left, main.letter = s.left, s.letter
		case len(s.names) > 0 && s.left == nil:
			definitions = append(definitions, s)
		case s.left == nil && len(s.values) == 2 && r.same(s.values[0], s.values[1]): // a² + h² = c², which holds anyway
		default:
			r.fail(s.pos(), "this equation defines no letter, and is not about the same result")
		}
	}
	definitions = slices.DeleteFunc(definitions, func(s *statement) bool { return r.isKnownAlready(s, definitions, &reading) })
	list = r.withRemarksAfter(claims, list)
	for k, s := range claims {
		until := len(list)
		if k+1 < len(claims) {
			until = slices.Index(list, claims[k+1])
		}
		links := r.links(s, main, list[slices.Index(list, s):until], definitions)
		reading.Links = append(reading.Links, links...)
		reading.Labelled = cmp.Or(r.checkLetters(s, links), reading.Labelled)
	}
	for _, s := range definitions {
		for _, name := range s.names {
			isUsed := func(l Link) bool {
				return slices.ContainsFunc(l.Where, func(d Definition) bool { return d.Name == name })
			}
			used := slices.ContainsFunc(reading.Links, isUsed) || r.isOutside(name)
			r.checkDefinition(s, name, used, list)
			if !used {
				reading.Unused = append(reading.Unused, name)
			}
		}
	}
	if main.left == nil && len(main.names) == 1 && strings.HasSuffix(main.names[0], "'") {
		r.distrust(main.pos(), main.names[0]+" may be a scaled result; add its definition, such as "+main.names[0]+" = EF*Δ/P")
	}
	r.giveSigns(&reading)
	reading.Number, reading.Glosses = r.number, r.glosses
	reading.factorAt = r.factorAt
	return reading
}

// withRemarksAfter moves the remarks behind their claims, if the text starts with one: "for even k,
// S = …; for odd k, S = …". Several claims must then have one each, or it is not clear whose a remark is.
func (r *reader) withRemarksAfter(claims, list []*statement) (moved []*statement) {
	isRemark := func(s *statement) bool { return s.isRemark }
	if !slices.ContainsFunc(list[:slices.Index(list, claims[0])], isRemark) {
		return list
	}
	var waiting []*statement
	isClear := true
	for _, s := range list {
		switch {
		case s.isRemark:
			waiting = append(waiting, s)
		case slices.Contains(claims, s):
			isClear = isClear && len(waiting) == 1
			moved, waiting = append(append(moved, s), waiting...), nil
		default:
			moved = append(moved, s)
		}
	}
	if len(claims) > 1 && (!isClear || waiting != nil) {
		r.fail(list[0].pos(), "put the remarks on the orders after the formula")
	}
	return append(moved, waiting...)
}

// main returns the first equation that is no definition: none of the others uses its name.
func (r *reader) main(list []*statement) *statement {
	for _, s := range list {
		isDefinition := slices.ContainsFunc(s.names, func(name string) bool {
			return r.Defined[name] != nil && len(list) > 1 || slices.ContainsFunc(list, func(o *statement) bool { return o != s && o.uses(name) && !r.isOutside(name) })
		})
		if !s.isRemark && !isDefinition && len(s.values) > 0 {
			return s
		}
	}
	pos := source.Pos{Line: 1, Col: 1}
	for _, s := range list {
		if s.left != nil {
			r.fail(s.left.Pos, "unknown name %q", s.letter)
		}
		pos = s.pos()
	}
	r.fail(pos, "the formula is missing")
	return nil
}

// isKnownAlready reports whether a definition says only what holds outside the text. One that
// says otherwise is noted, or refused if the name is not the text's to define.
func (r *reader) isKnownAlready(s *statement, all []*statement, reading *Reading) bool {
	name := s.names[0]
	if !r.isOutside(name) {
		return false
	}
	own := r.link(s.values[0], nil, slices.DeleteFunc(slices.Clone(all), func(o *statement) bool { return o == nil || o == s })).Formula()
	if r.err != nil || r.same(expr.Var(name), own) && len(s.names) == 1 {
		return true
	}
	if r.Defined[name] == nil || slices.Contains(r.Fixed, name) {
		r.fail(s.pos(), "a claim cannot give %s a value; do that with --set", name)
	}
	reading.Differing = append(reading.Differing, Definition{name, own})
	return false
}

// same reports whether two expressions are certainly equal.
func (r *reader) same(a, b *expr.Node) bool {
	env := &eval.Env{Defs: r.Defined, Roomy: true}
	x, errA := env.Eval(a)
	y, errB := env.Eval(b)
	return errA == nil && errB == nil && eval.Same(x, y)
}

// links returns those of a claim. The statements up to the next claim hold its remarks, and the definitions that come first.
func (r *reader) links(s, main *statement, own, definitions []*statement) (links []Link) {
	var conditions []*expr.Node
	for _, o := range own {
		conditions = append(conditions, o.when)
	}
	nearest := slices.Clone(definitions)
	slices.SortStableFunc(nearest, func(a, b *statement) int {
		isBefore := func(o *statement) int {
			return map[bool]int{true: 1}[o.pos().Line < s.pos().Line || o.pos().Line == s.pos().Line && o.pos().Col < s.pos().Col]
		}
		return isBefore(a) - isBefore(b)
	})
	for k, a := range own {
		for _, b := range own[:k] {
			if len(a.names) > 0 && b != s && slices.Contains(b.names, a.names[0]) && slices.Contains(definitions, a) {
				r.fail(a.pos(), "%s is defined twice; for values by cases write piecewise(CONDITION, VALUE, …)", a.names[0])
			}
		}
	}
	scaled := s
	if s.left == nil {
		scaled = main
	}
	for _, value := range s.values {
		l := r.link(value, scaled, nearest)
		l.When = expr.All(conditions...)
		links = append(links, l)
	}
	return links
}

// link solves for the result, if there is a scaled left side, and gathers the definitions that a value needs.
func (r *reader) link(value *expr.Node, scaled *statement, definitions []*statement) (l Link) {
	const largest = 100000 // parts of a formula with its letters written out
	if scaled != nil && scaled.left != nil && scaled.left.Op != expr.Name {
		l.Left, value = scaled.left, r.solve(scaled.left, scaled.letter, value)
	}
	meanings, sizes := map[string]*expr.Node{}, map[string]int{}
	for _, s := range slices.Backward(definitions) {
		for _, name := range s.names {
			meanings[name] = s.values[0]
		}
	}
	var visit func(n *expr.Node) int
	visit = func(n *expr.Node) (size int) {
		tree.Walk(n, func(*expr.Node) { size++ })
		for _, use := range n.FreeNames() {
			known, seen := sizes[use.Name]
			if seen && known == 0 {
				r.fail(use.Pos, "%s is defined by itself", use.Name)
			}
			if !seen && meanings[use.Name] != nil && r.err == nil {
				sizes[use.Name] = 0
				sizes[use.Name] = visit(meanings[use.Name])
				l.Where = slices.Insert(l.Where, 0, Definition{use.Name, r.joinHalves(meanings[use.Name], meanings)})
			}
			size = min(size+sizes[use.Name], largest)
		}
		return size
	}
	if visit(value) == largest {
		r.fail(value.Pos, "with its letters written out, this is longer than the limit")
	}
	l.Body = r.joinHalves(value, meanings)
	if r.err != nil {
		return Link{Body: value}
	}
	for _, use := range l.Formula().FreeNames() {
		if !r.isOutside(use.Name) {
			r.fail(use.Pos, "%q has no definition", use.Name)
		}
	}
	for _, s := range definitions {
		for _, other := range s.values[1:] {
			if first := l.WriteOut(s.values[0]); sizes[s.names[0]] > 0 && !r.same(first, l.WriteOut(other)) {
				r.fail(other.Pos, "%s is given two values, and they could not be shown equal; keep one", s.names[0])
			}
		}
	}
	return l
}
