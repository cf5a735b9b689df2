package working

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

func must[T any](v T, err error) T { // any: whatever the call returns
	if err != nil {
		panic(err)
	}
	return v
}

func sheetOf(t *testing.T, name string, results ...string) (*Sheet, *induction.Argument) {
	f := must(catalogue.Open(name))
	chosen := must(f.Select(results, nil))
	if results == nil {
		chosen = chosen[:1]
	}
	a := must(induction.Prove(t.Context(), f, chosen, induction.Options{}))
	if a.Checker == nil {
		t.Fatalf("%s is not proved: %+v", name, a.Outcomes)
	}
	return New(t.Context(), a), a
}

func firstOrders(f *family.Family) (points [][]int) {
	for k := range 7 {
		point := f.Least()
		for i := range point {
			point[i] += k / (i + 1)
		}
		points = append(points, point)
	}
	return points
}

func barSymbol(group string, indices []int) value {
	return rational.Symbol(strings.TrimSuffix(fmt.Sprint(group, indices), "[]"))
}

// withBars puts a symbol for each bar that an equation names, and writes its sums out.
func withBars(env *eval.Env, n *expr.Node) *expr.Node {
	return tree.Rewrite(n, func(part *expr.Node) *expr.Node {
		switch {
		case part.IsCall("sum"):
			var terms []*expr.Node
			for k := must(env.Int(part.Args[2])); k <= must(env.Int(part.Args[3])); k++ {
				terms = append(terms, withBars(env, tree.Replace(part.Args[0], map[string]*expr.Node{part.Args[1].Name: expr.Int(k)})))
			}
			return expr.Sum(terms...)
		case part.Op == expr.Call && !notation.IsFunction(part.Name):
			var indices []int
			for _, index := range part.Args[1:] {
				indices = append(indices, must(env.Int(index)))
			}
			return &expr.Node{Value: barSymbol(part.Args[0].Name, indices)}
		}
		return nil
	})
}

// Each joint of a built truss is of some kind, and each kind that takes it in has its equations.
func TestKindsOfJointAgreeWithBuiltTrusses(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"girder", "rafter", "portal", "mast", "skew", "k-lattice", "dome", "vault", "../../../testdata/families/pylon.truss", "../../../testdata/families/fan.truss"} {
		s, _ := sheetOf(t, name)
		kinds := must(s.Joints())
		for _, point := range firstOrders(s.family) {
			truss := must(s.family.Build(point...))
			pulls := make([]model.Vec, len(truss.Joints))
			for k, bar := range truss.Bars {
				pull := truss.Offset(k).Scale(barSymbol(bar.Group, bar.Index.Ints()))
				pulls[bar.From] = pulls[bar.From].Add(pull)
				pulls[bar.To] = pulls[bar.To].Sub(pull)
			}
			for k, joint := range truss.Joints {
				env := s.family.Env(point...)
				for i, index := range joint.Index.Ints() {
					env.Set(s.letters[i], rational.Whole(index))
				}
				label := notation.Plain.Print(withBars(env, s.label(joint.Group, symbols(s.letters[:len(joint.Index.Ints())]))))
				own := slices.DeleteFunc(slices.Clone(kinds), func(kind Joint) bool {
					return kind.Label.Args != nil && kind.Label.Args[0].Name != joint.Group || !must(env.Holds(kind.When)) || notation.Plain.Print(withBars(env, kind.Label)) != label
				})
				if len(own) == 0 {
					t.Errorf("%s at %v: %s is of no kind", name, point, joint.Label)
				}
				links := len(slices.DeleteFunc(slices.Clone(truss.Links), func(l family.Link) bool { return l.Joint != k }))
				for _, kind := range own {
					for axis, pull := range kind.Pulls {
						if !eval.Same(must(env.Eval(withBars(env, s.Style.Unname(pull)))), pulls[k][axis]) || len(kind.Links) != links {
							t.Errorf("%s at %v: %s has %s, and %d links", name, point, joint.Label, notation.Plain.Print(pull), len(kind.Links))
						}
					}
				}
			}
		}
	}
}

