package induction

import (
	"github.com/trussform/trussform/internal/induction/chain"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/fitted"
	"github.com/trussform/trussform/internal/induction/guess"
)

// fit answers a question by a fit of the result itself, and asks the checker about that.
func (m *method) fit(q checker.Question, keep func(Outcome)) (Outcome, error) {
	o := m.blank(q)
	if m.chain != nil {
		return m.fitChain(o, q, keep)
	}
	answer, err := fitted.Derive(m.Sampler, q)
	o.Evidence, o.Known = answer.Evidence, answer.Known
	if err != nil {
		return o, err
	}
	found, err := m.withDraft(o, answer.Sheet, answer.Draft)
	if err != nil {
		return o, err
	}
	keep(found)
	return found.judgedAgain(m, q, keep)
}

// judgedAgain is the way that takes the formula of an outcome, and only asks the checker.
func (o Outcome) judgedAgain(m *method, q checker.Question, keep func(Outcome)) (Outcome, error) {
	if err := m.confirm(q, o.draft); err != nil || m.noProof {
		return o, err
	}
	o.method = m
	return m.withRigidity(o, keep)
}

// fitChain is fit for a chain. Its coefficients are fitted and verified, and its equations solved.
func (m *method) fitChain(o Outcome, q checker.Question, keep func(Outcome)) (Outcome, error) {
	if err := m.chain.Refusal(); err != nil {
		return o, err
	}
	verified := chain.New(&guess.Fitted{Sampler: m.Sampler}, m.Style)
	sheet, unknowns, form, err := verified.Direct(q.Result)
	if err != nil {
		return o, err
	}
	o.Evidence = verified.Evidence()
	o, err = m.finish(o, sheet, form, unknowns, keep)
	if o.Digits > 0 {
		o.Evidence, o.CrossChecked, o.Digits = verified.Evidence(), o.Verified, 0
	}
	return o, err
}
