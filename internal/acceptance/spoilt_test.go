package acceptance

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/rational"
)

// A true certificate is spoilt by a factor that looks like 1, and holds a disguised zero. Whatever the
// checker then accepts must agree with an exact solve. The solve never sees the disguise: it is given the
// number that the plain form has at its order and dimensions, so the two cannot be fooled alike.

// unspoilt is a cantilever whose forces follow from a section through each panel. A name in braces
// is a place for the factor, and is otherwise 1.
func unspoilt() proofFile {
	return proofFile{
		Family: `order n >= 1
symbol a, h
node L[i] = (i a, 0) for i = 0..n
node U[i] = (i a, h {height}) for i = 0..n-1
bar lower[i] = L[i-1], L[i] for i = 1..n
bar upper[i] = U[i-1], U[i] for i = 1..n-1
bar brace[i] = U[i-1], L[i] stiffness EF {stiffness} for i = 1..n
bar post[i] = L[i], U[i] for i = 1..n-1
support L[0] along x, y
support U[0] along x, (1, {link} {slope})
load tip = (0, -P {load}) at L[n]
find sag = displacement L[n] along -y
find root = force lower[1]
`,
		Results: map[string]string{"tip.sag": "{result} P (n (2n^2 + 1) a^3/3 + n (a^2 + h^2)^(3/2) + (n - 1) h^3)/(h^2 EF)"},
		Formulas: map[string]string{
			"load tip: lower": "-{forces} {chord} P (n - i + 1)/h", "load tip: upper": "{forces} P (n - i)/h",
			"load tip: brace": "{forces} P/h", "load tip: post": "-{forces} P/h",
			"unit sag: lower": "-(n - i + 1)/h", "unit sag: upper": "(n - i)/h", "unit sag: brace": "1/h", "unit sag: post": "-1/h",
		},
		Rigidity: map[string]string{"turn: L": "2i", "turn: U": "2i + 1"},
	}
}

// placesOfFactors lists the places that get the factor together. With the last, the certificate is
// true wherever the factor is defined. The slope gets the factor less 1, and so may leave two links in line.
func placesOfFactors() []string {
	return []string{"result", "chord", "height", "stiffness", "load", "load result", "link", "slope", "load forces result"}
}

// factorsOfZeros lists factors that hold the disguised zeros Y and Z, by the part that those play.
func factorsOfZeros() map[string][]string {
	return map[string][]string{
		"factor":  {"1 + Z", "1 + n a Z", "1 + Y Z", "1 + Z - Y", "1 + Z^2"},
		"divisor": {"Z/Z", "1 + 0/Z", "Y/Z", "1/(1 + Z^2)", "(1 + Z)/(1 + Z)", "1 + Z^2/Z - Z", "Z Z^(-1)"},
		"base": {
			"(1 + Z)^n", "(a + Z)^n/a^n", "(1 + Z)^3", "(1 + Z^2)^(1/3)", "1 + Z^(2n - 1)", "Z^n/Z^n",
			"sum((1 + Z)^j, j, 1, n)/n", "1 + Y + sum((1 + Z)^j, j, 1, n) - sum((1 + Z)^j, j, 1, n)",
		},
		"radicand": {"sqrt(1 + Z^2)", "1 + sqrt(Z)", "sqrt(Z)/sqrt(Z)", "sqrt(Z^2)/Z", "1 + sqrt(Z^2) - Z", "sqrt((1 + Z)^2)"},
		"equality": {"1 + abs(Z) - Z", "1 + abs(Z) + Z", "2 - min(1, abs(Z))", "1 + max(Z, 0)"},
	}
}

// spoiling is one way to spoil the certificate.
type spoiling struct {
	places, factor string
	y, z           exprtest.Disguise
	special        int // the order at which a disguise may be zero
}

func (s spoiling) String() string {
	return fmt.Sprintf("%s times %s, with Y = %s and Z = %s", s.places, s.factor, s.y.Text, s.z.Text)
}

func oneOf[T any](random *rand.Rand, list []T) T { return list[random.IntN(len(list))] } // any: whatever is listed

func randomSpoiling(random *rand.Rand, part string) spoiling {
	s := spoiling{places: oneOf(random, placesOfFactors()), factor: oneOf(random, factorsOfZeros()[part]), special: 1 + random.IntN(20)}
	kinds := [][]exprtest.Disguise{exprtest.HiddenZeros(), exprtest.HiddenZeros(), exprtest.OneSidedZeros(), exprtest.ZerosAt(strconv.Itoa(s.special))}
	s.y, s.z = oneOf(random, oneOf(random, kinds)), oneOf(random, oneOf(random, kinds))
	return s
}

