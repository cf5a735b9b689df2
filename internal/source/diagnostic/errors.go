// Package diagnostic words errors for people: a list of those in a file, a caret under a place, a counted noun.
package diagnostic

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/source"
)

// Caret returns the message of err above the line of text that has it, with a caret
// under the place. It serves text that came from the command line.
func Caret(text string, err error) error {
	e := source.At(source.Pos{}, err)
	lines := strings.Split(text, "\n")
	if e.Pos.Line < 1 || e.Pos.Line > len(lines) {
		return err
	}
	const window = 100 // characters on each side of the place; about a line of a terminal
	line := []rune(strings.ReplaceAll(lines[e.Pos.Line-1], "\t", " "))
	from := min(max(0, e.Pos.Col-window), len(line))
	line = line[from:min(len(line), from+2*window)]
	return fmt.Errorf("column %d: %s\n  %s\n  %s^", e.Pos.Col, e.Msg, string(line), strings.Repeat(" ", e.Pos.Col-1-from))
}

// MaxErrors is how many errors of one file are reported at a time: about a screenful.
const MaxErrors = 20

// Errors is a list of errors in one file.
type Errors []*source.Error

// Add appends err, placed at pos unless it has a place. One error a place is enough.
func (list *Errors) Add(pos source.Pos, err error) {
	e := source.At(pos, err)
	if !list.Full() && !slices.ContainsFunc(*list, func(old *source.Error) bool { return old.Pos == e.Pos }) {
		*list = append(*list, e)
	}
}

// Full reports whether there is no point in looking for more errors.
func (list Errors) Full() bool { return len(list) >= MaxErrors }

// In returns the errors in the order of the named file, or nil if there are none.
func (list Errors) In(file string) error {
	if len(list) == 0 {
		return nil
	}
	for _, e := range list {
		e.File = file
	}
	slices.SortStableFunc(list, func(a, b *source.Error) int { return cmp.Or(a.Pos.Line-b.Pos.Line, a.Pos.Col-b.Pos.Col) })
	return list
}

func (list Errors) Error() string {
	lines := make([]string, len(list))
	for i, e := range list {
		lines[i] = e.Error()
	}
	if list.Full() {
		lines = append(lines, "there may be more errors")
	}
	return strings.Join(lines, "\n")
}

// Unwrap lets errors.As find the single errors.
func (list Errors) Unwrap() []error {
	errs := make([]error, len(list))
	for i, e := range list {
		errs[i] = e
	}
	return errs
}
