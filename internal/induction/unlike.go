package induction

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/rational"
)

// unlikeTermsGrow returns an error if one value of a job holds more lengths, or more divisors, at each of a few
// orders. It is then an open sum, which only a job's fallback can build, and a fit would try for minutes.
func (d *deriver) unlikeTermsGrow(j *job) error {
	const orders = 4 // chosen by trial: fewer mistake early growth for a law, more are slow
	if j.fallback != nil || len(d.family.Orders) == 0 || !d.hasOwnLengths {
		return nil
	}
	marks, _ := d.landmarks(nil)
	first := max(1, slices.Max(append(marks, 0))-d.family.Orders[0].Least)
	lengths, divisors := make([]int, orders), make([]int, orders)
	for k := range orders {
		point := d.shifted(first + k)
		if d.tooCostly(j)(point) {
			return nil
		}
		r, err := d.read(j, point, false)
		if err != nil {
			return nil // it comes up again in the search
		}
		var below rational.Poly
		for _, e := range r.entries {
			lengths[k], below = max(lengths[k], len(standInsOf(e.Sample))), longestDivisor(e.Sample, below)
		}
		if len(below) > 1 {
			_, factors := below.Factor()
			divisors[k] = len(slices.DeleteFunc(factors, func(f rational.Factor) bool { return len(f.Poly) == 1 }))
		}
		if !rises(lengths[:k+1]) && !rises(divisors[:k+1]) {
			return nil
		}
	}
	if rises(lengths) {
		return &growthError{"the number of different lengths grows"}
	}
	return &growthError{"the degree of the denominator grows"}
}

// longestDivisor returns the denominator with the most terms, among those of a sample and one more.
func longestDivisor(s piecewise.Sample, longest rational.Poly) rational.Poly {
	for _, v := range s.Values {
		if len(v.Den()) > len(longest) {
			longest = v.Den()
		}
	}
	return longest
}

func rises(counts []int) bool {
	return slices.IsSorted(counts) && len(slices.Compact(slices.Clone(counts))) == len(counts)
}
