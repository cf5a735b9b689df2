package terms

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/paste"
	"github.com/trussform/trussform/internal/rational"
)

// A paper prints Pa³/2h²EF, which may be over 2, over 2h² or over 2h²EF. If P and EF are forces and
// the other symbols lengths, only the last is a length or a force. A formula's dimension shows in
// how it grows when each length is doubled and each force trebled.

const (
	load                      = "P"
	lengthFactor, forceFactor = 2, 3
)

// byDimension returns the one reading of a text with a load that is a length or a force, or nil.
func byDimension(text string, names []string) (chosen *expr.Node) {
	readings, _ := paste.Readings(text, paste.Names{Symbols: names}) // the caller has the error
	for _, reading := range readings {
		if reading.Repaired {
			continue
		}
		if reading.Doubt != nil || len(reading.Links) > 1 || reading.Links[0].When != nil {
			return nil
		}
		n := reading.Links[0].Formula()
		if !n.Mentions(load) || !isLengthOrForce(n, names) {
			continue
		}
		if chosen != nil {
			return nil
		}
		chosen = n
	}
	return chosen
}

func isLengthOrForce(n *expr.Node, names []string) bool {
	plain, scaled := &eval.Env{Roomy: true}, &eval.Env{Roomy: true}
	for k, name := range names {
		factor := lengthFactor
		if name == load || name == "E" || stiffness.MatchString(name) {
			factor = forceFactor
		} else if name == "F" || name == "A" { // the area that goes with E
			factor = 1
		}
		value := 7 + 4*k*k // unlike numbers
		plain.Set(name, rational.Whole(value))
		scaled.Set(name, rational.Whole(factor*value))
	}
	before, errBefore := plain.Eval(n)
	after, errAfter := scaled.Eval(n)
	growsBy := func(factor int) bool { return eval.Same(after, before.Mul(rational.Whole(factor))) }
	return errBefore == nil && errAfter == nil && slices.ContainsFunc([]int{lengthFactor, forceFactor}, growsBy)
}
