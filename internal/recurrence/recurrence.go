package recurrence

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/modular"
)

// Recurrence is u(n) = Coefs[0]·u(n−1) + Coefs[1]·u(n−2) + …
type Recurrence []rational.Rat

// next returns the term that follows the given ones.
func (c Recurrence) next(before []rational.Rat) (u rational.Rat) {
	for j, coef := range c {
		if !coef.IsZero() {
			u = u.Add(coef.Mul(before[len(before)-1-j]))
		}
	}
	return u
}

// extend returns the terms, continued to the given number.
func (c Recurrence) extend(terms []rational.Rat, count int) []rational.Rat {
	for terms = slices.Clip(terms); len(terms) < count; {
		terms = append(terms, c.next(terms))
	}
	return terms
}

// characteristic returns xᵏ − c₁xᵏ⁻¹ − … − c_k.
func (c Recurrence) characteristic() rational.Dense[rational.Rat] {
	p := make(rational.Dense[rational.Rat], len(c), len(c)+1)
	for j, coef := range c {
		p[len(c)-1-j] = coef.Neg()
	}
	return append(p, rational.Int(1))
}

func fromCharacteristic(p rational.Dense[rational.Rat]) (c Recurrence) {
	for _, coef := range slices.Backward(p[:p.Degree()]) {
		c = append(c, coef.Div(p[p.Degree()]).Neg())
	}
	return c
}

// berlekampMassey returns the connection polynomial 1 − c₁x − c₂x² − … of the shortest
// recurrence of the terms, and the number of terms that it needs to start (Massey, 1969).
func berlekampMassey[T rational.Field[T]](meter *budget.Meter, terms []T) (connection rational.Dense[T], length int) {
	var zero T
	connection = rational.Dense[T]{zero.One()}
	last := connection
	lastMiss := zero.One()
	shift := 1
	for n := range terms {
		meter.Check()
		var miss T
		for j, c := range connection {
			miss = miss.Add(c.Mul(terms[n-j]))
		}
		if !miss.IsZero() {
			before := connection
			connection = connection.Sub(append(make(rational.Dense[T], shift), last.Scale(miss.Mul(lastMiss.Inv()))...))
			if 2*length <= n {
				length, last, lastMiss, shift = n+1-length, before, miss, 0
			}
		}
		shift++
	}
	return connection, length
}

// Shortest returns the shortest recurrence of consecutive terms, if it leaves at least
// the given number of spare terms. The recurrence gives every term after the first length.
func Shortest(meter *budget.Meter, terms []rational.Rat, enough int) (c Recurrence, length int, ok bool) {
	images := make([]modular.Residue, len(terms))
	for i, t := range terms {
		images[i], _ = modular.Of(t)
	}
	screen, length := berlekampMassey(meter, images)
	if len(terms)-2*length < enough {
		return nil, 0, false
	}
	// The coefficients are nearly always small, and can be read back from their images.
	for _, coef := range screen[1:] {
		c = append(c, fractionOf(coef).Neg())
	}
	for n := length; n < len(terms); n++ {
		if !c.next(terms[:n]).Equal(terms[n]) {
			exact, length := berlekampMassey(meter, terms)
			return Recurrence(exact.Scale(rational.Int(-1))[1:]), length, len(terms)-2*length >= enough
		}
	}
	return c, length, true
}

