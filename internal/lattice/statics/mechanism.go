package statics

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/sparse"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

// Cause is why a truss is a mechanism.
type Cause string

// The causes.
const (
	MissingSupport   Cause = "missing support"
	TooFewBars       Cause = "too few bars"
	SingularGeometry Cause = "singular geometry"
)

// ErrMechanism matches every *Mechanism, by errors.Is.
var ErrMechanism = errors.New("the truss is a mechanism")

// Is makes a *Mechanism match ErrMechanism.
func (m *Mechanism) Is(target error) bool { return target == ErrMechanism }

// Mechanism is the error of a truss that can move with no bar changing its length.
type Mechanism struct {
	Truss    *family.Truss
	Cause    Cause
	Detail   string
	Freedoms int
	// Modes holds a velocity for each joint in each of the first few ways to move.
	Modes  [][]model.Vec
	Moving []family.Label
}

// Mechanism returns how the truss moves, or nil if it is rigid. The answer is exact.
func (s *System) Mechanism(ctx context.Context) *Mechanism {
	const mostModes = 12 // twice the six of a free body in space; more would not be read
	if s.Freedoms() == 0 {
		return nil
	}
	t := s.Truss
	m := &Mechanism{Truss: t, Freedoms: s.Freedoms()}
	for _, y := range s.lu.LeftNull(mostModes) {
		m.Modes = append(m.Modes, s.velocities(y))
	}
	moves := s.lu.LeftSupport()
	for j := range t.Joints {
		if slices.Contains(moves[j*t.Dim:(j+1)*t.Dim], true) {
			m.Moving = append(m.Moving, t.Joints[j].Label)
		}
	}
	count := fmt.Sprintf("%d bars and %d support links for %d equations", len(t.Bars), len(t.Links), t.Dim*len(t.Joints))
	switch free := rigidMotions(ctx, t); {
	case free > 0 && len(t.Links) == 0:
		m.Cause, m.Detail = MissingSupport, "the truss has no supports"
	case free > 0:
		m.Cause = MissingSupport
		m.Detail = fmt.Sprintf("with %s, the whole truss has %s to slide or turn", diagnostic.Count(len(t.Links), "support link"), diagnostic.Count(free, "way"))
	case t.Excess() < 0:
		m.Cause = TooFewBars
		m.Detail = fmt.Sprintf("%s, which is %d short", count, -t.Excess())
	case movesAnywhere(ctx, t):
		m.Cause, m.Detail = TooFewBars, count+", but one part has too few and another too many"
	default:
		m.Cause, m.Detail = SingularGeometry, count+" would be enough, but not with the joints in these places"
	}
	return m
}

// Summary gives the cause and the joints that move.
func (m *Mechanism) Summary() string {
	const mostNamed = 24 // a few lines of a terminal
	var names []string
	for _, label := range m.Moving[:min(mostNamed, len(m.Moving))] {
		names = append(names, label.String())
	}
	if len(m.Moving) > mostNamed {
		names = append(names, fmt.Sprintf("and %d more", len(m.Moving)-mostNamed))
	}
	return fmt.Sprintf("%s: %s; joints that move: %s", m.Cause, m.Detail, strings.Join(names, ", "))
}

func (m *Mechanism) Error() string {
	f := m.Truss.Family
	pos := f.Bars[0].Pos
	if m.Cause == MissingSupport && len(f.Supports) > 0 {
		pos = f.Supports[len(f.Supports)-1].Pos
	}
	return m.Truss.Errorf(pos, "the truss is a mechanism: %s", m.Summary()).Error()
}

// velocities unscales a left null vector, and clears it of denominators and common factors.
func (s *System) velocities(y []rational.Value) []model.Vec {
	dim := s.Truss.Dim
	var num rational.Poly
	var coef rational.Rat
	den := rational.Const(rational.Int(1))
	for i := range y {
		y[i] = y[i].Div(s.scale[i%dim])
		if !y[i].IsZero() {
			c, p, q := y[i].Parts()
			extra, _ := q.Div(rational.GCD(den, q))
			coef = coef.GCD(c)
			num = rational.GCD(num, p)
			den = den.Mul(extra)
		}
	}
	first := y[slices.IndexFunc(y, func(v rational.Value) bool { return !v.IsZero() })]
	common := rational.Quo(num, den).Scale(coef.Mul(rational.Int(first.Coef().Sign())))
	mode := make([]model.Vec, len(s.Truss.Joints))
	for i, v := range y {
		mode[i/dim][i%dim] = eval.Tidy(v.Div(common))
	}
	return mode
}

// rigidMotions counts the motions of the truss as one body that its supports allow.
func rigidMotions(ctx context.Context, t *family.Truss) int {
	var wrenches [][]rational.Value
	for _, link := range t.Links {
		moment := t.Joints[link.Joint].At.Cross(link.Along)
		wrenches = append(wrenches, slices.Concat(link.Along[:], moment[:]))
	}
	lu, err := sparse.FactorWith(ctx, sparse.FromDense(wrenches), 6, settle)
	if err != nil {
		return 0
	}
	return t.Dim*(t.Dim+1)/2 - lu.Rank()
}

// movesAnywhere reports whether a small truss is still a mechanism with its joints
// scattered, so that the cause is in how the bars are joined.
func movesAnywhere(ctx context.Context, t *family.Truss) bool {
	const scatter = 1 << 20 // so many places that a singular choice is unlikely
	const mostBars = 300    // scattered coordinates make the numbers grow fast; a round bound
	if len(t.Bars) > mostBars {
		return false
	}
	random := rand.New(rand.NewPCG(1, 1))
	scattered := *t
	scattered.Joints = slices.Clone(t.Joints)
	for j := range scattered.Joints {
		for axis := range t.Dim {
			scattered.Joints[j].At[axis] = rational.Whole(random.IntN(scatter))
		}
	}
	s, err := Factor(ctx, &scattered)
	return err == nil && s.Freedoms() > 0
}
