package acceptance

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/cli"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/catalogue"
)

// proofFile is a certificate as another program sees it.
type proofFile struct {
	Family   string            `json:"family"`
	Settings []string          `json:"settings,omitempty"`
	Results  map[string]string `json:"results"`
	Formulas map[string]string `json:"formulas"`
	Rigidity map[string]string `json:"holds_and_turns,omitempty"`
}

func (c proofFile) verify(t *testing.T) (string, int) {
	var out bytes.Buffer
	status := cli.Run(t.Context(), []string{"verify", "-"}, bytes.NewReader(must(json.Marshal(c))), &out, &out)
	return out.String(), status
}

func (c proofFile) wantRefusal(t *testing.T, what, pattern string) {
	t.Helper()
	if out, status := c.verify(t); status != 1 || !regexp.MustCompile("not proved: "+pattern).MatchString(out) {
		t.Errorf("%s: status %d, want a refusal like %q\n%s", what, status, pattern, out)
	}
}

// changed returns formulas with another text for one, or without it if that is empty.
func changed(formulas map[string]string, name, text string) map[string]string {
	formulas = maps.Clone(formulas)
	formulas[name] = text
	maps.DeleteFunc(formulas, func(_, text string) bool { return text == "" })
	return formulas
}

func TestCertificatesAreAccepted(t *testing.T) {
	t.Parallel()
	all := slices.DeleteFunc(catalogue.Names(), func(name string) bool { return slices.Contains(notAffine(), name) })
	lines := sweep([]string{"skew", "cantilever"}, append(all, "wedge", "taper", "windy-roof"))
	for _, line := range append(lines, "bracket", "portal --set m=2n,a=L/n --result roof.shift") {
		args := strings.Fields(line)
		file := write(t, "proof.json", "")
		run(t, 0, slices.Concat([]string{"prove", path(args[0]), "-o", file}, args[1:])...)
		if out := run(t, 0, "verify", file); !strings.Contains(out, "  proved for ") {
			t.Errorf("%s:\n%s", line, out)
		}
	}
}

// In these families every group has a bar with the index 1.
func TestEachSpoiledFormulaIsRefused(t *testing.T) {
	t.Parallel()
	quick := []string{"two-span --result upper.sag"}
	for _, line := range sweep(quick, append(quick, "girder", "rafter", "warren", "skew")) {
		good := runJSON[proofFile](t, 0, strings.Fields("prove "+line)...)
		n := must(catalogue.Open(strings.Fields(line)[0])).Orders[0].Name
		for name, text := range good.Formulas {
			state, _, _ := strings.Cut(name, ":")
			spoil := func(text, pattern string) {
				c := good
				c.Formulas = changed(good.Formulas, name, text)
				c.wantRefusal(t, line+": "+name+" = "+text, pattern)
			}
			atJoint := ": " + state + `: joint \w+\[\d+\]: it is not in equilibrium`
			spoil(fmt.Sprintf("%s + cases(1, %s == 977, 0)", text, n), "at "+n+" = 977"+atJoint)
			spoil(fmt.Sprintf("%s + cases(1, %s == 500 and i == 1, 0)", text, n), "at "+n+" = 500"+atJoint)
			spoil(fmt.Sprintf("%s + cases(1, %s mod 6 == 5 and %[2]s > 40, 0)", text, n), "at "+n+" = 41"+atJoint)
			spoil(fmt.Sprintf("cases(%s, i != 1)", text), "at "+n+` = \d+: `+state+`: bar \w+\[1\]: its formula is undefined`)
			spoil("", `the formula "`+name+`" is missing`)
			if formula := must(notation.ParsePrinted(text)); formula.Op == expr.Cases && len(formula.Args) > 2 && formula.Args[0].Op != expr.Undefined {
				formula.Args = formula.Args[2:]
				spoil(notation.Plain.Print(formula), "at "+n+` = \d+: `+state+`: bar \w+\[\d+\]: its formula is undefined`)
			}
		}
		for name, text := range good.Results {
			for condition, order := range map[string]string{" == 977": "977", " mod 6 == 5": "5"} {
				c := good
				c.Results = changed(good.Results, name, text+" + cases(P/10^40, "+n+condition+", 0)")
				c.wantRefusal(t, line+": "+name, "at "+n+" = "+order+": the formula is false")
			}
		}
	}
}

