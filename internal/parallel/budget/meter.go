// Package budget stops arithmetic when the time or the memory for a piece of work is spent. Package quota sets those bounds.
package budget

import (
	"context"
	"sync/atomic"
	"time"
)

// Meter stops arithmetic when a context has ended.
//
// One product or greatest common divisor of polynomials can take hours, yet x.Mul(y)
// takes no context and returns no error. So the operands carry the context: a family
// hands its meter to the symbols that it evaluates, and each long loop of algebra calls
// Check on a meter that it finds among its variables. Check unwinds the stack by a panic
// with a [Stop], which parallel.Guard turns back into the context's error.
//
// Two rules follow. Every goroutine that computes runs under parallel.Guard, and a lock
// that is held over arithmetic is released by defer.
//
// Values outlive the work that made them. Once it is released, their meter stops nothing.
// The nil Meter never stops anything.
type Meter struct {
	ctx   context.Context
	outer *Meter
	state atomic.Int32
}

// The states of a meter.
const (
	running int32 = iota
	spent
	released
)

// Stop is the value with which Check panics.
type Stop struct{ Err error }

// NewMeter returns a meter that stops work once the context has been over for the time
// of grace. Call release when that work, in all its goroutines, has ended.
func NewMeter(ctx context.Context, grace time.Duration) (m *Meter, release func()) {
	m = &Meter{ctx: ctx}
	if grace == 0 && ctx.Err() != nil {
		m.Spend()
	}
	forget := context.AfterFunc(ctx, func() { time.AfterFunc(grace, m.Spend) })
	return m, func() {
		m.state.Store(released)
		forget()
	}
}

// Inner returns a meter for a part of m's work. On its release, m takes over
// the values that the part has made.
func (m *Meter) Inner(ctx context.Context, grace time.Duration) (inner *Meter, release func()) {
	inner, release = NewMeter(ctx, grace)
	inner.outer = m
	return inner, release
}

// Spend cuts the grace short. The context must have ended.
func (m *Meter) Spend() { m.state.CompareAndSwap(running, spent) }

// Active returns the meter that is now in charge of m's values, or nil.
func (m *Meter) Active() *Meter {
	for m != nil && m.state.Load() == released {
		m = m.outer
	}
	return m
}

// Check panics with a Stop if the budget is spent. It is cheap enough for inner loops.
func (m *Meter) Check() {
	if m != nil && m.state.Load() != running {
		m.stop()
	}
}

func (m *Meter) stop() {
	m = m.Active()
	if m != nil && m.state.Load() == spent {
		panic(Stop{m.ctx.Err()})
	}
}
