package induction

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/certificate"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/guess"
	"github.com/trussform/trussform/internal/induction/layout"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/parallel/quota"
)

// Argument is the proofs of some results, in the very expressions that the checker has accepted.
type Argument struct {
	// Outcomes has all results that were asked for. The rest speaks of those that are proved.
	Outcomes    []Outcome
	Certificate certificate.Certificate
	// Lemmas are the formulas of the certificate, in the order in which the checker asked for them.
	Lemmas []Lemma
	// Checker is nil if nothing is proved. Checked is the family with just what it judged.
	Checked *family.Family
	Checker *checker.Checker
}

// Lemma is a formula that a proof rests on.
type Lemma struct {
	checker.Key
	// Indices are the names of those of its bar or joint, and Place those of a unit force that wanders.
	Indices, Place []string
	Formula        *typeset.Formula
	// Node is the formula as it was read back from its text.
	Node *expr.Node
}

// Prove derives some results, and lays their proofs out. Errors are as for Results.
func Prove(ctx context.Context, f *family.Family, results []model.Result, options Options) (*Argument, error) {
	// A result that is never found must leave time to write out the others.
	const searchShare = 3 // quarters
	var limits quota.Limits
	if deadline, isLimited := ctx.Deadline(); isLimited && len(results) > 1 {
		limits.Time = max(time.Until(deadline)/4*searchShare, time.Nanosecond)
	}
	first, cancel := quota.With(ctx, limits)
	defer cancel()
	a, err := proveTogether(first, f, results, options)
	if len(results) == 1 || ctx.Err() != nil || first.Err() == nil && (err != nil || !failedTogether(a.Outcomes)) {
		return a, err
	}
	// The argument is then for those results that have a proof by themselves.
	var outcomes []Outcome
	switch {
	case first.Err() == nil:
		outcomes, err = Results(ctx, f, results, options)
	case a != nil:
		outcomes, err = a.Outcomes, nil
	}
	if err != nil {
		return nil, err
	}
	var provable []model.Result
	var others []Outcome
	for k, o := range outcomes {
		if o.Proved {
			provable = append(provable, results[k])
		} else {
			others = append(others, o)
		}
	}
	if provable == nil {
		return &Argument{Outcomes: others}, nil
	}
	if a, err = proveTogether(ctx, f, provable, options); err != nil {
		return nil, err
	}
	a.Outcomes = append(a.Outcomes, others...)
	return a, nil
}

// proveTogether returns the outcomes, with no proof written out, even if the context has ended.
func proveTogether(ctx context.Context, f *family.Family, results []model.Result, options Options) (*Argument, error) {
	questions, bare := questionsOf(results), &Argument{}
	a, err := withSampler(ctx, f.Only(results), options, func(s *samples.Sampler) (_ *Argument, err error) {
		d := newDerivation(s, questions, options)
		if bare.Outcomes, err = d.answerAll(questions); err != nil {
			return nil, err
		}
		m := d.common(bare.Outcomes)
		// After a refusal it starts afresh, so that no lemma is kept that no result needs.
		for slices.ContainsFunc(bare.Outcomes, func(o Outcome) bool { return o.Proved }) {
			a := &Argument{Outcomes: bare.Outcomes, Certificate: certificate.Certificate{Family: f}}
			if accepted, err := a.submit(ctx, m); accepted || err != nil {
				return a, err
			}
		}
		return bare, nil
	})
	if a == nil || err != nil {
		bare.Outcomes, err = unsurveyed(ctx, f, questions, bare.Outcomes, err)
		return bare, err
	}
	return a, nil
}

// common returns a method whose lemmas serve all proved outcomes.
func (d *derivation) common(outcomes []Outcome) (m *method) {
	for _, o := range outcomes {
		switch {
		case !o.Proved:
		case m == nil || m == o.method:
			m = o.method
		default:
			how := m.setting
			how.isThorough = how.isThorough || o.method.isThorough
			for _, r := range o.method.refusals {
				if !slices.Contains(how.refusals, r) {
					how.refusals = append(slices.Clip(how.refusals), r)
				}
			}
			m = newMethod(how)
		}
	}
	return m
}

// submit has a fresh checker judge the proved outcomes as they will be printed, and keeps the
// lemmas that it asks for. An outcome loses what the checker does not accept.
func (a *Argument) submit(ctx context.Context, m *method) (accepted bool, err error) {
	c := &a.Certificate
	var proved []*Outcome
	rigid := false
	for k, o := range a.Outcomes {
		if !o.Proved {
			continue
		}
		formula, err := notation.ParsePrinted(notation.Plain.Print(o.Formula.Node()), c.Family.Names()...)
		if err != nil {
			return false, err
		}
		c.Results = append(c.Results, certificate.Entry{Name: o.Name, Formula: formula})
		proved = append(proved, &a.Outcomes[k])
		rigid = rigid || o.Rigid
	}
	formulas := func(key checker.Key) (*expr.Node, error) { return a.lemma(m, key) }
	verdict, err := certificate.Judge(ctx, c.Family, c.Results, formulas, rigid)
	if err != nil {
		return false, err
	}
	for k, o := range proved {
		o.Rigid = verdict.Rigid
		refusal := verdict.Refusal
		if refusal == nil {
			refusal = verdict.Results[k]
		}
		if refusal != nil {
			o.Proof = Proof{Unproved: "its proof could not be written out: " + cmp.Or(reason(refusal), refusal.Error())}
		}
	}
	a.Checker, a.Checked = verdict.Checker, verdict.Family
	return verdict.Proved(), nil
}

// lemma returns the formula of a key as it will be printed, and enters it in the certificate.
func (a *Argument) lemma(m *method, key checker.Key) (*expr.Node, error) {
	if at := slices.IndexFunc(a.Lemmas, func(l Lemma) bool { return l.Key == key }); at >= 0 {
		return a.Lemmas[at].Node, nil
	}
	guessed, err := m.book.Guess(key)
	if guessed == nil {
		return nil, err
	}
	l := Lemma{Key: key}
	if key.Kind != checker.Constant {
		l.Place, l.Indices = guess.Indices(m.Family, key)
	}
	if l.Formula, l.Node, err = layout.Lemma(m.Sampler, key, guessed); err != nil {
		return nil, err
	}
	a.Lemmas = append(a.Lemmas, l)
	list := &a.Certificate.Formulas
	if certificate.IsOfRigidity(key) {
		list = &a.Certificate.Rigidity
	}
	*list = append(*list, certificate.Entry{Name: key.String(), Formula: l.Node})
	return l.Node, nil
}
