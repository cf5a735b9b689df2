// Package source says where in a file an error is.
package source

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Pos is a place in a text. Both numbers count from 1, and columns count characters.
type Pos struct{ Line, Col int }

// Error is a slip in the input.
type Error struct {
	File string
	Pos  Pos
	Msg  string
	// TooLarge marks input that is sound, but beyond a limit.
	TooLarge bool
}

// Errorf returns an Error at pos. The reader of the file adds its name.
func Errorf(pos Pos, format string, args ...any) *Error { // any: as in fmt
	return &Error{Pos: pos, Msg: fmt.Sprintf(format, args...)}
}

func (e *Error) Error() string {
	switch {
	case e.File == "":
		return e.Msg
	case e.Pos.Line == 0:
		return e.File + ": " + e.Msg
	}
	return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Pos.Line, e.Pos.Col, e.Msg)
}

// At returns err as an Error, placed at pos unless it has a place already.
func At(pos Pos, err error) *Error {
	var e *Error
	if errors.As(err, &e) && e.Pos.Line != 0 {
		placed := *e
		return &placed
	}
	return &Error{Pos: pos, Msg: err.Error()}
}

// Caret returns the message of err above the line of text that has it, with a caret
// under the place. It serves text that came from the command line.
func Caret(text string, err error) error {
	e := At(Pos{}, err)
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
type Errors []*Error

// Add appends err, placed at pos unless it has a place. One error a place is enough.
func (list *Errors) Add(pos Pos, err error) {
	e := At(pos, err)
	if !list.Full() && !slices.ContainsFunc(*list, func(old *Error) bool { return old.Pos == e.Pos }) {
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
	slices.SortStableFunc(list, func(a, b *Error) int { return cmp.Or(a.Pos.Line-b.Pos.Line, a.Pos.Col-b.Pos.Col) })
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
