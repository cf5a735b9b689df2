package acceptance

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
)

const (
	sequenceFolder = "../../testdata/sequences/"
	deflectionsLaw = "P*(n*(2*n^2 + 1)*a^3/3 + (1 + (-1)^n)*b^3 + n*c^3)/(2*b^2*EF)"
)

type guessed struct {
	Formula, Index string
	Cases          []struct {
		Steps []struct {
			Name  string
			Terms []string
		}
	}
}

func termAt(formula, index string, n int) rational.Value {
	return must(eval.Own(map[string]rational.Value{index: rational.Whole(n)}).Eval(must(notation.Parse(formula))))
}

// expectLaw compares a guess with a formula in its index, far beyond the terms that were given.
func expectLaw(t *testing.T, want string, args ...string) guessed {
	t.Helper()
	got := runJSON[guessed](t, 0, append([]string{"guess"}, args...)...)
	for n := 21; n <= 26; n++ {
		if !eval.Same(termAt(got.Formula, got.Index, n), termAt(want, got.Index, n)) {
			t.Fatalf("%q: got %s, want %s", args, got.Formula, want)
		}
	}
	return got
}

func TestPastedDeflectionsGetTheirLaw(t *testing.T) {
	t.Parallel()
	file := sequenceFolder + "deflections.txt"
	steps := expectLaw(t, deflectionsLaw, file, "--steps").Cases[0].Steps
	if len(steps) != 3 || strings.Join(steps[0].Terms[:4], " ") != "1 6 19 44" {
		t.Errorf("the steps are %v", steps)
	}
	text := run(t, 0, "guess", file, "--steps")
	for _, want := range []string{"Δ(n) = P(A a³ + B b³ + C c³)/(2b² EF)", "A = n(2n² + 1)/3", "sequence of B (at b³), for n = 1..10: 0, 2, 0, 2"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
	saved := strings.ReplaceAll(string(must(os.ReadFile(file))), "\n", "\r\n")
	expectLaw(t, deflectionsLaw, write(t, "f", must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(saved))))
}

func TestTheLawOfDeflectionsRunsInSymPy(t *testing.T) {
	t.Parallel()
	script := run(t, 0, "guess", sequenceFolder+"deflections.txt", "--format", "sympy")
	// At n = 12 the three coefficients are 1156, 2 and 12.
	script += "print((results['term'].subs(n, 12) - P*(1156*a**3 + 2*b**3 + 12*c**3)/(2*b**2*EF)).expand())\n"
	if got := strings.TrimSpace(sympy(t, script)); got != "0" {
		t.Errorf("the difference is %s", got)
	}
}

// Each term is written out in lowest terms, so that what cancels differs from one to the next.
func TestLawsInSymbolsAreRecovered(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ index, law string }{
		{"n", "P*(n^3*a^3 + n*sqrt(a^2 + h^2)^3 + (n^2 - 1)*sqrt(4*a^2 + h^2)^3)/(2*h^2*E*F*(2*n - 1))"},
		{"n", "P*(n^2*a^2 + h^2)/(sqrt(a^2 + h^2)*EF)"},
		{"n", "P*(n*a + 2*h)*(n*a^2 + h^2)/((a + h)*EF)"},
		{"n", "P*(2*a + h)*a/((n*a + h)*EF)"},
		{"n", "P*(1 - (-b/a)^n)/(a + b)"},
		{"n", "a*(n^3 + 2*sqrt(2)*n) + 2^n*h"},
		{"k", "P*(k^2*n*a^3 + (n^2 + k)*h^3)/(h^2*EF)"},
	} {
		text := ""
		for n := 1; n <= 12; n++ {
			text += fmt.Sprintf("%s = %d, Δ = %s\n", c.index, n, notation.Plain.Print(algebra.FromValue(termAt(c.law, c.index, n))))
		}
		expectLaw(t, c.law, write(t, "f", text))
	}
}

func TestARootMayBeWrittenInAnotherWayInEachTerm(t *testing.T) {
	t.Parallel()
	file := write(t, "f", `c = sqrt(a^2 + h^2)
		D1 = (a^3 + c^3)/h
		D2 = (4*a^3 + 2*(a^2 + h^2)^(3/2))/h
		D3 = 9*a^3/h + 3*a^2*sqrt(h^2 + a^2)/h + 3*h*c
		D4 = (16*a^3 + sqrt(4*a^2 + 4*h^2)^3/2)/h
		D5 = 5*(5*a^3*c + (a^2 + h^2)^2)/(h*c)
		D6 = 6*(6*a^3 + c^3)/h`)
	expectLaw(t, "(n^2*a^3 + n*sqrt(a^2 + h^2)^3)/h", file)
	if text := run(t, 0, "guess", file); !strings.Contains(text, "D(n) = n(n a³ + c³)/h\n  c = √(a² + h²)") {
		t.Error(text)
	}
}

func TestCommasInTheTermsOfASequence(t *testing.T) {
	t.Parallel()
	expectLaw(t, "n^2 + n + 1/2", sequenceFolder+"halves.txt")
	file := sequenceFolder + "thousands.tsv"
	expectLaw(t, "(5*n^2 + 4)/4", file)
	thousands := expectLaw(t, "1250*n^2 + 1000", file, "--comma", "thousands")
	if warning := attempt(t, "guess", file).stderr; !strings.Contains(warning, "may mark thousands") || !strings.Contains(warning, thousands.Formula) {
		t.Errorf("the warning is %q", warning)
	}
}

func TestGuessSpeaksRussian(t *testing.T) {
	t.Parallel()
	for _, args := range [][]string{
		{sequenceFolder + "deflections.txt", "--steps"}, {sequenceFolder + "halves.txt"}, {sequenceFolder + "thousands.tsv"},
		{"1,000 2,000 3,000 4,000 5,000"}, {"2,5 6,5 12,5,20,5"}, {"Pa, 4Pa, 9Pa, 16Pa"}, {"D1 = a; D2 = 2a; S1 = h; S2 = 2h"},
	} {
		o := attempt(t, append([]string{"guess", "--lang", "ru"}, args...)...)
		if found := englishIn(o.stdout+o.stderr, sequenceFolder+" halves thousands decimal separator txt tsv arguments Pa"); found != nil {
			t.Errorf("English: %q\n%s%s", found, o.stdout, o.stderr)
		}
	}
}
