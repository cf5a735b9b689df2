package diagnostic

import (
	"errors"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/source"
)

func TestErrorsComeInOrderOneAPlace(t *testing.T) {
	var list Errors
	if list.In("f") != nil {
		t.Error("an empty list is an error")
	}
	list.Add(source.Pos{Line: 3, Col: 1}, errors.New("late"))
	list.Add(source.Pos{Line: 3, Col: 1}, errors.New("again"))
	list.Add(source.Pos{Line: 9, Col: 9}, source.Errorf(source.Pos{Line: 1, Col: 2}, "placed"))
	err := list.In("f")
	if err.Error() != "f:1:2: placed\nf:3:1: late" || !errors.As(err, new(*source.Error)) {
		t.Errorf("got %q", err)
	}
}

func TestFullListSaysSo(t *testing.T) {
	var list Errors
	for line := range MaxErrors + 5 {
		list.Add(source.Pos{Line: line + 1, Col: 1}, errors.New("slip"))
	}
	if len(list) != MaxErrors || !strings.HasSuffix(list.Error(), "there may be more errors") {
		t.Errorf("got %q", list)
	}
}

func TestCaretCountsCharacters(t *testing.T) {
	got := Caret("я+?", source.Errorf(source.Pos{Line: 1, Col: 3}, "what")).Error()
	if got != "column 3: what\n  я+?\n    ^" {
		t.Errorf("got %q", got)
	}
}

func TestAnErrorWithNoPlace(t *testing.T) {
	err := &source.Error{File: "f", Msg: "it is empty"}
	if got := Caret("text", err).Error(); got != "f: it is empty" {
		t.Errorf("got %q", got)
	}
}
