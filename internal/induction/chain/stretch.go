package chain

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/sparse"
)

// row is one equation: the coefficient of each X by its distance, and the gap.
type row struct {
	coefs map[int]value
	gap   value
}

// stretch is rows that repeat. There is one for each residue class of the Index.
type stretch []row

func (s stretch) at(residue int) row { return s[rational.Mod(residue, len(s))] }

// check returns an error unless X can be a polynomial plus powers.
func (s stretch) check() error {
	varies := algebra.Uses(Index)
	for _, r := range s {
		if slices.ContainsFunc(slices.Collect(maps.Values(r.coefs)), func(c value) bool { return c.Has(varies) }) {
			return ErrNoRatio
		}
	}
	for k, r := range s {
		for distance := range r.coefs {
			if max(distance, -distance) > 1 {
				return ErrWide
			}
		}
		if !r.coefs[1].Equal(s.at(k + 1).coefs[-1]) {
			return ErrNoRatio
		}
		if r.gap.Den().Has(varies) || r.gap.Has(func(v *rational.Var) bool { return v.Name != Index && varies(v) }) {
			return errors.New("the load is no polynomial along the truss")
		}
	}
	return nil
}

// period returns that of the coefficients, which may be shorter than that of the gaps.
func (s stretch) period() int {
	for period := 1; ; period++ {
		repeats := len(s)%period == 0
		for k := 0; k < len(s) && repeats; k++ {
			repeats = maps.EqualFunc(s[k].coefs, s.at(k+period).coefs, value.Equal)
		}
		if repeats {
			return period
		}
	}
}

func solveDense(ctx context.Context, matrix [][]value, side []value) ([]value, error) {
	lu, err := sparse.Factor(ctx, sparse.FromDense(matrix), len(side))
	if err != nil {
		return nil, err
	}
	if lu.Rank() < len(side) {
		return nil, errors.New("the equations of the redundants are singular")
	}
	x, _ := lu.Solve(side)
	return x, nil
}

func zeros(size int) [][]value {
	matrix := make([][]value, size)
	for k := range matrix {
		matrix[k] = make([]value, size)
	}
	return matrix
}

// steady returns, for each residue class, the polynomial that satisfies all rows. The highest terms of
// what the rows leave over are cancelled, again and again.
func (s stretch) steady(ctx context.Context, p *cells.Path) []value {
	k := rational.Symbol(Index)
	cycle := zeros(len(s))
	degree := 0
	for residue, r := range s {
		for distance, coef := range r.coefs {
			entry := &cycle[residue][rational.Mod(residue+distance, len(s))]
			*entry = entry.Add(coef)
		}
		degree = max(degree, r.gap.Num().Degree(Index))
	}
	x := make([]value, len(s))
	for ; degree >= 0 && !p.Failed(); degree-- {
		side := make([]value, len(s))
		for residue, r := range s {
			rest := r.gap
			for distance, coef := range r.coefs {
				rest = rest.Add(coef.Mul(at(p, x[rational.Mod(residue+distance, len(s))], k.Add(rational.Whole(distance)))))
			}
			if coefs := rest.Num().Coefs(Index); degree < len(coefs) {
				side[residue] = rational.Quo(coefs[degree], rest.Den()).Neg()
			}
		}
		top, err := solveDense(ctx, cycle, side)
		p.Adopt(err)
		for residue, c := range top {
			x[residue] = x[residue].Add(c.Mul(k.Pow(degree)))
		}
	}
	return x
}

// condensed is one period of a stretch with no gaps, between two rows whose number is a multiple of it.
type condensed struct {
	// left and right give each X in it from those two.
	left, right []value
	// d and e are the coefficients of the equation that is left between such rows.
	d, e value
}

func (s stretch) condense(ctx context.Context, p *cells.Path) condensed {
	period, one := s.period(), rational.Whole(1)
	matrix := zeros(period + 1)
	matrix[0][0], matrix[period][period] = one, one
	for k := 1; k < period; k++ {
		for distance, coef := range s[k].coefs {
			matrix[k][k+distance] = coef
		}
	}
	var shares [2][]value
	for end := range shares {
		side := make([]value, period+1)
		side[end*period] = one
		x, err := solveDense(ctx, matrix, side)
		p.Adopt(err)
		shares[end] = append(x, side...)[:period+1] // after an error any values will do
	}
	left, right, first := shares[0], shares[1], s[0].coefs
	return condensed{left, right, first[0].Add(first[1].Mul(left[1])).Add(first[-1].Mul(right[period-1])), first[1].Mul(right[1])}
}

// waves returns the two solutions with no gaps, in one residue class. They die away from the rows
// just before and just after a range.
func (c condensed) waves(p *cells.Path, r *ratio, from, to value, residue int) [2]value {
	period, one := len(c.left)-1, from.One()
	place := residue % period
	start := rational.Symbol(Index).Sub(rational.Whole(place)).Scale(rational.Frac(1, int64(period)))
	first := p.Floor(from.Sub(one).Scale(rational.Frac(1, int64(period))))
	last := p.Floor(to.Add(one).Neg().Scale(rational.Frac(1, int64(period)))).Neg()
	mu := r.power(one)
	return [2]value{
		c.left[place].Add(c.right[place].Mul(mu)).Mul(r.power(start.Sub(first))),
		c.left[place].Mul(mu).Add(c.right[place]).Mul(r.power(last.Sub(start).Sub(one))),
	}
}

// blocks returns the part of a range that is whole blocks of rows, where the blocks do not act on each other.
func (s stretch) blocks(p *cells.Path, from, to value) (first, last value) {
	for !s.at(remainder(p, from, len(s))).coefs[-1].IsZero() && !p.Failed() {
		from = from.Add(from.One())
	}
	for !s.at(remainder(p, to, len(s))).coefs[1].IsZero() && !p.Failed() {
		to = to.Sub(to.One())
	}
	return from, to
}
