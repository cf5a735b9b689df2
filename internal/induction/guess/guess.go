// Package guess finds the formulas that the checker needs: the force in every bar under a load, under a unit force and
// in each self-stress, and the order in which the joints are shown to stand still. Those are the lemmas of a proof.
//
// This is the only step of a derivation that depends on the kind of truss. [Fitted] reads the lemmas off solved
// trusses. Packages circle and chain have the guessers for round trusses, and for a redundant in every panel. None of
// them is trusted.
package guess

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

type value = rational.Value

// Guesser finds lemmas. It may be used from several goroutines.
type Guesser interface {
	// Guess returns the lemma of a key, or nil if the proof needs none.
	Guess(checker.Key) (*Lemma, error)
	// Redundants says which bar or link has the force that stands for each listed self-stress.
	Redundants() (Members, error)
}

// Lemma is a formula for the checker.
type Lemma struct {
	// Positions are those that it depends on. Indices are those of the place of a unit force, and then its own.
	Positions, Indices []string
	// Form is in the orders and those variables. Its values, under typeset.ValueKey, are in the letters of Style.
	Form  piecewise.Form
	Style *typeset.Style
	// Equal, if set, compares two of its samples, as for a piecewise.Merger.
	Equal func(p *cells.Path, formula, truth piecewise.Sample) bool
	// Evidence lists the orders that were solved for it.
	search.Evidence
}

// Node writes a lemma in the names of a family, with no regard for looks.
func (l *Lemma) Node(f *family.Family) *expr.Node {
	style := l.Style.Clone()
	write := func(s piecewise.Sample) *expr.Node { return style.Written(s.Values[typeset.ValueKey]) }
	if len(l.Form) == 1 && len(l.Form[0].Spans) == 0 {
		return write(l.Form[0].Sample)
	}
	return l.Form.Node(len(f.Orders)+len(l.Positions)+len(l.Indices), write)
}

// Indices names those of the lemma of a key: of the place of its unit force, and its own. In a chain the number of the
// self-stress is the last of its own.
func Indices(f *family.Family, key checker.Key) (place, own []string) {
	count, outer := 0, 0
	if loaded, _, isPlace := strings.Cut(key.Of, "."); isPlace && key.Kind != checker.Load && key.Kind != checker.Unit {
		outer = samples.JointIndices(f, loaded)
	}
	switch key.Kind {
	case checker.Redundant:
		names := checker.Indices(&f.Model, outer+1)
		return names[:outer], names[outer:]
	case checker.Turn:
		count = samples.JointIndices(f, key.Group)
	case checker.Chain:
		count = samples.BarIndices(f, key.Group) + 1
	default:
		count = samples.BarIndices(f, key.Group)
	}
	names := checker.Indices(&f.Model, count+outer)
	return names[count:], names[:count]
}

// Uses names the load case or the find of a key.
func Uses(key checker.Key) model.Result {
	switch key.Kind {
	case checker.Load, checker.Redundant:
		return model.Result{Load: key.Of}
	case checker.Unit:
		return model.Result{Find: key.Of}
	}
	return model.Result{}
}

// PlaceOf returns the group and the axis of the unit force of a key.
func PlaceOf(key checker.Key) statics.GroupAxis {
	group, axis, _ := strings.Cut(key.Of, ".")
	return statics.GroupAxis{Group: group, Axis: strings.Index("xyz", axis)}
}

// Space returns the cell of the orders, of the positions that some lines use, and of some more variables. It also
// names those positions, and the others.
func Space(s *samples.Sampler, uses model.Result, more ...string) (space cells.Cell, used, unused []string) {
	used = s.Family.Only([]model.Result{uses}).PositionNames()
	unused = slices.DeleteFunc(s.Family.PositionNames(), func(name string) bool { return slices.Contains(used, name) })
	return s.Pattern.Orders.Shadow(unused...).With(more...), used, unused
}

// Book keeps the lemmas of a guesser, and hands them to the checker.
type Book struct {
	Guesser
	family *family.Family
	lemmas parallel.Memo[checker.Key, *Lemma]
	nodes  parallel.Memo[checker.Key, *expr.Node]

	mu       sync.Mutex
	evidence search.Evidence
}

// NewBook returns an empty one.
func NewBook(f *family.Family, g Guesser) *Book { return &Book{Guesser: g, family: f} }

// lackError is an error that already names the lemma that was not found.
type lackError struct{ error }

func (e lackError) Unwrap() error { return e.error }

// Guess asks the guesser once.
func (b *Book) Guess(key checker.Key) (*Lemma, error) {
	return b.lemmas.Get(key, func() (*Lemma, error) {
		l, err := b.Guesser.Guess(key)
		if errors.As(err, &lackError{}) {
			return nil, err // the lemma that this one is built from is the cause
		}
		if err != nil {
			return nil, lackError{fmt.Errorf("no law was found for the %s: %w", describe(key), err)}
		}
		if l != nil {
			b.mu.Lock()
			defer b.mu.Unlock()
			b.evidence = b.evidence.With(l.Evidence)
		}
		return l, nil
	})
}

// Formula is the checker.Formulas of the lemmas.
func (b *Book) Formula(key checker.Key) (*expr.Node, error) {
	return b.nodes.Get(key, func() (*expr.Node, error) {
		l, err := b.Guess(key)
		if l == nil {
			return nil, err
		}
		return l.Node(b.family), nil
	})
}

// Evidence returns that of all lemmas so far.
func (b *Book) Evidence() search.Evidence {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.evidence
}
