package publish

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/working"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish/document"
)

// These parts of a proof are for load cases that lengthen bars freely, or move the ground.

// imposes reports whether any of some load cases has free lengthenings, and whether any has settlements.
func (x *appendix) imposes(loads ...string) (lengthenings, settlements bool) {
	for _, load := range loads {
		bars, ground := x.sheet.Imposes(load)
		lengthenings, settlements = lengthenings || bars, settlements || ground
	}
	return lengthenings, settlements
}

func (x *appendix) hasLoadOf(kinds ...model.LoadKind) bool {
	return slices.ContainsFunc(x.family.Loads, func(l model.LoadLine) bool { return slices.Contains(kinds, l.Kind) })
}

// loadsOnJoints says what the load on a joint is, where that is more than the forces that are written.
func (x *appendix) loadsOnJoints() {
	if x.hasLoadOf(model.Weight) {
		x.prose("A weight loads each end of its bar with the weight per unit length times half the length.")
	}
	if x.hasLoadOf(model.Strain, model.Misfit, model.Settlement) {
		x.prose("A free strain, a misfit or a settlement puts no load on a joint.")
	}
}

// imposed lists the free lengthenings and the settlements of a load case.
func (x *appendix) imposed(load string) {
	lengthenings, settlements := x.imposes(load)
	if lengthenings {
		x.Say(0, document.Phrase("The load case %s gives these free lengthenings. A strain counts times the length, all rows for one bar add up, and other bars have none.", document.Plain(load)))
		rows, err := x.sheet.Lengthenings(load)
		x.keep(err)
		x.amounts([]document.Line{document.Phrase("bars"), document.Phrase("free lengthening")}, rows)
	}
	if settlements {
		x.Say(0, document.Phrase("The load case %s moves the ground under these joints. All rows for one joint add up, and elsewhere the ground stands still.", document.Plain(load)))
		heads := []document.Line{document.Phrase("joints")}
		var columns [][]working.Condition
		for axis, letter := range "xyz"[:x.family.Dim] {
			rows, err := x.sheet.Settlements(load, axis)
			x.keep(err)
			heads, columns = append(heads, document.Phrase("along %s", document.Plain(string(letter)))), append(columns, rows)
		}
		x.amounts(heads, columns...)
	}
}

// amounts adds a table whose columns speak of the same bars or joints.
func (x *appendix) amounts(heads []document.Line, columns ...[]working.Condition) {
	if x.err != nil {
		return
	}
	t := document.Table{Head: heads, Indent: 1}
	for k, first := range columns[0] {
		row := []document.Line{document.Math(first.Left)}
		if first.When != nil {
			row[0] = row[0].Text(", ").Math(first.When)
		}
		for _, column := range columns {
			row = append(row, document.Math(column[k].Right))
			x.written = append(x.written, column[k].Right)
		}
		t.Rows = append(t.Rows, row)
	}
	x.Add(t)
}

// statedLoads returns the load cases that have a state of equilibrium.
func (x *appendix) statedLoads() (loads []string) {
	for _, state := range x.statesOf(checker.Load) {
		loads = append(loads, state.Of)
	}
	return loads
}

// onBars and onGround name the work of a state on what the load case of another imposes.
func (x *appendix) onBars(load, state *expr.Node) *expr.Node {
	return expr.Apply(x.letter("E", "Θ").Name, load, state)
}

func (x *appendix) onGround(load, state *expr.Node) *expr.Node {
	return expr.Apply(x.letter("C", "Π").Name, load, state)
}

// withImposed adds to a sum the terms that some load cases need.
func (x *appendix) withImposed(sum, load, state *expr.Node, loads ...string) *expr.Node {
	lengthenings, settlements := x.imposes(loads...)
	if lengthenings {
		sum = expr.Sum(sum, x.onBars(load, state))
	}
	if settlements {
		sum = expr.Sum(sum, expr.Negate(x.onGround(load, state)))
	}
	return sum
}

// defineImposed says what those terms are.
func (x *appendix) defineImposed(q, u *expr.Node) {
	lengthenings, settlements := x.imposes(x.statedLoads()...)
	if lengthenings {
		x.prose("Let %s be the work of the bars of %s on the free lengthenings of the load case of %s: the sum of density times length times free lengthening.", x.onBars(q, u), u, q)
	}
	if settlements {
		x.prose("Let %s be the work of the reactions of %s on the settlements of the load case of %s. The reactions follow from the equations of the supported joints.", x.onGround(q, u), u, q)
	}
	if lengthenings || settlements {
		x.prose("Such a term is zero, and is left out, for a load case that has nothing of the kind.")
	}
	for _, load := range x.statedLoads() {
		x.imposed(load)
	}
}

// imposedWork prints the terms of a state under a load case with another.
func (x *appendix) imposedWork(load, state working.State) {
	lengthenings, settlements := x.imposes(load.Of)
	if lengthenings {
		cases, err := x.sheet.OnLengthenings(load.Of, state)
		x.cases(x.onBars(x.names[load], x.names[state]), cases, err)
	}
	if settlements {
		cases, err := x.sheet.OnSettlements(load.Of, state)
		x.cases(x.onGround(x.names[load], x.names[state]), cases, err)
	}
}
