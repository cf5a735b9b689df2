package typeset

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/factoring"
)

type value = rational.Value

// Definition gives a name its meaning.
type Definition struct {
	Name  string
	Value *expr.Node
}

// Style knows the names of one family. It makes up names as it needs them, so it
// serves one goroutine; Clone makes another.
type Style struct {
	// Variables are the orders and then the indices.
	Variables []string
	// Symbols are in the order in which they are to be printed.
	Symbols []string
	// Lead and Trail are the symbols that come first and last in a product: P and EF.
	Lead, Trail string
	// Factors are the symbols that are pure numbers, such as a ratio of stiffnesses. They
	// stand before the others in a product.
	Factors []string
	// Taken are further names that must not be made up.
	Taken []string

	indices []string // the last of the Variables
	// hasTurns says that the joints turn from panel to panel. A sine of that angle then counts as a function of the orders.
	hasTurns bool
	summed   []string // the indices of sums, from the outermost in
	lengths  []length
	ratios   []namedRatio
}

// AddIndices makes names the indices of a bar group, or of a sum.
func (s *Style) AddIndices(names ...string) {
	for _, name := range names {
		if !slices.Contains(s.Variables, name) {
			s.Variables, s.indices = append(s.Variables, name), append(slices.Clip(s.indices), name)
		}
	}
}

type length struct {
	Definition
	root, square value
	declared     bool
	rational     bool // it has no root
}

// Clone returns a copy that can go on separately.
func (s *Style) Clone() *Style {
	c := *s
	c.Variables = slices.Clip(s.Variables)
	c.Taken = slices.Clip(s.Taken)
	c.lengths = slices.Clip(s.lengths)
	c.summed = slices.Clip(s.summed)
	return &c
}

func (s *Style) length(name string) int {
	return slices.IndexFunc(s.lengths, func(l length) bool { return l.Name == name })
}

// IsLength reports whether a name is that of a length.
func (s *Style) IsLength(name string) bool { return s.length(name) >= 0 }

// IsFree reports whether a name has no meaning yet.
func (s *Style) IsFree(name string) bool {
	return s.length(name) < 0 && !slices.Contains(s.Variables, name) && !slices.Contains(s.Symbols, name) && !slices.Contains(s.Taken, name)
}

// Fresh takes the first free one of the names; after those, the last one with a number.
func (s *Style) Fresh(names ...string) string {
	for k := 0; ; k++ {
		name := names[min(k, len(names)-1)]
		if k >= len(names) {
			name = numbered(name, k-len(names)+1)
		}
		if s.IsFree(name) {
			s.Taken = append(s.Taken, name)
			return name
		}
	}
}

// Numbered takes the first free one of K₁, K₂ and so on, for a stem K.
func (s *Style) Numbered(stem string) string {
	k := 1
	for !s.IsFree(numbered(stem, k)) {
		k++
	}
	return s.Fresh(numbered(stem, k))
}

func numbered(stem string, k int) string {
	return stem + strings.Map(func(r rune) rune { return '₀' + r - '0' }, strconv.Itoa(k))
}

// Declare makes a length's name known, with its value and the way to print that.
// A name for a mere multiple of a symbol, or for a number, is not worth printing.
func (s *Style) Declare(name string, v value, written *expr.Node) {
	hasRoot := v.Has(rational.IsRoot)
	if square := v.Mul(v); !algebra.IsNumeric(v) && !square.Has(isSymbolicRoot) && (hasRoot || v.Size() > 1) {
		if written == nil {
			written = s.root(square)
		}
		s.lengths = append(s.lengths, length{Definition{name, written}, v, square, true, !hasRoot})
	}
}

// Adopt takes over the names that a formula made up, with the values of env put in.
func (s *Style) Adopt(lengths []Definition, env *eval.Env) {
	for _, l := range lengths {
		isLength := l.Value.Op == expr.Call // and no ratio, nor a part of one
		if v, err := env.Eval(l.Value); err == nil && s.IsFree(l.Name) && isLength {
			s.Declare(l.Name, v, nil)
		}
	}
}

// isSymbolicRoot picks the roots of symbols, except 1/cos φ, which is not printed as one.
func isSymbolicRoot(v *rational.Var) bool {
	return rational.IsRoot(v) && !rational.IsNumericRoot(v) && !isSecant(v) && !algebra.IsNumeric(v.Value())
}

