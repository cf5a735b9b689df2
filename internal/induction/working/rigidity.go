package working

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// This file sets out rule 4 of checker/rigid.go: for each kind of loaded joint, the bars that carry
// its unit force, the forces that are left on the joints, and the sum that is less than 1.

// Role says what a row of a GroupHold is.
type Role int

// The first is for bars, and the others for the forces that are left on joints.
const (
	Density   Role = iota
	OnEarlier      // on a joint of an earlier step
	Blocked        // along the joint's links and single holds
	Counted        // its component along the axis counts in the sum
)

// Row is the density of some bars, or the force on some joints.
type Row struct {
	Role Role
	// Label has letters for the indices that run, and When their range.
	Label, When *expr.Node
	// Values has the density, or a component for each axis.
	Values []*expr.Node
}

// GroupHold is the state under a unit force at one kind of joint.
type GroupHold struct {
	Joint, When *expr.Node
	// Rows has all bars and joints that carry something, by their roles.
	Rows []Row
	// Sum is that of the magnitudes of the counted components.
	Sum *expr.Node
}

// entry is a row before it is written. Its values are laid out as those of a touch; a density is
// the first component of the vector.
type entry struct {
	touch
	role Role
}

// holdSheet does the working of the holds of one part of the joints, along one axis.
type holdSheet struct {
	*Sheet
	state  State
	axis   int
	loaded pattern.Part
	// names gives the variables of the loaded joint their letters.
	names map[string]string
	// held has the directions of the single holds.
	held    map[pattern.Group][]cells.Piece
	entries []entry
	// magnitudes add up to the sum of each loaded joint.
	magnitudes []cells.Piece
}

// GroupHolds returns the general name of the joints that a state of the kind HoldAt loads, and
// the state for each kind of them. The single holds are numbered from 1 to singles.
func (s *Sheet) GroupHolds(state State, singles int) (joint *expr.Node, holds []GroupHold, _ error) {
	held := map[pattern.Group][]cells.Piece{}
	for number := 1; number <= singles; number++ {
		more, err := s.checker.Held(number)
		if err != nil {
			return nil, nil, fmt.Errorf("hold %d: %w", number, err)
		}
		for group, pieces := range more {
			held[group] = append(held[group], pieces...)
		}
	}
	running := 0 // the first letters are left for the bars and joints of the rows
	for _, part := range slices.Concat(s.checker.Bars, s.checker.Joints) {
		running = max(running, part.Label.Group.Indices)
	}
	group, axis, _ := strings.Cut(state.Of, ".")
	for _, part := range s.checker.Joints {
		if part.Label.Group.Name != group {
			continue
		}
		loaded, err := part.Apart(s.ctx)
		if err != nil {
			return nil, nil, err
		}
		h := holdSheet{Sheet: s, state: state, axis: strings.Index("xyz", axis), loaded: loaded, held: held}
		h.names = s.lettered(map[string]string{}, loaded.Variables, running)
		letters := symbols(s.letters[running:][:part.Label.Group.Indices])
		more, err := h.kinds(letters)
		if err != nil {
			return nil, nil, err
		}
		joint, holds = s.label(group, letters), append(holds, more...)
	}
	return joint, holds, s.ctx.Err()
}

// each runs visit on the bars or joints of a part, for every loaded joint.
func (h *holdSheet) each(part pattern.Part, visit func(*cells.Path)) error {
	cell, meet := h.loaded.Cell.Meet(part.Cell)
	if !meet {
		return nil
	}
	return cells.Split(h.ctx, cell, func(p *cells.Path) {
		if !h.isMechanism(p) {
			visit(p)
		}
	})
}

