package induction

import (
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// mostBarsUnasked is the largest truss on which a flexibility is measured before its job asks.
// It was chosen by trial, and weighs solves that may be wasted against factoring a truss twice.
const mostBarsUnasked = 1000

// Random values of symbols are primes from a range that widens with each one taken. The bounds
// are arbitrary: above the constants of a usual file, and small enough for quick arithmetic.
const leastPrime, primeRange, rangePerPrime = 101, 200, 20

// reading is what a job has measured on one truss.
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

// mostBarsKept bounds the trusses that are kept for the lemmas, to some tens of megabytes.
const mostBarsKept = 60000

// solvedTruss keeps the readings of one truss. As a rule the truss itself is not kept: it is
// factored once, all open jobs read it, and its memory is freed. But lemmas come one after another.
type solvedTruss struct {
	sync.Mutex
	readings map[*job]reading
	kept     *analysis
}

type analysis struct {
	*statics.Analysis
	squares standIns
	numbers map[string]value
	// family is the one that was solved, with its positions. Places is nil unless the analysis is kept.
	family *family.Family
	places map[string]*analysis
}

func (d *deriver) register(jobs ...*job) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.jobs = append(d.jobs, jobs...)
}

func (d *deriver) solvedTruss(point []int, atRandom bool) (*solvedTruss, []*job) {
	key := trussKey{atRandom: atRandom}
	copy(key.point[:], point)
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.solved[key] == nil {
		d.solved[key] = &solvedTruss{readings: map[*job]reading{}}
	}
	return d.solved[key], d.jobs
}

func (d *deriver) cached(j *job, point []int) (reading, bool) {
	st, _ := d.solvedTruss(point, false)
	st.Lock()
	defer st.Unlock()
	r, ok := st.readings[j]
	return r, ok
}

// read returns a job's reading at a point, in symbols or at random numbers for them.
func (d *deriver) read(j *job, point []int, atRandom bool) (reading, error) {
	st, jobs := d.solvedTruss(point, atRandom)
	st.Lock()
	defer st.Unlock()
	if r, ok := st.readings[j]; ok {
		return r, d.ctx.Err()
	}
	a, err := d.analyse(st, point, atRandom)
	if err != nil {
		return reading{}, err
	}
	if st.kept != nil || j.lemma {
		jobs = nil // each reads the truss when it needs to
	}
	for _, other := range append(slices.Clip(jobs), j) {
		// A flexibility costs a solve for each joint, and so does a position. They are read only where they are asked for.
		costly := other.quantity == model.Flexibility && len(a.Truss.Bars) > mostBarsUnasked || len(other.positions) > 0
		costly = costly || other.quantity == model.Squares && d.hasOwnLengths // it squares a sum of unlike terms
		if _, have := st.readings[other]; have || other != j && (other.idle.Load() || costly) {
			continue
		}
		r, err := d.measure(other, a, point)
		if err != nil && other == j {
			return r, err
		}
		if other == j && st.kept != nil && j.indices != nil && len(j.positions) == 0 {
			return r, nil // a table takes much memory, and is soon read again off a truss that is kept
		}
		if err == nil {
			st.readings[other] = r
		}
	}
	return st.readings[j], nil
}

// analyse solves a truss, and keeps it if it is small and there is room.
func (d *deriver) analyse(st *solvedTruss, point []int, atRandom bool) (*analysis, error) {
	if st.kept != nil {
		return st.kept, d.ctx.Err()
	}
	if d.options.Progress != nil {
		d.options.Progress(point)
	}
	f, s, numbers, err := d.solve(point, atRandom)
	if err != nil {
		return nil, err
	}
	a, err := d.analysisOf(s, atRandom)
	if err != nil {
		return nil, err
	}
	a.family, a.numbers = f, numbers
	if bars := int64(len(s.Truss.Bars)); (d.light || d.sweep != nil) && d.barsKept.Add(bars) <= mostBarsKept {
		st.kept, a.places = a, map[string]*analysis{}
	}
	return a, nil
}

func (d *deriver) analysisOf(s *statics.System, atRandom bool) (_ *analysis, err error) {
	a := &analysis{}
	var lengths statics.Lengths
	if s.Freedoms() == 0 {
		if s.Redundancy() > statics.MaxRedundancy && d.sweep == nil {
			return nil, search.Failf("%sthe truss has %d redundants, and the limit in symbols is %d", d.family.When(s.Truss.Orders), s.Redundancy(), statics.MaxRedundancy)
		}
		lengths, a.squares, err = d.lengths(s, atRandom)
		if err != nil {
			return nil, err
		}
	}
	if d.sweep != nil {
		a.Analysis = s.AnalyseChain(lengths, *d.sweep)
	} else {
		a.Analysis = s.Analyse(lengths)
	}
	return a, nil
}

// atRandom reports whether a job's guesses are checked at random numbers for the symbols.
func (d *deriver) atRandom(j *job) bool { return !d.numericMatrix && !j.lemma }

// factor leaves out the loads and finds that use a position.
func (d *deriver) factor(f *family.Family, point []int) (*statics.System, error) {
	if err := d.ctx.Err(); err != nil {
		return nil, err
	}
	t, err := f.Unplaced().Build(point...)
	if err != nil {
		return nil, err
	}
	return statics.Factor(d.ctx, t)
}

// solve factors the truss at a point. Random numbers can land on a singular geometry, or
// make a root negative; then others are drawn, and at last the symbols have the say.
func (d *deriver) solve(point []int, atRandom bool) (_ *family.Family, s *statics.System, numbers map[string]value, err error) {
	const draws = 6 // arbitrary: a failed draw is cheap beside a solve in symbols
	for draw := 0; atRandom && draw < draws; draw++ {
		f, numbers := d.withNumbers(point, draw, 1)
		s, err = d.factor(f, point)
		if err == nil && (s.Freedoms() == 0 || draw > 0) {
			return f, s, numbers, nil
		}
	}
	s, err = d.factor(d.lettered, point)
	return d.lettered, s, nil, err
}

// withNumbers gives the symbols distinct random primes over a denominator. They are the
// same in every run, and differ from order to order.
func (d *deriver) withNumbers(point []int, draw int, den int64) (*family.Family, map[string]value) {
	seed := uint64(draw)
	for _, n := range point {
		seed = seed*1000003 + uint64(n)
	}
	random := rand.New(rand.NewPCG(seed, 1))
	numbers := map[string]value{}
	var used []int
	f := d.family.WithNumbers(func(symbol string) rational.Rat {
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
