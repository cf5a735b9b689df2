package family

import (
	"fmt"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/model"
)

// strut returns a one-bar truss with the given declarations and height.
func strut(declarations, height string) (*Family, error) {
	const text = "%s\nnode A = (0, 0)\nnode B = (1, %s)\nbar rod = A, B\nsupport A along x, y\nsupport B along y\n"
	return Parse("strut", fmt.Sprintf(text, declarations, height))
}

func TestAngles(t *testing.T) {
	for _, c := range []struct{ declarations, height, setting, want string }{
		{"angle phi", "tan(phi)", "phi=60°", "sqrt(3)"},
		{"angle phi", "cos(2phi) + 2sin(phi)^2", "phi=0.6", "1"},
		{"angle phi\nlet psi = 90° - phi", "cot(psi)/tan(phi)", "P=1", "1"},
		{"angle phi, psi", "sin(phi + psi)/(sin(phi) cos(psi) + cos(phi) sin(psi))", "P=1", "1"},
		{"symbol angle", "2angle", "angle=3", "6"},
		{"symbol phi", "sin(phi*pi/180)", "phi=150", "1/2"},
		{"angle phi", "phi", "P=1", "may stand only inside"},
		{"angle phi\nlet psi = 2phi", "psi", "P=1", "may stand only inside"},
		{"angle phi\nlength c = phi", "1", "P=1", "may stand only inside"},
		{"angle phi\nsymbol h", "h", "h=phi", "may stand only inside"},
		{"angle P", "1", "EF=1", "already a symbol"},
		{"angle phi", "sin(phi/2)", "P=1", "whole number of times"},
		{"angle phi", "sin(phi)", "phi=90°", "acute"},
		{"angle phi", "sin(phi)", "phi=0", "acute"},
		{"angle phi", "sin(phi)", "phi=1.6", "acute"},
		{"angle phi", "sin(phi)", "phi=x", "acute"},
		{"symbol phi", "sin(phi)", "P=1", `"angle phi"`},
		{"angle phi", "sin(1)", "P=1", "for degrees"},
	} {
		name, value, _ := notation.ParseSetting(c.setting)
		f, err := strut(c.declarations, c.height)
		if err == nil {
			f, err = f.With(model.Definition{Name: name, Value: value})
		}
		var truss *Truss
		if err == nil {
			truss, err = f.Build()
		}
		if err != nil && !strings.Contains(err.Error(), c.want) || err == nil && notation.Plain.Print(algebra.FromValue(truss.Joints[1].At[1])) != c.want {
			t.Errorf("%v: got %v (%v)", c, truss, err)
		}
	}
}