// addBars adds the densities, and returns the forces that they and the unit force put on the joints.
func (h *holdSheet) addBars() (map[pattern.Group][]cells.Piece, error) {
	forces := map[pattern.Group][]cells.Piece{}
	apply := func(cell cells.Cell, force model.Vec, joint pattern.Label, variables []string) error {
		pieces, err := pattern.Over(h.ctx, cells.Piece{Cell: cell, Values: force[:]}, joint.Group.JointVariables(), joint.Indices)
		if err == nil {
			pieces, err = h.sum(pieces, variables)
		}
		forces[joint.Group] = append(forces[joint.Group], pieces...)
		return err
	}
	err := apply(h.loaded.Cell, model.UnitVec(h.axis), h.loaded.Label, nil)
	for _, bar := range h.checker.Bars {
		err = errors.Join(err, h.each(bar, func(p *cells.Path) {
			q := h.density(p, h.state, bar, h.loaded.Label.Indices...)
			if p.Failed() || p.Vanishes(q) {
				return
			}
			p.Adopt(h.add(p, Density, bar, model.Vec{q}))
			p.Adopt(apply(p.Cell(), bar.Vector.Scale(q), bar.Joints[0], bar.Variables))
			p.Adopt(apply(p.Cell(), bar.Vector.Scale(q.Neg()), bar.Joints[1], bar.Variables))
		}))
	}
	return forces, err
}

// addJoints adds the forces that are left on the joints of a part.
func (h *holdSheet) addJoints(joints pattern.Part, forces []cells.Piece) error {
	group := joints.Label.Group
	return h.each(joints, func(p *cells.Path) {
		force := model.Vec(p.Total(forces, vectorSize))
		if !slices.ContainsFunc(force[:], func(x value) bool { return !p.Vanishes(x) }) {
			return
		}
		role := Counted // the checker has allowed nothing else
		switch {
		case p.Sign(h.step(p, joints.Label).Sub(h.step(p, h.loaded.Label))) < 0:
			role = OnEarlier
		case h.checker.Blocks(p, group, h.held[group], force):
			role = Blocked
		default:
			component := p.Simplify(force[h.axis])
			magnitude := component.Mul(rational.Whole(p.Sign(component)))
			pieces, err := h.sum([]cells.Piece{p.Piece(magnitude)}, joints.Variables)
			p.Adopt(err)
			h.magnitudes = append(h.magnitudes, pieces...)
		}
		p.Adopt(h.add(p, role, joints, force))
	})
}

// step returns that of a joint in the elimination order.
func (s *Sheet) step(p *cells.Path, joint pattern.Label) value {
	scope := s.checker.Scope(p)
	for k, index := range joint.Indices {
		scope = scope.Bind(s.letters[k], index)
	}
	return scope.Eval(s.lemmas[checker.Key{Kind: checker.Turn, Group: joint.Group.Name}])
}

// add makes entries of the bars or joints of a part that lie in the cell of a path.
func (h *holdSheet) add(p *cells.Path, role Role, part pattern.Part, vector model.Vec) (err error) {
	names := h.lettered(maps.Clone(h.names), part.Variables, 0)
	pieces := []cells.Piece{p.Piece(slices.Concat(vector[:], part.Label.Indices)...)}
	var over []string
	for k := len(part.Variables) - 1; k >= 0 && err == nil; k-- {
		pieces, err = spread(h.ctx, pieces, part.Variables[k])
		over = append(over, names[part.Variables[k]])
	}
	if err == nil {
		pieces, err = cells.Rename(h.ctx, pieces, names)
	}
	for _, piece := range pieces {
		h.entries = append(h.entries, entry{touch{piece, part.Label.Group, over}, role})
	}
	return err
}

// listing is the entries that some loaded joints have, and their sum.
type listing struct {
	cell    cells.Cell
	entries []entry
	sum     value
}

