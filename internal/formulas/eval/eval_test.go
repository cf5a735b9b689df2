package eval

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/decimal"
)

func value(t *testing.T, text string) rational.Value {
	t.Helper()
	n, err := notation.Parse(text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	v, err := new(Env).Eval(n)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return v
}

func TestMeanings(t *testing.T) {
	for text, want := range map[string]string{
		"0.1 + 3e-4": "1003/10000", "h^2EF": "EF*h*h", "4P k a^2": "4*P*k*a*a", "-2^2": "-4", "2^3^2": "512", "2^-1": "1/2", "a/2*h": "(a*h)/2",
		"-7 mod 3": "2", "-7*1 mod 3": "2", "2*5 mod 3 + 1": "2", "floor(-7/2)": "-4", "floor(10sqrt(2))": "14", "MAX(1, sqrt(3), 1.7)": "sqrt(3)", "abs(-a)": "a",
		"2a³·h⁻¹ − √4": "2*a*a*a/h - 2", "sum(i^2, i, 1, 4)": "30", "sum(i, i, 3, 1)": "0", "cos(5pi/6)": "-sqrt(3)/2", "sin(pi/6)": "1/2", "8^(2/3)": "4", "4^n": "(2^n)^2",
		"harmonic(n + 1)": "harmonic(n) + 1/(n + 1)",
	} {
		if !value(t, text).Equal(value(t, want)) {
			t.Errorf("%s = %v, want %s", text, value(t, text), want)
		}
	}
	if !Same(value(t, "cos(pi/5)"), value(t, "(1 + sqrt(5))/4")) || Same(value(t, "cos(2pi/5)"), value(t, "(1 + sqrt(5))/4")) {
		t.Error("the cosines of the pentagon are wrong")
	}
}

func randomNode(random *rand.Rand, depth int, names []string) *expr.Node {
	if depth == 0 {
		return []*expr.Node{expr.Int(random.IntN(9) + 1), expr.Int(1<<30 + random.IntN(5)), expr.Var(names[random.IntN(len(names))])}[random.IntN(3)]
	}
	a, b := randomNode(random, depth-1, names), randomNode(random, random.IntN(depth), names)
	return []*expr.Node{expr.Sum(a, b), expr.Sum(a, expr.Negate(b)), expr.Product(a, b), expr.Product(b, a), expr.Over(a, b), expr.Raise(a, expr.Int(random.IntN(4)-1)), expr.Negate(a)}[random.IntN(7)]
}

// An index takes the quick way, and a name with the same value the plain one.
func TestQuickIndicesAgainstPlainOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 3000 {
		n, i := randomNode(random, 3, []string{"i"}), rational.Whole(random.IntN(1<<17)-1<<16)
		quick := new(Env)
		quick.Push("i", i)
		got, err := quick.Eval(quick.Fold(n, []string{"i"}))
		want, errWant := slowly(n, i)
		if (err == nil) != errWant || errWant && !got.Equal(want) {
			t.Fatalf("%s at %v: %v, want %v", notation.Plain.Print(n), i, got, want)
		}
	}
}

func slowly(n *expr.Node, i rational.Value) (v rational.Value, ok bool) {
	if len(n.Args) == 0 {
		return map[expr.Op]rational.Value{expr.Const: n.Value, expr.Name: i}[n.Op], true
	}
	v, ok = slowly(n.Args[0], i)
	for _, arg := range n.Args[1:] {
		w, good := slowly(arg, i)
		k, _ := w.Int()
		switch ok = ok && good && !(n.Op == expr.Div && w.IsZero()) && !(n.Op == expr.Pow && k < 0 && v.IsZero()); {
		case !ok:
			return v, false
		case n.Op == expr.Add:
			v = v.Add(w)
		case n.Op == expr.Mul:
			v = v.Mul(w)
		case n.Op == expr.Div:
			v = v.Div(w)
		default:
			v = v.Pow(k)
		}
	}
	if n.Op == expr.Neg {
		v = v.Neg()
	}
	return v, ok
}

func TestAFormulaIsEnclosedWithoutExactProducts(t *testing.T) {
	n, _ := notation.ParsePrinted("cases(undefined, n == 4, sqrt(3)*cot(pi/n)^-1 - 1/(2sin(pi/(2n))))")
	if _, err := Own().Eval(n.Args[2]); err != nil {
		t.Errorf("with n as a symbol: %v", err)
	}
	env := Own()
	env.Set("n", rational.Whole(3))
	z, err := NewEncloser(100, nil).EncloseAt(env, n)
	if text, _ := decimal.Interval(z, 20); err != nil || fromText(text).Cmp(rational.Int(2)) != 0 {
		t.Errorf("√3·√3 − 1 = %s, %v", text, err)
	}
	env.Set("n", rational.Whole(4))
	if _, err := NewEncloser(100, nil).EncloseAt(env, n); !errors.Is(err, expr.ErrUndefined) {
		t.Errorf("got %v", err)
	}
}
