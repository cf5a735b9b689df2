package family

import (
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/source"
)

// angle reads the name of an acute angle. Its tangent joins the symbols.
func (r *reader) angle() {
	name := r.Word("the name of an angle")
	if name.Text == ForceSymbol || name.Text == StiffnessSymbol {
		r.Fail(name.Pos, "%q is already a symbol of every family", name.Text)
	}
	if r.declare(name, &declaration{symbolic: true, angle: true}) {
		r.family.Symbols = append(r.family.Symbols, algebra.TangentName(name.Text))
		r.family.Angles = append(r.family.Angles, model.Definition{Name: name.Text, Value: eval.Angle(name.Text)})
	}
}

// bareUse returns a use in n of one of the picked names outside cos and its like, or nil.
func bareUse(n *expr.Node, pick func(name string) bool) *expr.Node {
	outside := tree.Rewrite(n, func(part *expr.Node) *expr.Node {
		if part.IsTrigonometric() {
			return expr.Int(1)
		}
		return nil
	})
	for _, use := range outside.FreeNames() {
		if pick(use.Name) {
			return use
		}
	}
	return nil
}

// bareAngle returns a use of an angle, or of a let that is one, outside cos and its like.
func (r *reader) bareAngle(n *expr.Node) *expr.Node {
	if len(r.family.Angles) == 0 {
		return nil
	}
	return bareUse(n, func(name string) bool { return r.names[name] != nil && r.names[name].angle })
}

const bareAngleError = "%q is an angle, and may stand only inside cos, sin, tan or cot"

func (f *Family) angleAt(name string) int {
	return slices.IndexFunc(f.Angles, func(d model.Definition) bool { return d.Name == name })
}

// isAngle reports whether a name is that of an angle, or of a let that is one.
func (f *Family) isAngle(name string) bool {
	at := slices.IndexFunc(f.Lets, func(d model.Definition) bool { return d.Name == name })
	return f.angleAt(name) >= 0 || len(f.Angles) > 0 && at >= 0 && bareUse(f.Lets[at].Value, f.isAngle) != nil
}

// CheckAngles returns an error if a formula has an angle outside cos and its like.
func (f *Family) CheckAngles(n *expr.Node) error {
	use := bareUse(n, f.isAngle)
	if use == nil {
		return nil
	}
	return source.Errorf(use.Pos, bareAngleError, use.Name)
}

// HasOpenAngle reports whether some angle has no value.
func (f *Family) HasOpenAngle() bool { return !slices.Equal(f.Symbols, f.Settable()) }

// symbolOf returns the entry of Symbols that a name which users set stands for.
func (f *Family) symbolOf(name string) string {
	if f.angleAt(name) >= 0 {
		return algebra.TangentName(name)
	}
	return name
}

// Settable returns the symbols that have no value, with each angle by its own name.
func (f *Family) Settable() []string {
	names := make([]string, len(f.Symbols))
	for i, symbol := range f.Symbols {
		names[i], _ = eval.AngleName(symbol)
	}
	return names
}

// settleAngles gives the angles the values that settings have for them, and checks that no
// other setting has a bare angle.
func (f *Family) settleAngles(settings []model.Definition) error {
	f.Angles = slices.Clone(f.Angles)
	for _, s := range settings {
		at := f.angleAt(s.Name)
		use := bareUse(s.Value, f.isAngle)
		if at < 0 && use != nil {
			return fmt.Errorf("the value of %s: "+bareAngleError, s.Name, use.Name)
		}
		if at < 0 {
			continue
		}
		x, err := new(eval.Env).Eval(s.Value)
		angle, acute := algebra.Acute(x)
		if err != nil || !acute {
			return fmt.Errorf("%s is an acute angle, and cannot be %s; give a number between 0 and pi/2, or degrees as in %[1]s=30°", s.Name, notation.Text.Print(s.Value))
		}
		f.Angles[at].Value = &expr.Node{Value: angle}
	}
	return nil
}
