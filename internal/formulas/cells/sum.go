package cells

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
)

// Piece is some quantities on a cell. A list of pieces stands for their sum, with each
// counting as zero outside its cell.
type Piece struct {
	Cell   Cell
	Values []value
}

// Piece returns the values on the cell as it now is.
func (p *Path) Piece(values ...value) Piece { return Piece{p.cell, values} }

// Total returns the sum, in size quantities, of the pieces that the point is in.
func (p *Path) Total(pieces []Piece, size int) []value { return p.TotalAt(pieces, nil, size) }

// TotalAt is Total where some of their variables have the given values.
func (p *Path) TotalAt(pieces []Piece, where map[string]value, size int) []value {
	total := make([]value, size)
	for _, piece := range pieces {
		if p.Reaches(piece.Cell, where) {
			for k, v := range p.SubstituteAll(piece.Values, where) {
				total[k] = total[k].Add(v)
			}
		}
	}
	return total
}

// fresh returns a name that is not that of a variable of c, nor one that a user can write.
func (c Cell) fresh(stem string) string {
	for stem += "'"; c.place(stem) >= 0; {
		stem += "'"
	}
	return stem
}

// inSteps returns the piece with a variable counting the members of its class: t in place of period·t + residue.
func inSteps(ctx context.Context, piece Piece, name string) (pieces []Piece, err error) {
	k := piece.Cell.place(name)
	v := piece.Cell.vars[k]
	if v.Period == 1 {
		return []Piece{piece}, nil
	}
	c := Cell{vars: slices.Clone(piece.Cell.vars)}
	c.vars[k] = Variable{Name: name, Period: 1}
	for _, r := range piece.Cell.rows {
		r.constant += r.coefs[k] * int64(v.Residue)
		r.coefs[k] *= int64(v.Period)
		if !r.tightened().isSmall() {
			return nil, &Failure{Cell: piece.Cell, Undecided: true, Err: errors.New("the numbers are too large")}
		}
		c = c.where(r)
	}
	old := rational.Symbol(name).Scale(rational.Int(v.Period)).Add(rational.Whole(v.Residue))
	err = Split(ctx, c, func(p *Path) {
		values := p.SubstituteAll(piece.Values, map[string]value{name: old})
		pieces = append(pieces, p.Piece(values...))
	})
	return pieces, err
}

// SubstituteAll is Substitute for several values.
func (p *Path) SubstituteAll(values []value, with map[string]value) []value {
	out := make([]value, len(values))
	for i, v := range values {
		out[i] = p.Substitute(v, with)
	}
	return out
}

// Along takes a variable out of some pieces. Over each point of the other variables it runs
// from the greatest of its lower bounds to the least of its upper ones; reduce makes new
// values of the old ones and that range, which is not empty.
func Along(ctx context.Context, pieces []Piece, name string, reduce func(p *Path, values []value, from, to value) []value) (out []Piece, err error) {
	for _, whole := range pieces {
		parts, err := inSteps(ctx, whole, name)
		if err != nil {
			return nil, err
		}
		for _, piece := range parts {
			c := piece.Cell
			var lower, upper []value // the upper bounds are negated, so that the greatest counts in both
			for _, r := range c.rows {
				slope := r.coefs[c.place(name)]
				r.coefs[c.place(name)] = 0
				if slope > 0 {
					lower = append(lower, c.valueOf(r).Scale(rational.Frac(-1, slope)))
				} else if slope < 0 {
					upper = append(upper, c.valueOf(r).Scale(rational.Frac(1, slope)))
				}
			}
			if lower == nil || upper == nil {
				return nil, &Failure{Cell: c, Undecided: true, Err: fmt.Errorf("%s has no bound", Show(rational.Symbol(name)))}
			}
			err := Split(ctx, c.Shadow(name), func(p *Path) {
				from := p.Floor(p.Greatest(lower).Neg()).Neg()
				to := p.Floor(p.Greatest(upper).Neg())
				if p.NonNegative(to.Sub(from)) && !p.Failed() {
					values := reduce(p, piece.Values, from, to)
					out = append(out, Piece{p.cell.Pruned(), values})
				}
			})
			if err != nil {
				return nil, err
			}
		}
	}
	return out, nil
}

// Greatest returns the greatest of some affine forms, and splits the cell only if none is so throughout.
func (p *Path) Greatest(forms []value) value {
	best := forms[0]
	for _, x := range forms {
		exceeds := func(y value) bool {
			r, affine := p.cell.rowOf(x.Sub(y))
			return !affine || !p.cell.implies(r)
		}
		if !slices.ContainsFunc(forms, exceeds) {
			return x
		}
	}
	for _, x := range forms[1:] {
		if !p.NonNegative(best.Sub(x)) {
			best = x
		}
	}
	return best
}

// ErrSeveral is the failure of Solve.
var ErrSeveral = errors.New("several values fit")

// Solve takes out of some pieces a variable that the others determine within each.
func Solve(ctx context.Context, pieces []Piece, name string) ([]Piece, error) {
	return Along(ctx, pieces, name, func(p *Path, values []value, from, to value) []value {
		if !p.NonNegative(from.Sub(to)) {
			p.Fail(ErrSeveral)
		}
		return p.SubstituteAll(values, map[string]value{name: from})
	})
}

