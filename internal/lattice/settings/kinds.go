package settings

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/family"
)

// kind is what a value measures, as the powers of mass, length and time in its unit.
type kind struct{ mass, length, time int }

func (k kind) times(other kind, power int) kind {
	return kind{k.mass + power*other.mass, k.length + power*other.length, k.time + power*other.time}
}

// kindOf returns that of a value which is made of numbers and units. A symbol could be of any kind.
func (p *parser) kindOf(n *expr.Node) (k kind, known bool) {
	if p.isUnit(n) {
		u := p.units[n.Pos]
		return kind{u.mass, u.length, u.time}, true
	}
	if len(n.FreeNames()) == 0 {
		return k, true
	}
	switch n.Op {
	case expr.Add, expr.Neg:
		return p.kindOf(n.Args[0])
	case expr.Pow:
		base, known := p.kindOf(n.Args[0])
		power, err := new(eval.Env).Int(n.Args[1])
		return k.times(base, power), known && err == nil
	case expr.Mul, expr.Div:
		for at, part := range n.Args {
			own, known := p.kindOf(part)
			if !known {
				return k, false
			}
			if n.Op == expr.Div && at > 0 {
				k = k.times(own, -1)
			} else {
				k = k.times(own, 1)
			}
		}
		return k, true
	}
	return k, false
}

// hasOtherKind reports whether a value is plainly in units of another kind than the given one.
func (p *parser) hasOtherKind(value *expr.Node, wanted kind) bool {
	k, known := p.kindOf(value)
	return known && k != wanted && k != kind{}
}

// warnOfKind notices a unit that does not suit its name, such as kilograms that stand for their weight, as they do in older books.
func (p *parser) warnOfKind(name string, value *expr.Node) {
	uses := p.unitsIn(value)
	isForce := name == family.ForceSymbol || name == family.StiffnessSymbol
	isWrongForce := isForce && p.hasOtherKind(value, kind{mass: 1, length: 1, time: -2})
	for _, use := range uses {
		u := p.units[use.Pos]
		isPerArea := u.length == -2
		if u.mass == 1 && u.time == 0 && (isWrongForce || len(uses) == 1 && (isForce || isPerArea)) {
			p.reader.warn("%s is given in %s, which is read as a mass; a force takes kgf or tf", name, use.Name)
			return
		}
	}
	switch {
	case isWrongForce && name == family.StiffnessSymbol:
		p.reader.warn("%s is a modulus times an area, as in 200 GPa*10 cm2, but its unit is not that of a force", name)
	case isWrongForce:
		p.reader.warn("%s is a force, but its unit is not that of a force", name)
	case slices.Contains(p.reader.Lengths, name) && p.hasOtherKind(value, kind{length: 1}):
		p.reader.warn("%s is a dimension of the truss, but its unit is not that of a length", name)
	}
}
