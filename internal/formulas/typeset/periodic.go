package typeset

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/sparse"
)

// This file joins the formulas of residue classes into one, in two ways: with (−1)ⁿ, cos
// and sin, or with small tables of whole numbers.

// periodic is a periodic function with rational values.
type periodic struct {
	symbol value
	at     func(n int) rational.Rat
}

// periodicBasis returns those of a variable whose period divides the given one.
func periodicBasis(name string, period int) []periodic {
	n := expr.Var(name)
	root3 := rational.Root(rational.Const(rational.Int(3))).Value()
	list := []periodic{{rational.Whole(1), func(int) rational.Rat { return rational.Int(1) }}}
	add := func(node *expr.Node, scale value) {
		list = append(list, periodic{eval.Atom(node).Mul(scale), func(k int) rational.Rat {
			v, _ := eval.Own(map[string]value{name: rational.Whole(k)}).Eval(node)
			return v.Mul(scale).Coef()
		}})
	}
	if period%2 == 0 {
		add(expr.Raise(expr.Int(-1), n), rational.Whole(1))
	}
	// At these periods alone the cosine is rational, and the sine is or becomes so with √3.
	for _, p := range []int{3, 4, 6} {
		if period%p == 0 {
			turn := rational.Frac(2, int64(p))
			angle := expr.Over(expr.Product(expr.Number(turn.Num()), expr.Var(expr.Pi), n), expr.Number(turn.Den()))
			add(expr.Apply("cos", angle), rational.Whole(1))
			if p == 4 {
				add(expr.Apply("sin", angle), rational.Whole(1))
			} else {
				add(expr.Apply("sin", angle), root3)
			}
		}
	}
	return list
}

// withCosines returns one formula in (−1)ⁿ, cos and sin, if the periods allow one.
func withCosines(g grid[value], names []string) (value, bool) {
	// Each cell may add a term. The limit, chosen by trial, saves solving for a formula
	// that would lose on length.
	const mostCells = 48
	if len(g.cells) > mostCells {
		return value{}, false
	}
	var points [][]int
	var side []value
	for k, cell := range g.cells {
		if cell != nil {
			points = append(points, g.point(k))
			side = append(side, *cell)
		}
	}
	type column struct {
		symbol value
		values []value
	}
	columns := []column{{rational.Whole(1), slices.Repeat([]value{rational.Whole(1)}, len(points))}}
	for i, name := range names {
		for _, h := range periodicBasis(name, g.periods[i])[1:] {
			for _, c := range columns {
				if c.symbol.Has(algebra.Uses(name)) {
					continue
				}
				next := column{c.symbol.Mul(h.symbol), slices.Clone(c.values)}
				for k, point := range points {
					next.values[k] = next.values[k].Scale(h.at(point[i]))
				}
				columns = append(columns, next)
			}
		}
	}
	// Where classes are missing, the simplest functions that are independent will do.
	factor := func(columns []column) *sparse.LU {
		matrix := make([][]value, len(points))
		for k := range matrix {
			for _, c := range columns {
				matrix[k] = append(matrix[k], c.values[k])
			}
		}
		lu, _ := sparse.Factor(context.Background(), sparse.FromDense(matrix), len(columns))
		return lu
	}
	for k := 1; k < len(columns) && len(points) < len(g.cells); k++ {
		if factor(columns[:k+1]).Rank() <= k {
			columns = slices.Delete(columns, k, k+1)
			k = k - 1
		}
	}
	coefs, ok := factor(columns).Solve(side)
	for i, c := range columns {
		coefs[i] = coefs[i].Mul(c.symbol)
	}
	return rational.Sum(coefs), ok
}

// withTables returns one formula in which each coefficient that varies from class to
// class is a table, with a period no longer than it needs.
func withTables(g grid[value], names []string) (value, bool) {
	at := slices.IndexFunc(g.periods, func(p int) bool { return p > 1 })
	if g.periods[at] != len(g.cells) {
		return value{}, false
	}
	den := rational.Const(rational.Int(1))
	for _, cell := range g.cells {
		if cell != nil {
			extra, _ := cell.Den().Div(rational.GCD(den, cell.Den()))
			den = den.Mul(extra)
		}
	}
	var monos []rational.Monomial
	tables := map[string]grid[rational.Rat]{}
	for k, cell := range g.cells {
		if cell == nil {
			continue
		}
		for _, term := range cell.Mul(den.Value()).Num() {
			key := term.Mono.String()
			if _, ok := tables[key]; !ok {
				monos = append(monos, term.Mono)
				tables[key] = newGrid[rational.Rat]([]int{len(g.cells)})
				for j, other := range g.cells {
					if other != nil {
						tables[key].cells[j] = new(rational.Rat)
					}
				}
			}
			tables[key].cells[k] = &term.Coef
		}
	}
	var terms []value
	for _, mono := range monos {
		terms = append(terms, table(tables[mono.String()].reduce(rational.Rat.Equal), names[at]).Mul(mono.Poly().Value()))
	}
	return rational.Sum(terms).Div(den.Value()), true
}

// table writes a periodic number as a multiple of a table of whole numbers.
func table(g grid[rational.Rat], name string) value {
	first := *g.cells[slices.IndexFunc(g.cells, func(c *rational.Rat) bool { return c != nil })]
	if len(g.cells) == 1 {
		return first.Value()
	}
	if len(g.cells) == 2 {
		half := first.Sub(*g.cells[1]).Div(rational.Int(2))
		return periodicBasis(name, 2)[1].symbol.Scale(half).Add(first.Sub(half).Value())
	}
	var scale rational.Rat
	sign := 0
	for _, cell := range g.cells {
		if cell != nil {
			scale = scale.GCD(*cell)
			if sign == 0 {
				sign = cell.Sign()
			}
		}
	}
	scale = scale.Mul(rational.Int(sign))
	args := []*expr.Node{expr.Var(name)}
	for _, cell := range g.cells {
		if cell == nil {
			args = append(args, expr.Int(0))
		} else {
			args = append(args, expr.Number(cell.Div(scale)))
		}
	}
	return eval.Atom(expr.Apply(expr.Periodic, args...)).Scale(scale)
}
