package typeset

import (
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/rational"
)

// block is the cases of a form that have the same ends, and differ by residue class.
type block struct {
	spans []piecewise.Span
	void  bool
	grid[piecewise.Sample]
}

func ends(spans []piecewise.Span) (key string) {
	for _, s := range spans {
		key += fmt.Sprint(s.From, s.To, s.Open, ";")
	}
	return key
}

func (b block) names() (names []string) {
	for _, s := range b.spans {
		names = append(names, s.Name)
	}
	return names
}

func inClass(c piecewise.Case, point []int) bool {
	for i, s := range c.Spans {
		if rational.Mod(point[i], s.Period) != s.Residue {
			return false
		}
	}
	return true
}

func blocks(form piecewise.Form) (out []block) {
	for rest := slices.Clone(form); len(rest) > 0; {
		first, key := rest[0], ends(rest[0].Spans)
		alike := func(c piecewise.Case) bool { return c.Void == first.Void && ends(c.Spans) == key }
		own := slices.DeleteFunc(slices.Clone(rest), func(c piecewise.Case) bool { return !alike(c) })
		rest = slices.DeleteFunc(rest, alike)
		periods := make([]int, len(first.Spans))
		for i := range periods {
			periods[i] = own.Period(i)
		}
		b := block{slices.Clone(first.Spans), first.Void, newGrid[piecewise.Sample](periods)}
		for k := range b.cells {
			point := b.point(k)
			if at := slices.IndexFunc(own, func(c piecewise.Case) bool { return inClass(c, point) }); at >= 0 {
				b.cells[k] = &own[at].Sample
			}
		}
		out = append(out, b)
	}
	return gather(out)
}

// gather brings together the pieces of a bar group that serve some residue classes only. The
// pieces that serve all would else stand among those of the first class.
func gather(list []block) []block {
	partial := func(b block) bool { return len(b.spans) > 1 && !b.void && slices.Contains(b.cells, nil) }
	for i := 0; i+1 < len(list); i++ {
		if b := list[i]; partial(b) {
			fellow := func(o block) bool { return partial(o) && ends(o.spans[:1]) == ends(b.spans[:1]) }
			if at := i + 1 + slices.IndexFunc(list[i+1:], fellow); at > i+1 {
				next := list[at]
				list = slices.Insert(slices.Delete(list, at, at+1), i+1, next)
			}
		}
	}
	return list
}

// Inside returns whole values for the variables, well inside the spans, and shifted by
// the given offsets.
func Inside(spans []piecewise.Span, offsets ...int) map[string]value {
	// An open span counts as this long, or half of it for a later variable. Any length
	// serves that leaves the small orders behind.
	const openLength = 120
	point := map[string]value{}
	for i, s := range spans {
		from, to, _ := s.Bounds(eval.Own(point))
		if s.Open {
			to = from.Add(rational.Int(openLength >> min(i, 1)))
		}
		point[s.Name] = from.Add(to).Div(rational.Int(2)).Floor().Value()
		if i < len(offsets) {
			point[s.Name] = point[s.Name].Add(rational.Whole(offsets[i]))
		}
	}
	return point
}

// points returns a scatter of points in the classes of b that are picked.
func (b block) points(picked func(point []int) bool) (points []map[string]value) {
	const enough = 12 // chosen by trial: with fewer, values share a factor by chance more often
	for k := 0; k < enough+len(b.cells)*2 && len(points) < enough+len(b.cells); k++ {
		values := Inside(b.spans, k, k*k/3, k*k*k/7, k/2)
		point := make([]int, len(b.spans))
		for i, s := range b.spans {
			point[i], _ = values[s.Name].Int()
		}
		if picked(point) {
			points = append(points, values)
		}
	}
	return points
}
