package induction

import (
	"context"

	"github.com/trussform/trussform/internal/induction/certificate"
)

// Renew gives an outdated certificate the lemmas of a new proof. Its results and its proof of rigidity stay as they
// are, and are yet to be judged: where no new proof is found, the verdict names the lemma that is missing.
// The only error is that of a context that has ended.
func Renew(ctx context.Context, c *certificate.Certificate, options Options) error {
	results, err := c.Claims()
	if err != nil || !c.IsOutdated() {
		return nil
	}
	if a, err := Prove(ctx, c.Family, results, options); err == nil && a.Checker != nil {
		c.Formulas, c.Renewed = a.Certificate.Formulas, true
	}
	return ctx.Err()
}
