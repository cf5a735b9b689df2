package acceptance

import (
	"bytes"
	"encoding/json"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/cli"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/stiffness"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/decimal"
)

type outcome struct {
	stdout, stderr string
	status         int
}

func attempt(t testing.TB, args ...string) outcome {
	var stdout, stderr bytes.Buffer
	status := cli.Run(t.Context(), args, strings.NewReader(""), &stdout, &stderr)
	return outcome{stdout.String(), stderr.String(), status}
}

// run returns the output of a command that must end with the given status.
func run(t testing.TB, status int, args ...string) string {
	t.Helper()
	o := attempt(t, args...)
	if o.status != status {
		t.Fatalf("trussform %q: status %d, want %d\n%s%s", args, o.status, status, o.stdout, o.stderr)
	}
	return o.stdout
}

func runJSON[T any](t testing.TB, status int, args ...string) (v T) { // any: the shape to decode
	t.Helper()
	decoder := json.NewDecoder(strings.NewReader(run(t, status, append(args, "--format", "json")...)))
	if err := decoder.Decode(&v); err != nil {
		t.Fatal(err)
	}
	return v
}

func must[T any](v T, err error) T { // any: whatever the call returns
	if err != nil {
		panic(err)
	}
	return v
}

// path returns the name of a built-in family, or the path of one in testdata.
func path(name string) string {
	if slices.Contains(catalogue.Names(), name) {
		return name
	}
	return must(filepath.Abs("../../testdata/families/" + name + ".truss"))
}

func write(t testing.TB, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// sweep chooses the extent of a long test: full when CI is set, and otherwise quick, so that
// the whole suite can be run after every change.
func sweep[T any](quick, full T) T { // any: a count, a list of cases or a switch
	if os.Getenv("CI") != "" {
		return full
	}
	return quick
}

// long skips a test of many seconds, unless it runs under CI.
func long(t *testing.T) {
	t.Helper()
	if os.Getenv("CI") == "" {
		t.Skip("it is long, and runs with CI=true")
	}
}

// need skips a test whose tool is missing; under CI, which has installed it, that is a failure.
func need(t *testing.T, what string, commands ...[]string) string {
	t.Helper()
	for _, c := range commands {
		if exec.Command(c[0], c[1:]...).Run() == nil {
			return c[0]
		}
	}
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is not installed", what)
	}
	t.Skipf("%s is not installed", what)
	return ""
}

// sympy runs a script with real SymPy, and returns what it prints.
func sympy(t *testing.T, script string) string {
	t.Helper()
	python := need(t, "SymPy", []string{"/usr/bin/python3", "-c", "import sympy"}, []string{"python3", "-c", "import sympy"})
	out, err := exec.Command(python, write(t, "script.py", script)).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return string(out)
}

// withNumbers gives the symbols values that the program's own checks never use.
func withNumbers(f *family.Family) *family.Family {
	return f.WithNumbers(func(symbol string) rational.Rat {
		return rational.Frac([]int64{9, 31, 20, 13, 3, 5, 17, 11, 19, 23, 29, 37}[slices.Index(f.Symbols, symbol)], 7)
	})
}

const digits = 40

// bySprings gives all results independently: by the stiffness method, which shares no solver
// with the exact statics and knows nothing of formulas.
func bySprings(t testing.TB, truss *family.Truss) (values []*big.Float) {
	t.Helper()
	var questions []stiffness.Question
	for _, r := range truss.Family.Results() {
		questions = append(questions, stiffness.Question{Load: r.Load, Terms: append([]family.Term{}, truss.Finds[r.Find]...)})
	}
	answers, err := stiffness.Precise(t.Context(), truss, digits+5, questions...)
	if err != nil {
		t.Fatal(err)
	}
	for _, a := range answers {
		values = append(values, a.Numbers[0])
	}
	return values
}

// evaluate works out a formula as JSON prints it, with the numbers of a family.
func evaluate(f *family.Family, formula string, orders []int, indices ...int) (rational.Value, error) {
	env := f.Env(orders...)
	env.Own = true
	for k, i := range indices {
		env.Set("ij"[k:k+1], rational.Whole(i))
	}
	n, err := notation.ParsePrinted(formula)
	if err != nil {
		return rational.Value{}, err
	}
	return env.Eval(n)
}

func agree(got rational.Value, want *big.Float) bool {
	bits := decimal.Bits(digits)
	return decimal.Agree(eval.Approximate(got, bits), want, bits-40)
}

type derivation struct {
	Results []struct {
		Name, Formula, Reason string
		Found                 bool
		Fitted, Verified      json.RawMessage
	}
}
