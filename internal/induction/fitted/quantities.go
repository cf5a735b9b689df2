package fitted

import (
	"fmt"
	"maps"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/layout"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// This file says what is read off each truss for each kind of question.

func storeMatrix(values map[string]value, name string, m [][]value) {
	for k, row := range m {
		for l, v := range row {
			values[fmt.Sprint(name, k, l)] = v
		}
	}
}

func loadMatrix(s piecewise.Sample, name string, size int) [][]value {
	m := make([][]value, size)
	for k := range m {
		for l := range m {
			m[k] = append(m[k], s.Values[fmt.Sprint(name, k, l)])
		}
	}
	return m
}

// withDelta returns the sample of a total. It keeps δ, whose determinant is printed as it is.
func withDelta(total value, delta [][]value, isRegular bool) (piecewise.Sample, error) {
	if !isRegular {
		return piecewise.Sample{}, layout.ErrSingular
	}
	values := map[string]value{typeset.ValueKey: total}
	layout.Equations{Delta: delta}.AddTo(values)
	return piecewise.Sample{Values: values}, nil
}

// result fits each ingredient of the force method by itself. In a determinate truss there is just one, the result.
func result(s *samples.Sampler, r model.Result) quantity {
	measure := func(a *statics.Analysis) ([]search.Entry, error) {
		in, err := a.Ingredients(s.Context(), r)
		values := map[string]value{typeset.ValueKey: in.Primary}
		layout.Equations{Delta: in.Delta}.AddTo(values)
		storeMatrix(values, "coupling", in.Coupling)
		return []search.Entry{samples.EntryOf(nil, values)}, err
	}
	return quantity{s.NewTable(r, nil, measure), func(s piecewise.Sample, _ samples.LengthOf) (piecewise.Sample, error) {
		in := statics.Ingredients{Primary: s.Values[typeset.ValueKey], Delta: layout.EquationsOf(s).Delta, Coupling: loadMatrix(s, "coupling", s.Shape())}
		total, isRegular := in.Total()
		return withDelta(total, in.Delta, isRegular)
	}}
}

// squares is the sum of the squares of some displacements, which is quadratic in the redundants.
func squares(s *samples.Sampler, r model.Result) quantity {
	measure := func(a *statics.Analysis) ([]search.Entry, error) {
		squares, values := a.Squares(r.Load, a.Truss.Finds[r.Find]), map[string]value{}
		layout.Equations{Delta: squares.Delta, Gaps: squares.Gaps}.AddTo(values)
		storeMatrix(values, "products", squares.Products)
		return []search.Entry{samples.EntryOf(nil, values)}, nil
	}
	return quantity{s.NewTable(r, nil, measure), func(s piecewise.Sample, _ samples.LengthOf) (piecewise.Sample, error) {
		e := layout.EquationsOf(s)
		total, isRegular := statics.Squares{Products: loadMatrix(s, "products", s.Shape()+1), Delta: e.Delta, Gaps: e.Gaps}.Total()
		return withDelta(total, e.Delta, isRegular)
	}}
}

// equations returns those of the redundants under a load case, as quantities that each member repeats.
func equations(a *statics.Analysis, load string) map[string]value {
	var e layout.Equations
	_, multiples := a.Redundants(load)
	for k, in := range multiples {
		force := a.Named()[k].Force
		e.Delta, e.Gaps, e.Sizes = in.Delta, append(e.Gaps, in.Coupling[k][k]), append(e.Sizes, force.Dot(force))
	}
	values := map[string]value{}
	e.AddTo(values)
	return values
}

// superposed returns a factor times a quantity of the primary system, plus each unknown times that of its self-stress.
func superposed(s piecewise.Sample, primary string, factor func() (value, error)) (piecewise.Sample, error) {
	total := s.Values[primary]
	for k := range s.Shape() {
		total = total.Add(checker.Unknown(k).Mul(s.Values[fmt.Sprint("self", k)]))
	}
	values := map[string]value{}
	if layout.HasUnknowns(total) {
		layout.EquationsOf(s).AddTo(values)
	}
	var err error
	if !total.IsZero() {
		var by value
		by, err = factor()
		values[typeset.ValueKey] = total.Mul(by)
	}
	return piecewise.Sample{Values: values}, err
}

// barEntries returns an entry with the squared length of each bar of a group. Fill adds what else it needs.
func barEntries(a *statics.Analysis, group string, fill func(bar int, values map[string]value)) (entries []search.Entry) {
	squares := map[int]value{}
	for _, bar := range samples.BarsOf(a.Truss, group) {
		class, ratio := a.Of(bar)
		if _, isKnown := squares[class]; !isKnown {
			squares[class] = a.List[class].Square()
		}
		values := map[string]value{squareKey: squares[class].Scale(ratio.Mul(ratio))}
		fill(bar, values)
		entries = append(entries, samples.EntryOf(a.Truss.Bars[bar].Index.Ints(), values))
	}
	return entries
}

func forces(s *samples.Sampler, q checker.Question, indices []string) quantity {
	measure := func(a *statics.Analysis) ([]search.Entry, error) {
		state, selfStresses, shared := a.Load(q.Load), a.SelfStresses(), equations(a, q.Load)
		return barEntries(a, q.Group, func(bar int, values map[string]value) {
			values[densityKey] = state.At(bar)
			for k, other := range selfStresses {
				values[fmt.Sprint("self", k)] = other.At(bar)
			}
			maps.Copy(values, shared)
		}), nil
	}
	return quantity{s.NewTable(q.Result, indices, measure), forceOf}
}

func forceOf(s piecewise.Sample, length samples.LengthOf) (piecewise.Sample, error) {
	return superposed(s, densityKey, func() (value, error) { return length(s.Values[squareKey]) })
}

func displacements(s *samples.Sampler, q checker.Question, indices []string) quantity {
	measure := func(a *statics.Analysis) (entries []search.Entry, _ error) {
		motions, shared := a.Motions(q.Load), equations(a, q.Load)
		for _, joint := range samples.JointsOf(a.Truss, q.Group) {
			values := maps.Clone(shared)
			values[typeset.ValueKey] = motions[0][q.Axis].At(joint.Joint)
			for k, motion := range motions[1:] {
				values[fmt.Sprint("self", k)] = motion[q.Axis].At(joint.Joint)
			}
			entries = append(entries, samples.EntryOf(joint.Index.Ints(), values))
		}
		return entries, nil
	}
	return quantity{s.NewTable(q.Result, indices, measure), func(s piecewise.Sample, _ samples.LengthOf) (piecewise.Sample, error) {
		return superposed(s, typeset.ValueKey, func() (value, error) { return rational.Whole(1), nil })
	}}
}