// root writes √square, as one root with no factor before it unless it is rational.
func (s *Style) root(square value) *expr.Node {
	bare := Style{Variables: s.Variables, Symbols: s.Symbols}
	if v, err := square.Sqrt(); err == nil && !v.Has(isSymbolicRoot) {
		return bare.Inline(v)
	}
	if v, ok := denested(square.Num()); ok && square.Den().IsConst() {
		return bare.Inline(v)
	}
	// A squared length is often one square and the square of a sum.
	for i := 0; square.Size() > 3 && square.Den().IsConst() && i < square.Size(); i++ {
		first := square.Num()[i : i+1].Value()
		if rest := square.Sub(first); first.Coef().Sign() > 0 && rest.Coef().Sign() > 0 {
			if _, factors := factoring.Factor(rest.Num()); !slices.ContainsFunc(factors, func(f rational.Factor) bool { return f.Exp%2 == 1 }) {
				return expr.Apply("sqrt", expr.Sum(bare.setter().term(first.Num()), bare.setter().term(rest.Num())))
			}
		}
	}
	return expr.Apply("sqrt", bare.Inline(square))
}

// Length returns √square with a name standing for any root of symbols, so that its
// cube stays c³. Sign gives the signs of polynomials, as for Value.SqrtWith. The
// components of the bar, if given, make a new name's definition easier to read.
func (s *Style) Length(square value, sign func(rational.Poly) int, components ...value) (value, error) {
	const largestRatio = 8 // chosen by trial: a bulkier multiple of a name reads worse than a new name
	for _, l := range s.lengths {
		// A name such as √2·a, or h + f, stands only for its multiples by numbers and orders.
		ratio := square.Div(l.square)
		loose := l.square.Size() > 1 && !l.rational
		if ratio.Size() > largestRatio || !loose && ratio.Has(func(v *rational.Var) bool { return s.kind(v) != whole }) {
			continue
		}
		if k, err := ratio.SqrtWith(sign); err == nil && !k.Has(isSymbolicRoot) && (!k.Has(rational.IsRoot) || loose && !l.declared) {
			return k.Mul(rational.Symbol(l.Name)), nil
		}
	}
	v, err := square.SqrtWith(sign)
	if err == rational.ErrNestedRoot {
		v, err = square.AnyRoot()
	}
	if err != nil {
		return v, err
	}
	if roots := slices.DeleteFunc(v.Vars(), func(x *rational.Var) bool { return !needsName(x) }); len(roots) == 1 && len(components) > 0 {
		// Keep the bar's own components, cleared of denominators and common factors.
		var common rational.Rat
		for _, c := range components {
			common = common.GCD(c.Coef())
		}
		scale := withoutAngles(v.Div(roots[0].Value())).Shape().Scale(common)
		if !s.hasRoot(roots[0]) && !scale.Has(isSymbolicRoot) {
			scale, _ = scale.Substitute(func(x *rational.Var) (value, bool, error) { return scale.One(), rational.IsRoot(x), nil })
			return s.define(square.Div(scale.Mul(scale)), components, scale).Mul(scale), nil
		}
	}
	return s.nameRoots(v), nil
}

// LengthInside returns Length for one case of a form. It judges signs by a point inside the case, which a proof or a verification then covers.
func (s *Style) LengthInside(spans []piecewise.Span) func(square value) (value, error) {
	inside := rational.With(Inside(spans))
	sign := func(p rational.Poly) int {
		if s := p.Sign(); s != 0 {
			return s
		}
		v, _ := p.Value().Substitute(inside)
		s, known := eval.Sign(v)
		if !known {
			return 0
		}
		return s
	}
	return func(square value) (value, error) { return s.Length(square, sign) }
}

func (s *Style) define(square value, components []value, scale value) value {
	written := s.root(square)
	if slices.ContainsFunc(components, func(c value) bool { return c.Div(scale).Size() > 1 }) {
		var terms []*expr.Node
		for _, c := range components {
			terms = append(terms, (&Style{Variables: s.Variables, Symbols: s.Symbols}).Inline(c.Div(scale).Pow(2)))
		}
		written = expr.Apply("sqrt", expr.Sum(terms...))
	}
	name := s.FreshLength(written, s.indices)
	root, _ := square.AnyRoot()
	s.lengths = append(s.lengths, length{Definition: Definition{name, written}, root: root, square: square})
	return rational.Symbol(name)
}

