package quota

import (
	"context"
	"testing"
	"time"

	"github.com/trussform/trussform/internal/parallel/budget"
)

func TestMeterStopsFromItsGraceToItsRelease(t *testing.T) {
	over, cancel := context.WithCancel(t.Context())
	cancel()
	lenient, releaseLenient := Meter(over, nil, time.Hour)
	defer releaseLenient()
	outer, releaseOuter := Meter(over, nil, 0)
	inner, releaseInner := Meter(t.Context(), outer, 0)
	if stops(nil) || stops(lenient) || stops(inner) || !stops(outer) {
		t.Error("only the meter with an ended context and no grace should stop")
	}
	releaseInner()
	if !stops(inner) {
		t.Error("the outer meter did not take over")
	}
	releaseOuter()
	if stops(inner) || stops(outer) || inner.Active() != nil {
		t.Error("a released meter still stops")
	}
}

func stops(m *budget.Meter) (stopped bool) {
	defer func() { _, stopped = recover().(budget.Stop) }()
	m.Check()
	return false
}
