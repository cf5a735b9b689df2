package claims

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/paste"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/source"
)

// Judge gives the verdict on a claim, given the outcome of deriving its result. The error lies in
// the claim, as a *source.Error, or in the family.
//
// A claim is never called false while another reading of its text is true. If that one is usual,
// the verdict is on it; if it repairs the text, it is offered in an error. Nor is a claim called
// false if its reading is in doubt.
func Judge(ctx context.Context, f *family.Family, claim Claim, o induction.Outcome) (Verdict, error) {
	v, err := judgeAsRead(ctx, f, claim, o)
	if v.Holds || ctx.Err() != nil {
		v.Claim.Rival = rival(claim)
		return v, err
	}
	for _, reading := range claim.others {
		other := claim.readAs(reading)
		if !mayHold(ctx, f, other, o) {
			continue
		}
		w, otherErr := judgeAsRead(ctx, f, other, o)
		switch {
		case otherErr != nil || !w.Holds:
		case reading.Repaired:
			return v, reading.Doubt
		default:
			if !reading.IsMagnitude { // that has a note of its own
				w.Claim.Rival = &claim.Link
			}
			return w, nil
		}
	}
	if ctx.Err() != nil {
		return v, ctx.Err()
	}
	if claim.Reading.Doubt != nil {
		return v, claim.Reading.Doubt
	}
	v.Claim.Rival = rival(claim)
	return v, err
}

// rival returns the first other reading of a claim that no rule of notation excludes, or nil.
func rival(claim Claim) *paste.Link {
	for _, reading := range claim.others {
		if link := reading.Links[claim.Place]; claim.Reading.Rivals(reading) && notation.Plain.Print(link.Formula()) != notation.Plain.Print(claim.Formula) {
			return &link
		}
	}
	return nil
}

func newJudge(ctx context.Context, f *family.Family, claim Claim, o induction.Outcome) *judge {
	return &judge{ctx: ctx, family: about(f, claim), derived: o.Formula, when: claim.Link.When}
}

// judgeAsRead judges one reading.
func judgeAsRead(ctx context.Context, f *family.Family, claim Claim, o induction.Outcome) (Verdict, error) {
	if err := f.CheckAngles(claim.Formula); err != nil {
		return Verdict{}, source.At(claim.Pos, err)
	}
	j := newJudge(ctx, f, claim, o)
	if _, some := j.firstOrder(j.when); !some {
		what := "order"
		if j.hasPositions() {
			what = "order and position"
		}
		return Verdict{}, source.Errorf(claim.Pos, "no %s of this family has %s", what, notation.Text.Print(j.when))
	}
	v, err := j.rigidVerdict(claim, o)
	if err == nil && v.Holds {
		if err := j.checkSign(claim); err != nil {
			return Verdict{}, err
		}
	}
	return v, err
}

// mayHold is a quick test, which spares most false readings a diagnosis.
func mayHold(ctx context.Context, f *family.Family, claim Claim, o induction.Outcome) bool {
	if ctx.Err() != nil || o.Formula == nil {
		return ctx.Err() == nil
	}
	j := newJudge(ctx, f, claim, o)
	j.right = o.Formula.Node()
	return j.checkSense(claim.Formula) == nil && j.weigh(j.limited(claim.Formula), true).holds()
}

// limited returns a claim that says nothing outside its own orders: there it is the right formula.
func (j *judge) limited(claim *expr.Node) *expr.Node {
	if j.when == nil {
		return claim
	}
	return &expr.Node{Op: expr.Cases, Args: []*expr.Node{claim, j.when, j.derived.Node()}}
}

// Claimed returns those of some results that have a claim.
func Claimed(results []model.Result, list []Claim) []model.Result {
	return slices.DeleteFunc(slices.Clone(results), func(r model.Result) bool {
		return !slices.ContainsFunc(list, func(c Claim) bool { return c.Result == r.Name() })
	})
}

// JudgeAll judges each claim whose result has an outcome.
func JudgeAll(ctx context.Context, f *family.Family, list []Claim, outcomes []induction.Outcome) (verdicts []Verdict, _ error) {
	for _, claim := range list {
		at := slices.IndexFunc(outcomes, func(o induction.Outcome) bool { return o.Name == claim.Result })
		if at < 0 {
			continue
		}
		v, err := Judge(ctx, f, claim, outcomes[at])
		if err != nil {
			return nil, err
		}
		verdicts = append(verdicts, v)
	}
	return verdicts, nil
}
