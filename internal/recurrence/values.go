package recurrence

import (
	"math"
	"slices"

	"github.com/trussform/trussform/internal/rational"
)

// Terms that hold symbols are brought to one denominator, and taken apart into a sequence of numbers
// for each monomial above the line. So (a + c)/(2b), (2a + c)/b, (9a + 3c)/(2b) give 1/2, 2, 9/2 for a/b
// and 1/2, 1, 3/2 for c/b, whatever has cancelled in each. The whole is as well confirmed as its weakest part.

// ValueTerm is one member of a sequence whose terms may hold symbols.
type ValueTerm struct {
	At    int
	Value rational.Value
}

// FindValues is Find for terms that may hold symbols. It returns the formula of each residue class, or nil.
// The caller must test it on the first terms, and on those in which a factor has cancelled.
func FindValues(terms []ValueTerm, name string, enough int) []rational.Value {
	numbers := func(terms []Term) Fit {
		if fit, ok := Find(terms, name, enough); ok {
			return fit
		}
		return Fit{}
	}
	return fitter{name, enough, numbers}.values(terms).Classes
}

// fitter fits terms with symbols. Each of its methods returns a fit with no classes if it fails.
type fitter struct {
	name    string
	enough  int
	numbers func([]Term) Fit
}

func (f fitter) values(terms []ValueTerm) Fit {
	if fit := f.ratios(terms); fit.Classes != nil {
		return fit
	}
	if den := sharedDenominator(terms); den != nil {
		nums := make([]rational.Poly, len(terms))
		for i, t := range terms {
			rest, _ := den.Div(t.Value.Den())
			nums[i] = t.Value.Num().Mul(rest)
		}
		fit := f.polynomials(terms, nums)
		for r, v := range fit.Classes {
			fit.Classes[r] = v.Div(den.Value())
		}
		fit.weakest = fit.weakest.Div(den.Value())
		return fit
	}
	// A denominator that changes is fitted class by class, for the commonest periods only.
	for _, period := range []int{1, 2, 3, 4, 6} {
		if fit := f.quotientsByClass(terms, period); fit.Classes != nil {
			return fit
		}
	}
	return Fit{}
}

// ratios fits the last terms without a gap, if their law has a ratio that holds a symbol.
func (f fitter) ratios(terms []ValueTerm) Fit {
	first := len(terms) - 1
	for first > 0 && terms[first-1].At == terms[first].At-1 {
		first--
	}
	var values []rational.Value
	for _, t := range terms[first:] {
		values = append(values, t.Value)
	}
	fit, _ := FindInSymbols(values, terms[first].At, f.name, f.enough)
	return fit
}

