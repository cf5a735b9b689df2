package claims

import (
	"errors"
	"math"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/rational"
)

// The orders are split into cells, on each of which the claim and the derived formula are
// plain quotients, with no floor, mod, abs or case left. Their difference vanishes on a cell or
// it does not. If not, the points of the cell are tried in turn until one bears witness, so a
// claim is called false only on two values that differ.

// mostCoincidences is how many points in all may agree although the formulas look different.
// It is more than the roots of any formula that a paper prints.
const mostCoincidences = 64

// mostAfterWitness bounds the cells that are searched for an earlier failure. It covers any period.
const mostAfterWitness = 3000

// decision is what the cells say of a claim.
type decision struct {
	witness []int // the earliest orders found at which it fails, or nil
	// complete says that all orders before the witness are decided, or all if there is none.
	complete bool
}

var errWitness = errors.New("the claim fails")

// decide compares a claim with the derived formula at all orders that meet a condition; nil is
// all. If hasty, it stops at any witness.
func (j *judge) decide(claim, when *expr.Node, hasty bool) (d decision) {
	defs := j.family.Env().Defs
	var undecided [][]int // the first point of each such cell; nil if that is too far out
	coincidences, afterWitness := 0, 0
	isLate := func(point []int) bool {
		return point != nil && d.witness != nil && slices.Compare(point, d.witness) >= 0
	}
	err := j.split(func(p *cells.Path) {
		point, _ := p.Cell().Point()
		if isLate(point) {
			return
		}
		if d.witness != nil {
			afterWitness++
		}
		if afterWitness > mostAfterWitness {
			p.Fail(errWitness)
			return
		}
		agrees, sure := j.agreesOn(p.Scope(defs), claim, when)
		point, found := p.Cell().Point()
		if agrees || isLate(point) {
			return
		}
		var there comparison
		if found {
			there = j.compareAt(claim, j.fix(point))
		}
		switch {
		case there.failure != nil:
			d.witness = append([]int{}, point...)
			if hasty {
				p.Fail(errWitness)
			}
		case !sure || there.compared == nil || coincidences == mostCoincidences:
			undecided = append(undecided, point)
		default:
			// The rest of the cell is put by, to be taken anew.
			coincidences++
			for k, name := range coordinates(j.family) {
				p.NonNegative(rational.Whole(point[k]).Sub(rational.Symbol(name)))
				if k >= len(j.family.Orders) { // a later order may have an earlier place
					p.NonNegative(rational.Symbol(name).Sub(rational.Whole(point[k])))
				}
			}
		}
	})
	d.complete = err == nil && !slices.ContainsFunc(undecided, func(point []int) bool { return !isLate(point) })
	return d
}

// agreesOn reports whether the claim is right throughout the cell that a path comes to. If
// not, sure says that both sides were at least worked out there.
func (j *judge) agreesOn(s cells.Scope, claim, when *expr.Node) (agrees, sure bool) {
	var right value
	failure := s.Try(func() {
		agrees = !s.Holds(when)
		if !agrees {
			right = s.Eval(j.right)
		}
	})
	if failure != nil {
		return !failure.Undecided, false // at a mechanism there is nothing to claim
	}
	failure = s.Try(func() { agrees = agrees || s.Vanishes(s.Eval(claim).Sub(right)) })
	return agrees && failure == nil, failure == nil
}

func (j *judge) fix(point []int) fixed {
	at := fixed{}
	for k, name := range coordinates(j.family) {
		at[name] = point[k]
	}
	return at
}

// Limits on the search for a failure, where nothing was decided. Each takes about a second.
const (
	probedWithSums   = 100
	probedWithPowers = 1000
	probedInARow     = 10000
)

// probe looks for a failure at far orders: at each in turn, and then by doubling them, and
// halving its way back to where the failure sets in.
func (j *judge) probe(claim *expr.Node) fixed {
	fails := func(step int) fixed {
		point := j.family.Least()
		for k := range point {
			point[k] += step
		}
		return j.compareAt(claim, j.fix(point)).failure
	}
	count := min(reach(claim), reach(j.right))
	first := 0
	if count == probedWithSums {
		first = count
	}
	for step := first; step <= count+1 && j.ctx.Err() == nil; step++ {
		if failure := fails(step); failure != nil {
			return failure
		}
	}
	if count < probedInARow {
		return nil
	}
	for good, next := count, 2*count; next <= math.MaxInt/4 && j.ctx.Err() == nil; good, next = next, 2*next {
		bad := next
		if fails(bad) == nil {
			bad++ // the other parity
		}
		if fails(bad) == nil {
			continue
		}
		for bad-good > 1 {
			if middle := (good + bad) / 2; fails(middle) == nil {
				good = middle
			} else {
				bad = middle
			}
		}
		return fails(bad)
	}
	return nil
}

func isMinusOne(n *expr.Node) bool {
	k, err := eval.Own().Int(n)
	return err == nil && k == -1
}

// reach returns how far a formula is probed, since sums and powers cost more with each order.
func reach(formula *expr.Node) int {
	count := probedInARow
	tree.Walk(formula, func(n *expr.Node) {
		switch {
		case n.IsCall("sum") || n.IsCall("harmonic") || n.IsCall(expr.Recurrent):
			count = probedWithSums
		case n.Op == expr.Pow && len(n.Args[1].FreeNames()) > 0 && !isMinusOne(n.Args[0]):
			count = min(count, probedWithPowers)
		}
	})
	return count
}
