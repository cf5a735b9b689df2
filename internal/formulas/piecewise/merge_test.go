package piecewise

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/rational"
)

// mergedCases merges a force in bar i of 1..2n, for n from 2 on, and describes each case.
func mergedCases(t *testing.T, force func(p *cells.Path, n, i value) value) (cases []string) {
	t.Helper()
	ctx, n, i := context.Background(), rational.Symbol("n"), rational.Symbol("i")
	space := cells.Cell{}.With("n", "i").From("n", 2)
	var regions []Region
	err := cells.Split(ctx, space, func(p *cells.Path) {
		if p.Assume(i.Sub(rational.Whole(1))) && p.Assume(n.Add(n).Sub(i)) {
			sample := Sample{Values: map[string]value{"force": force(p, n, i)}}
			regions = append(regions, Region{p.Cell(), sample})
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	form, err := Merger{Space: space, Orders: 1}.Merge(ctx, regions)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range form {
		cases = append(cases, describeCase(c))
	}
	return cases
}

// describeCase writes the spans and the force of a case. An index has its ends at n = 100, and the force is that of its first bar.
func describeCase(c Case) string {
	order, index := c.Spans[0], c.Spans[1]
	env := Where([]string{"n"}, []int{100})
	from, to, _ := index.Bounds(env)
	env.Set("i", from.Value())
	force, _ := env.Substitute(c.Values["force"])
	text := fmt.Sprintf("n %v..", order.From)
	if !order.Open {
		text += order.To.String()
	}
	if order.Period > 1 || index.Period > 1 {
		text += fmt.Sprintf(" (%d mod %d, %d mod %d)", order.Residue, order.Period, index.Residue, index.Period)
	}
	return fmt.Sprintf("%s, i %v..%v: %v", text, from, to, force)
}

func TestMerge(t *testing.T) {
	one, two := rational.Whole(1), rational.Whole(2)
	tests := []struct {
		name  string
		force func(p *cells.Path, n, i value) value
		want  []string
	}{
		{"needless classes and regions are joined", func(p *cells.Path, n, i value) value {
			p.Remainder(n, 2)
			p.Remainder(i, 3)
			if !p.NonNegative(i.Sub(two)) {
				return one
			}
			return i
		}, []string{"n 2.., i 1..200: 1"}},
		{"a formula takes in an order that it serves", func(p *cells.Path, n, i value) value {
			if p.NonNegative(two.Sub(n)) {
				return rational.Whole(4)
			}
			return n.Mul(n)
		}, []string{"n 2.., i 1..200: 10000"}},
		{"an order that differs keeps its case", func(p *cells.Path, n, i value) value {
			if p.NonNegative(two.Sub(n)) {
				return rational.Whole(5)
			}
			return n.Mul(n)
		}, []string{"n 2..2, i 1..4: 5", "n 3.., i 1..200: 10000"}},
		{"the left case has the bar that both give", func(p *cells.Path, n, i value) value {
			if p.NonNegative(i.Sub(n)) {
				return n.Add(n).Sub(i)
			}
			return i
		}, []string{"n 2.., i 1..100: 1", "n 2.., i 101..200: 99"}},
		{"the middle bar has one range for both classes", func(p *cells.Path, n, i value) value {
			if p.Remainder(n, 2).IsZero() && p.NonNegative(i.Sub(n)) && p.NonNegative(n.Sub(i)) {
				return one
			}
			return value{}
		}, []string{"n 2.., i 1..99: 0", "n 2.. (0 mod 2, 0 mod 1), i 100..100: 1", "n 2.. (1 mod 2, 0 mod 1), i 100..100: 0", "n 2.., i 101..200: 0"}},
		{"an order starts at its least, though a range is empty there", func(p *cells.Path, n, i value) value {
			if p.NonNegative(i.Sub(n).Sub(rational.Whole(3))) {
				return two
			}
			return one
		}, []string{"n 2.., i 1..102: 1", "n 2.., i 103..200: 2"}},
	}
	for _, test := range tests {
		if got := mergedCases(t, test.force); !slices.Equal(got, test.want) {
			t.Errorf("%s: got\n%s\nwant\n%s", test.name, strings.Join(got, "\n"), strings.Join(test.want, "\n"))
		}
	}
}