// Sum adds some pieces up over all values of a variable. What does not close stays an open sum.
func Sum(ctx context.Context, pieces []Piece, name string) ([]Piece, error) {
	return Along(ctx, pieces, name, func(p *Path, values []value, from, to value) []value {
		sums := make([]value, len(values))
		for i, body := range values {
			sums[i] = p.sumOver(body, name, from, to)
		}
		return sums
	})
}

// Sums of fewer terms are added one by one: the short ones always, and the long ones if their terms
// are plain numbers, or if nothing else decides a question about them.
const (
	shortSum = 8
	longSum  = 1000
)

// addedUp returns the sum of the terms at from, from + 1, … from + last.
func (p *Path) addedUp(body value, name string, from value, last int) value {
	var terms []value
	for k := range last + 1 {
		terms = append(terms, p.Substitute(body, map[string]value{name: from.Add(rational.Whole(k))}))
	}
	return rational.Sum(terms)
}

// sumOver adds body up over a range that is not empty.
func (p *Path) sumOver(body value, name string, from, to value) (sum value) {
	at := func(v, x value) value { return p.Substitute(v, map[string]value{name: x}) }
	one := body.One()
	if last, counted := to.Sub(from).Int(); counted && last < shortSum {
		return p.addedUp(body, name, from, last)
	}
	primitive, open := p.primitive(algebra.InRotations(body)[0], name)
	sum = at(primitive, to.Add(one)).Sub(at(primitive, from))
	if open.IsZero() {
		return sum
	}
	last, counted := p.Simplify(to.Sub(from)).Int()
	isPlain := from.Size() == 0 && !open.Has(func(v *rational.Var) bool { return v.Name != name })
	if counted && (last < shortSum || isPlain && last < longSum) {
		return sum.Add(p.addedUp(open, name, from, last))
	}
	exchanged, open := p.exchanged(open, name, from, to)
	return sum.Add(exchanged).Add(p.leftOpen(open, name, from, to))
}

// primitive writes body as F(i + 1) − F(i) + open, where F is polynomials times powers.
// However F was found, open is what is left of the body, so the equation cannot be false.
func (p *Path) primitive(body value, name string) (primitive, open value) {
	uses := algebra.Uses(name)
	isPower := func(v *rational.Var) bool {
		return uses(v) && (algebra.KindOf(v) == algebra.Power || algebra.KindOf(v) == algebra.Rotation)
	}
	isSpecial := func(v *rational.Var) bool { return v.Name != name && uses(v) }
	next := func(v value) value {
		return p.Substitute(v, map[string]value{name: rational.Symbol(name).Add(v.One())})
	}
	powers, _ := body.Den().CommonMonomial().Split(isPower)
	den, _ := body.Den().Div(powers.Poly())
	if den.Has(uses) {
		return primitive, body
	}
	for _, g := range body.Num().Collect(isSpecial) {
		if _, others := g.Mono.Split(isPower); len(others) > 0 {
			continue
		}
		// A geometric sum divides by its ratio less 1. Where that may be zero, the term stays open.
		var closed value
		failure := p.Try(func() {
			power := p.Divide(g.Mono.Poly().Value(), powers.Poly().Value())
			if ratio := algebra.InRotations(p.Divide(next(power), power))[0]; !ratio.Has(uses) {
				poly, _ := g.Coef.Value().In(name)
				closed = algebra.Antidifference(p.Divide, poly, ratio).At(rational.Symbol(name)).Mul(power)
			}
		})
		if failure == nil {
			primitive = primitive.Add(closed)
		}
	}
	primitive = primitive.Mul(body.Part(powers.Poly()))
	terms := algebra.InRotations(body, next(primitive), primitive)
	return primitive, terms[0].Sub(terms[1]).Add(terms[2])
}

// term gives that of a sum at an index, on a path that has the index as a variable.
type term func(p *Path, index value) value

// sumOf adds up a term. A range that runs backwards is empty.
func (p *Path) sumOf(body term, from, to value) value {
	if !p.IsWhole(from) || !p.IsWhole(to) {
		p.GiveUp("the bounds of a sum must be whole numbers")
	}
	return p.sumIn(p.cell.fresh("i"), body, from, to)
}

// sumIn is sumOf with a given name for the index.
func (p *Path) sumIn(name string, body term, from, to value) value {
	if p.Failed() {
		return value{}
	}
	sums, err := Sum(p.ctx, p.terms(name, body, from, to), name)
	p.Adopt(err)
	return p.Total(sums, 1)[0]
}

// terms returns those of a sum as pieces, in one more variable.
func (p *Path) terms(name string, body term, from, to value) (terms []Piece) {
	p.Adopt(Split(p.ctx, p.cell.With(name), func(q *Path) {
		q.nonZero = slices.Clip(p.nonZero)
		if i := rational.Symbol(name); q.Assume(i.Sub(from)) && q.Assume(to.Sub(i)) {
			x := body(q, i)
			terms = append(terms, q.Piece(x))
		}
	}))
	return terms
}

// Rename gives some variables of the pieces other names.
func Rename(ctx context.Context, pieces []Piece, names map[string]string) (out []Piece, err error) {
	with := map[string]value{}
	for old, name := range names {
		with[old] = rational.Symbol(name)
	}
	for k := 0; k < len(pieces) && err == nil; k++ {
		err = Split(ctx, pieces[k].Cell.renamed(names), func(p *Path) {
			values := p.SubstituteAll(pieces[k].Values, with)
			out = append(out, p.Piece(values...))
		})
	}
	return out, err
}
