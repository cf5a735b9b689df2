package algebra

import (
	"maps"

	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/interval"
)

// SearchPoints is the number of scattered points that SeemsNeverPositive starts from.
const SearchPoints = 1000

// SeemsNeverPositive reports whether a search over the symbols of x finds it negative, and nowhere
// positive. The answer serves to refuse a file, and never to accept a proof.
//
// The search scatters points over many orders of magnitude, and then climbs from the best of them in
// ever smaller steps. That finds a narrow range too, as that of h²/1000 − (a − 3h)².
func SeemsNeverPositive(x rational.Value) bool {
	const halvings, mostMoves = 40, 1000 // round numbers that bound the time
	if signs := SignsOf(x); signs != AnySign {
		return signs&Positive == 0
	}
	s, names := search{product: x.Num().Mul(x.Den())}, Symbols(x)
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

// search keeps the point at which a polynomial is greatest, relative to the sizes of its terms.
type search struct {
	product rational.Poly
	best    map[string]value
	score   interval.Interval
}

func (s *search) isPositive() bool { return s.best != nil && s.score.Sign() > 0 }

// visit reports whether a point is the best so far.
func (s *search) visit(point map[string]value) bool {
	const bits = 192
	e := NewEncloser(bits, point)
	var size interval.Interval
	for _, t := range s.product {
		term := e.Poly(rational.Poly{t})
		if term.Sign() < 0 {
			term = term.Neg()
		}
		size = size.Add(term)
	}
	score := e.Poly(s.product).Mul(size.Inv())
	if score.Sign() == 0 || s.best != nil && score.Sub(s.score).Sign() <= 0 {
		return false
	}
	s.best, s.score = point, score
	return true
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
func scatteredPoint(names []string, trial int) map[string]value {
	point, reach, state := map[string]value{}, (trial+7)/8, uint64(trial)
	for _, name := range names {
		state = state*6364136223846793005 + 1442695040888963407 // Knuth's multiplier scatters the exponents
		point[name] = rational.Frac(5, 4).Pow(int(state>>33)%(2*reach+1) - reach).Value()
	}
	return point
}
