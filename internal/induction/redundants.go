package induction

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/circle"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// Redundant says that a letter of a force formula is the force in a bar, or a reaction.
type Redundant struct {
	Name string
	// Of is the bar, or the joint of the reaction.
	Of *expr.Node
	// Along is the direction of a reaction, as an axis or in words; it is empty for a bar.
	Along string
	// When is nil unless that holds only at some orders.
	When *expr.Node
}

// alongLink stands for the direction of a link that lies along no axis.
const alongLink = "its link"

// redundantsJob finds which bar or link each redundant is. A key holds its number, its group and its
// direction; the values under it are its indices, after a 1 that marks it as present.
func (d *deriver) redundantsJob() *job {
	j := &job{style: d.style.Clone(), lemma: true}
	j.measure = func(a *statics.Analysis) ([]search.Entry, error) {
		values := map[string]value{piecewise.ShapeKey: rational.Whole(len(a.Named()))}
		for k, r := range a.Named() {
			var indices []value
			for _, index := range r.Index.Ints() {
				indices = append(indices, rational.Whole(index))
			}
			storeRedundant(values, k, r.Group, direction(r.IsLink, r.Force), indices)
		}
		return []search.Entry{{Sample: piecewise.Sample{Values: values}}}, nil
	}
	return j
}

func storeRedundant(values map[string]value, k int, group, along string, indices []value) {
	for place, index := range append([]value{rational.Whole(1)}, indices...) {
		values[fmt.Sprintf("%d;%s;%s;%d;%d", k, group, along, len(indices), place)] = index
	}
}

func direction(isLink bool, force model.Vec) string {
	axes := slices.DeleteFunc([]int{0, 1, 2}, func(axis int) bool { return force[axis].IsZero() })
	switch {
	case !isLink:
		return ""
	case len(axes) == 1 && force[axes[0]].Num().Sign() > 0 && force[axes[0]].Den().Sign() > 0:
		return "xyz"[axes[0] : axes[0]+1]
	}
	return alongLink
}

// identify says what the redundants of the outcomes are. Where no law is found for that, it says nothing.
func (d *deriver) identify(jobs []*job, outcomes []Outcome) {
	law := sync.OnceValue(func() (form piecewise.Form) {
		light := *d
		light.light = true
		_ = parallel.Guard(func() (err error) { // the formulas stand without it
			form, _, err = light.fit(light.redundantsJob())
			return err
		})
		return form
	})
	for k, o := range outcomes {
		if o.Formula != nil && d.round == nil {
			outcomes[k].Redundants = d.namedIn(o.Formula, jobs[k].redundants, law)
		}
	}
}

// namedIn returns the meanings of those names that a formula defines.
func (d *deriver) namedIn(formula *typeset.Formula, names []string, law func() piecewise.Form) (list []Redundant) {
	for place, name := range names {
		defines := func(b typeset.Branch) bool {
			return slices.ContainsFunc(b.Where, func(def typeset.Definition) bool { return def.Name == name })
		}
		if slices.ContainsFunc(formula.Branches, defines) {
			list = append(list, d.meanings(law(), name, place)...)
		}
	}
	return list
}

// roundRedundants is the law of redundantsJob for a round truss. The orders up to the last one
// were solved singly, with redundants of their own.
func (d *deriver) roundRedundants(classes []circle.Class, last int) (law piecewise.Form) {
	for _, class := range classes {
		if class.IsMechanism() {
			continue
		}
		list, orders := class.Redundants()
		values := map[string]value{piecewise.ShapeKey: rational.Whole(len(list))}
		for k, r := range list {
			storeRedundant(values, k, r.Group.Name, direction(r.IsLink, r.Along), r.Indices)
		}
		law = append(law, piecewise.Point(piecewise.Sample{Values: values}).Within(orders)...)
	}
	order := d.family.Orders[0]
	var first piecewise.Form
	j := d.redundantsJob()
	for n := order.Least; n <= last; n++ {
		r, err := d.read(j, []int{n}, false)
		if err != nil {
			return nil // the formulas stand without it
		}
		if !r.void {
			only := piecewise.Span{Name: order.Name, From: rational.Whole(n), To: rational.Whole(n), Period: 1}
			first = append(first, piecewise.Point(r.entries[0].Sample).Within(only)...)
		}
	}
	return append(first, law.Between(last+1, 0, true)...)
}

// redundantsAt returns the meanings that hold at one value of the only order.
func redundantsAt(list []Redundant, order string, n int) (there []Redundant) {
	env := piecewise.Where([]string{order}, []int{n})
	for _, r := range list {
		holds, err := env.Holds(r.When)
		if err != nil || !holds {
			continue
		}
		of := *r.Of
		of.Args = slices.Clone(of.Args)
		for k := 1; k < len(of.Args); k++ { // the first is the group
			at, _ := env.Int(of.Args[k]) // it is affine in the order
			of.Args[k] = expr.Int(at)
		}
		there = append(there, Redundant{Name: r.Name, Of: &of, Along: r.Along})
	}
	return there
}

// meanings returns what a name is, case by case. Its place is that among the redundantNames.
func (d *deriver) meanings(law piecewise.Form, name string, place int) (list []Redundant) {
	var all []Redundant
	var forms []piecewise.Form
	for _, c := range law {
		if (redundancy(c.Sample) == 1) != (place == 0) {
			continue
		}
		for _, key := range slices.Sorted(maps.Keys(c.Values)) {
			parts := strings.Split(key, ";")
			if parts[0] != fmt.Sprint(max(0, place-1)) || parts[4] != "0" || c.Values[key].IsZero() {
				continue
			}
			var indices []*expr.Node
			for len(indices) < int(parts[3][0]-'0') {
				indices = append(indices, d.style.Bound(c.Values[fmt.Sprint(strings.Join(parts[:4], ";"), ";", len(indices)+1)]))
			}
			r := Redundant{Name: name, Of: tree.Indexed(parts[1], indices...), Along: parts[2]}
			at := slices.IndexFunc(all, func(old Redundant) bool {
				return old.Along == r.Along && notation.Plain.Print(old.Of) == notation.Plain.Print(r.Of)
			})
			if at < 0 {
				at, all, forms = len(all), append(all, r), append(forms, nil)
			}
			forms[at] = append(forms[at], piecewise.Case{Spans: c.Spans})
		}
	}
	for k, r := range all {
		if len(all) > 1 {
			var conditions []*expr.Node
			for _, b := range d.style.Clone().Formula(forms[k], d.family.Least()).Branches {
				conditions = append(conditions, b.When)
			}
			r.When = expr.Either(conditions...)
		}
		list = append(list, r)
	}
	return list
}
