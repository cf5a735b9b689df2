package publish

import (
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
)

// WithCommonLengths returns outcomes in which a length has one name and a name one length, and the
// definitions of those. Each result is derived by itself, and so makes up its own c and d.
func WithCommonLengths(f *family.Family, outcomes []induction.Outcome) (_ []induction.Outcome, common []typeset.Definition) {
	style := lattice.NewStyle(f)
	for _, o := range outcomes {
		if o.Formula == nil {
			continue
		}
		for _, def := range slices.Concat(o.Formula.Lengths, o.Formula.Sequences) {
			stem, _, _ := strings.Cut(def.Name, "_")
			style.Taken = append(slices.Clip(style.Taken), def.Name, stem)
		}
	}
	outcomes = slices.Clone(outcomes)
	for k, o := range outcomes {
		if o.Formula == nil {
			continue
		}
		names, renamed := map[string]string{}, map[string]*expr.Node{}
		for _, l := range o.Formula.Lengths {
			l.Value = tree.Replace(l.Value, renamed) // a ratio is defined by the letters before it
			at := slices.IndexFunc(common, func(old typeset.Definition) bool {
				return notation.Plain.Print(old.Value) == notation.Plain.Print(l.Value)
			})
			if at < 0 {
				name := l.Name
				if defines(common, name) {
					name = freshName(style, l, indicesOf(f, o.Formula, l.Name))
				}
				at, common = len(common), append(common, typeset.Definition{Name: name, Value: l.Value})
			}
			names[l.Name], renamed[l.Name] = common[at].Name, expr.Var(common[at].Name)
		}
		outcomes[k].Formula = o.Formula.WithLengthNames(names)
	}
	return outcomes, common
}

// freshName returns another name for a length. A ratio, or a part of one, keeps its letter and gets a number.
func freshName(style *typeset.Style, l typeset.Definition, indices []string) string {
	if l.Value.Op != expr.Call && !strings.Contains(l.Name, "_") {
		return style.Numbered(l.Name)
	}
	return style.FreshLength(l.Value, indices)
}

// indicesOf returns the indices of sums that a length of a formula changes with.
func indicesOf(f *family.Family, formula *typeset.Formula, length string) (indices []string) {
	for _, use := range formula.WriteOut(expr.Var(length)).FreeNames() {
		if use.Name != expr.Pi && !slices.Contains(f.Names(), use.Name) && !slices.Contains(indices, use.Name) {
			indices = append(indices, use.Name)
		}
	}
	return indices
}
