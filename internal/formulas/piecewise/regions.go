package piecewise

import (
	"context"
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/rational"
)

// This file goes between forms and cells.

type value = rational.Value

// Region is a sample that holds throughout a cell.
type Region struct {
	Cell cells.Cell
	Sample
}

// Holds reports whether the point of a path lies in some spans.
func Holds(p *cells.Path, spans ...Span) bool {
	return !slices.ContainsFunc(spans, func(s Span) bool {
		x := rational.Symbol(s.Name)
		inRange := p.NonNegative(x.Sub(s.From)) && (s.Open || p.NonNegative(s.To.Sub(x)))
		return !inRange || s.Period > 1 && !p.Remainder(x, s.Period).Equal(rational.Int(s.Residue))
	})
}

// On returns the sample of the first case that has so many variables and holds on a path. A void case may have fewer.
func (f Form) On(p *cells.Path, variables int) (Sample, bool) {
	for _, c := range f {
		if (c.Void || len(c.Spans) == variables) && Holds(p, c.Spans...) {
			return c.Sample, true
		}
	}
	return Sample{}, false
}

// Regions returns the cases of a form that have all variables of a cell, or are void. Where cases overlap, the
// first counts. It fails if an end is not affine.
func (f Form) Regions(ctx context.Context, space cells.Cell) (regions []Region, ok bool) {
	var earlier []Region
	for _, c := range f {
		if slices.ContainsFunc(c.Spans, func(s Span) bool { return !space.IsAffine(s.From) || !space.IsAffine(s.To) }) {
			return nil, false
		}
		cell, exists := cellOf(ctx, space, c.Spans)
		if !exists || !c.Void && len(c.Spans) != len(space.Variables()) {
			continue
		}
		err := cells.Split(ctx, cell, func(p *cells.Path) {
			if !slices.ContainsFunc(earlier, func(r Region) bool { return p.Inside(r.Cell) }) {
				regions = append(regions, Region{p.Cell(), c.Sample})
			}
		})
		if err != nil {
			return nil, false
		}
		earlier = append(earlier, Region{cell, c.Sample})
	}
	return regions, true
}

// cellOf returns the points of a cell that lie in some spans with affine ends, or false if there are none.
func cellOf(ctx context.Context, space cells.Cell, spans []Span) (cell cells.Cell, exists bool) {
	for _, s := range spans {
		if s.Period > 1 {
			if space, exists = space.InClass(s.Name, s.Period, s.Residue); !exists {
				return cell, false
			}
		}
	}
	exists = false
	_ = cells.Split(ctx, space, func(p *cells.Path) { // only the context can fail it, which the caller sees
		for _, s := range spans {
			x := rational.Symbol(s.Name)
			if !p.Assume(x.Sub(s.From)) || !s.Open && !p.Assume(s.To.Sub(x)) {
				return
			}
		}
		cell, exists = p.Cell(), true
	})
	return cell, exists
}

// SpansOf cuts a cell into boxes, in which the ends of each variable are formulas in those before it.
func SpansOf(ctx context.Context, c cells.Cell) (boxes [][]Span, err error) {
	variables := c.Variables()
	if len(variables) == 0 {
		return [][]Span{nil}, nil
	}
	last := variables[len(variables)-1]
	c = c.Pruned()
	var lower, upper []value // the upper bounds are negated, so that the greatest counts in both
	for _, bound := range c.Bounds() {
		line, _ := bound.In(last.Name)
		if len(line) != 2 {
			continue
		}
		end := line[0].Scale(line[1].Coef().Abs().Inv()).Neg()
		if line[1].Coef().Sign() > 0 {
			lower = append(lower, end)
		} else {
			upper = append(upper, end)
		}
	}
	if lower == nil {
		return nil, errors.New("an index has no least value")
	}
	err = cells.Split(ctx, c.Shadow(last.Name), func(p *cells.Path) {
		span := Span{Name: last.Name, From: p.Greatest(lower), Open: upper == nil, Period: last.Period, Residue: last.Residue}
		if !span.Open {
			span.To = p.Greatest(upper).Neg()
		}
		outer, err := SpansOf(ctx, p.Cell())
		p.Adopt(err)
		for _, box := range outer {
			boxes = append(boxes, append(slices.Clip(box), span))
		}
	})
	return boxes, err
}

