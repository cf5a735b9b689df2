// Package referee writes a proof as a Python script, so that SymPy can confirm it.
//
// The script has the claims, the lines of the family file, and the force densities of the
// certificate, all as data. Nothing that the checker worked out goes into it. The fixed code in the
// folder python follows the data, and does the proof again: it cuts the ranges into cells, builds
// the equations of the joints, and sums over the bars.
package referee

import (
	"embed"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/certificate"
	"github.com/trussform/trussform/internal/lattice/model"
)

//go:embed python/*.py
var python embed.FS

func fixed(name string) string {
	text, _ := python.ReadFile("python/" + name) // embedded, so it cannot fail
	return string(text)
}

// Script returns the script of an argument in which something is proved.
func Script(a *induction.Argument) string {
	var claims []claim
	for _, entry := range a.Certificate.Results {
		results := a.Checked.Results()
		r := results[slices.IndexFunc(results, func(r model.Result) bool { return r.Name() == entry.Name })]
		claims = append(claims, claim{entry, r, methodOf(a, r)})
	}
	w := &writer{argument: a, names: names{identifiers: map[string]string{}}}
	parts := []string{fixed("head.py") + w.data(claims)}
	for _, name := range []string{"1_proof.py", "1_rank.py", "2_cells.py", "3_values.py", "4_waves.py", "5_sums.py"} {
		parts = append(parts, fixed(name))
	}
	return strings.Join(parts, "\n\n")
}

// claim is a proved result.
type claim struct {
	certificate.Entry
	result model.Result
	method method
}

// method is the script's name for the way in which a result is found.
type method string

const (
	byWhole     method = "the whole truss"
	byDunkerley method = "unit forces in turn"
	byMohr      method = "Maxwell-Mohr"
	byForces    method = "the forces"
)

// methodOf returns the one that the checker has taken.
func methodOf(a *induction.Argument, r model.Result) method {
	switch {
	case r.Quantity == model.Flexibility:
		return byDunkerley
	case a.Checker.ByWhole(r):
		return byWhole
	case r.Quantity == model.Displacement:
		return byMohr
	}
	return byForces
}
