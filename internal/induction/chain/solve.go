package chain

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/rational"
)

// Equations are those of a family, without a load.
type Equations struct {
	// Orders is the cell of all orders.
	Orders cells.Cell
	// Rows has the coefficient of X(k + distance) in row k under the key of that number.
	Rows piecewise.Form
	// Spanning reads the gaps at the redundants that span the others. Its parts are their numbers, from 0.
	Spanning Gauge
	// Period is one that the file's floors can bring into the ends of any range.
	Period int
	// IsLength picks the symbols that are named lengths.
	IsLength func(name string) bool
}

// Solved is the redundants under one load.
type Solved struct {
	ctx       context.Context
	positions []string // with the place of a unit force
	variables []string
	isLength  func(string) bool
	parts     int // μ is the symbol of a ratio to this power
	stem      string
	named     int
	ratios    []*ratio
	solutions []*solution
}

// solution is the redundants on one cell.
type solution struct {
	cell  cells.Cell
	void  bool // the truss is a mechanism
	laws  []law
	links value // the number of redundants that do not span the others
	// The values of the constants may hold the spanning redundants, which are symbols too.
	constants, spanning []constant
	sizes               []value // see SizeKey
	hasRatio            bool
}

type constant struct {
	name  string
	value value
}

// law is X along a range, in each residue class of the Index.
type law struct {
	from, to value
	x        []value
}

func (l law) at(p *cells.Path, row value) value { return at(p, l.x[remainder(p, row, len(l.x))], row) }

// piece is a law that is being set up: that of a stretch or of a single row.
type piece struct {
	law
	rows stretch
	// single says that it is one row, and taken that the law of a stretch beside it holds there too.
	single, taken bool
	steady        []value
	ratio         *ratio
}

// Solve finds the redundants under a load, whose gaps are the part Whole of a gauge. The positions or indices of that
// gauge say where the load stands. The names of the constants start with a stem.
func (e Equations) Solve(ctx context.Context, load Gauge, stem string) (*Solved, error) {
	s := &Solved{ctx: ctx, positions: slices.Concat(load.Positions, load.Indices), isLength: e.IsLength, stem: stem}
	s.parts = e.Rows.Period(len(e.Orders.Variables())) * e.Period
	base := load.Places.With(load.Indices...)
	for _, v := range base.Variables() {
		s.variables = append(s.variables, v.Name)
	}
	err := cells.Split(ctx, base, func(p *cells.Path) {
		own, found := load.Own.On(p, len(s.variables))
		switch {
		case found && own.Void:
			s.solutions = append(s.solutions, &solution{cell: p.Cell(), void: true})
		case found:
			s.solutions = append(s.solutions, s.solveOn(p, e, load, own))
		}
	})
	return s, err
}

func (s *Solved) newConstant(list *[]constant) value {
	s.named++
	*list = append(*list, constant{name: fmt.Sprint(s.stem, s.named)})
	return rational.Symbol((*list)[len(*list)-1].name)
}

func (s *Solved) solveOn(p *cells.Path, e Equations, load Gauge, own piecewise.Sample) *solution {
	x := &solution{}
	spanning, _ := e.Spanning.Own.On(p, len(e.Orders.Variables()))
	count, _ := spanning.Values[piecewise.ShapeKey].Int()
	for k := range count {
		s.newConstant(&x.spanning)
		x.sizes = append(x.sizes, spanning.Values[SizeKey(k)])
	}
	var pieces []*piece
	for _, segment := range cut(p, runsOf(p, e.Rows), runsOf(p, load.Along), runsOf(p, e.Spanning.Along)) {
		pieces = append(pieces, s.piecesOf(p, x, segment)...)
	}
	equations := s.join(p, x, pieces)
	for _, c := range pieces {
		if !c.taken {
			x.laws = append(x.laws, c.law)
		}
	}
	if len(pieces) > 0 {
		x.links = pieces[len(pieces)-1].to
	}
	for k, c := range pieces {
		if c.single {
			equations = append(equations, singleRow(p, x, pieces, k))
		}
	}
	for k := 0; k < len(equations) && x.hasRatio; k++ {
		equations[k] = s.reduced(equations[k])
	}
	s.solveFor(p, x.constants, equations)
	equations = nil
	for k := range x.spanning {
		gap := own.Values[SpanningKey(Whole, k)].Add(x.read(p, spanning, e.Spanning.Along, strconv.Itoa(k)))
		steady, dying := s.apart(x, gap)
		equations = append(equations, steady.Add(dying))
	}
	s.solveFor(p, x.spanning, equations)
	x.cell = p.Cell()
	return x
}

