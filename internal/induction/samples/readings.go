package samples

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// This file solves each truss once, and reads the tables off it. A position is one more index, outside the table's
// own. So a table that uses one reads each truss once for each place. Unless the position moves a bar or a support,
// those readings share one factored matrix.

// mostBarsKept bounds the trusses that are kept for later tables, to some tens of megabytes.
const mostBarsKept = 60000

// Random values of symbols are primes from a range that widens with each one taken. The bounds
// are arbitrary: above the constants of a usual file, and small enough for quick arithmetic.
const leastPrime, primeRange, rangePerPrime = 101, 200, 20

// reading is what a table has on one truss.
type reading struct {
	void    bool
	entries []search.Entry
	// numbers holds the values of the symbols, if the truss was solved at random ones.
	numbers map[string]value
}

type trussKey struct {
	point    [family.MaxOrders]int
	atRandom bool
}

// store has the trusses that all samplers of a family share.
type store struct {
	barsKept atomic.Int64
	rough    parallel.Memo[string, *roughTruss]
	fine     parallel.Memo[string, *fineTruss]
	forces   parallel.Memo[string, barForces]
	numeric  parallel.Memo[string, *family.Truss]

	mu     sync.Mutex
	solved map[trussKey]*solvedTruss
}

// solvedTruss is one that is kept, or that some tables are waiting to read.
type solvedTruss struct {
	sync.Mutex
	*analysis
	readers atomic.Int32
}

type analysis struct {
	*statics.Analysis
	squares standIns
	numbers map[string]value
	// family is the one that was solved, with its positions. Places is nil unless the analysis is kept.
	family *family.Family
	places map[string]*analysis
}

// read returns a table's reading at a point, in symbols or at random numbers for them.
func (s *Sampler) read(t *Table, point []int, atRandom bool) (reading, error) {
	key := trussKey{atRandom: atRandom}
	copy(key.point[:], point)
	if t.Inspect != nil {
		return t.readings.Get(key, func() (reading, error) { return s.inspect(t, point) })
	}
	if len(t.Indices) > len(t.Positions) && len(t.Positions) == 0 && s.isLight { // such a table takes much memory, and is soon read again
		return s.readAnew(t, key, point)
	}
	r, err := t.readings.Get(key, func() (reading, error) { return s.readAnew(t, key, point) })
	return r, cmp.Or(err, s.ctx.Err())
}

func (s *Sampler) inspect(t *Table, point []int) (r reading, err error) {
	truss, err := s.InNumbers(point)
	if err == nil {
		r.entries, err = t.Inspect(truss)
	}
	return r, cmp.Or(err, checkIndices(r.entries, len(t.Indices)))
}

// InNumbers builds a truss of ordinary proportions, without the lines that use a position.
func (s *Sampler) InNumbers(point []int) (*family.Truss, error) {
	return s.store.numeric.Get(fmt.Sprint(point), func() (*family.Truss, error) {
		f, _ := s.withNumbers(nil, 0, hundredths)
		return f.Unplaced().Build(point...)
	})
}

func (s *Sampler) readAnew(t *Table, key trussKey, point []int) (r reading, err error) {
	s.store.mu.Lock()
	if s.store.solved[key] == nil {
		s.store.solved[key] = &solvedTruss{}
	}
	st := s.store.solved[key]
	s.store.mu.Unlock()
	st.readers.Add(1)
	st.Lock()
	defer func() {
		if st.readers.Add(-1) == 0 && st.analysis != nil && st.places == nil {
			st.analysis = nil
		}
		st.Unlock()
	}()
	if st.analysis == nil {
		st.analysis, err = s.analyse(point, key.atRandom)
	}
	if err = cmp.Or(err, s.ctx.Err()); err != nil {
		return r, err
	}
	r, err = s.measure(t, st.analysis, point)
	return r, cmp.Or(err, checkIndices(r.entries, len(t.Indices)))
}

func checkIndices(entries []search.Entry, count int) error {
	if slices.ContainsFunc(entries, func(e search.Entry) bool { return len(e.At) != count }) {
		return search.Failf("the members of this group differ in their number of indices")
	}
	return nil
}

// analyse solves a truss, which is to be kept if there is room.
func (s *Sampler) analyse(point []int, atRandom bool) (*analysis, error) {
	if s.options.Progress != nil {
		s.options.Progress(point)
	}
	f, system, numbers, err := s.solve(point, atRandom)
	if err != nil {
		return nil, err
	}
	a, err := s.analysisOf(system, atRandom)
	if err != nil {
		return nil, err
	}
	a.family, a.numbers = f, numbers
	if s.store.barsKept.Add(int64(len(system.Truss.Bars))) <= mostBarsKept {
		a.places = map[string]*analysis{}
	}
	return a, nil
}

