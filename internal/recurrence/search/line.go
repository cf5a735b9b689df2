package search

import (
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/factoring"
)

// These numbers were chosen by trial, not derived. A wider limit finds more formulas and
// takes longer to say "not found"; more checks catch more wrong guesses and cost more samples.
const (
	// reach is how far past the last landmark the checks go. The groups of a file may
	// count along the truss at different rates, which the landmarks do not see.
	reach = 4
	// mostPieces is how often the pattern may change along one order.
	mostPieces = 12
	// mostListed is how many orders may be given one by one.
	mostListed = 40

	// A window starts at about as many terms as papers show, and widens up to a limit. It is
	// narrower if the rows are nested, since each is then a table or a search of its own.
	firstWindow, widestWindow             = 10, 1000
	firstNestedWindow, widestNestedWindow = 6, 100
	// firstLightWindow is enough for a line. Tables that go on to a proof start with it, and at lower orders.
	firstLightWindow = 4
	// indexedLead is how many orders, on top of its own size, a window of tables skips. At
	// small orders the pieces of a table are too short to be told apart.
	indexedLead = 4
	// formlessWindow is the size from which a window whose last row has no form ends the search.
	formlessWindow = 20

	// Checks run in parallel batches, which grow while the guess holds. A larger batch keeps
	// more cores busy, and wastes more work after a failure.
	firstBatch, batchGrowth, largestBatch = 2, 4, 64
	// lightRun is how many values of each class follow the window of a form that will be proved.
	lightRun = 3
	// longestProbedPeriod bounds how much of the problem's period is checked at each landmark.
	longestProbedPeriod = 30
)

// line is the search along one order, with the orders before it fixed. The package
// comment gives its steps.
type line struct {
	*problem
	before []int
	name   string
	least  int
	marks  []int
	period int // of the file
	rows   map[int]piecewise.Form
	reason error // why the last row has no form
}

func (s *problem) line(before []int) *line {
	o := s.Orders[len(before)]
	l := &line{problem: s, before: before, name: o.Name, least: o.Least, rows: map[int]piecewise.Form{}}
	l.marks, l.period = s.Landmarks(before)
	return l
}

// inner reports whether this line only makes a row for the search along the first
// order. Such a line checks lightly: the finished form is verified as a whole.
func (l *line) inner() bool { return len(l.before) > 0 }

func (l *line) horizon() int { return slices.Max(append([]int{0}, l.marks...)) }

func (l *line) point(n int) []int { return append(slices.Clip(l.before), n) }

// fetch returns the rows at some values.
func (l *line) fetch(values []int) ([]row, error) {
	rows := make([]row, len(values))
	reasons := make([]error, len(values))
	err := parallel.Each(len(values), func(k int) (err error) {
		form, known := l.rows[values[k]]
		if !known {
			form, err = l.problem.solve(l.point(values[k]))
			if errors.Is(err, errShortTable) {
				err = nil // a formless row, as with one order
			} else if isNotFound(err) && len(l.before)+1 < len(l.Orders) {
				reasons[k], err = err, nil
			}
		}
		rows[k] = row{values[k], form}
		return err
	})
	for k, r := range rows {
		if _, known := l.rows[r.at]; !known && err == nil {
			l.rows[r.at], l.reason = r.form, reasons[k]
		}
	}
	return rows, err
}

// holds reports whether a form is right at one value of the order.
func (l *line) holds(form piecewise.Form, n int, far bool) (bool, error) {
	inner := form.Restrict([]string{l.name}, []int{n})
	if len(inner) == 0 {
		return false, nil
	}
	agrees := func(point []int, f piecewise.Form) (bool, error) {
		ok, err := l.Agrees(point, f)
		if err == nil {
			l.note(l.checked, point)
		}
		return ok, err
	}
	if len(l.before)+1 == len(l.Orders) {
		return agrees(l.point(n), inner)
	}
	for _, m := range l.across(inner, n, far) {
		if ok, err := agrees([]int{n, m}, inner.Restrict(l.names[1:], []int{m})); !ok || err != nil {
			return false, err
		}
	}
	return true, nil
}

