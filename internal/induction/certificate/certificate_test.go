package certificate

import (
	"encoding/json"
	"strings"
	"testing"
)

// A row of n rods, pulled at its end, stretches by P·n·a/EF.
const rods = `{"family": "order n >= 1\nsymbol a\nnode J[i] = (i a, 0) for i = 0..n\nbar rod[i] = J[i-1], J[i] for i = 1..n\nsupport J[i] along y for i = 0..n\nsupport J[0] along x\nload pull = (P, 0) at J[n]\nfind stretch = displacement J[n] along x\n",
"results": {"pull.stretch": "P n a/EF"},
"formulas": {"load pull: rod": "P/a", "unit stretch: rod": "cases(a⁻¹, 1 ≤ i ≤ n, undefined)"},
"holds_and_turns": {"turn: J": "i"}}`

func TestVerify(t *testing.T) {
	for _, c := range []struct {
		old, text string
		proved    bool
	}{
		{"", "", true},
		{`"results"`, `"proved": false, "Results": 7, "results"`, true},
		{`"P n a/EF"}`, `"3P/EF"}, "settings": ["a = 3/n"]`, true},
		{`"P n a/EF"}`, `"3P/EF"}, "proved": true`, false},
		{`"P n a/EF"`, `"P n a/EF + z - z"`, false},
		{`"P n a/EF"`, `"undefined"`, false},
		{`"pull.stretch": "P n a/EF"`, ``, false},
		{`"pull.stretch"`, `"pull.sag": "0", "pull.stretch"`, false},
		{`"turn: J": "i"`, `"turn: J": "min(i, 977)"`, false},
		{`"load pull: rod": "P/a", `, ``, false},
	} {
		first, err := Read("c.json", strings.Replace(rods, c.old, c.text, 1))
		if err != nil {
			t.Fatal(err)
		}
		data, _ := json.Marshal(first.File())
		again, err := Read("again.json", string(data))
		if err != nil {
			t.Fatal(err)
		}
		for _, certificate := range []*Certificate{first, again} {
			if v, err := certificate.Verify(t.Context()); err != nil || v.Proved() != c.proved {
				t.Errorf("with %s: %+v, %v", c.text, v, err)
			}
		}
	}
}

func TestAFormulaWithNoValueIsRefusedInWords(t *testing.T) {
	c, err := Read("c.json", strings.Replace(rods, `"P n a/EF"`, `"cases(undefined, n == 7, P n a/EF)"`, 1))
	if err != nil {
		t.Fatal(err)
	}
	v, err := c.Verify(t.Context())
	if err != nil || v.Proved() || !strings.Contains(v.Results[0].Error(), "n = 7: a formula is undefined, and the truss is not shown to be a mechanism") {
		t.Errorf("%+v, %v", v, err)
	}
}

func TestUnreadable(t *testing.T) {
	for _, c := range [][3]string{
		{rods, "", "this is not JSON"},
		{rods, "[]", "expected an object"},
		{`"formulas": {`, `"formulas" {`, "c.json:3:12: this is not JSON"},
		{`"formulas"`, `"lemmas"`, `"formulas" is missing`},
		{`"P/a"`, `7`, `"load pull: rod": expected a string`},
		{`"P/a"`, `"P/"`, `"load pull: rod": column 3`},
		{`"results": {`, `"results": {"pull.stretch": "0", `, "stands twice"},
		{`symbol a`, `symbl a`, "family:2:1"},
		{`"results"`, `"settings": ["m = 3"], "results"`, `no order or symbol "m"`},
	} {
		if _, err := Read("c.json", strings.Replace(rods, c[0], c[1], 1)); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %s: %v, want %q", c[1], err, c[2])
		}
	}
}

// Pulled at J[k], the row stretches by P·k·a/EF.
func TestPositions(t *testing.T) {
	declared := strings.Replace(rods, `symbol a\n`, `symbol a\nposition k = 0..n\n`, 1)
	moving := strings.NewReplacer("at J[n]", "at J[k]", `"P/a"`, `"cases(P/a, i <= k, 0)"`).Replace(declared)
	for _, c := range []struct {
		text, result string
		proved       bool
	}{
		{moving, `"P k a/EF"}`, true},
		{moving, `"P max(k, 1) a/EF"}`, false},
		{moving, `"3P a/EF"}, "settings": ["k = 3"]`, true},
		{moving, `"3P a/EF"}`, false},
		{declared, `"P n a/EF"}`, true},
		{declared, `"P n a k/(k EF)"}`, false}, // which has no value at k = 0
	} {
		first, err := Read("c.json", strings.Replace(c.text, `"P n a/EF"}`, c.result, 1))
		if err != nil {
			t.Fatal(err)
		}
		data, _ := json.Marshal(first.File())
		again, err := Read("again.json", string(data))
		if err != nil {
			t.Fatal(err)
		}
		v, err := again.Verify(t.Context())
		if err != nil || v.Proved() != c.proved {
			t.Errorf("%s: %v, %v, %v", c.result, v.Refusal, v.Results, err)
		}
	}
}
