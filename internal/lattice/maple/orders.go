package maple

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/source/typo"
)

// Bounds on the search for the orders. All are round numbers, not measurements.
const (
	loopsAhead   = 50   // loops whose bounds are searched for an order; keeps the work linear
	largestStart = 1000 // a loop that starts later does not give its order's least value
	leastFar     = 12   // the far sample lies at least this far above the least order
	largestBound = 200  // a greater number in a loop's bounds moves it no farther
)

// words returns the names in some tokens that can be variables.
func words(tokens []notation.Token) (names []string) {
	for i, t := range tokens {
		applied := i+1 < len(tokens) && tokens[i+1].Is("(", "[")
		if t.Kind == notation.Word && !applied && !t.IsWord("for", "from", "to", "by", "in", "while", "mod", "pi") {
			names = append(names, typo.Latin(t.Text))
		}
	}
	return names
}

// findOrders decides which variables are orders. The variable of a loop round all the
// geometry is one. Failing that, it is what the bounds of the loops come down to.
func (w *worksheet) findOrders(all []*statement) {
	geometry := count(all, isGeometry)
	values, loopVariables := map[string][]notation.Token{}, map[string]bool{}
	var loops []*statement
	var bounds []string
	listed := false
	walk(all, func(s *statement) {
		if a, ok := s.assignment(); ok && a.index == nil {
			if _, isUnassigned := unassigns(s.tokens[:1], a.value); isUnassigned {
				delete(values, a.name)
			} else if _, seen := values[a.name]; !seen {
				values[a.name] = a.value
			}
			listed = listed || isGeometry(s)
		}
		if names := words(s.tokens); s.kind == loop && len(names) > 0 && s.tokens[0].IsWord("for") && count(s.body, isGeometry) > 0 {
			loops = append(loops, s)
			loopVariables[names[0]] = true
		}
	})
	// roots returns the variables that some names come down to, through the helpers.
	var roots func(names []string, seen map[string]bool) []string
	roots = func(names []string, seen map[string]bool) (found []string) {
		for _, name := range names {
			if !seen[name] && len(seen) < notation.MaxDepth {
				seen[name] = true
				if inner := words(values[name]); len(inner) > 0 && !loopVariables[name] {
					found = append(found, roots(inner, seen)...)
				} else {
					found = append(found, name)
				}
			}
		}
		return found
	}
	for k, s := range loops {
		name := words(s.tokens)[0]
		inner := []string(nil)
		for _, other := range loops[k+1 : min(len(loops), k+loopsAhead)] {
			inner = append(inner, words(other.tokens)[1:]...)
		}
		if len(w.orders) == k && k < family.MaxOrders && count(s.body, isGeometry) == geometry && !w.isOrder(name) &&
			(!s.closed || slices.Contains(roots(inner, map[string]bool{}), name)) {
			w.addOrder(name, s)
		} else {
			bounds = append(bounds, words(s.tokens)[1:]...)
		}
	}
	candidates := slices.DeleteFunc(roots(bounds, map[string]bool{}), func(name string) bool { return loopVariables[name] })
	if at := slices.Index(candidates, "n"); at > 0 {
		candidates[0], candidates[at] = candidates[at], candidates[0]
	}
	for _, name := range candidates {
		if _, assigned := values[name]; !assigned && len(w.orders) < family.MaxOrders {
			w.orders = append(w.orders, model.Order{Name: name, Least: 1})
		}
	}
	for _, name := range candidates {
		if _, assigned := values[name]; assigned && len(w.orders) == 0 && !listed {
			w.orders = append(w.orders, model.Order{Name: name, Least: 1})
		} else if assigned && !listed {
			w.remark("%s sets the bounds of a loop, and keeps the value that the worksheet gives it", name)
		}
	}
	walk(all, func(s *statement) {
		if s.kind == loop && !slices.Contains(loops, s) && count(s.body, matters) > 0 {
			loops = append(loops, s)
		}
	})
	w.chooseSamples(loops)
}

func (w *worksheet) addOrder(name string, s *statement) {
	order := model.Order{Name: name, Least: 1}
	if at := slices.IndexFunc(s.tokens, func(t notation.Token) bool { return t.IsWord("from") }); at >= 0 && at+1 < len(s.tokens) {
		from, err := notation.ParseNumber(s.tokens[at+1].Text)
		if least, small := from.Int(); err == nil && small && least < largestStart && s.tokens[at+1].Kind == notation.Numeral {
			order.Least = least
		} else {
			w.remark("the loop over %s starts at a variable; %[1]s is taken to start at 1", name)
		}
	}
	if slices.ContainsFunc(s.tokens, func(t notation.Token) bool { return t.IsWord("by") }) {
		w.remark("the loop over %s has a step; the family has every %[1]s", name)
	}
	w.orders = append(w.orders, order)
	w.orderLoops = append(w.orderLoops, s)
}

// chooseSamples picks the orders at which loops are tried: the first few, and one
// past the numbers in the loops' bounds and conditions.
func (w *worksheet) chooseSamples(loops []*statement) {
	far := leastFar
	for _, s := range loops[len(w.orderLoops):] {
		tokens := slices.Clone(s.tokens)
		walk(s.body, func(inner *statement) {
			if inner.kind == choice {
				tokens = append(tokens, inner.tokens...)
			}
		})
		for _, t := range tokens {
			if x, err := notation.ParseNumber(t.Text); t.Kind == notation.Numeral && err == nil && len(w.orders) == 1 {
				far = max(far, 2*int(min(x.Float64(), largestBound))+1)
			}
		}
	}
	for k, step := range []int{0, 1, 2, 3, 4, 5, 6, far} {
		point := make([]int, len(w.orders))
		for i, o := range w.orders {
			point[i] = o.Least + []int{step, []int{0, 3, 1, 6, 2, 0, 5, 4}[k]}[i]
		}
		w.samples = append(w.samples, point)
		if len(point) == 0 {
			return
		}
	}
}
