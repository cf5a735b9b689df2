package budget

import (
	"context"
	"testing"
)

func TestMeterStopsFromBeingSpentToItsRelease(t *testing.T) {
	over, cancel := context.WithCancel(t.Context())
	cancel()
	outer := New(over, nil)
	inner := New(t.Context(), outer)
	outer.Spend()
	if stops(nil) || stops(inner) || !stops(outer) {
		t.Error("only the meter that is spent should stop")
	}
	inner.Release()
	if !stops(inner) {
		t.Error("the outer meter did not take over")
	}
	outer.Release()
	if stops(inner) || stops(outer) || inner.Active() != nil {
		t.Error("a released meter still stops")
	}
}

func stops(m *Meter) (stopped bool) {
	defer func() { _, stopped = recover().(Stop) }()
	m.Check()
	return false
}
