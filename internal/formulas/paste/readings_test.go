package paste

import (
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/source"
)

// hasValue reports whether a reading is a formula, at k = 5.
func hasValue(r Reading, formula string) bool {
	plain, _ := notation.Parse(formula)
	x, err := at(5, r.Links[0].Formula())
	y, _ := at(5, plain)
	return err == nil && x.Equal(y)
}

func TestEachUsualReadingIsFound(t *testing.T) {
	for text, want := range map[string][]string{
		"a/2h":           {"a/(2*h)", "a*h/2"},
		"P/2h (k + 1)":   {"P*(k + 1)/(2*h)", "P*h*(k + 1)/2", "P/(2*h*(k + 1))"},
		"a/2h + P/3a":    {"a/(2*h) + P/(3*a)", "a*h/2 + P*a/3", "a*h/2 + P/(3*a)", "a/(2*h) + P*a/3"},
		"1/4 P (k + 1)":  {"P*(k + 1)/4", "1/(4*P*(k + 1))"},
		"a/2·h":          {"a*h/2", "a/(2*h)"},
		"a/2*h":          {"a*h/2"},
		"-1^k + 3":       {"2"},
		"-1^2k":          {"5", "1", "-5", "-1"},
		"2^2k":           {"20", "1024"},
		"a^2k":           {"5*a^2"},
		"[k/2]":          {"5/2", "2"},
		"Cos[Pi/3]":      {"1/2"},
		"[a/2]":          {"a/2"},
		"cos πk/2":       {"0", "-1/2"},
		"1,250a":         {"5*a/4", "1250*a"},
		"0,250a":         {"a/4"},
		"mod(7,2)":       {"1"},
		"sqrt(2,25)":     {"3/2"},
		"P:2h":           {"P/(2*h)", "P*h/2"},
		"2½":             {"1", "5/2"},
		"=-a^2":          {"-a^2", "a^2"},
		"=2^3^2":         {"512", "64"},
		"P   (3a)":       {"P"},
		`\,{2h}^2`:       {"4*h^2", "2*h^2"},
		"a - -h":         {"a - h", "a + h"},
		"k + 2k mod 3":   {"6", "0"},
		"=ОТБР(-k/2)":    {"-2"},
		"=ЦЕЛОЕ(-k/2)":   {"-3"},
		"=ОСТАТ(k;1+2)":  {"2"},
		"=МИН(0,5*k;10)": {"5/2"},
	} {
		all, err := Readings(text, names())
		if err != nil || !hasValue(all[0], want[0]) {
			t.Errorf("%s: the first of %d readings is not %s: %v", text, len(all), want[0], err)
		}
		for _, formula := range want {
			if !slices.ContainsFunc(all, func(r Reading) bool { return !r.Repaired && hasValue(r, formula) }) {
				t.Errorf("%s is not read as %s", text, formula)
			}
		}
		if len(want) == 1 && !strings.ContainsAny(text, "-") && len(all) > 1 {
			t.Errorf("%s is also read as %s", text, all[1].text())
		}
	}
}

func TestASlipIsOnlyOffered(t *testing.T) {
	for text, mended := range map[string]string{"2^k-1": "16", "-2^2k": "1024", "P(3a)": "P", "Pk (3a)": "15*P*a", "P k h": "5*P/h"} {
		all, err := Readings(text, names())
		isOffered := func(r Reading) bool { return r.Repaired && hasValue(r, mended) }
		if err != nil || all[0].Doubt != nil || !slices.ContainsFunc(all, isOffered) {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestOneFormulaIsRefusedIfNoRuleChooses(t *testing.T) {
	for text, isRefused := range map[string]bool{"a/2h": true, "1,250a": true, "h (2a)": true, "1/2 a": true, `1/2\,a`: false, "a/2*h": false, "1,25a": false} {
		if _, err := Formula(text, []string{"a", "h"}); (err != nil) != isRefused {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestTooManyReadingsAreADoubt(t *testing.T) {
	all, err := Readings(strings.Repeat("a/2h + ", 12)+"a", names())
	if err != nil || all[0].Doubt == nil || !slices.ContainsFunc(all, func(r Reading) bool { return hasValue(r, "6*a*h + a") }) {
		t.Errorf("%d readings, %v", len(all), err)
	}
}

func TestGlossesAreListed(t *testing.T) {
	reading, err := Read("S = Pd, where d = 2a is the length of a panel, a and h are the dimensions; P — сила (в узле)", names())
	want := []string{"is the length of a panel", "a and h are the dimensions", "P - сила (в узле)"}
	if err != nil || !hasValue(reading, "2*P*a") || !slices.Equal(reading.Glosses, want) {
		t.Errorf("%q, %v", reading.Glosses, err)
	}
}

func TestMathMLReadsBackAndKeepsItsPlaces(t *testing.T) {
	for _, formula := range []string{"P*(k + 1)^2/(2*h)", "-mu1*sqrt(a^2 + h^2)^3", "(-1)^(k + 1)*abs(3 - k)", "sum(i^2, i, 1, k) + harmonic(k, 2)", "cos(pi*k)*2^k"} {
		n, _ := notation.Parse(formula)
		if reading, err := Read("<math>"+notation.MathML.Print(n)+"</math>", names()); err != nil || !hasValue(reading, formula) {
			t.Errorf("%s: %v", notation.MathML.Print(n), err)
		}
	}
	_, err := Read("S = <math>\n<mn>2</mn><mi>q</mi></math>", names())
	if want := (source.Pos{Line: 2, Col: 11}); err == nil || source.At(source.Pos{}, err).Pos != want {
		t.Errorf("got %v", err)
	}
}

func TestTheWordsThatAreNotKnownAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"S = Pk, where P is a quarter of the load": `"quarter"`,
		"Утроенное усилие равно S = Pk":            `"Утроенное"`,
		"S = Pk (с обратным знаком)":               `"обратным знаком"`,
	} {
		if _, err := Read(text, names()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestAResidueClassIsShownPlainly(t *testing.T) {
	reading, err := Read(`S = \begin{cases} P, & k = 2m - 1 \\ 2P, & k = 2m \end{cases}`, names())
	if err != nil || notation.Text.Print(reading.Links[0].Body) != "cases(P, k is odd, 2P, k is even)" {
		t.Errorf("%+v, %v", reading, err)
	}
}
