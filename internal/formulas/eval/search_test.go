package eval_test

import (
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
)

func TestTheSearchFindsNarrowRangesOfPositiveValues(t *testing.T) {
	for text, never := range map[string]bool{
		"a + h":                        false,
		"a - 1000000h":                 false,
		"(a - h)(1.001h - a)":          false, // for h < a < 1.001h
		"h^2/10000000 - 3(a - 3h)^2":   false, // at a = 3h
		"0.01 - (a - 3)^2 - (h - 7)^2": false, // at a = 3, h = 7
		"sqrt(-1 - a^2 + a^4 - a^6)":   false, // it is nowhere negative either
		"0":                            true,
		"-(a - h)^2":                   true,
		"a h - a^2 - h^2":              true,
		"sqrt(a^2 + h^2) - a - h":      true, // the triangle inequality
	} {
		if got := eval.SeemsNeverPositive(exprtest.Value(t, text)); got != never {
			t.Errorf("%s: got %v", text, got)
		}
	}
}

func TestValuesMustBePositiveTogether(t *testing.T) {
	for _, c := range []struct {
		x, y  string
		never bool
	}{{"a - h", "h - a", true}, {"a - 2h", "h - a", true}, {"a - h", "1.01h - a", false}, {"a", "h - a", false}} {
		if got := eval.SeemsNeverPositive(exprtest.Value(t, c.x), exprtest.Value(t, c.y)); got != c.never {
			t.Errorf("%s and %s: got %v", c.x, c.y, got)
		}
	}
}

func TestTheSearchForAPositiveValue(t *testing.T) {
	for text, never := range map[string]bool{
		"0": true, "-a": true, "2a h - a^2 - h^2 - h^4": true, "a - sqrt(a^2 + h^2)": true, "-(a - h)^2": true,
		"a - h": false, "a - 1000h": false, "(a - h)(1.001h - a)": false, "1": false,
	} {
		if got := eval.SeemsNeverPositive(exprtest.Value(t, text)); got != never {
			t.Errorf("%s is never positive: %v", text, got)
		}
	}
}
