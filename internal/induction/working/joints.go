package working

import (
	"errors"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

// Joint is the joints that have the same bars and links about them.
type Joint struct {
	// Label has letters for the indices that vary, and When their range.
	Label, When *expr.Node
	// Pulls has, for each axis, the force of the bars on the joint. A bar's name stands for its density.
	Pulls []*expr.Node
	// Links has the direction of each.
	Links [][]*expr.Node
}

// touch is the bars of one part, or the links, that meet each joint of a cell. Its values are
// the vector from the joint, the indices of the bar, and the two ends of each index of the sum.
type touch struct {
	cells.Piece
	bars pattern.Group // has no name for a link
	// over names the indices of the sum, innermost first. One whose ends are equal has been put in.
	over []string
}

const vectorSize = len(model.Vec{})

// Joints returns the kinds of joint, which between them have every joint of every order.
func (s *Sheet) Joints() (kinds []Joint, _ error) {
	touches := map[pattern.Group][]touch{}
	for _, part := range slices.Concat(s.checker.Bars, s.checker.Links) {
		vector := part.Vector
		for _, end := range part.Joints {
			more, err := s.touches(part, end, vector)
			if err != nil {
				return nil, err
			}
			touches[end.Group] = append(touches[end.Group], more...)
			vector = model.Vec{}.Sub(vector)
		}
	}
	for _, part := range s.checker.Joints {
		more, err := s.kindsOf(part, touches[part.Label.Group])
		if err != nil {
			return nil, err
		}
		kinds = append(kinds, more...)
	}
	return kinds, s.ctx.Err()
}

func (s *Sheet) touches(part pattern.Part, end pattern.Label, vector model.Vec) (touches []touch, _ error) {
	variables := end.Group.JointVariables()
	piece := cells.Piece{Cell: part.Cell, Values: slices.Concat(vector[:], part.Label.Indices)}
	pieces, err := pattern.Over(s.ctx, piece, variables, end.Indices)
	names := s.lettered(s.lettered(map[string]string{}, variables, 0), part.Variables, len(variables))
	var over []string
	for k := len(part.Variables) - 1; k >= 0 && err == nil; k-- {
		pieces, err = spread(s.ctx, pieces, part.Variables[k])
		over = append(over, names[part.Variables[k]])
	}
	if err == nil {
		pieces, err = cells.Rename(s.ctx, pieces, names)
	}
	for _, piece := range pieces {
		touches = append(touches, touch{piece, part.Label.Group, over})
	}
	return touches, err
}

// kindsOf sorts the joints of a part by what touches them.
func (s *Sheet) kindsOf(part pattern.Part, touches []touch) (kinds []Joint, _ error) {
	renamed, err := cells.Rename(s.ctx, []cells.Piece{{Cell: part.Cell}}, s.lettered(map[string]string{}, part.Variables, 0))
	if err != nil || len(renamed) == 0 {
		return nil, err
	}
	var pieces []cells.Piece // each with the place of its set
	var sets [][]touch
	err = cells.Split(s.ctx, renamed[0].Cell, func(p *cells.Path) {
		set := slices.DeleteFunc(slices.Clone(touches), func(t touch) bool { return !p.Inside(t.Cell) })
		sets = append(sets, set)
		first := slices.IndexFunc(sets, func(other []touch) bool { return slices.EqualFunc(set, other, sameTouch) })
		pieces = append(pieces, p.Piece(rational.Whole(first)))
	})
	if err == nil {
		pieces, err = s.merge(renamed[0].Cell, pieces)
	}
	slices.SortStableFunc(pieces, func(a, b cells.Piece) int { return slices.Compare(s.place(a.Cell), s.place(b.Cell)) })
	for _, piece := range pieces {
		set, _ := piece.Values[0].Coef().Int()
		err = errors.Join(err, cells.Split(s.ctx, piece.Cell, func(p *cells.Path) {
			kinds = append(kinds, s.joint(p, part.Label.Group, sets[set]))
		}))
	}
	return kinds, err
}

func sameTouch(a, b touch) bool {
	return a.bars == b.bars && slices.EqualFunc(a.Values, b.Values, value.Equal)
}

// place sorts kinds as they stand in a large truss, and puts last those that only small ones have.
func (s *Sheet) place(c cells.Cell) []int {
	const large = 120 // any order serves that leaves the exceptions behind
	far := c
	for _, o := range s.family.Orders {
		far = far.From(o.Name, large)
	}
	if point, found := far.Point(); found {
		return append([]int{0}, point[s.parameters():]...)
	}
	point, _ := c.Point()
	return append([]int{1}, point...)
}

func (s *Sheet) joint(p *cells.Path, group pattern.Group, touches []touch) Joint {
	fixed, when := s.describe(p)
	j := Joint{Label: s.label(group.Name, p.SubstituteAll(symbols(s.letters[:group.Indices]), fixed)), When: when}
	pulls := make([]combination, s.family.Dim)
	for _, t := range touches {
		values := p.SubstituteAll(t.Values, fixed)
		indices, ends := values[vectorSize:][:t.bars.Indices], values[vectorSize+t.bars.Indices:]
		if t.bars.Name == "" {
			var link []*expr.Node
			for _, x := range values[:s.family.Dim] {
				link = append(link, s.write(x))
			}
			j.Links = append(j.Links, link)
			continue
		}
		for axis := range pulls {
			factor, bar := values[axis], s.label(t.bars.Name, indices)
			for k, index := range t.over {
				if from, to := ends[2*k], ends[2*k+1]; !factor.IsZero() && !t.isSingle(k) {
					bar = expr.Apply("sum", expr.Product(s.write(factor), bar), expr.Var(index), s.Style.Bound(from), s.Style.Bound(to))
					factor = factor.One()
				}
			}
			pulls[axis].add(factor, bar)
		}
	}
	for _, pull := range pulls {
		j.Pulls = append(j.Pulls, s.writeCombination(pull))
	}
	return j
}

// isSingle reports whether an index of the sum has been put in.
func (t touch) isSingle(index int) bool {
	ends := t.Values[vectorSize+t.bars.Indices+2*index:]
	return ends[0].Equal(ends[1]) && !slices.ContainsFunc(t.Values, func(v value) bool { return v.Has(algebra.Uses(t.over[index])) })
}

// combination is a sum of multiples of bars, gathered by the part of the factor that is no number.
type combination []likeTerms

type likeTerms struct {
	shape   value
	numbers []rational.Rat
	bars    []*expr.Node
}

func (c *combination) add(factor value, bar *expr.Node) {
	if factor = algebra.InRotations(factor)[0]; factor.IsZero() {
		return
	}
	at := slices.IndexFunc(*c, func(l likeTerms) bool { return l.shape.Equal(factor.Shape()) })
	if at < 0 {
		at = len(*c)
		*c = append(*c, likeTerms{shape: factor.Shape()})
	}
	like := &(*c)[at]
	like.numbers = append(like.numbers, factor.Coef())
	like.bars = append(like.bars, bar)
}

func (s *Sheet) writeCombination(c combination) *expr.Node {
	var terms []*expr.Node
	for _, like := range c {
		var common rational.Rat
		for _, x := range like.numbers {
			common = common.GCD(x)
		}
		if like.numbers[0].Sign() != common.Sign() {
			common = common.Neg()
		}
		var inner []*expr.Node
		for k, bar := range like.bars {
			inner = append(inner, expr.Product(expr.Number(like.numbers[k].Div(common)), bar))
		}
		terms = append(terms, expr.Product(s.write(like.shape.Scale(common)), expr.Sum(inner...)))
	}
	return expr.Sum(terms...)
}

// Hold is the force that a hold balances, at some orders.
type Hold struct {
	Joint, When *expr.Node
	Along       []*expr.Node
}

// Holds returns the joint and the direction of a hold, at the orders at which it has one.
func (s *Sheet) Holds(number int) (holds []Hold, _ error) {
	held, err := s.checker.Held(number)
	if err != nil {
		return nil, err
	}
	for _, part := range s.checker.Joints {
		group := part.Label.Group
		var pieces []cells.Piece // a count, the direction and the indices
		for _, piece := range held[group] {
			pieces = append(pieces, cells.Piece{Cell: piece.Cell, Values: slices.Concat([]value{rational.Whole(1)}, direction(piece.Values), part.Label.Indices)})
		}
		delete(held, group)
		pieces, err = s.sum(pieces, part.Variables)
		if err != nil {
			return nil, err
		}
		outcomes, err := s.overOrders(func(p *cells.Path) []value { return p.Total(pieces, 1+vectorSize+group.Indices) })
		if err != nil {
			return nil, err
		}
		for _, o := range slices.DeleteFunc(outcomes, func(o outcome) bool { return o.values[0].IsZero() }) {
			hold := Hold{Joint: s.label(group.Name, o.values[1+vectorSize:]), When: o.when}
			for _, x := range o.values[1:][:s.family.Dim] {
				hold.Along = append(hold.Along, s.write(x))
			}
			holds = append(holds, hold)
		}
	}
	return holds, nil
}

// direction returns a vector scaled so that its first component that is not zero is 1. One with sines and cosines stays
// as it is, since that component may be zero at some orders.
func direction(v []value) []value {
	v = algebra.InRotations(v...)
	at := slices.IndexFunc(v, func(x value) bool { return !x.IsZero() })
	if at < 0 || v[at].Has(algebra.IsRound) {
		return v
	}
	scaled := model.Vec(v).Scale(v[at].Inv())
	return scaled[:]
}
