package closed

import (
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// Fault is a panic that was caught: a mistake of the program's, and never of its input.
type Fault struct{ what string }

func (f *Fault) Error() string { return "internal error, which is a fault of this program: " + f.what }

// Guard runs work, and returns a panic in it as a *Fault, so that one result cannot
// take the others down.
func Guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &Fault{fmt.Sprint(cause)}
		}
	}()
	return work()
}

// Each calls work for 0 … count − 1 on all cores. It returns the error of the lowest
// number, so the outcome does not depend on the timing.
func Each(count int, work func(k int) error) error {
	errs := make([]error, count)
	var next atomic.Int64
	worker := func() {
		for k := int(next.Add(1)) - 1; k < count; k = int(next.Add(1)) - 1 {
			errs[k] = Guard(func() error { return work(k) })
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
