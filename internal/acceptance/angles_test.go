package acceptance

import (
	"math"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/notation"
)

// inclined is a cantilever on a slope, under a load that leans by a second angle.
const inclined = `order n >= 1
symbol a, h
angle phi, beta
let psi = 90° - beta
node L[i] = (i*a*cos(phi), i*a*sin(phi))      for i = 0..n
node U[i] = (i*a*cos(phi), i*a*sin(phi) + h)  for i = 0..n
bar lower[i]  = L[i-1], L[i]  for i = 1..n
bar upper[i]  = U[i-1], U[i]  for i = 1..n
bar post[i]   = L[i], U[i]    for i = 0..n-1
bar rising[i] = L[i-1], U[i]  for i = 1..n
support L[n] along x, y
support U[n] along x, y
load lean = (P*cos(psi), -P*sin(psi)) at L[0]
find deflection = displacement L[0] along -y
`

// slantByHand is Mohr's sum: the diagonals carry P/(2 sin φ), and the chords multiples of P cot(φ)/2.
func slantByHand(n int, phi float64) float64 {
	sum := float64(n) / math.Pow(math.Sin(phi), 2)
	for k := 1; k < 4*n; k++ {
		sum += 2 * math.Cos(phi) * math.Pow(float64(min(k, 4*n-k))/math.Tan(phi)/2, 2)
	}
	return sum
}

func derivedNumber(t *testing.T, file, settings string) float64 {
	t.Helper()
	out := runJSON[struct{ Results []struct{ Formula string } }](t, 0, "derive", file, "--set", settings+",P=1,EF=1")
	env := eval.Own()
	for name, x := range map[string]string{"n": "3", "phi": "0.6", "beta": "20°"} {
		env.Set(name, must(eval.Own().Eval(must(notation.Parse(x)))))
	}
	return eval.Float64(must(env.Eval(must(notation.ParsePrinted(out.Results[0].Formula)))))
}

func TestAngleMayBeSetOrLeftOpen(t *testing.T) {
	t.Parallel()
	for settings, phi := range map[string]float64{"c=1": 0.6, "c=1,phi=1.2": 1.2, "c=1,phi=pi/6": math.Pi / 6, "c=1,phi=20°": math.Pi / 9} {
		got, want := derivedNumber(t, "slant", settings), slantByHand(3, phi)
		if math.Abs(got/want-1) > 1e-12 {
			t.Errorf("%s: %v, want %v", settings, got, want)
		}
	}
}

// The same truss with plain symbols and numbers for its angles never meets a tangent.
func TestTwoAnglesAgreeWithPlainNumbers(t *testing.T) {
	t.Parallel()
	plain := strings.NewReplacer("angle phi, beta", "let beta = 20°", "cos(phi)", "0.8253356149096783", "sin(phi)", "0.5646424733950354").Replace(inclined)
	got := derivedNumber(t, write(t, "inclined.truss", inclined), "a=2,h=1")
	want := derivedNumber(t, write(t, "plain.truss", plain), "a=2,h=1,n=3")
	if math.Abs(got/want-1) > 1e-12 {
		t.Errorf("%v, want %v", got, want)
	}
}

func TestAnglesInClaimsAndCertificates(t *testing.T) {
	t.Parallel()
	const claim = "middle.deflection = 2P c n((8n² + 1) cos³ φ + 3)/(3(1 − cos(2φ))EF)"
	run(t, 0, "check", "slant", "--claim", claim)
	run(t, 1, "check", "slant", "--claim", strings.Replace(claim, "cos³", "sin³", 1))
	for _, settings := range []string{"c=2", "phi=0.6"} {
		certificate := run(t, 0, "prove", "slant", "--set", settings, "--format", "json")
		run(t, 0, "verify", write(t, "right.json", certificate))
		run(t, 1, "verify", write(t, "wrong.json", strings.ReplaceAll(certificate, "sin(", "tan(")))
	}
	run(t, 2, "check", "slant", "--claim", "middle.deflection = P c n phi/EF")
}
