package induction

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/chain"
	"github.com/trussform/trussform/internal/induction/circle"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/landmarks"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
)

// deriver holds what the results of one family share.
type deriver struct {
	ctx    context.Context
	family *family.Family
	// lettered is the family with its named lengths as letters in loads and stiffnesses. A
	// root that changes with the order would be a new variable at each.
	lettered *family.Family
	options  Options
	style    *typeset.Style
	// fixedLengths gives the length of each class of bars that keeps its direction at all orders.
	fixedLengths map[string]value
	// numericMatrix says that the equations are plain numbers, so that far orders are cheap in symbols too.
	numericMatrix bool

	// hasOwnLengths says that some group gains new directions as the order grows.
	hasOwnLengths bool
	// everyJoint, if set, reports whether a proof needs a unit force at all joints of GROUP.AXIS, and not only at the masses.
	everyJoint func(key string) bool

	// growsFast says that the bars grow in number faster than the orders.
	growsFast bool
	// hasMovingParts says that a position moves a joint, a bar or a support.
	hasMovingParts bool
	// light says that a fit is hardly checked, since the checker is to judge it.
	light bool
	// sweep is nil unless the redundants are many, and laws is then what the current pass knows of them.
	sweep *statics.Sweep
	laws  *laws
	// isWide says that a redundant acts on more than its two neighbours.
	isWide bool

	*findings
}

// findings is what the passes of a derivation share.
type findings struct {
	pattern *pattern.Pattern
	changes *landmarks.Map
	// unsurveyed is why there are no pattern and changes, and so the reason that every job gives.
	unsurveyed error
	lessons    [][]int // the orders that refusals have named
	plan       func() peelPlan
	round      *round // nil unless the joints lie on a circle

	early    sync.WaitGroup // work that was begun before a job asked for it
	barsKept atomic.Int64

	mu     sync.Mutex
	jobs   []*job
	solved map[trussKey]*solvedTruss
	marks  map[string]func() []int
	rough  map[string]func() *roughTruss
	fine   memo[string, *fineTruss]
}

func newDeriver(ctx context.Context, f *family.Family, options Options) (*deriver, error) {
	if options.MaxOrder == 0 {
		options.MaxOrder = DefaultMaxOrder
	}
	d := &deriver{
		ctx: ctx, family: f, options: options, style: lattice.NewStyle(f), fixedLengths: map[string]value{},
		findings: &findings{solved: map[trussKey]*solvedTruss{}, marks: map[string]func() []int{}, rough: map[string]func() *roughTruss{}},
	}
	d.hasMovingParts = f.HasMovingParts()
	d.plan = sync.OnceValue(d.choosePlan)
	d.lettered = f.WithLetters(d.style.IsLength)
	// A few small trusses show what stays the same as the order grows: the least, and
	// two pairs of an odd and an even order. How far apart they lie was chosen by trial.
	var probes []*family.Truss
	steps := []int{0, 4, 5, 10, 11}
	d.growsFast = d.outgrowsOrders()
	if bars, _ := f.Size(d.shifted(11)...); d.growsFast && bars > mostBarsChecked/8 {
		steps = []int{0, 2, 3, 4, 5}
	}
	for _, k := range steps {
		t, err := f.Unplaced().Build(d.shifted(k)...)
		if err != nil {
			return nil, d.earliest(err)
		}
		probes = append(probes, t)
		if len(f.Orders) == 0 {
			probes = slices.Repeat(probes, 5)
			break
		}
	}
	if circle.HasAngles(f) && len(f.Positions) > 0 {
		d.unsurveyed = errors.New("joints on a circle are followed at one position only; give " + f.Positions[0].Index + " a value with --set")
		return d, nil
	}
	if circle.HasAngles(f) {
		d.round = d.newRound()
		d.pattern, d.unsurveyed = pattern.Read(ctx, &f.Model)
		return d, d.checkRedundancy(probes)
	}
	d.unsurveyed = d.survey()
	if d.unsurveyed != nil {
		return d, nil
	}
	if err := d.checkRedundancy(probes); err != nil {
		return nil, err
	}
	d.numericMatrix = len(f.Orders) == 0 || statics.HasNumericMatrix(probes[1]) && statics.HasNumericMatrix(probes[4]) && variety(probes[4]) == variety(probes[2])
	// A group that gains new directions is left out whole: those that it keeps are coincidences.
	early, changing := map[string]bool{}, map[string]bool{}
	var classes []statics.Class
	for k, t := range probes[1:] {
		for _, class := range statics.Classify(t).List {
			if key := class.Key(); k >= 2 {
				changing[class.Group] = changing[class.Group] || !early[key]
			} else if !early[key] {
				early[key] = true
				classes = append(classes, class)
			}
		}
	}
	for _, class := range classes {
		if changing[class.Group] {
			d.hasOwnLengths = true
			continue
		}
		// A length that cannot be worked out fails again, with its place, when a result needs it.
		if length, err := d.style.Length(class.Square(), rational.Poly.Sign, class.Direction[:f.Dim]...); err == nil {
			d.fixedLengths[class.Key()] = length
		}
	}
	return d, nil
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

// shifted returns the least orders, each raised by k.
func (d *deriver) shifted(k int) []int {
	point := d.family.Least()
	for i := range point {
		point[i] += k
	}
	return point
}

// checkRedundancy chooses the method for many redundants, or ends the work at once if it is in vain.
func (d *deriver) checkRedundancy(probes []*family.Truss) error {
	const advice = "No closed form is sought for it; `trussform solve` and `trussform table` give its numbers at any order"
	small, large := probes[2], probes[4]
	grows := len(d.family.Orders) > 0 && large.Excess() > max(0, small.Excess()) && !d.staysFew()
	if !grows && large.Excess() <= statics.MaxRedundancy {
		return nil
	}
	text := fmt.Sprintf("%s: the truss is statically indeterminate, with a redundancy of %d; the limit in symbols is %d", d.family.File, large.Excess(), statics.MaxRedundancy)
	if grows {
		text = fmt.Sprintf("%s: the truss is statically indeterminate, and its redundancy grows with the order: %d at %s, %d at %s",
			d.family.File, small.Excess(), d.family.Describe(small.Orders), large.Excess(), d.family.Describe(large.Orders))
	}
	if grows && d.round == nil {
		err := d.chooseSweep(small.Orders, large.Orders)
		if !errors.Is(err, chain.ErrNoRatio) {
			return err
		}
		text += "; " + err.Error()
	}
	return &RedundancyError{text + ". " + advice}
}

// staysFew reports whether a constant in the file stops the growth of the redundancy in time.
func (d *deriver) staysFew() bool {
	var marks []int
	if d.changes != nil {
		marks, _ = d.landmarks(nil)
	}
	// The gap is a multiple of the usual periods, so that both trusses are of one class.
	const gap = 12
	far := 2*gap + 2*slices.Max(append(marks, 0))
	a, errA := d.family.Build(d.shifted(far)...)
	b, errB := d.family.Build(d.shifted(far + gap)...)
	return errA == nil && errB == nil && b.Excess() <= min(a.Excess(), statics.MaxRedundancy)
}
