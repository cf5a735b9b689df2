package acceptance

import (
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/claims"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
)

// The formulas are those of the papers, or plainly not; the statuses are model-labelled.
func TestPastedClaimsGetTheirVerdicts(t *testing.T) {
	t.Parallel()
	families, outcomes := map[string]*family.Family{}, map[string][]induction.Outcome{}
	rows := strings.Split(strings.TrimSpace(string(must(os.ReadFile("../../testdata/claims.tsv")))), "\n")
	for _, row := range rows[1:] {
		cells := strings.SplitN(row, "\t", 3)
		name, text := cells[1], strings.ReplaceAll(cells[2], "⏎", "\n")
		if families[name] == nil {
			families[name] = must(catalogue.Open(name))
			outcomes[name] = must(induction.Results(t.Context(), families[name], families[name].Results(), induction.Options{}))
		}
		f, status := families[name], 0
		list, err := claims.Parse(f, f.Results(), text)
		if err == nil {
			var verdicts []claims.Verdict
			verdicts, err = claims.JudgeAll(t.Context(), f, list, outcomes[name])
			if slices.ContainsFunc(verdicts, func(v claims.Verdict) bool { return !v.Holds }) {
				status = 1
			}
		}
		if err != nil {
			status = 2
		}
		if !strings.Contains(cells[0], strconv.Itoa(status)) {
			t.Errorf("%s\nstatus %d, want %s: %v", cells[2], status, cells[0], err)
		}
	}
}

func TestTheWrongCoefficientIsNamed(t *testing.T) {
	t.Parallel()
	type letters struct {
		Claims []struct {
			Letters []struct{ Name, Right string } `json:"wrong_coefficients"`
		}
	}
	const skeleton = "middle.deflection = Δ = P(a³Aₙ + b³Bₙ + c³Cₙ)/(2b²EF), "
	right := map[string]string{"A_n": "n(1 + 2n^2)/3", "B_n": "(-1)^n + 1", "C_n": "n"} // Voropay's
	f := must(catalogue.Open("girder"))
	for definitions, wrong := range map[string][]string{
		"Aₙ = n(1 + 2n²)/3, Bₙ = (−1)ⁿ − 1, Cₙ = n":     {"B_n"},
		"Aₙ = n(2 + n²)/3, Bₙ = (−1)ⁿ + 1, Cₙ = 2n − 1": {"A_n", "C_n"},
	} {
		var named []string
		for _, l := range runJSON[letters](t, 1, "check", "girder", "--claim", skeleton+definitions).Claims[0].Letters {
			named = append(named, l.Name)
			for _, n := range []int{5, 8} {
				if got, want := must(f.Env(n).Eval(must(notation.ParsePrinted(l.Right)))), must(f.Env(n).Eval(must(notation.Parse(right[l.Name])))); !got.Equal(want) {
					t.Errorf("%s should be %s", l.Name, l.Right)
				}
			}
		}
		if slices.Sort(named); !slices.Equal(named, wrong) {
			t.Errorf("%s: %v are named", definitions, named)
		}
	}
}

func TestAVerdictShowsHowTheClaimWasRead(t *testing.T) {
	t.Parallel()
	file := write(t, "claim.tex", "lower.deflection = EF\\Delta = PA(2a^3+c^3)/h^2, \\quad (2)\nгде A = k(k+1), c = \\sqrt{4a^2+h^2}\n")
	out := run(t, 1, "check", "rafter", "--claim-file", file)
	for _, want := range []string{"the claim (2) is false", "A = k(k + 1)", "the left side was EF Δ", "c = √(4a² + h²) differs from the file's c = √(a² + h²)"} {
		if !strings.Contains(out, want) {
			t.Errorf("no %q in\n%s", want, out)
		}
	}
	if o := attempt(t, "check", "rafter", "--claim", "lower.deflection = Pk(k + 1)(2a 3 + c 3 )\nh 2EF"); o.status != 2 || !strings.Contains(o.stderr, "P*k*(k + 1)*(2*a^3 + c^3)/(h^2*EF)") {
		t.Errorf("%+v", o)
	}
}

