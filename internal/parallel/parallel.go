// Package parallel runs loops on all cores, and keeps a panic in one piece of work from
// taking the others down.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/parallel/quota"
)

// Panic is a panic that was caught: a bug of the program's, and never a slip in its input.
type Panic struct {
	Cause string
	// Stack is that of the goroutine at the moment of the panic.
	Stack string
}

func (p *Panic) Error() string { return "internal error, which is a bug in this program: " + p.Cause }

// Guard runs work, and returns a panic in it as a *Panic. Work that a budget.Meter
// has stopped gives the error of its context.
func Guard(work func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case budget.Stop:
			err = cause.Err
		default:
			err = &Panic{fmt.Sprint(cause), string(debug.Stack())}
		}
	}()
	return work()
}

// Within runs work with a meter that stops it when the context ends; the error is then the
// context's. Outer is the meter of the work that this is a part of, or nil. The work must
// wait for its goroutines.
func Within[T any](ctx context.Context, outer *budget.Meter, work func(*budget.Meter) (T, error)) (result T, err error) { // any: whatever the work makes
	meter, release := quota.Meter(ctx, outer, 0)
	defer release()
	err = Guard(func() (err error) {
		meter.Check()
		result, err = work(meter)
		return err
	})
	return result, err
}

// Each calls work for 0 … count − 1 on all cores. It returns the error of the lowest
// number, so the outcome does not depend on the timing. The end of a budget skips the rest.
func Each(count int, work func(k int) error) error {
	errs := make([]error, count)
	var next atomic.Int64
	worker := func() {
		for k := int(next.Add(1)) - 1; k < count; k = int(next.Add(1)) - 1 {
			errs[k] = Guard(func() error { return work(k) })
			if quota.Ended(errs[k]) {
				next.Store(int64(count))
			}
		}
	}
	var helpers sync.WaitGroup
	for range min(count, runtime.GOMAXPROCS(0)) - 1 {
		helpers.Go(worker)
	}
	worker()
	helpers.Wait()
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}
