package claims

import (
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/source"
)

// checkSign refuses a true formula if its text also gives the result a sign, and one of the first
// orders has the other. The verdict is on the formula alone, so no more is needed.
func (j *judge) checkSign(claim Claim) error {
	if claim.Reading.Sign == 0 {
		return nil
	}
	for step, orders := range j.firstOrders() {
		points, err := j.pointsAt(orders)
		if err != nil {
			return err
		}
		numbered := j.family.WithNumbers(scatter(j.family, step))
		for _, point := range points {
			if applies, _ := j.env(j.fix(point)).Holds(j.when); !applies {
				continue
			}
			f, orders := placed(numbered, point)
			env := f.Env(orders...)
			env.Roomy = true
			value, err := env.Eval(claim.Formula)
			if err != nil {
				continue // a mechanism
			}
			if sign, known := eval.Sign(value); known && sign == -claim.Reading.Sign {
				return source.Errorf(claim.Pos, "the formula is true, but the result does not always have the sign that the text gives it")
			}
		}
	}
	return nil
}
