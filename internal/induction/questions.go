package induction

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/layout"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/lattice/statics"
)

// Results derives the formula of each result.
//
// A result that is not found, in time or at all, has an Outcome that says so. The error
// is for what spoils them all: an error in the file, a *statics.Mechanism at every order,
// or a *RedundancyError.
func Results(ctx context.Context, f *family.Family, results []model.Result, options Options) ([]Outcome, error) {
	return togetherOrApart(ctx, results, func(results []model.Result) ([]Outcome, error) {
		if outcomes := atFixedOrder(ctx, f, results, options); outcomes != nil {
			return outcomes, nil
		}
		return answerAll(ctx, f.Only(results), questionsOf(results), options)
	})
}

func questionsOf(results []model.Result) (questions []checker.Question) {
	for _, r := range results {
		questions = append(questions, checker.Question{Result: r})
	}
	return questions
}

// Forces derives, for each load case and bar group, the force as a formula in the
// group's indices and the orders. Outcomes are named LOAD.GROUP; errors are as for Results.
func Forces(ctx context.Context, f *family.Family, loads []string, options Options) ([]Outcome, error) {
	return togetherOrApart(ctx, loads, func(loads []string) ([]Outcome, error) {
		var questions []checker.Question
		for _, load := range loads {
			for _, group := range f.BarGroups() {
				questions = append(questions, forceQuestion(load, group))
			}
		}
		return answerBySpans(ctx, onlyLoads(f, loads), questions, options)
	})
}

func forceQuestion(load, group string) checker.Question {
	return checker.Question{Result: model.Result{Load: load, Quantity: model.BarForce}, Group: group}
}

// Displacements derives, for each load case, joint group and axis, the displacement as a formula in
// the group's indices and the orders. Outcomes are named LOAD.GROUP.AXIS; errors are as for Results.
func Displacements(ctx context.Context, f *family.Family, loads []string, options Options) ([]Outcome, error) {
	return togetherOrApart(ctx, loads, func(loads []string) ([]Outcome, error) {
		var questions []checker.Question
		for _, load := range loads {
			for _, group := range f.JointGroups() {
				for axis := range f.Dim {
					questions = append(questions, checker.Question{Result: model.Result{Load: load, Quantity: model.Displacement}, Group: group, Axis: axis})
				}
			}
		}
		return answerAll(ctx, onlyLoads(f, loads), questions, options)
	})
}

func onlyLoads(f *family.Family, loads []string) *family.Family {
	var cases []model.Result
	for _, load := range loads {
		cases = append(cases, model.Result{Load: load})
	}
	return f.Only(cases)
}

// atFixedOrder returns the formulas in the order of a round family, or of one with many redundants or a position, at the value
// that a setting has given it, or nil if there are none. The exact values of that one truss are far longer.
func atFixedOrder(ctx context.Context, f *family.Family, results []model.Result, options Options) []Outcome {
	free, n, ok := f.Freed()
	if !ok {
		return nil
	}
	moves := len(f.Only(results).Positions) > 0
	t, err := f.Build()
	if !(err == nil && (moves || t.Excess() > statics.MaxRedundancy)) && !IsRound(ctx, free) {
		return nil
	}
	options.Found = nil
	outcomes, err := answerAll(ctx, free.Only(results), questionsOf(results), options)
	if err != nil {
		return nil
	}
	for k, o := range outcomes {
		// A small truss can be solved by itself, which is better than a formula that is not proved.
		if o.Formula == nil || moves && !o.Chained && !o.Round && !o.Rigid {
			return nil
		}
		formula := atOrder(free, o, n)
		if formula == nil || !o.Rigid && isMechanismAt(ctx, free, n) {
			return nil
		}
		if len(o.Positions) == 0 {
			formula.Branches[0].When = nil
		}
		outcomes[k] = Outcome{
			Name: o.Name, Quantity: o.Quantity, Positions: o.Positions, Formula: formula, Proof: o.Proof, Chained: o.Chained, Round: o.Round, General: true,
			Redundants: layout.RedundantsAt(o.Redundants, free.Orders[0].Name, n),
		}
	}
	return outcomes
}

// IsRound reports whether the joints of a family turn by an angle that changes with the orders.
func IsRound(ctx context.Context, f *family.Family) bool {
	hasAngles := false
	for _, n := range f.Structure() {
		tree.Walk(n, func(part *expr.Node) { hasAngles = hasAngles || part.IsTrigonometric() })
	}
	for _, d := range f.Lets {
		tree.Walk(d.Value, func(part *expr.Node) { hasAngles = hasAngles || part.IsTrigonometric() })
	}
	if !hasAngles {
		return false
	}
	p, err := pattern.Read(ctx, &f.Model)
	return err == nil && p.Round
}

func isMechanismAt(ctx context.Context, f *family.Family, n int) bool {
	found, err := lattice.Mechanisms(ctx, f, [][]int{{n}})
	return err != nil || found[0] != nil
}

// atOrder returns a formula in some positions at one value of the only order, or nil for a mechanism.
func atOrder(f *family.Family, o Outcome, n int) *typeset.Formula {
	places, _ := f.Over(o.Positions).Places(n) // the truss has been built there
	var used []int
	for _, place := range places {
		at := o.Formula.Choose(piecewise.Where(slices.Concat(f.OrderNames(), o.Positions), slices.Concat([]int{n}, place)))
		if at < 0 || o.Formula.Branches[at].Void {
			return nil
		}
		used = append(used, at)
	}
	if len(used) == 0 {
		return nil
	}
	slices.Sort(used)
	return o.Formula.Among(slices.Compact(used), f.Orders[0].Name, n)
}
