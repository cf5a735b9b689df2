package terms

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/parallel/quota"
	"github.com/trussform/trussform/internal/recurrence"
	"github.com/trussform/trussform/internal/source"
)

// Options say how a text is to be read.
type Options struct {
	// File names the text in messages.
	File string
	// Column, if not empty, is the heading or the number of the column to read, or the name in the labels.
	Column string
	// From is the index of the first term, where the text gives none.
	From  int
	Comma Comma
}

// Law is a sequence with its formula, or with the reason why it has none.
type Law struct {
	Sequence
	Answer  recurrence.Answer
	Refusal error
}

// Guess reads a sequence and seeks its formula. The error is for a text that cannot be read, or
// that has two readings; or it is that of the context.
//
// In cells parted by tabs or semicolons a comma is decimal if it can be. Elsewhere a reading of the
// commas is taken if it alone can be read, or alone follows some formula. Where that does not choose,
// lines such as 1,5 and 2,7, whose first numbers count up by one, are an index and a term.
func Guess(ctx context.Context, text string, options Options) (Law, error) {
	sequences, err := parallel.Within(ctx, nil, func(meter *budget.Meter) ([]Sequence, error) { return readAll(meter, text, options) })
	if err != nil {
		return Law{}, err
	}
	laws := make([]Law, len(sequences))
	for k, s := range sequences {
		answer, err := recurrence.Guess(ctx, s.Terms, s.Style)
		if quota.Ended(err) || errors.As(err, new(*parallel.Panic)) {
			return Law{}, err
		}
		laws[k] = Law{s, answer, err}
	}
	if hasCells(text) {
		return withWarning(laws[0], laws[1:]), nil
	}
	law := laws[0]
	if len(laws) > 1 {
		fitting := slices.DeleteFunc(slices.Clone(laws), func(l Law) bool { return !l.fits() })
		table := slices.IndexFunc(laws, func(l Law) bool { return l.comma == Separator && l.isCounted() })
		if table >= 0 && pairLines.MatchString(text) && (len(fitting) == 0 || len(fitting) > 1 && laws[table].fits()) {
			return asTable(laws[table], laws), nil
		}
		// In 250 1,000 2,250 a decimal comma gives a formula too, but for the first term.
		if count(fitting, Law.hasExceptions) == len(fitting)-1 {
			fitting = slices.DeleteFunc(fitting, Law.hasExceptions)
		}
		if len(fitting) > 1 {
			laws = fitting
		}
		if len(fitting) != 1 {
			return Law{}, ambiguity(text, laws, options.File)
		}
		law = fitting[0]
	}
	if options.Comma == "" && (len(laws) > 1 || law.comma != Separator) {
		law.Notes = append(law.Notes, Note{Text: fmt.Sprintf("the commas are read as by --comma %s, which gives %s", law.comma, law.beginning())})
	}
	return law, nil
}

// readAll returns the different sequences that a text may be. If there is none, the error is that of
// the reading that got furthest.
func readAll(meter *budget.Meter, text string, options Options) (sequences []Sequence, failure error) {
	for _, c := range readings(text, options.Comma) {
		r := reader{Options: options, commas: c, meter: meter}
		s, err := r.read(text)
		s.comma = c.meaning
		switch {
		case err != nil && (failure == nil || isBefore(failure, err)):
			failure = err
		case err == nil && !slices.ContainsFunc(sequences, s.equal):
			sequences = append(sequences, s)
		}
	}
	if sequences == nil {
		return nil, failure
	}
	// 1,100,200 is a list, as one number is no sequence.
	if several := slices.DeleteFunc(slices.Clone(sequences), func(s Sequence) bool { return len(s.Terms) == 1 }); len(several) > 0 {
		return several, nil
	}
	return sequences, nil
}

func isBefore(a, b error) bool {
	p, q := source.At(source.Pos{}, a).Pos, source.At(source.Pos{}, b).Pos
	return p.Line < q.Line || p.Line == q.Line && p.Col < q.Col
}

func (s Sequence) equal(other Sequence) bool {
	return slices.EqualFunc(s.Terms, other.Terms, func(a, b recurrence.ValueTerm) bool { return a.At == b.At && a.Value.Equal(b.Value) })
}

// beginning shows the first terms.
func (s Sequence) beginning() string {
	const shown = 3
	var texts []string
	for _, t := range s.Terms[:min(shown, len(s.Terms))] {
		texts = append(texts, shortened(notation.Plain.Print(algebra.FromValue(t.Value))))
	}
	return strings.Join(texts, ", ") + ", …"
}

// fits reports whether some formula has a term to spare, even if it has too few.
func (l Law) fits() bool {
	var few *recurrence.TooFew
	return l.Refusal == nil || errors.As(l.Refusal, &few) && few.Spare > 0
}

// hasExceptions reports whether some first terms break the pattern of a formula.
func (l Law) hasExceptions() bool { return l.Refusal == nil && l.Answer.From > l.Terms[0].At }

// withWarning adds to a law the one that it would be if its commas marked thousands.
func withWarning(law Law, others []Law) Law {
	for _, other := range others {
		if other.comma == Thousands && other.Refusal == nil {
			formula := other.Answer.Formula.Relettered(map[string]string{other.Variable(): other.Index()}).Node()
			warning := fmt.Sprintf("the commas are taken as decimal, but may mark thousands (warning); with --comma thousands the law is %s", notation.Plain.Print(formula))
			law.Notes = append(law.Notes, Note{Text: warning})
		}
	}
	return law
}

// isCounted reports whether the text gives indices, and they count up by one.
func (s Sequence) isCounted() bool {
	return s.Indexed && s.Terms[len(s.Terms)-1].At-s.Terms[0].At == len(s.Terms)-1
}

// asTable adds to a law whose commas part two columns a warning for each other reading.
func asTable(law Law, all []Law) Law {
	for _, other := range all {
		if other.comma != Separator {
			warning := fmt.Sprintf("the commas are taken to part an index from its term, but each line may be one number (warning); --comma %s gives %s", other.comma, other.beginning())
			law.Notes = append(law.Notes, Note{Text: warning})
		}
	}
	return law
}

// ambiguity names the readings of the commas, at the first of them.
func ambiguity(text string, laws []Law, file string) error {
	at := withCommas.FindStringIndex(text)
	before := text[:at[0]]
	pos := source.Pos{Line: 1 + strings.Count(before, "\n"), Col: 1 + len([]rune(before[strings.LastIndex(before, "\n")+1:]))}
	message := fmt.Sprintf("commas as in %q can be read in more than one way; choose one", shortened(text[at[0]:at[1]]))
	var choices []string
	for _, l := range laws {
		choices = append(choices, fmt.Sprintf("--comma %s gives %s", l.comma, l.beginning()))
	}
	return &source.Error{File: file, Pos: pos, Msg: message + ": " + strings.Join(choices, "; ")}
}
