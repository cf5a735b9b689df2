package induction

import (
	"fmt"
	"maps"
	"strings"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
)

// A class of bars whose direction changes with the order has a stand-in for its length,
// named by its group and its place there. The square of that length is one more
// quantity to fit, under the stand-in's name.
const standIn = "\x02"

// standIns lists the squared lengths of such classes, group by group.
type standIns map[string][]value

func standInName(group string, place int) string { return fmt.Sprint(standIn, group, "#", place) }

func (d *deriver) lengths(s *statics.System, atRandom bool) (lengths statics.Lengths, squares standIns, err error) {
	if atRandom {
		lengths, err = s.Roots()
		return lengths, nil, err
	}
	moving, squares := map[string]value{}, standIns{}
	for _, class := range s.List {
		key := class.Key()
		length, ok := d.steady[key]
		if !ok && class.Axial() {
			length, err = s.Root(class)
			ok = err == nil && !length.Has(func(v *rational.Var) bool { return rational.IsRoot(v) && !rational.IsNumericRoot(v) })
		}
		if _, seen := moving[key]; !ok && !seen {
			moving[key] = rational.Symbol(standInName(class.Group, len(squares[class.Group])))
			squares[class.Group] = append(squares[class.Group], class.Square())
		}
		if !ok {
			length = moving[key]
		}
		lengths = append(lengths, length)
	}
	return lengths, squares, nil
}

// addTo puts in a sample the squares of the stand-ins that it uses. In a group of many
// they are numbered anew, since a result may use only the last stay of a fan, say, and
// that must have one name at all orders.
func (all standIns) addTo(s piecewise.Sample) {
	const few = 3
	if len(all) == 0 {
		return
	}
	used := map[string]bool{}
	for _, v := range s.Values {
		for _, x := range v.Vars() {
			if strings.HasPrefix(x.Name, standIn) {
				used[x.Name] = true
			}
		}
	}
	if len(used) == 0 {
		return
	}
	renamed, squares := map[string]value{}, map[string]value{}
	for group, list := range all {
		count := 0
		for place, square := range list {
			name := standInName(group, place)
			if !used[name] {
				continue
			}
			if len(list) > few && count != place {
				renamed[name], name = rational.Symbol(standInName(group, count)), standInName(group, count)
			}
			squares[name], count = square, count+1
		}
	}
	if len(renamed) > 0 {
		for key, v := range s.Values {
			s.Values[key], _ = v.Substitute(rational.With(renamed)) // new names cannot divide by zero
		}
	}
	maps.Copy(s.Values, squares)
}
