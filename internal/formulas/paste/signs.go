package paste

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/source"
)

// A text may give the result without its sign, as |S| = … and "S = … (compression)" do. It then has
// two readings, one for each sign. It may also say what the sign is, as S = … < 0 does.

// barForce is the letter of a result that is the force in a bar.
const barForce = "S"

// signs is what a text says of the result's sign.
type signs struct {
	// magnitudeAt is the place that makes the formula a magnitude, if there is one.
	magnitudeAt source.Pos
	// resultSign is 1 or −1, or 0 if it is not given.
	resultSign int
}

func (r *reader) takeAsMagnitude(pos source.Pos) { r.magnitudeAt = pos }

func (r *reader) takeSign(sign int, pos source.Pos) {
	if r.resultSign == -sign {
		r.fail(pos, "the text gives the result both signs")
	}
	r.resultSign = sign
}

// withoutSigns returns an equation without the bars round its left side, and without a comparison with zero at its end.
func (r *reader) withoutSigns(items []item) []item {
	if len(items) > 2 && items[0].isGroup("|") && isEquals(items[1]) && len(items[0].parts[0]) > 0 {
		r.takeAsMagnitude(items[0].pos)
		items = slices.Concat(items[0].parts[0], items[1:])
	}
	at := len(items) - 2
	if at < 1 || !items[at].is("<", "<=", ">", ">=") || spell(items[at+1:]) != "0" || !slices.ContainsFunc(items[:at], isEquals) {
		return items
	}
	switch {
	case r.magnitudeAt != (source.Pos{}) && items[at].is(">", ">="): // as any magnitude is
	case items[at].is(">", ">="):
		r.takeSign(1, items[at].pos)
	default:
		r.takeSign(-1, items[at].pos)
	}
	r.glosses = append(r.glosses, inWords(items[at:]))
	return items[:at]
}

// giveSigns puts into a reading what its text says of the sign.
func (r *reader) giveSigns(reading *Reading) {
	reading.Sign = r.resultSign
	if r.magnitudeAt == (source.Pos{}) {
		return
	}
	r.distrust(r.magnitudeAt, "this seems to give a magnitude, and with neither sign is it the result; write the result with its sign, to see what is wrong")
	reading.IsMagnitude = true
	sign := 1
	if r.otherWay(ruled, r.magnitudeAt, "|S|") {
		sign = -1
		for k, l := range reading.Links {
			reading.Links[k].Body = placed(expr.Negate(l.Body), l.Body.Pos)
		}
	}
	if reading.Sign == 0 {
		reading.Sign = sign
	}
}
