package metering

import (
	"testing"

	"github.com/trussform/trussform/internal/parallel/quota"
	"github.com/trussform/trussform/internal/rational"
)

func TestAValueUnderAMeterIsTheSameValue(t *testing.T) {
	meter, release := quota.Meter(t.Context(), nil, 0)
	defer release()
	a, h := rational.Symbol("a"), rational.Symbol("h")
	x := a.Add(h).Div(h.Pow(2)).Scale(rational.Frac(-2, 3))
	got := Under(x, meter)
	if !got.Equal(x) || got.Meter() != meter || got.Den().Value().Meter() != meter || x.Meter() != nil {
		t.Errorf("%v has become %v", x, got)
	}
}
