package maple

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/maple/sheet"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/typo"
)

// scope is the loops and conditions under which something happens.
type scope struct {
	ranges []model.Range
	when   []*expr.Node
}

func (s scope) and(conditions ...*expr.Node) scope {
	return scope{s.ranges, slices.Concat(s.when, conditions)}
}

// record is an assignment to an array. No value in it reads an array any more.
type record struct {
	scope
	pos    source.Pos
	index  *expr.Node
	values []*expr.Node // two for a bar, and otherwise one
}

func isCoordinate(array string) bool { return array == "x" || array == "y" || array == "z" }
func isBar(array string) bool        { return array == "N" || array == "Nbeg" || array == "Nend" }

// isLoad knows the right-hand sides by their usual names: B, B1, Bp.
func isLoad(array string) bool { return array != "" && array[0] == 'B' && len(array) <= 3 }

func isGeometry(s *statement) bool {
	a, ok := s.assignment()
	_, isList := elements(a.value)
	return ok && (isCoordinate(a.name) || isBar(a.name)) && (a.index != nil || isList)
}

func count(list []*statement, test func(*statement) bool) (n int) {
	walk(list, func(s *statement) {
		if test(s) {
			n++
		}
	})
	return n
}

func matters(s *statement) bool {
	a, ok := s.assignment()
	return isGeometry(s) || ok && isLoad(a.name) && a.index != nil
}

// run follows the statements, with the orders and the indices as symbols.
func (w *worksheet) run(list []*statement, in scope) {
	for _, s := range list {
		w.spend(1)
		if w.err != nil {
			return
		}
		w.pos = s.pos
		var err error
		switch inner := slices.Concat(s.body, s.other); {
		case s.kind == simple:
			err = w.assign(s, in)
		case count(inner, w.bears) == 0:
			err = errIrrelevant
		case s.kind == loop:
			err = w.loop(s, in)
		default:
			var condition *expr.Node
			condition, err = w.expression(s.tokens, true)
			if err == nil && !reads(condition) {
				w.forget(inner) // what a variable holds after a choice depends on the choice
				w.run(s.body, in.and(condition))
				w.forget(inner)
				w.run(s.other, in.and(not(condition)))
			} else if err == nil {
				err = errors.New("the condition reads an array")
			}
		}
		if s.kind == choice || err != nil {
			w.forget([]*statement{s})
		}
		if lost := (*lostValue)(nil); errors.As(err, &lost) {
			w.causes[lost.name] = firstCause(s, lost.cause)
		}
		if err != nil {
			w.skip(s, err)
		}
	}
}

// errIrrelevant is the reason for skipping what has no bearing on the truss.
var errIrrelevant = errors.New("it sets no joint, bar or load")

// forget marks as unknown every variable that some statements assign.
func (w *worksheet) forget(list []*statement) {
	walk(list, func(s *statement) {
		a, _ := s.assignment()
		for _, name := range w.targets(s) {
			if !w.isOrder(name) && (name != a.name || a.index == nil) {
				w.scalars[name] = expr.Var(unknown)
				delete(w.causes, name)
			}
		}
	})
}

func reads(n *expr.Node) (found bool) {
	tree.Walk(n, func(part *expr.Node) { found = found || part.IsCall(entry) })
	return found
}

// header reads "for i from 1 to n by 2", in any order of its parts.
func (w *worksheet) header(s *statement) (g model.Range, err error) {
	t := s.tokens
	if len(t) < 2 || !t[0].IsWord("for") || t[1].Kind != notation.Word {
		return g, errors.New("only loops of the form for i from … to … are imported")
	}
	g = model.Range{Index: typo.Latin(t[1].Text), From: expr.Int(1), Step: expr.Int(1)}
	isKeyword := func(t notation.Token) bool { return t.IsWord("from", "to", "by", "in", "while") }
	for t = t[2:]; len(t) > 0 && err == nil; {
		end := 1 + slices.IndexFunc(append(slices.Clone(t[1:]), notation.Token{Kind: notation.Word, Text: "to"}), isKeyword)
		field := map[string]**expr.Node{"from": &g.From, "to": &g.To, "by": &g.Step}[strings.ToLower(t[0].Text)]
		if field == nil {
			return g, errors.New("only loops of the form for i from … to … are imported")
		}
		*field, err = w.expression(t[1:end], false)
		if err == nil && reads(*field) {
			err = errors.New("a bound of the loop reads an array")
		}
		t = t[end:]
	}
	if err == nil && g.To == nil {
		err = errors.New("the loop has no upper bound")
	}
	return g, err
}

