package family

import (
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/typo"
)

// With returns the family with values for some of its orders and symbols. A symbol's
// value may bring in new symbols, as in a = L/n. A let that is linear in one order,
// such as n = 2k + 1, may be set in place of that order.
func (f *Family) With(settings ...model.Definition) (*Family, error) {
	g := *f
	g.Orders = slices.Clone(f.Orders)
	g.Symbols = slices.Clone(f.Symbols)
	g.Settings = slices.Clone(f.Settings)
	g.Fixed = slices.Clone(f.Fixed)
	settings = slices.Clone(settings)
	for k, s := range settings {
		settings[k].Name = notation.Known(s.Name, func(name string) bool { return slices.Contains(f.Names(), name) })
		for _, use := range s.Value.FreeNames() {
			if known := g.Names(); !slices.Contains(known, use.Name) {
				if slices.ContainsFunc(known, func(k string) bool { return typo.Latin(k) == typo.Latin(use.Name) }) {
					return nil, notation.UnknownName(use, known)
				}
				g.Symbols = append(g.Symbols, use.Name)
			}
		}
	}
	for _, s := range settings {
		if err := g.set(s); err != nil {
			return nil, err
		}
	}
	err := g.settleAngles(settings)
	if err != nil {
		return nil, err
	}
	for _, s := range g.Settings {
		if g.Uses(s.Value, s.Name) {
			return nil, fmt.Errorf("the value of %s depends on %[1]s itself; use a new name, as in a=L/n", s.Name)
		}
		v, err := g.Env().Eval(s.Value)
		if err != nil {
			return nil, fmt.Errorf("the value of %s: %s", s.Name, source.At(source.Pos{}, err).Msg)
		}
		// A camber of zero is a fair question; a length or stiffness of zero is caught where it is used.
		if sign, known := eval.Sign(v); known && sign < 0 && !g.IsWhole(s.Name) {
			return nil, fmt.Errorf("%s is a positive symbol, and cannot be %s", s.Name, notation.Plain.Print(s.Value))
		}
	}
	g.makeRoom()
	return &g, nil
}

// IsDimension reports whether a symbol goes into the coordinates, and so is a length.
func (f *Family) IsDimension(symbol string) bool {
	_, isTangent := eval.AngleName(symbol)
	return !isTangent && f.angleAt(symbol) < 0 && slices.ContainsFunc(f.Nodes, func(n model.NodeLine) bool {
		return slices.ContainsFunc(n.At.Parts, func(part *expr.Node) bool { return f.Uses(part, symbol) })
	})
}

// IsStructural reports whether a symbol or an angle goes into a joint, a bar, a support or a find.
func (f *Family) IsStructural(symbol string) bool {
	nodes := f.Structure()
	for _, l := range f.Finds {
		nodes = append(nodes, l.Uses()...)
	}
	return slices.ContainsFunc(nodes, func(n *expr.Node) bool { return f.Uses(n, symbol) })
}

func (f *Family) set(s model.Definition) error {
	if slices.ContainsFunc(f.Settings, func(old model.Definition) bool { return old.Name == s.Name }) {
		return fmt.Errorf("%s is given a value twice", s.Name)
	}
	if at := slices.Index(f.Symbols, f.symbolOf(s.Name)); at >= 0 {
		f.Symbols = slices.Delete(f.Symbols, at, at+1)
		f.Settings = append(f.Settings, s)
		return nil
	}
	if isPosition, err := f.setPosition(s); isPosition {
		return err
	}
	at, value, err := f.OrderFor(s)
	if err != nil {
		return err
	}
	name := f.Orders[at].Name
	if f.Fixed == nil {
		f.first = f.Orders[at]
	}
	f.Orders = slices.Delete(f.Orders, at, at+1)
	f.Fixed = append(f.Fixed, name)
	f.Settings = append(f.Settings, model.Definition{Name: name, Value: value})
	return nil
}

