// Package handle lets the public packages pass internal values to each other without
// showing them. A public type is defined as one of these, and so can be converted to it,
// but only by code inside this module.
package handle

import (
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/family"
)

// Family wraps a family.
type Family struct{ family *family.Family }

// OfFamily wraps f.
func OfFamily(f *family.Family) *Family { return &Family{f} }

// Open returns the family.
func (h *Family) Open() *family.Family { return h.family }

// Formula wraps a formula.
type Formula struct{ formula *typeset.Formula }

// OfFormula wraps f.
func OfFormula(f *typeset.Formula) Formula { return Formula{f} }

// Open returns the formula, which is nil for the zero handle.
func (h Formula) Open() *typeset.Formula { return h.formula }