// certificate returns the spoilt one, with the given texts for Y and Z.
func (s spoiling) certificate(y, z string) proofFile {
	factor := strings.NewReplacer("Y", "("+y+")", "Z", "("+z+")").Replace(s.factor)
	var pairs []string
	if s.places == "slope" {
		factor += " - 1"
	}
	for _, place := range strings.Fields(s.places) {
		pairs = append(pairs, "{"+place+"}", "("+factor+")")
	}
	for _, place := range strings.Fields("result chord forces height stiffness load link slope") {
		pairs = append(pairs, "{"+place+"}", "(1)")
	}
	fill, c := strings.NewReplacer(pairs...), unspoilt()
	c.Family = fill.Replace(c.Family)
	for _, formulas := range []map[string]string{c.Results, c.Formulas} {
		for name, text := range formulas {
			formulas[name] = fill.Replace(text)
		}
	}
	return c
}

// faultAt returns what an exact solve finds wrong with the certificate at one order and some numbers.
func (s spoiling) faultAt(t *testing.T, n int, numbers map[string]rational.Rat) error {
	withValues := func(text string) (*family.Family, error) {
		f, err := family.Parse("spoilt.truss", text)
		if err != nil {
			return nil, err
		}
		return f.WithNumbers(func(symbol string) rational.Rat { return numbers[symbol] }), nil
	}
	plain := must(withValues(spoiling{}.certificate("", "").Family))
	number := func(d exprtest.Disguise) string {
		return strings.ReplaceAll(must(evaluate(plain, d.Plain, []int{n})).String(), "√", "sqrt")
	}
	c := s.certificate(number(s.y), number(s.z))
	f, err := withValues(c.Family)
	if err != nil {
		return err
	}
	truss, err := f.Build(n)
	if err != nil {
		return err
	}
	truth, err := lattice.Results(t.Context(), truss, f.Results(), nil, 0, digits)
	if err != nil {
		return err
	}
	for k, formula := range []string{c.Results["tip.sag"], "a (" + c.Formulas["load tip: lower"] + ")"} {
		claimed, err := evaluate(f, formula, []int{n}, 1)
		if err != nil {
			return err
		}
		if !agree(claimed, eval.Approximate(truth[k].Value, 4*digits)) {
			return fmt.Errorf("%s is %v, not %v", f.Results()[k].Name(), truth[k].Value, claimed)
		}
	}
	return nil
}

// fault tries the special order and two more, each with a < h and with a > h.
func (s spoiling) fault(t *testing.T, random *rand.Rand) error {
	for _, n := range []int{s.special, s.special + 1, 1 + random.IntN(s.special)} {
		small, large := rational.Frac(8+random.Int64N(6), 7), rational.Frac(23+random.Int64N(10), 11)
		for _, sides := range [][2]rational.Rat{{small, large}, {large, small}} {
			numbers := map[string]rational.Rat{"a": sides[0], "h": sides[1], "P": rational.Int(3), "EF": rational.Int(5)}
			// Nothing is claimed where a root is not real.
			if err := s.faultAt(t, n, numbers); err != nil && !strings.Contains(err.Error(), rational.ErrNegativeRoot.Error()) {
				return fmt.Errorf("at n = %d, a = %v, h = %v: %w", n, sides[0], sides[1], err)
			}
		}
	}
	return nil
}

func TestTheUnspoiltCertificateIsTrueAndAccepted(t *testing.T) {
	t.Parallel()
	zero := exprtest.Disguise{Text: "0", Plain: "0"}
	s := spoiling{y: zero, z: zero, special: 5}
	if err := s.fault(t, rand.New(rand.NewPCG(1, 1))); err != nil {
		t.Error(err)
	}
	if out, status := s.certificate("", "").verify(t); status != 0 || !strings.Contains(out, "proved for every n ≥ 1\n") {
		t.Errorf("status %d\n%s", status, out)
	}
}

func TestWhatIsAcceptedOfSpoiltCertificatesIsTrue(t *testing.T) {
	t.Parallel()
	for seed, part := range []string{"factor", "divisor", "base", "radicand", "equality"} {
		t.Run(part, func(t *testing.T) {
			t.Parallel()
			random, rounds := rand.New(rand.NewPCG(26, uint64(seed))), sweep(40, 400)
			var harmless, accepted, refused int
			for range rounds {
				s := randomSpoiling(random, part)
				out, status := s.certificate(s.y.Text, s.z.Text).verify(t)
				fault := s.fault(t, random)
				switch {
				case status < 0 || status > 2:
					t.Errorf("%v: status %d\n%s", s, status, out)
				case fault != nil && status == 0:
					t.Errorf("%v: accepted, but %v", s, fault)
				case fault != nil:
					refused++
				case status == 0:
					harmless, accepted = harmless+1, accepted+1
				default:
					harmless++
				}
			}
			t.Logf("%d of %d harmless spoilings are accepted, and %d harmful ones refused", accepted, harmless, refused)
			if 5*accepted < harmless || 10*accepted < rounds || 5*refused < rounds {
				t.Error("that is too few to test both sides")
			}
		})
	}
}
