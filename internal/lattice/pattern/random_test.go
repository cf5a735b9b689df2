package pattern

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

// randomFile has no loose joints and none in one place, which a pattern does not look for. Some
// of its other choices are errors at some orders.
func randomFile(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	rarely := func(slip, usual string) string {
		if random.IntN(25) == 0 {
			return slip
		}
		return usual
	}
	loop := func() string {
		return " for i = " + rarely(pick("0..n/2", "0..n step n - 3", "-1..n"), pick("0..n", "1..2n step 2", "2n..1 step -3", "n..3", "3..n", "min(n, 4)..n", "0..floor(n/2)")) +
			pick("", "", " if i mod 3 != 1", " if not (i > 2 and n < 5)", " if i^2 < 10 or n == 4")
	}
	index := func() string {
		return rarely(pick("i + 5", "i/2"), pick("i", "0", "floor(i/2)", "abs(n - i)", "min(i, n)", "i mod 2", "k - i"))
	}
	joint := func() string { return pick("L", "L", "A", "B") + "[" + index() + "]" }
	number := func() string {
		return rarely("(1/(n - i - 4))", pick("1", "(i - 2)", "(-1)^i", "2^i", "abs(i - n)", "((i mod 3)/n)", "sum(j, j, 2, i)", "k"))
	}
	return strings.Join([]string{
		"order n >= 1", "symbol a, h", "let k = 2n + 1",
		"node L[i] = (i a, " + pick("0", "min(i, 3) h", "(i mod 2) h", "i h") + ") for i = 0..k + 1",
		"node A[k + 1 - i] = L[i] for i = 0..k + 1",
		"node B[i] = A[" + pick("i", "floor(i/2)", "0") + "] for i = 0..k + 1",
		"node T = (-a, -h)",
		"bar chord[i] = L[i-1], A[k + 1 - i] for i = 1..k + 1",
		"bar mast = T, L[0]",
		"bar stay[" + rarely("floor(i/3)", pick("i", "2i + 1", "n - i")) + "] = " + rarely("L[2]", "T") + ", " + joint() +
			" stiffness " + rarely("(6 - i) EF", pick("EF", "(i + 2) EF", "(i^2 + n) EF")) + loop(),
		"bar net[i, j] = T, L[i + j] for i = 0..min(n, 2), j = " + pick("0..i", "i..1", "n..0 step -2"),
		"support L[i] along (" + number() + ", " + rarely("0", "1") + ")" + loop(),
		"load wind = (" + number() + " P, 0) at " + joint() + loop(),
		"load wind = (0, " + number() + ") at " + joint() + loop(),
		"find sway = displacement " + joint() + " along " + pick("-y", "(3, 4)", "(a, h)", "(2i - 3, 0)") + loop(),
		"find pull = force chord[" + rarely("i", "i + 1") + "]" + loop(),
	}, "\n")
}

// eachPoint visits the points of a cell that have some first coordinates.
func eachPoint(t *testing.T, c cells.Cell, point []int, visit func(*eval.Env)) {
	_ = cells.Split(t.Context(), c, func(p *cells.Path) { // it asks nothing, and so cannot fail
		env := eval.Own()
		for k, x := range point {
			name := c.Variables()[k].Name
			env.Set(name, rational.Whole(x))
			if gap := rational.Symbol(name).Sub(rational.Whole(x)); !p.Assume(gap) || !p.Assume(gap.Neg()) {
				return
			}
		}
		if len(point) == len(c.Variables()) {
			visit(env)
			return
		}
		from, to, open, ok := piecewise.Range(p.Cell(), c.Variables()[len(point)].Name)
		if open || !ok {
			t.Fatalf("the cell %v has no end", c)
		}
		for x := from; x <= to; x++ {
			eachPoint(t, c, append(point, x), visit)
		}
	})
}