// firstFailure returns the place of the first of the values at which a form is wrong, or
// −1. It goes in batches, so that a wrong guess is dropped before the costly orders.
func (l *line) firstFailure(form piecewise.Form, values []int, far bool) (int, error) {
	for start, size := 0, firstBatch; start < len(values); start, size = start+size, min(batchGrowth*size, largestBatch) {
		batch := values[start:min(len(values), start+size)]
		good := make([]bool, len(batch))
		err := parallel.Each(len(batch), func(k int) (err error) {
			good[k], err = l.holds(form, batch[k], far && start == 0)
			return err
		})
		if at := slices.Index(good, false); at >= 0 || err != nil {
			return start + at, err
		}
	}
	return -1, nil
}

// near returns the run of unseen values that follows a window.
func (l *line) near(form piecewise.Form, last int) []int {
	count := max(Unseen*form.Period(0), 2*l.period)
	if l.inner() && l.Light {
		count = max(form.Period(0), l.period)
	} else if l.inner() {
		count = max(2*form.Period(0), l.period)
	} else if l.Light {
		count = max(lightRun*form.Period(0), l.period)
	}
	values, sure := run(last+1, count), min(count, leastUnseen)
	return append(values[:sure], l.affordable(l.before, values[sure:])...)
}

// probes returns the values beyond last that could still show a form wrong: those
// round each landmark and each pole, and the far ones. The fit ended at fitted.
func (l *line) probes(form piecewise.Form, fitted, last int) (values []int) {
	period := form.Period(0)
	if both := rational.LCM(period, l.period); both <= 2*Unseen {
		period = both
	}
	marks := append(poles(form, l.name), l.marks...)
	for _, mark := range marks {
		values = append(values, run(mark-1, 3+max(period, min(l.period, longestProbedPeriod)))...)
	}
	if l.Light {
		return tidy(values, last+1)
	}
	marked := slices.Clone(values)
	values = nil
	far := reach * l.horizon()
	// A mechanism can recur with a period that nothing else shows. So no order is skipped
	// within reach of small constants, nor below Far once a mechanism has been seen.
	dense := min(far, Far)
	if l.inner() {
		dense = 0
	}
	if !slices.ContainsFunc(form, func(c piecewise.Case) bool { return c.Void }) && !l.inner() {
		for _, row := range l.rows {
			if row != nil && row.IsVoid() {
				dense = Far
			}
		}
	}
	values = append(values, run(last+1, max(0, dense-last))...)
	if !l.inner() {
		far = max(far, Far)
	}
	if far > last-period+1 && far > 0 {
		values = append(values, run(far, period)...)
	}
	// A fit that needed a long window may have found only a step of a staircase, such as
	// floor(√n), so one probe always lies well beyond it.
	if beyond := reach * fitted; !l.inner() && beyond > far {
		values = append(values, beyond)
	}
	return tidy(append(marked, l.affordable(l.before, values)...), last+1)
}

// poles returns the orders at which a denominator vanishes. The truss may be a
// mechanism there alone.
func poles(form piecewise.Form, name string) (found []int) {
	for _, c := range form {
		for _, v := range c.Values {
			if v.Den().Degree(name) == 0 {
				continue
			}
			_, factors := factoring.Factor(v.Den())
			for _, f := range factors {
				line, _ := f.Poly.Value().In(name)
				if len(line) != 2 {
					continue
				}
				if root, whole := line[0].Div(line[1]).Neg().Int(); whole {
					found = append(found, root)
				}
			}
		}
	}
	return found
}

// window returns the values to fit on, for a piece that starts at start.
func (l *line) window(start, size int) []int {
	first := start
	if l.Indexed && l.Light && size <= firstNestedWindow {
		first += firstNestedWindow // the same for all these sizes, so that no row is wasted
	} else if l.Indexed {
		first += size + indexedLead
	}
	last := l.highestFitted(first + size - 1)
	first = max(start, last-size+1)
	return run(first, max(0, min(last, l.MaxOrder)-first+1))
}

