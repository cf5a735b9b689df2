// Package recurrence finds a closed form for a sequence. It knows no mechanics.
//
// It tries, in rising generality: one rational function of n; a linear recurrence with
// constant coefficients; a rational function on each residue class; and a recurrence
// after clearing a denominator in n. Each attempt is screened modulo a prime and then
// confirmed exactly. A few first terms may break the pattern, and terms may be missing.
// [FindValues] and [Guess] take terms that hold symbols.
//
// What it returns is a guess: it fits the terms given, and nothing more is known.
package recurrence

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/metering"
	"github.com/trussform/trussform/internal/rational/modular"
)

// MaxPeriod is the longest period that is looked for: the least that all of 1 to 7 divide.
const MaxPeriod = 420

// Term is one member of a sequence.
type Term struct {
	At    int
	Value rational.Rat
}

// Fit is a closed form. Its period is the number of its classes.
type Fit struct {
	// Classes holds the formula for each remainder of the variable.
	Classes []rational.Value
	// From is where the formula starts to hold.
	From int
	// Spare counts the terms that agree beyond those that were needed to find the formula.
	Spare int
	// evidence counts them by residue class. It is empty if one law holds for all indices.
	evidence []class
	// weakest is the monomial whose coefficient has the fewest spare terms, or has no law; 0 if none is singled out.
	weakest rational.Value
}

// Period returns the number of classes.
func (f Fit) Period() int { return len(f.Classes) }

// Class returns the formula that applies at n.
func (f Fit) Class(n int) rational.Value { return f.Classes[rational.Mod(n, f.Period())] }

// Find returns the closed form, in the named variable, that leaves the most spare terms,
// provided that these are enough. The terms must be in rising order. A class that has no
// terms gets the formula 0.
func Find(terms []Term, name string, enough int) (Fit, bool) {
	s, ok := newSequence(nil, terms, name)
	if !ok {
		return Fit{}, false
	}
	return s.find(enough)
}

func (s sequence) find(enough int) (Fit, bool) {
	best := s.search(enough)
	if best.Spare < enough {
		best = s.withDenominator(enough)
	}
	return best, best.Spare >= enough
}

// sequence is the terms with their images modulo the prime.
type sequence struct {
	meter  *budget.Meter
	name   string
	terms  []Term
	xs, ys []modular.Residue
	// eachClass asks for enough spare terms in every residue class, and not only in all.
	eachClass bool
}

func newSequence(meter *budget.Meter, terms []Term, name string) (sequence, bool) {
	s := sequence{meter: meter, name: name, terms: terms, xs: make([]modular.Residue, len(terms)), ys: make([]modular.Residue, len(terms))}
	ok := len(terms) > 0
	for i := 0; ok && i < len(terms); i++ {
		s.xs[i], _ = modular.Of(rational.Int(terms[i].At))
		s.ys[i], ok = modular.Of(terms[i].Value)
	}
	return s, ok
}

func (s sequence) span() int { return s.terms[len(s.terms)-1].At - s.terms[0].At + 1 }

func (s sequence) search(enough int) Fit {
	best := Fit{Spare: enough - 1}
	settled := func(fit Fit) bool {
		if fit.Spare > best.Spare && fit.Classes != nil && (!s.eachClass || fit.fewest() >= enough) {
			best = fit
		}
		return best.Classes != nil && best.From == s.terms[0].At
	}
	if settled(s.interpolate(enough)) || settled(s.recur(best.Spare+1)) {
		return best
	}
	for period := 2; period <= min(MaxPeriod, (s.span()+1)/2); period++ {
		if settled(s.byClass(period)) {
			break
		}
	}
	if best.Classes == nil {
		return Fit{}
	}
	return best
}

// class returns the terms whose index has the given remainder.
func (s sequence) class(period, remainder int) sequence {
	c := sequence{meter: s.meter, name: s.name}
	for i, t := range s.terms {
		if rational.Mod(t.At, period) == remainder {
			c.terms = append(c.terms, t)
			c.xs = append(c.xs, s.xs[i])
			c.ys = append(c.ys, s.ys[i])
		}
	}
	return c
}

