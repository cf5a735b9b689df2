package exprtest

import (
	"math"
	"slices"
	"testing"
)

func TestFloat(t *testing.T) {
	at := Point{"a": 3, "h": 4, "n": 5}
	for text, want := range map[string]float64{
		"sqrt(a^2 + h^2)": 5, "sum(j^2, j, 1, n)": 55, "mod(-n, a)": 1, "floor(-n/2)": -3, "max(a, h) - min(a, h)": 1, "cos(pi/2)": 0, "0.1 + 0.2 - 0.3": 0,
	} {
		if got := at.Float(Parse(t, text)); got != want {
			t.Errorf("%s = %v, want %v", text, got, want)
		}
	}
	for _, text := range []string{"1/(n - 5)", "sqrt(a - h)", "ln(0)", "unknown"} {
		if got := at.Float(Parse(t, text)); !math.IsNaN(got) {
			t.Errorf("%s = %v", text, got)
		}
	}
}

func TestADisguiseEqualsItsPlainForm(t *testing.T) {
	for _, d := range slices.Concat(HiddenZeros(), OneSidedZeros(), ZerosAt("7")) {
		for _, at := range []Point{{"a": 1.3, "h": 2.9, "n": 7}, {"a": 3.1, "h": 0.7, "n": 7}, {"a": 1.3, "h": 2.9, "n": 2}, {"a": 3.1, "h": 0.7, "n": 9}} {
			got, want := at.Float(Parse(t, d.Text)), at.Float(Parse(t, d.Plain))
			if !Close(got, want) || (got == 0) != (want == 0) {
				t.Errorf("%s = %v at %v, want %v", d.Text, got, at, want)
			}
		}
	}
}