func TestSharesAddUpToTheResult(t *testing.T) {
	t.Parallel()
	for name, result := range map[string]string{"girder": "lower.deflection", "warren": "compliance", "lever": "tip.deflection", "vault": "crown.deflection", "../../../testdata/families/sloped-warren.truss": "snow.f", "../../../testdata/families/taper.truss": "tip.deflection"} {
		s, a := sheetOf(t, name, result)
		r := s.family.Results()[0]
		var shares []Share
		if r.Quantity == model.Flexibility {
			shares = must(s.Dunkerley(r.Find))
		} else {
			shares = must(s.Shares(State{Kind: checker.Load, Of: r.Load}, State{Kind: checker.Unit, Of: r.Find}))
		}
		if first := notation.Plain.Print(shares[0].Cases[0].Value); strings.Contains(first, "^(n/2)") {
			t.Errorf("%s: a root of a power is left in %s", name, first)
		}
		numeric := s.family.WithNumbers(func(symbol string) rational.Rat { return rational.Int(2 + slices.Index(s.family.Symbols, symbol)) })
		for _, point := range firstOrders(s.family) {
			env := numeric.Env(point...)
			rest := must(env.Eval(a.Outcomes[0].Formula.Node()))
			for _, share := range shares {
				at := slices.IndexFunc(share.Cases, func(c Case) bool { return must(env.Holds(c.When)) })
				rest = rest.Sub(must(env.Eval(s.Style.Unname(share.Cases[at].Value))))
			}
			if !eval.Same(rest, value{}) {
				t.Errorf("%s at %v: %s is left", name, point, rest)
			}
		}
	}
}

// A rod of n bars is held at both ends. With unit density in each bar as the self-stress, a unit force at
// joint j moves it by j(n − j)a/(n EF). Those add up to (n² − 1)a/(6EF).
func TestGapsLeadToAnIndeterminateFlexibility(t *testing.T) {
	t.Parallel()
	f := must(family.Parse("rod", `order n >= 2
symbol a
node L[i] = (i a, 0) for i = 0..n
bar rod[i] = L[i-1], L[i] for i = 1..n
support L[i] along y for i = 0..n
support L[0] along x
support L[n] along x
find d = flexibility L[i] along x for i = 1..n-1
`))
	s := New(t.Context(), must(induction.Prove(t.Context(), f, f.Results(), induction.Options{})))
	stress := State{Kind: checker.SelfStress, Of: "1"}
	gaps, squares := must(s.Gaps("d", []State{stress})), must(s.Squares("d", []State{stress}))
	for n := 2; n < 8; n++ {
		env := f.Env(n)
		at := func(cases []Case) value {
			k := slices.IndexFunc(cases, func(c Case) bool { return must(env.Holds(c.When)) })
			return must(env.Eval(s.Style.Unname(cases[k].Value)))
		}
		square := at(squares[0][0])
		total := at(must(s.Dunkerley("d"))[0].Cases).Sub(square.Div(at(must(s.Product(stress, stress)))))
		if !eval.Same(total, must(env.Eval(must(notation.Parse("(n^2 - 1)a/(6EF)"))))) {
			t.Errorf("n = %d: the total is %s", n, total)
		}
		for j := 1; j < n; j++ {
			env.Set("j", rational.Whole(j))
			k := slices.IndexFunc(gaps, func(g Gap) bool { return must(env.Holds(g.When)) && must(env.Int(g.Joint.Args[1])) == j })
			square = square.Sub(must(env.Eval(s.Style.Unname(gaps[k].Sums[0]))).Pow(2))
		}
		if !eval.Same(square, value{}) {
			t.Errorf("n = %d: the squares of the gaps leave %s", n, square)
		}
	}
}

// The self-stress of a crossed panel has density 1 in its diagonals, and −1 in its chords and posts. Neighbours share a post.
func TestSumsOfAChain(t *testing.T) {
	t.Parallel()
	s, _ := sheetOf(t, "crossed")
	s.Style.AddIndices("m", "p")
	band := must(s.Product(State{Kind: checker.Chain, Number: "m"}, State{Kind: checker.Chain, Number: "p"}))
	byDistance := []string{"2(a^3 + h^3 + c^3)/EF", "h^3/EF", "0"}
	for n := 1; n < 4; n++ {
		for m := 1; m <= 2*n; m++ {
			for p := m; p <= 2*n; p++ {
				env := s.family.Env(n)
				env.Set("m", rational.Whole(m))
				env.Set("p", rational.Whole(p))
				got := band[slices.IndexFunc(band, func(c Case) bool { return must(env.Holds(c.When)) })].Value
				if want := must(notation.Parse(byDistance[min(p-m, 2)])); !eval.Same(must(env.Eval(s.Style.Unname(got))), must(env.Eval(want))) {
					t.Errorf("n = %d: the self-stresses %d and %d give %s", n, m, p, notation.Plain.Print(got))
				}
			}
		}
	}
}
