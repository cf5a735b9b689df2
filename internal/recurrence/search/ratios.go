package search

import (
	"cmp"
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence"
)

// A power such as (2m − 1)ⁿ is met in one of two ways. If n is the outer variable, the rows are 2m − 1,
// (2m − 1)², (2m − 1)³: a sequence whose ratio holds a symbol. If m is, they are 3ⁿ, 5ⁿ, 7ⁿ: powers whose
// bases are a sequence. Either way each row brings new monomials, and cannot be fitted by those.

// geometric is a multiplier times a power for each of some inner variables.
type geometric struct {
	multiplier rational.Value
	bases      []rational.Value
}

// exponentOf returns n for a variable such as 3ⁿ, and "" for any other.
func exponentOf(x *rational.Var) string {
	atom := algebra.AtomOf(x)
	if atom == nil || atom.Op != expr.Pow || atom.Args[1].Op != expr.Name {
		return ""
	}
	return atom.Args[1].Name
}

func isPower(x *rational.Var) bool { return exponentOf(x) != "" }

// geometricParts takes a value apart by its powers, in the order of their bases. It returns nil
// if a sum of powers stands in a denominator.
func geometricParts(v rational.Value, exponents []string) (parts []geometric) {
	below := v.Den().Collect(isPower)
	if len(below) > 1 {
		return nil
	}
	for _, g := range v.Num().Collect(isPower) {
		part := geometric{multiplier: rational.Quo(g.Coef, below[0].Coef)}
		for _, name := range exponents {
			part.bases = append(part.bases, baseOf(g.Mono, name).Div(baseOf(below[0].Mono, name)))
		}
		parts = append(parts, part)
	}
	slices.SortFunc(parts, func(a, b geometric) int {
		return slices.CompareFunc(a.bases, b.bases, func(x, y rational.Value) int {
			return cmp.Or(cmp.Compare(x.Shape().String(), y.Shape().String()), x.Coef().Cmp(y.Coef()))
		})
	})
	return parts
}

// baseOf returns what a product of powers raises to the named variable.
func baseOf(powers rational.Monomial, name string) rational.Value {
	product := rational.Whole(1)
	for _, p := range powers {
		if exponentOf(p.Var) == name {
			base, _ := eval.Own().Eval(algebra.AtomOf(p.Var).Args[0]) // it was a value before
			product = product.Mul(base.Pow(p.Exp))
		}
	}
	return product
}

// movingExponents returns the exponents of the powers in the last terms, if those differ in their bases.
func movingExponents(terms []term) []string {
	const looked = 3 // terms; two neighbours may have the same primes by chance
	last := terms[max(0, len(terms)-looked):]
	exponents, counts := map[string]bool{}, map[string]int{}
	for _, t := range last {
		for _, x := range t.Value.Vars() {
			if isPower(x) {
				exponents[exponentOf(x)] = true
				counts[x.Name]++
			}
		}
	}
	for _, count := range counts {
		if count < len(last) {
			return slices.Sorted(maps.Keys(exponents))
		}
	}
	return nil
}

// fitBases fits terms that hold powers whose bases change from term to term. The powers of two terms are
// matched by the order of their bases. First terms that have fewer, since two bases coincide, are left out.
func fitBases(name string, terms []term) []rational.Value {
	exponents := movingExponents(terms)
	if exponents == nil {
		return nil
	}
	var rows [][]geometric
	for _, t := range slices.Backward(terms) {
		parts := geometricParts(t.Value, exponents)
		if parts == nil || rows != nil && len(parts) != len(rows[0]) {
			break
		}
		rows = append(rows, parts)
	}
	if len(rows) <= enough {
		return nil
	}
	slices.Reverse(rows)
	column := slices.Clone(terms[len(terms)-len(rows):])
	fit := func(pick func([]geometric) rational.Value) []rational.Value {
		for k, parts := range rows {
			column[k].Value = pick(parts)
		}
		return shortestPeriod(fitValues(name, column))
	}
	sum := make([]rational.Value, 1)
	for p := range rows[0] {
		powers := rational.Whole(1)
		for e, exponent := range exponents {
			base := fit(func(parts []geometric) rational.Value { return parts[p].bases[e] })
			if len(base) != 1 {
				return nil
			}
			power, err := recurrence.Power(base[0], exponent)
			if err != nil {
				return nil
			}
			powers = powers.Mul(power)
		}
		multipliers := fit(func(parts []geometric) rational.Value { return parts[p].multiplier })
		if multipliers == nil {
			return nil
		}
		next := make([]rational.Value, rational.LCM(len(sum), len(multipliers)))
		for r := range next {
			next[r] = sum[r%len(sum)].Add(multipliers[r%len(multipliers)].Mul(powers))
		}
		sum = next
	}
	return sum
}

// fitRowsRoundPoles is fitRows for rows along an inner order. Two ratios may coincide at a small value of
// that, as 1 and 1/(2m − 1)² do at m = 1. The law then has a pole there which no row has, so the values up
// to it are fitted one by one.
func fitRowsRoundPoles(name, inner string, rows []row) piecewise.Form {
	form := fitRows(name, rows)
	last := slices.Max(append(poles(form, inner), -1))
	if last < 0 || last > mostListed {
		return form
	}
	if _, err := form.At([]string{name, inner}, []int{rows[len(rows)-1].at, last}); err == nil {
		return form
	}
	cut := make([]row, len(rows))
	for k, r := range rows {
		cut[k] = row{r.at, singlesUpTo(r.form, last)}
	}
	return fitRows(name, cut)
}

// singlesUpTo gives each value of the first variable of a form, up to the last, a piece of its own.
func singlesUpTo(form piecewise.Form, last int) (cut piecewise.Form) {
	if form == nil {
		return nil
	}
	first := form[0].Spans[0]
	least, _ := first.From.Int()
	for n := least; n <= last; n++ {
		single := form.Restrict([]string{first.Name}, []int{n}).Within(piecewise.Span{Name: first.Name, Period: 1})
		cut = append(cut, single.Between(n, n, false)...)
	}
	for c := range slices.Chunk(form, 1) {
		span := c[0].Spans[0]
		from, _ := span.From.Int()
		to, _ := span.To.Int()
		if span.Open || to > last {
			cut = append(cut, c.Between(max(from, last+1), to, span.Open)...)
		}
	}
	return cut
}
