// Package samples solves the trusses of a family at some orders, and fits laws to what is read off them.
//
// A [Table] says what to read: one entry for each bar of a group, say. [Sampler.Fit] hands it to package search, which
// asks for the orders that it needs. All tables of a family share its solved trusses. Nothing here is trusted: a law
// goes on to the checker, or is verified at many more orders (verify.go).
package samples

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/landmarks"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
)

type value = rational.Value

// Options are those of a Sampler.
type Options struct {
	// MaxOrder is the highest order that a fit may use.
	MaxOrder int
	// Progress, if set, hears of each truss that is solved, from any goroutine.
	Progress func(orders []int)
	// Own, if set, is the family from before some of its bars were numbered by spans.
	Own *family.Family
}

// Sampler fits tables of one family. It is not changed once it is made, and may be used from several goroutines.
type Sampler struct {
	Family  *family.Family
	Pattern *pattern.Pattern
	Changes *landmarks.Map
	// Style has names for the lengths that stay the same at all orders. Clone it before use.
	Style *typeset.Style
	// NumericMatrix says that the equations are plain numbers, so that far orders are cheap in symbols too.
	NumericMatrix bool
	// Round says that the joints turn by an angle that changes with the orders, so that no law of their forces can be fitted.
	Round bool
	// Sweep is nil unless the redundants grow in number with the orders, and so form a chain.
	Sweep *statics.Sweep
	// IsWide says that a redundant of that chain acts on more than its two neighbours.
	IsWide bool

	ctx     context.Context
	options Options
	// lettered is the family with its named lengths as letters in loads and stiffnesses. A
	// root that changes with the order would be a new variable at each.
	lettered *family.Family
	// fixedLengths gives the length of each class of bars that keeps its direction at all orders.
	fixedLengths map[string]value
	// hasOwnLengths says that some group gains new directions as the order grows.
	hasOwnLengths bool
	// growsFast says that the bars grow in number faster than the orders.
	growsFast      bool
	hasMovingParts bool
	// isLight says that a fit is hardly checked, since the checker is to judge it.
	isLight bool
	// hasErred says that a law has been found wrong at some order, which Changes has.
	hasErred bool
	marks    *parallel.Memo[string, []int]
	store    *store
}

// New looks at a few small trusses of a family. Its error is one in the file, a *RedundancyError, or that of the context.
func New(ctx context.Context, f *family.Family, options Options) (*Sampler, error) {
	s := &Sampler{
		Family: f, Style: lattice.NewStyle(f), ctx: ctx, options: options, fixedLengths: map[string]value{},
		hasMovingParts: f.HasMovingParts(), marks: &parallel.Memo[string, []int]{}, store: &store{solved: map[trussKey]*solvedTruss{}},
	}
	s.lettered, s.growsFast = f.WithLetters(s.Style.IsLength), s.outgrowsOrders()
	probes, err := s.probes()
	if err == nil {
		err = s.survey()
	}
	if err == nil {
		err = s.checkRedundancy(probes[2], probes[4])
	}
	if err != nil || s.Round {
		return s, err
	}
	s.NumericMatrix = len(f.Orders) == 0 || statics.HasNumericMatrix(probes[1]) && statics.HasNumericMatrix(probes[4]) && variety(probes[4]) == variety(probes[2])
	s.nameFixedLengths(probes[1:3], probes[3:])
	return s, nil
}

// Context returns that of the sampler's work.
func (s *Sampler) Context() context.Context { return s.ctx }

// probes returns the trusses that show what stays the same as the order grows: the least, and two
// pairs of an odd and an even order. How far apart they lie was chosen by trial.
func (s *Sampler) probes() (probes []*family.Truss, _ error) {
	steps := []int{0, 4, 5, 10, 11}
	if bars, _ := s.Family.Size(s.Shifted(11)...); s.growsFast && bars > mostBarsChecked/16 {
		steps = []int{0, 2, 3, 4, 5}
	}
	for _, k := range steps {
		t, err := s.Family.Unplaced().Build(s.Shifted(k)...)
		if err != nil {
			return nil, s.Earliest(err)
		}
		probes = append(probes, t)
		if len(s.Family.Orders) == 0 {
			return slices.Repeat(probes, len(steps)), nil
		}
	}
	return probes, nil
}

// survey reads the file for all orders at once.
func (s *Sampler) survey() (err error) {
	s.Pattern, err = pattern.Read(s.ctx, &s.Family.Model)
	if err != nil {
		return err
	}
	s.Round = slices.ContainsFunc(slices.Concat(s.Pattern.Joints, s.Pattern.Links), Turns)
	// Numbering by spans changes no truss, but would cut each span into as many cells as it has bars.
	f, own := *s.Family, s.Pattern
	if s.options.Own != nil {
		f.Bars, f.Loads = s.options.Own.Bars, s.options.Own.Loads
		own, err = pattern.Read(s.ctx, &f.Model)
		if err != nil {
			return err
		}
	}
	if s.Changes, err = landmarks.Survey(s.ctx, &f, own); err != nil {
		return &SurveyError{err}
	}
	return nil
}

