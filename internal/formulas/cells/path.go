package cells

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/rational"
)

// A function is run on a cell as if that were one point. When it asks a question whose
// answer differs within the cell, the cell is narrowed to the part with one answer, and the
// rest is put by for a later run from the start. So every answer that a run has had is true
// on the cell that it ends with, and those cells cover the first one without overlap.

// Limits on one Split. Beyond them the question is undecided.
const (
	// mostPaths allows three variables with a period of 30.
	mostPaths = 30000
	// mostSteps bounds the values of a quotient that are taken one by one, as in mod(422, n).
	mostSteps = 64
	// longestPeriod bounds the residue classes of one variable.
	longestPeriod = 2520
)

// Failure is why a run ended early. Unless it is undecided, Err is true of every point of the cell.
type Failure struct {
	Cell      Cell
	Undecided bool
	Err       error
	// NeedsRotations says that a Scope with Rotations might go on.
	NeedsRotations bool
}

func (f *Failure) Error() string { return f.Err.Error() }
func (f *Failure) Unwrap() error { return f.Err }

// Path is one run of a function. It keeps its first failure, and its answers then mean
// nothing, so callers need not check after each question.
type Path struct {
	branch
	ctx     context.Context
	later   *[]branch
	failure *Failure
	nonZero []value          // see Grant
	turns   map[string]value // the rotations so far, by their angles
}

type branch struct {
	cell  Cell
	steps int // quotients that were tried on the way here
}

// Split runs visit on cells that together are c. It stops at the first *Failure, or when
// the context ends.
func Split(ctx context.Context, c Cell, visit func(*Path)) error {
	if len(c.vars) > MaxVariables {
		return &Failure{Undecided: true, Err: errors.New("there are too many indices")}
	}
	if c.Empty() {
		return nil
	}
	later := []branch{{cell: c}}
	for runs := 0; len(later) > 0; runs++ {
		if runs == mostPaths {
			return &Failure{Cell: c, Undecided: true, Err: fmt.Errorf("there are more than %d cases", mostPaths)}
		}
		p := &Path{branch: later[0], ctx: ctx, later: &later}
		later = later[1:]
		visit(p)
		if err := ctx.Err(); err != nil {
			return err
		}
		if p.failure != nil {
			return p.failure
		}
	}
	return nil
}

// Cell returns the points of which all answers so far are true.
func (p *Path) Cell() Cell { return p.cell }

// Context returns that of the Split.
func (p *Path) Context() context.Context { return p.ctx }

// Step counts one more value that is taken by itself on the way to this cell, and reports whether it may be.
func (p *Path) Step() bool {
	p.steps++
	return p.steps <= mostSteps
}

// Failed reports whether the run has failed.
func (p *Path) Failed() bool { return p.failure != nil }

// Fail ends the run: err is true of the whole cell.
func (p *Path) Fail(err error) {
	if p.failure == nil {
		p.failure = &Failure{Cell: p.cell, Err: err}
	}
}

// GiveUp ends the run as undecided.
func (p *Path) GiveUp(format string, args ...any) { // any: as in fmt
	if p.failure == nil {
		p.failure = &Failure{Cell: p.cell, Undecided: true, Err: fmt.Errorf(format, args...)}
	}
}

// Adopt ends the run with the error of a Split inside it, if there is one.
func (p *Path) Adopt(err error) {
	if err != nil && p.failure == nil && !errors.As(err, &p.failure) {
		p.GiveUp("%w", err)
	}
}

// Try runs a step, and returns its failure in place of keeping it.
func (p *Path) Try(step func()) *Failure {
	if p.failure != nil {
		return p.failure
	}
	step()
	failure := p.failure
	p.failure = nil
	return failure
}

// shows reports whether a test holds. One that fails shows nothing, and the run goes on.
func (p *Path) shows(test func() bool) (holds bool) {
	failure := p.Try(func() { holds = test() })
	return holds && failure == nil
}

// some reports whether a test holds of one of the values. The failure of a test ends the run only if it holds of no other.
func (p *Path) some(values []value, test func(value) bool) bool {
	var undecided error
	for _, x := range values {
		holds := false
		if failure := p.Try(func() { holds = test(x) }); failure != nil {
			undecided = failure
		} else if holds {
			return true
		}
	}
	p.Adopt(undecided)
	return false
}

func (p *Path) putBy(c Cell) { *p.later = append(*p.later, branch{c, p.steps}) }

