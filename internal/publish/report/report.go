// Package report writes all that is known of a family as a paper: the scheme, the method, one result
// worked through, the others together, figures, a table of claims, and the geometry and the proof as
// appendices.
package report

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/claims"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/parallel/quota"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/canvas"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/publish/drawing"
	"github.com/trussform/trussform/internal/publish/words"
)

// Report is what a report is made of.
type Report struct {
	Family   *family.Family
	Results  []model.Result
	Outcomes []induction.Outcome // one for each result
	Verdicts []claims.Verdict
	// Steps works every result through, and not just one.
	Steps bool
	// Notes stand under the title.
	Notes []document.Line
	// Outline, if set, is drawn as the scheme in place of Family, and there are no figures of numbers.
	// That is for a family whose settings have brought in symbols, for which no numbers may be chosen.
	Outline *family.Family

	counts   *induction.Counts
	bounds   *induction.Bounds
	proof    document.Document
	language words.Language // pictures hold words, so a report is made for one
}

// New gathers what a report needs besides the outcomes of its results. A part that is not found in
// its share of the time is left out. An error is one in a claim of the file, or that of the context.
func New(ctx context.Context, f *family.Family, results []model.Result, outcomes []induction.Outcome, options induction.Options, language words.Language) (r Report, err error) {
	r = Report{Family: f, Results: results, Outcomes: outcomes, language: language}
	r.Verdicts, err = claims.JudgeAll(ctx, f, claims.OfFile(f), outcomes)
	if err != nil || len(f.Orders) == 0 {
		return r, err
	}
	withinShare(ctx, func(ctx context.Context) {
		if counts, err := induction.Count(ctx, f); err == nil {
			r.counts = &counts
		}
	})
	var proved []model.Result
	for k, o := range outcomes {
		if o.Proved {
			proved = append(proved, results[k])
		}
		if o.Quantity == model.Flexibility && o.Formula != nil && r.bounds == nil {
			withinShare(ctx, func(ctx context.Context) {
				if bounds, err := induction.FrequencyBounds(ctx, f, o.Name, options); err == nil {
					r.bounds = &bounds
				}
			})
		}
	}
	withinShare(ctx, func(ctx context.Context) {
		if len(proved) > 0 {
			r.proof = writtenProof(ctx, f, proved, options, language)
		}
	})
	return r, ctx.Err()
}

// writtenProof returns nil if there is none. The formulas are proved all the same.
func writtenProof(ctx context.Context, f *family.Family, results []model.Result, options induction.Options, language words.Language) document.Document {
	proof, err := family.Within(ctx, f, func(f *family.Family) (document.Document, error) {
		argument, err := induction.Prove(ctx, f, results, options)
		if err != nil || argument.Checker == nil || publish.Unproved(argument.Outcomes) != nil {
			return nil, err
		}
		return publish.ProofAppendix(ctx, argument, document.Phrase("B").Written(language))
	})
	if err != nil {
		return nil
	}
	return proof
}

// withinShare runs a step on a third of the time that is left.
func withinShare(ctx context.Context, step func(context.Context)) {
	var limits quota.Limits
	if deadline, ok := ctx.Deadline(); ok {
		limits.Time = max(time.Until(deadline)/3, time.Nanosecond)
	}
	ctx, cancel := quota.With(ctx, limits)
	defer cancel()
	step(ctx)
}

// paper is a report that is being written.
type paper struct {
	Report
	document.Document
	ctx     context.Context
	style   *typeset.Style
	entries []*entry
	main    *entry // see mainEntry
	// lengths are those of all formulas, and defined says which have been given so far.
	lengths []typeset.Definition
	defined map[string]bool
	// letters has the meanings of the coefficients that have been printed.
	letters map[string]string
	scheme  *drawing.Scheme // nil if the truss cannot be drawn

	sections, equations, figures, tables int
}

