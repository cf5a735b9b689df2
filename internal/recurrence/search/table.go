package search

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
)

// Entry is the sample at some indices.
type Entry struct {
	At []int
	piecewise.Sample
}

// Table returns a form, in the named indices, that gives every entry; or nil if it
// finds none with few pieces. With no entries it is one case of zeros.
//
// One table cannot tell a load on every tenth joint from loads at the fifths of a span of
// fifty. Stretches says that it is the second: see Cycle.
func Table(ctx context.Context, names []string, entries []Entry, stretches bool) piecewise.Form {
	entries = slices.Clone(entries)
	slices.SortFunc(entries, func(a, b Entry) int { return slices.Compare(a.At, b.At) })
	return table(ctx, names, entries, stretches, 0)
}

func table(ctx context.Context, names []string, entries []Entry, stretches bool, depth int) piecewise.Form {
	if len(entries) == 0 {
		return piecewise.Point(piecewise.Sample{})
	}
	if depth == len(names) {
		return piecewise.Point(entries[0].Sample)
	}
	// Chosen by trial: more would pass a mere list off as a formula, fewer refuse odd end bars.
	const mostSingles = 16
	v := finite{name: names[depth], mostSingles: mostSingles, stretches: stretches}
	var groups [][]Entry
	for i, start := 1, 0; i <= len(entries); i++ {
		if i == len(entries) || entries[i].At[depth] != entries[start].At[depth] {
			v.at = append(v.at, entries[start].At[depth])
			groups = append(groups, entries[start:i])
			start = i
		}
	}
	v.form = func(k int) piecewise.Form { return table(ctx, names, groups[k], stretches, depth+1) }
	// One form is tried on value after value.
	var last *piecewise.Case
	var compiled *piecewise.Compiled
	v.holds = func(f piecewise.Form, k int) bool {
		if len(f) == 0 {
			return false
		}
		if last != &f[0] {
			last, compiled = &f[0], f.Compile(names[depth:])
		}
		return !slices.ContainsFunc(groups[k], func(e Entry) bool { return !compiled.Gives(e.At[depth:], e.Sample) })
	}
	return v.fit(ctx)
}

// LongCycle is the shortest cycle that may be a row of plain pieces in disguise. It was
// chosen by trial: periods up to 4 are common in lattices, and are taken at face value.
const LongCycle = 5

// Cycle returns the longest period of f in any variable, or the size of its longest
// recurrence. A true one does not grow with the order.
func Cycle(f piecewise.Form) (cycle int) {
	for _, c := range f {
		for _, s := range c.Spans {
			cycle = max(cycle, s.Period)
		}
	}
	return max(cycle, longestRecurrence(f))
}

func longestRecurrence(f piecewise.Form) (size int) {
	for _, c := range f {
		size = max(size, recurrenceSize(c.Sample))
	}
	return size
}

// coefficients estimates how many numbers f has taken from the values along its first variable.
func coefficients(f piecewise.Form, name string) (count int) {
	byClass := map[int]int{}
	for _, c := range f {
		for _, v := range c.Values {
			_, num, den := v.Parts()
			byClass[c.Spans[0].Residue] = max(byClass[c.Spans[0].Residue], 1+num.Degree(name)+den.Degree(name)+recurrenceSize(c.Sample))
		}
	}
	for _, k := range byClass {
		count += k
	}
	return count
}

// recurrenceSize counts the coefficients and first terms of the longest recurrence in s.
func recurrenceSize(s piecewise.Sample) (size int) {
	for _, v := range s.Values {
		for _, x := range v.Vars() {
			if atom := algebra.AtomOf(x); atom != nil && atom.IsCall(expr.Recurrent) {
				size = max(size, len(atom.Args))
			}
		}
	}
	return size
}
