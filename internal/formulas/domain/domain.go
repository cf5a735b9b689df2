// Package domain joins a formula to the whole points at which it means something.
//
// A printed formula leaves out what goes without saying: that n is at least 1, or that its
// last case ends with the last bar. A program that evaluates or compares formulas needs
// that said. This is what a public formulas.Formula holds.
package domain

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/rational"
)

// Formula is a formula and its domain. It is not changed once built.
type Formula struct {
	*typeset.Formula
	Domain
}

// Domain is a set of whole points. The zero value has no variables, and rules nothing out.
type Domain struct {
	// Variables are the orders, and then the indices of a bar group.
	Variables []Variable
	// Has, if set, reports whether the group has a bar at a point that gives all the variables values.
	Has func(point []int) (bool, error)
	// Extends says that the formula may be evaluated at other points too, as a sequence's may.
	Extends bool
}

// Variable is an order or an index.
type Variable struct {
	Name  string
	Index bool
	Least int // of an order
	// Value is the symbol of that name, until Substitute puts something for it.
	Value rational.Value
}

// Order returns the variable of an order.
func Order(name string, least int) Variable {
	return Variable{Name: name, Least: least, Value: rational.Symbol(name)}
}

// Index returns the variable of an index.
func Index(name string) Variable {
	return Variable{Name: name, Index: true, Value: rational.Symbol(name)}
}

// Free returns the variables that have been given no value.
func (d Domain) Free() []Variable {
	return slices.DeleteFunc(slices.Clone(d.Variables), func(v Variable) bool { return !v.Value.Equal(rational.Symbol(v.Name)) })
}

func names(variables []Variable) (list []string) {
	for _, v := range variables {
		list = append(list, v.Name)
	}
	return list
}

// Substitute returns what is left of the domain with the values of env put in. The error is
// expr.ErrUndefined if those values are known to lie outside it.
func (d Domain) Substitute(env *eval.Env) (Domain, error) {
	d.Variables = slices.Clone(d.Variables)
	var point []int
	for i, v := range d.Variables {
		value, err := env.Substitute(v.Value)
		if err != nil {
			return d, err
		}
		d.Variables[i].Value = value
		if !d.Extends && v.excludes(value) {
			return d, expr.ErrUndefined
		}
		if n, ok := value.Int(); ok {
			point = append(point, n)
		}
	}
	if d.Has == nil || len(point) < len(d.Variables) {
		return d, nil
	}
	has, err := d.Has(point)
	if err == nil && !has {
		err = expr.ErrUndefined
	}
	return d, err
}

func (v Variable) excludes(value rational.Value) bool {
	x, plain := value.Rat()
	if algebra.IsNumeric(value) && !(plain && x.IsInt()) {
		return true
	}
	sign, known := eval.Sign(value.Sub(rational.Whole(v.Least)))
	return !v.Index && known && sign < 0
}

// At returns the value of f with the values of env put in, and what is left of its domain.
func (f *Formula) At(env *eval.Env) (rational.Value, Domain, error) {
	rest, err := f.Substitute(env)
	if err != nil {
		return rational.Value{}, rest, err
	}
	// Has cannot be asked while a symbol is left, but the cases may still rule out i = 0 or i = n + 1.
	isOpen := func(v Variable) bool { return !algebra.IsNumeric(v.Value) }
	mayApply := func(b typeset.Branch) bool {
		holds, err := env.Holds(b.When)
		return holds || err != nil
	}
	if f.Has != nil && slices.ContainsFunc(rest.Variables, isOpen) && !slices.ContainsFunc(f.Branches, mayApply) {
		return rational.Value{}, rest, expr.ErrUndefined
	}
	value, err := env.Eval(f.Node())
	return value, rest, err
}
