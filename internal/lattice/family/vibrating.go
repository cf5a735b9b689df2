package family

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/model"
)

// Sums are the three results from which the bounds on the first frequency follow, for equal masses
// at the joints of a flexibility.
type Sums struct {
	// Own is the flexibility itself: each mass under its own unit force.
	Own model.Result
	// Shape and Squares add up the displacements, and their squares, under all those forces at once.
	Shape, Squares model.Result
}

// Vibrating returns the family with just a flexibility and the lines for its other two sums. Their
// names have a space, which none in a file has.
func (f *Family) Vibrating(find string) (*Family, Sums) {
	load := "equal forces"
	sums := Sums{model.Result{Load: "", Find: find, Quantity: model.Flexibility}, model.Result{Load: load, Find: "sum of " + find, Quantity: model.Displacement}, model.Result{Load: load, Find: "squares of " + find, Quantity: model.Squares}}
	g := f.Only([]model.Result{sums.Own})
	for _, line := range slices.Clone(g.Finds) {
		unit := model.Vector{Pos: line.Along.Pos, Parts: slices.Clone(line.Along.Parts[:min(f.Dim, len(line.Along.Parts))])}
		var squares []*expr.Node
		for _, part := range unit.Parts {
			squares = append(squares, expr.Raise(part, expr.Int(2)))
		}
		for k := 0; k < len(unit.Parts) && !line.Along.IsAxis; k++ {
			unit.Parts[k] = expr.Over(unit.Parts[k], expr.Apply("sqrt", expr.Sum(squares...)))
		}
		g.Loads = append(g.Loads, model.LoadLine{Line: line.Line, Name: load, Kind: model.JointForce, Amount: unit, Target: line.Target})
		for _, r := range []model.Result{sums.Shape, sums.Squares} {
			line.Name, line.Quantity = r.Find, r.Quantity
			g.Finds = append(g.Finds, line)
		}
	}
	return g, sums
}