func (w *worksheet) loop(s *statement, in scope) error {
	if slices.Contains(w.orderLoops, s) {
		if jumps(s.body, isJump) > 0 {
			w.remark("the loop on line %d passes over some orders; the family has them all", s.pos.Line)
		}
		w.run(s.body, in)
		return nil
	}
	g, err := w.header(s)
	if err != nil {
		return err
	}
	if !s.closed {
		return errors.New("the loop is never closed")
	}
	if len(in.ranges) == family.MaxIndices || w.isOrder(g.Index) || slices.ContainsFunc(in.ranges, func(outer model.Range) bool { return outer.Index == g.Index }) {
		return errors.New("the loop reuses a variable, or is nested too deeply")
	}
	w.indices[g.Index] = true
	// A counter, k := k + 1, is a linear function of the index. Any other variable that the
	// loop assigns is unknown until it does.
	round := expr.Over(expr.Sum(expr.Var(g.Index), expr.Negate(g.From)), g.Step)
	rounds := expr.Over(expr.Sum(g.To, expr.Negate(g.From), g.Step), g.Step)
	body := w.withoutJumps(s.body)
	steps := w.counters(body)
	starts := map[string]*expr.Node{}
	for name := range steps {
		starts[name] = w.scalars[name]
	}
	w.forget(s.body)
	for name, step := range steps {
		w.scalars[name] = expr.Sum(starts[name], expr.Product(expr.Int(step), round))
	}
	delete(w.scalars, g.Index)
	inside := scope{append(slices.Clip(in.ranges), g), in.when}
	reached, err := w.unbroken(s.body, g, inside)
	if err != nil {
		return err
	}
	w.run(body, inside.and(reached...))
	w.forget(s.body)
	for name, step := range steps {
		if g.Step.IsInt(1) && reached == nil && len(in.when) == 0 {
			w.scalars[name] = w.simplify(expr.Sum(starts[name], expr.Product(expr.Int(step), rounds)))
		}
	}
	w.scalars[g.Index] = expr.Var(unknown)
	return nil
}

// counters returns by how much each variable grows in a round, if nothing but k := k + 2 changes it.
func (w *worksheet) counters(body []*statement) map[string]int {
	steps, assigned := map[string]int{}, map[string]int{}
	for _, s := range body {
		if a, ok := s.assignment(); ok && a.index == nil && len(a.value) == 3 && a.value[0].Text == a.name && a.value[1].Is("+") && w.scalars[a.name] != nil {
			if step, err := notation.ParseNumber(a.value[2].Text); err == nil && a.value[2].Kind == notation.Numeral {
				if k, small := step.Int(); small && k < family.MaxItems {
					steps[a.name], assigned[a.name] = steps[a.name]+k, assigned[a.name]+1
				}
			}
		}
	}
	walk(body, func(s *statement) {
		if a, ok := s.assignment(); ok && a.index == nil {
			assigned[a.name]--
			if assigned[a.name] < 0 {
				delete(steps, a.name)
			}
		}
	})
	return steps
}

func (w *worksheet) assign(s *statement, in scope) error {
	a, ok := s.assignment()
	list, isList := elements(a.value)
	name, isUnassigned := unassigns(split(s.tokens, ":=")[0], a.value)
	switch {
	case !ok || len(w.targets(s)) > 1:
		return errIrrelevant
	case isUnassigned && len(in.ranges)+len(in.when) == 0:
		delete(w.scalars, name)
		w.clear(name)
		return nil
	case a.index == nil && (isCoordinate(a.name) || isBar(a.name) || isLoad(a.name)) && (isList || len(a.value) > 0 && a.value[0].IsWord("vector", "array")):
		w.clear(a.name)
		w.zeroed[a.name] = !isList
		if !isList && hasFilling(a.value) {
			w.problems = append(w.problems, fmt.Sprintf("not imported, line %d: the values with which %s starts", s.pos.Line, a.name))
		}
		for k, element := range list {
			if err := w.store(a.name, expr.Int(k+1), element, in); err != nil {
				return err
			}
		}
		return nil
	case a.index == nil && len(w.arrays[a.name]) == 0:
		return w.assignScalar(a, in)
	case a.name == "N" && len(w.arrays["Nbeg"]) > 0:
		return nil // the pairs are only those two vectors again
	case !matters(s):
		return errIrrelevant
	}
	index, err := w.expression(a.index, false)
	if err == nil && reads(index) {
		err = errors.New("the index reads an array")
	}
	if err != nil {
		return err
	}
	return w.store(a.name, index, a.value, in)
}

