package handle

import (
	"testing"
)

func TestOpenGivesWhatWasWrapped(t *testing.T) {
	x := 1
	if New(&x).Open() != &x {
		t.Error("the handle holds another value")
	}
	if (Of[int]{}).Open() != nil {
		t.Error("the zero handle holds a value")
	}
}
