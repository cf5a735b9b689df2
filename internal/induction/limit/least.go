package limit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/inequality"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/rational"
)

// The orders fall into cells, on each of which the curve y is one plain formula. In a cell of
// period p, the sign of y(n + p) − y(n) changes at a few orders, which are isolated exactly,
// or else bounded. Between them the curve is monotonic, so it is least at the end of such a stretch, unless
// the last one falls for ever, towards a limit below all those ends.

// Run is the orders From, From + Step, … up to To, or without end if it is open.
type Run struct {
	From, To, Step int
	Open           bool
}

// Minimum is where a curve is least.
type Minimum struct {
	// At lists the orders that tie; of a long run, only the first few. It is empty if the
	// curve falls for ever.
	At    []int
	Value value
	// Level lists the runs of orders that tie, and are too long to be all in At.
	Level []Run
	// Searched is nil if the answer is for all orders. Otherwise it is for these alone.
	Searched *Run
}

// Limits on what is done one order at a time.
const (
	mostListed    = 12   // ties in a row; by taste
	latestSettled = 4096 // the last order before a curve must have become monotonic
	// The orders that are searched take about a second. Sums and powers cost more with each.
	searchedCheap, searchedCostly = 2000, 120
)

var errUndecided = errors.New("the least value cannot be decided")

// Least finds the orders at which the curve is least, by exact comparison. Where the formula
// does not yield to that for all orders, the first ones are searched, and the answer says which.
func (c Curve) Least(ctx context.Context) (Minimum, error) {
	m, err := c.decideLeast(ctx)
	if err != nil && ctx.Err() == nil {
		m, err = c.searchLeast(ctx)
	}
	if err == nil && len(m.At) > 0 {
		// P and EF come back, unless the order is too high for the formula as it is written.
		if v, err := c.At(m.At[0]); err == nil {
			m.Value = v
		}
	}
	return m, err
}

// lowest keeps the least value that it was offered, with all the runs that have it.
type lowest struct {
	value value
	runs  []Run
}

func (l *lowest) offer(v value, r Run) error {
	if !algebra.IsNumeric(v) {
		return ErrSymbols
	}
	sign, known := eval.Sign(v.Sub(l.value))
	switch {
	case !known:
		return fmt.Errorf("no least value was found: %w", eval.Undecided(v.Sub(l.value)))
	case l.runs == nil || sign < 0:
		l.value, l.runs = v, []Run{r}
	case sign == 0:
		l.runs = append(l.runs, r)
	}
	return nil
}

func (l *lowest) minimum() Minimum {
	m := Minimum{Value: l.value}
	slices.SortFunc(l.runs, func(a, b Run) int { return cmp.Compare(a.From, b.From) })
	var joined []Run
	for _, r := range l.runs {
		at := slices.IndexFunc(joined, func(before Run) bool {
			return !before.Open && before.Step == r.Step && before.To+r.Step == r.From
		})
		if at < 0 {
			joined = append(joined, r)
		} else {
			joined[at].To, joined[at].Open = r.To, r.Open
		}
	}
	for _, r := range joined {
		last := r.From + (mostListed-1)*r.Step
		if r.Open || r.To > last {
			m.Level = append(m.Level, r)
		} else {
			last = r.To
		}
		for n := r.From; n <= last; n += r.Step {
			m.At = append(m.At, n)
		}
	}
	slices.Sort(m.At)
	return m
}

func (c Curve) decideLeast(ctx context.Context) (Minimum, error) {
	order := c.Family.Orders[0]
	var best lowest
	var falling []Leading
	err := cells.Split(ctx, cells.Cell{}.From(order.Name, order.Least), func(p *cells.Path) {
		defs := c.Family.Env().Defs
		var y value
		failure := p.Try(func() { y = p.Scope(defs).Eval(c.Formula) })
		if failure != nil && !failure.Undecided {
			return // a mechanism, or a pole of the scale
		}
		from, to, open, ok := piecewise.Range(p.Cell(), order.Name)
		y = p.Substitute(y, map[string]value{family.ForceSymbol: y.One(), family.StiffnessSymbol: y.One()})
		if failure != nil || !ok || p.Failed() || slices.ContainsFunc(algebra.Symbols(y), func(name string) bool { return name != order.Name }) {
			p.Adopt(errUndecided)
			return
		}
		falls, err := best.offerStretches(ctx, y, order.Name, Run{from, to, p.Cell().Variables()[0].Period, open})
		if falls && err == nil {
			var l Leading
			class := p.Cell().Variables()[0]
			l, err = c.expander(piecewise.Span{Period: class.Period, Residue: class.Residue}).leading(y)
			falling = append(falling, l)
		}
		p.Adopt(err)
	})
	if err != nil || best.runs == nil {
		return Minimum{}, cmp.Or(err, errUndecided)
	}
	for _, l := range falling {
		limit := l.Coefficient
		if l.growth() < 0 {
			limit = value{}
		}
		sign, known := eval.Sign(limit.Sub(best.value))
		if l.growth() > 0 || known && sign < 0 {
			return Minimum{}, nil
		}
		if !known {
			return Minimum{}, errUndecided
		}
	}
	return best.minimum(), nil
}

