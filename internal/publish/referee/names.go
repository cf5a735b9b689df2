package referee

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
)

// reserved are Python's keywords, and the names that the data of a script calls or defines.
// The fixed code comes after the data and imports all anew, so any other name may be hidden.
const reserved = `False None True and as assert async await break class continue def del elif else except finally for from
	global if import in is lambda nonlocal not or pass raise return try while with yield dict
	Abs And Eq Max Min Mod Ne Not Or Piecewise S Sum Symbol atan cos cot floor harmonic log nan pi sin sqrt tan
	AXES BARS CLAIMS CONSTANTS FINDS FORCES INDICES JOINTS LOADS ORDERS POSITIONS RATIOS REDUNDANTS RESULTS SECOND_NAMES SUPPORTS SYMBOLS`

// letters are those that Python keeps as they are. It would take others, such as µ and μ, for the same.
const letters = "A-Za-zА-яЁёΑ-ΡΣ-Ωα-ω"

var (
	identifier = regexp.MustCompile("^[" + letters + "][" + letters + "0-9_]*$")
	foreign    = regexp.MustCompile("[^" + letters + "0-9]+")
)

// names gives each name of a family an identifier of its own.
type names struct {
	identifiers map[string]string
	// inOrder has the names as they were first met.
	inOrder []string
}

// of returns the identifier of a name: the name itself, if Python allows it and it is free.
func (n *names) of(name string) string {
	if id, known := n.identifiers[name]; known {
		return id
	}
	id := name
	if !identifier.MatchString(id) {
		id = strings.Trim(foreign.ReplaceAllString(id, "_"), "_")
	}
	if !identifier.MatchString(id) {
		id = "s" + id
	}
	isOwner := func(other string) bool { return n.identifiers[other] == id }
	for slices.Contains(strings.Fields(reserved), id) || slices.ContainsFunc(n.inOrder, isOwner) {
		id += "_"
	}
	n.identifiers[name] = id
	n.inOrder = append(n.inOrder, name)
	return id
}

// code returns an expression in Python.
func (n *names) code(x *expr.Node) string { return notation.SymPy.Print(n.renamed(exact(x))) }

func (n *names) renamed(x *expr.Node) *expr.Node {
	return tree.Rewrite(x, func(part *expr.Node) *expr.Node {
		if part.Op == expr.Name && part.Name != expr.Pi {
			return expr.Var(n.of(part.Name))
		}
		return nil
	})
}

// exact spells constants in whole numbers and names, since Python would round a decimal.
func exact(x *expr.Node) *expr.Node {
	return tree.Rewrite(x, func(part *expr.Node) *expr.Node {
		if part.Op == expr.Neg && part.Args[0].IsInt(0) { // as in the direction -y
			return expr.Int(0)
		}
		if part.Op != expr.Const {
			return nil
		}
		if number, isNumber := part.Value.Rat(); isNumber {
			return expr.Number(number)
		}
		return algebra.FromValue(part.Value)
	})
}

// quote returns a Python string. Go's escapes are among Python's.
func quote(text string) string { return strconv.Quote(text) }
