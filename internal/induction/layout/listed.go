package layout

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/guess"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
)

// This file is the force method for a few redundants. An answer is that of the primary system plus a multiple of
// each unknown X, and the X solve δ·X + Δ = 0. A sample carries δ and Δ beside the answer until the cases are merged.

// Equations are those of the redundants.
type Equations struct {
	Delta [][]rational.Value
	Gaps  []rational.Value
	// Sizes has the square of the force that each unknown stands for when it is 1. It may be empty.
	Sizes []rational.Value
}

// AddTo puts the equations among some quantities.
func (e Equations) AddTo(values map[string]rational.Value) {
	for k, row := range e.Delta {
		values[piecewise.ShapeKey] = rational.Whole(len(e.Delta))
		for l, v := range row {
			values[fmt.Sprint("delta", k, l)] = v
		}
	}
	for k, gap := range e.Gaps {
		values[fmt.Sprint("gap", k)] = gap
	}
	for k, size := range e.Sizes {
		values[fmt.Sprint("size", k)] = size
	}
}

// EquationsOf takes them out again.
func EquationsOf(s piecewise.Sample) (e Equations) {
	for k := range s.Shape() {
		e.Delta = append(e.Delta, nil)
		for l := range s.Shape() {
			e.Delta[k] = append(e.Delta[k], s.Values[fmt.Sprint("delta", k, l)])
		}
		e.Gaps, e.Sizes = append(e.Gaps, s.Values[fmt.Sprint("gap", k)]), append(e.Sizes, s.Values[fmt.Sprint("size", k)])
	}
	return e
}

func (e Equations) all() []value { return append(slices.Concat(e.Delta...), e.Gaps...) }

// ErrSingular reports equations that have no single solution.
var ErrSingular = errors.New("the equations of the redundants are singular")

// Solver solves equations by Cramer's rule. It remembers the last few, since all bars of a truss share theirs.
type Solver struct {
	mu     sync.Mutex
	recent []solved
}

type solved struct{ given, unknowns []value }