func TestAllThatIsExportedReadsBack(t *testing.T) {
	long(t)
	t.Parallel()
	for _, name := range sweep([]string{"skew", "convoy", "howe", "pratt"}, catalogue.Names()) {
		f := must(catalogue.Open(name))
		outcomes := must(induction.Results(t.Context(), f, f.Results(), induction.Options{}))
		for _, format := range []string{"text", "latex", "sympy", "maple", "mathematica"} {
			list, err := claims.Parse(f, f.Results(), run(t, 0, "derive", name, "--format", format))
			if err != nil || len(claims.Claimed(f.Results(), list)) != len(outcomes) {
				t.Errorf("%s as %s: %d claims, %v", name, format, len(list), err)
				continue
			}
			for _, v := range must(claims.JudgeAll(t.Context(), f, list, outcomes)) {
				if !v.Holds {
					t.Errorf("%s as %s: %s is false", name, format, notation.Plain.Print(v.Claim.Formula))
				}
			}
		}
	}
}

// leaning is a triangle whose right link points at the left hinge when n = 40, so that it can turn about that.
// At any other order, moments about the right support give the left one P/2.
const leaning = `order n >= 1
symbol a, h
node A = (0, 0)
node B = (2a, 0)
node C = (a, h)
bar ab = A, B
bar bc = B, C
bar ca = C, A
support A along x, y
support B along (1, n - 40)
load u = (0, -P) at C
find r = reaction A along y
find s = force ca
`

func TestAClaimIsProvedOnlyForItsOwnRigidOrders(t *testing.T) {
	t.Parallel()
	file := write(t, "leaning.truss", leaning)
	for claim, want := range map[string]string{
		"u.r = P/2":                       "the truss is a mechanism when n = 40",
		"u.r = P/2, n <= 20":              "where n ≤ 20, and so proved for those orders\n",
		"u.r = (-1)^n*P/2, n = 2, 4, ...": "proved for those of these orders at which the truss is rigid",
		"u.r = P*min(n, 2)/4, n >= 2":     "where n ≥ 2, and so proved for those of",
	} {
		got := run(t, 0, "check", file, "--claim", claim)
		if !strings.Contains(got, want) || strings.Contains(claim, ", n") && strings.Contains(got, "every n") {
			t.Errorf("%s:\n%s", claim, got)
		}
	}
	for _, claim := range []string{"u.r = 17P, n = 40", "u.r = P/2, n = 40"} {
		for _, flag := range []string{"--no-proof", "--format=json"} {
			if o := attempt(t, "check", file, "--claim", claim, flag); o.status != 2 || !strings.Contains(o.stderr, "only of mechanisms") {
				t.Errorf("%s %s: %+v", claim, flag, o)
			}
		}
	}
	// The search misses the mechanism, which is no ground to call a claim false there.
	if got := run(t, 1, "check", file, "--claim", "u.r = 17P, n >= 40", "--no-proof"); !strings.Contains(got, "fails at n = 41") {
		t.Error(got)
	}
	if o := attempt(t, "check", file, "--claim", "u.r = P/2\nu.s = P", "--result", "u.r"); !strings.Contains(o.stderr, "u.s is not judged") {
		t.Errorf("%+v", o)
	}
}

func TestGuessKeepsTheNameOfTheIndex(t *testing.T) {
	t.Parallel()
	file := write(t, "t.csv", "k,A\n7,49\n6,36\n5,25\n4,16\n3,9\n2,4\n1,1\n")
	if got := run(t, 0, "guess", file); !strings.Contains(got, "A(k) = k²") || !strings.Contains(got, "k = 1..7") {
		t.Error(got)
	}
	if got := run(t, 0, "guess", file, "--format", "maple"); !strings.Contains(got, "n stands for the table's k") {
		t.Error(got)
	}
}
