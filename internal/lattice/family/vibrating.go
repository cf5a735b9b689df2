package family

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
)

// Sums are the three results from which the bounds on the first frequency follow, for equal masses
// at the joints of a flexibility.
type Sums struct {
	// Own is the flexibility itself: each mass under its own unit force.
	Own Result
	// Shape and Squares add up the displacements, and their squares, under all those forces at once.
	Shape, Squares Result
}

// Vibrating returns the family with just a flexibility and the lines for its other two sums. Their
// names have a space, which none in a file has.
func (f *Family) Vibrating(find string) (*Family, Sums) {
	load := "equal forces"
	sums := Sums{Result{"", find, Flexibility}, Result{load, "sum of " + find, Displacement}, Result{load, "squares of " + find, Squares}}
	g := f.Only([]Result{sums.Own})
	for _, line := range slices.Clone(g.Finds) {
		unit := Vector{Pos: line.Along.Pos, Parts: slices.Clone(line.Along.Parts[:min(f.Dim, len(line.Along.Parts))])}
		var squares []*expr.Node
		for _, part := range unit.Parts {
			squares = append(squares, expr.Raise(part, expr.Int(2)))
		}
		for k := 0; k < len(unit.Parts) && !line.Along.axis; k++ {
			unit.Parts[k] = expr.Over(unit.Parts[k], expr.Apply("sqrt", expr.Sum(squares...)))
		}
		g.Loads = append(g.Loads, LoadLine{line.Line, load, JointForce, unit, line.Target})
		for _, r := range []Result{sums.Shape, sums.Squares} {
			line.Name, line.Quantity = r.Find, r.Quantity
			g.Finds = append(g.Finds, line)
		}
	}
	return g, sums
}
