package source

import (
	"errors"
	"testing"
)

func TestAnErrorSaysAsMuchOfItsPlaceAsIsKnown(t *testing.T) {
	for want, err := range map[string]*Error{
		"slip":        Errorf(Pos{2, 3}, "slip"),
		"f: slip":     {File: "f", Msg: "slip"},
		"f:2:3: slip": {File: "f", Pos: Pos{2, 3}, Msg: "slip"},
	} {
		if err.Error() != want {
			t.Errorf("got %q, want %q", err, want)
		}
	}
}

func TestTheInnermostPlaceIsKept(t *testing.T) {
	inner := At(Pos{1, 2}, errors.New("slip"))
	if got := At(Pos{9, 9}, inner); got.Pos != (Pos{1, 2}) || got.Msg != "slip" {
		t.Errorf("got %+v", *got)
	}
}
