package samples

import (
	"errors"
	"fmt"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
)

// RedundancyError reports a family that has too many redundants for a closed form.
type RedundancyError struct{ msg string }

func (e *RedundancyError) Error() string { return e.msg }

// ErrNoRatio reports a chain whose panels differ.
var ErrNoRatio = errors.New("the equations of the redundants change from panel to panel, so there is no constant ratio")

var errTwoDirections = errors.New("the redundants spread in two directions, and form no chain")

// mostSpanning is how many redundants may span the others. Each is carried as a symbol; it is a judgement.
const mostSpanning = 3

// checkRedundancy looks at a small and a large truss. It chooses the self-stresses of a chain, or ends the work at once if it is in vain.
func (s *Sampler) checkRedundancy(small, large *family.Truss) error {
	const advice = "No closed form is sought for it; `trussform solve` and `trussform table` give its numbers at any order"
	f := s.Family
	grows := len(f.Orders) > 0 && large.Excess() > max(0, small.Excess()) && !s.staysFew()
	if !grows && large.Excess() <= statics.MaxRedundancy {
		return nil
	}
	if !grows {
		return &RedundancyError{fmt.Sprintf("%s: the truss is statically indeterminate, with a redundancy of %d; the limit in symbols is %d", f.File, large.Excess(), statics.MaxRedundancy) + ". " + advice}
	}
	text := fmt.Sprintf("%s: the truss is statically indeterminate, and its redundancy grows with the order: %d at %s, %d at %s",
		f.File, small.Excess(), f.Describe(small.Orders), large.Excess(), f.Describe(large.Orders))
	if !s.Round {
		err := s.chooseSweep(small.Orders, large.Orders)
		if !errors.Is(err, ErrNoRatio) && !errors.Is(err, errTwoDirections) {
			return err
		}
		text += "; " + err.Error()
	}
	return &RedundancyError{text + ". " + advice}
}

// excessAt returns the number of unknowns less that of equations, some steps above the least orders.
func (s *Sampler) excessAt(steps int) (int, bool) {
	t, err := s.Family.Unplaced().Build(s.Shifted(steps)...)
	if err != nil {
		return 0, false
	}
	return t.Excess(), true
}

// staysFew reports whether a constant in the file stops the growth of the redundancy in time.
func (s *Sampler) staysFew() bool {
	const gap = 12 // a multiple of the usual periods, so that both trusses are of one class
	if s.growsFast && s.lastLandmark() < gap {
		before, _ := s.excessAt(gap / 2)
		return before <= statics.MaxRedundancy
	}
	far := 2*gap + 2*s.lastLandmark()
	before, built := s.excessAt(far)
	after, builtToo := s.excessAt(far + gap)
	return built && builtToo && after <= min(before, statics.MaxRedundancy)
}

// widens reports whether a cross-section cuts ever more self-stresses as the truss grows, as in a grid. Small trusses show that.
func (s *Sampler) widens() bool {
	var widths []int
	for steps := 0; steps < 3 && s.growsFast; steps++ {
		a, err := s.trialChain(s.Shifted(steps+1), &statics.Sweep{}, false)
		if err != nil {
			return false
		}
		widths = append(widths, a.ChainWidth())
	}
	return s.growsFast && rises(widths)
}

// trialChain analyses a truss in numbers. With choose set, it first lets the sweep start from the far end if the first joint lies inside.
func (s *Sampler) trialChain(point []int, how *statics.Sweep, choose bool) (*statics.Analysis, error) {
	trial := algebra.TrialPoint(s.Family.Symbols, 0) // at which a sweep takes its lengths
	system, err := s.factor(s.Family.WithNumbers(func(symbol string) rational.Rat { return trial[symbol].Coef() }), point)
	if err != nil {
		return nil, err
	}
	how.FromFar = how.FromFar || choose && system.StartsInside()
	return system.AnalyseChain(nil, *how), nil
}

// chooseSweep looks at two trusses of a family whose redundants are many.
func (s *Sampler) chooseSweep(smallPoint, largePoint []int) error {
	if s.widens() {
		return errTwoDirections
	}
	how := statics.Sweep{Apart: true}
	large, err := s.trialChain(largePoint, &how, true)
	if err != nil {
		return err
	}
	small, err := s.trialChain(smallPoint, &how, false)
	if err != nil {
		return err
	}
	if len(large.Chain.Spanning) > min(mostSpanning, len(small.Chain.Spanning)) {
		how.Apart = false
		large, small = large.AnalyseChain(nil, how), small.AnalyseChain(nil, how)
	}
	if large.ChainClasses() > small.ChainClasses() && small.Freedoms() == 0 {
		return ErrNoRatio
	}
	s.Sweep, s.IsWide = &how, large.IsWide() || !how.Apart
	return nil
}
