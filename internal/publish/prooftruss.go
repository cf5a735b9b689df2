package publish

import (
	"slices"

	"github.com/trussform/trussform/internal/induction/certificate"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish/document"
)

// truss restates the family file, so that a proof can be read without it.
func (x *appendix) truss() {
	f := x.family
	x.section("The truss")
	if names := slices.Concat(f.Lets, f.Lengths); len(names) > 0 {
		x.Say(0, document.Phrase("Let %s.", mathList(Equalities(names))))
	}
	if len(f.Positions) > 0 {
		x.Say(0, document.Phrase("A position is a whole number, and all that follows is for %s.", positionRanges(f)))
	}
	results := slices.DeleteFunc(f.Results(), func(r model.Result) bool {
		return !slices.ContainsFunc(x.Certificate.Results, func(e certificate.Entry) bool { return e.Name == r.Name() })
	})
	for _, table := range Geometry(f.Only(results)) {
		table.Caption = nil
		x.Add(document.Heading{Level: 2}, table)
	}
	isSum := func(find model.FindLine) bool {
		other := func(o model.FindLine) bool { return o.Name == find.Name && o.Pos != find.Pos }
		return len(find.Ranges) > 0 || slices.ContainsFunc(f.Finds, other)
	}
	if slices.ContainsFunc(f.Finds, isSum) {
		x.prose("All that is sought under one name is added up.")
	}
}
