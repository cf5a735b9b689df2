package acceptance

import (
	"errors"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/lattice/catalogue"
)

// refereeScript returns what "prove --format sympy" writes.
func refereeScript(t *testing.T, args ...string) string {
	t.Helper()
	return run(t, 0, slices.Concat([]string{"prove", "--format", "sympy", "--timeout", "0"}, args)...)
}

// expectFromSymPy runs a script, which must end with a status and print a text.
func expectFromSymPy(t *testing.T, script string, status int, text string) {
	t.Helper()
	python := need(t, "SymPy", []string{"/usr/bin/python3", "-c", "import sympy"}, []string{"python3", "-c", "import sympy"})
	command := exec.CommandContext(t.Context(), python, write(t, "proof.py", script))
	command.Env = append(command.Environ(), "PYTHONIOENCODING=ascii") // a console that lacks most letters
	out, err := command.CombinedOutput()
	if exit := (*exec.ExitError)(nil); err != nil && !errors.As(err, &exit) {
		t.Fatal(err)
	}
	if got := command.ProcessState.ExitCode(); got != status || !strings.Contains(string(out), text) || strings.Contains(string(out), "Traceback") {
		t.Errorf("status %d, want %d and %q:\n%s", got, status, text, out)
	}
}

// spoilFirstClaim returns a script whose first claim is a pattern, with CLAIM for the true one, and that claim's name.
func spoilFirstClaim(t *testing.T, script, pattern string) (spoilt, name string) {
	t.Helper()
	line := regexp.MustCompile(`(?m)^    "([^"]+)": (.*),$`).FindStringSubmatch(script)
	if line == nil {
		t.Fatalf("no claim in\n%s", script)
	}
	claim := strings.ReplaceAll(pattern, "CLAIM", "("+line[2]+")")
	return strings.Replace(script, line[0], `    "`+line[1]+`": `+claim+",", 1), line[1]
}

func confirmsAndRefuses(t *testing.T, args ...string) {
	t.Helper()
	script := refereeScript(t, args...)
	expectFromSymPy(t, script, 0, "Every identity holds.")
	spoilt, name := spoilFirstClaim(t, script, "CLAIM + Rational(1, 10**40)")
	expectFromSymPy(t, spoilt, 1, "FAILED  the claim "+name)
}

func TestSymPyConfirmsTheBuiltIns(t *testing.T) {
	unproved := []string{"fink", "viaduct"}
	all := slices.DeleteFunc(catalogue.Names(), func(name string) bool { return slices.Contains(unproved, name) })
	for _, name := range sweep([]string{"two-span", "dome"}, all) {
		t.Run(name, func(t *testing.T) { confirmsAndRefuses(t, name) })
	}
}

func TestSymPyConfirmsEachKindOfProof(t *testing.T) {
	long(t)
	for name, args := range map[string][]string{
		"a position":                 {path("influence")},
		"heat and settlement":        {path("heated")},
		"two redundants":             {path("three-span")},
		"open sums by parity":        {path("wedge")},
		"a heated chain":             {path("hot-hanger")},
		"coordinates in powers":      {path("pylon")},
		"a redundant on a circle":    {path("round-arch")},
		"a redundant with open sums": {path("parabolic-arch")},
		"one truss":                  {"warren", "--set", "n=2"},
		"decimals and a ratio":       {"pratt", "--set", "a=L/n,h=0.3,mu=1/3"},
		"an angle with value":        {"slant", "--set", "phi=30°"},
	} {
		t.Run(name, func(t *testing.T) { confirmsAndRefuses(t, args...) })
	}
}

func TestSymPyRefusesASpoiltClaim(t *testing.T) {
	script := refereeScript(t, "warren", "--result", "middle.deflection")
	patterns := []string{
		"CLAIM + Piecewise((a, Eq(n, 1000)), (0, True))",
		"CLAIM + (1 + (-1)**n)*a",
		"CLAIM + Piecewise((a, Eq(Mod(n, 7), 5)), (0, True))",
		"CLAIM + Max(n - 100000, 0)",
		"CLAIM + Abs(a - h) - (a - h)",
		"CLAIM + (n**2 - 25)/(n - 5) - n - 5",
		"CLAIM + 1e-40",
		"CLAIM + 0**(n - 1)",
		"CLAIM + 0**(5 - n)",
		"CLAIM + sqrt((a - h)*(a - 2*h)) - sqrt(a - h)*sqrt(a - 2*h)",
		"CLAIM + sqrt(a**2 - h**2) - sqrt(h - a)*sqrt(a + h)",
		"CLAIM + sqrt(a + cos(2*pi/7)*h) - sqrt(a + sin(2*pi/7)*h)",
		"Piecewise((CLAIM, n < 50))",
	}
	for _, pattern := range sweep(patterns[:1], patterns) {
		spoilt, _ := spoilFirstClaim(t, script, pattern)
		expectFromSymPy(t, spoilt, 1, "FAILED  the claim middle.deflection")
	}
}

func TestAnErrorInTheScriptNamesTheClaim(t *testing.T) {
	spoilt, _ := spoilFirstClaim(t, refereeScript(t, "warren", "--result", "middle.deflection"), `"no formula"`)
	expectFromSymPy(t, spoilt, 1, "FAILED  the claim middle.deflection: it could not be worked out")
}

