package search

import "slices"

// leastUnseen is how many orders beyond its window a formula must pass, however costly they are.
// Like Unseen it is a policy.
const leastUnseen = 3

// affordable drops the values of an order that cost too much. The orders before it are given,
// and any after it are at their least.
func (s *problem) affordable(before, values []int) []int {
	count := len(values)
	values = slices.DeleteFunc(values, func(n int) bool { return s.isCostly(before, n) })
	if len(values) < count {
		s.curtailed.Store(true)
	}
	return values
}

func (s *problem) isCostly(before []int, n int) bool {
	point := append(slices.Clip(before), n)
	for _, o := range s.Orders[len(point):] {
		point = append(point, o.Least)
	}
	return s.TooCostly != nil && s.TooCostly(point)
}

// highestFitted returns the highest value, up to a wanted one, that leaves some to check a fit on.
func (l *line) highestFitted(wanted int) int {
	for wanted >= l.least && l.isCostly(l.before, wanted+leastUnseen) {
		wanted--
	}
	return wanted
}
