package quota

import (
	"context"
	"time"

	"github.com/trussform/trussform/internal/parallel/budget"
)

// Meter returns a meter that stops work once the context has been over for the time of grace. If that
// work is a part of other work, outer is the meter of the whole. Call release when the work has ended.
func Meter(ctx context.Context, outer *budget.Meter, grace time.Duration) (m *budget.Meter, release func()) {
	m = budget.New(ctx, outer)
	if grace == 0 && ctx.Err() != nil {
		m.Spend()
	}
	forget := context.AfterFunc(ctx, func() { time.AfterFunc(grace, m.Spend) })
	return m, func() {
		m.Release()
		forget()
	}
}
