package page

import (
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/claims"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/publish/report"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

type formulaEvent struct {
	Name string `json:"name"`
	// Standing is "proved", "verified", "exact" for a single truss, "guessed" for a sequence, or "none".
	Standing string `json:"standing"`
	HTML     string `json:"html"`
	// Copies has the formula by the name of a notation.
	Copies map[string]string `json:"copies,omitempty"`
}

func formulas(c *call) error {
	f, err := c.family()
	if err != nil {
		return err
	}
	results, err := f.Select(nil, nil)
	if err != nil {
		return err
	}
	var names []string
	for _, r := range results {
		names = append(names, r.Name())
	}
	return c.derive(f, names, "results", func(options induction.Options) ([]induction.Outcome, error) {
		return induction.Results(c.ctx, f, results, options)
	})
}

func forces(c *call) error {
	f, err := c.family()
	if err != nil {
		return err
	}
	load := c.loadCase(f)
	if load == "" {
		return c.refuse(document.Phrase("Bar forces need a load line."))
	}
	var names []string
	for _, group := range f.BarGroups() {
		names = append(names, load+"."+group)
	}
	return c.derive(f, names, "forces", func(options induction.Options) ([]induction.Outcome, error) {
		return induction.Forces(c.ctx, f, []string{load}, options)
	})
}

// derive sends the names, then each formula as it is found, and last all of them as they stand in the end.
func (c *call) derive(f *family.Family, names []string, table string, work func(induction.Options) ([]induction.Outcome, error)) error {
	c.send(event{Sought: names})
	options := c.withProgress(f)
	options.Found = func(o induction.Outcome) { c.send(event{Formula: c.formula(f, table, o)}) }
	outcomes, err := work(options)
	for _, o := range outcomes {
		options.Found(o)
	}
	return err
}

// withProgress returns the options of a derivation that tells which truss it is solving.
func (c *call) withProgress(f *family.Family) induction.Options {
	const interval = 250 * time.Millisecond // by feel
	var mu sync.Mutex
	next, options := time.Now().Add(interval), c.options
	options.Progress = func(orders []int) {
		mu.Lock()
		defer mu.Unlock()
		if time.Now().After(next) {
			next = time.Now().Add(interval)
			c.send(event{Progress: f.Describe(orders)})
		}
	}
	return options
}

func (c *call) formula(f *family.Family, table string, o induction.Outcome) *formulaEvent {
	d := slices.DeleteFunc(publish.Outcomes(f, []induction.Outcome{o}, false, 0), func(b document.Block) bool {
		_, isHeading := b.(document.Heading)
		return isHeading
	})
	e := &formulaEvent{Name: o.Name, Standing: "verified", HTML: d.In(c.language).HTMLBody(false)}
	switch {
	case o.Formula == nil:
		e.Standing = "none"
		return e
	case len(f.Orders) == 0:
		e.Standing = "exact"
	case o.Proved:
		e.Standing = "proved"
	}
	e.Copies = c.copies(d, publish.Code(notation.Maple, f.Heading(), table, publish.Entries(f, []induction.Outcome{o})))
	return e
}

// copies returns the equations of a document in each notation that can be copied.
func (c *call) copies(d document.Document, maple string) map[string]string {
	equations := slices.DeleteFunc(d, func(b document.Block) bool {
		_, isParagraph := b.(document.Paragraph)
		return isParagraph
	}).In(c.language)
	return map[string]string{"LaTeX": equations.LaTeX(), "MathML": equations.MathML(), "Maple": maple}
}

// outcomes derives some results. Too many redundants are a reason in each.
func (c *call) outcomes(f *family.Family, results []model.Result, options induction.Options) ([]induction.Outcome, error) {
	outcomes, err := induction.Results(c.ctx, f, results, options)
	return induction.Explain(results, outcomes, err)
}

func claim(c *call) error {
	f, chosen, err := c.results()
	if err != nil {
		return err
	}
	// An error in the claim has its place there, and not in the family's text.
	inClaim := func(err error) error {
		if slip, ok := errors.AsType[*source.Error](err); ok && slip.File == "" && strings.TrimSpace(c.Claim) != "" {
			return refusal(c.language.Message(diagnostic.Caret(c.Claim, err).Error()))
		}
		return err
	}
	list := claims.OfFile(f)
	if strings.TrimSpace(c.Claim) != "" {
		list, err = claims.Parse(f, chosen, c.Claim)
	}
	if err != nil {
		return inClaim(err)
	}
	if len(list) == 0 {
		return c.refuse(document.Phrase("Paste a formula first."))
	}
	outcomes, err := c.outcomes(f, claims.Claimed(f.Results(), list), c.withProgress(f))
	if err != nil {
		return err
	}
	verdicts, err := claims.JudgeAll(c.ctx, f, list, outcomes)
	if err != nil {
		return inClaim(err)
	}
	holds := !slices.ContainsFunc(verdicts, func(v claims.Verdict) bool { return !v.Holds })
	e := event{HTML: publish.Verdicts(f, verdicts).In(c.language).HTMLBody(false)}
	if !holds || !slices.ContainsFunc(verdicts, func(v claims.Verdict) bool { return !v.Decided() }) {
		e.Holds = &holds
	}
	c.send(e)
	return nil
}

func wholeReport(c *call) error {
	f, _, err := c.results()
	if err != nil {
		return err
	}
	outcomes, err := c.outcomes(f, f.Results(), c.options) // no progress goes into a file
	if err != nil {
		return err
	}
	r, err := report.New(c.ctx, f, f.Results(), outcomes, c.options, c.language)
	if err != nil {
		return err
	}
	edition, err := r.Write(c.ctx)
	if err != nil {
		return err
	}
	return c.sendFile(edition.File(c.Format))
}