// Write returns the report. The only error is that of a context that has ended.
func (r Report) Write(ctx context.Context) (document.Edition, error) {
	p := &paper{Report: r, ctx: ctx, defined: map[string]bool{}, letters: map[string]string{}}
	p.nameResults()
	p.Document = publish.Title(r.Family)
	for _, note := range r.Notes {
		p.Say(0, note)
	}
	if r.Family.Source != "" {
		p.Say(0, document.Phrase("Source of the scheme: %s.", document.Plain(strings.TrimSuffix(r.Family.Source, "."))))
	}
	for _, part := range []func(){p.describeScheme, p.method, p.derivation, p.results, p.analysis, p.mechanisms, p.frequencies, p.claims, p.appendices} {
		part()
	}
	return p.In(r.language), ctx.Err()
}

func (p *paper) section(title document.Line) {
	p.sections++
	p.Add(document.Heading{Level: 1, Line: document.Textf("%d. ", p.sections).Then(title)})
}

// paragraph adds some sentences, less any that are nil.
func (p *paper) paragraph(sentences ...document.Line) {
	sentences = slices.DeleteFunc(sentences, func(l document.Line) bool { return l == nil })
	if len(sentences) > 0 {
		p.Say(0, document.Join(sentences, " "))
	}
}

// equation adds a numbered one, and returns its number.
func (p *paper) equation(e document.Equation) int {
	p.equations++
	e.Number = strconv.Itoa(p.equations)
	p.Add(e)
	return p.equations
}

func (p *paper) nextFigure() document.Line { return document.Int(p.figures + 1) }

func (p *paper) figure(picture *canvas.Picture, caption document.Line, notes ...document.Line) {
	p.figures++
	notes = slices.DeleteFunc(slices.Clone(notes), func(l document.Line) bool { return l.String() == "" })
	if len(notes) > 0 {
		caption = caption.Text(": ").Then(document.Join(notes, "; "))
	}
	p.Add(document.Figure{Number: strconv.Itoa(p.figures), Caption: caption, Picture: picture})
}

func (p *paper) nextTable() document.Line { return document.Int(p.tables + 1) }

func (p *paper) table(t document.Table) {
	p.tables++
	t.Number, t.Indent, t.Head = strconv.Itoa(p.tables), 0, slices.Clone(t.Head)
	for k, head := range t.Head {
		t.Head[k] = head.Capital()
	}
	p.Add(t)
}

func (p *paper) claims() {
	if len(p.Verdicts) == 0 {
		return
	}
	p.section(document.Phrase("Formulas to be checked"))
	p.paragraph(document.Phrase("Table %s compares the formulas that were claimed for this truss with those found here.", p.nextTable()))
	t := document.Table{Caption: document.Phrase("The claimed formulas"), Head: []document.Line{document.Phrase("claim"), document.Phrase("verdict")}}
	for _, v := range p.Verdicts {
		e := p.entries[slices.IndexFunc(p.entries, func(e *entry) bool { return e.Name == v.Claim.Result })]
		t.Rows = append(t.Rows, []document.Line{document.Math(expr.Relation(e.symbol, "==", v.Claim.Formula)), publish.VerdictInWords(p.Family, v)})
	}
	p.table(t)
}

func (p *paper) appendices() {
	p.Add(document.Heading{Level: 1, Line: document.Phrase("Appendix A. The geometry"), NewPage: true})
	p.paragraph(document.Phrase("Each row stands for all values of its indices that the last column allows. Loads of one name add up, and so do quantities."))
	for _, t := range publish.Geometry(p.Family.Only(p.Results)) {
		p.table(t)
	}
	if p.proof == nil {
		return
	}
	p.Add(document.Heading{Level: 1, Line: document.Phrase("Appendix B. The proof")})
	p.paragraph(document.Phrase("Results go by their names here: that of the load case, and that of the quantity. Every identity was checked in exact algebra, with the orders and indices as symbols."))
	p.Add(p.proof...)
}
