package samples

import (
	"fmt"
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
)

// A class of bars whose direction changes with the order has a stand-in for its length,
// named by its group and its place there. The square of that length is one more
// quantity to fit, under the stand-in's name.
func standIn(group string, place int) *rational.Var {
	return rational.StandIn.Var(fmt.Sprint(group, "#", place))
}

// standInsOf returns the names of the stand-ins that a sample uses, sorted.
func standInsOf(s piecewise.Sample) (names []string) {
	for _, v := range s.Values {
		for _, x := range v.Vars() {
			if x.Role == rational.StandIn {
				names = append(names, x.Name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// standIns lists the squared lengths of such classes, group by group.
type standIns map[string][]value

func (s *Sampler) lengths(system *statics.System, atRandom bool) (lengths statics.Lengths, squares standIns, err error) {
	if atRandom {
		lengths, err = system.Roots()
		return lengths, nil, err
	}
	moving, squares := map[string]value{}, standIns{}
	for _, class := range system.List {
		key := class.Key()
		length, ok := s.fixedLengths[key]
		if !ok && class.Axial() {
			length, err = system.Root(class)
			ok = err == nil && !length.Has(func(v *rational.Var) bool { return rational.IsRoot(v) && !rational.IsNumericRoot(v) })
		}
		if _, seen := moving[key]; !ok && !seen {
			moving[key] = standIn(class.Group, len(squares[class.Group])).Value()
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
	used := standInsOf(s)
	if len(used) == 0 {
		return
	}
	renamed, squares := map[string]value{}, map[string]value{}
	for group, list := range all {
		count := 0
		for place, square := range list {
			name := standIn(group, place).Name
			if !slices.Contains(used, name) {
				continue
			}
			if len(list) > few && count != place {
				renamed[name] = standIn(group, count).Value()
				name = standIn(group, count).Name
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

// LengthOf turns a squared length into a length.
type LengthOf func(square rational.Value) (rational.Value, error)

// WithLengths returns a sample with lengths for its stand-ins.
func WithLengths(s piecewise.Sample, length LengthOf) (_ piecewise.Sample, err error) {
	lengths := map[string]value{}
	for _, name := range standInsOf(s) {
		lengths[name], err = length(s.Values[name])
		if err != nil {
			return s, err
		}
	}
	if len(lengths) == 0 {
		return s, nil
	}
	resolved := piecewise.Sample{Values: map[string]value{}}
	for key, v := range s.Values {
		if _, isSquare := lengths[key]; isSquare {
			continue
		}
		resolved.Values[key], err = v.Substitute(rational.With(lengths))
		if err != nil {
			return s, err
		}
	}
	return resolved, nil
}

// Named returns a form with the names of a style for its stand-ins.
func Named(form piecewise.Form, style *typeset.Style) (_ piecewise.Form, err error) {
	form = slices.Clone(form)
	for k := 0; k < len(form) && err == nil; k++ {
		form[k].Sample, err = WithLengths(form[k].Sample, style.LengthInside(form[k].Spans))
	}
	return form, err
}

// roots returns a LengthOf that remembers its last answer, since neighbouring bars are alike.
func roots() LengthOf {
	var square, root value
	return func(v value) (value, error) {
		var err error
		if !v.Equal(square) {
			root, err = v.AnyRoot()
			if err == nil {
				square = v
			}
		}
		return root, err
	}
}
