package rational

import (
	"context"
	"testing"

	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/parallel/quota"
)

func TestArithmeticStopsWithTheMeterOfAnyOperand(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	meter, release := quota.Meter(ctx, nil, 0)
	a, z := Symbol("a"), Symbol("z")
	plain := a.Add(z).Pow(2)
	metered := Symbol("a").Pow(2).Sub(z.Pow(2))
	metered.Vars()[0].Meter = meter
	_, p, _ := plain.Parts()
	_, q, _ := metered.Parts()
	root := Root(q).Poly().Add(one)
	for name, work := range map[string]func(){
		"product":  func() { p.Mul(q) },
		"power":    func() { metered.Pow(1000) },
		"quotient": func() { p.Mul(p).Div(q) },
		"divisor":  func() { GCD(p, q) },
		"factors":  func() { q.Factor() },
		"root":     func() { root.Mul(root) },
	} {
		err := parallel.Guard(func() error {
			work()
			return nil
		})
		if err != context.Canceled {
			t.Errorf("%s: got %v", name, err)
		}
	}
	release()
	if got, want := metered.Div(plain), a.Sub(z).Div(a.Add(z)); !got.Equal(want) {
		t.Errorf("after the release: got %v, want %v", got, want)
	}
}
