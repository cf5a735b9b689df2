// Package referee writes a proof as a Python script, so that SymPy can confirm it.
//
// The script has the claims, the lines of the family file, and the force densities of the
// certificate, all as data. Nothing that the checker worked out goes into it. The fixed code in the
// folder python follows the data, and does the proof again: it cuts the ranges into cells, builds
// the equations of the joints, and sums over the bars.
package referee

import (
	"embed"
	"fmt"
	"strings"

	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/certificate"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice/model"
)

//go:embed python/*.py
var python embed.FS

func fixed(name string) string {
	text, _ := python.ReadFile("python/" + name) // embedded, so it cannot fail
	return string(text)
}

// Script returns the script of an argument in which something is proved, with an error for each
// proved result that it leaves out. The script is empty if it leaves out all.
func Script(a *induction.Argument) (script string, leftOut []error) {
	w := &writer{argument: a, names: names{identifiers: map[string]string{}}}
	var claims []claim
	for _, entry := range a.Certificate.Results {
		c := claim{Entry: entry}
		for _, r := range a.Checked.Results() {
			if r.Name() == entry.Name {
				c.result = r
			}
		}
		c.byWhole = a.Checker.ByWhole(c.result)
		if err := obstacle(a, c); err != nil {
			leftOut = append(leftOut, err)
		} else {
			claims = append(claims, c)
		}
	}
	if claims == nil {
		return "", leftOut
	}
	parts := []string{fixed("head.py") + w.data(claims)}
	for _, name := range []string{"1_proof.py", "2_cells.py", "3_values.py", "4_sums.py"} {
		parts = append(parts, fixed(name))
	}
	return strings.Join(parts, "\n\n"), leftOut
}

// claim is a proved result.
type claim struct {
	certificate.Entry
	result model.Result
	// byWhole says that it follows from the equilibrium of the whole truss.
	byWhole bool
}

// method returns the script's name for the way in which a result is found.
func (c claim) method() string {
	switch {
	case c.byWhole:
		return "the whole truss"
	case c.result.Quantity == model.Flexibility:
		return "unit forces in turn"
	case c.result.Quantity == model.Displacement:
		return "Maxwell-Mohr"
	}
	return "the forces"
}

// needs reports whether the script needs a formula of the certificate for a claim.
func (c claim) needs(key checker.Key) bool {
	switch key.Kind {
	case checker.SelfStress:
		return true
	case checker.Load:
		return key.Of == c.result.Load && !c.byWhole
	case checker.Unit:
		return key.Of == c.result.Find
	case checker.UnitAt:
		return c.result.Quantity == model.Flexibility
	}
	return false
}

// obstacle returns why the script cannot carry the proof of a claim, or nil.
func obstacle(a *induction.Argument, c claim) error {
	for _, lemma := range a.Lemmas {
		if lemma.Kind == checker.Solution && lemma.Of == c.result.Load && !c.byWhole {
			return fmt.Errorf("%s is proved, but the script for SymPy cannot follow a number of redundants that grows with the order; --format json gives the certificate", c.Name)
		}
	}
	return nil
}
