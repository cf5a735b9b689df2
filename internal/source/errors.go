// Package source says where in a file an error is.
package source

import (
	"errors"
	"fmt"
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