// linesOfPattern and linesOfTruss list the same facts, each in its own way.
func linesOfPattern(t *testing.T, p *Pattern, n int) (lines []string) {
	for kind, parts := range map[string][]Part{"joint": p.Joints, "alias": p.Aliases, "bar": p.Bars, "link": p.Links, "load": p.Loads, "term": p.Terms} {
		for _, part := range parts {
			eachPoint(t, part.Cell, []int{n}, func(env *eval.Env) {
				there := part
				for _, field := range there.fields() {
					var err error
					*field, err = env.Substitute(*field)
					if err != nil {
						t.Fatal(err)
					}
				}
				label, joint := there.Label.At(cells.Cell{}), there.Joints[0].At(cells.Cell{})
				switch {
				case kind == "bar":
					lines = append(lines, fmt.Sprintln(kind, label, joint, there.Joints[1].At(cells.Cell{}), there.Vector, there.Length, there.Stiffness))
				case part.Quantity == model.BarForce:
					lines = append(lines, fmt.Sprintln(kind, part.Name, label))
				default:
					lines = append(lines, fmt.Sprintln(kind, part.Name+label, joint, there.Vector))
				}
			})
		}
	}
	return slices.Sorted(slices.Values(lines))
}

func linesOfTruss(t *testing.T, truss *family.Truss) (lines []string) {
	add := func(kind, name string, joint int, v model.Vec) {
		lines = append(lines, fmt.Sprintln(kind, name, truss.Joints[joint].Label, v))
	}
	for k, joint := range truss.Joints {
		add("joint", joint.Label.String(), k, joint.At)
	}
	for _, alias := range truss.Aliases {
		add("alias", alias.Label.String(), alias.Joint, truss.Joints[alias.Joint].At)
	}
	for k, bar := range truss.Bars {
		offset := truss.Offset(k)
		length, err := offset.Dot(offset).Sqrt()
		if err != nil {
			t.Fatal(err)
		}
		lines = append(lines, fmt.Sprintln("bar", bar.Label, truss.Joints[bar.From].Label, truss.Joints[bar.To].Label, offset, length, bar.Stiffness))
	}
	for _, link := range truss.Links {
		add("link", "", link.Joint, link.Along)
	}
	for _, force := range truss.Loads["wind"].Forces {
		add("load", "wind", force.Joint, force.Vector)
	}
	for _, term := range truss.Finds["sway"] {
		add("term", "sway", term.Target, term.Along)
	}
	for _, term := range truss.Finds["pull"] {
		lines = append(lines, fmt.Sprintln("term", "pull", truss.Bars[term.Target].Label))
	}
	return slices.Sorted(slices.Values(lines))
}

func TestRandomFilesReadAsTheyBuild(t *testing.T) {
	const files = 40
	random, whole, faulty := rand.New(rand.NewPCG(7, 8)), 0, 0
	for range files {
		text := randomFile(random)
		p := read(t, text)
		if len(p.Gaps) > 0 && !p.Gaps[0].Undecided {
			faulty++
			point, _ := p.Gaps[0].Cell.Point()
			if _, err := (&family.Family{Model: *p.Model}).Build(point[0]); err == nil {
				t.Errorf("%s\nbuilds at n = %d, but has the gap: %v", text, point[0], p.Gaps[0])
			}
		}
		if len(p.Gaps) > 0 {
			continue
		}
		whole++
		for _, n := range []int{1, 2, 3 + random.IntN(2), 5 + random.IntN(5)} {
			truss, err := (&family.Family{Model: *p.Model}).Build(n)
			if err != nil {
				t.Fatalf("%s\nhas no gap, but %v", text, err)
			}
			if got, want := linesOfPattern(t, p, n), linesOfTruss(t, truss); !slices.Equal(got, want) {
				t.Fatalf("%s\nat n = %d is\n%s\nwant\n%s", text, n, got, want)
			}
		}
	}
	if whole < files/4 || faulty < files/4 {
		t.Errorf("%d files were whole and %d faulty, which tests one side only", whole, faulty)
	}
}
