package cells

import (
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
)

// Two sums that do not close can still be equal: one may be the other shifted or mirrored,
// or cut in two, or a harmonic number written otherwise. So each is taken apart into terms with one
// core, which is a root or a pole, and each term is renumbered to count from the centre of
// its core. Then equal terms have one index, and cancel when they are added point by point.
// Every step is an exact change of a finite sum, so a poor choice can only fail to cancel.

// Gathered returns v with the open sums of its numerator added up term by term, as one sum for each core.
func (p *Path) Gathered(v value) value {
	if !v.Has(isOpenSum) {
		return v
	}
	name := p.cell.fresh("ι")
	var rest value
	byCore := map[string][]Piece{}
	for _, g := range v.Num().Collect(isOpenSum) {
		if g.Mono.Degree() != 1 {
			rest = rest.Add(v.Part(g.Coef.Mul(g.Mono.Poly())))
			continue
		}
		s, weight := openSumOf(g.Mono[0].Var), v.Part(g.Coef)
		p.terms(name, func(q *Path, index value) value {
			parts := q.takeApart(s.termWith(nil)(q, index), name)
			var centres []value
			for _, part := range parts {
				centres = append(centres, q.fromCentre(part, name))
			}
			for k, part := range parts {
				for _, piece := range q.renumbered(part.Mul(weight), name, centres[k]) {
					core := coreOf(piece.Values[0], name)
					byCore[core] = append(byCore[core], piece)
				}
			}
			return value{}
		}, s.from, s.to)
	}
	var merged []Piece
	for _, core := range slices.Sorted(maps.Keys(byCore)) {
		p.Adopt(Split(p.ctx, p.cell.With(name), func(q *Path) {
			total := algebra.InRotations(q.Total(byCore[core], 1)[0])[0]
			if !total.IsZero() && !(total.Num().Has(isOpenSum) && q.Vanishes(total)) {
				merged = append(merged, q.Piece(total))
			}
		}))
	}
	sums, err := Along(p.ctx, merged, name, func(q *Path, values []value, from, to value) []value {
		if from.Size() > 0 && to.Size() > 0 {
			return []value{q.sumOver(values[0], name, from, to)}
		}
		// It counts from 1, as people do, at an end that is a number.
		old := func(i value) value { return i.Add(from).Sub(i.One()) }
		if from.Size() > 0 {
			old = func(i value) value { return to.Sub(i).Add(i.One()) }
		}
		term := func(r *Path, i value) value { return r.Substitute(values[0], map[string]value{name: old(i)}) }
		return []value{q.sumOf(term, from.One(), to.Sub(from).Add(from.One()))}
	})
	p.Adopt(err)
	return p.Simplify(rest.Add(p.Total(sums, 1)[0]))
}

// coreOf names the roots that hold the index of a term. With none, it tells polynomials from quotients.
func coreOf(term value, name string) (core string) {
	for _, v := range term.Vars() {
		if rational.IsRoot(v) && algebra.Uses(name)(v) {
			core += v.Name
		}
	}
	if core == "" && term.Den().Has(algebra.Uses(name)) {
		return "/"
	}
	return core
}

// takeApart returns terms that add up to body, each defined throughout the cell: one for each
// product of roots, and the partial fractions of the rest.
func (p *Path) takeApart(body value, name string) (parts []value) {
	uses := algebra.Uses(name)
	isSpecial := func(v *rational.Var) bool { return v.Name != name && uses(v) }
	if body.Den().Has(isSpecial) {
		return []value{body}
	}
	for _, g := range body.Num().Collect(isSpecial) {
		part := body.Part(g.Coef.Mul(g.Mono.Poly()))
		if len(g.Mono) > 0 {
			parts = append(parts, part)
			continue
		}
		_, factors := part.Den().Factor()
		for _, f := range factors {
			for k := f.Exp; k > 0 && f.Poly.Degree(name) == 1; k-- {
				fraction := p.partialFraction(part, f.Poly, k, name)
				parts, part = append(parts, fraction), part.Sub(fraction)
			}
		}
		parts = append(parts, part)
	}
	return parts
}

