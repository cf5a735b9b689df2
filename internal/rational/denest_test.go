package rational

import "testing"

func TestRootOfASquareIsDenested(t *testing.T) {
	root := func(k int) Value { return Root(Const(Int(k))).Value() }
	for _, want := range []Value{
		Whole(2).Sub(root(3)).Mul(Symbol("R")),
		root(3).Sub(Whole(1)).Div(root(2)),
		root(2).Add(root(3)),
	} {
		if got, err := want.Mul(want).AnyRoot(); err != nil || !got.Equal(want) {
			t.Errorf("%v (%v), want %v", got, err, want)
		}
	}
	square := Whole(2).Add(root(2))
	if got, err := square.AnyRoot(); err != nil || !got.Mul(got).Equal(square) {
		t.Errorf("%v (%v) is no root of %v", got, err, square)
	}
}
