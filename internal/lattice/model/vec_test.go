package model

import (
	"testing"

	"github.com/trussform/trussform/internal/rational"
)

func vec(x, y, z int) Vec { return Vec{rational.Whole(x), rational.Whole(y), rational.Whole(z)} }

func TestVectors(t *testing.T) {
	v, w := vec(1, 2, 3), vec(-4, 5, 7)
	for name, pair := range map[string][2]Vec{
		"sum":        {v.Add(w), vec(-3, 7, 10)},
		"difference": {v.Sub(w), vec(5, -3, -4)},
		"multiple":   {v.Scale(rational.Whole(-2)), vec(-2, -4, -6)},
		"product":    {v.Cross(w), vec(-1, -19, 13)},
		"x times y":  {UnitVec(0).Cross(UnitVec(1)), vec(0, 0, 1)},
	} {
		got, want := pair[0], pair[1]
		if !got[0].Equal(want[0]) || !got[1].Equal(want[1]) || !got[2].Equal(want[2]) {
			t.Errorf("the %s is %v, want %v", name, got, want)
		}
	}
	if got := v.Dot(w); !got.Equal(rational.Whole(27)) {
		t.Errorf("the scalar product is %v", got)
	}
	if !v.Cross(v).IsZero() || UnitVec(0).IsZero() || UnitVec(1).IsZero() || UnitVec(2).IsZero() {
		t.Error("the zero vector is misjudged")
	}
}