func TestASpoiledFamilyIsRefused(t *testing.T) {
	t.Parallel()
	good := runJSON[proofFile](t, 0, "prove", "girder", "--load", "middle")
	for _, spoil := range [][3]string{
		{"find ", "load middle = (0, -P) at U[5] if n == 977\nfind ", `load middle: joint U\[5\]: it is not in equilibrium`},
		{"for i = 0..2n", "for i = 0..2n if n != 977 or i != 12", `line \d+: there is no joint U\[12\]`},
		{"find ", "bar stub = L[n], L[977] if n == 977\nfind ", `line \d+: bar stub has zero length`},
		{"(0, -P) at L[n]", "(0, -P (n - 977)/(n - 977)) at L[n]", `line \d+: division by zero`},
		{"(i*a, b)", "(i*a, b (2 - min(1, abs(n - 977))))", `(load middle|unit deflection): joint \w\[\d+\]: it is not in equilibrium`},
		{"L[i], L[i+1] ", "L[i], L[i+1] stiffness EF (2 - min(1, abs(n - 977))) ", `the formula is false`},
	} {
		c := good
		c.Family = strings.Replace(good.Family, spoil[0], spoil[1], 1)
		c.wantRefusal(t, spoil[1], "at n = 977: "+spoil[2])
	}
	other, empty, unknown, loose := good, good, good, good
	other.Family = run(t, 0, "show", "warren")
	other.wantRefusal(t, "another family", "")
	empty.Results = map[string]string{}
	empty.wantRefusal(t, "no results", "the certificate has no results")
	unknown.Results = changed(good.Results, "middle.sag", "0")
	unknown.wantRefusal(t, "an unknown result", `the family has no result "middle.sag"`)
	loose.Rigidity = changed(good.Rigidity, "turn: L", "cases(0, n == 977, "+good.Rigidity["turn: L"]+")")
	loose.wantRefusal(t, "false turns", `at n = 977: joint L\[\d+\]: it is not held`)

	good.Rigidity = nil
	if out, status := good.verify(t); status != 0 || !strings.Contains(out, "at which the truss is rigid") {
		t.Errorf("with no turns: status %d\n%s", status, out)
	}
	run(t, 2, "verify", write(t, "cut.json", `{"family": "order n >= 1`))
	run(t, 2, "verify", "no-such-file.json")
}

// The harmonic number in this condition is beyond the checker.
func TestWhatIsNotProvedIsLeftOut(t *testing.T) {
	t.Parallel()
	file := write(t, "odd.truss", run(t, 0, "show", "cantilever")+"load odd = (0, -P) at L[n] if harmonic(n) > 0\n")
	args := []string{"prove", file, "--result", "odd.deflection"}
	if o := attempt(t, args...); o.status != 1 || o.stdout != "" || !strings.Contains(o.stderr, "odd.deflection: a formula was verified, but not proved") {
		t.Errorf("%+v", o)
	}
}

func TestCheckSaysWhetherAClaimIsProved(t *testing.T) {
	long(t)
	t.Parallel()
	type verdicts struct {
		Claims []struct {
			Holds, Proved bool
			Unproved      string
		}
	}
	const heel = "lower.heel = -P c k/h"
	for _, c := range []struct {
		args          []string
		holds, proved bool
	}{
		{[]string{heel}, true, true},
		{[]string{heel, "--no-proof"}, true, false},
		{[]string{"lower.heel = -P c floor(sqrt(k^2 + 1))/h"}, true, false},
		{[]string{"lower.heel = -P c min(k, 977)/h"}, false, false},
	} {
		args, status := append([]string{"check", "rafter", "--claim"}, c.args...), map[bool]int{false: 1}[c.holds]
		got := runJSON[verdicts](t, status, args...).Claims[0]
		said := strings.Contains(run(t, status, args...), "proved for every k ≥ 1")
		if got.Holds != c.holds || got.Proved != c.proved || said != c.proved || (got.Unproved != "") != (c.holds && !c.proved) {
			t.Errorf("%q: %+v; the text says proved: %v", c.args, got, said)
		}
	}
}

func TestAWrittenProofSaysWhyATrussIsAMechanism(t *testing.T) {
	t.Parallel()
	got := run(t, 0, "prove", write(t, "leaning.truss", leaning), "--result", "u.s")
	if !strings.Contains(got, "At those that it does, r + 1 of the self-stresses") {
		t.Error(got)
	}
}
