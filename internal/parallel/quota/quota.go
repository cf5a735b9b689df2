// Package quota bounds the time and the memory of a piece of work.
//
// A budget is a context, made by [With], so whatever stops on time stops on memory too.
// Code that has the context looks at it as usual. Arithmetic has no context and returns
// no errors; a budget.Meter stops that.
package quota

import (
	"context"
	"errors"
	"runtime"
	"runtime/metrics"
	"time"
)

// Limits are the bounds of a budget. Zero is no bound.
type Limits struct {
	Time time.Duration
	// Memory bounds the heap and the stacks of the whole process, since Go keeps no
	// account by goroutine. Budgets that run side by side therefore share it.
	Memory Bytes
}

// MemoryError is the error of a context whose memory ran out.
type MemoryError struct{ Limit Bytes }

func (e *MemoryError) Error() string {
	return "the memory ran out at " + e.Limit.String() + "; --memory allows more"
}

// With returns a context that ends at either limit. Its Err is then
// context.DeadlineExceeded or a *MemoryError. Call cancel when the work is done.
func With(parent context.Context, limits Limits) (ctx context.Context, cancel func()) {
	ctx, stopClock := parent, func() {}
	if limits.Time > 0 {
		ctx, stopClock = context.WithTimeout(parent, limits.Time)
	}
	ctx, end := context.WithCancelCause(ctx)
	if limits.Memory > 0 {
		go watchMemory(ctx, limits.Memory, end)
	}
	return truthful{ctx}, func() {
		end(nil)
		stopClock()
	}
}

// WithCancel is context.WithCancel for a part of the work. Unlike that, it passes a
// *MemoryError of the parent on.
func WithCancel(parent context.Context) (ctx context.Context, cancel func()) {
	return With(parent, Limits{})
}

// truthful is a context that does not call a lack of memory "canceled", so that every
// "return ctx.Err()" gives the true reason.
type truthful struct{ context.Context }

func (c truthful) Err() error {
	err := c.Context.Err()
	if err == nil {
		return nil
	}
	if memory, ok := errors.AsType[*MemoryError](context.Cause(c.Context)); ok {
		return memory
	}
	return err
}

// Ended reports whether an error is that of a context that has ended.
func Ended(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) || errors.As(err, new(*MemoryError))
}

// watchMemory ends the context once more memory is in use than the limit.
func watchMemory(ctx context.Context, limit Bytes, end func(error)) {
	// Algebra fills well under 1 GB a second, so little is added between two looks.
	const interval = 20 * time.Millisecond
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	// Garbage of earlier work is gone after two collections, as one may be under way now.
	var clean uint64
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		used, collections := memoryInUse()
		if clean == 0 {
			clean = collections + 2
		}
		switch {
		case used <= limit:
		case collections < clean:
			runtime.GC()
		default:
			end(&MemoryError{limit})
			return
		}
	}
}

func memoryInUse() (used Bytes, collections uint64) {
	samples := []metrics.Sample{
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/memory/classes/heap/stacks:bytes"},
		{Name: "/gc/cycles/total:gc-cycles"},
	}
	metrics.Read(samples)
	return Bytes(samples[0].Value.Uint64() + samples[1].Value.Uint64()), samples[2].Value.Uint64()
}