// byClass fits each residue class by itself.
func (s sequence) byClass(period int) Fit {
	whole := Fit{Classes: make([]rational.Value, period), From: s.terms[0].At}
	parts := make([]Fit, period)
	for r := range parts {
		c := s.class(period, r)
		if len(c.terms) == 0 {
			continue
		}
		// With no gaps, a recurrence on the classes is one of the whole, which was tried.
		parts[r] = c.interpolate(1)
		if parts[r].Classes == nil && s.span() > len(s.terms) {
			parts[r] = c.recurInClass(period, r)
		}
		if parts[r].Classes == nil {
			return Fit{}
		}
		whole.Spare += parts[r].Spare
		whole.evidence = append(whole.evidence, class{period, r, parts[r].Spare})
		whole.evidence = append(whole.evidence, parts[r].evidence...)
		if parts[r].From > c.terms[0].At {
			whole.From = max(whole.From, parts[r].From-period+1)
		}
		whole.Classes = make([]rational.Value, rational.LCM(whole.Period(), parts[r].Period()))
	}
	for r := range whole.Classes {
		if part := parts[r%period]; part.Classes != nil {
			whole.Classes[r] = part.Class(r)
		}
	}
	return whole
}

// recurInClass looks for a recurrence in t, where n = period·t + remainder.
func (s sequence) recurInClass(period, remainder int) Fit {
	s.terms = slices.Clone(s.terms)
	for i, t := range s.terms {
		s.terms[i].At = (t.At - remainder) / period
	}
	inner := s.recur(2)
	if inner.Classes == nil {
		return Fit{}
	}
	fit := Fit{Classes: make([]rational.Value, period*inner.Period()), From: period*inner.From + remainder, Spare: inner.Spare}
	for _, c := range inner.evidence {
		fit.evidence = append(fit.evidence, class{period * c.period, period*c.remainder + remainder, c.spare})
	}
	env := eval.Own(map[string]rational.Value{s.name: rational.Symbol(s.name).Sub(rational.Whole(remainder)).Div(rational.Whole(period))})
	for r, v := range inner.Classes {
		var err error
		fit.Classes[period*r+remainder], err = env.Substitute(v)
		if err != nil {
			return Fit{}
		}
	}
	return fit
}

// withDenominator handles the likes of 2ⁿ/(n + 1). A factor αn + β of the denominator
// gives itself away wherever it is a prime.
func (s sequence) withDenominator(enough int) Fit {
	// Chosen by trial. Wider limits find more factors, and more that are there by chance.
	const (
		steepest, farthest = 4, 6 // α and |β|
		leastPrime         = 5    // 2 and 3 divide too many denominators to tell anything
		mostFactors        = 8
	)
	den := rational.Dense[rational.Rat]{rational.Int(1)}
	factors := 0
	if !slices.ContainsFunc(s.terms, func(t Term) bool { return !t.Value.IsInt() }) {
		return Fit{}
	}
	for slope := 1; slope <= steepest; slope++ {
		for shift := -farthest; shift <= farthest; shift++ {
			var powers []int
			for _, t := range s.terms {
				if p := slope*t.At + shift; p >= leastPrime && isPrime(p) && !t.Value.IsZero() {
					powers = append(powers, multiplicity(p, t.Value.Den()))
				}
			}
			slices.Sort(powers)
			for e := 0; len(powers) >= 2 && e < powers[len(powers)/4]; e++ {
				den = den.Mul(rational.Dense[rational.Rat]{rational.Int(shift), rational.Int(slope)})
				factors = factors + 1
			}
		}
	}
	var cleared []Term
	for _, t := range s.terms {
		if d := den.At(rational.Int(t.At)); d.IsZero() {
			cleared = nil
		} else {
			cleared = append(cleared, Term{t.At, t.Value.Mul(d)})
		}
	}
	c, ok := newSequence(s.meter, cleared, s.name)
	if !ok || factors == 0 || factors > mostFactors {
		return Fit{}
	}
	c.eachClass = s.eachClass
	fit := c.search(enough)
	for r, v := range fit.Classes {
		fit.Classes[r] = v.Div(s.polynomial(den))
	}
	return fit
}

func (s sequence) polynomial(p rational.Dense[rational.Rat]) rational.Value {
	return metering.Under(rational.FromDense(p, &rational.Var{Name: s.name}).Value(), s.meter)
}

func isPrime(n int) bool {
	for d := 2; d*d <= n; d++ {
		if n%d == 0 {
			return false
		}
	}
	return true
}

func multiplicity(p int, n rational.Rat) (e int) {
	for n = n.Div(rational.Int(p)); n.IsInt() && e < 8; n = n.Div(rational.Int(p)) {
		e++
	}
	return e
}
