package induction

import (
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/circle"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

func (d *deriver) resultJobs(results []family.Result) (jobs []*job) {
	for _, r := range results {
		jobs = append(jobs, d.resultJob(r))
	}
	return jobs
}

// resultJob fits each ingredient of the force method by itself. In a determinate truss
// there is just one, the result.
func (d *deriver) resultJob(r family.Result) *job {
	j := &job{name: r.Name(), quantity: r.Quantity, result: r, style: d.style.Clone()}
	j.measure = func(a *statics.Analysis) ([]search.Entry, error) {
		in, err := a.Ingredients(d.ctx, r)
		values := map[string]value{typeset.ValueKey: in.Primary}
		storeMatrix(values, "delta", in.Delta)
		storeMatrix(values, "coupling", in.Coupling)
		return []search.Entry{{Sample: piecewise.Sample{Values: values}}}, err
	}
	j.combine = func(s piecewise.Sample, _ lengthOf) (map[string]value, error) {
		in := statics.Ingredients{Primary: s.Values[typeset.ValueKey], Delta: loadMatrix(s, "delta"), Coupling: loadMatrix(s, "coupling")}
		total, ok := in.Total()
		if !ok {
			return nil, errSingular
		}
		return map[string]value{typeset.ValueKey: total}, nil
	}
	if d.round != nil {
		j.redundants = redundantNames(j.style)
	}
	j.onCircle = func(c circle.Class) (piecewise.Form, error) { return c.Result(r, j.redundants, j.style) }
	j.onChain = func(l *laws) (piecewise.Form, error) { return l.result(j, r) }
	if r.Quantity != family.Flexibility {
		j.recurrence = func(l *laws) (*Recurrence, error) { return l.recurrence(j, r) }
	}
	j.prove = func(c *checker.Checker, formula *expr.Node) error { return c.Result(r, formula) }
	j.terms = func(t *family.Truss) (string, []termsAt) { return r.Load, []termsAt{{terms: t.Finds[r.Find]}} }
	if r.Quantity == family.Displacement || r.Quantity == family.Flexibility {
		j.fallback = func() (piecewise.Form, search.Evidence, error) { return d.sumOverBars(j, r) }
	}
	if r.Quantity == family.Squares {
		measureSquares(j, r)
	}
	return d.over(j, r)
}

// storeMatrix keeps a square matrix, whose size is the redundancy, among named values.
func storeMatrix(values map[string]value, name string, m [][]value) {
	for k, row := range m {
		values[piecewise.ShapeKey] = rational.Whole(len(m))
		for l, v := range row {
			values[fmt.Sprint(name, k, l)] = v
		}
	}
}

func redundancy(s piecewise.Sample) int {
	r, _ := s.Values[piecewise.ShapeKey].Int()
	return r
}

func loadMatrix(s piecewise.Sample, name string) [][]value { return loadSquare(s, name, redundancy(s)) }

func loadSquare(s piecewise.Sample, name string, size int) [][]value {
	m := make([][]value, size)
	for k := range m {
		for l := range m {
			m[k] = append(m[k], s.Values[fmt.Sprint(name, k, l)])
		}
	}
	return m
}

// growthError reports values that grow more complex with every order, as a sum of
// unlike terms does. More orders would not help a fit.
type growthError struct{ what string }

func (e *growthError) Error() string {
	return e.what + " with the order, so that no formula of a fixed size fits"
}

// When to stop widening a window. These numbers were chosen by trial: lower ones say "not found"
// or turn to a sum over the bars sooner, and may give up on a law that needs many terms.
const (
	// From a window of so many orders, denominators count as growing if the last third adds
	// over so many bits, and they have more bits than the window has orders.
	denominatorWindow, denominatorGain = 34, 8
	// A prime is large beyond so many times the window. It is sought in so many last orders.
	largePrimeRatio, factoredOrders = 100, 6
	// costlyWindow is the widest for numbers that grow exponentially, or a matrix in symbols.
	costlyWindow = 120
)

// hopeless looks at a window that could not be fitted.
func (d *deriver) hopeless(window []piecewise.Form) error {
	type size struct{ keys, degree, denBits, bits int }
	measure := func(forms []piecewise.Form) (s size) {
		for _, f := range forms {
			s.keys = max(s.keys, len(f[0].Values))
			for _, v := range f[0].Values {
				s.degree = max(s.degree, v.Den()[0].Mono.Degree())
				for _, t := range v.Num() {
					s.denBits, s.bits = max(s.denBits, t.Coef.Den().BitLen()), max(s.bits, t.Coef.BitLen())
				}
			}
		}
		return s
	}
	n := len(window)
	early := measure(window[:n/3])
	middle := measure(window[:2*n/3])
	late := measure(window)
	switch {
	case early.keys < middle.keys && middle.keys < late.keys:
		return &growthError{"the number of different lengths grows"}
	case early.degree < middle.degree && middle.degree < late.degree:
		return &growthError{"the degree of the denominator grows"}
	case n >= denominatorWindow && late.denBits > middle.denBits+denominatorGain && late.denBits > n:
		// Harmonic numbers have small primes below the line; a ratio of powers has large ones.
		large := func(p rational.PrimePower) bool { return p.Prime.Cmp(rational.Int(largePrimeRatio*n)) > 0 }
		for _, f := range window[n-factoredOrders:] {
			for _, v := range f[0].Values {
				if slices.ContainsFunc(v.Coef().Den().Primes(), large) {
					return search.Failf("the denominators of the coefficients grow exponentially, as in a ratio of powers; such formulas are not sought")
				}
			}
		}
		return &growthError{"the denominators of the coefficients grow"}
	case n >= costlyWindow && (late.bits > n || !d.numericMatrix):
		return search.Failf("no recurrence, polynomial or rational function fits %d orders in a row", n)
	}
	return nil
}

// growsFromTheStart looks at the first few orders of a truss whose matrix holds symbols. Where each brings a
// new factor below the line, a whole window of them would take minutes in symbols.
func (d *deriver) growsFromTheStart(j *job) error {
	const orders = 5 // chosen by trial: fewer mistake early growth for a law, more are slow
	if d.numericMatrix || j.fallback == nil {
		return nil
	}
	last := -1
	for k := range orders {
		r, err := d.read(j, d.shifted(k), false)
		if err != nil || r.void || redundancy(r.entries[0].Sample) > 0 {
			return nil
		}
		den := r.entries[0].Values[typeset.ValueKey].Den()
		degree := den[0].Mono.Degree() - den.CommonMonomial().Degree()
		if degree <= last {
			return nil
		}
		last = degree
	}
	return &growthError{"the degree of the denominator grows"}
}
