package maple

import (
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/lattice/model"
)

// A loop with next or break is rewritten as one without. What follows a choice that may jump
// moves into its branches, and is dropped from those that do. For break, the whole round also
// comes under the condition that no earlier round has broken off.

func isJump(s *statement) bool { return s.isWord("next") || s.isWord("break") }

// jumps counts the statements of a kind that leave the round of the loop with this body.
func jumps(body []*statement, pick func(*statement) bool) (n int) {
	for _, s := range body {
		if pick(s) {
			n++
		} else if s.kind == choice {
			n += jumps(s.body, pick) + jumps(s.other, pick)
		}
	}
	return n
}

func (w *worksheet) withoutJumps(body []*statement) []*statement {
	w.spend(len(body) + 1)
	at := slices.IndexFunc(body, func(s *statement) bool { return jumps([]*statement{s}, isJump) > 0 })
	if at < 0 || w.err != nil {
		return body
	}
	if isJump(body[at]) {
		return body[:at]
	}
	s, rest := *body[at], body[at+1:]
	s.body, s.other = w.withoutJumps(slices.Concat(s.body, rest)), w.withoutJumps(slices.Concat(s.other, rest))
	return append(slices.Clip(body[:at]), &s)
}

// unbroken returns the conditions under which a round of a loop is reached.
func (w *worksheet) unbroken(body []*statement, g model.Range, in scope) (conditions []*expr.Node, _ error) {
	isBreak := func(s *statement) bool { return s.isWord("break") }
	tooHard := errors.New("break is followed only at the end of a plain if, whose condition is linear in the index")
	for k, s := range body {
		if jumps([]*statement{s}, isBreak) == 0 {
			continue
		}
		isNext := func(s *statement) bool { return s.isWord("next") }
		if s.kind != choice || jumps(s.other, isBreak) > 0 || !isBreak(s.body[len(s.body)-1]) || jumps(s.body, isJump) > 1 || jumps(body[:k], isNext) > 0 {
			return nil, tooHard
		}
		stop, err := w.expression(s.tokens, true)
		if err != nil {
			return nil, err
		}
		ways := w.notYet(stop, g)
		if ways == nil {
			return nil, tooHard
		}
		// Those that add no round are left unsaid.
		for j := len(ways) - 1; j > 0; j-- {
			others := slices.Delete(slices.Clone(ways), j, j+1)
			if !w.occurs(in.and(ways[j], not(expr.Either(others...)))) {
				ways = others
			}
		}
		conditions = append(conditions, expr.Either(ways...))
	}
	return conditions, nil
}

// notYet returns the ways in which a condition can have failed in all earlier rounds, or nil if it cannot tell.
func (w *worksheet) notYet(stop *expr.Node, g model.Range) []*expr.Node {
	if stop.Op != expr.Compare || stop.Name == "!=" || reads(stop) || g.Step.Op != expr.Const {
		return nil
	}
	gap, err := new(eval.Env).Eval(expr.Sum(stop.Args[0], expr.Negate(stop.Args[1])))
	line, den := gap.In(g.Index)
	if err != nil || len(line) != 2 || len(den) != 1 || line[1].Size() > 0 || line[0].Has(algebra.Uses(g.Index)) {
		return nil
	}
	i := expr.Var(g.Index)
	if stop.Name == "==" {
		round := algebra.FromValue(line[0].Div(line[1]).Neg())
		missed := expr.Relation(expr.Apply("mod", expr.Sum(round, expr.Negate(g.From)), g.Step), "!=", expr.Int(0))
		return []*expr.Node{expr.Relation(i, "<=", round), expr.Relation(round, "<", g.From), missed}
	}
	// A linear condition that fails in the first round and in the last one fails in all between.
	failsAt := func(round *expr.Node) *expr.Node {
		return not(tree.Replace(stop, map[string]*expr.Node{g.Index: round}))
	}
	return []*expr.Node{expr.All(failsAt(expr.Sum(i, expr.Negate(g.Step))), failsAt(g.From)), expr.Relation(i, "==", g.From)}
}
