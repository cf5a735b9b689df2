package family

import (
	"context"

	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/parallel/budget"
)

// Under returns the family with a meter, which stops the building of its trusses and all
// algebra in its symbols. Use the result only inside parallel.Guard.
func (f *Family) Under(meter *budget.Meter) *Family {
	g := *f
	g.meter = meter
	return &g
}

// Meter returns the meter that the family is under, or nil.
func (f *Family) Meter() *budget.Meter { return f.meter }

// Within runs work on the family under a context. If that ends, the work is stopped
// wherever it is, and the error is the context's. The work must wait for its goroutines.
func Within[T any](ctx context.Context, f *Family, work func(*Family) (T, error)) (result T, err error) { // any: whatever the work makes
	meter, release := f.meter.Inner(ctx)
	defer release()
	err = parallel.Guard(func() (err error) {
		result, err = work(f.Under(meter))
		return err
	})
	return result, err
}
