package typeset

import (
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/rational"
)

// Readable returns a value from the cells in the terms that people read: with letters for the indices of its sums,
// and with sines and cosines for its rotations.
func (s *Style) Readable(v value) value { return s.readable(v, 0) }

// readable is Readable within so many sums.
func (s *Style) readable(v value, level int) value {
	if !v.Has(algebra.Is(algebra.Sum)) && !v.Has(algebra.IsRound) {
		return v
	}
	v, _ = v.Substitute(func(x *rational.Var) (value, bool, error) { // equal values cannot divide by zero
		switch {
		case IsRawSum(x):
			args, index := algebra.Args(x), rational.Symbol(s.SumIndex(level))
			body := renamed(args[0], args[1], index)
			return algebra.OpenSum(s.readable(body, level+1), index.String(), args[2], args[3]), true, nil
		case rational.IsRoot(x) && x.Square.Has(algebra.IsRound):
			return s.roundRoot(x, level), true, nil
		}
		return x.Value(), true, nil
	})
	return s.setter().withoutRotations(v)
}

// IsRawSum picks the open sums whose index still has the name that the cells gave it.
func IsRawSum(v *rational.Var) bool {
	args := algebra.Args(v)
	return algebra.KindOf(v) == algebra.Sum && len(args) > 1 && strings.HasSuffix(args[1].String(), "'")
}

// roundRoot returns a root of sines and cosines: by a name, unless it stands in a sum.
func (s *Style) roundRoot(root *rational.Var, level int) value {
	square := s.setter().withoutRotations(root.Square.Value())
	length, err := square.AnyRoot()
	if level == 0 {
		length, err = s.Length(square, rational.Poly.Sign)
	}
	if err != nil {
		return root.Value()
	}
	return length
}

// SumIndex returns the letter that counts the terms of a sum within so many others.
func (s *Style) SumIndex(level int) string {
	for len(s.summed) <= level {
		name := s.Fresh("i", "j", "k", "r", "t", "p")
		s.summed = append(s.summed, name)
		s.AddIndices(name)
	}
	return s.summed[level]
}

// renamed returns a value with one symbol for another, also within its generators. Nothing is simplified anew.
func renamed(v, old, name value) value {
	uses := algebra.Uses(old.String())
	v, _ = v.Substitute(func(x *rational.Var) (value, bool, error) { // a new name cannot divide by zero
		args := slices.Clone(algebra.Args(x))
		for k := 0; k < len(args) && uses(x); k++ {
			args[k] = renamed(args[k], old, name)
		}
		switch kind := algebra.KindOf(x); {
		case !uses(x):
			return x.Value(), true, nil
		case kind == algebra.Plain:
			return name, true, nil
		case kind == algebra.Root:
			return rational.Root(args[0].Num()).Value(), true, nil
		case kind == algebra.Sum && len(args) > 1:
			return algebra.OpenSum(args[0], args[1].String(), args[2], args[3]), true, nil
		case kind == algebra.Rotation:
			return algebra.Rotate(unchecked{}, args[0]), true, nil
		case kind == algebra.Wave:
			return algebra.NewWave(algebra.AtomOf(x).Name, args[1], args[0]), true, nil
		}
		y, err := eval.Own(map[string]value{old.String(): name}).Eval(algebra.AtomOf(x))
		return y, true, err
	})
	return v
}

// unchecked is the arithmetic of rotations, which are never zero.
type unchecked struct{}

func (unchecked) NonZero(x value) bool    { return !x.IsZero() }
func (unchecked) Divide(x, y value) value { return x.Div(y) }
func (unchecked) Sqrt(x value) value      { return rational.Root(x.Num()).Value() }
