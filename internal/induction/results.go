package induction

import (
	"fmt"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/circle"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

func (d *deriver) resultJobs(results []model.Result) (jobs []*job) {
	for _, r := range results {
		jobs = append(jobs, d.resultJob(r))
	}
	return jobs
}

// resultJob fits each ingredient of the force method by itself. In a determinate truss
// there is just one, the result.
func (d *deriver) resultJob(r model.Result) *job {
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
	if r.Quantity != model.Flexibility {
		j.recurrence = func(l *laws) (*Recurrence, error) { return l.recurrence(j, r) }
	}
	j.prove = func(c *checker.Checker, formula *expr.Node) error { return c.Result(r, formula) }
	j.terms = func(t *family.Truss) (string, []termsAt) { return r.Load, []termsAt{{terms: t.Finds[r.Find]}} }
	if r.Quantity == model.Displacement || r.Quantity == model.Flexibility {
		j.fallback = func() (piecewise.Form, search.Evidence, error) { return d.sumOverBars(j, r) }
	}
	if r.Quantity == model.Squares {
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