// clear starts an array anew. Loads that it held are a load case of their own.
func (w *worksheet) clear(array string) {
	if old := w.arrays[array]; isLoad(array) && len(old) > 0 {
		w.arrays[fmt.Sprint(array, "_", len(w.arrays))] = old
	}
	w.arrays[array], w.zeroed[array] = nil, false
}

// hasFilling reports whether Vector(…) has more than a size, zeros and options.
func hasFilling(value []notation.Token) bool {
	at := slices.IndexFunc(value, func(t notation.Token) bool { return t.Is("(") })
	if at < 0 || at == len(value)-1 {
		return false
	}
	return slices.ContainsFunc(split(value[at+1:len(value)-1], ",")[1:], func(argument []notation.Token) bool {
		return len(argument) > 0 && argument[len(argument)-1].Text != "0" && !argument[0].IsWord("datatype", "storage", "orientation") || len(argument) > 3
	})
}

// errLateValue is wrapped by the reason for leaving out a formula for a symbol that the truss already holds.
var errLateValue = errors.New("this value would go into the joints above")

// lostValue is the reason for skipping an assignment to a variable.
type lostValue struct {
	name  string
	cause error
}

func (*lostValue) Error() string { return "its value is not followed" }

// placedCause is why a value is not known, with the line on which it was first lost.
type placedCause struct{ error }

func firstCause(s *statement, cause error) error {
	var earlier placedCause
	if errors.As(cause, &earlier) {
		return earlier
	}
	return placedCause{fmt.Errorf("on line %d, %w", s.pos.Line, cause)}
}

func (w *worksheet) assignScalar(a assignment, in scope) error {
	if w.isOrder(a.name) {
		return fmt.Errorf("%s is the order, and takes every value", a.name)
	}
	value, err := w.expression(a.value, false)
	if err == nil && reads(value) {
		var ways []way
		ways, err = w.resolve([]*expr.Node{value}, in)
		if err == nil && len(ways) != 1 {
			err = errors.New("what it reads from an array has no single value")
		} else if err == nil {
			value = ways[0].values[0]
		}
	}
	if err != nil {
		return &lostValue{a.name, err} // a statement that needs it will say so
	}
	if w.symbols[a.name] && len(value.FreeNames()) > 0 {
		return fmt.Errorf("%w; give it with --set", errLateValue)
	}
	if w.symbols[a.name] {
		// It went into the geometry as a symbol, and this value is for a picture or a table.
		return fmt.Errorf("%s stays a symbol", a.name)
	}
	w.scalars[a.name] = w.simplify(value)
	if value.IsCall("sqrt") && len(in.ranges) == 0 && !strings.HasPrefix(a.name, sheet.LabelPrefix) {
		w.lengths = append(w.lengths, model.Definition{Name: a.name, Value: value})
	}
	return nil
}

// store records an assignment to an array, once for each way in which its reads turn out.
func (w *worksheet) store(array string, index *expr.Node, value []notation.Token, in scope) error {
	list := [][]notation.Token{value}
	if array == "N" {
		list, _ = elements(value)
		if len(list) != 2 {
			return errors.New("a bar must be a pair [p, q]")
		}
	}
	var values []*expr.Node
	for _, tokens := range list {
		value, err := w.expression(tokens, false)
		if err != nil {
			return err
		}
		values = append(values, value)
	}
	values[0] = w.unchain(array, index, values[0], in)
	ways, err := w.resolve(values, in)
	for _, way := range ways {
		for _, it := range w.pin(item{way.scope, index, way.values, 0}) {
			w.arrays[array] = append(w.arrays[array], &record{it.scope, w.pos, it.index, it.values})
		}
		for _, use := range way.values[0].FreeNames() {
			w.symbols[use.Name] = w.symbols[use.Name] || !w.isWhole(use.Name)
		}
	}
	return err
}

// pin removes the loops that an item's index does not depend on. Their last round wins,
// but a condition may pick another, so a short loop is unrolled.
func (w *worksheet) pin(it item) (list []item) {
	depth := slices.IndexFunc(it.ranges, func(g model.Range) bool { return !it.index.Mentions(g.Index) })
	if depth < 0 {
		return []item{it}
	}
	rounds := it.unroll(depth)
	if rounds == nil && len(it.when) == 0 && it.ranges[depth].Step.IsInt(1) {
		rounds = []item{it.at(depth, it.ranges[depth].To)}
	} else if rounds == nil {
		return []item{it}
	}
	for _, one := range rounds {
		if w.occurs(one.scope) {
			list = append(list, w.pin(one)...)
		}
	}
	return list
}
