package family

import (
	"strconv"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
)

// MayHideZero reports whether some component holds cosines, nested roots or the like.
func MayHideZero(v model.Vec) bool {
	return eval.MayHideZero(v[0]) || eval.MayHideZero(v[1]) || eval.MayHideZero(v[2])
}

// settled returns v with a plain 0 for each component that is zero in disguise.
func settled(v model.Vec) (_ model.Vec, err error) {
	for i := 0; i < len(v) && err == nil; i++ {
		v[i], err = eval.Settle(v[i])
	}
	return v, err
}

// Index holds the indices of a joint or a bar.
type Index struct {
	size int32
	at   [MaxIndices]int32
}

// Ints returns the indices.
func (x Index) Ints() []int {
	ints := make([]int, x.size)
	for i := range ints {
		ints[i] = int(x.at[i])
	}
	return ints
}

// Label is the name of a joint or a bar.
type Label struct {
	Group string
	Index Index
}

// Append adds the label to buf, as leg[0,3].
func (l Label) Append(buf []byte) []byte {
	buf = append(buf, l.Group...)
	separator := byte('[')
	for _, i := range l.Index.at[:l.Index.size] {
		buf = strconv.AppendInt(append(buf, separator), int64(i), 10)
		separator = ','
	}
	if l.Index.size > 0 {
		buf = append(buf, ']')
	}
	return buf
}

func (l Label) String() string { return string(l.Append(nil)) }

// Truss is one member of a family. Joints and bars are in the file's order.
type Truss struct {
	Family  *Family
	Orders  []int
	Dim     int
	Joints  []Joint
	Aliases []Alias
	Bars    []Bar
	Links   []Link
	Loads   map[string]LoadCase // by name
	Finds   map[string][]Term   // by name

	builder *builder // kept for Reloaded, if the family has positions
}

// Joint is a hinge. It goes by the name under which it got its coordinates.
type Joint struct {
	Label
	At   model.Vec
	Line *model.NodeLine
}

// Alias is a second name of a joint.
type Alias struct {
	Label
	Joint int
}

// Bar joins two joints, given by their places in Truss.Joints. Area is zero if none was given.
type Bar struct {
	Label
	From, To        int
	Stiffness, Area rational.Value
	Line            *model.BarLine
}

// Link is a rigid support in one direction. The links at one joint are independent.
type Link struct {
	Joint int
	Along model.Vec
}

// Force acts on a joint.
type Force struct {
	Joint  int
	Vector model.Vec
}

// Term is one term of a find. Target is a bar for BarForce, and otherwise a joint, with
// Along a unit vector.
type Term struct {
	Quantity model.Quantity
	Target   int
	Along    model.Vec
}

// Offset returns the vector from a bar's first joint to its second.
func (t *Truss) Offset(bar int) model.Vec {
	return t.Joints[t.Bars[bar].To].At.Sub(t.Joints[t.Bars[bar].From].At)
}

// Excess returns the number of bars and links beyond the number of equations. It is
// the redundancy, unless the truss is a mechanism.
func (t *Truss) Excess() int { return len(t.Bars) + len(t.Links) - t.Dim*len(t.Joints) }

// Errorf returns an error of this truss, placed in its file.
func (t *Truss) Errorf(pos source.Pos, format string, args ...any) *source.Error { // any: as in fmt
	err := source.Errorf(pos, format, args...)
	err.File, err.Msg = t.Family.File, t.Family.When(t.Orders)+err.Msg
	return err
}
