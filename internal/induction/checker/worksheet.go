package checker

import (
	"sync"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// Spelling gives a worksheet letters for what the checker would write out.
type Spelling struct {
	// Bar returns a part with letters in its length and compliance.
	Bar func(pattern.Part) pattern.Part
	// Redundant returns a value of a formula of that kind, at some indices. It is nil unless the self-stresses are a chain.
	Redundant func(p *cells.Path, key Key, indices []rational.Value) rational.Value
}

// Worksheet does the checker's sums in the letters of a Spelling. It judges nothing: what is made of its values must be confirmed.
type Worksheet struct{ c *Checker }

// Worksheet returns one that shares the states which c has checked.
func (c *Checker) Worksheet(spelling Spelling) Worksheet {
	spelt := *c
	spelt.spelling, spelt.sums = spelling, &sync.Map{}
	return Worksheet{&spelt}
}

// Each visits the answer to a question on cells of the orders that are no mechanisms, and of the indices of a group's members.
// The answer may hold an Unknown for each listed self-stress.
func (w Worksheet) Each(q Question, visit func(p *cells.Path, part pattern.Part, answer rational.Value)) error {
	answers, err := w.c.answers(q)
	for k := 0; k < len(answers) && err == nil; k++ {
		a := answers[k]
		err = w.c.eachStanding(w.c.Orders, a.part, a.what, func(p *cells.Path) { visit(p, a.part, a.at(p)) })
	}
	return w.c.refusal(err)
}

// Equations returns δ of the listed self-stresses, and the gaps of a load case if that has a name.
func (w Worksheet) Equations(p *cells.Path, load string) (delta [][]rational.Value, gaps []rational.Value) {
	if load == "" {
		return w.c.delta(p), nil
	}
	s, err := w.c.balancing(Load, load, w.c.Loads)
	if err != nil {
		p.Adopt(err)
		return nil, nil
	}
	return w.c.equations(p, s)
}