// Solve returns the unknowns.
func (s *Solver) Solve(e Equations) (unknowns []rational.Value, _ error) {
	const kept = 16 // one for each truss that is being checked at the time
	s.mu.Lock()
	recent := s.recent
	s.mu.Unlock()
	for _, old := range recent {
		if slices.EqualFunc(old.given, e.all(), value.Equal) {
			return old.unknowns, nil
		}
	}
	determinant := algebra.InRotations(rational.Determinant(e.Delta))[0]
	if determinant.IsZero() {
		return nil, ErrSingular
	}
	for k := range e.Gaps {
		replaced := slices.Clone(e.Delta) // δ is symmetric, so a row serves for a column
		replaced[k] = e.Gaps
		both := algebra.InRotations(rational.Determinant(replaced), determinant)
		unknowns = append(unknowns, both[0].Div(both[1]).Neg())
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.recent = append([]solved{{e.all(), unknowns}}, s.recent[:min(len(s.recent), kept)]...)
	return unknowns, nil
}

// Total returns the answer of a sample with its unknowns put in.
func (s *Solver) Total(sample piecewise.Sample) (rational.Value, error) {
	answer := sample.Values[typeset.ValueKey]
	if !HasUnknowns(answer) {
		return answer, nil
	}
	unknowns, err := s.Solve(EquationsOf(sample))
	if err != nil {
		return answer, err
	}
	return withUnknowns(answer, unknowns), nil
}

func withUnknowns(answer value, unknowns []value) value {
	all := algebra.InRotations(append([]value{answer}, unknowns...)...)
	with := map[string]value{}
	for k, x := range all[1:] {
		with[checker.Unknown(k).String()] = x
	}
	total, _ := all[0].Substitute(rational.With(with)) // they stand in the numerator
	return total
}

// HasUnknowns reports whether an answer holds one.
func HasUnknowns(answer rational.Value) bool {
	for k := range statics.MaxRedundancy + 1 {
		if answer.Has(rational.Named(checker.Unknown(k).String())) {
			return true
		}
	}
	return false
}

// Listed is the Unknowns of a few self-stresses.
type Listed struct {
	Sheet *Sheet
	// Worksheet and Members are needed only by Sample.
	Worksheet checker.Worksheet
	Members   func() (guess.Members, error)

	solver Solver
}

// Sample is that of Unknowns.
func (l *Listed) Sample(p *cells.Path, answer value) piecewise.Sample {
	q := l.Sheet.Question
	values := map[string]value{typeset.ValueKey: answer}
	if !HasUnknowns(answer) && q.Quantity != model.Flexibility {
		return piecewise.Sample{Values: values}
	}
	var e Equations
	e.Delta, e.Gaps = l.Worksheet.Equations(p, q.Load)
	if e.Gaps != nil && (q.Group != "" || l.Sheet.Pattern.Round || hasSums(append(e.all(), answer))) {
		members, _ := l.Members() // without them no redundant is named
		for _, m := range members.On(p) {
			e.Sizes = append(e.Sizes, m.Force.Dot(m.Force))
		}
	}
	e.AddTo(values)
	return piecewise.Sample{Values: values}
}

func hasSums(values []value) bool {
	return slices.ContainsFunc(values, func(v value) bool { return v.Has(typeset.IsOpenSum) })
}

// Equal is that of Unknowns. Two samples may differ in their equations, or in their letters, and still give one value.
func (l *Listed) Equal(p *cells.Path, formula, truth piecewise.Sample) (equal bool) {
	if p.Try(func() { equal = piecewise.Agree(p, formula, truth) }) == nil && equal {
		return true
	}
	var totals [2]value
	for k, sample := range []piecewise.Sample{formula, truth} {
		if sample.Shape() > 0 && (l.Sheet.Pattern.Round || hasSums(slices.Collect(maps.Values(sample.Values)))) {
			return false // the totals would be long
		}
		total, err := l.solver.Total(sample)
		if err != nil {
			return false
		}
		totals[k] = total
	}
	if formula.Shape()+truth.Shape() > 0 && p.Try(func() { equal = piecewise.Gives(p, totals[0], totals[1]) }) == nil && equal {
		return true
	}
	a, b := l.Sheet.Letters.WithRoots(totals[0]), l.Sheet.Letters.WithRoots(totals[1])
	return (!a.Equal(totals[0]) || !b.Equal(totals[1])) && piecewise.Gives(p, a, b)
}

// longestRound is the number of terms from which a result in sines and cosines is shorter as the force method writes it.
const longestRound = 60

// Present is that of Unknowns. In a result they are put in, unless that is long. In a group they are named, unless they are simple.
func (l *Listed) Present(c piecewise.Case) (piecewise.Sample, error) {
	answer, e := c.Values[typeset.ValueKey], EquationsOf(c.Sample)
	values := map[string]value{typeset.ValueKey: answer}
	if HasUnknowns(answer) {
		mayName := !slices.ContainsFunc(e.Sizes, value.IsZero)
		if mayName && hasSums(e.all()) {
			return l.byForceMethod(c)
		}
		unknowns, err := l.solver.Solve(e)
		if err != nil {
			return c.Sample, err
		}
		if mayName && l.Sheet.Pattern.Round && withUnknowns(answer, unknowns).Size() > longestRound {
			return l.byForceMethod(c)
		}
		unknowns = slices.Clone(unknowns)
		for k := 0; k < len(unknowns) && mayName && l.Sheet.Question.Group != ""; k++ {
			if isSimple(unknowns[k]) || !answer.Has(rational.Named(checker.Unknown(k).String())) {
				continue
			}
			per, err := l.length(e.Sizes[k], c)
			if err != nil {
				return c.Sample, err
			}
			name := l.Sheet.Name(k, len(unknowns))
			values[name], unknowns[k] = unknowns[k].Mul(per), typeset.Placeholder(name).Div(per)
		}
		values[typeset.ValueKey] = withUnknowns(answer, unknowns)
	}
	if slices.ContainsFunc(slices.Concat(e.Delta...), func(v value) bool { return v.Has(rational.IsNumericRoot) }) && !l.Sheet.Pattern.Round {
		for key, v := range values {
			values[key] = typeset.Uncleared(v, rational.Determinant(e.Delta))
		}
	}
	return piecewise.Sample{Values: values}, nil
}

// isSimple reports whether a redundant is better put in than named: it does not depend on how stiff the bars are.
func isSimple(x value) bool { return len(x.Den()) == 1 && len(x.Num()) <= 3 }

// length returns the force that an unknown stands for when it is 1, given its square. The unknowns of the statics are forces over lengths.
func (l *Listed) length(square value, c piecewise.Case) (value, error) {
	if !square.Has(algebra.IsRound) {
		return l.Sheet.Letters.LengthInside(c.Spans)(square)
	}
	var root value
	err := cells.Split(l.Sheet.Context(), l.Sheet.Pattern.Orders, func(p *cells.Path) {
		if piecewise.Holds(p, c.Spans[:len(l.Sheet.Family.Orders)]...) && root.IsZero() {
			root = p.Sqrt(square)
		}
	})
	if !slices.ContainsFunc(root.Vars(), algebra.IsRound) {
		root = l.Sheet.Letters.Readable(root)
	}
	return root, err
}

// byForceMethod names each δ and Δ, writes the X in those, and the answer in the X.
func (l *Listed) byForceMethod(c piecewise.Case) (_ piecewise.Sample, err error) {
	e, values := EquationsOf(c.Sample), map[string]value{}
	count := len(e.Gaps)
	pers := make([]value, count)
	for k := 0; k < count && err == nil; k++ {
		pers[k], err = l.length(e.Sizes[k], c)
	}
	if err != nil {
		return c.Sample, err
	}
	define := func(name string, v value) value {
		if v.IsZero() {
			return v
		}
		for !l.Sheet.Letters.IsFree(name) {
			name += "₀"
		}
		values[name] = algebra.InRotations(v)[0]
		return typeset.Placeholder(name)
	}
	named := Equations{Delta: make([][]value, count)}
	for k := range count {
		for m := range count {
			name := "δ" + subscript(min(k, m)+1) + subscript(max(k, m)+1)
			named.Delta[k] = append(named.Delta[k], define(name, e.Delta[k][m].Div(pers[k].Mul(pers[m]))))
		}
		named.Gaps = append(named.Gaps, define("Δ"+subscript(k+1), e.Gaps[k].Div(pers[k])))
	}
	forces, err := new(Solver).Solve(named)
	unknowns := make([]value, count)
	for k, force := range forces {
		if !force.IsZero() {
			values[l.Sheet.Name(k, count)], unknowns[k] = force, typeset.Placeholder(l.Sheet.Name(k, count)).Div(pers[k])
		}
	}
	answer := c.Values[typeset.ValueKey]
	if l.Sheet.Question.Group == "" && l.Sheet.Question.Quantity == model.Displacement {
		answer = namedTerms(answer, pers, values, define)
	}
	values[typeset.ValueKey] = withUnknowns(answer, unknowns)
	return piecewise.Sample{Values: values}, err
}

// namedTerms names the terms of a displacement: Δ₀ for that of the primary system, and δ₀ₖ for the factor of the k-th
// redundant. Where the load is the unit force, that factor is a multiple of a gap, which has a name.
func namedTerms(answer value, pers []value, values map[string]value, define func(string, value) value) (named value) {
	for k, per := range pers {
		line, below := answer.In(checker.Unknown(k).String())
		if len(line) < 2 {
			continue
		}
		factor := line[1].Div(below[0])
		answer = answer.Sub(factor.Mul(checker.Unknown(k)))
		name, ratio := "Δ"+subscript(k+1), value{}
		if gap := values[name]; !gap.IsZero() {
			both := algebra.InRotations(factor, gap.Mul(per))
			ratio = both[0].Div(both[1])
		}
		letter := typeset.Placeholder(name).Mul(ratio)
		if ratio.IsZero() || ratio.Size() > 1 {
			letter = define("δ₀"+subscript(k+1), factor.Div(per))
		}
		named = named.Add(letter.Mul(per).Mul(checker.Unknown(k)))
	}
	return named.Add(define("Δ₀", answer))
}

// subscript writes a digit.
func subscript(digit int) string { return string(rune('₀' + digit)) }
