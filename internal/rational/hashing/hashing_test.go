package hashing

import (
	"testing"

	"github.com/trussform/trussform/internal/rational"
)

func TestEqualValuesShareAHash(t *testing.T) {
	a, h := rational.Symbol("a"), rational.Symbol("h")
	for _, scale := range []rational.Rat{rational.Frac(-3, 4), rational.Int(7).Pow(-40)} {
		x, y := a.Add(h).Scale(scale), a.Pow(2).Sub(h.Pow(2)).Scale(scale).Div(a.Sub(h))
		if Vector([3]rational.Value{x, a}) != Vector([3]rational.Value{y, a}) || Value(x) == Value(x.Add(x)) {
			t.Errorf("%v and %v", x, y)
		}
	}
}
