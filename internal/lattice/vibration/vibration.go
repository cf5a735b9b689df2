// Package vibration gives the natural frequencies of a truss with an equal mass at each
// joint of a flexibility result, each mass moving along that result's axis.
//
// With B the matrix of those joints' displacements under unit forces, the frequencies are
// ω = 1/√(mλ) for the eigenvalues λ of B. Dunkerley's bound puts the trace of B for the
// greatest λ, and so is too low. Rayleigh's takes the deflection under equal forces as the
// shape of the mode, and so is too high.
package vibration

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/stiffness"
)

// Limits on a calculation. The eigenvalues are in machine floats.
const (
	// MaxMasses is a round bound on a dense eigenproblem, whose work grows as the cube.
	MaxMasses = 1000
	// MaxDigits leaves the frequencies up to 100 times the first: see soundDigits.
	MaxDigits = 10
)

// An eigenvalue is trusted to 10^−soundDigits of the greatest: the 16 digits of a float64,
// less two for the rounding that the solver gathers.
const soundDigits = 14

// Spectrum holds circular frequencies.
type Spectrum struct {
	Dunkerley, Rayleigh float64
	// Frequencies rise from the first. They stop where rounding would spoil the digits.
	Frequencies []float64
}

// Analyse returns the spectrum of a truss with numbers for its dimensions and stiffnesses.
// Trace is Dunkerley's sum from its closed form, or 0 to have it added up. The error may
// be a *statics.Mechanism.
func Analyse(ctx context.Context, t *family.Truss, find string, mass, trace float64, digits int) (s Spectrum, err error) {
	terms := t.Finds[find]
	if len(terms) == 0 || len(terms) > MaxMasses {
		return s, fmt.Errorf("%s%s has %d masses; there must be from 1 to the limit of %d", t.Family.When(t.Orders), find, len(terms), MaxMasses)
	}
	rigidity, err := lattice.Examine(ctx, t)
	if err != nil {
		return s, err
	}
	if rigidity.Mechanism != nil {
		return s, rigidity.Mechanism
	}
	data, err := stiffness.Influences(ctx, t, terms)
	if err != nil {
		return s, err
	}
	b := mat.NewSymDense(len(terms), data)
	if trace == 0 {
		trace = mat.Trace(b)
	}
	shape := make([]float64, len(terms))
	for i := range shape {
		shape[i] = floats.Sum(data[i*len(terms) : (i+1)*len(terms)])
	}
	var eigen mat.EigenSym
	if !(floats.Sum(shape) > 0) || math.IsInf(floats.Dot(shape, shape), 0) || floats.Dot(shape, shape) == 0 || !eigen.Factorize(b, false) {
		return s, errors.New(t.Family.When(t.Orders) + "the masses do not move under equal forces, or their flexibility is beyond the range of floats")
	}
	s.Dunkerley = 1 / math.Sqrt(mass*trace)
	s.Rayleigh = math.Sqrt(floats.Sum(shape) / floats.Dot(shape, shape) / mass)
	values := eigen.Values(nil)
	for _, lambda := range slices.Backward(values) {
		if lambda > values[len(values)-1]*math.Pow(10, float64(digits-soundDigits)) {
			s.Frequencies = append(s.Frequencies, 1/math.Sqrt(mass*lambda))
		}
	}
	return s, nil
}