// rowsOf returns the rows of a segment, with the spanning redundants as part of the load.
func rowsOf(x *solution, segment segment) (rows stretch) {
	for residue := range segment.period() {
		r := row{coefs: map[int]value{}, gap: segment.values(1, residue)[Whole]}
		for key, coef := range segment.values(0, residue) {
			if distance, err := strconv.Atoi(key); err == nil && !coef.IsZero() {
				r.coefs[distance] = coef
			}
		}
		for k, y := range x.spanning {
			r.gap = r.gap.Add(rational.Symbol(y.name).Mul(segment.values(2, residue)[strconv.Itoa(k)]))
		}
		rows = append(rows, r)
	}
	return rows
}

func (s *Solved) piecesOf(p *cells.Path, x *solution, segment segment) []*piece {
	from, to, rows := segment.from, segment.to, rowsOf(x, segment)
	singles := func(from, to value) (list []*piece) {
		for _, k := range members(p, from, to) {
			list = append(list, &piece{law: law{from: k, to: k}, rows: rows, single: true})
		}
		return list
	}
	isOfFew := slices.ContainsFunc(slices.Concat(segment.tables...), func(r run) bool { return isShort(r.from, r.to) })
	if isOfFew || isShort(from, to) || isPoint(p.Cell()) && isShort(p.Simplify(from), p.Simplify(to)) {
		return singles(from, to)
	}
	if err := rows.check(); err != nil {
		p.Fail(err)
		return nil
	}
	c := &piece{law: law{from: from, to: to}, rows: rows, steady: rows.steady(s.ctx, p)}
	c.x = slices.Clone(c.steady)
	period := rows.condense(s.ctx, p)
	if p.Failed() {
		return nil
	}
	if period.e.IsZero() {
		c.from, c.to = rows.blocks(p, from, to)
		if !p.NonNegative(c.to.Sub(c.from).Add(to.One())) {
			return singles(from, to)
		}
		return slices.Concat(singles(from, c.from.Sub(to.One())), []*piece{c}, singles(c.to.Add(to.One()), to))
	}
	c.ratio, x.hasRatio = s.ratioOf(period.d, period.e), true
	first, second := s.newConstant(&x.constants), s.newConstant(&x.constants)
	for residue := range c.x {
		waves := period.waves(p, c.ratio, from, to, residue)
		c.x[residue] = c.x[residue].Add(first.Mul(waves[0])).Add(second.Mul(waves[1]))
	}
	return []*piece{c}
}

func isPoint(c cells.Cell) bool {
	return !slices.ContainsFunc(c.Variables(), func(v cells.Variable) bool {
		from, to, open, ok := piecewise.Range(c, v.Name)
		return !ok || open || from != to
	})
}