// FreshLength takes a name for a length. One that changes with some of the indices shows it, as d_i.
func (s *Style) FreshLength(written *expr.Node, indices []string) string {
	name := s.Fresh("c", "d", "g", "s", "w", "l")
	used := slices.DeleteFunc(slices.Clone(indices), func(index string) bool { return !written.Mentions(index) })
	if len(used) > 0 && len(name) == 1 {
		return s.Fresh(name + "_" + strings.Join(used, ""))
	}
	return name
}

// needsName picks roots of symbols, except |h − f|, which reads well as it is.
func needsName(v *rational.Var) bool { return isSymbolicRoot(v) && absolute(v) == nil }

// isUnnamedLength picks the roots that need a name, except that of a ratio: it may be negative, and joins the ratio's powers.
func (s *Style) isUnnamedLength(v *rational.Var) bool { return needsName(v) && !s.holdsRatio(v) }

// absolute returns p if v is |p|.
func absolute(v *rational.Var) rational.Poly {
	if c, factors := factoring.Factor(*v.Square); c.IsOne() && len(factors) == 1 && factors[0].Exp == 2 {
		return factors[0].Poly
	}
	return nil
}

// named returns a root as a multiple of a known length.
func (s *Style) named(root *rational.Var) (value, bool) {
	for _, l := range s.lengths {
		if ratio := root.Square.Value().Div(l.square); withoutAngles(ratio).Size() <= 1 && !l.rational {
			if k, err := ratio.Sqrt(); err == nil && !k.Has(isSymbolicRoot) {
				return k.Mul(rational.Symbol(l.Name)), true
			}
		}
	}
	return value{}, false
}

func (s *Style) hasRoot(root *rational.Var) bool {
	_, ok := s.named(root)
	return ok
}

// nameRoots puts names for the roots of symbols in v.
func (s *Style) nameRoots(v value) value {
	if !v.Has(isSymbolicRoot) {
		return v
	}
	v, _ = v.Substitute(func(x *rational.Var) (value, bool, error) {
		if !s.isUnnamedLength(x) {
			return x.Value(), rational.IsRoot(x), nil
		}
		if named, ok := s.named(x); ok {
			return named, true, nil
		}
		return s.define(x.Square.Value(), nil, v.One()), true, nil
	})
	return v
}

// Lettered returns v with names for its roots of symbols.
func (s *Style) Lettered(v value) value { return s.nameRoots(v) }

// WithRoots undoes Lettered, outside the sums and functions of v.
func (s *Style) WithRoots(v value) value {
	expanded, err := v.Substitute(func(x *rational.Var) (value, bool, error) {
		if at := s.length(x.Name); at >= 0 {
			return s.lengths[at].root, true, nil
		}
		return x.Value(), true, nil
	})
	if err != nil {
		return v
	}
	return expanded
}

// WithLengthPowers is Cubes for a value that may have names of lengths already, and their squares in its denominator. One with no root stays as it is.
func (s *Style) WithLengthPowers(v value) value {
	if !slices.ContainsFunc(v.Vars(), s.isUnnamedLength) {
		return v
	}
	v = s.nameRoots(v)
	for _, l := range s.lengths {
		letter := rational.Symbol(l.Name)
		for v.Has(rational.Named(l.Name)) && l.square.Size() > 1 && len(v.Mul(l.square).Den()) < len(v.Den()) {
			v = v.Mul(l.square).Div(letter.Pow(2))
		}
	}
	below, _ := v.Den().CommonMonomial().Split(func(x *rational.Var) bool { return s.IsLength(x.Name) })
	lengths := below.Poly().Value()
	return s.Cubes(v.Mul(lengths.Pow(2))).Div(lengths.Pow(2))
}

// Cubes returns v with names for its roots, and with c³ wherever it has c·(a² + h²).
func (s *Style) Cubes(v value) value {
	v = s.nameRoots(v)
	var terms []value
	for _, g := range v.Num().Collect(func(x *rational.Var) bool { return s.length(x.Name) >= 0 }) {
		term := g.Coef.Value()
		for _, f := range g.Mono {
			square := s.lengths[s.length(f.Var.Name)].square
			for square.Size() > 1 && !s.lengths[s.length(f.Var.Name)].rational && term.Div(square).Den().IsConst() {
				term, f.Exp = term.Div(square), f.Exp+2
			}
			term = term.Mul(f.Var.Value().Pow(f.Exp))
		}
		terms = append(terms, term)
	}
	return rational.Sum(terms).Div(v.Den().Value())
}