// sharedDenominator returns a denominator that serves all the terms, if the later half
// of them brings no new polynomial factor.
func sharedDenominator(terms []ValueTerm) rational.Poly {
	// Chosen by trial. Looser limits clear more denominators, at the price of multiplying
	// out ones that grow with the variable and belong to quotients.
	const (
		lastNewFactor = 6    // the last term that may bring one, however many there are
		growth, slack = 4, 8 // limit the size of the shared denominator by that of a term's own
	)
	den := terms[0].Value.Den()
	for i, t := range terms {
		own := t.Value.Den()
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

// together returns the evidence of a law that is made of several fits, with room for its classes.
func together(parts ...Fit) Fit {
	whole := Fit{From: math.MinInt, Spare: math.MaxInt}
	period := 1
	for _, part := range parts {
		if part.fewest() < whole.fewest() {
			whole.weakest = part.weakest
		}
		whole.From = max(whole.From, part.From)
		whole.Spare = min(whole.Spare, part.Spare)
		whole.evidence = append(whole.evidence, part.evidence...)
		period = rational.LCM(period, part.Period())
	}
	whole.Classes = make([]rational.Value, period)
	return whole
}

// polynomials fits one polynomial for each of the terms, monomial by monomial.
func (f fitter) polynomials(terms []ValueTerm, polys []rational.Poly) Fit {
	type column struct {
		monomial rational.Value
		terms    []Term
	}
	var columns []column
	place := map[string]int{}
	for i, p := range slices.Backward(polys) {
		for _, t := range p {
			key := t.Mono.String()
			if _, ok := place[key]; !ok {
				place[key] = len(columns)
				columns = append(columns, column{t.Mono.Poly().Value(), make([]Term, len(terms))})
			}
			columns[place[key]].terms[i].Value = t.Coef
		}
	}
	if columns == nil { // all the terms are zero
		columns = []column{{rational.Whole(1), make([]Term, len(terms))}}
	}
	fits := make([]Fit, len(columns))
	period := 1
	for i, c := range columns {
		for j, t := range terms {
			c.terms[j].At = t.At
		}
		fits[i] = f.numbers(c.terms)
		fits[i].weakest = c.monomial
		if fits[i].Classes == nil {
			return fits[i]
		}
		period = rational.LCM(period, fits[i].Period())
		if period > MaxPeriod && i > 0 {
			return Fit{}
		}
	}
	whole := together(fits...)
	parts := make([]rational.Value, len(columns))
	for r := range whole.Classes {
		for i, c := range columns {
			parts[i] = fits[i].Class(r).Mul(c.monomial)
		}
		whole.Classes[r] = rational.Sum(parts)
	}
	return whole
}

func (f fitter) quotientsByClass(terms []ValueTerm, period int) Fit {
	parts := make([]Fit, period)
	for r := range parts {
		own := slices.DeleteFunc(slices.Clone(terms), func(t ValueTerm) bool { return rational.Mod(t.At, period) != r })
		parts[r] = f.quotients(own)
		if parts[r].Classes == nil {
			return Fit{}
		}
		if period > 1 {
			parts[r].evidence = append(parts[r].evidence, class{period, r, parts[r].Spare})
		}
	}
	whole := together(parts...)
	whole.weakest = rational.Value{} // a monomial of the numerator or denominator is no coefficient of the terms
	whole.Classes = make([]rational.Value, rational.LCM(period, whole.Period()))
	for r := range whole.Classes {
		whole.Classes[r] = parts[r%period].Class(r)
	}
	return whole
}

// quotients handles a denominator that changes with the variable, such as (nf + h)².
// It scales each value so that one chosen coefficient of the denominator is 1, and fits
// numerator and denominator apart. A term in which something cancelled is left out.
func (f fitter) quotients(terms []ValueTerm) Fit {
	if !slices.ContainsFunc(terms, func(t ValueTerm) bool { return !t.Value.IsZero() }) {
		return Fit{Classes: make([]rational.Value, 1), Spare: len(terms) - 1}
	}
	model := terms[len(terms)-1].Value.Den()
	for _, t := range terms[max(0, len(terms)-3):] {
		if den := t.Value.Den(); den[0].Mono.Degree() > model[0].Mono.Degree() {
			model = den
		}
	}
	anchor := slices.MinFunc(model, func(a, b rational.Term) int { return a.Coef.Abs().Cmp(b.Coef.Abs()) }).Mono.String()
	var kept []ValueTerm
	var nums, dens []rational.Poly
	for _, t := range terms {
		den := t.Value.Den()
		at := slices.IndexFunc(den, func(x rational.Term) bool { return x.Mono.String() == anchor })
		if at >= 0 && den[0].Mono.String() == model[0].Mono.String() {
			scale := den[at].Coef.Inv()
			kept = append(kept, t)
			nums = append(nums, t.Value.Num().Scale(scale))
			dens = append(dens, den.Scale(scale))
		}
	}
	if 3*len(kept) < 2*len(terms) { // cancelling in over a third of the terms is no accident
		return Fit{}
	}
	below := f.polynomials(kept, dens)
	if below.Classes == nil {
		return Fit{}
	}
	above := f.polynomials(kept, nums)
	if above.Classes == nil {
		return Fit{}
	}
	whole := together(above, below)
	for r := range whole.Classes {
		if den := below.Class(r); !den.IsZero() {
			whole.Classes[r] = above.Class(r).Div(den)
		}
	}
	return whole
}
