package layout

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/guess"
)

// Redundant says that a letter of a formula is the force in a bar, or a reaction.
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

func direction(m guess.Member) string {
	axes := slices.DeleteFunc([]int{0, 1, 2}, func(axis int) bool { return m.Force[axis].IsZero() })
	switch {
	case !m.IsLink:
		return ""
	case len(axes) == 1 && algebra.SignsOf(m.Force[axes[0]]) == algebra.Positive:
		return "xyz"[axes[0] : axes[0]+1]
	}
	return alongLink
}

// Redundants says what those letters are that a formula defines. Where no law is found for that, it says nothing.
func (s *Sheet) Redundants(formula *typeset.Formula, members func() (guess.Members, error)) (list []Redundant) {
	for place, name := range s.Names {
		defines := func(b typeset.Branch) bool {
			return slices.ContainsFunc(b.Where, func(def typeset.Definition) bool { return def.Name == name })
		}
		if slices.ContainsFunc(formula.Branches, defines) {
			law, _ := members() // the formula stands without it
			list = append(list, Meanings(law, s.Style, s.Family.Least(), name, place)...)
		}
	}
	return list
}

// Meanings returns what a name is, case by case. Its place is that among the Names of a Sheet.
func Meanings(law guess.Members, style *typeset.Style, least []int, name string, place int) (list []Redundant) {
	var forms []piecewise.Form
	for _, c := range law {
		if (len(c.List) == 1) != (place == 0) || place > len(c.List) || c.List[max(0, place-1)].Group == "" {
			continue
		}
		m := c.List[max(0, place-1)]
		var indices []*expr.Node
		for _, index := range m.Indices {
			indices = append(indices, style.Bound(index))
		}
		r := Redundant{Name: name, Of: tree.Indexed(m.Group, indices...), Along: direction(m)}
		at := slices.IndexFunc(list, func(old Redundant) bool {
			return old.Along == r.Along && notation.Plain.Print(old.Of) == notation.Plain.Print(r.Of)
		})
		if at < 0 {
			at, list, forms = len(list), append(list, r), append(forms, nil)
		}
		forms[at] = append(forms[at], piecewise.Case{Spans: c.Spans})
	}
	for k := 0; k < len(list) && len(list) > 1; k++ {
		var conditions []*expr.Node
		for _, b := range style.Clone().Formula(forms[k], least).Branches {
			conditions = append(conditions, b.When)
		}
		list[k].When = expr.Either(conditions...)
	}
	return list
}

// RedundantsAt returns the meanings that hold at one value of the only order.
func RedundantsAt(list []Redundant, order string, n int) (there []Redundant) {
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
