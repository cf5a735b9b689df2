// Package terms reads a sequence as people paste it: a list, a column or a table, of numbers or of
// formulas, with labels or without.
//
// Plain numbers may be parted by blanks alone, and have a reader of their own (numbers.go, fields.go,
// table.go). Formulas are cut apart (cut.go), told from their headings and labels (layout.go,
// labels.go, dashes.go), and read by package paste once their symbols are known (names.go, prose.go, formulas.go).
// Either is done once for each reading of the commas (commas.go), and [Guess] chooses among them.
package terms

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

// Limits on a sequence.
const (
	MaxTerms = 10000
	MaxIndex = 100000 // of a term, in size
)

// Sequence is what was read.
type Sequence struct {
	Terms []recurrence.ValueTerm
	// Indexed says that the text gave the index of each term, in a column or in labels.
	Indexed bool
	// Letter is the text's name for the index, if it has a usual one.
	Letter string
	// Style knows the symbols of the terms, and Name is the letter for a term. Numbers have neither.
	Style *typeset.Style
	Name  string
	// Notes says what was assumed in reading.
	Notes []Note

	comma Comma
}

// Note is a remark on a line of the text, or on all of it if Line is 0.
type Note struct {
	Line int
	Text string
}

// In returns the note as a message about a file.
func (n Note) In(file string) string {
	if n.Line == 0 {
		return file + ": " + n.Text
	}
	return fmt.Sprintf("%s:%d: %s", file, n.Line, n.Text)
}

// Variable returns the name of the index in the formula, and for programs.
func (s Sequence) Variable() string {
	if s.Style == nil {
		return recurrence.Variable
	}
	return s.Style.Variables[0]
}

// Index returns the name of the index for people.
func (s Sequence) Index() string { return cmp.Or(s.Letter, s.Variable()) }

func (s *Sequence) add(at int, v rational.Value, pos source.Pos) error {
	if len(s.Terms) == MaxTerms || max(at, -at) > MaxIndex {
		return source.Errorf(pos, "the sequence is beyond the limit of %d terms, with indices up to %d", MaxTerms, MaxIndex)
	}
	s.Terms = append(s.Terms, recurrence.ValueTerm{At: at, Value: v})
	return nil
}

// reader reads a text with one reading of its commas.
type reader struct {
	Options
	commas
	meter *budget.Meter
	// chosen is the first formula whose reading its dimension has chosen.
	chosen *expr.Node
	// prose holds the words that are no symbols, and glosses the notes on those that were passed over.
	prose   []string
	glosses []Note
}

// read returns the terms in rising order.
func (r *reader) read(text string) (Sequence, error) {
	s, err := r.readFormulas(text)
	if errors.Is(err, errNumbers) {
		s, err = r.readNumbers(text)
	}
	if err == nil && len(s.Terms) == 0 {
		err = source.Errorf(source.Pos{Line: 1, Col: 1}, "there are no terms")
	}
	var errs diagnostic.Errors
	if err != nil && !errors.As(err, &errs) {
		errs.Add(source.Pos{}, err)
	}
	slices.SortFunc(s.Terms, func(a, b recurrence.ValueTerm) int { return cmp.Compare(a.At, b.At) })
	return s, errs.In(r.File)
}