// OrderFor returns which order a setting fixes, and its value: a whole number, or a
// whole multiple of the other order plus a whole number.
func (f *Family) OrderFor(s model.Definition) (at int, value *expr.Node, err error) {
	if !slices.Contains(f.Names(), s.Name) {
		return 0, nil, fmt.Errorf("%s has no order or symbol %q%s", f.File, s.Name, typo.Choices(s.Name, slices.Concat(f.OrderNames(), f.PositionNames(), f.Settable())))
	}
	env := f.Env()
	meaning, err := env.Eval(expr.Var(s.Name))
	names := algebra.Symbols(meaning)
	num, den := meaning.In(append(names, "")[0])
	at = slices.Index(f.OrderNames(), append(names, "")[0])
	if err != nil || at < 0 || len(names) != 1 || len(num) != 2 || len(den) != 1 {
		return 0, nil, fmt.Errorf("%s is defined in the file; set the orders and symbols that it is made of", s.Name)
	}
	order := f.Orders[at]
	v, err := env.Eval(s.Value)
	if err != nil {
		return 0, nil, fmt.Errorf("the value of %s: %s", s.Name, source.At(source.Pos{}, err).Msg)
	}
	v = v.Mul(den[0]).Sub(num[0]).Div(num[1])
	others := slices.Delete(f.OrderNames(), at, at+1)
	whole := v.Den().IsConst() && !v.Has(func(x *rational.Var) bool { return !slices.Contains(others, x.Name) }) &&
		!slices.ContainsFunc(v.Num(), func(t rational.Term) bool { return !t.Coef.IsInt() || len(t.Mono) > 0 && t.Coef.Sign() < 0 })
	if !whole {
		return 0, nil, fmt.Errorf("the order %s must be a whole number, but %s = %s makes it %s", order.Name, s.Name, notation.Plain.Print(s.Value), notation.Plain.Print(algebra.FromValue(v)))
	}
	if least, _ := f.Env(f.Least()...).Substitute(v); least.Coef().Cmp(rational.Int(order.Least)) < 0 {
		return 0, nil, fmt.Errorf("%s starts at %s = %d, and cannot have %[2]s = %[4]s", f.File, order.Name, order.Least, least)
	}
	return at, algebra.FromValue(v), nil
}

// Freed returns the family with its one order free again, and the value that a setting gave that. It
// fails for any other.
func (f *Family) Freed() (_ *Family, n int, ok bool) {
	if len(f.Fixed) != 1 || len(f.Orders) > 0 {
		return nil, 0, false
	}
	n, err := f.Env().Int(expr.Var(f.first.Name))
	g := *f
	g.Orders, g.Fixed = []model.Order{f.first}, nil
	g.Settings = slices.DeleteFunc(slices.Clone(f.Settings), func(s model.Definition) bool { return s.Name == f.first.Name })
	return &g, n, err == nil
}

// Only returns the family with just the loads, finds and positions that some results need.
func (f *Family) Only(results []model.Result) *Family {
	g := *f
	g.Model = *f.Model.Only(results)
	return &g
}

// WithLetters returns the family with the picked lengths as symbols of their own, except
// for any that a support uses: whether a truss is rigid must not rest on a letter.
func (f *Family) WithLetters(pick func(name string) bool) *Family {
	g := *f
	g.Lengths = slices.DeleteFunc(slices.Clone(f.Lengths), func(l model.Definition) bool {
		return pick(l.Name) && !slices.ContainsFunc(f.Supports, func(s model.SupportLine) bool {
			return slices.ContainsFunc(s.Along, func(v model.Vector) bool { return f.Uses(expr.Sum(v.Parts...), l.Name) })
		})
	})
	return &g
}

// WithNumbers returns the family with a number for each symbol that has none.
func (f *Family) WithNumbers(number func(symbol string) rational.Rat) *Family {
	g := *f
	g.Symbols = nil
	g.Settings = slices.Clone(f.Settings)
	for _, s := range f.Symbols {
		g.Settings = append(g.Settings, model.Definition{Name: s, Value: expr.Number(number(s))})
	}
	return &g
}
