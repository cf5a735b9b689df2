package working

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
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
func withBars(env *expr.Env, n *expr.Node) *expr.Node {
	return n.Rewrite(func(part *expr.Node) *expr.Node {
		switch {
		case part.IsCall("sum"):
			var terms []*expr.Node
			for k := must(env.Int(part.Args[2])); k <= must(env.Int(part.Args[3])); k++ {
				terms = append(terms, withBars(env, part.Args[0].Replace(map[string]*expr.Node{part.Args[1].Name: expr.Int(k)})))
			}
			return expr.Sum(terms...)
		case part.Op == expr.Call && !expr.IsFunction(part.Name):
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
	for _, name := range []string{"girder", "rafter", "portal", "mast", "skew", "k-lattice", "../../../testdata/families/fan.truss"} {
		s, _ := sheetOf(t, name)
		kinds := must(s.Joints())
		for _, point := range firstOrders(s.family) {
			truss := must(s.family.Build(point...))
			pulls := make([]family.Vec, len(truss.Joints))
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
				label := withBars(env, s.label(joint.Group, symbols(s.letters[:len(joint.Index.Ints())]))).String()
				own := slices.DeleteFunc(slices.Clone(kinds), func(kind Joint) bool {
					return kind.Label.Args != nil && kind.Label.Args[0].Name != joint.Group || !must(env.Holds(kind.When)) || withBars(env, kind.Label).String() != label
				})
				if len(own) == 0 {
					t.Errorf("%s at %v: %s is of no kind", name, point, joint.Label)
				}
				links := len(slices.DeleteFunc(slices.Clone(truss.Links), func(l family.Link) bool { return l.Joint != k }))
				for _, kind := range own {
					for axis, pull := range kind.Pulls {
						if !expr.Same(must(env.Eval(withBars(env, pull))), pulls[k][axis]) || len(kind.Links) != links {
							t.Errorf("%s at %v: %s has %s, and %d links", name, point, joint.Label, pull, len(kind.Links))
						}
					}
				}
			}
		}
	}
}

func TestSharesAddUpToTheResult(t *testing.T) {
	t.Parallel()
	for name, result := range map[string]string{"girder": "lower.deflection", "warren": "compliance", "../../../testdata/families/taper.truss": "tip.deflection"} {
		s, a := sheetOf(t, name, result)
		r := s.family.Results()[0]
		var shares []Share
		if r.Quantity == family.Flexibility {
			shares = must(s.Dunkerley(r.Find))
		} else {
			shares = must(s.Shares(State{checker.Load, r.Load}, State{checker.Unit, r.Find}))
		}
		numeric := s.family.WithNumbers(func(symbol string) rational.Rat { return rational.Int(2 + slices.Index(s.family.Symbols, symbol)) })
		for _, point := range firstOrders(s.family) {
			env := numeric.Env(point...)
			rest := must(env.Eval(a.Outcomes[0].Formula.Node()))
			for _, share := range shares {
				at := slices.IndexFunc(share.Cases, func(c Case) bool { return must(env.Holds(c.When)) })
				rest = rest.Sub(must(env.Eval(s.Style.Unname(share.Cases[at].Value))))
			}
			if !expr.Same(rest, value{}) {
				t.Errorf("%s at %v: %s is left", name, point, rest)
			}
		}
	}
}
