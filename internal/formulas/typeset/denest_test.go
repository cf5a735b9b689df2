package typeset

import (
	"testing"

	"github.com/trussform/trussform/internal/rational"
)

func TestRootOfASquareIsDenested(t *testing.T) {
	root := func(k int) rational.Value { return rational.Root(rational.Const(rational.Int(k))).Value() }
	for _, want := range []rational.Value{
		rational.Whole(2).Sub(root(3)).Mul(rational.Symbol("R")),
		root(3).Sub(rational.Whole(1)).Div(root(2)),
		root(2).Add(root(3)),
	} {
		if got, ok := denested(want.Mul(want).Num()); !ok || !got.Equal(want) {
			t.Errorf("%v, want %v", got, want)
		}
	}
	if got, ok := denested(rational.Whole(2).Add(root(2)).Num()); ok {
		t.Errorf("%v is no root of 2 + √2", got)
	}
}
