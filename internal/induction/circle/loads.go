package circle

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// A weight and a misfit are multiples of a bar's length, which is no polynomial in z. So they are taken
// for a length of 1, and multiplied when a formula is read. Lengthenings and settlements upset no
// equilibrium, and enter only by the work that a state does on them.

// share is the forces of a load case that are multiples of one length.
type share struct {
	load   string
	square value
}

func (s share) cause() string { return "load " + s.load + " times the root of " + s.square.String() }

// squareOf returns that of the length by which a strand of a load is still to be multiplied.
func (s *system) squareOf(load strand) value {
	square := rational.Whole(1)
	if load.Kind != model.Weight && load.Kind != model.Misfit {
		return square
	}
	var squares []value
	s.path.Adopt(cells.Split(s.ctx, s.cell(s.path, load), func(p *cells.Path) {
		bar := pattern.Find(p, load.Label, "bar", s.pattern.Bars)
		squares = append(squares, bar.Vector.Dot(bar.Vector))
	}))
	for k, own := range squares {
		own = s.closed(own)
		if own.Has(algebra.Uses(index)) || k > 0 && !own.Equal(square) {
			s.path.GiveUp("the joints lie on a curve, and each bar of %q has a length of its own", load.Label.Group.Name)
			break
		}
		square = own
	}
	return square
}

// shareOf returns the share that a strand of forces belongs to, and notes it.
func (s *system) shareOf(load strand) share {
	own := share{load.Name, s.squareOf(load)}
	if !slices.ContainsFunc(s.shares, func(other share) bool { return other.cause() == own.cause() }) {
		s.shares = append(s.shares, own)
	}
	return own
}

// primary returns the states that add up, each times its factor, to the primary system under a load case.
func (r reader) primary(load string) (states []state, factors []value) {
	for _, own := range r.shares {
		if own.load == load {
			states, factors = append(states, r.state(own.cause())), append(factors, r.length(own.square))
		}
	}
	return states, factors
}

// under returns what a gauge reads in the primary system under a load case.
func (r reader) under(load string, gauge func(state) value) (total value) {
	states, factors := r.primary(load)
	for k, x := range states {
		total = total.Add(gauge(x).Mul(factors[k]))
	}
	return total
}

// imposed returns the work of a state on the lengthenings of a load case, less that of its reactions on the settlements.
func (r reader) imposed(load string, x state) (total value) {
	for _, own := range r.strands(r.path, r.pattern.Lengthenings, 1) {
		if own.Name != load {
			continue
		}
		var work value
		for _, m := range r.bars {
			work = work.Add(r.overlap(m.strand, own, m.Label, own.Label, model.Vec{m.density(x)}))
		}
		if !work.IsZero() {
			total = total.Add(r.real(work).Mul(r.length(r.squareOf(own))))
		}
	}
	var work value
	for _, own := range r.strands(r.path, r.pattern.Settlements, 1) {
		if own.Name != load {
			continue
		}
		for _, m := range r.links {
			work = work.Add(r.overlap(m.strand, own, m.Joints[0], own.Joints[0], m.Vector.Scale(m.density(x))))
		}
	}
	return total.Sub(r.real(work))
}

// overlap adds up a vector along a strand times that of a load, wherever their labels are the same.
func (r reader) overlap(own, load strand, label, loadLabel pattern.Label, vector model.Vec) value {
	if label.Group != loadLabel.Group || r.path.Failed() || !slices.ContainsFunc(vector[:], func(x value) bool { return !x.IsZero() }) {
		return value{}
	}
	var products []cells.Piece
	for _, a := range r.spread(own, label, vector[:]) {
		for _, b := range r.spread(load, loadLabel, load.Vector[:]) {
			if cell, meet := a.Cell.Meet(b.Cell); meet {
				products = append(products, cells.Piece{Cell: cell, Values: []value{model.Vec(a.Values).Dot(model.Vec(b.Values))}})
			}
		}
	}
	for _, name := range label.Group.JointVariables() {
		var err error
		products, err = cells.Sum(r.ctx, products, name)
		r.path.Adopt(err)
	}
	return r.closed(r.path.Total(products, 1)[0])
}

// spread returns some values along a strand as pieces in the indices of a label.
func (s *system) spread(own strand, label pattern.Label, values []value) []cells.Piece {
	pieces, err := pattern.Over(s.ctx, cells.Piece{Cell: s.cell(s.path, own), Values: values}, label.Group.JointVariables(), label.Indices)
	if err == nil && !own.isSingle() {
		pieces, err = cells.Sum(s.ctx, pieces, index)
	}
	s.path.Adopt(err)
	return pieces
}
