// Package budget stops arithmetic when the time or the memory for a piece of work is spent. Package quota sets those bounds.
package budget

import (
	"context"
	"sync/atomic"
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

// New returns a running meter. On its release the outer one, if any, takes over the values that it has made.
func New(ctx context.Context, outer *Meter) *Meter { return &Meter{ctx: ctx, outer: outer} }

// Release says that the work, in all its goroutines, has ended.
func (m *Meter) Release() { m.state.Store(released) }

// Spend stops the work. The context must have ended.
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
