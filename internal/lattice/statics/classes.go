package statics

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/hashing"
	"github.com/trussform/trussform/internal/rational/metering"
)

// Class is the bars of one group that are parallel, up to reflection in the axes, and
// whose stiffnesses differ by a number. Their lengths are multiples of one length.
type Class struct {
	Group     string
	Direction model.Vec      // its first nonzero component has the numeric factor 1
	Stiffness rational.Value // without its numeric factor
	First     int            // a bar of the class
}

// Square returns the squared length of the class's direction.
func (c Class) Square() rational.Value { return eval.TidySquare(c.Direction.Dot(c.Direction)) }

// Axial reports whether the bars lie along an axis, so that their length needs no root.
func (c Class) Axial() bool {
	return len(slices.DeleteFunc(c.Direction[:], rational.Value.IsZero)) == 1
}

// Key identifies the group and direction across orders.
func (c Class) Key() string {
	return c.Group + " " + c.Direction[0].String() + " " + c.Direction[1].String() + " " + c.Direction[2].String()
}

// Classes sorts the bars of a truss.
type Classes struct {
	List  []Class
	truss *family.Truss
	of    []int32
	flips []uint8        // the axes along which a bar runs against its class's direction, as bits
	ratio []rational.Rat // of a bar's length to that of its class's direction
}

// Classify sorts the bars of a truss, in the file's order.
func Classify(t *family.Truss) Classes {
	c := Classes{truss: t, of: make([]int32, len(t.Bars)), flips: make([]uint8, len(t.Bars)), ratio: make([]rational.Rat, len(t.Bars))}
	c.List = make([]Class, 0, 8)
	type key struct {
		group string
		hash  uint64
	}
	byHash := map[key][]int32{}
	for i := range t.Bars {
		bar, d := &t.Bars[i], t.Offset(i)
		for axis, v := range d {
			if eval.Same(v, rational.Value{}) {
				d[axis] = rational.Value{}
				continue
			}
			if v.Coef().Sign() < 0 {
				v, c.flips[i] = v.Neg(), c.flips[i]|1<<axis
			}
			if c.ratio[i].IsZero() {
				c.ratio[i] = v.Coef()
			}
			d[axis] = v
			if !c.ratio[i].IsOne() {
				d[axis] = v.Scale(c.ratio[i].Inv())
			}
		}
		fits := func(k int32) bool {
			class := &c.List[k]
			return class.Direction[0].Equal(d[0]) && class.Direction[1].Equal(d[1]) && class.Direction[2].Equal(d[2]) &&
				class.Group == bar.Group && class.Stiffness.SameShape(bar.Stiffness)
		}
		if i > 0 && fits(c.of[i-1]) {
			c.of[i] = c.of[i-1]
			continue
		}
		hash := key{bar.Group, hashing.Vector(d) + 7*hashing.Value(bar.Stiffness.Shape())}
		if at := slices.IndexFunc(byHash[hash], fits); at >= 0 {
			c.of[i] = byHash[hash][at]
			continue
		}
		c.of[i], byHash[hash] = int32(len(c.List)), append(byHash[hash], int32(len(c.List)))
		c.List = append(c.List, Class{bar.Group, d, bar.Stiffness.Shape(), i})
	}
	return c
}

// Tangled reports whether the direction of some bar holds cosines, nested roots or the like.
func (c *Classes) Tangled() bool {
	return slices.ContainsFunc(c.List, func(class Class) bool { return family.MayHideZero(class.Direction) })
}

// Round reports whether the bars run at so many angles that their cosines are better
// written in one basis than as the file gives them.
func (c *Classes) Round() bool {
	const pentagon = 4 // the cosines and sines of the least ring that needs any
	var components []rational.Value
	for _, class := range c.List {
		if family.MayHideZero(class.Direction) {
			components = append(components, class.Direction[:]...)
		}
	}
	return eval.Cosines(components...) >= pentagon
}

// Directions returns the number of different directions among the bars.
func (c *Classes) Directions() int {
	seen := map[uint64]bool{}
	for _, class := range c.List {
		seen[hashing.Vector(class.Direction)] = true
	}
	return len(seen)
}

// Of returns the class of a bar, and the ratio of its length to that of the class.
func (c *Classes) Of(bar int) (class int, ratio rational.Rat) { return int(c.of[bar]), c.ratio[bar] }

// Weight returns the number by which a bar's l³/EF differs from that of its class.
func (c *Classes) Weight(bar int) rational.Rat {
	w := c.ratio[bar]
	stiffness := c.truss.Bars[bar].Stiffness.Coef()
	if !w.IsOne() {
		w = w.Pow(3)
	}
	if !stiffness.IsOne() {
		w = w.Div(stiffness)
	}
	return w
}

// Lengths gives the length of each class. A caller may put a variable of its own in
// place of a root, to keep c³ from becoming c·(a² + h²).
type Lengths []rational.Value

// Roots returns the true lengths.
func (c *Classes) Roots() (Lengths, error) {
	lengths := make(Lengths, len(c.List))
	for i, class := range c.List {
		var err error
		lengths[i], err = c.Root(class)
		if err != nil {
			return nil, err
		}
	}
	return lengths, nil
}

// Root returns the true length of a class.
func (c *Classes) Root(class Class) (rational.Value, error) {
	c.truss.Family.Meter.Check()
	for _, v := range class.Direction {
		if class.Axial() && !v.IsZero() && v.Num().Sign() > 0 && v.Den().Sign() > 0 {
			return v, nil
		}
	}
	root, err := class.Square().AnyRoot()
	if bar := c.truss.Bars[class.First]; err != nil {
		return root, c.truss.Errorf(bar.Line.Pos, "the length of bar %s: %v", bar.Label, err)
	}
	return metering.Under(root, c.truss.Family.Meter), nil
}