func (s *Sampler) analysisOf(system *statics.System, atRandom bool) (_ *analysis, err error) {
	a := &analysis{}
	var lengths statics.Lengths
	if system.Freedoms() == 0 {
		if system.Redundancy() > statics.MaxRedundancy && s.Sweep == nil {
			return nil, search.Failf("%sthe truss has %d redundants, and the limit in symbols is %d", s.Family.When(system.Truss.Orders), system.Redundancy(), statics.MaxRedundancy)
		}
		lengths, a.squares, err = s.lengths(system, atRandom)
		if err != nil {
			return nil, err
		}
	}
	if s.Sweep != nil {
		a.Analysis = system.AnalyseChain(lengths, *s.Sweep)
	} else {
		a.Analysis = system.Analyse(lengths)
	}
	return a, nil
}

// factor leaves out the loads and finds that use a position.
func (s *Sampler) factor(f *family.Family, point []int) (*statics.System, error) {
	if err := s.ctx.Err(); err != nil {
		return nil, err
	}
	t, err := f.Unplaced().Build(point...)
	if err != nil {
		return nil, err
	}
	return statics.Factor(s.ctx, t)
}

// solve factors the truss at a point. Random numbers can land on a singular geometry, or
// make a root negative; then others are drawn, and at last the symbols have the say.
func (s *Sampler) solve(point []int, atRandom bool) (_ *family.Family, system *statics.System, numbers map[string]value, err error) {
	const draws = 6 // arbitrary: a failed draw is cheap beside a solve in symbols
	for draw := 0; atRandom && draw < draws; draw++ {
		f, numbers := s.withNumbers(point, draw, 1)
		system, err = s.factor(f, point)
		if err == nil && (system.Freedoms() == 0 || draw > 0) {
			return f, system, numbers, nil
		}
	}
	system, err = s.factor(s.lettered, point)
	return s.lettered, system, nil, err
}

// hundredths is the denominator that brings the random primes down to a few units.
const hundredths = 100

// withNumbers gives the symbols distinct random primes over a denominator. They are the
// same in every run, and differ from point to point.
func (s *Sampler) withNumbers(point []int, draw int, den int64) (*family.Family, map[string]value) {
	seed := uint64(draw)
	for _, n := range point {
		seed = seed*1000003 + uint64(n)
	}
	random := rand.New(rand.NewPCG(seed, 1))
	numbers := map[string]value{}
	var used []int
	f := s.Family.WithNumbers(func(symbol string) rational.Rat {
		p := 0
		for p == 0 || slices.Contains(used, p) || len(rational.Int(p).Primes()) > 1 || rational.Int(p).Primes()[0].Exp > 1 {
			p = leastPrime + random.IntN(primeRange+rangePerPrime*len(used))
		}
		used = append(used, p)
		numbers[symbol] = rational.Frac(int64(p), den).Value()
		return numbers[symbol].Coef()
	})
	return f, numbers
}

// measure returns a table's reading of a truss, at all its places.
func (s *Sampler) measure(t *Table, a *analysis, point []int) (r reading, err error) {
	r.numbers = a.numbers
	if len(t.Positions) == 0 {
		r.entries, r.void, err = t.measureOne(a)
		return r, err
	}
	f := a.family.Only([]model.Result{t.Uses})
	places, err := f.Places(point...)
	var loose []int
	r.void = len(places) > 0 || a.Freedoms() > 0 && !t.OfMechanisms
	for _, place := range places {
		placed, err := s.placed(a, f.At(place), fmt.Sprint(t.Uses, place))
		if err != nil {
			return r, err
		}
		entries, void, err := t.measureOne(placed)
		if err != nil {
			return r, err
		}
		if void && loose == nil {
			loose = place
		}
		r.void = r.void && void
		for _, e := range entries {
			e.At = slices.Concat(place, e.At)
			r.entries = append(r.entries, e)
		}
	}
	if loose != nil && !r.void {
		return r, search.Failf("%sthe truss is a mechanism, but not at all positions; leave that one out of the range", f.At(loose).When(point))
	}
	return r, err
}

func (t *Table) measureOne(a *analysis) (entries []search.Entry, void bool, err error) {
	if a.Freedoms() > 0 && !t.OfMechanisms {
		return nil, true, nil
	}
	entries, err = t.Measure(a.Analysis)
	for k := 0; k < len(entries) && err == nil; k++ {
		a.squares.addTo(entries[k].Sample)
	}
	return entries, false, err
}

// placed returns the analysis of a family that has values for its positions. The tables of all
// groups ask for the same ones, so they are kept under a key while there is room.
func (s *Sampler) placed(a *analysis, f *family.Family, key string) (placed *analysis, err error) {
	if a.places[key] != nil || s.ctx.Err() != nil {
		return a.places[key], s.ctx.Err()
	}
	if s.hasMovingParts {
		var system *statics.System
		system, err = s.factor(f, a.Truss.Orders)
		if err == nil {
			placed, err = s.analysisOf(system, a.numbers != nil)
		}
	} else {
		var t *family.Truss
		t, err = a.Truss.Reloaded(f)
		placed = &analysis{Analysis: a.Reloaded(t), squares: a.squares}
	}
	const statesPerTruss = 8 // about as many take the room of one whole truss
	if err == nil && a.places != nil && s.store.barsKept.Add(int64(len(a.Truss.Bars)/statesPerTruss)) <= mostBarsKept {
		a.places[key] = placed
	}
	return placed, err
}
