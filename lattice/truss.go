package lattice

import (
	"errors"

	"github.com/trussform/trussform/formulas"
	"github.com/trussform/trussform/internal/formulas/domain"
	"github.com/trussform/trussform/internal/handle"
	trusses "github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/rational"
)

// Truss is one member of a family. Its joints and bars are in the order of the file.
type Truss struct {
	Joints []Joint
	Bars   []Bar
}

// Joint is a hinge.
type Joint struct {
	Name string             // such as "L[3]", as in a Solution
	At   []formulas.Formula // two coordinates, or three
}

// Bar joins two joints.
type Bar struct {
	Name      string // such as "lower[3]", as in a Solution
	From, To  int    // places in Truss.Joints
	Length    formulas.Formula
	Stiffness formulas.Formula // EF, unless the file gives another
}

// Truss returns the joints and bars of a family whose orders all have values. It does
// not solve the truss, which may be a mechanism.
func (f *Family) Truss() (*Truss, error) {
	t, err := f.build()
	if err != nil {
		return nil, err
	}
	style := trusses.NewStyle(t.Family)
	formula := func(v rational.Value) formulas.Formula {
		return formulas.Formula(handle.New(&domain.Formula{Formula: style.Constant(v)}))
	}
	out := &Truss{}
	for _, j := range t.Joints {
		joint := Joint{Name: j.String()}
		for _, x := range j.At[:t.Dim] {
			joint.At = append(joint.At, formula(x))
		}
		out.Joints = append(out.Joints, joint)
	}
	for i, b := range t.Bars {
		offset := t.Offset(i)
		length, err := offset.Dot(offset).AnyRoot()
		if err != nil {
			return nil, t.Errorf(b.Line.Pos, "the length of %s: %v", b.Label, err)
		}
		out.Bars = append(out.Bars, Bar{b.String(), b.From, b.To, formula(length), formula(b.Stiffness)})
	}
	return out, nil
}

func (f *Family) build() (*family.Truss, error) {
	if len(f.Orders()) > 0 {
		return nil, errors.New("the order " + f.Orders()[0] + " needs a value; use With")
	}
	return f.open().Build()
}
