package cells

import (
	"math"
	"slices"
	"testing"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/rational"
)

// round evaluates a text in rotations. In it phi is an acute angle, whose tangent is t.
func round(t *testing.T, p *Path, text string) value {
	s := p.Scope(map[string]*expr.Node{"phi": expr.Apply(expr.Arctangent, expr.Var("t"))})
	s.Rotations = true
	return s.Eval(parse(t, text))
}

// ordersWhere returns those up to lastOrder at which a test of a text in rotations is shown to hold.
func ordersWhere(t *testing.T, text string, test func(*Path, value) bool) (orders []int) {
	for n, holds := range answers(t, "0", func(p *Path, _ value) bool { return test(p, round(t, p, text)) }) {
		if holds {
			orders = append(orders, n)
		}
	}
	slices.Sort(orders)
	return orders
}

func allBut(left ...int) (orders []int) {
	for n := 1; n <= lastOrder; n++ {
		if !slices.Contains(left, n) {
			orders = append(orders, n)
		}
	}
	return orders
}

func TestADivisorInRotationsIsRefusedJustWhereItIsZero(t *testing.T) {
	for text, zeros := range map[string][]int{
		"sin(pi/n)":                       {1},
		"cos(pi/n)":                       {2},
		"1 - cos(6pi/n)":                  {1, 3},
		"sin(4pi/n)":                      {1, 2, 4},
		"2cos(2pi/n) - 1":                 {6},
		"2cos(pi/n) - sqrt(2)":            {4},
		"4cos(2pi/n)^2 + 2cos(2pi/n) - 1": {5},
		"a cos(pi/n) + h cos(3pi/n)":      {2},
		"3cos(pi/n) - 1":                  nil,
		"sin((n - 3) a)":                  {3},
		"cos(n phi) - cos(4phi)":          {4},
		"sin(n - 5)":                      {5},
		"cos(n) - cos(2)":                 {2},
		"(n - 6) a + h sin(6pi/n)":        {6},
		"(n - 6) sin(n)":                  {6},
	} {
		if got := ordersWhere(t, text, (*Path).NonZero); !slices.Equal(got, allBut(zeros...)) {
			t.Errorf("%s is zero at %v, and is taken as a divisor at %v", text, zeros, got)
		}
	}
}

func TestAHiddenZeroInRotationsIsNoDivisor(t *testing.T) {
	for _, text := range []string{
		"t cos(phi) - sin(phi)",
		"(1 + t^2) cos(phi)^2 - 1 + t (t cos(phi) - sin(phi))",
		"cos(pi/n - pi/(n + 1)) - cos(pi/(n (n + 1)))",
		"sin(pi/n - pi/(n + 1) - pi/(n (n + 1)))",
		"sqrt(cos(pi/n)^2 + sin(pi/n)^2) - 1",
	} {
		if got := ordersWhere(t, text, (*Path).NonZero); got != nil {
			t.Errorf("%s is taken as a divisor at %v", text, got)
		}
	}
}

