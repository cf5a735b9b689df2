package samples

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/factoring"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// This file tells early that a wider window would find no formula either.

// GrowthError reports values that grow more complex with every order, as a sum of
// unlike terms does. More orders would not help a fit.
type GrowthError struct{ What string }

func (e *GrowthError) Error() string {
	return e.What + " with the order, so that no formula of a fixed size fits"
}

// When to stop widening a window. These numbers were chosen by trial: lower ones say "not found"
// or turn to a sum over the bars sooner, and may give up on a law that needs many terms.
const (
	// From a window of so many orders, denominators count as growing if the last third adds
	// over so many bits. Tables start at higher orders, so there the last two thirds of a narrower window do.
	denominatorWindow, tableWindow, denominatorGain = 34, 14, 8
	// A prime is large beyond so many times the window. It is sought in so many last orders.
	largePrimeRatio, factoredOrders = 100, 6
	// costlyWindow is the widest for numbers that grow exponentially, or a matrix in symbols.
	costlyWindow = 120
)

// size is how complex the values of some forms get.
type size struct{ keys, degree, denBits, bits, recurrences int }

func sizeOf(forms []piecewise.Form) (s size) {
	recurrences := map[string]bool{}
	for _, c := range slices.Concat(forms...) {
		s.keys = max(s.keys, len(c.Values))
		for _, v := range c.Values {
			s.degree = max(s.degree, v.Den()[0].Mono.Degree())
			for _, t := range v.Num() {
				s.denBits, s.bits = max(s.denBits, t.Coef.Den().BitLen()), max(s.bits, t.Coef.BitLen())
			}
			for _, x := range v.Vars() {
				if atom := algebra.AtomOf(x); atom != nil && atom.IsCall(expr.Recurrent) {
					recurrences[x.Name] = true
				}
			}
		}
	}
	s.recurrences = len(recurrences)
	return s
}

// ratioOfPowers returns an error if the growing denominators at the end of a window have large primes.
// Harmonic numbers and plain powers have small ones.
func ratioOfPowers(window []piecewise.Form) error {
	large := func(p rational.PrimePower) bool { return p.Prime.Cmp(rational.Int(largePrimeRatio*len(window))) > 0 }
	for _, c := range slices.Concat(window[len(window)-factoredOrders:]...) {
		for _, v := range c.Values {
			if slices.ContainsFunc(v.Coef().Den().Primes(), large) {
				return search.Failf("the denominators of the coefficients grow exponentially, as in a ratio of powers; such formulas are not sought")
			}
		}
	}
	return nil
}

// hopelessTables looks at a window of tables that could not be fitted. Each has been cut into pieces with laws of their own.
func hopelessTables(window []piecewise.Form) error {
	n := len(window)
	if n < tableWindow {
		return nil
	}
	early, middle, late := sizeOf(window[:n/3]), sizeOf(window[:2*n/3]), sizeOf(window)
	switch {
	case early.recurrences < middle.recurrences && middle.recurrences < late.recurrences && late.recurrences >= n:
		return search.Failf("along the group the values follow a recurrence whose first terms change with the order; such formulas are not sought")
	case late.denBits > early.denBits+denominatorGain:
		return ratioOfPowers(window)
	}
	return nil
}

// hopeless looks at a window that could not be fitted.
func (s *Sampler) hopeless(window []piecewise.Form) error {
	n := len(window)
	early, middle, late := sizeOf(window[:n/3]), sizeOf(window[:2*n/3]), sizeOf(window)
	switch {
	case early.keys < middle.keys && middle.keys < late.keys:
		return &GrowthError{What: "the number of different lengths grows"}
	case early.degree < middle.degree && middle.degree < late.degree:
		return &GrowthError{What: "the degree of the denominator grows"}
	case n >= denominatorWindow && late.denBits > middle.denBits+denominatorGain:
		if err := ratioOfPowers(window); err != nil || late.denBits <= n {
			return err
		}
		return &GrowthError{What: "the denominators of the coefficients grow"}
	case n >= costlyWindow && (late.bits > n || !s.NumericMatrix):
		return search.Failf("no recurrence, polynomial or rational function fits %d orders in a row", n)
	}
	return nil
}

// UnlikeTermsGrow returns an error if one value of a table holds more lengths, or more divisors, at each of a few
// orders. It is then an open sum, and a fit would try for minutes.
func (s *Sampler) UnlikeTermsGrow(t *Table) error {
	const orders = 4 // chosen by trial: fewer mistake early growth for a law, more are slow
	if len(s.Family.Orders) == 0 || !s.hasOwnLengths && s.NumericMatrix {
		return nil
	}
	first := max(1, s.lastLandmark()-s.Family.Orders[0].Least)
	lengths, divisors := make([]int, orders), make([]int, orders)
	for k := range orders {
		point := s.Shifted(first + k)
		if s.tooCostly(t)(point) {
			return nil
		}
		r, err := s.read(t, point, false)
		if err != nil {
			return nil // it comes up again in the search
		}
		var below rational.Poly
		for _, e := range r.entries {
			lengths[k], below = max(lengths[k], len(standInsOf(e.Sample))), longestDivisor(e.Sample, below)
		}
		if len(below) > 1 {
			_, factors := factoring.Factor(below)
			divisors[k] = len(slices.DeleteFunc(factors, func(f rational.Factor) bool { return len(f.Poly) == 1 }))
		}
		if !rises(lengths[:k+1]) && !rises(divisors[:k+1]) {
			return nil
		}
	}
	if rises(lengths) {
		return &GrowthError{What: "the number of different lengths grows"}
	}
	return &GrowthError{What: "the degree of the denominator grows"}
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

// PiecesGrow returns an error if a group takes more pieces at each of three orders. Forces seldom do
// that, but displacements often, and a whole search among such tables takes minutes.
func (s *Sampler) PiecesGrow(t *Table) error {
	// The gap is a multiple of the usual periods; the rest was chosen by trial.
	const first, gap, few = 10, 12, 6
	if len(s.Family.Orders) == 0 || gap%s.Changes.Period != 0 {
		return nil
	}
	last, step := few, first+s.lastLandmark()
	for k := range 3 {
		point := s.Shifted(step + k*gap)
		if s.tooCostly(t)(point) || step > first+gap+s.Family.Orders[0].Least {
			return nil
		}
		form, err := s.At(t, point, false)
		if err != nil || form != nil && len(form) <= last {
			return nil // an error comes up again in the search
		}
		if form == nil && k > 0 {
			break
		}
		last = max(last, len(form))
	}
	return search.Failf("the displacements follow no law from joint to joint: the larger the truss, the more pieces they need")
}
