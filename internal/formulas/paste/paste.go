// Package paste reads formulas as they are copied from papers and programs: LaTeX, MathType,
// Word's linear form, Maple, Mathematica, Python and print.
//
// One reader serves them all, since a paste does not say where it is from. It goes in steps:
//
//  1. The text is cut into tokens, with one spelling for each sign (scan.go).
//  2. Brackets and LaTeX commands make a tree of items, and spacing is dropped (tree.go).
//  3. The top of the tree is cut into statements, without their numbers and punctuation (statements.go).
//  4. The left sides tell which names the text defines. Only then can names that run together
//     be parted (names.go), and each side be parsed (formula.go, functions.go, conditions.go).
//  5. The statements are sorted into claims, definitions and remarks (equations.go, left.go).
//
// Nothing is dropped that was not understood. Text from a PDF has lost its powers and bars, so
// where a sign of that shows, the text is read twice: as it stands, and as it was likely meant.
package paste

import (
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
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
			n = n.Replace(map[string]*expr.Node{d.Name: d.Value})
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
	// Doubt, if set, says why the text may not mean what it says, and how it was likely meant.
	// The links may then be confirmed, and must never be called false.
	Doubt *source.Error
	// WithBar holds what the first link would be, had a fraction bar been lost at one of its gaps.
	WithBar []Link
}

// Formula reads a text that is one expression. An error is a *source.Error.
func Formula(text string, known []string) (*expr.Node, error) {
	reading, err := Read(text, Names{Symbols: known})
	switch {
	case err != nil:
		return nil, err
	case reading.Doubt != nil:
		return nil, reading.Doubt
	case len(reading.Links) > 1 || reading.Links[0].When != nil:
		return nil, source.Errorf(reading.Links[0].Body.Pos, "expected one formula")
	}
	return reading.Links[0].Formula(), nil
}

// Read reads an equation, with any definitions and remarks. An error is a *source.Error.
func Read(text string, names Names) (Reading, error) {
	const mostBars = 12 // gaps that are tried; a denominator starts at one of the first few
	literal := newReader(text, names)
	reading := literal.read()
	if literal.doubt != nil {
		likely := newReader(text, names)
		likely.likely = true
		if meant := likely.read(); likely.err == nil && literal.hasLikely {
			literal.doubt.Msg += "; " + Likely(meant.Links[0])
		}
		reading.Doubt = literal.doubt
		if literal.err != nil && likely.err == nil {
			return Reading{}, literal.doubt
		}
	}
	if literal.err != nil {
		return Reading{}, literal.err
	}
	for bar := 1; bar <= min(literal.gaps, mostBars) && literal.style.print; bar++ {
		other := newReader(text, names)
		other.bar = bar
		if meant := other.read(); other.err == nil {
			reading.WithBar = append(reading.WithBar, meant.Links[0])
		}
	}
	return reading, nil
}

// Likely returns the words that offer a reading to be confirmed.
func Likely(l Link) string {
	text := l.Body.String()
	for _, d := range l.Where {
		text += fmt.Sprintf(", %s = %s", d.Name, d.Value)
	}
	return "the likely reading is " + text + "; if that is meant, give it in this form"
}

// reader reads one text once. It keeps its first error, after which its results mean nothing.
type reader struct {
	Names
	tokens []item
	style  style
	// likely takes each doubtful place as it was likely meant, and bar the gap of that number for a fraction bar.
	likely    bool
	bar, gaps int

	known   map[string]string   // names by their keys
	takes   map[string][]string // the arguments of the letters that are defined as A(n)
	indices []string
	left    *leftSide // set while a left side is read
	number  string
	depth   int

	err, doubt *source.Error
	hasLikely  bool // the doubt is one that another reading settles
}

func newReader(text string, names Names) *reader {
	r := &reader{Names: names, known: map[string]string{}, takes: map[string][]string{}}
	r.tokens, r.style = scan(text)
	return r
}

func (r *reader) fail(pos source.Pos, format string, args ...any) { // any: as in fmt
	if r.err == nil {
		r.err = source.Errorf(pos, format, args...)
	}
}

// suspect notes a doubt, and reports whether the likely reading is wanted.
func (r *reader) suspect(pos source.Pos, why string) bool {
	r.hasLikely = true
	r.distrust(pos, why)
	return r.likely
}

// distrust notes a doubt that only the writer can settle.
func (r *reader) distrust(pos source.Pos, why string) {
	if r.doubt == nil {
		r.doubt = source.Errorf(pos, "the reading is in doubt: %s", why)
	}
}

// deeper counts a level of nesting, until the function that it returns is called.
func (r *reader) deeper(pos source.Pos) func() {
	r.depth++
	if r.depth > expr.MaxDepth {
		r.fail(pos, "nesting is deeper than the limit of %d", expr.MaxDepth)
	}
	return func() { r.depth-- }
}