// With z = exp(ιφ) and t = tan φ, g = (t + ι)z² + t − ι is zero, and so is (1 + ιt)·g, whose coefficient of t is 2.
func TestASymbolInAnAngleIsNoFreeCoefficient(t *testing.T) {
	err := Split(t.Context(), Cell{}, func(p *Path) {
		z := p.Rotation(round(t, p, "2phi"))
		tan, iota := rational.Symbol("t"), rational.Imaginary()
		g := tan.Add(iota).Mul(z).Add(tan).Sub(iota)
		if zero := g.Mul(tan.One().Add(iota.Mul(tan))); p.rotationsNonZero(zero.Num()) {
			t.Errorf("%v is taken as a divisor", zero)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestIdentitiesHoldJustWhereTheyAreTrue(t *testing.T) {
	for text, want := range map[string][]int{
		"cos(2pi/n) - 1 + 2sin(pi/n)^2":                                                   allBut(),
		"cos(pi (n + 1)/n) + cos(pi/n)":                                                   allBut(),
		"tan(n phi) cot(n phi) - 1":                                                       allBut(),
		"sum(cos(2pi i/n), i, 1, n)":                                                      allBut(1),
		"sum(cos(6pi i/n), i, 1, n)":                                                      allBut(1, 3),
		"sum(cos(2pi i/n)^2, i, 1, n) - n/2":                                              allBut(1, 2),
		"sum(sin(pi i/n), i, 1, n) - cot(pi/(2n))":                                        allBut(),
		"sum(cos((2i - 1) phi), i, 1, n) - sin(2n phi)/(2sin(phi))":                       allBut(),
		"sqrt(2 - 2cos(2pi/(n + 1))) - 2sin(pi/(n + 1))":                                  allBut(),
		"sqrt(2 + 2cos(2phi)) - 2cos(phi)":                                                allBut(),
		"sum(sum(sqrt(a + j), j, 1, i), i, 1, n) - sum((n + 1 - k) sqrt(a + k), k, 1, n)": allBut(),
		"sum(sum(1/(i + j), j, 1, n), i, 1, n) - sum(sum(1/(r + k), r, 1, n), k, 1, n)":   allBut(),
	} {
		if got := ordersWhere(t, text, (*Path).Vanishes); !slices.Equal(got, want) {
			t.Errorf("%s is zero at %v, and is shown to be at %v", text, want, got)
		}
	}
}

func TestFalseIdentitiesAreRefused(t *testing.T) {
	for _, text := range []string{
		"sum(sin(pi i/n), i, 1, n + 1) - cot(pi/(2n))",
		"sqrt(2 - 2cos(6pi/n)) - 2sin(3pi/n)",
		"sqrt(2 - 2cos(6phi)) - 2sin(3phi)",
		"sqrt(2 + 2cos(4phi)) - 2cos(2phi)",
		"abs(cos(2pi/n)) - cos(2pi/n)",
		"sqrt(a^2 + sin(pi/n)^2) - a - sin(pi/n)",
		"sum(sum(sqrt(a + j), j, 1, i), i, 1, n) - sum((n - k) sqrt(a + k), k, 1, n)",
		"sum(sum(sqrt(a + j), j, 1, i)/i, i, 1, n) - sum(sum(sqrt(a + i), j, 1, i)/i, i, 1, n)",
	} {
		for _, n := range ordersWhere(t, text, (*Path).Vanishes) {
			at := exprtest.Point{"a": 0.731, "phi": 1.3, "n": float64(n)}
			if x := at.Float(parse(t, text)); math.Abs(x) > 1e-9 {
				t.Errorf("%s is shown to be zero at n = %d, and is %v", text, n, x)
			}
		}
	}
}

func TestSumsAndRootsInRotationsAgainstFloats(t *testing.T) {
	for _, text := range []string{
		"sum(i cos(4pi i/n), i, 1, n)", "sum((-1)^i sin(3pi i/n), i, 0, n - 1)", "sum(2^i cos(pi i/n), i, 1, n)",
		"sqrt(2 - 2cos(10pi/n))", "sqrt(a^2 + h^2 - 2a h cos(pi/n))", "abs(sin(7pi/n))",
	} {
		got := answers(t, "0", func(p *Path, _ value) value {
			x := round(t, p, text)
			centre := algebra.Centre(x.Den())
			return p.InWaves(x.Num(), centre).Div(p.InWaves(x.Den(), centre))
		})
		for n := 1; n <= lastOrder; n++ {
			at := dimensions(n)[0]
			if x, want := at.Float(algebra.FromValue(got[n])), at.Float(parse(t, text)); !(math.Abs(x-want) < 1e-9) {
				t.Errorf("%s is %v at n = %d, and should be %v", text, got[n], n, want)
			}
		}
	}
}

func TestAVectorThatTurnsIsNotZero(t *testing.T) {
	isZero := func(p *Path, x value) bool { return p.IsZeroVector([]value{x, {}, round(t, p, "cos(2pi/n) - 1")}) }
	if got := ordersWhere(t, "sin(2pi/n)", isZero); !slices.Equal(got, []int{1}) {
		t.Errorf("the side of a polygon is zero at %v", got)
	}
}

func TestAGrantCoversItsOwnFactorsAlone(t *testing.T) {
	const granted = "(ln(a) + n cos(a))"
	test := func(p *Path, x value) bool {
		p.Grant(round(t, p, granted+" (a + h)"))
		return p.NonZero(x)
	}
	if got := ordersWhere(t, granted, (*Path).NonZero); got != nil {
		t.Errorf("no grant is needed at %v", got)
	}
	if got := ordersWhere(t, granted+"^2 (n - 4)", test); !slices.Equal(got, allBut(4)) {
		t.Errorf("a divisor at %v", got)
	}
}

func TestTheSignOfADifferenceOfPowers(t *testing.T) {
	for text, zero := range map[string]float64{"2^n - 32": 5, "2^n - 33": 5.5, "16*5^n - 25*4^n": 2, "3^n - 5*2^n": 3.5, "1/8 - (1/2)^n": 3} {
		got := answers(t, text, (*Path).Sign)
		for n := 1; n <= lastOrder; n++ {
			if sign, decided := got[n]; !decided || sign != rational.Frac(int64(2*n)-int64(2*zero), 1).Sign() {
				t.Errorf("%s has the sign %d at n = %d; decided: %v", text, sign, n, decided)
			}
		}
	}
}

func TestPowersOfASymbolAreDivisorsWhereTheyDiffer(t *testing.T) {
	if got := ordersWhere(t, "a^n - a^3", (*Path).NonZero); !slices.Equal(got, allBut(3)) {
		t.Errorf("a divisor at %v", got)
	}
}
