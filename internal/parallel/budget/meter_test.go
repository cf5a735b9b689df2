package budget

import (
	"context"
	"testing"
	"time"
)

func TestMeterStopsFromItsGraceToItsRelease(t *testing.T) {
	over, cancel := context.WithCancel(t.Context())
	cancel()
	lenient, releaseLenient := NewMeter(over, time.Hour)
	defer releaseLenient()
	outer, releaseOuter := NewMeter(over, 0)
	inner, releaseInner := outer.Inner(t.Context(), 0)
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

func stops(m *Meter) (stopped bool) {
	defer func() { _, stopped = recover().(Stop) }()
	m.Check()
	return false
}
