package claims

import (
	"cmp"
	"errors"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
)

// prove passes the proof of the derived formula on to a claim that holds. For that the two must
// be identical on every cell: the other ways to compare them are good for a verdict, but the
// checker does not rest on them.
func (j *judge) prove(v *Verdict) {
	if !v.Outcome.Proved {
		v.Unproved = cmp.Or(v.Outcome.Unproved, v.Outcome.Reason, "no proof was sought")
		return
	}
	defs := j.family.Env().Defs
	err := j.split(func(p *cells.Path) {
		s := p.Scope(defs)
		var right value
		failure := p.Try(func() { right = s.Eval(j.right) })
		switch {
		case failure == nil:
			if !p.Vanishes(s.Eval(j.limited(v.Claim.Formula)).Sub(right)) {
				p.GiveUp("the two differ in form")
			}
		case !errors.Is(failure, expr.ErrUndefined): // at a mechanism there is nothing to claim
			p.Adopt(failure)
		}
	})
	v.Proved = err == nil
	if !v.Proved {
		v.Unproved = "its identity with the derived formula is beyond the checker: " + err.Error()
	}
}
