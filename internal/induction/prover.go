package induction

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/parallel/quota"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// prover guesses the lemmas that the checker asks for, each once, and keeps its refusals.
type prover struct {
	*deriver
	checker func() (*checker.Checker, error)
	rigid   func() error

	mu       sync.Mutex
	lemmas   map[checker.Key]func() (lemma, error)
	refusals []*checker.Refusal
}

type lemma struct {
	*job
	form     piecewise.Form
	evidence search.Evidence
	node     *expr.Node
	// short, if set, gives a form with fewer cases, which is equal once its constants are put in.
	short func() (piecewise.Form, error)
}

func (d *deriver) newProver() *prover {
	light := *d
	light.light = true
	if d.sweep != nil && !d.light {
		light.laws = light.newLaws()
	}
	p := &prover{deriver: &light, lemmas: map[checker.Key]func() (lemma, error){}}
	p.checker = sync.OnceValues(func() (*checker.Checker, error) {
		if err := checker.Whole(p.pattern); err != nil {
			return nil, err
		}
		return checker.New(p.ctx, &p.family.Model, p.formula)
	})
	p.rigid = sync.OnceValue(func() error { return p.ask((*checker.Checker).Rigid) })
	return p
}

// lemma returns that of a key. With no group, it is the count of the states of a kind.
func (p *prover) lemma(key checker.Key) (lemma, error) {
	p.mu.Lock()
	if p.lemmas[key] == nil {
		p.lemmas[key] = sync.OnceValues(func() (lemma, error) { return p.guess(key) })
	}
	guess := p.lemmas[key]
	p.mu.Unlock()
	return guess()
}

func (p *prover) guess(key checker.Key) (l lemma, err error) {
	if isOfSolution(key) {
		return p.laws.lemma(key)
	}
	l.job = p.lemmaJob(key)
	l.form, l.evidence, err = p.fit(l.job)
	if err == nil && key.Kind == checker.HoldAt && len(l.form) > mostHoldCases {
		err = search.Failf("it has more than %d cases", mostHoldCases)
	}
	if err == nil {
		l.node, err = l.plain()
	}
	if err != nil && key.Group != "" {
		err = fmt.Errorf("no formula was found for the %s: %w", key.Describe(), err)
	}
	return l, err
}

// plain writes a lemma in the family's own names. Under a weight, forces hold lengths.
func (l lemma) plain() (*expr.Node, error) {
	style, form := l.style.Clone(), slices.Clone(l.form)
	for k, c := range form {
		var err error
		form[k].Values, err = l.assemble(c.Sample, func(square value) (value, error) { return style.Length(square, signInside(c.Spans)) })
		if err != nil {
			return nil, err
		}
	}
	return plainNode(form, 0, 0, func(v value) *expr.Node { return style.Unname(algebra.FromValue(v)) }), nil
}

// formula is the checker.Formulas of the guesses.
func (p *prover) formula(key checker.Key) (*expr.Node, error) {
	// A chain is proved by its solution, and any other family by its self-stresses.
	if isOfSolution(key) && p.sweep == nil || key.Kind == checker.SelfStress && p.sweep != nil {
		return nil, nil
	}
	if key.Kind == checker.UnitAt && p.sweep != nil {
		return nil, errors.New("the checker takes Dunkerley's sum only for a fixed number of redundants")
	}
	if key.Kind == checker.HoldAt && !slices.Contains(p.plan().axes, groupAxis(key)) {
		return nil, nil
	}
	if key.Kind == checker.SelfStress || key.Kind == checker.Hold {
		count, err := p.lemma(checker.Key{Kind: key.Kind})
		number, _ := strconv.Atoi(key.Of)
		if !slices.ContainsFunc(count.form, func(c piecewise.Case) bool { return redundancy(c.Sample) >= number }) {
			return nil, err
		}
	}
	l, err := p.lemma(key)
	return l.node, err
}

func isOfSolution(key checker.Key) bool {
	return key.Kind == checker.Solution || key.Kind == checker.Motion || key.Kind == checker.Constant
}

// ask puts a question to the checker.
func (p *prover) ask(question func(*checker.Checker) error) error {
	err := parallel.Guard(func() error {
		c, err := p.checker()
		if err != nil {
			return err
		}
		return question(c)
	})
	if refusal := (*checker.Refusal)(nil); errors.As(err, &refusal) && refusal.Orders != nil {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.refusals = append(p.refusals, refusal)
	}
	return err
}

// judge returns what the checker says of a job's formula.
func (p *prover) judge(j *job, formula *expr.Node) (proof Proof) {
	proof.failure = p.ask(func(c *checker.Checker) error { return j.prove(c, formula) })
	if proof.failure != nil {
		proof.Unproved, proof.final = cmp.Or(reason(proof.failure), proof.failure.Error()), !quota.Ended(proof.failure)
		return proof
	}
	loose := p.rigid()
	return Proof{Proved: true, Rigid: loose == nil, final: !quota.Ended(loose)}
}
