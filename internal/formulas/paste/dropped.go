package paste

import (
	"regexp"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/source/typo"
)

// The letter of the result, and a definition that nothing uses, have no part in what is judged.
// This file refuses those that say something which would be lost with them.

// checkLetters looks at the names that a claim gives its result. It returns one whose subscript
// is a number, which is taken as a label.
func (r *reader) checkLetters(s *statement, links []Link) (numbered string) {
	for _, letter := range append(slices.Clip(s.names), s.letter) {
		if r.isOutside(letter) && letter != r.Letter {
			r.fail(s.pos(), "%s is a name of the family, and cannot stand for the result; leave this left side out, or give the result a letter of its own", letter)
		}
		_, index, _ := strings.Cut(strings.TrimRight(letter, "'"), "_")
		if r.changesOrder(index) {
			r.fail(s.pos(), "the subscript %s may mean another order; write the formula for the order %s itself, or leave the subscript out if it is only a label",
				index, strings.Join(r.Orders, ", "))
		}
		if index == "" || strings.Trim(index, "0123456789,") != "" || len(r.Orders) == 0 {
			continue
		}
		numbered = letter
		if !slices.ContainsFunc(links, r.dependsOnOrders) {
			r.distrust(s.pos(), "the subscript "+index+" may be a label or an order; leave it out, and for one order add a remark such as \", "+
				r.Orders[0]+" = "+strings.Split(index, ",")[0]+"\"")
		}
	}
	return numbered
}

// isOrder reports whether a name is that of an order, or of a whole number that depends on one.
func (r *reader) isOrder(name string) bool {
	return r.isWhole(expr.Var(name)) && r.varies(expr.Var(name))
}

func (r *reader) varies(n *expr.Node) bool {
	return slices.ContainsFunc(n.FreeNames(), func(use *expr.Node) bool {
		return slices.Contains(r.Orders, use.Name) || r.Defined[use.Name] != nil && r.varies(r.Defined[use.Name])
	})
}

func (r *reader) dependsOnOrders(l Link) bool { return l.When != nil || r.varies(l.Formula()) }

// changesOrder reports whether a subscript has an order in it, and is more than a list of different names.
func (r *reader) changesOrder(index string) bool {
	words := regexp.MustCompile(`\pL+`).FindAllString(typo.Latin(index), -1)
	hasOrder := slices.ContainsFunc(words, func(w string) bool {
		parts := append(r.ways(name{item: item{text: w}}, false), nil)[0]
		return slices.ContainsFunc(parts, r.isOrder)
	})
	isList := strings.Join(words, ",") == typo.Latin(index) && len(slices.Compact(slices.Sorted(slices.Values(words)))) == len(words)
	return hasOrder && !isList
}

// checkDefinition refuses the definition of a look-alike of another name, and a claim that passes for a definition.
func (r *reader) checkDefinition(s *statement, name string, used bool, all []*statement) {
	latin := typo.Latin(name)
	twin := r.find(latin)
	isTwinUsed := slices.ContainsFunc(all, func(o *statement) bool { return o.uses(twin) })
	if latin != name && twin != "" && (!used || isTwinUsed) {
		r.fail(s.pos(), "this defines %q%s", name, typo.Suggest(name, []string{latin}))
	}
	if !used && (s.uses(force) || slices.Contains(r.Sought, name)) {
		r.fail(s.pos(), "nothing uses %s, so this seems to be another claim; start it on a line of its own, with the full name of its result", name)
	}
}
