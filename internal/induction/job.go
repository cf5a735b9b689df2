package induction

import (
	"errors"
	"slices"
	"sync/atomic"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/circle"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/landmarks"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// job is one formula to find.
type job struct {
	name     string
	quantity model.Quantity
	result   model.Result // of a job that has no indices
	indices  []string     // the positions, and then those of a bar or joint; nil if there is one entry an order
	// positions are those of the lines that uses names.
	positions []string
	uses      model.Result
	style     *typeset.Style
	// measure reads the job's ingredients off a solved truss.
	measure func(*statics.Analysis) ([]search.Entry, error)
	// combine makes the value of the ingredients, under typeset.ValueKey, and any
	// quantities that it refers to by a typeset.Placeholder.
	combine func(piecewise.Sample, lengthOf) (map[string]value, error)
	// terms says what each entry is, for the cross-check.
	terms func(*family.Truss) (load string, sums []termsAt)
	// redundants are the names that a force may give to a lone redundant, and to each of several.
	redundants []string
	// selective says that only the entries with a value are spoken of; the others are 0.
	selective bool
	// fallback, if set, is tried when the values grow too wild to fit.
	fallback func() (piecewise.Form, search.Evidence, error)

	// onCircle, if set, gives the form of a family whose joints lie on a circle.
	onCircle func(circle.Class) (piecewise.Form, error)

	// onChain, if set, gives the form of a family whose redundants are many, and sets the style for it.
	onChain func(*laws) (piecewise.Form, error)
	// unsought is what to say where the family needs one of those two, and it is not set.
	unsought string
	// recurrence, if set, gives their equations where those have no closed solution.
	recurrence func(*laws) (*Recurrence, error)
	// precheck, if set, may tell at small cost that there is no formula.
	precheck func() error
	// prove, if set, asks the checker about the job's formula.
	prove func(*checker.Checker, *expr.Node) error
	// lemma says that the formula is for the checker, and ofMechanisms that those have values too.
	lemma, ofMechanisms bool

	// firstStyle is the style before any formula has taken names from it.
	firstStyle *typeset.Style
	// changes, if set, is the map of the file with the places at which a fit was found wrong.
	changes *landmarks.Map

	// idle says that the job is to be measured only on trusses that it asks for itself.
	idle atomic.Bool
}

// termsAt is what the entry at some of a job's own indices adds up.
type termsAt struct {
	at    []int
	terms []family.Term
}

// begin makes a job ready for another fit.
func (j *job) begin() {
	if j.firstStyle == nil {
		j.firstStyle = j.style
	}
	j.style = j.firstStyle.Clone()
	j.idle.Store(false)
}

// instead ends the sentence that refuses a job, in its own words or else with some advice.
func (j *job) instead(advice string) string {
	if j.unsought == "" {
		return advice
	}
	return ", and " + j.unsought
}

func (j *job) lawless() error {
	if j.precheck == nil {
		return nil
	}
	return j.precheck()
}

// lengthOf turns a squared length into a length.
type lengthOf func(square value) (value, error)

// assemble puts lengths for the stand-ins, and combines the ingredients.
func (j *job) assemble(s piecewise.Sample, length lengthOf) (map[string]value, error) {
	s, err := withLengths(s, length)
	if err != nil {
		return nil, err
	}
	return j.combine(s, length)
}

func withLengths(s piecewise.Sample, length lengthOf) (_ piecewise.Sample, err error) {
	lengths := map[string]value{}
	for _, name := range standInsOf(s) {
		lengths[name], err = length(s.Values[name])
		if err != nil {
			return s, err
		}
	}
	if len(lengths) == 0 {
		return s, nil
	}
	resolved := piecewise.Sample{Values: map[string]value{}}
	for key, v := range s.Values {
		resolved.Values[key], err = v.Substitute(rational.With(lengths))
		if err != nil {
			return s, err
		}
	}
	return resolved, nil
}

// assembleForPrint is assemble, with the determinant of the flexibilities left below the line as it is.
func (j *job) assembleForPrint(s piecewise.Sample, length lengthOf) (map[string]value, error) {
	s, err := withLengths(s, length)
	if err != nil {
		return nil, err
	}
	values, err := j.combine(s, length)
	delta := loadMatrix(s, "delta")
	hasRoots := func(v value) bool { return v.Has(rational.IsNumericRoot) }
	if err != nil || !slices.ContainsFunc(slices.Concat(delta...), hasRoots) {
		return values, err
	}
	printed, determinant := map[string]value{}, rational.Determinant(delta)
	for key, v := range values {
		printed[key] = typeset.Uncleared(v, determinant)
	}
	return printed, nil
}

// expand returns a sample with true roots for the names of lengths, and the values of env put in.
func (j *job) expand(s piecewise.Sample, env *eval.Env) (piecewise.Sample, error) {
	out := piecewise.Sample{Values: make(map[string]value, len(s.Values))}
	for key, v := range s.Values {
		var err error
		out.Values[key], err = j.style.Expand(v, env)
		if err != nil {
			return out, err
		}
	}
	return out, nil
}

// total returns the true value of a sample.
func (j *job) total(s piecewise.Sample, env *eval.Env, root lengthOf) (value, error) {
	s, err := j.expand(s, env)
	if err != nil {
		return value{}, err
	}
	values, err := j.assemble(s, root)
	if err != nil || len(values) == 1 {
		return values[typeset.ValueKey], err
	}
	others := map[string]value{}
	for name, v := range values {
		others[typeset.Placeholder(name).Vars()[0].Name] = v
	}
	return values[typeset.ValueKey].Substitute(rational.With(others))
}

var errSingular = errors.New("the equations of the redundants are singular")

// roots returns a lengthOf that remembers its last answer, since neighbouring bars are alike.
func roots() lengthOf {
	var square, root value
	return func(v value) (value, error) {
		var err error
		if !v.Equal(square) {
			root, err = v.AnyRoot()
			if err == nil {
				square = v
			}
		}
		return root, err
	}
}
