package typeset

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

func TestRotationsReadAsSinesAndCosines(t *testing.T) {
	pi, err := eval.Own().Eval(expr.Var("pi"))
	if err != nil {
		t.Fatal(err)
	}
	angle, two := pi.Div(rational.Symbol("n")), rational.Whole(2)
	z := algebra.Rotate(unchecked{}, angle.Mul(two))
	wave := func(function string, x value) value { return eval.Atom(expr.Apply(function, algebra.FromValue(x))) }
	tests := map[string]struct{ given, want value }{
		"z + 1/z":     {z.Add(z.Inv()), wave("cos", angle.Mul(two)).Mul(two)},
		"2 − z − 1/z": {two.Sub(z).Sub(z.Inv()), wave("sin", angle).Mul(two).Pow(2)},
		"2 + z + 1/z": {two.Add(z).Add(z.Inv()), wave("cos", angle).Mul(two).Pow(2)},
	}
	for name, test := range tests {
		if got := (&Style{Variables: []string{"n"}}).Readable(test.given); !got.Equal(test.want) {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
	}
}

func TestSumTakesAFreeLetter(t *testing.T) {
	n, one := rational.Symbol("n"), rational.Whole(1)
	sum := func(index string) value {
		return algebra.OpenSum(rational.Symbol(index).Pow(2).Add(n).Inv(), index, one, n)
	}
	style := &Style{Variables: []string{"n"}}
	style.AddIndices("i")
	if got := style.Readable(sum("i'")); !got.Equal(sum("j")) {
		t.Errorf("got %v, want %v", got, sum("j"))
	}
}
