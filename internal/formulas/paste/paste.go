// Package paste reads formulas as they are copied from papers and programs: LaTeX, MathML, MathType,
// Word's linear form, Excel, Maple, Mathematica, Python and print.
//
// One reader serves them all, since a paste does not say where it is from. It goes in steps:
//
//  1. The text is cut into tokens, with one spelling for each sign (scan.go, mathml.go).
//  2. Brackets and LaTeX commands make a tree of items, and spacing is dropped (tree.go). Decimal
//     commas and Excel's functions get our spelling (commas.go, excel.go).
//  3. The top of the tree is cut into statements, without their numbers, punctuation and glosses
//     (statements.go, numbers.go, glosses.go, vocabulary.go, signs.go).
//  4. The left sides tell which names the text defines. Only then can names that run together
//     be parted (names.go), and each side be parsed (formula.go, extents.go, functions.go, conditions.go).
//  5. The statements are sorted into claims, definitions and remarks (equations.go, left.go).
//
// Nothing is dropped that was not understood. Where a step meets text that can be read in two
// ways, all the steps are taken again for the other way (readings.go).
package paste

import (
	"cmp"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/source"
)

// Names are those that have a meaning outside the text.
type Names struct {
	Orders, Symbols []string
	// Defined gives the values of the others. A text may define those in its own way, unless they are Fixed.
	Defined map[string]*expr.Node
	Fixed   []string
	// Letter may stand for the result even if it is one of those. Sought are the names of results, this and others.
	Letter string
	Sought []string
}

// Definition gives a letter of the text its value.
type Definition struct {
	Name  string
	Value *expr.Node
}

// Link is one expression that a text says the result is equal to. A chain has several.
type Link struct {
	// Left is the left side, if that scales the result. Body is already solved for the result.
	Left, Body *expr.Node
	// Where defines the letters that Body needs.
	Where []Definition
	// When is the orders that the text speaks of, or nil for all.
	When *expr.Node
}

// Formula returns the body with its letters written out, but for those that are kept.
func (l Link) Formula(kept ...string) *expr.Node { return l.WriteOut(l.Body, kept...) }

// WriteOut is Formula for any expression of the link.
func (l Link) WriteOut(n *expr.Node, kept ...string) *expr.Node {
	for _, d := range l.Where { // each comes before those that it uses
		if !slices.Contains(kept, d.Name) {
			n = tree.Replace(n, map[string]*expr.Node{d.Name: d.Value})
		}
	}
	return n
}

// Reading is what a text says of one result.
type Reading struct {
	Links []Link
	// Differing holds the text's own definitions of names that mean something else outside it.
	Differing []Definition
	// Number is that of the equation, and Unused the letters that are defined to no purpose.
	Number string
	Unused []string
	// Labelled is a letter for the result whose subscript is a number, and was not taken for an order.
	Labelled string
	// Glosses are the explanations in words that were passed over.
	Glosses []string
	// Sign, if not 0, is the one that the result must have. IsMagnitude says that the text leaves the
	// sign out of its formula, and that this reading has chosen one.
	Sign        int
	IsMagnitude bool
	// Doubt, if set, says why the text may not mean this, and how it was likely meant.
	// The links may then be confirmed, and must never be called false.
	Doubt *source.Error
	// Repaired says that this is not what the text says, but what it may have said before a slip or
	// a bad copy. It can only be offered, in the words of its Doubt.
	Repaired bool

	openAt   source.Pos // the first place with two usual readings at which it takes the second
	factorAt source.Pos // that of an equation's number which stands as near as a factor
}

// Rivals reports whether no rule of notation chooses between two readings of a text.
func (r Reading) Rivals(other Reading) bool { return !other.Repaired && other.openAt != r.openAt }

// Formula reads a text that is one expression. An error is a *source.Error.
func Formula(text string, known []string) (*expr.Node, error) {
	n, _, err := Glossed(text, known)
	return n, err
}

// Glossed is Formula that also returns the glosses which were passed over.
func Glossed(text string, known []string) (_ *expr.Node, glosses []string, _ error) {
	reading, err := Read(text, Names{Symbols: known})
	switch {
	case err != nil:
		return nil, nil, err
	case reading.Doubt != nil:
		return nil, nil, reading.Doubt
	case reading.factorAt != source.Pos{}:
		return nil, nil, inDoubt(reading.factorAt, "this may be the number of the equation")
	case len(reading.Links) > 1 || reading.Links[0].When != nil:
		return nil, nil, source.Errorf(reading.Links[0].Body.Pos, "expected one formula")
	}
	return reading.Links[0].Formula(), reading.Glosses, nil
}

// Read is Readings for a caller that cannot tell which of them is meant. It refuses a text if no rule chooses.
func Read(text string, names Names) (Reading, error) {
	all, err := Readings(text, names)
	if err != nil {
		return Reading{}, err
	}
	if at := slices.IndexFunc(all, all[0].Rivals); at >= 0 {
		pos := cmp.Or(all[at].openAt, all[0].openAt)
		return Reading{}, source.Errorf(pos, "this is ambiguous: write %s or %s", all[0].text(), all[at].text())
	}
	return all[0], nil
}

// reader reads one text once. It keeps its first error, after which its results mean nothing.
type reader struct {
	Names
	tokens []item
	style  style
	// asked holds the places with two readings, in the order in which they were met. At those that
	// are turned it takes the second.
	asked, turned []question

	known    map[string]string   // names by their keys
	takes    map[string][]string // the arguments of the letters that are defined as A(n)
	indices  []string
	left     *leftSide // set while a left side is read
	number   string
	factorAt source.Pos
	glosses  []string
	signs
	depth int

	err, doubt *source.Error
}

func newReader(tokens []item, st style, names Names) *reader {
	return &reader{Names: names, tokens: tokens, style: st, known: map[string]string{}, takes: map[string][]string{}}
}

func (r *reader) fail(pos source.Pos, format string, args ...any) { // any: as in fmt
	if r.err == nil {
		r.err = source.Errorf(pos, format, args...)
	}
}

// deeper counts a level of nesting, until the function that it returns is called.
func (r *reader) deeper(pos source.Pos) func() {
	r.depth++
	if r.depth > notation.MaxDepth {
		r.fail(pos, "nesting is deeper than the limit of %d", notation.MaxDepth)
	}
	return func() { r.depth-- }
}
