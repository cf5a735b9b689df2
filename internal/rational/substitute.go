package rational

import "errors"

// ErrDivisionByZero reports a substitution that makes a denominator vanish.
var ErrDivisionByZero = errors.New("division by zero")

// Replacer gives the value to put for a variable, or false to keep the variable.
type Replacer func(*Var) (Value, bool, error)

// With returns the Replacer that looks variables up by name.
func With(values map[string]Value) Replacer {
	return func(v *Var) (Value, bool, error) {
		x, ok := values[v.Name]
		return x, ok, nil
	}
}

// Substitute replaces variables in x, all at once and under roots too.
func (x Value) Substitute(replace Replacer) (Value, error) {
	s := substitution{}
	for _, v := range x.Vars() {
		y, ok, err := replace(v)
		if !ok && err == nil && v.Square != nil && !v.Square.IsConst() {
			square := v.Square.Value()
			y, err = square.Substitute(replace)
			if err == nil && !y.Equal(square) {
				y, err = y.AnyRoot()
				ok = true
			}
		}
		if err != nil {
			return Value{}, err
		}
		if ok && !y.is(v) {
			s[v.Name] = y
		}
	}
	if len(s) == 0 {
		return x, nil
	}
	den := s.apply(x.shape.den)
	if den.IsZero() {
		return Value{}, ErrDivisionByZero
	}
	return s.apply(x.shape.num).Div(den).Scale(x.coef), nil
}

// is reports whether x is the plain symbol v. An Env gives that for a name with no value.
func (x Value) is(v *Var) bool {
	if x.Size() != 1 || !x.coef.IsOne() || !x.shape.den.IsConst() {
		return false
	}
	m := x.shape.num[0].Mono
	return len(m) == 1 && m[0].Exp == 1 && *m[0].Var == Var{Name: v.Name, Meter: m[0].Var.Meter} && v.Square == nil && v.Atom == nil
}

// substitution has values for some variables, by their names.
type substitution map[string]Value

func (s substitution) apply(p Poly) Value {
	// Numbers go in first, term by term, which is the whole job in most calls.
	terms := make([]Term, len(p))
	symbolic := false
	for i, t := range p {
		terms[i].Coef = t.Coef
		for _, f := range t.Mono {
			y, found := s[f.Var.Name]
			if found && y.shape == nil {
				terms[i].Coef = terms[i].Coef.Mul(y.coef.Pow(f.Exp))
				continue
			}
			symbolic = symbolic || found
			terms[i].Mono = append(terms[i].Mono, f)
		}
	}
	p = NewPoly(terms)
	if !symbolic {
		return coprime(Int(1), p, one)
	}
	byDenominator := map[string][]Term{} // the numerators over each add up with no GCD
	var denominators []Poly
	for _, g := range p.Collect(func(v *Var) bool { _, found := s[v.Name]; return found }) {
		part := Whole(1)
		for _, f := range g.Mono {
			part = part.Mul(s[f.Var.Name].Pow(f.Exp))
		}
		key := part.Den().String()
		if _, isKnown := byDenominator[key]; !isKnown {
			denominators = append(denominators, part.Den())
		}
		byDenominator[key] = append(byDenominator[key], part.Num().Mul(g.Coef)...)
	}
	var parts []Value
	for _, den := range denominators {
		parts = append(parts, Quo(NewPoly(byDenominator[den.String()]), den))
	}
	return Sum(parts)
}