// IsLone reports whether a span has one value.
func (s Span) IsLone() bool { return !s.Open && s.From.Equal(s.To) }

// WithLoneValues returns the sample of a case, with each variable put in that has just one value.
func (c Case) WithLoneValues() Sample {
	sample := c.Sample
	for _, s := range slices.Backward(c.Spans) {
		if !s.IsLone() {
			continue
		}
		if put, err := sample.Substitute(eval.Own(map[string]value{s.Name: s.From})); err == nil {
			sample = put
		}
	}
	return sample
}

// Node writes a form as one expression in cases, with no regard for looks. Only the cases with so many variables have a value.
func (f Form) Node(variables int, write func(Sample) *expr.Node) *expr.Node {
	f = slices.DeleteFunc(slices.Clone(f), func(c Case) bool { return c.Void || len(c.Spans) != variables })
	if len(f) == 0 {
		return &expr.Node{Op: expr.Undefined}
	}
	return f.node(0, write)
}

// node writes cases within cases where the spans at a depth are equal or apart, since that is quicker to decide.
func (f Form) node(depth int, write func(Sample) *expr.Node) *expr.Node {
	if depth == len(f[0].Spans) {
		return write(f[0].Sample)
	}
	var groups []Form
	isTree := true
	for _, c := range f {
		own := c.Spans[depth]
		at := slices.IndexFunc(groups, func(g Form) bool { return own.isSame(g[0].Spans[depth]) })
		if at < 0 {
			isTree = isTree && !slices.ContainsFunc(groups, func(g Form) bool { return !own.isApart(g[0].Spans[depth]) })
			at, groups = len(groups), append(groups, nil)
		}
		groups[at] = append(groups[at], c)
	}
	n := &expr.Node{Op: expr.Cases}
	for k := 0; k < len(groups) && isTree; k++ {
		n.Args = append(n.Args, groups[k].node(depth+1, write), condition(groups[k][0].Spans[depth:depth+1]))
	}
	for k := 0; k < len(f) && !isTree; k++ {
		n.Args = append(n.Args, write(f[k].Sample), condition(f[k].Spans[depth:]))
	}
	return n
}

func (s Span) isSame(t Span) bool {
	return s.From.Equal(t.From) && s.To.Equal(t.To) && s.Open == t.Open && s.Period == t.Period && s.Residue == t.Residue
}

// isApart reports whether two spans plainly share no value.
func (s Span) isApart(t Span) bool {
	isBefore := func(a, b Span) bool {
		gap, plain := b.From.Sub(a.To).Rat()
		return !a.Open && plain && gap.Sign() > 0
	}
	return s.isOfOtherClass(t) || isBefore(s, t) || isBefore(t, s)
}

func (s Span) isOfOtherClass(t Span) bool {
	common := s.Period * t.Period / rational.LCM(s.Period, t.Period)
	return (s.Residue-t.Residue)%common != 0
}

func condition(spans []Span) *expr.Node {
	var parts []*expr.Node
	for _, span := range spans {
		x := expr.Var(span.Name)
		parts = append(parts, expr.Relation(algebra.FromValue(span.From), "<=", x))
		if !span.Open {
			parts = append(parts, expr.Relation(x, "<=", algebra.FromValue(span.To)))
		}
		if span.Period > 1 {
			parts = append(parts, expr.Relation(expr.Apply("mod", x, expr.Int(span.Period)), "==", expr.Int(span.Residue)))
		}
	}
	return expr.All(parts...)
}