// offerStretches offers the low end of each stretch of a run on which y is monotonic. It
// reports whether the last one falls for ever.
func (l *lowest) offerStretches(ctx context.Context, y value, order string, whole Run) (falls bool, err error) {
	at := func(n value) (value, error) { return eval.Own(map[string]value{order: n}).Substitute(y) }
	next, err := at(rational.Symbol(order).Add(rational.Whole(whole.Step)))
	if err != nil {
		return false, err
	}
	breaks, ok := turns(ctx, next.Sub(y), order, whole)
	if !ok {
		return false, errUndecided
	}
	for _, r := range whole.cut(breaks) {
		first, err := at(rational.Whole(r.From))
		if err != nil {
			return false, err
		}
		slope := 0
		if r.Open || r.To > r.From {
			second, err := at(rational.Whole(r.From + r.Step))
			slope, ok = eval.Sign(second.Sub(first))
			if err != nil || !ok {
				return false, errUndecided
			}
		}
		falls = r.Open && slope < 0
		switch {
		case slope > 0 || falls:
			r.To, r.Open = r.From, false
		case slope < 0:
			r.From = r.To
			first, err = at(rational.Whole(r.To))
		}
		if err == nil {
			err = l.offer(first, r)
		}
		if err != nil {
			return false, err
		}
	}
	return falls, nil
}

// turns returns orders among which are all those of a run after which a step changes sign.
func turns(ctx context.Context, step value, order string, r Run) (orders []int, ok bool) {
	orders, ok = inequality.Breaks(ctx, step, order)
	if ok {
		return orders, true
	}
	last := r.To
	if r.Open || r.To > searchedCostly {
		last, ok = inequality.Settles(ctx, step, order, latestSettled)
		if !ok {
			return nil, false
		}
	}
	orders = nil
	for n := r.From; n <= last; n += r.Step {
		orders = append(orders, n)
	}
	return orders, true
}

// cut parts a run after each of some rising orders.
func (r Run) cut(after []int) (parts []Run) {
	for _, n := range after {
		if n >= r.From && (r.Open || n < r.To) {
			last := n - (n-r.From)%r.Step
			parts = append(parts, Run{From: r.From, To: last, Step: r.Step})
			r.From = last + r.Step
		}
	}
	return append(parts, r)
}

// searchLeast tries each of the first orders.
func (c Curve) searchLeast(ctx context.Context) (Minimum, error) {
	count := searchedCheap
	tree.Walk(c.Formula, func(n *expr.Node) {
		if n.IsCall("sum") || n.IsCall("harmonic") || n.IsCall(expr.Recurrent) || n.Op == expr.Pow && len(n.Args[1].FreeNames()) > 0 {
			count = searchedCostly
		}
	})
	least := c.Family.Orders[0].Least
	searched := Run{From: least, To: least + count - 1, Step: 1}
	var best lowest
	for n := least; n <= searched.To; n++ {
		v, err := c.Number(n)
		if err == nil {
			err = best.offer(v, Run{From: n, To: n, Step: 1})
		} else if !errors.Is(err, ErrSymbols) {
			err = nil // the curve has no value here
		}
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return Minimum{}, err
		}
	}
	m := best.minimum()
	m.Searched = &searched
	return m, nil
}

// IsAtEdge reports whether the curve was searched, and is least where the search ended.
func (m Minimum) IsAtEdge() bool {
	const usualPeriod = 6 // the last orders that stand for all residue classes
	return m.Searched != nil && len(m.At) > 0 && m.At[0] > m.Searched.To-usualPeriod
}