// seed fits ever larger windows, from the given size up, until a form passes the
// run of values after its window.
func (l *line) seed(start, size int) (form piecewise.Form, window []int, err error) {
	most := widestWindow
	if l.Indexed || len(l.Orders) > 1 {
		most = widestNestedWindow
	}
	for ; ; size = wider(size) {
		window = l.window(start, size)
		rows, err := l.fetch(window)
		if err != nil {
			return nil, nil, err
		}
		// The second try leaves out first rows that are too wild to pass as exceptions.
		for _, tail := range [][]row{rows, rows[len(rows)/3:]} {
			form = l.fit(tail)
			if form == nil {
				continue
			}
			form = form.Between(start, 0, true)
			last := window[len(window)-1]
			failed, err := l.firstFailure(form, append([]int{last}, l.near(form, last)...), !l.inner())
			if failed < 0 || err != nil {
				return form, window, err
			}
		}
		if err := l.giveUp(rows, size, most); err != nil {
			return nil, nil, err
		}
	}
}

func wider(size int) int {
	if size < firstNestedWindow {
		return size + 1
	}
	return size + 1 + size/4
}

func (l *line) fit(rows []row) piecewise.Form {
	if len(l.before)+1 == len(l.Orders) {
		return fitRows(l.name, rows)
	}
	return fitRowsRoundPoles(l.name, l.names[1], rows)
}

func (l *line) giveUp(rows []row, size, most int) error {
	if len(rows) > 0 && len(rows) < size && rows[len(rows)-1].at < l.MaxOrder {
		return Failf("no formula fits the orders up to %s = %d, and the trusses grow too fast to solve more", l.name, rows[len(rows)-1].at)
	}
	if len(rows) < size {
		return &NotFound{Reason: fmt.Sprintf("no formula fits the orders up to %s = %d, and --max-order allows no more", l.name, l.MaxOrder), AtLimit: true}
	}
	var forms []piecewise.Form
	for _, r := range rows {
		forms = append(forms, r.form)
	}
	switch last := rows[len(rows)-1]; {
	case last.form == nil && l.reason != nil:
		return l.reason
	case l.needsFirstOrder(rows):
		return errShortTable
	case last.form == nil && size >= formlessWindow:
		return Failf("at %s = %d the values along the group follow no formula with few pieces", l.name, last.at)
	case size >= most:
		return Failf("no formula fits the orders %s = %d..%d", l.name, rows[0].at, last.at)
	case l.Hopeless != nil && len(l.before)+1 == len(l.Orders):
		return l.Hopeless(forms)
	}
	return nil
}

// errShortTable ends a search along the second order, so that the first may grow.
var errShortTable = errors.New("the table is too short to show its pieces")

// needsFirstOrder reports whether rows along the second order have no form, and do not grow with it.
// The pieces of such a table can show only at a higher first order.
func (l *line) needsFirstOrder(rows []row) bool {
	if !l.inner() || l.Size == nil || slices.ContainsFunc(rows, func(r row) bool { return r.form != nil }) {
		return false
	}
	return l.Size(l.point(rows[0].at)) == l.Size(l.point(rows[len(rows)-1].at))
}

func (l *line) solve() (whole piecewise.Form, err error) {
	first := firstWindow
	if l.Indexed || len(l.Orders) > 1 {
		first = firstNestedWindow
	}
	if l.Indexed && l.Light {
		first = firstLightWindow
	}
	for start, size, pieces := l.least, first, 0; pieces < mostPieces; {
		form, window, err := l.seed(start, size)
		if err != nil {
			return nil, err
		}
		last := window[len(window)-1]
		end, open, err := l.end(form, last)
		if err != nil {
			return nil, err
		}
		if !open && end > reach*l.horizon() && !slices.Contains(poles(form, l.name), end+1) {
			if last >= l.MaxOrder {
				return nil, l.giveUp(nil, size, size)
			}
			// No constant explains the change, so the guess was wrong: look at more orders.
			size = 2 * len(window)
			continue
		}
		piece, err := l.reachDown(form, start, last, end, open)
		whole = append(whole, piece...)
		if open || err != nil {
			return whole, err
		}
		start, size, pieces = end+1, first, pieces+1
	}
	return nil, Failf("the pattern changes more than %d times as %s grows", mostPieces, l.name)
}

