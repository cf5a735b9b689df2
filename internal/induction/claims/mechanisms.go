package claims

import (
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/source"
)

// A mechanism has no result, so a claim is neither true nor false there. Unless rigidity is proved,
// the derived formula may have missed one. So the truss is solved at the order that a verdict
// rests on: where the claim fails, or else the first that it speaks of.

// mostMissed bounds the mechanisms that are added to a formula in that way.
const mostMissed = 16

// rigidVerdict is verdict, with the mechanisms left aside and named.
func (j *judge) rigidVerdict(claim Claim, o induction.Outcome) (Verdict, error) {
	if o.Formula == nil || len(coordinates(j.family)) == 0 {
		return j.verdict(claim, o)
	}
	for range mostMissed {
		j.derived = o.Formula
		var voids []*expr.Node
		for _, b := range o.Formula.Branches {
			if _, some := j.firstOrder(expr.All(j.when, b.When)); b.Void && some {
				voids = append(voids, b.When)
			}
		}
		mechanisms, spoken := expr.Either(voids...), j.when
		if mechanisms != nil {
			spoken = expr.All(j.when, &expr.Node{Op: expr.Not, Args: []*expr.Node{mechanisms}})
		}
		point, some := j.firstOrder(spoken)
		if !some {
			return Verdict{}, source.Errorf(claim.Pos, "the claim speaks only of mechanisms: the truss is one when %s, and has no %s there", notation.Text.Print(mechanisms), claim.Result)
		}
		v, err := j.verdict(claim, o)
		v.Mechanisms = mechanisms
		if !v.Holds {
			point = v.At
		}
		if err != nil || o.Rigid || v.Holds && j.when == nil || !j.isMechanism(claim, point) {
			return v, err
		}
		o.Formula = j.withMechanism(o.Formula, point)
	}
	return Verdict{}, source.Errorf(claim.Pos, "the claim cannot be judged: the truss is a mechanism at the %d orders that were tried, and the derived formula does not say so", mostMissed)
}

// firstOrder looks for the orders that meet a condition. Some is false only if there are certainly
// none, and the point is nil if none was found.
func (j *judge) firstOrder(when *expr.Node) (first []int, some bool) {
	defs := j.family.Env().Defs
	err := j.split(func(p *cells.Path) {
		if !p.Scope(defs).Holds(when) {
			return
		}
		some = true
		point, found := p.Cell().Point()
		if found && (first == nil || slices.Compare(point, first) < 0) {
			first = slices.Clone(point)
		}
	})
	return first, some || err != nil
}

// isMechanism solves the truss at a point, unless it is too far out for that.
func (j *judge) isMechanism(claim Claim, point []int) bool {
	const largest = 2000 // product of the orders; a round number that bounds the wait
	if len(point) == 0 {
		return false
	}
	f, orders := placed(j.family, point)
	size := 1
	for _, n := range orders {
		size *= min(max(n, 1), largest+1)
	}
	if size > largest {
		return false
	}
	t, err := f.WithNumbers(scatter(f, 0)).Build(orders...)
	if err == nil {
		_, err = lattice.Results(j.ctx, t, Claimed(j.family.Results(), []Claim{claim}), nil, 4, Precision)
	}
	return errors.As(err, new(*statics.Mechanism))
}

// withMechanism returns a copy of a formula that has no value at a point.
func (j *judge) withMechanism(formula *typeset.Formula, point []int) *typeset.Formula {
	var there []*expr.Node
	for k, name := range coordinates(j.family) {
		there = append(there, expr.Relation(expr.Var(name), "==", expr.Int(point[k])))
	}
	more := *formula
	more.Branches = slices.Concat([]typeset.Branch{{When: expr.All(there...), Void: true}}, formula.Branches)
	return &more
}
