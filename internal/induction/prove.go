package induction

import (
	"cmp"
	"context"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/certificate"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/parallel"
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
	a, err := proveTogether(ctx, f, results, options)
	if err != nil || len(results) == 1 || !failedTogether(a.Outcomes) {
		return a, err
	}
	// Results finds which have a proof by themselves, and the argument is for those.
	outcomes, err := Results(ctx, f, results, options)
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
	a, err = proveTogether(ctx, f, provable, options)
	if err != nil {
		return nil, err
	}
	a.Outcomes = append(a.Outcomes, others...)
	return a, nil
}

func proveTogether(ctx context.Context, f *family.Family, results []model.Result, options Options) (*Argument, error) {
	return withDeriver(ctx, f.Only(results), options, func(d *deriver) (*Argument, error) {
		// A result that is never found must leave time to write out the others.
		const searchShare = 3 // quarters
		searcher, end := d.forPart(searchShare)
		outcomes, err := searcher.runAll(d.resultJobs(results))
		end()
		if err != nil {
			return nil, err
		}
		// Likewise a proof of rigidity that is slow to write out must leave time for the rest.
		const rigidityShare = 2 // quarters
		rigidity, end := d.forPart(rigidityShare)
		defer end()
		p := provers{d.newProver(), rigidity.newProver()}
		// After a refusal it starts afresh, so that no lemma is kept that no result needs.
		for slices.ContainsFunc(outcomes, func(o Outcome) bool { return o.Proved }) {
			a := &Argument{Outcomes: outcomes, Certificate: certificate.Certificate{Family: f}}
			accepted, err := a.submit(ctx, p)
			if accepted || err != nil {
				return a, err
			}
		}
		return &Argument{Outcomes: outcomes}, nil
	})
}

// provers guess the lemmas of the results, and those of rigidity.
type provers struct{ results, rigidity *prover }

// submit has a fresh checker judge the proved outcomes as they will be printed, and keeps the
// lemmas that it asks for. An outcome loses what the checker does not accept.
func (a *Argument) submit(ctx context.Context, p provers) (accepted bool, err error) {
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
	formulas := func(key checker.Key) (n *expr.Node, err error) {
		if !certificate.IsOfRigidity(key) {
			return a.lemma(p.results, key)
		}
		err = parallel.Guard(func() error {
			n, err = a.lemma(p.rigidity, key)
			return err
		})
		return n, err
	}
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
func (a *Argument) lemma(p *prover, key checker.Key) (*expr.Node, error) {
	if at := slices.IndexFunc(a.Lemmas, func(l Lemma) bool { return l.Key == key }); at >= 0 {
		return a.Lemmas[at].Node, nil
	}
	if plain, err := p.formula(key); plain == nil || err != nil {
		return nil, err
	}
	l, err := p.layOutLemma(key)
	if err != nil {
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
