package publish

import (
	"slices"
	"strconv"
	"strings"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

// A formula for a group of bars or joints says nothing of the indices that the group lacks. Those
// are found from its lines. In "bar B[2j + 1] … for j = 1..n" the index i = 2j + 1 is solved for
// j = (i − 1)/2, and the line makes no bar where that is not whole, or is outside 1..n.

// outsideGroup returns the condition that an outcome's group has no member with its indices. It is
// nil if some line cannot be solved for the variables of its ranges.
func outsideGroup(f *family.Family, o induction.Outcome) *expr.Node {
	_, group, _ := strings.Cut(o.Name, ".")
	group, _, isOfJoints := strings.Cut(group, ".") // LOAD.GROUP.x
	var each []*expr.Node
	for _, l := range f.Bars {
		if !isOfJoints && l.Ref.Group == group {
			each = append(each, outsideLine(f, l.Line, l.Ref, o.Indices))
		}
	}
	for _, l := range f.Nodes {
		if isOfJoints && l.Ref.Group == group {
			each = append(each, outsideLine(f, l.Line, l.Ref, o.Indices))
		}
	}
	if slices.Contains(each, nil) {
		return nil
	}
	return expr.All(each...)
}

// outsideLine is outsideGroup for one line.
func outsideLine(f *family.Family, line model.Line, ref model.Ref, indices []string) *expr.Node {
	if len(ref.Indices) != len(indices) {
		return nil
	}
	// The line's variables get names that no file can have, as they may be spelt like the indices.
	meanings := map[string]*expr.Node{}
	var unsolved []string
	for k, g := range line.Ranges {
		unsolved = append(unsolved, "§"+strconv.Itoa(k))
		meanings[g.Index] = expr.Var(unsolved[k])
	}
	solved := map[string]*expr.Node{}
	written := func(n *expr.Node) *expr.Node { return tree.Replace(withoutLets(f, tree.Replace(n, meanings)), solved) }
	var outside []*expr.Node
	for k, index := range ref.Indices {
		index, given := written(index), expr.Var(indices[k])
		held := slices.DeleteFunc(slices.Clone(unsolved), func(name string) bool { return !index.Mentions(name) })
		if len(held) == 0 {
			outside = append(outside, expr.Relation(given, "!=", tidied(index)))
			continue
		}
		slope, isAffine := slopeIn(index, held[0])
		if len(held) > 1 || !isAffine {
			return nil
		}
		rest := tree.Replace(index, map[string]*expr.Node{held[0]: expr.Int(0)})
		distance := tidied(expr.Sum(given, expr.Negate(rest)))
		if slope != 1 && slope != -1 {
			outside = append(outside, notMultiple(distance, expr.Int(max(slope, -slope))))
		}
		solved[held[0]] = tidied(expr.Over(distance, expr.Int(slope)))
		unsolved = slices.DeleteFunc(unsolved, func(name string) bool { return name == held[0] })
	}
	if len(unsolved) > 0 {
		return nil
	}
	for _, g := range line.Ranges {
		at, least, greatest := written(expr.Var(g.Index)), written(g.From), written(g.To)
		if g.Step != nil {
			step := written(g.Step)
			outside = append(outside, notMultiple(tidied(expr.Sum(at, expr.Negate(least))), step))
			if size, err := f.Env(f.Least()...).Int(step); err == nil && size < 0 {
				least, greatest = greatest, least
			}
		}
		outside = append(outside, expr.Relation(at, "<", least), expr.Relation(at, ">", greatest))
	}
	if line.If != nil {
		outside = append(outside, &expr.Node{Op: expr.Not, Args: []*expr.Node{written(line.If)}})
	}
	return expr.Either(outside...)
}

func notMultiple(n, of *expr.Node) *expr.Node {
	return expr.Relation(expr.Apply("mod", n, of), "!=", expr.Int(0))
}

// slopeIn returns by how much an index grows with a variable, if that is always one whole number but 0.
func slopeIn(index *expr.Node, variable string) (int, bool) {
	next := tree.Replace(index, map[string]*expr.Node{variable: expr.Sum(expr.Var(variable), expr.Int(1))})
	slope, err := new(eval.Env).Int(expr.Sum(next, expr.Negate(index)))
	return slope, err == nil && slope != 0
}

// tidied collects the terms of a polynomial, and leaves any other expression as it is.
func tidied(n *expr.Node) *expr.Node {
	v, err := new(eval.Env).Eval(n)
	if err != nil || v.Has(func(x *rational.Var) bool { return x.Atom != nil }) {
		return n
	}
	return algebra.FromValue(v)
}