// The joints keep a root as the file has it, while the forces and the claims write it in another way.
func TestSymPyKnowsARootInAnySpelling(t *testing.T) {
	const cantilever = `order n >= 1
symbol a, b, h
node L[i] = (i*a, 0)      for i = 0..n
node U[i] = (i*a, HEIGHT) for i = 0..n
bar lower[i] = L[i-1], L[i] for i = 1..n
bar upper[i] = U[i-1], U[i] for i = 1..n
bar post[i]  = L[i], U[i]   for i = 1..n
bar brace[i] = U[i-1], L[i] for i = 1..n
support L[0] along x, y
support U[0] along x, y
load w = (0, -P) at L[i] for i = 1..n
find f = displacement L[n] along -y
`
	heights := []string{
		"sqrt(b^2 - a^2)", "h*(cos(pi/7) + cos(2pi/7))", "sqrt(b^2 - a^2/4)", "sqrt(b^4 - a^4)",
		"sqrt((b - a)*(h - a))", "abs(a - b)", "abs(b - h*cos(2pi/7))",
	}
	for _, height := range sweep(heights[:2], heights) {
		t.Run(height, func(t *testing.T) {
			confirmsAndRefuses(t, write(t, "cantilever.truss", strings.Replace(cantilever, "HEIGHT", height, 1)))
		})
	}
}

func TestSymPyRefusesASpoiltTruss(t *testing.T) {
	script := refereeScript(t, "warren", "--result", "middle.deflection")
	edits := []struct{ from, to, failure string }{
		{`"rising": Piecewise((-P/(2*h)`, `"rising": Piecewise((-P/(3*h)`, "load middle: equilibrium of the joints L[i]"},
		{`at=((2*i - 1)*a, h)`, `at=((2*i - 1)*a, 2*h)`, "load middle: equilibrium"},
		{`("U", i + 1)], stiffness=EF`, `("U", i + 1)], stiffness=2*EF`, "the claim middle.deflection"},
		{`("U", i + 1)]`, `("U", i + 2)]`, "building the truss: U[i + 2] is missing"},
		{`dict(joint=("L", 0), along=(1, 0)),`, ``, "the claim middle.deflection: the truss is a mechanism"},
		{`dict(joint=("L", 0), along=(1, 0)),`, `dict(joint=("U", 1), along=(0, 1)),`, "rigidity at the first orders"},
		{`dict(joint=("L", 2*n), along=(0, 1)),`, `dict(joint=("L", 2*n), along=(0, 1)), dict(joint=("U", 9), along=(0, 1), when=n > 8),`, "the count of redundants"},
	}
	for _, edit := range sweep(edits[:1], edits) {
		if !strings.Contains(script, edit.from) {
			t.Fatalf("no %s in the script", edit.from)
		}
		expectFromSymPy(t, strings.Replace(script, edit.from, edit.to, 1), 1, "FAILED  "+edit.failure)
	}
}

func TestSymPyRefusesASpoiltChain(t *testing.T) {
	long(t)
	script := refereeScript(t, "crossed", "--result", "middle.tie")
	forces, redundants, _ := strings.Cut(script, "\nREDUNDANTS = {")
	wrong := forces + "\nREDUNDANTS = {" + strings.Replace(redundants, `"middle": `, `"middle": P/h + `, 1)
	expectFromSymPy(t, wrong, 1, "FAILED  load middle: the equations of compatibility")
	// The second self-stress then is zero, which is in equilibrium too.
	dependent := strings.Replace(script, "\nREDUNDANTS = {", `
FORCES["chain"] = {bars: Piecewise((0, Eq(j, 2)), (q, True)) for bars, q in FORCES["chain"].items()}
REDUNDANTS = {`, 1)
	expectFromSymPy(t, dependent, 1, "not shown to be independent")
}

func TestSymPyRefusesAValueAtAMechanism(t *testing.T) {
	long(t)
	script := strings.Replace(refereeScript(t, "skew"), "Piecewise((nan,", "Piecewise((0,", 1)
	expectFromSymPy(t, script, 1, "the truss is a mechanism, but the claim has a value")
}

func TestTheScriptForSymPyTakesAnyName(t *testing.T) {
	file := write(t, "names.truss", `title Ферма """ \ '''; coding: rot13 \
order  N >= 1
symbol E, I, S, lambda, len, dict, sp, Cell, высота
let    range = 2N
node Н[T] = (T*lambda, 0)       for T = 0..range
node U[T] = (T*lambda, высота)  for T = 0..range
bar class[T] = Н[T-1], Н[T]  stiffness E*I       for T = 1..range
bar upper[T] = U[T-1], U[T]  stiffness S*len     for T = 1..range
bar post[T]  = Н[T], U[T]    stiffness dict*sp   for T = 1..range
bar brace[T] = U[T-1], Н[T]  stiffness 0.1*Cell  for T = 1..range
support Н[0] along x, y
support U[0] along x, y
load снег = (0, -P) at Н[range]
find прогиб = displacement Н[range] along -y
`)
	expectFromSymPy(t, refereeScript(t, file), 0, "Every identity holds.")
}