// kinds sorts the loaded joints, whose indices are some letters, by their entries.
func (h *holdSheet) kinds(letters []value) (holds []GroupHold, _ error) {
	forces, err := h.addBars()
	for _, joints := range h.checker.Joints {
		err = errors.Join(err, h.addJoints(joints, forces[joints.Label.Group]))
	}
	if err != nil {
		return nil, err
	}
	magnitudes, err := cells.Rename(h.ctx, h.magnitudes, h.names)
	if err != nil {
		return nil, err
	}
	within, err := cells.Rename(h.ctx, []cells.Piece{{Cell: h.loaded.Cell}}, h.names)
	if err != nil || len(within) == 0 {
		return nil, err
	}
	var listings []listing
	err = cells.Split(h.ctx, within[0].Cell, func(p *cells.Path) {
		if !h.isMechanism(p) {
			entries := slices.DeleteFunc(slices.Clone(h.entries), func(e entry) bool { return !p.Inside(e.Cell) })
			sum := p.Total(magnitudes, 1)[0]
			listings = append(listings, listing{p.Cell(), entries, sum})
		}
	})
	regions, errMerge := h.merge(within[0].Cell, h.regionsOf(listings))
	err = errors.Join(err, errMerge)
	slices.SortStableFunc(regions, func(a, b cells.Piece) int { return slices.Compare(h.place(a.Cell), h.place(b.Cell)) })
	for _, r := range regions {
		kind, _ := r.Values[0].Coef().Int()
		err = errors.Join(err, cells.Split(h.ctx, r.Cell, func(p *cells.Path) {
			holds = append(holds, h.hold(p, letters, listings[kind]))
		}))
	}
	return holds, err
}

// regionsOf gives the cell of each listing the number of the most widely valid listing that is valid on it.
func (s *Sheet) regionsOf(listings []listing) []cells.Piece {
	regions, widths := make([]cells.Piece, len(listings)), make([]int, len(listings))
	for k, candidate := range listings {
		var served []int
		for l, other := range listings {
			if l == k || s.serves(candidate, other) {
				served = append(served, l)
			}
		}
		for _, l := range served {
			if len(served) > widths[l] {
				regions[l], widths[l] = cells.Piece{Cell: listings[l].cell, Values: []value{rational.Whole(k)}}, len(served)
			}
		}
	}
	return regions
}

// serves reports whether one listing says the same as another, on the cell of the other.
func (s *Sheet) serves(one, other listing) bool {
	return len(one.entries) == len(other.entries) && s.throughout(other.cell, func(p *cells.Path) bool {
		equal := func(x, y value) bool { return p.Vanishes(x.Sub(y)) }
		for _, e := range other.entries {
			same := func(f entry) bool {
				return e.role == f.role && e.bars == f.bars && slices.EqualFunc(e.Values, f.Values, equal)
			}
			if !slices.ContainsFunc(one.entries, same) {
				return false
			}
		}
		return equal(one.sum, other.sum)
	})
}

func (h *holdSheet) hold(p *cells.Path, letters []value, l listing) GroupHold {
	fixed, when := h.describe(p)
	joint := h.label(h.loaded.Label.Group.Name, p.SubstituteAll(letters, fixed))
	hold := GroupHold{Joint: joint, When: when, Sum: h.write(p.Simplify(l.sum))}
	for _, e := range l.entries {
		values := p.SubstituteAll(e.Values, fixed)
		indices, ends := values[vectorSize:][:e.bars.Indices], values[vectorSize+e.bars.Indices:]
		row := Row{Role: e.role, Label: h.label(e.bars.Name, indices)}
		size := h.family.Dim
		if e.role == Density {
			size = 1
		}
		for _, x := range values[:size] {
			row.Values = append(row.Values, h.write(x))
		}
		var ranges []*expr.Node
		for k, index := range slices.Backward(e.over) {
			if !e.isSingle(k) {
				from, to := h.Style.Bound(ends[2*k]), h.Style.Bound(ends[2*k+1])
				ranges = append(ranges, expr.Relation(from, "<=", expr.Var(index)), expr.Relation(expr.Var(index), "<=", to))
			}
		}
		row.When = expr.All(ranges...)
		hold.Rows = append(hold.Rows, row)
	}
	slices.SortStableFunc(hold.Rows, func(a, b Row) int { return int(a.Role - b.Role) })
	return hold
}
