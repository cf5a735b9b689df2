package eval

import (
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/interval"
)

// SearchPoints is the number of scattered points that SeemsNeverPositive starts from.
const SearchPoints = 1000

// SeemsNeverPositive reports whether a search over their symbols finds some of the values negative, and
// nowhere all of them positive. The answer serves to refuse a file, and never to accept a proof.
//
// The search scatters points over many orders of magnitude, and then climbs from the best of them in
// ever smaller steps. That finds a narrow range too, as that of h²/1000 − (a − 3h)².
func SeemsNeverPositive(values ...rational.Value) bool {
	const halvings, mostMoves = 40, 1000 // round numbers that bound the time
	var s search
	var names []string
	for _, x := range values {
		switch signs := algebra.SignsOf(x); {
		case signs&algebra.Positive == 0:
			return true
		case signs == algebra.AnySign:
			s.products, names = append(s.products, x.Num().Mul(x.Den())), append(names, algebra.Symbols(x)...)
		}
	}
	if s.products == nil {
		return false
	}
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	for trial := 0; trial < SearchPoints && !s.isPositive(); trial++ {
		s.visit(scatteredPoint(names, trial))
	}
	halved := 0
	for move := 0; s.best != nil && !s.isPositive() && halved < halvings && move < mostMoves; move++ {
		if !s.climb(names, rational.Int(1).Add(rational.Int(2).Pow(-halved))) {
			halved++
		}
	}
	return s.best != nil && !s.isPositive()
}

// search keeps the point at which the least of some polynomials is greatest, each relative to the sizes of its terms.
type search struct {
	products []rational.Poly
	best     map[string]rational.Value
	score    interval.Interval
}

func (s *search) isPositive() bool { return s.best != nil && s.score.Sign() > 0 }

// visit reports whether a point is the best so far.
func (s *search) visit(point map[string]rational.Value) bool {
	const bits = 192
	e := algebra.NewEncloser(bits, point)
	var score interval.Interval
	for k, product := range s.products {
		own := relativeValue(e, product)
		if own.Sign() == 0 {
			return false
		}
		if k == 0 || own.Sub(score).Sign() < 0 {
			score = own
		}
	}
	if s.best != nil && score.Sub(s.score).Sign() <= 0 {
		return false
	}
	s.best, s.score = point, score
	return true
}

// relativeValue returns a polynomial over the sum of the sizes of its terms.
func relativeValue(e *algebra.Encloser, f rational.Poly) interval.Interval {
	var size interval.Interval
	for _, t := range f {
		term := e.Poly(rational.Poly{t})
		if term.Sign() < 0 {
			term = term.Neg()
		}
		size = size.Add(term)
	}
	return e.Poly(f).Mul(size.Inv())
}

// climb multiplies or divides one symbol by a factor, and reports whether any such step helps.
func (s *search) climb(names []string, factor rational.Rat) bool {
	for _, name := range names {
		for _, step := range []rational.Rat{factor, factor.Inv()} {
			point := maps.Clone(s.best)
			point[name] = point[name].Scale(step)
			if s.visit(point) {
				return true
			}
		}
	}
	return false
}

// scatteredPoint gives each symbol a power of 5/4. All are 1 at first, and they spread further from trial to trial.
func scatteredPoint(names []string, trial int) map[string]rational.Value {
	point, reach, state := map[string]rational.Value{}, (trial+7)/8, uint64(trial)
	for _, name := range names {
		state = state*6364136223846793005 + 1442695040888963407 // Knuth's multiplier scatters the exponents
		point[name] = rational.Frac(5, 4).Pow(int(state>>33)%(2*reach+1) - reach).Value()
	}
	return point
}
