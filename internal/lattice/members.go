package lattice

import (
	"cmp"
	"context"
	"slices"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
)

// A formula is derived for general dimensions, and may have a value at special ones for which there is no
// sound truss: a joint that carries no load can come into line with its two bars, and no denominator shows it.
// So whatever puts numbers into a formula asks Mechanisms, which gives the verdict of solving that truss.

// examinedBars bounds the work of one call of Mechanisms to about a second, by the bars of all its trusses.
// Among cosines and nested roots each bar costs far more, which a small member shows.
func examinedBars(f *family.Family) int {
	const plain, tangled, pastLeast = 60000, 1500, 4
	point := f.Least()
	for k := range point {
		point[k] += pastLeast
	}
	if t, err := f.Build(point...); err == nil && PrefersDecimals(t) {
		return tangled
	}
	return plain
}

// Examinable returns those of some points that Mechanisms would not count as rigid for their size.
func Examinable(f *family.Family, points [][]int) (examined [][]int) {
	left := examinedBars(f)
	for _, point := range slices.SortedFunc(slices.Values(points), slices.Compare) {
		bars, _ := f.Size(point...)
		if bars > left {
			break
		}
		left, examined = left-max(bars, 1), append(examined, point)
	}
	return examined
}

// Mechanisms examines the members of a family at some points, and returns for each its mechanism, or nil.
// The error is that of the first which cannot be built, as where joints coincide. The smallest go first,
// and those that are too large for what is left of a fixed amount of work count as rigid.
func Mechanisms(ctx context.Context, f *family.Family, points [][]int) ([]*statics.Mechanism, error) {
	rising := make([]int, len(points))
	for k := range rising {
		rising[k] = k
	}
	slices.SortFunc(rising, func(a, b int) int { return slices.Compare(points[a], points[b]) })
	rising = rising[:len(Examinable(f, points))]
	found, failures := make([]*statics.Mechanism, len(points)), make([]error, len(rising))
	err := parallel.Each(len(rising), func(i int) error {
		found[rising[i]], failures[i] = mechanismAt(ctx, f, points[rising[i]])
		return ctx.Err()
	})
	return found, cmp.Or(err, cmp.Or(failures...))
}

func mechanismAt(ctx context.Context, f *family.Family, point []int) (*statics.Mechanism, error) {
	examine := func(f *family.Family) (*statics.Mechanism, error) {
		t, err := f.Build(point...)
		if err != nil {
			return nil, err
		}
		r, err := Examine(ctx, t)
		return r.Mechanism, err
	}
	if len(f.Symbols) > 0 {
		// What is rigid at some values of its symbols is rigid in symbols, and numbers are far quicker.
		sample := f.WithNumbers(func(symbol string) rational.Rat { return rational.Int(2*slices.Index(f.Symbols, symbol) + 7) })
		if m, err := examine(sample); m == nil && err == nil {
			return nil, nil
		}
	}
	return examine(f)
}