// Expand returns v with true roots in place of the names of lengths, and with the
// values of env put in.
func (s *Style) Expand(v value, env *eval.Env) (value, error) {
	return v.Substitute(func(x *rational.Var) (value, bool, error) {
		if at := s.length(x.Name); at >= 0 {
			y, err := env.Substitute(s.lengths[at].root)
			return y, true, err
		}
		if x.Atom != nil {
			y, err := env.Eval(s.Unname(algebra.AtomOf(x)))
			return y, true, err
		}
		return env.Replace(x)
	})
}

// Unname returns n with the lengths written out.
func (s *Style) Unname(n *expr.Node) *expr.Node { return inline(n, s.Lengths(n)) }

// Lengths returns the definitions of the lengths and ratios that the expressions use. Each may use those before it.
func (s *Style) Lengths(nodes ...*expr.Node) (used []Definition) {
	names := map[string]bool{}
	for _, n := range nodes {
		tree.Walk(n, func(part *expr.Node) { names[part.Name] = names[part.Name] || part.Op == expr.Name })
	}
	ratios := s.ratioDefinitions(names)
	for _, l := range s.lengths {
		if names[l.Name] {
			used = append(used, l.Definition)
		}
	}
	return append(used, ratios...)
}

func inline(n *expr.Node, defs []Definition) *expr.Node {
	if len(defs) == 0 {
		return n
	}
	with := map[string]*expr.Node{}
	for _, d := range defs {
		if d.Value.Mentions(slices.Collect(maps.Keys(with))...) {
			d.Value = tree.Replace(d.Value, with)
		}
		with[d.Name] = d.Value
	}
	return tree.Rewrite(n, func(part *expr.Node) *expr.Node {
		if part.Op == expr.Name || part.Op == expr.Call && !notation.IsFunction(part.Name) {
			return with[part.Name]
		}
		return nil
	})
}

// kind is the part that a variable plays in a formula.
type kind int

const (
	numeric  kind = iota // √2, π
	tabled               // a periodic number that a table gives
	whole                // an order or an index, or a coefficient that stands for a formula in them
	ofOrders             // a function of those: 2ⁿ, (−1)ⁿ, a harmonic number
	symbol
	compound // a length, an open sum, a redundant: what a sum is collected by first
)

func (s *Style) kind(v *rational.Var) kind {
	atom := algebra.AtomOf(v)
	switch {
	case atom != nil && atom.IsCall("sum"), isSymbolicRoot(v), v.Role == rational.Placeholder:
		return compound
	case atom != nil && atom.IsCall(expr.Periodic):
		return tabled
	case atom != nil && (atom.Mentions(s.Variables...) || s.hasTurns && atom.IsTrigonometric() && len(atom.FreeNames()) > 0):
		return ofOrders
	case isSecant(v) && !algebra.IsNumeric(v.Value()):
		return symbol
	case rational.IsRoot(v), atom != nil && len(atom.FreeNames()) == 0:
		return numeric
	case slices.Contains(s.Variables, v.Name), v.Role == rational.Coefficient, s.isRatio(v):
		return whole
	case s.length(v.Name) >= 0:
		return compound
	}
	return symbol
}

func (s *Style) atLeast(k kind) func(*rational.Var) bool {
	return func(v *rational.Var) bool { return s.kind(v) >= k }
}

// Placeholder returns a variable for a quantity that is defined beside the formula.
func Placeholder(name string) value { return rational.Placeholder.Var(name).Value() }

// compareVars orders variables for print.
func (s *Style) compareVars(a, b *rational.Var) int {
	const band = 1000 // ranks for each kind: more than there are names
	rank := func(v *rational.Var) int {
		k := s.kind(v)
		switch {
		case v.Name == s.Trail:
			return 9 * band
		case k == symbol && isAngular(v):
			return band*int(k+1) - 1
		case k == compound && s.length(v.Name) < 0:
			return 8 * band
		}
		return band*int(k) + 1 + max(slices.Index(s.Variables, v.Name), slices.Index(s.Symbols, v.Name), s.length(v.Name))
	}
	if c := rank(a) - rank(b); c != 0 {
		return c
	}
	return strings.Compare(a.Name, b.Name)
}