// decide reports whether r ≥ 0.
func (p *Path) decide(r row) bool {
	if p.failure != nil || p.cell.implies(r) {
		return true
	}
	if p.cell.implies(r.complement()) {
		return false
	}
	p.putBy(p.cell.where(r.complement()))
	p.cell = p.cell.where(r)
	return true
}

// Assume narrows the cell to where x ≥ 0, and drops the rest. It reports whether any is left.
func (p *Path) Assume(x value) bool {
	r, affine := p.cell.rowOf(x)
	if !affine {
		return p.NonNegative(x) && !p.Failed()
	}
	p.cell = p.cell.where(r)
	return !p.Failed() && !p.cell.Empty()
}

// refine makes the period of a variable a multiple of the given one.
func (p *Path) refine(k, period int) {
	v, whole := p.cell.vars[k], p.cell
	if period > longestPeriod || rational.LCM(v.Period, period) > longestPeriod {
		p.GiveUp("the period of %s is longer than %d", v.Name, longestPeriod)
		return
	}
	period = rational.LCM(v.Period, period)
	first := true
	for r := v.Residue; r < period && period != v.Period && p.failure == nil; r += v.Period {
		part, _ := whole.inClass(k, period, r)
		switch {
		case part.Empty():
		case first:
			p.cell, first = part, false
		default:
			p.putBy(part)
		}
	}
	if first && period != v.Period {
		p.GiveUp("the numbers are too large") // only an overflow lets an empty cell get this far
	}
}

// Inside reports whether the point is in a cell, which has no variables but the path's.
func (p *Path) Inside(c Cell) bool { return p.Reaches(c, nil) }

// Reaches is Inside for the point at which some variables of c have the given whole values.
func (p *Path) Reaches(c Cell, at map[string]value) bool {
	if at == nil { // then the classes too can show the cells apart, before any split
		if both, meet := p.cell.Meet(c); len(both.vars) > len(p.cell.vars) {
			panic("cells: the path has no variable " + both.vars[len(p.cell.vars)].Name)
		} else if !meet {
			return false
		}
	}
	var bounds []value
	meet := p.cell
	for _, bound := range c.Bounds() {
		bound = p.Substitute(bound, at)
		bounds = append(bounds, bound)
		if r, affine := meet.rowOf(bound); affine {
			meet = meet.where(r)
		}
	}
	if meet.Empty() || slices.ContainsFunc(bounds, func(x value) bool { return !p.NonNegative(x) }) {
		return false
	}
	return !slices.ContainsFunc(c.vars, func(v Variable) bool {
		return v.Period > 1 && !p.Remainder(p.Substitute(rational.Symbol(v.Name), at), v.Period).Equal(rational.Int(v.Residue))
	})
}

// Simplify puts into v the equations that hold on the cell. Each removes its last variable,
// or the last with the coefficient ±1.
func (p *Path) Simplify(v value) value {
	if !v.Has(p.cell.Varies) {
		return v
	}
	var equations []row
	for _, r := range p.cell.rows {
		if p.cell.where(r.plus(-1)).Empty() {
			equations = append(equations, r)
		}
	}
	for i, r := range equations {
		k := r.pivot()
		if k < 0 || !r.isSmall() {
			continue
		}
		name := p.cell.vars[k].Name
		solved := rational.Symbol(name).Sub(p.cell.valueOf(r).Scale(rational.Frac(1, r.coefs[k])))
		v = p.Substitute(v, map[string]value{name: solved})
		for j := i + 1; j < len(equations); j++ {
			if equations[j].isSmall() {
				equations[j] = combine(r.coefs[k], equations[j], -equations[j].coefs[k], r)
			}
		}
	}
	return v
}

// slice narrows the cell to its first plane across the thinnest of some directions, if it
// is no wider than the given width there. A direction in which it is flat does not count.
func (p *Path) slice(directions []row, widest int64) bool {
	var plane row
	found := false
	for _, r := range directions {
		low, width, bounded := p.cell.width(r)
		flat := width == 0 && slices.Contains(p.cell.rows, r.plus(-low))
		if bounded && !flat && width <= widest {
			plane, widest, found = r.plus(-low), width, true
		}
	}
	if !found || !p.cell.implies(plane) || p.Failed() {
		return false
	}
	p.decide(plane.negated())
	p.cell = p.cell.where(plane)
	return true
}
