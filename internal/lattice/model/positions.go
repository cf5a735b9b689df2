package model

import (
	"cmp"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
)

// PositionNames returns the names of the positions that have no value.
func (m *Model) PositionNames() []string {
	return distinct(m.Positions, func(g Range) string { return g.Index })
}

// Nodes returns the bounds and the condition of a line, after some more expressions.
func (line Line) Nodes(more ...[]*expr.Node) []*expr.Node {
	nodes := append(slices.Concat(more...), line.If)
	for _, g := range line.Ranges {
		nodes = append(nodes, g.From, g.To, g.Step)
	}
	return nodes
}

// Uses returns all expressions of the line.
func (l LoadLine) Uses() []*expr.Node { return l.Nodes(l.Amount.Parts, l.Target.Indices) }

// Uses returns all expressions of the line.
func (l FindLine) Uses() []*expr.Node { return l.Nodes(l.Along.Parts, l.Target.Indices) }

// Structure returns all expressions of the joints, bars and supports.
func (m *Model) Structure() (nodes []*expr.Node) {
	for _, l := range m.Nodes {
		nodes = append(nodes, l.Nodes(l.Ref.Indices, l.At.Parts, cmp.Or(l.Alias, &Ref{}).Indices)...)
	}
	for _, l := range m.Bars {
		nodes = append(nodes, l.Nodes(l.Ref.Indices, l.From.Indices, l.To.Indices, []*expr.Node{l.Stiffness, l.Area})...)
	}
	for _, l := range m.Supports {
		nodes = append(nodes, l.Nodes(l.Joint.Indices)...)
		for _, along := range l.Along {
			nodes = append(nodes, along.Parts...)
		}
	}
	return nodes
}

// PositionsIn returns those that some expressions use, with those that their bounds use.
func (m *Model) PositionsIn(nodes []*expr.Node) (used []Range) {
	for _, g := range slices.Backward(m.Positions) {
		if m.Uses(&expr.Node{Op: expr.Add, Args: nodes}, g.Index) {
			used, nodes = append([]Range{g}, used...), append(slices.Clip(nodes), g.From, g.To)
		}
	}
	return used
}

// UsedPositions returns those that some line uses.
func (m *Model) UsedPositions() []Range {
	if len(m.Positions) == 0 {
		return nil
	}
	nodes := m.Structure()
	for _, l := range m.Loads {
		nodes = append(nodes, l.Uses()...)
	}
	for _, l := range m.Finds {
		nodes = append(nodes, l.Uses()...)
	}
	return m.PositionsIn(nodes)
}

// Placed returns the positions that have a value.
func (m *Model) Placed() []Range {
	return slices.DeleteFunc(slices.Clone(m.Declared), func(g Range) bool {
		return !slices.ContainsFunc(m.Settings, func(s Definition) bool { return s.Name == g.Index })
	})
}
