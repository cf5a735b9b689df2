package cells

import "slices"

// Whether some inequalities have a whole solution is decided by Pugh's Omega test
// (Communications of the ACM 35(8), 1992).
//
// Dividing a row by the GCD of its coefficients, and rounding its constant down, loses no
// whole point. Two opposite rows can then contradict each other, or make an equation. An
// equation removes a variable: Euclid's algorithm on the columns, which maps whole points
// to whole points, leaves it with one coefficient, and that is ±1.
//
// With no equation left, a variable x is removed by pairing each lower bound β ≤ b·x with
// each upper bound a·x ≤ α. A real x lies between them if aβ ≤ bα: the real shadow. A
// whole x surely does if bα − aβ ≥ (a − 1)(b − 1): the dark shadow. The two are the same
// where a or b is 1, as they nearly always are in a truss. Otherwise a solution outside
// the dark shadow lies close to a lower bound, and those few planes are tried one by one.

// largest bounds every number in a row, so that the sum of two products fits an int64.
const largest = 1<<31 - 1

// omegaSteps bounds the systems that one test looks at. A truss needs about ten.
const omegaSteps = 20000

// usualRows is room for those of a truss, which then stay on the stack.
const usualRows = 12

// row is the inequality coefs·x + constant ≥ 0.
type row struct {
	coefs    [MaxVariables]int64
	constant int64
}

func unit(k int) (r row) {
	r.coefs[k] = 1
	return r
}

func (r row) plus(k int64) row {
	r.constant += k
	return r
}

func (r row) negated() row { return combine(-1, r, 0, row{}) }

// complement returns the inequality that holds at just the whole points where r does not.
func (r row) complement() row { return r.negated().plus(-1) }

func (r row) isConstant() bool { return r.coefs == [MaxVariables]int64{} }

func (r row) isSmall() bool {
	return abs(r.constant) <= largest && !slices.ContainsFunc(r.coefs[:], func(c int64) bool { return abs(c) > largest })
}

func combine(a int64, r row, b int64, s row) row {
	for k := range r.coefs {
		r.coefs[k] = a*r.coefs[k] + b*s.coefs[k]
	}
	r.constant = a*r.constant + b*s.constant
	return r
}

func abs(x int64) int64 { return max(x, -x) }

// pivot returns the last variable with the smallest coefficient that is not zero, or −1 if r is constant.
func (r row) pivot() int {
	k := -1
	for j, c := range r.coefs {
		if c != 0 && (k < 0 || abs(c) <= abs(r.coefs[k])) {
			k = j
		}
	}
	return k
}

// tightened divides r by the GCD of its coefficients.
func (r row) tightened() row {
	var g int64
	for _, c := range r.coefs {
		for c = abs(c); c != 0; {
			g, c = c, g%c
		}
		if g == 1 {
			return r
		}
	}
	if g == 0 {
		return r
	}
	for k := range r.coefs {
		r.coefs[k] /= g
	}
	r.constant = (r.constant - (r.constant%g+g)%g) / g
	return r
}

// unsolvable reports whether the rows surely have no whole solution. It uses them up. A row
// that has grown too large is dropped, which can only add solutions.
func unsolvable(rows []row, steps *int) bool {
	*steps--
	if *steps < 0 {
		return false
	}
	kept := rows[:0]
	for _, r := range rows {
		r = r.tightened()
		if r.isConstant() && r.constant < 0 {
			return true
		}
		if r.isConstant() || !r.isSmall() {
			continue
		}
		if at := slices.IndexFunc(kept, func(old row) bool { return old.coefs == r.coefs }); at >= 0 {
			kept[at].constant = min(kept[at].constant, r.constant)
		} else {
			kept = append(kept, r)
		}
	}
	rows = kept
	if len(rows) < 2 {
		return false
	}
	equation := -1
	for i := range rows {
		opposite := rows[i].negated()
		for j := range i {
			if rows[j].coefs != opposite.coefs {
				continue
			}
			if room := rows[i].constant + rows[j].constant; room < 0 {
				return true
			} else if room == 0 {
				equation = i
			}
		}
	}
	if equation >= 0 {
		return unsolvable(onEquation(rows, rows[equation]), steps)
	}
	k, exact := cheapestVariable(rows)
	shadow, _ := eliminate(make([]row, 0, usualRows), rows, k, false)
	if empty := unsolvable(shadow, steps); empty || exact {
		return empty
	}
	if dark, complete := eliminate(nil, rows, k, true); !complete || !unsolvable(dark, steps) {
		return false
	}
	return splintersUnsolvable(rows, k, steps)
}

// onEquation takes one step of Euclid's algorithm on an equation among the rows, or puts in
// the value of its variable if there is one with the coefficient ±1.
func onEquation(rows []row, equation row) []row {
	k := equation.pivot()
	pivot := equation.coefs[k]
	if abs(pivot) == 1 {
		for i, r := range rows {
			rows[i] = combine(1, r, -r.coefs[k]*pivot, equation)
		}
		return rows
	}
	// A new variable stands for x_k plus whole multiples of the others.
	var multiples row
	for j, c := range equation.coefs {
		if j != k {
			multiples.coefs[j] = c / pivot
		}
	}
	for i, r := range rows {
		rows[i] = combine(1, r, -r.coefs[k], multiples)
	}
	return rows
}

// cheapestVariable prefers one whose two shadows are the same, and then the fewest pairs of bounds.
func cheapestVariable(rows []row) (best int, exact bool) {
	best = -1
	fewest := 0
	for k := range MaxVariables {
		var lower, upper int
		var steepLower, steepUpper bool
		for i := range rows {
			switch c := rows[i].coefs[k]; {
			case c > 0:
				lower++
				steepLower = steepLower || c > 1
			case c < 0:
				upper++
				steepUpper = steepUpper || c < -1
			}
		}
		same := !steepLower || !steepUpper
		if lower+upper > 0 && (best < 0 || same && !exact || same == exact && lower*upper < fewest) {
			best, exact, fewest = k, same, lower*upper
		}
	}
	return best, exact
}

// eliminate appends to shadow the real or the dark one along a variable, and reports whether no row was
// left out for its size.
func eliminate(shadow, rows []row, k int, dark bool) (_ []row, complete bool) {
	complete = true
	for _, lower := range rows {
		b := lower.coefs[k]
		if b == 0 {
			shadow = append(shadow, lower)
		}
		for i := 0; b > 0 && i < len(rows); i++ {
			a := -rows[i].coefs[k]
			if a <= 0 {
				continue
			}
			pair := combine(a, lower, b, rows[i])
			if !pair.isSmall() {
				complete = false
				continue
			}
			if dark {
				pair.constant -= (a - 1) * (b - 1)
			}
			shadow = append(shadow, pair)
		}
	}
	return shadow, complete
}

// splintersUnsolvable tries the planes near each lower bound that the dark shadow misses.
func splintersUnsolvable(rows []row, k int, steps *int) bool {
	var a int64
	for _, r := range rows {
		a = max(a, -r.coefs[k])
	}
	for _, lower := range rows {
		b := lower.coefs[k]
		for gap := int64(0); b > 0 && a*gap <= a*b-a-b; gap++ {
			plane := lower.plus(-gap)
			if !unsolvable(append(slices.Clone(rows), plane, plane.negated()), steps) {
				return false
			}
		}
	}
	return true
}
