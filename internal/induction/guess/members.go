package guess

import (
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// Member is a bar, or a force on a joint such as that of a link.
type Member struct {
	Group   string
	Indices []rational.Value
	IsLink  bool
	// Force is what it carries when its unknown is 1.
	Force model.Vec
}

// Members is a few of them at each order.
type Members []MembersCase

// MembersCase is those of some orders.
type MembersCase struct {
	Spans []piecewise.Span
	List  []Member
}

// On returns those of a path.
func (m Members) On(p *cells.Path) []Member {
	for _, c := range m {
		if piecewise.Holds(p, c.Spans...) {
			return c.List
		}
	}
	return nil
}

// memberKey says what a quantity of a MembersEntry is. Its slots are the components of the force, and then the indices.
type memberKey struct {
	number  int
	group   string
	isLink  bool
	indices int
	slot    int
}

const memberFormat = "%d %s %t %d %d"

// MembersEntry writes some members of one truss as quantities that can be fitted.
func MembersEntry(at []int, list []statics.Redundant) search.Entry {
	values := map[string]value{piecewise.ShapeKey: rational.Whole(len(list))}
	for number, r := range list {
		slots := slices.Clone(r.Force[:])
		for _, index := range r.Index.Ints() {
			slots = append(slots, rational.Whole(index))
		}
		for slot, v := range slots {
			values[fmt.Sprintf(memberFormat, number, r.Group, r.IsLink, len(r.Index.Ints()), slot)] = v
		}
	}
	return samples.EntryOf(at, values)
}

// FitMembers finds the law of a table of such entries.
func FitMembers(s *samples.Sampler, t *samples.Table) (Members, error) {
	form, _, err := s.Fit(t)
	return MembersOf(form), err
}

// MembersOf reads a form of such entries.
func MembersOf(form piecewise.Form) (members Members) {
	for _, c := range form {
		if c.Void {
			continue
		}
		list := make([]Member, c.Shape())
		for text, v := range c.Values {
			var key memberKey
			if _, err := fmt.Sscanf(text, memberFormat, &key.number, &key.group, &key.isLink, &key.indices, &key.slot); err != nil || v.IsZero() || key.number >= len(list) {
				continue
			}
			m := &list[key.number]
			if m.Group == "" {
				m.Group, m.IsLink, m.Indices = key.group, key.isLink, make([]value, key.indices)
			}
			if key.slot < len(m.Force) {
				m.Force[key.slot] = v
			} else if key.slot-len(m.Force) < len(m.Indices) {
				m.Indices[key.slot-len(m.Force)] = v
			}
		}
		members = append(members, MembersCase{c.Spans, list})
	}
	return members
}
