package samples

import (
	"fmt"
	"runtime"
	"slices"
	"sync"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// Table is some quantities that are read off each truss.
type Table struct {
	// Indices are the positions, and then the table's own. With none, there is one entry at each order.
	Indices []string
	// Positions are those of the lines that Uses names.
	Positions []string
	Uses      model.Result
	// Measure reads the entries off a solved truss, by their own indices.
	Measure func(*statics.Analysis) ([]search.Entry, error)
	// Inspect, if set, stands for Measure in a table that needs no truss solved. It is given one in numbers.
	Inspect func(*family.Truss) ([]search.Entry, error)
	// Total, if set, says that the quantities of an entry are only ingredients, and gives what they make. A law may then differ in them.
	Total func(piecewise.Sample, LengthOf) (rational.Value, error)
	// OfMechanisms says that those have entries too.
	OfMechanisms bool
	// FarLandmark, if not 0, is one more order at which the law may change.
	FarLandmark int

	readings parallel.Memo[trussKey, reading]
	sizes    sync.Map // the number of entries at each point that was cut into pieces
}

func (t *Table) size(point []int) int {
	kept, _ := t.sizes.Load(fmt.Sprint(point))
	size, _ := kept.(int)
	return size
}

// NewTable returns one over some indices, and over the positions that the structure, a load case and a find use.
func (s *Sampler) NewTable(uses model.Result, indices []string, measure func(*statics.Analysis) ([]search.Entry, error)) *Table {
	positions := s.Family.Only([]model.Result{uses}).PositionNames()
	return &Table{Indices: slices.Concat(positions, indices), Positions: positions, Uses: uses, Measure: measure}
}

// Entry returns one with a single quantity, under typeset.ValueKey.
func Entry(at []int, v rational.Value) search.Entry {
	if v.IsZero() { // many are, and need no map
		return search.Entry{At: at}
	}
	return EntryOf(at, map[string]value{typeset.ValueKey: v})
}

// EntryOf returns one with some named quantities.
func EntryOf(at []int, values map[string]rational.Value) search.Entry {
	return search.Entry{At: at, Sample: piecewise.Sample{Values: values}}
}

// BarsOf returns the bars of a group.
func BarsOf(t *family.Truss, group string) (bars []int) {
	for i := range t.Bars {
		if t.Bars[i].Group == group {
			bars = append(bars, i)
		}
	}
	return bars
}

// JointsOf returns the joints that have a name in a group, be it a second one.
func JointsOf(t *family.Truss, group string) (joints []family.Alias) {
	for k, joint := range t.Joints {
		joints = append(joints, family.Alias{Label: joint.Label, Joint: k})
	}
	return slices.DeleteFunc(append(joints, t.Aliases...), func(j family.Alias) bool { return j.Group != group })
}

// BarIndices returns how many indices the bars of a group have.
func BarIndices(f *family.Family, group string) int {
	return len(f.Bars[slices.IndexFunc(f.Bars, func(l model.BarLine) bool { return l.Ref.Group == group })].Ref.Indices)
}

// JointIndices is BarIndices for joints.
func JointIndices(f *family.Family, group string) int {
	return len(f.Nodes[slices.IndexFunc(f.Nodes, func(l model.NodeLine) bool { return l.Ref.Group == group })].Ref.Indices)
}

// Fit finds the law of a table, and checks it in every cell into which the file cuts the orders. Its lengths are stand-ins: see Named.
func (s *Sampler) Fit(t *Table) (form piecewise.Form, evidence search.Evidence, err error) {
	const mostRefits = 4 // each knows one more place to look
	if t.Inspect == nil {
		if err := s.UnlikeTermsGrow(t); err != nil {
			return nil, evidence, err
		}
	}
	for range mostRefits {
		form, evidence, err = search.Solve(s.ctx, s.problem(t))
		if err == nil && form == nil {
			err = search.Failf("the values along the group follow no formula with few pieces")
		}
		if err != nil {
			return form, evidence, err
		}
		var wrong []int
		wrong, err = s.checkCells(t, form, &evidence)
		if wrong == nil {
			return form, evidence, err
		}
		s = s.Knowing(wrong)
	}
	return nil, evidence, err
}

// Problem returns one over the orders of the family, which lacks its samples.
func (s *Sampler) Problem() search.Problem {
	p := search.Problem{MaxOrder: s.options.MaxOrder, Landmarks: s.Landmarks, Light: s.isLight, TooCostly: s.tooCostly(&Table{})}
	for _, o := range s.Family.Orders {
		p.Orders = append(p.Orders, search.Order(o))
	}
	return p
}

func (s *Sampler) problem(t *Table) search.Problem {
	p := s.Problem()
	p.Indexed, p.TooCostly, p.Sample, p.Hopeless = len(t.Indices) > 0, s.tooCostly(t), s.sampler(t), s.hopeless
	p.Agrees = func(point []int, f piecewise.Form) (bool, error) { return s.Agrees(t, point, f) }
	if p.Indexed {
		p.Hopeless = hopelessTables
		p.Size = t.size
	}
	if t.FarLandmark > 0 {
		p.Landmarks = func(before []int) ([]int, int) {
			marks, period := s.Landmarks(before)
			return append(marks, t.FarLandmark), period
		}
	}
	return p
}

// checkCells adds to the evidence, or returns the first point at which a form is wrong with an error.
func (s *Sampler) checkCells(t *Table, form piecewise.Form, e *search.Evidence) (wrong []int, err error) {
	names := s.Family.OrderNames()
	if len(names) == 0 || s.isLight && !s.hasErred {
		return nil, nil
	}
	points, err := s.Changes.Chambers(s.ctx, min(max(form.Period(0), form.Period(len(names)-1)), search.Unseen))
	points = slices.DeleteFunc(points, e.Has)
	for batch := range slices.Chunk(points, runtime.GOMAXPROCS(0)) {
		if err != nil {
			return nil, err
		}
		right := make([]bool, len(batch))
		err = parallel.Each(len(batch), func(k int) (err error) {
			right[k], err = s.Agrees(t, batch[k], form.Restrict(names, batch[k]))
			return err
		})
		if at := slices.Index(right, false); at >= 0 && err == nil {
			return batch[at], search.Failf("%sthe formula that fitted the other orders is false", s.Family.When(batch[at]))
		}
	}
	e.Verified = slices.SortedFunc(slices.Values(slices.Concat(e.Verified, points)), slices.Compare)
	return nil, err
}
