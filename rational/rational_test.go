package rational_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/trussform/trussform/rational"
)

func times(rows int, entries []rational.Entry, x []*big.Rat) []*big.Rat {
	b := make([]*big.Rat, rows)
	for i := range b {
		b[i] = new(big.Rat)
	}
	for _, e := range entries {
		b[e.Row].Add(b[e.Row], new(big.Rat).Mul(e.Value, x[e.Column]))
	}
	return b
}

func TestSolutionsAndNullVectorsMultiplyBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	number := func() *big.Rat { return big.NewRat(random.Int64N(5)-2, 1+random.Int64N(2)) }
	for range 500 {
		rows, columns := 1+random.IntN(6), 1+random.IntN(6)
		var entries []rational.Entry
		for range random.IntN(20) {
			entries = append(entries, rational.Entry{Row: random.IntN(rows), Column: random.IntN(columns), Value: number()})
		}
		m, err := rational.NewMatrix(t.Context(), rows, columns, entries)
		if err != nil {
			t.Fatal(err)
		}
		var x []*big.Rat
		for range columns {
			x = append(x, number())
		}
		b := times(rows, entries, x)
		x, err = m.Solve(b)
		if err != nil {
			t.Fatal(entries, err)
		}
		for i, got := range times(rows, entries, x) {
			if got.Cmp(b[i]) != 0 {
				t.Fatalf("%v times %v is not %v", entries, x, b)
			}
		}
		if m.Rank()+len(m.NullSpace()) != columns {
			t.Fatalf("%v: rank %d, null space %v", entries, m.Rank(), m.NullSpace())
		}
		for _, null := range m.NullSpace() {
			for _, got := range times(rows, entries, null) {
				if got.Sign() != 0 {
					t.Fatalf("%v times %v is not zero", entries, null)
				}
			}
		}
	}
}

func TestBadInputIsAnError(t *testing.T) {
	one := big.NewRat(1, 1)
	for _, e := range []rational.Entry{{Row: 2, Value: one}, {Column: -1, Value: one}, {}} {
		if _, err := rational.NewMatrix(t.Context(), 2, 2, []rational.Entry{e}); err == nil {
			t.Errorf("%v was accepted", e)
		}
	}
	for _, b := range [][]*big.Rat{{one}, {one, nil}} {
		if _, err := twoInLine().Solve(b); err == nil || errors.Is(err, rational.ErrNoSolution) {
			t.Errorf("%v: %v", b, err)
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	if _, err := rational.NewMatrix(ctx, 1, 1, []rational.Entry{{Value: one}}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("out of time: %v", err)
	}
}
