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
	g.Meter = meter
	return &g
}

// Within is parallel.Within for work on a family, which gets it under the meter.
func Within[T any](ctx context.Context, f *Family, work func(*Family) (T, error)) (T, error) { // any: whatever the work makes
	return parallel.Within(ctx, f.Meter, func(meter *budget.Meter) (T, error) { return work(f.Under(meter)) })
}
