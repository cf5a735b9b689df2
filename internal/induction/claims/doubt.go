package claims

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/paste"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/source"
)

// Judge gives the verdict on a claim, given the outcome of deriving its result. A claim whose
// reading is in doubt is confirmed or refused, and never called false. The error lies in the claim, as
// a *source.Error, or in the family.
func Judge(ctx context.Context, f *family.Family, claim Claim, o induction.Outcome) (Verdict, error) {
	j := &judge{ctx: ctx, family: about(f, claim), derived: o.Formula, when: claim.Link.When}
	if _, some := j.firstOrder(j.when); !some {
		what := "order"
		if j.hasPositions() {
			what = "order and position"
		}
		return Verdict{}, source.Errorf(claim.Pos, "no %s of this family has %s", what, expr.Text.Print(j.when))
	}
	v, err := j.rigidVerdict(claim, o)
	if v.Holds || ctx.Err() != nil {
		return v, err
	}
	if claim.Reading.Doubt != nil {
		return v, claim.Reading.Doubt
	}
	for k := 0; k < len(claim.Reading.WithBar) && claim.Place == 0; k++ {
		other := claim
		other.Link = claim.Reading.WithBar[k]
		other.Formula = other.Link.Formula()
		if j.wouldHold(other, o) {
			return v, source.Errorf(claim.Formula.Pos, "the reading is in doubt: a fraction bar seems to be lost; %s", paste.Likely(other.Link))
		}
	}
	return v, err
}

func (j *judge) wouldHold(claim Claim, o induction.Outcome) bool {
	if o.Formula != nil {
		return j.right != nil && j.checkSense(claim.Formula) == nil && j.weigh(j.limited(claim.Formula), true).holds()
	}
	v, err := j.verdict(claim, o)
	return err == nil && v.Holds
}

// limited returns a claim that says nothing outside its own orders: there it is the right formula.
func (j *judge) limited(claim *expr.Node) *expr.Node {
	if j.when == nil {
		return claim
	}
	return &expr.Node{Op: expr.Cases, Args: []*expr.Node{claim, j.when, j.derived.Node()}}
}

// Claimed returns those of some results that have a claim.
func Claimed(results []family.Result, list []Claim) []family.Result {
	return slices.DeleteFunc(slices.Clone(results), func(r family.Result) bool {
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