// Turns reports whether the vector of a part holds a rotation.
func Turns(part pattern.Part) bool {
	return slices.ContainsFunc(part.Vector[:], func(x value) bool { return x.Has(algebra.IsRound) })
}

// SurveyError reports a file whose changes of pattern could not be mapped, so that nothing is sought.
type SurveyError struct{ error }

func (e *SurveyError) Unwrap() error { return e.error }

// nameFixedLengths leaves out whole each group that gains new directions: those that it keeps are coincidences.
func (s *Sampler) nameFixedLengths(early, late []*family.Truss) {
	known, changing := map[string]bool{}, map[string]bool{}
	var classes []statics.Class
	for _, t := range early {
		for _, class := range statics.Classify(t).List {
			if !known[class.Key()] {
				known[class.Key()], classes = true, append(classes, class)
			}
		}
	}
	for _, t := range late {
		for _, class := range statics.Classify(t).List {
			changing[class.Group] = changing[class.Group] || !known[class.Key()]
		}
	}
	for _, class := range classes {
		if changing[class.Group] {
			s.hasOwnLengths = true
			continue
		}
		// A length that cannot be worked out fails again, with its place, when a result needs it.
		if length, err := s.Style.Length(class.Square(), rational.Poly.Sign, class.Direction[:s.Family.Dim]...); err == nil {
			s.fixedLengths[class.Key()] = length
		}
	}
}

// variety counts the stiffnesses and loads of a truss that are not multiples of each other.
func variety(t *family.Truss) int {
	var shapes []value
	note := func(v value) value {
		if v.Size() > 1 && !slices.ContainsFunc(shapes, v.SameShape) {
			shapes = append(shapes, v)
		}
		return v
	}
	for _, bar := range t.Bars {
		note(bar.Stiffness)
	}
	for _, load := range t.Loads {
		load.Map(note, note)
	}
	return len(shapes)
}

// Shifted returns the least orders, each raised by k.
func (s *Sampler) Shifted(k int) []int {
	point := s.Family.Least()
	for i := range point {
		point[i] += k
	}
	return point
}

// Earliest replaces an error in the file by that of the lowest order that has one.
func (s *Sampler) Earliest(err error) error {
	const searched = 200 // orders; a round number that bounds the wait for an error message
	if !errors.As(err, new(*source.Error)) || len(s.Family.Orders) != 1 {
		return err
	}
	for k := range searched {
		places, _ := s.Family.Places(s.Shifted(k)...) // with no positions there is one
		for _, place := range places[:min(len(places), searched/(k+1))] {
			if _, first := s.Family.At(place).Build(s.Shifted(k)...); first != nil {
				return first
			}
		}
	}
	return err
}

// BuildError returns the error that the file has at some orders, at any of its first places.
func (s *Sampler) BuildError(point []int) error {
	const searched = 200 // places
	places, err := s.Family.Places(point...)
	for k := 0; k < min(len(places), searched) && err == nil; k++ {
		_, err = s.Family.At(places[k]).Build(point...)
	}
	return err
}

// Mechanism returns how the truss of some orders moves, or nil if it is rigid.
func (s *Sampler) Mechanism(point []int) (*statics.Mechanism, error) {
	if s.Round { // among so many cosines, symbols are slow
		found, err := lattice.Mechanisms(s.ctx, s.Family, [][]int{point})
		return found[0], err
	}
	system, err := s.factor(s.Family, point)
	if err != nil {
		return nil, err
	}
	return system.Mechanism(s.ctx), nil
}

// Light returns a sampler whose laws are hardly checked, for the checker to judge. Unless it is thorough, it gives up at a
// modest order: most laws show by then, and those that do not can take minutes.
func (s *Sampler) Light(thorough bool) *Sampler {
	const modest, perLandmark = 48, 4 // chosen by trial
	light := *s
	light.isLight = true
	if !thorough {
		light.options.MaxOrder = min(s.options.MaxOrder, slices.Max(append(s.Shifted(modest), 0))+perLandmark*s.lastLandmark())
	}
	return &light
}

// Knowing returns a sampler whose fits also look at a point at which a law has failed, and along some boundaries of its cell.
func (s *Sampler) Knowing(point []int, boundaries ...rational.Value) *Sampler {
	wiser := *s
	wiser.Changes, wiser.hasErred, wiser.marks = s.Changes.With(boundaries, point), true, &parallel.Memo[string, []int]{}
	return &wiser
}

// Landmarks returns those of the order after the given ones, and the file's period.
func (s *Sampler) Landmarks(before []int) ([]int, int) {
	marks, _ := s.marks.Get(fmt.Sprint(before), func() ([]int, error) { return s.Changes.Along(s.ctx, before), nil })
	return slices.Clone(marks), s.Changes.Period
}

func (s *Sampler) lastLandmark() int {
	if len(s.Family.Orders) == 0 {
		return 0
	}
	marks, _ := s.Landmarks(nil)
	return slices.Max(append(marks, 0))
}
