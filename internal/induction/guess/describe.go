package guess

import (
	"fmt"

	"github.com/trussform/trussform/internal/induction/checker"
)

// describe says in words what the formula of a key gives.
func describe(k checker.Key) string {
	switch k.Kind {
	case checker.Turn:
		return "elimination order of the joints " + k.Group
	case checker.Constant:
		return "constant " + k.Of
	case checker.Redundant:
		return "redundants under " + k.Of
	case checker.Chain:
		return "forces in the bars " + k.Group + " in the self-stresses"
	}
	cause := map[checker.Kind]string{
		checker.Load:       "under load case",
		checker.Unit:       "under the unit forces of",
		checker.UnitAt:     "under a unit force at any joint",
		checker.SelfStress: "in self-stress",
		checker.Hold:       "in hold",
		checker.HoldAt:     "in the holds",
	}
	return fmt.Sprintf("forces in the bars %s %s %s", k.Group, cause[k.Kind], k.Of)
}