// recur fits a recurrence to the longest run without gaps, and solves it. The terms
// after that run must follow it too, and count as spare.
func (s sequence) recur(enough int) Fit {
	var start, end int
	for i, j := 0, 1; j <= len(s.terms); j++ {
		if j == len(s.terms) || s.terms[j].At != s.terms[j-1].At+1 {
			if j-i > end-start {
				start, end = i, j
			}
			i = j
		}
	}
	run := make([]rational.Rat, end-start)
	for i := range run {
		run[i] = s.terms[start+i].Value
	}
	c, length, ok := Shortest(s.meter, run, max(0, enough-(len(s.terms)-len(run))))
	const sparsest = 64 // indices a term; a round number that bounds the work of running through gaps
	if !ok || len(c) == 0 || s.span() > sparsest*len(s.terms) {
		return Fit{}
	}
	from, spare := s.terms[start].At+length-len(c), len(run)-2*length
	run = c.extend(run[length-len(c):], s.terms[len(s.terms)-1].At-from+1)
	for _, t := range s.terms[end:] {
		spare++
		if !run[t.At-from].Equal(t.Value) {
			return Fit{}
		}
	}
	// Values with a kink fit some long recurrence by chance, and factoring that is slow. The search
	// can take more terms, so it asks for them, unless the roots may be those of a period.
	if !s.eachClass && 2*spare < len(c) && !c.isSymmetric() {
		return Fit{}
	}
	// The recurrence also runs backwards, to the terms before a gap.
	reversed := slices.Clone(c.characteristic())
	slices.Reverse(reversed)
	back := slices.Clone(run[:len(c)])
	slices.Reverse(back)
	last := from + len(c) - 1
	for i := start - 1; i >= 0 && length == len(c); i-- {
		s.meter.Check()
		t := s.terms[i]
		back = fromCharacteristic(reversed).extend(back, last-t.At+1)
		if !back[last-t.At].Equal(t.Value) {
			break
		}
		from = t.At
		spare = spare + 1
		run = slices.Clone(back)
		slices.Reverse(run)
	}
	if s.eachClass {
		spare -= s.repeats(start+2*length, len(c))
	}
	if spare < enough {
		return Fit{}
	}
	// A window may lie far out. A recurrence that is left unsolved is given by its first terms, and
	// the search must be able to try it below the window.
	const usualStart = 2
	start = from
	if !s.eachClass && from > usualStart && !c.isSymmetric() {
		back, start = slices.Clone(run[:len(c)]), 1
		slices.Reverse(back)
		run = fromCharacteristic(reversed).extend(back, from-start+len(c))
		slices.Reverse(run)
	}
	classes, periodic := solve(s.meter, c, run, start, s.name)
	return Fit{Classes: classes, From: from, Spare: spare, evidence: s.periodicEvidence(periodic, from)}
}

// Of returns the shortest recurrence of a formula's values, or nil if it has none.
func Of(meter *budget.Meter, formula *expr.Node, term func(k int) (rational.Value, error)) Recurrence {
	// Counts of terms, chosen by trial: more find longer recurrences, and take longer to find none.
	const (
		spare, first, mostPlain     = 8, 20, 40
		leastPeriodic, mostPeriodic = 160, 700
	)
	longest := mostPlain
	tree.Walk(formula, func(n *expr.Node) {
		if n.IsCall(expr.Periodic) || n.IsCall(expr.Recurrent) || n.Op == expr.Cases || n.IsCall("cos") || n.IsCall("sin") {
			longest = mostPeriodic
		}
	})
	var terms []rational.Rat
	for count := first; count <= longest; count *= 2 {
		for len(terms) < count {
			meter.Check()
			v, err := term(len(terms))
			if err != nil || v.Size() > 0 {
				return nil
			}
			terms = append(terms, v.Coef())
		}
		// A long period can hide behind a short run, so that is never trusted.
		if c, length, ok := Shortest(meter, terms, spare); ok && length == len(c) && (longest == mostPlain || count >= leastPeriodic) {
			return c
		}
	}
	return nil
}

// isSymmetric reports whether the coefficients read the same both ways but for their signs, as
// they do when all roots are roots of 1.
func (c Recurrence) isSymmetric() bool {
	p := c.characteristic()
	for k := range p {
		if !p[k].Abs().Equal(p[len(p)-1-k].Abs()) {
			return false
		}
	}
	return true
}

// fractionOf returns the fraction of least size whose residue is x. It is the one that x came
// from if that had a numerator and a denominator below 2³⁰.
func fractionOf(x modular.Residue) rational.Rat {
	r0 := int64(modular.Prime)
	r1 := int64(x)
	t0 := int64(0)
	t1 := int64(1)
	for r1 >= 1<<30 {
		q := r0 / r1
		r0, r1, t0, t1 = r1, r0-q*r1, t1, t0-q*t1
	}
	return rational.Frac(r1, t1)
}
