package rational

import "testing"

func TestRootOfASquareIsDenested(t *testing.T) {
	root := func(k int) Value { return Root(Const(Int(k))).Value() }
	for _, want := range []Value{
		Whole(2).Sub(root(3)).Mul(Symbol("R")),
		root(3).Sub(Whole(1)).Div(root(2)),
		root(2).Add(root(3)),
	} {
		if got, ok := Denested(want.Mul(want).Num()); !ok || !got.Equal(want) {
			t.Errorf("%v, want %v", got, want)
		}
	}
	if got, ok := Denested(Whole(2).Add(root(2)).Num()); ok {
		t.Errorf("%v is no root of 2 + √2", got)
	}
}
