package sparse

import "slices"

// elimination is the part of the matrix that is still to be factored.
type elimination struct {
	rows [][]Entry // nil once used
	// users lists the rows in each column, as linked lists in one slice. A listed row
	// may have lost its entry since; count is exact.
	head  []int32
	users []user
	count []int32
	// Both queues may hold stale items, which are skipped when they come up.
	byLength [][]int32 // rows, by their number of entries
	lonely   []int32   // columns with one entry: pivoting there changes no other row
	merged   []Entry
	arena    []Entry

	settle Settler
	err    error // the first of settle
}

type user struct{ row, next int32 }

func newElimination(rows [][]Entry, cols int) *elimination {
	e := &elimination{rows: rows, head: make([]int32, cols), count: make([]int32, cols)}
	e.users = make([]user, 1, 1+6*len(rows))
	for r := len(rows) - 1; r >= 0; r-- {
		for _, entry := range rows[r] {
			e.enter(r, entry.Index)
		}
		e.queue(r)
	}
	for col, n := range e.count {
		if n == 1 {
			e.lonely = append(e.lonely, int32(col))
		}
	}
	return e
}

func (e *elimination) enter(row, col int) {
	e.users = append(e.users, user{int32(row), e.head[col]})
	e.head[col] = int32(len(e.users) - 1)
	e.count[col]++
}

func (e *elimination) leave(col int) {
	e.count[col]--
	if e.count[col] == 1 {
		e.lonely = append(e.lonely, int32(col))
	}
}

func (e *elimination) queue(row int) {
	n := len(e.rows[row])
	for len(e.byLength) <= n {
		e.byLength = append(e.byLength, nil)
	}
	e.byLength[n] = append(e.byLength[n], int32(row))
}

func position(row []Entry, col int) int {
	for i := range row {
		if row[i].Index == col {
			return i
		}
	}
	return -1
}

// nextPivot returns a row and a position in it.
func (e *elimination) nextPivot() (row, at int, ok bool) {
	for len(e.lonely) > 0 {
		col := e.lonely[len(e.lonely)-1]
		e.lonely = e.lonely[:len(e.lonely)-1]
		for u := e.head[col]; u != 0 && e.count[col] == 1; u = e.users[u].next {
			if at := position(e.rows[e.users[u].row], int(col)); at >= 0 {
				return int(e.users[u].row), at, true
			}
		}
	}
	for n := 1; n < len(e.byLength); n++ {
		for len(e.byLength[n]) > 0 {
			last := len(e.byLength[n]) - 1
			row = int(e.byLength[n][last])
			e.byLength[n] = e.byLength[n][:last]
			if len(e.rows[row]) == n {
				return row, e.cheapest(e.rows[row]), true
			}
		}
	}
	return 0, 0, false
}

// cheapest prefers a rare column, against fill, and then a simple pivot, against
// polynomial denominators.
func (e *elimination) cheapest(row []Entry) (at int) {
	cost := func(x Entry) int {
		return 2*int(e.count[x.Index]) + 3*max(0, x.Value.Size()-1) + min(1, x.Value.Size())
	}
	for i := 1; i < len(row); i++ {
		if cost(row[i]) < cost(row[at]) {
			at = i
		}
	}
	return at
}

func (e *elimination) eliminate(row, at int) step {
	pivot := e.rows[row][at]
	s := step{row: row, col: pivot.Index, inverse: pivot.Value.Inv(), rest: slices.Delete(e.rows[row], at, at+1)}
	e.rows[row] = nil
	s.below = e.allocate(int(e.count[s.col]) - 1)
	for u := e.head[s.col]; u != 0; u = e.users[u].next {
		r := int(e.users[u].row)
		if at := position(e.rows[r], s.col); at >= 0 {
			multiple := Entry{r, e.rows[r][at].Value.Mul(s.inverse)}
			s.below = append(s.below, multiple)
			e.rows[r] = slices.Delete(e.rows[r], at, at+1)
			e.subtract(multiple, s.rest)
			e.queue(r)
		}
	}
	e.count[s.col] = 0
	for _, entry := range s.rest {
		e.leave(entry.Index)
	}
	return s
}

// subtract takes a multiple of the pivot row from the row that multiple names.
func (e *elimination) subtract(multiple Entry, pivotRow []Entry) {
	r := multiple.Index
	factor := multiple.Value.Neg()
	row, merged := e.rows[r], e.merged[:0]
	for _, p := range pivotRow {
		for len(row) > 0 && row[0].Index < p.Index {
			merged, row = append(merged, row[0]), row[1:]
		}
		p.Value = p.Value.Mul(factor)
		if len(row) > 0 && row[0].Index == p.Index {
			p.Value = p.Value.Add(row[0].Value)
			row = row[1:]
		} else {
			e.enter(r, p.Index)
		}
		if e.settle != nil && e.err == nil {
			p.Value, e.err = e.settle(p.Value)
		}
		if p.Value.IsZero() {
			e.leave(p.Index)
		} else {
			merged = append(merged, p)
		}
	}
	e.merged = append(merged, row...)
	if cap(e.rows[r]) < len(e.merged) {
		e.rows[r] = e.allocate(len(e.merged))
	}
	e.rows[r] = append(e.rows[r][:0], e.merged...)
}

// allocate cuts room for n entries from a shared block, to spare the allocator.
func (e *elimination) allocate(n int) []Entry {
	const largestBlock = 4096 // entries; a round number that weighs allocations against unused room
	if len(e.arena) < n {
		e.arena = make([]Entry, max(n, min(len(e.rows), largestBlock)))
	}
	room := e.arena[:0:n]
	e.arena = e.arena[n:]
	return room
}
