package recurrence

import (
	"context"
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/factoring"
	"github.com/trussform/trussform/internal/rational/sparse"
)

// This file finds laws whose ratios hold symbols, such as 1 − (−b/a)ⁿ. Each term of such a sequence
// has new monomials, so it cannot be taken apart into sequences of numbers. But it has a linear
// recurrence whose coefficients are rational functions, and Berlekamp–Massey works in any field.
//
// That arithmetic is costly, so it comes last and is kept small. It is tried only if the degree in some
// symbol moves steadily. First all symbols get numbers, which shows whether there is a recurrence with
// rational roots. Changing one number at a time shows which symbols it depends on. Only those are kept,
// and the recurrence is found again from just as many terms as it needs. Its characteristic polynomial is
// split into linear factors. With the ratios known, their multipliers solve a linear system in the true terms.

// ratio is a root of a characteristic polynomial.
type ratio struct {
	value   rational.Value
	repeats int
}

// FindInSymbols returns the closed form of consecutive terms, the first of which has the index from, if
// it is a sum of polynomials times powers, some ratio holds a symbol, and enough terms are spare.
func FindInSymbols(terms []rational.Value, from int, name string, enough int) (Fit, bool) {
	if !degreeMoves(terms) {
		return Fit{}, false
	}
	numbers := numbersFor(terms)
	c, length := screen(terms, numbers, enough)
	if len(c) == 0 || !c.hasRationalRoots() {
		return Fit{}, false
	}
	bystanders := maps.Clone(numbers)
	for symbol, number := range numbers {
		changed := maps.Clone(numbers)
		changed[symbol] = number.Mul(number)
		other, _ := screen(terms, changed, enough)
		if !slices.EqualFunc(c, other, rational.Rat.Equal) {
			delete(bystanders, symbol)
		}
	}
	if len(bystanders) == len(numbers) {
		return Fit{}, false
	}
	spare, skipped := len(terms)-2*length, length-len(c)
	terms, from = terms[skipped:], from+skipped
	ratios := ratiosOf(specialise(terms[:2*len(c)], bystanders))
	if ratios == nil {
		return Fit{}, false
	}
	classes := combine(ratios, terms, from, name)
	return Fit{Classes: classes, From: from, Spare: spare}, classes != nil
}

// degreeMoves reports whether the degree in some variable, above the line or below it, rises or falls
// through the last three terms, or through the last three of one parity.
func degreeMoves(terms []rational.Value) bool {
	last := len(terms) - 1
	for stride := 1; stride <= 2 && 2*stride <= last; stride++ {
		_, num0, den0 := terms[last-2*stride].Parts()
		_, num1, den1 := terms[last-stride].Parts()
		_, num2, den2 := terms[last].Parts()
		for _, x := range terms[last-stride].Vars() {
			moves := func(p, q, r rational.Poly) bool {
				return (q.Degree(x.Name)-p.Degree(x.Name))*(r.Degree(x.Name)-q.Degree(x.Name)) > 0
			}
			if moves(num0, num1, num2) || moves(den0, den1, den2) {
				return true
			}
		}
	}
	return false
}

// numbersFor gives each variable of the terms a prime of its own.
func numbersFor(terms []rational.Value) map[string]rational.Value {
	numbers := map[string]rational.Value{}
	candidate := 1000 // arbitrary, and above the constants of a usual formula
	for _, t := range terms {
		for _, x := range t.Vars() {
			if numbers[x.Name].IsZero() {
				candidate += 41 * (len(numbers) + 1) // uneven steps, so that no small sum of the primes vanishes
				for !isPrime(candidate) {
					candidate++
				}
				numbers[x.Name] = rational.Whole(candidate)
			}
		}
	}
	return numbers
}

// specialise puts numbers for some variables. It returns nil if that divides by zero.
func specialise(terms []rational.Value, numbers map[string]rational.Value) []rational.Value {
	images := make([]rational.Value, len(terms))
	for k, t := range terms {
		var err error
		images[k], err = t.Substitute(rational.With(numbers))
		if err != nil {
			return nil
		}
	}
	return images
}

// screen returns the recurrence that the terms have with numbers for all variables, as Shortest does, or nil.
func screen(terms []rational.Value, numbers map[string]rational.Value, enough int) (c Recurrence, length int) {
	var images []rational.Rat
	for _, image := range specialise(terms, numbers) {
		images = append(images, image.Coef())
	}
	c, length, ok := Shortest(terms[len(terms)-1].Meter(), images, enough)
	if !ok {
		return nil, 0
	}
	return c, length
}

func (c Recurrence) hasRationalRoots() bool {
	_, factors := factoring.Factor(rational.FromDense(c.characteristic(), &rational.Var{Name: "x"}))
	return !slices.ContainsFunc(factors, func(f rational.Factor) bool { return f.Poly.Degree("x") > 1 })
}

// ratiosOf returns the roots of the shortest recurrence, or nil unless all are rational functions.
func ratiosOf(terms []rational.Value) (ratios []ratio) {
	if terms == nil {
		return nil
	}
	connection, _ := berlekampMassey(terms[len(terms)-1].Meter(), terms)
	x := rational.Auxiliary.Var("ratio")
	_, factors := factoring.Factor(connection.At(x.Value()).Num())
	for _, f := range factors {
		line, _ := f.Poly.Value().In(x.Name)
		if len(line) > 2 {
			return nil
		}
		if len(line) == 2 { // the roots of a connection polynomial are the inverses of the ratios
			ratios = append(ratios, ratio{line[1].Div(line[0]).Neg(), f.Exp})
		}
	}
	return ratios
}

// combine returns the sum of powers that gives the first terms, for even and odd indices, or nil if there is none.
func combine(ratios []ratio, terms []rational.Value, from int, name string) []rational.Value {
	size := 0
	for _, r := range ratios {
		size += r.repeats
	}
	// One equation more than there are unknowns tests the ratios on the true terms.
	matrix := make([][]rational.Value, size+1)
	for k := range matrix {
		for _, r := range ratios {
			for j := range r.repeats {
				matrix[k] = append(matrix[k], r.value.Pow(k).Mul(rational.Whole(from+k).Pow(j)))
			}
		}
	}
	lu, err := sparse.Factor(context.Background(), sparse.FromDense(matrix), size)
	if err != nil {
		return nil
	}
	coefs, ok := lu.Solve(slices.Clone(terms[:size+1]))
	if !ok {
		return nil
	}
	classes := make([]rational.Value, 2)
	for _, r := range ratios {
		sign := rational.Int(r.value.Coef().Sign())
		power, err := Power(r.value.Scale(sign), name)
		if err != nil {
			return nil
		}
		multiplier := rational.Dense[rational.Value](coefs[:r.repeats]).At(rational.Symbol(name))
		part := multiplier.Div(r.value.Pow(from)).Mul(power)
		classes[0] = classes[0].Add(part)
		classes[1] = classes[1].Add(part.Scale(sign))
		coefs = coefs[r.repeats:]
	}
	if classes[0].Equal(classes[1]) {
		return classes[:1]
	}
	return classes
}

// Power returns a base raised to the named whole variable.
func Power(base rational.Value, name string) (rational.Value, error) {
	env := eval.Own()
	env.Whole = map[string]eval.Class{name: {Period: 1}}
	env.Meter = base.Meter()
	return env.Eval(expr.Raise(algebra.FromValue(base), expr.Var(name)))
}
