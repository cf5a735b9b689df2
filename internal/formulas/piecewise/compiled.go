package piecewise

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/rational"
)

// Compiled is a form made ready for many points, such as all the bars of a group. Most of its
// values are numbers polynomial in the variables, times a few fixed factors, and need no algebra.
type Compiled struct {
	form  Form
	names []string
	cases []compiledCase
}

type compiledCase struct {
	bounds [][2]function
	values map[string]test // nil until a point falls in the case
}

// function is a value in the variables.
type function func(point []int) (rational.Value, error)

// test reports whether a value in the variables is the wanted one at a point.
type test func(point []int, want rational.Value) bool

// Compile prepares a form whose variables are the names. The result serves one goroutine.
func (f Form) Compile(names []string) *Compiled {
	c := &Compiled{form: f, names: names, cases: make([]compiledCase, len(f))}
	for k := range f {
		for _, s := range f[k].Spans {
			c.cases[k].bounds = append(c.cases[k].bounds, [2]function{c.compile(s.From), c.compile(s.To)})
		}
	}
	return c
}

func (c *Compiled) compile(v rational.Value) function {
	uses, isVariable := algebra.Uses(c.names...), rational.Named(c.names...)
	if !v.Has(uses) {
		return func([]int) (rational.Value, error) { return v, nil }
	}
	if v.Den().Has(uses) || v.Has(func(x *rational.Var) bool { return uses(x) && !isVariable(x) }) {
		return func(point []int) (rational.Value, error) {
			env := Where(c.names, point)
			env.KeepSums = true // as in Restrict
			return env.Substitute(v)
		}
	}
	groups := v.Num().Collect(func(x *rational.Var) bool { return !isVariable(x) })
	factors := make([]rational.Value, len(groups))
	for k, g := range groups {
		factors[k] = rational.Quo(g.Mono.Poly(), v.Den())
	}
	return func(point []int) (sum rational.Value, _ error) {
		for k, g := range groups {
			var number rational.Rat
			for _, t := range g.Coef {
				for _, power := range t.Mono {
					t.Coef = t.Coef.Mul(rational.Int(point[slices.Index(c.names, power.Var.Name)]).Pow(power.Exp))
				}
				number = number.Add(t.Coef)
			}
			sum = sum.Add(factors[k].Scale(number))
		}
		return sum, nil
	}
}

// compileTest multiplies out a fixed denominator that is a sum, since reducing a fraction at every point is slow.
func (c *Compiled) compileTest(v rational.Value) test {
	den := v.Den()
	if len(den) == 1 || den.Has(algebra.Uses(c.names...)) || v.Has(rational.IsRoot) {
		f := c.compile(v)
		return func(point []int, want rational.Value) bool {
			got, err := f(point)
			return err == nil && got.Equal(want)
		}
	}
	numerator := c.compile(v.Num().Value())
	return func(point []int, want rational.Value) bool {
		num, err := numerator(point)
		if err != nil {
			return false
		}
		if num.Has(rational.IsRoot) || want.Has(rational.IsRoot) {
			return num.Div(den.Value()).Equal(want)
		}
		return num.Num().Mul(want.Den()).Equal(want.Num().Mul(num.Den()).Mul(den))
	}
}

func (c *Compiled) applies(k int, point []int) bool {
	for i, s := range c.form[k].Spans {
		if rational.Mod(point[i], s.Period) != s.Residue {
			return false
		}
		from, errFrom := c.cases[k].bounds[i][0](point)
		to, errTo := c.cases[k].bounds[i][1](point)
		if n := rational.Int(point[i]); errFrom != nil || errTo != nil || n.Cmp(from.Coef()) < 0 || !s.Open && n.Cmp(to.Coef()) > 0 {
			return false
		}
	}
	return true
}

// Gives reports whether some case applies at a point, and all that do give the sample.
func (c *Compiled) Gives(point []int, want Sample) bool {
	found := false
	for k := range c.form {
		if !c.applies(k, point) {
			continue
		}
		if !c.gives(k, point, want) {
			return false
		}
		found = true
	}
	return found
}

func (c *Compiled) gives(k int, point []int, want Sample) bool {
	if c.cases[k].values == nil {
		c.cases[k].values = map[string]test{}
		for key, v := range c.form[k].Values {
			c.cases[k].values[key] = c.compileTest(v)
		}
	}
	values := c.cases[k].values
	for key, is := range values {
		if !is(point, want.Values[key]) {
			return false
		}
	}
	for key, v := range want.Values {
		if values[key] == nil && !v.IsZero() {
			return false
		}
	}
	return c.form[k].Void == want.Void
}