// partialFraction returns the part of a quotient that has a linear factor of its denominator to
// some power, or zero if that cannot be shown to be defined.
func (p *Path) partialFraction(x value, factor rational.Poly, exp int, name string) (fraction value) {
	line, _ := factor.Value().In(name)
	pole := factor.Value().Pow(exp)
	failure := p.Try(func() {
		zero := p.Divide(line[0], line[1]).Neg()
		above, below := x.Mul(pole).In(name)
		fraction = p.Divide(p.Divide(above.At(zero), below.At(zero)), pole)
	})
	if failure != nil {
		return value{}
	}
	return fraction
}

// fromCentre returns the new index of a term: a whole multiple of the old one's distance from
// the centre of the core, which is the mean of its zeros. A share of the centre that holds
// symbols, as in h + t·i, cannot be taken out, and sets the direction.
func (p *Path) fromCentre(term value, name string) value {
	index, core := rational.Symbol(name), term.Den()
	for _, v := range term.Vars() {
		if v.Square != nil && v.Square.Degree(name) > 0 {
			core = *v.Square
		}
	}
	poly, _ := core.Value().In(name)
	degree := poly.Degree()
	if degree < 1 {
		return index
	}
	var offset value
	if failure := p.Try(func() { offset = p.Divide(poly[degree-1], poly[degree].Scale(rational.Int(degree))) }); failure != nil {
		return index
	}
	var shift value
	for _, t := range offset.Num() {
		share := offset.Part(rational.Poly{t})
		if p.cell.IsAffine(share) {
			shift = shift.Add(share)
		}
	}
	distance := index.Add(shift).Shape()
	if distance.Num().Coefs(name)[1][0].Coef.Sign() < 0 {
		distance = distance.Neg()
	}
	if rest := offset.Sub(shift); rest.Coef().Sign() < 0 || rest.IsZero() && !p.NonNegative(distance) {
		return distance.Neg()
	}
	return distance
}

// renumbered returns the term as pieces in which the named index stands for an affine form of its old self.
func (p *Path) renumbered(term value, name string, form value) []Piece {
	if term.IsZero() {
		return nil
	}
	other := p.cell.fresh(name)
	pieces := p.terms(other, func(*Path, value) value { return term }, form, form)
	pieces, err := Solve(p.ctx, pieces, name)
	p.Adopt(err)
	pieces, err = Rename(p.ctx, pieces, map[string]string{other: name})
	p.Adopt(err)
	var out []Piece
	for _, piece := range pieces {
		out = append(out, p.overAllNumbers(piece, name)...)
	}
	return out
}

// overAllNumbers writes a sum of c/jᵏ over the odd numbers as one over all, less one over
// the even ones, since those are harmonic numbers.
func (p *Path) overAllNumbers(piece Piece, name string) []Piece {
	k, term := piece.Cell.place(name), piece.Values[0]
	bare := term.Mul(rational.Symbol(name).Pow(term.Den().Degree(name)))
	if piece.Cell.vars[k] != (Variable{name, 2, 1}) || bare.Has(algebra.Uses(name)) || !piece.Cell.implies(unit(k)) {
		return []Piece{piece}
	}
	all := piece.Cell.where(unit(k).plus(-1))
	all.vars = slices.Clone(all.vars)
	all.vars[k] = Variable{Name: name, Period: 1}
	even, _ := all.inClass(k, 2, 0)
	pieces, err := inSteps(p.ctx, Piece{even, []value{term.Neg()}}, name)
	p.Adopt(err)
	return append(pieces, Piece{all, piece.Values})
}

// withShortSumsAdded writes out, term by term, the open sums of x whose number of terms is known.
func (p *Path) withShortSumsAdded(x value) value {
	return algebra.Replaced(x, algebra.Sum, func(v *rational.Var) value {
		if !isOpenSum(v) {
			return v.Value()
		}
		s := openSumOf(v)
		if last, counted := s.to.Sub(s.from).Int(); counted && last < longSum {
			return p.withShortSumsAdded(p.addedUp(s.body, s.index, s.from, last))
		}
		return v.Value()
	})
}
