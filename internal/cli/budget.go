package cli

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"sync"
	"time"

	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/parallel/quota"
)

const (
	defaultTimeout = 2 * time.Minute
	defaultMemory  = "4GB"
	// printingGrace is the time in which a command that derives, once stopped, may gather
	// and print the formulas that it has found. Printing takes milliseconds as a rule.
	printingGrace = time.Second
	// patience is how long a stopped command is waited for beyond its grace, by feel.
	patience = 500 * time.Millisecond
)

// withLimits adds --timeout and --memory, which within obeys.
func (r *request) withLimits() *request {
	r.cmd.Flags().StringVar(&r.timeout, "timeout", defaultTimeout.String(), "give up after this long, as 30s or 10m; 0 for never")
	r.cmd.Flags().StringVar(&r.memory, "memory", defaultMemory, "give up on using this much memory, as 500MB or 8GB; 0 for never")
	return r
}

func (r *request) limits() (quota.Limits, error) {
	duration, err := time.ParseDuration(r.timeout)
	if seconds, bare := strconv.ParseFloat(r.timeout, 64); bare == nil {
		const mostSeconds = 1e9 // a Duration overflows above 9e9
		duration = time.Duration(min(seconds, mostSeconds) * float64(time.Second))
		err = nil
	}
	if err != nil || duration < 0 {
		return quota.Limits{}, fmt.Errorf("--timeout takes a time such as 30s or 10m, not %q", r.timeout)
	}
	memory, ok := quota.ParseBytes(r.memory)
	if !ok {
		return quota.Limits{}, fmt.Errorf("--memory takes an amount such as 500MB or 8GB, not %q", r.memory)
	}
	return quota.Limits{Time: duration, Memory: memory}, nil
}

// within runs the work of a command within its budget, with r.ctx and r.meter set.
//
// Work stops by itself, at the context or the meter. But one step in another's code, such
// as an eigenproblem or the encoding of a picture, cannot be stopped. The program is about
// to end, so such a step is left behind, cut off from the output.
func (r *request) within(work func() error) error {
	limits, err := r.limits()
	if err != nil {
		return err
	}
	ctx, cancel := quota.With(r.cmd.Context(), limits)
	defer cancel()
	meter, release := quota.Meter(ctx, nil, r.grace)
	r.ctx, r.meter = ctx, meter
	done := make(chan error, 1)
	go func() {
		defer release()
		err := parallel.Guard(work)
		if r.bug != nil {
			err = r.bug
		}
		done <- err
	}()
	return r.await(ctx, done)
}

func (r *request) await(ctx context.Context, done <-chan error) error {
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	for wait := r.grace + patience; ; wait = patience {
		select {
		case err := <-done:
			return err
		case <-time.After(wait):
		}
		if r.gate.closeIfIdle() {
			return ctx.Err()
		}
	}
}

// gate is the way out for answers, which can be closed to work that was left behind.
type gate struct {
	mu     sync.Mutex
	out    io.Writer
	used   bool // since the last try to close it
	closed bool
}

// Write writes to standard output.
func (g *gate) Write(data []byte) (n int, err error) {
	err = g.pass(func() (err error) {
		n, err = g.out.Write(data)
		return err
	})
	return n, err
}

// pass runs a write unless the gate is closed. The gate cannot close meanwhile.
func (g *gate) pass(write func() error) error {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.closed {
		return io.ErrClosedPipe
	}
	g.used = true
	return write()
}

// closeIfIdle leaves the gate open while an answer is going out, as to a slow pager.
func (g *gate) closeIfIdle() bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.closed = !g.used
	g.used = false
	return g.closed
}