// end finds how far a form holds that was fitted up to last, and has passed the run after it.
func (l *line) end(form piecewise.Form, last int) (end int, open bool, err error) {
	good := slices.Max(l.near(form, last))
	probes := l.probes(form, last, good)
	at, err := l.firstFailure(form, probes, false)
	if at < 0 || err != nil {
		return 0, true, err
	}
	bad := probes[at]
	if at > 0 {
		good = probes[at-1]
	}
	// Halve the gap within one residue class, then walk back until a whole run is right.
	step := rational.LCM(form.Period(0), l.period)
	for low := good; bad-low >= 2*step; {
		middle := bad - (bad-low)/(2*step)*step
		ok, err := l.holds(form, middle, false)
		if err != nil {
			return 0, false, err
		}
		if ok {
			low = middle
		} else {
			bad = middle
		}
	}
	for {
		back := tidy(run(bad-2*max(step, Unseen), 2*max(step, Unseen)), good+1)
		at, err = l.firstFailure(form, back, false)
		if at < 0 || err != nil {
			return bad - 1, false, err
		}
		bad = back[at]
	}
}

// reachDown finds how far below last a form holds. It returns the pieces for the values
// from start that the form misses, and then the form with its ends.
func (l *line) reachDown(form piecewise.Form, start, last, end int, open bool) (piecewise.Form, error) {
	down := run(start, last-start)
	slices.Reverse(down)
	if l.Light && l.Indexed && l.horizon() < start+lightRun+Unseen {
		// With no landmark between, what holds at the first orders is likely to hold at all.
		lowest := down[len(down)-min(len(down), lightRun*form.Period(0)):]
		if at, err := l.firstFailure(form, lowest, false); at < 0 || err != nil {
			return form.Between(start, end, open), err
		}
	}
	at, err := l.firstFailure(form, down, false)
	if at < 0 || err != nil {
		return form.Between(start, end, open), err
	}
	from := down[at] + 1
	rows, err := l.fetch(run(start, from-start))
	if err != nil {
		return nil, err
	}
	head := finite{name: l.name, at: run(start, from-start), mostSingles: mostListed}
	head.form = func(k int) piecewise.Form { return rows[k].form }
	head.holds = func(f piecewise.Form, k int) bool {
		ok, failure := l.holds(f, start+k, false)
		if failure != nil {
			err = failure
		}
		return ok
	}
	first := head.fit(l.ctx)
	// As along an index, the left formula takes the orders at which both hold.
	if tail := lastPiece(first); tail != nil {
		extended := from
		for extended < last && head.holds(tail.Between(start, 0, true), extended-start) {
			extended++
		}
		low, _ := tail[0].Spans[0].From.Int()
		first = append(first[:len(first)-len(tail)], tail.Between(low, extended-1, false)...)
		from = extended
	}
	if err == nil && first == nil {
		err = l.ctx.Err()
		if err == nil {
			err = Failf("a formula holds from %s = %d, but none was found for the orders before", l.name, from)
		}
	}
	return append(first, form.Between(from, end, open)...), err
}

// lastPiece returns the cases of the last piece of the outermost variable, or nil if
// that is a single value.
func lastPiece(f piecewise.Form) piecewise.Form {
	if len(f) == 0 || f[len(f)-1].Spans[0].From.Equal(f[len(f)-1].Spans[0].To) {
		return nil
	}
	return f[slices.IndexFunc(f, func(c piecewise.Case) bool { return c.Spans[0].From.Equal(f[len(f)-1].Spans[0].From) }):]
}
