package samples

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/stiffness"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/decimal"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// Greatest returns an entry for each bar of a group: 1 if it is among the most stretched, or with a sense of −1 the most
// compressed, and else 0. The forces are compared to more digits the larger the truss, since those in a chain draw close by a
// ratio from panel to panel. It reports false if the forces do not keep their proportions when the symbols change.
func (s *Sampler) Greatest(load, group string, sense int, point []int) (entries []search.Entry, isSure bool, _ error) {
	const perOrder, spare = 4, 10 // digits
	digits := ComparedDigits + perOrder*slices.Max(append([]int{0}, point...))
	var draws [2][]*big.Float
	var t *family.Truss
	for draw := range draws {
		solved, err := s.store.forces.Get(fmt.Sprint(load, point, draw), func() (solved barForces, err error) {
			f, _ := s.withNumbers(point, draw, hundredths)
			if solved.Truss, err = f.Build(point...); err != nil {
				return solved, err
			}
			answers, err := stiffness.Precise(s.ctx, solved.Truss, digits+spare, stiffness.Question{Load: load})
			if err == nil {
				solved.forces = answers[0].Numbers[solved.Dim*len(solved.Joints):]
			}
			return solved, err
		})
		if err != nil {
			return nil, false, err
		}
		t, draws[draw] = solved.Truss, solved.forces
	}
	bars, bits := BarsOf(t, group), decimal.Bits(digits)
	var largest, greatest int // in size among all bars, and of the sense in the group
	for bar := range t.Bars {
		if new(big.Float).Abs(draws[0][bar]).Cmp(new(big.Float).Abs(draws[0][largest])) > 0 {
			largest = bar
		}
	}
	// share is a force over the largest, rounded, with the sign of the sense.
	share := func(draw, bar int) *big.Int {
		x := new(big.Float).SetPrec(2 * bits)
		if draws[draw][largest].Sign() != 0 {
			x.Quo(draws[draw][bar], new(big.Float).Abs(draws[draw][largest]))
		}
		whole, _ := x.SetMantExp(x, int(bits)).Int(nil)
		return whole.Mul(whole, big.NewInt(int64(sense)))
	}
	isNear := func(a, b *big.Int) bool { return new(big.Int).Sub(a, b).BitLen() <= 2 }
	for k, bar := range bars {
		if !isNear(share(0, bar), share(1, bar)) {
			return nil, false, nil
		}
		if k == 0 || share(0, bar).Cmp(share(0, greatest)) > 0 {
			greatest = bar
		}
	}
	for _, bar := range bars {
		e := search.Entry{At: t.Bars[bar].Index.Ints()}
		if top := share(0, greatest); top.Sign() > 0 && !isNear(top, new(big.Int)) && isNear(share(0, bar), top) {
			e.Values = map[string]value{piecewise.ShapeKey: rational.Whole(1)}
		}
		entries = append(entries, e)
	}
	return entries, true, nil
}

// barForces is those of a truss in numbers.
type barForces struct {
	*family.Truss
	forces []*big.Float
}
