package acceptance

import (
	"slices"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/rational"
)

// mutants returns n with one coefficient, exponent or sign changed, in every way.
func mutants(n *expr.Node) (all []*expr.Node) {
	tree.Walk(n, func(target *expr.Node) {
		var changed []*expr.Node
		if target.Op == expr.Const {
			changed = append(changed, &expr.Node{Value: target.Value.Add(rational.Whole(1))})
		}
		for k := 0; target.Op == expr.Add && k < len(target.Args); k++ {
			terms := slices.Clone(target.Args)
			terms[k] = expr.Negate(terms[k])
			changed = append(changed, expr.Sum(terms...))
		}
		for _, c := range changed {
			all = append(all, tree.Rewrite(n, func(part *expr.Node) *expr.Node { return map[*expr.Node]*expr.Node{target: c}[part] }))
		}
	})
	return append(all, expr.Negate(n))
}

type verdicts struct {
	Claims []struct {
		Holds   bool
		Basis   string
		Failure map[string]int `json:"first_failure"`
		Slips   []struct{ Kind string }
		Terms   []struct {
			Term, Claimed, Right string
			Outer                string `json:"outer_factor"`
		} `json:"wrong_terms"`
	}
}

// The verdict points to the right terms if mending just those terms mends the claim.
func TestEveryMutationIsCaughtAndLocated(t *testing.T) {
	t.Parallel()
	tried := 0
	for _, name := range []string{"girder", "rafter", "two-bar"} {
		f := must(catalogue.Open(path(name)))
		for _, claim := range f.Claims {
			args := []string{"check", path(name)}
			list := slices.DeleteFunc(mutants(claim.Formula), func(m *expr.Node) bool { return notation.Plain.Print(m) == "-0" })
			for _, m := range list {
				args = append(args, "--claim", claim.Result+" = "+notation.Plain.Print(m))
			}
			for k, v := range runJSON[verdicts](t, 1, args...).Claims {
				tried++
				mended := "(" + notation.Plain.Print(list[k]) + ")"
				for _, term := range v.Terms {
					mended += " + (" + term.Outer + ")*(" + term.Term + ")*((" + term.Right + ") - (" + term.Claimed + "))"
				}
				if v.Holds || len(v.Failure) != len(f.Orders) || !sameAtSomeOrders(f, mended, claim.Formula) {
					t.Errorf("%s = %s: %+v", claim.Result, notation.Plain.Print(list[k]), v)
				}
			}
		}
	}
	if tried < 100 {
		t.Errorf("only %d mutations", tried)
	}
}

func sameAtSomeOrders(f *family.Family, text string, want *expr.Node) bool {
	for n := 5; n <= 8; n++ {
		orders := []int{n}[:len(f.Orders)]
		if !must(evaluate(f, text, orders)).Equal(must(f.Env(orders...).Eval(want))) {
			return false
		}
	}
	return true
}

func TestClaimsWrittenDifferentlyHold(t *testing.T) {
	t.Parallel()
	for _, c := range [][2]string{
		{"rafter", `lower.deflection = $\Delta = \frac{Pk(k+1)\left(2a^3+c(a^2+h^2)\right)}{h^2EF}$.`},
		{"rafter", `lower.deflection = P·(n²−1)·(2a³+c³)/(4h²EF)`},
		{"rafter", `lower.deflection := P*k*(k+1)*(2*a^3+(a^2+h^2)^(3/2))/h^2/EF;`},
		{"rafter", `lower.deflection = sp.Rational(1,2)*P*k*(k+1)*(4*a**3+2*math.sqrt(a**2+h**2)**3)/(h**2*E*F)`},
		{"rafter", `lower.deflection = \dfrac{2P}{h^{2}\,\mathrm{EF}}\cdot(2a^3+c^3)\sum_{i=1}^{k} i`},
		{"rafter", `lower.tie = Pa(2k+1-cos πk)/(2h)`},
		{"rafter", `lower.tie = \frac{Pa}{2h}\left(n-\cos\pi k\right)`},
		{"rafter", `lower.tie = Pa(2floor((k+1)/2))/h`},
		{"rafter", `lower.heel = -(Pck/h)*(2 + 2cos(2pi k/5) + 2cos(4pi k/5) - 5(1 - min(1, k mod 5)))`},
		{"rafter", `lower.deflection = \Delta = Pk(k+1)(2a^3+c^3) / (h^2EF). \tag{3}`},
		{"pratt", `half.deflection = \frac{Pn(n+1)(\mu(5n^2-n+2)a^3+6h^3+6c^3)}{24\mu h^2EF}`},
		{"portal", `roof.deflection = P(n^2(5n^2+1)a^3/6 + (n^2+2n+m(2n+1))h^3 + n^2c^3)/(2h^2EF)`},
	} {
		if v := runJSON[verdicts](t, 0, "check", c[0], "--claim", c[1]).Claims[0]; v.Basis != "identity" {
			t.Errorf("%s: judged by %s", c[1], v.Basis)
		}
	}
}

func TestSlipsAreRecognised(t *testing.T) {
	t.Parallel()
	const right = "Pk(k+1)(2a^3+c^3)/(h^2EF)"
	vanishing := "1"
	for k := range 35 {
		vanishing += "*(k - " + notation.Plain.Print(expr.Int(k+1)) + ")"
	}
	for _, c := range []struct {
		claim, slip string
		first       int
	}{
		{"-" + right, "sign", 1},
		{"2" + right, "factor", 1},
		{"Pk(k-1)(2a^3+c^3)/(h^2EF)", "shift", 1},
		{"(-1)^k " + right, "partly", 1},
		{"Pk(k+1)(2a^2+c^3)/(h^2EF)", "dimension", 1},
		{"(1 + 10^-40)" + right, "factor", 1},
		{right + " + P a " + vanishing + "/EF", "partly", 36},
		{right + " + P a max(0, k - 100000)/EF", "partly", 100001},
		{right + " + P a floor(1/k)/EF", "", 1},
	} {
		v := runJSON[verdicts](t, 1, "check", "rafter", "--claim", "lower.deflection = "+c.claim).Claims[0]
		if v.Failure["k"] != c.first || c.slip != "" && (len(v.Slips) == 0 || v.Slips[0].Kind != c.slip) {
			t.Errorf("%s: %+v", c.claim, v)
		}
	}
}
