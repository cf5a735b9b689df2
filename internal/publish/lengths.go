package publish

import (
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
)

// withCommonLengths returns outcomes in which a length has one name and a name one length, and the
// definitions of those. Each result is derived by itself, and so makes up its own c and d.
func withCommonLengths(f *family.Family, outcomes []induction.Outcome) (_ []induction.Outcome, common []typeset.Definition) {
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
		names := map[string]string{}
		for _, l := range o.Formula.Lengths {
			at := slices.IndexFunc(common, func(old typeset.Definition) bool { return old.Value.String() == l.Value.String() })
			if at < 0 {
				name := l.Name
				if defines(common, name) {
					name = style.FreshLength(l.Value, indicesOf(f, l))
				}
				at, common = len(common), append(common, typeset.Definition{Name: name, Value: l.Value})
			}
			names[l.Name] = common[at].Name
		}
		outcomes[k].Formula = o.Formula.WithLengthNames(names)
	}
	return outcomes, common
}

// indicesOf returns the indices of sums that a length changes with.
func indicesOf(f *family.Family, length typeset.Definition) (indices []string) {
	for _, use := range length.Value.FreeNames() {
		if use.Name != expr.Pi && !slices.Contains(f.Names(), use.Name) && !slices.Contains(indices, use.Name) {
			indices = append(indices, use.Name)
		}
	}
	return indices
}
