package lattice

import (
	"context"
	"slices"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/lattice/stiffness"
)

// Rigidity says whether a truss is rigid.
type Rigidity struct {
	Truss      *family.Truss
	Redundancy int
	Mechanism  *statics.Mechanism // nil if it is rigid

	system *statics.System // nil if the exact elimination was spared
}

// PrefersDecimals reports whether cosines or nested roots make the exact values of a truss too long to read.
func PrefersDecimals(t *family.Truss) bool {
	const fewBars = 12 // a judgement
	return len(t.Bars) > fewBars && statics.HasTangledMatrix(t)
}

// Examine decides whether a truss is rigid. Among cosines and nested roots exact elimination
// is slow, so there intervals are tried first; with many redundants it is too, and residues are.
// Only exact algebra finds a mechanism.
func Examine(ctx context.Context, t *family.Truss) (Rigidity, error) {
	hasSymbols := slices.ContainsFunc(t.Joints, func(j family.Joint) bool { return j.At[0].Size()+j.At[1].Size()+j.At[2].Size() > 0 })
	if PrefersDecimals(t) && stiffness.ShowsRigid(ctx, t) || t.Excess() > statics.MaxRedundancy && !hasSymbols && stiffness.ShowsRigidModulo(ctx, t) {
		return Rigidity{Truss: t, Redundancy: t.Excess()}, nil
	}
	s, err := statics.Factor(ctx, t)
	if err != nil {
		return Rigidity{}, err
	}
	return Rigidity{t, s.Redundancy(), s.Mechanism(ctx), s}, nil
}

// rigid is Examine with a *statics.Mechanism as an error.
func rigid(ctx context.Context, t *family.Truss) (Rigidity, error) {
	r, err := Examine(ctx, t)
	if err == nil && r.Mechanism != nil {
		return r, r.Mechanism
	}
	return r, err
}