// join gives the single rows their X, and returns the equations that join the stretches to their neighbours.
// The law of a stretch holds one row beyond each of its ends, since its first and last rows speak of those.
func (s *Solved) join(p *cells.Path, x *solution, pieces []*piece) (equations []value) {
	type joint struct {
		own, other *piece
		row        value
	}
	var joints []joint
	for k, c := range pieces {
		for side := 0; side < 2 && c.ratio != nil; side++ {
			step, end := 2*side-1, []*value{&c.from, &c.to}[side]
			j := joint{own: c, row: end.Add(rational.Whole(step))}
			if k+step >= 0 && k+step < len(pieces) {
				j.other = pieces[k+step]
			}
			if j.other != nil && j.other.single && !j.other.taken {
				j.other.taken, j.other.x, *end = true, c.x, j.row
			} else {
				joints = append(joints, j)
			}
		}
	}
	for k, c := range pieces {
		if c.single && !c.taken {
			c.x = []value{nearestSteady(p, pieces, k).Add(s.newConstant(&x.constants))}
		}
	}
	for _, j := range joints {
		gap := j.own.at(p, j.row)
		if j.other != nil {
			gap = gap.Sub(j.other.at(p, j.row))
		}
		equations = append(equations, gap)
	}
	return equations
}

// nearestSteady returns what the polynomial of the nearest stretch has at a single row, so that
// the constant there is only what dies away.
func nearestSteady(p *cells.Path, pieces []*piece, k int) value {
	for distance := 1; distance < len(pieces); distance++ {
		for _, at := range []int{k - distance, k + distance} {
			if at >= 0 && at < len(pieces) && pieces[at].steady != nil {
				return law{x: pieces[at].steady}.at(p, pieces[k].from)
			}
		}
	}
	return value{}
}

// singleRow returns the equation of a piece that is one row.
func singleRow(p *cells.Path, x *solution, pieces []*piece, k int) value {
	c := pieces[k]
	r := c.rows.at(remainder(p, c.from, len(c.rows)))
	terms := []value{at(p, r.gap, c.from)}
	for distance, coef := range r.coefs {
		row, coef := c.from.Add(rational.Whole(distance)), at(p, coef, c.from)
		if distance == 0 {
			// Where no length can be eliminated, the ratio still tells how like its stretch the row is.
			terms = append(terms, likeness(pieces, k).Mul(c.at(p, row).Sub(nearestSteady(p, pieces, k))))
		}
		if next := k + distance; max(distance, -distance) <= 1 && next >= 0 && next < len(pieces) {
			terms = append(terms, coef.Mul(pieces[next].at(p, row)))
		} else {
			terms = append(terms, coef.Mul(x.at(p, row)))
		}
	}
	return rational.Sum(terms)
}

// likeness returns −(e·μ + d + e/μ) of a stretch beside a row, which is zero in disguise, or a plain zero.
func likeness(pieces []*piece, k int) value {
	for _, c := range pieces[max(0, k-1):min(len(pieces), k+2)] {
		if c.ratio != nil && c.ratio.eliminated == nil && c.rows.period() == 1 {
			mu, coefs := c.ratio.power(rational.Whole(1)), c.rows[0].coefs
			return mu.Add(mu.Inv()).Mul(coefs[1]).Add(coefs[0]).Neg()
		}
	}
	return value{}
}

// at returns the X of a row, which is zero beyond the ends.
func (x *solution) at(p *cells.Path, row value) value {
	if len(x.laws) == 0 || !p.NonNegative(row.Sub(x.laws[0].from)) {
		return value{}
	}
	for _, l := range x.laws {
		if p.NonNegative(l.to.Sub(row)) {
			return l.at(p, row)
		}
	}
	return value{}
}

// solveFor gives some constants the values that make linear expressions in them zero.
func (s *Solved) solveFor(p *cells.Path, unknowns []constant, equations []value) {
	if len(unknowns) == 0 || p.Failed() {
		return
	}
	var names []string
	for _, c := range unknowns {
		names = append(names, c.name)
	}
	matrix, side := zeros(len(names)), make([]value, len(names))
	for k, equation := range equations {
		for _, g := range p.Simplify(equation).Num().Collect(rational.Named(names...)) {
			if len(g.Mono) == 0 {
				side[k] = g.Coef.Value().Neg()
			} else {
				matrix[k][slices.Index(names, g.Mono[0].Var.Name)] = g.Coef.Value()
			}
		}
	}
	values, err := solveDense(s.ctx, matrix, side)
	p.Adopt(err)
	for k, v := range values {
		unknowns[k].value = v
	}
}
