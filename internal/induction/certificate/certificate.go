// Package certificate writes, reads and judges the file that carries a proof: a family, the
// formulas of its results, and the formulas that the checker needs to accept those. Like the
// checker, it solves no truss and searches for nothing.
package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/source/typo"
)

// Certificate is a claim about a family, with its grounds. Nothing in it is known to be true.
type Certificate struct {
	// Family has its settings applied.
	Family  *family.Family
	Results []Entry
	// Formulas are the states of forces that the results rest on, named as by checker.Key.
	Formulas []Entry
	// Rigidity is the holds and the elimination order. If there are none, rigidity is not claimed.
	Rigidity []Entry
	// Renewed says that the Formulas are not those of its file; see IsOutdated.
	Renewed bool
}

// Entry is a named formula.
type Entry struct {
	Name    string
	Formula *expr.Node
}

// Verdict is what the checker says of a certificate. Each error is a refusal.
type Verdict struct {
	// Refusal is one that spoils all results. The rest is then empty.
	Refusal error
	// Results has an entry for each result, nil if it is proved.
	Results []error
	// Positions has, for each result, the names of those that it uses.
	Positions [][]string
	// Rigid says that rigidity is proved, and Loose why not, if it was claimed.
	Rigid bool
	Loose error
	// Checker is the one that judged, and Family what it was given: just the loads and finds of the results.
	Family  *family.Family
	Checker *checker.Checker
}

// Proved reports whether all that the certificate claims is proved.
func (v Verdict) Proved() bool {
	return v.Refusal == nil && v.Loose == nil && errors.Join(v.Results...) == nil
}

// Verify judges a certificate. The only error is that of a context that has ended.
func (c *Certificate) Verify(ctx context.Context) (Verdict, error) {
	formulas := func(key checker.Key) (*expr.Node, error) {
		list := c.Formulas
		if IsOfRigidity(key) {
			list = c.Rigidity
		}
		at := slices.IndexFunc(list, func(e Entry) bool { return e.Name == key.String() })
		if at < 0 {
			return nil, nil
		}
		return list[at].Formula, nil
	}
	return Judge(ctx, c.Family, c.Results, formulas, len(c.Rigidity) > 0)
}

// IsOutdated reports whether the certificate gives the true forces and displacements of a load case, as earlier
// releases did for a chain of redundants. The checker takes no such formulas, so others must be found for its results.
func (c *Certificate) IsOutdated() bool {
	has := func(prefix string) bool {
		return slices.ContainsFunc(c.Formulas, func(e Entry) bool { return strings.HasPrefix(e.Name, prefix) })
	}
	return has("solution ") && has("motion ")
}

// Claims returns the results that the certificate has formulas for.
func (c *Certificate) Claims() ([]model.Result, error) { return resultsOf(c.Family, c.Results) }

// IsOfRigidity reports whether a formula serves the proof of rigidity alone.
func IsOfRigidity(key checker.Key) bool {
	return key.Kind == checker.Hold || key.Kind == checker.HoldAt || key.Kind == checker.Turn
}

// Judge is Verify for formulas that are made as the checker asks for them.
func Judge(ctx context.Context, f *family.Family, claims []Entry, formulas checker.Formulas, rigidity bool) (v Verdict, _ error) {
	var read *pattern.Pattern
	results, err := resultsOf(f, claims)
	if err == nil {
		v.Family = f.Only(results)
		read, err = pattern.Read(ctx, &v.Family.Model)
	}
	if err == nil {
		v.Checker, err = checker.For(ctx, read, formulas)
	}
	if err != nil {
		return Verdict{Refusal: err}, ctx.Err()
	}
	for k, r := range results {
		used := f.Only([]model.Result{r}).PositionNames()
		v.Positions = append(v.Positions, used)
		err := checkNames(f, used, claims[k].Formula)
		if err == nil {
			err = v.Checker.Confirm(checker.Question{Result: r}, claims[k].Formula)
		}
		v.Results = append(v.Results, err)
	}
	if rigidity {
		v.Loose = v.Checker.Rigid()
		v.Rigid = v.Loose == nil
	}
	return v, ctx.Err()
}

func resultsOf(f *family.Family, claims []Entry) (results []model.Result, _ error) {
	if len(claims) == 0 {
		return nil, errors.New("the certificate has no results")
	}
	all := f.Results()
	var names []string
	for _, r := range all {
		names = append(names, r.Name())
	}
	for _, claim := range claims {
		at := slices.Index(names, claim.Name)
		if at < 0 {
			return nil, fmt.Errorf("the family has no result %q%s", claim.Name, typo.Choices(claim.Name, names))
		}
		results = append(results, all[at])
	}
	return results, nil
}

// checkNames refuses a result in names that mean nothing, even if they cancel.
func checkNames(f *family.Family, positions []string, formula *expr.Node) error {
	for _, use := range formula.FreeNames() {
		if !slices.Contains(f.Names(), use.Name) {
			return fmt.Errorf("the family has no name %q; there are: %s", use.Name, strings.Join(f.Names(), ", "))
		}
	}
	for _, name := range f.PositionNames() {
		if !slices.Contains(positions, name) && f.Uses(formula, name) {
			return fmt.Errorf("the formula holds the position %s, which the result does not use", name)
		}
	}
	return nil
}
