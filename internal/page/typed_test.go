package page

import (
	"fmt"
	"strings"
	"testing"
)

// By hand, at n = 1, under the load at mid-span: the lower bars carry P a/(2h), the upper one −P a/h,
// and the four diagonals ±P c/(2h), so the deflection is P(3a³ + c³)/(h² EF).
// With a = 3, h = 4, P = 10⁴ and EF = 10⁶ that is 0.12875; with h = 5/4, so that c = 13/4, it is 0.7381.
func TestValuesAreReadWithUnits(t *testing.T) {
	s := serve(t, 0, Config{})
	q := question{Text: builtIn("warren"), Values: "a=3m, h=400 см, P=10 kN, EF=1 MN"}
	if html := s.last("table", q).HTML; !strings.Contains(html, "0.12875") || !strings.Contains(html, "SI units") {
		t.Errorf("got %s", html)
	}
	q.Values = "a=L/2, L=6 m, h=400, 125 cm, P=10 kN, EF=1 MN"
	if html := s.last("table", q).HTML; !strings.Contains(html, "0.12875") || !strings.Contains(html, "0.7381") {
		t.Errorf("with a list, got %s", html)
	}
	if e := s.last("curve", q); !strings.Contains(e.HTML, "h = 4") || !strings.Contains(e.HTML, "h = 5/4") {
		t.Errorf("there is no curve for each value: %+v", e.Problems)
	}
}

func TestTheReadingOfACommaIsShown(t *testing.T) {
	s := serve(t, 0, Config{})
	for language, want := range map[string]string{"en": "Read as h = 1 and 2.", "ru": "Прочитано: h = 1,2."} {
		got := s.last("scheme", question{Text: builtIn("warren"), Values: "h=1,2", Language: language}).Scheme.Reading
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s: %s", language, got)
		}
	}
}

func TestNoPaneInventsANumber(t *testing.T) {
	s := serve(t, 0, Config{})
	for values, want := range map[string]string{"a=3 yd": "yd is no unit", "a=L/n": "such as L=12", "h=inf": "finite"} {
		q := question{Text: builtIn("warren"), Values: values}
		if got := s.last("scheme", q).Scheme.BadValues; !strings.Contains(got, want) {
			t.Errorf("%s: the scheme says %q", values, got)
		}
		for _, kind := range []string{"table", "curve", "bars"} {
			if e := s.last(kind, q); !strings.Contains(fmt.Sprint(e.Problems), want) {
				t.Errorf("%s: the %s has %+v", values, kind, e)
			}
		}
	}
}

// At b = 2 the joint X is in line with its two bars.
func TestAMechanismHasNoCurve(t *testing.T) {
	text := builtIn("warren") + "\nsymbol b\nnode X = (a, b - 2)\nbar x1 = X, L[0]\nbar x2 = X, L[1]\n"
	e := serve(t, 0, Config{}).last("curve", question{Text: text, Values: "a=1, h=5, b=2"})
	if e.HTML != "" || !strings.Contains(fmt.Sprint(e.Problems), "mechanism at every order") {
		t.Errorf("got %+v", e.Problems)
	}
}
