package search

import (
	"slices"

	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence"
)

// enough is how many spare terms a guess needs before it is worth checking. The checks
// that follow are what make it a result.
const enough = 2

type term struct {
	at    int
	value rational.Value
}

// fitValues guesses formulas, by residue class, for values that hold symbols. It takes
// them apart into one sequence of numbers for each monomial. It returns nil if it fails.
func fitValues(name string, terms []term) []rational.Value {
	if len(terms) > 1 && !slices.ContainsFunc(terms, func(t term) bool { return !t.value.Equal(terms[0].value) }) {
		return []rational.Value{terms[0].value}
	}
	if classes := fitBases(name, terms); classes != nil {
		return classes
	}
	if classes := fitRatios(name, terms); classes != nil {
		return classes
	}
	if den := sharedDenominator(terms); den != nil {
		nums := make([]rational.Poly, len(terms))
		for i, t := range terms {
			rest, _ := den.Div(t.value.Den())
			nums[i] = t.value.Num().Mul(rest)
		}
		classes := fitPolys(name, terms, nums)
		for r, v := range classes {
			classes[r] = v.Div(den.Value())
		}
		return classes
	}
	// A denominator that changes is fitted class by class, for the commonest periods only.
	for _, period := range []int{1, 2, 3, 4, 6} {
		if classes := fitQuotientsByClass(name, terms, period); classes != nil {
			return classes
		}
	}
	return nil
}

// sharedDenominator returns a denominator that serves all the terms, if the later half
// of them brings no new polynomial factor.
func sharedDenominator(terms []term) rational.Poly {
	// Chosen by trial. Looser limits clear more denominators, at the price of multiplying
	// out ones that grow with the variable and belong to fitQuotients.
	const (
		lastNewFactor = 6    // the last term that may bring one, however many there are
		growth, slack = 4, 8 // limit the size of the shared denominator by that of a term's own
	)
	den := terms[0].value.Den()
	for i, t := range terms {
		own := t.value.Den()
		if own.IsConst() || own.Equal(den) {
			continue
		}
		extra, _ := own.Div(rational.GCD(den, own))
		if len(extra) > 1 && i > min(len(terms)/2, lastNewFactor) {
			return nil
		}
		den = den.Mul(extra)
		if len(den) > growth*len(own)+slack && len(extra) > 1 {
			return nil
		}
	}
	return den
}

func fitPolys(name string, terms []term, polys []rational.Poly) []rational.Value {
	type column struct {
		mono  rational.Monomial
		terms []recurrence.Term
	}
	var columns []column
	place := map[string]int{}
	for i, p := range slices.Backward(polys) {
		for _, t := range p {
			key := t.Mono.String()
			if _, ok := place[key]; !ok {
				place[key] = len(columns)
				columns = append(columns, column{t.Mono, make([]recurrence.Term, len(terms))})
			}
			columns[place[key]].terms[i].Value = t.Coef
		}
	}
	fits := make([]recurrence.Fit, len(columns))
	period := 1
	for i, c := range columns {
		for j, t := range terms {
			c.terms[j].At = t.at
		}
		var ok bool
		fits[i], ok = recurrence.Find(c.terms, name, enough)
		if !ok {
			return nil
		}
		period = rational.LCM(period, fits[i].Period())
		if period > recurrence.MaxPeriod {
			return nil
		}
	}
	classes := make([]rational.Value, period)
	parts := make([]rational.Value, len(columns))
	for r := range classes {
		for i, c := range columns {
			parts[i] = fits[i].Class(r).Mul(c.mono.Poly().Value())
		}
		classes[r] = rational.Sum(parts)
	}
	return classes
}

func fitQuotientsByClass(name string, terms []term, period int) []rational.Value {
	parts := make([][]rational.Value, period)
	total := period
	for r := range parts {
		own := slices.DeleteFunc(slices.Clone(terms), func(t term) bool { return rational.Mod(t.at, period) != r })
		parts[r] = fitQuotients(name, own)
		if parts[r] == nil {
			return nil
		}
		total = rational.LCM(total, len(parts[r]))
	}
	classes := make([]rational.Value, total)
	for r := range classes {
		classes[r] = parts[r%period][r%len(parts[r%period])]
	}
	return classes
}

// fitQuotients handles a denominator that changes with the variable, such as (nf + h)².
// It scales each value so that one chosen coefficient below the line is 1, and fits
// above and below the line apart. A term in which something cancelled is left out.
func fitQuotients(name string, terms []term) []rational.Value {
	if !slices.ContainsFunc(terms, func(t term) bool { return !t.value.IsZero() }) {
		return make([]rational.Value, 1)
	}
	model := terms[len(terms)-1].value.Den()
	for _, t := range terms[max(0, len(terms)-3):] {
		if den := t.value.Den(); den[0].Mono.Degree() > model[0].Mono.Degree() {
			model = den
		}
	}
	anchor := slices.MinFunc(model, func(a, b rational.Term) int { return a.Coef.Abs().Cmp(b.Coef.Abs()) }).Mono.String()
	var kept []term
	var nums, dens []rational.Poly
	for _, t := range terms {
		den := t.value.Den()
		at := slices.IndexFunc(den, func(x rational.Term) bool { return x.Mono.String() == anchor })
		if at >= 0 && den[0].Mono.String() == model[0].Mono.String() {
			scale := den[at].Coef.Inv()
			kept = append(kept, t)
			nums = append(nums, t.value.Num().Scale(scale))
			dens = append(dens, den.Scale(scale))
		}
	}
	if 3*len(kept) < 2*len(terms) { // cancelling in over a third of the terms is no accident
		return nil
	}
	below := fitPolys(name, kept, dens)
	if below == nil {
		return nil
	}
	above := fitPolys(name, kept, nums)
	if above == nil {
		return nil
	}
	classes := make([]rational.Value, rational.LCM(len(above), len(below)))
	for r := range classes {
		if den := below[r%len(below)]; !den.IsZero() {
			classes[r] = above[r%len(above)].Div(den)
		}
	}
	return classes
}
