package typeset

import (
	"cmp"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/rational"
)

// mostLettered is how many tables may each have a letter of its own. Beyond it, by taste,
// numbered letters are easier to find.
const mostLettered = 4

// ValueKey names the quantity of a form that a formula is for. Any other quantity
// defines the Placeholder of its name.
const ValueKey = "value"

// Formula is a result as it is printed.
type Formula struct {
	// Branches are tried in turn. Those for mechanisms come first.
	Branches []Branch
	// Otherwise, if set, is the value where no branch applies.
	Otherwise *expr.Node
	// Foreign marks a formula that a user wrote, to which the limits on size apply.
	Foreign bool
	// Sequences define letters as calls of expr.Periodic or expr.Recurrent, or as what comes up often, such as an angle.
	Sequences []Definition
	Lengths   []Definition
}

// Branch is one case of a formula.
type Branch struct {
	When *expr.Node // nil for "always"
	Void bool       // the truss is a mechanism, and the rest is empty
	Body *expr.Node
	// Where defines the letters in Body.
	Where []Definition
	// Plain is the same formula with a letter for each sequence of numbers.
	Plain Skeleton

	plain func() Skeleton // makes Plain, for the branches that are kept
}

// Formula lays out a form. Least gives the least value of each order, which goes without saying.
func (s *Style) Formula(form piecewise.Form, least []int) *Formula {
	f := &Formula{}
	list := blocks(form)
	for _, voids := range []bool{true, false} {
		for _, b := range list {
			if b.void != voids {
				continue
			}
			for _, branch := range s.branches(b, list, least) {
				f.add(branch)
			}
		}
	}
	tables := map[string]bool{}
	f.eachNode(func(n **expr.Node) {
		tree.Walk((*n), func(part *expr.Node) {
			if part.IsCall(expr.Periodic) {
				tables[notation.Plain.Print(part)] = true
			}
		})
	})
	var nodes []*expr.Node
	letters := &lettering{Style: s, formula: f, numbered: len(tables) > mostLettered}
	f.eachNode(func(n **expr.Node) {
		*n = letters.name(*n)
		nodes = append(nodes, *n)
	})
	f.Lengths = s.Lengths(nodes...)
	s.nameAngle(f)
	return f
}

// Constant returns the formula of a value with no cases.
func (s *Style) Constant(v value) *Formula {
	return s.Formula(piecewise.Point(piecewise.Sample{Values: map[string]value{ValueKey: s.NameRatios(v)}}), nil)
}

// add appends a branch, or widens an earlier one that says the same.
func (f *Formula) add(b Branch) {
	const longest = 40 // characters of a merged condition; by taste, half a line
	for i, old := range f.Branches {
		if old.When != nil && b.When != nil && notation.Plain.Print(old.Flat()) == notation.Plain.Print(b.Flat()) && (b.Void || Width(either(old.When, b.When)) <= longest) {
			f.Branches[i].When = either(old.When, b.When)
			return
		}
	}
	f.Branches = append(f.Branches, b)
}

// either returns "a or b", saying once what the two start with in common.
func either(a, b *expr.Node) *expr.Node {
	parts := func(n *expr.Node) []*expr.Node {
		if n.Op == expr.And {
			return n.Args
		}
		return []*expr.Node{n}
	}
	x, y, k := parts(a), parts(b), 0
	for k < min(len(x), len(y))-1 && notation.Plain.Print(x[k]) == notation.Plain.Print(y[k]) && !(strings.HasPrefix(x[k].Name, "<") && x[k].Args[1].Op == expr.Name) {
		k++
	}
	return expr.All(append(slices.Clone(x[:k]), expr.Either(expr.All(x[k:]...), expr.All(y[k:]...)))...)
}

// Letters returns the definitions of the coefficients and sequences, in either form of each branch.
func (f *Formula) Letters() []Definition {
	defs := slices.Clone(f.Sequences)
	for _, b := range f.Branches {
		defs = append(defs, b.Where...)
		for _, c := range b.Plain.Coefficients {
			defs = append(defs, c.Definition)
		}
	}
	return defs
}

// Relettered returns the formula with other names for some of its Letters.
func (f *Formula) Relettered(names map[string]string) *Formula {
	rename := func(n *expr.Node) *expr.Node {
		return tree.Rewrite(n, func(part *expr.Node) *expr.Node {
			if part.Op == expr.Name && names[part.Name] != "" {
				return expr.Var(names[part.Name])
			}
			return nil
		})
	}
	redefine := func(def *Definition) { def.Name, def.Value = cmp.Or(names[def.Name], def.Name), rename(def.Value) }
	g := *f
	g.Sequences, g.Branches = slices.Clone(f.Sequences), slices.Clone(f.Branches)
	for k := range g.Sequences {
		redefine(&g.Sequences[k])
	}
	for k := range g.Branches {
		b := &g.Branches[k]
		b.When, b.Body, b.Plain.Body = rename(b.When), rename(b.Body), rename(b.Plain.Body)
		b.Where, b.Plain.Coefficients = slices.Clone(b.Where), slices.Clone(b.Plain.Coefficients)
		for j := range b.Where {
			redefine(&b.Where[j])
		}
		for j := range b.Plain.Coefficients {
			redefine(&b.Plain.Coefficients[j].Definition)
		}
	}
	return &g
}

func (f *Formula) eachNode(visit func(**expr.Node)) {
	for i := range f.Branches {
		b := &f.Branches[i]
		visit(&b.Body)
		for j := range b.Where {
			visit(&b.Where[j].Value)
		}
		visit(&b.Plain.Body)
		for j := range b.Plain.Coefficients {
			visit(&b.Plain.Coefficients[j].Value)
		}
	}
}

// lettering names the tables and recurrences of a formula. A few tables are α, β, γ. Of
// many, those of the first coefficient are α₁, α₂, those of the next β₁, β₂, and so on.
type lettering struct {
	*Style
	formula  *Formula
	numbered bool
}

func (l *lettering) name(n *expr.Node) *expr.Node {
	f, stem := l.formula, ""
	return tree.Rewrite(n, func(part *expr.Node) *expr.Node {
		if !part.IsCall(expr.Periodic) && !part.IsCall(expr.Recurrent) {
			return nil
		}
		at := slices.IndexFunc(f.Sequences, func(d Definition) bool { return notation.Plain.Print(d.Value) == notation.Plain.Print(part) })
		if at < 0 {
			letters := strings.Fields("α β γ δ ε ζ η θ κ λ ν ξ σ τ φ χ ψ ω")
			switch {
			case part.IsCall(expr.Recurrent):
				letters = []string{"u", "v", "w"}
			case l.numbered && stem == "":
				stem = strings.TrimRight(l.Fresh(letters...), "₀₁₂₃₄₅₆₇₈₉")
				fallthrough
			case l.numbered:
				letters = []string{stem}
			}
			at = len(f.Sequences)
			f.Sequences = append(f.Sequences, Definition{l.Fresh(letters...), part})
		}
		if part.IsCall(expr.Recurrent) {
			return expr.Apply(f.Sequences[at].Name, part.Args[0])
		}
		return expr.Var(f.Sequences[at].Name)
	})
}

// Flat returns the body with its letters written out.
func (b Branch) Flat() *expr.Node {
	if b.Void {
		return &expr.Node{Op: expr.Undefined}
	}
	n := b.Body
	for i := range b.Where {
		n = inline(n, b.Where[i:i+1])
	}
	return n
}

// WriteOut returns an expression of f with its sequences and lengths written out.
func (f *Formula) WriteOut(n *expr.Node) *expr.Node { return inline(inline(n, f.Sequences), f.Lengths) }

// Node returns the whole formula as one expression in the family's own symbols.
func (f *Formula) Node() *expr.Node { return inline(f.Named(), f.Lengths) }

// Named is Node with the lengths still going by their names.
func (f *Formula) Named() *expr.Node {
	var args []*expr.Node
	for _, b := range f.Branches {
		args = append(args, inline(b.Flat(), f.Sequences))
		if b.When == nil {
			break
		}
		args = append(args, inline(b.When, f.Sequences))
	}
	if len(args)%2 == 0 && f.Otherwise != nil {
		args = append(args, f.Otherwise)
	} else if len(args)%2 == 0 { // the last branch is all that is left
		args = args[:len(args)-1]
	}
	if len(args) == 1 {
		return args[0]
	}
	return &expr.Node{Op: expr.Cases, Args: args}
}

// Choose returns the branch that applies at the values of env, or −1.
func (f *Formula) Choose(env *eval.Env) int {
	return slices.IndexFunc(f.Branches, func(b Branch) bool {
		holds, err := env.Holds(inline(b.When, f.Sequences))
		return holds && err == nil
	})
}

// Rename puts expressions for some names, throughout the formula.
func (f *Formula) Rename(with map[string]*expr.Node) {
	rename := func(n **expr.Node) { *n = tree.Replace((*n), with) }
	f.eachNode(rename)
	for k := range f.Branches {
		rename(&f.Branches[k].When)
	}
	for _, list := range [][]Definition{f.Lengths, f.Sequences} {
		for k := range list {
			rename(&list[k].Value)
		}
	}
}

// WithLengthNames returns a copy of the formula with a new name for each of its lengths.
func (f *Formula) WithLengthNames(names map[string]string) *Formula {
	g := *f
	g.Branches, g.Sequences, g.Lengths = slices.Clone(f.Branches), slices.Clone(f.Sequences), slices.Clone(f.Lengths)
	for k := range g.Branches {
		b := &g.Branches[k]
		b.Where, b.Plain.Coefficients = slices.Clone(b.Where), slices.Clone(b.Plain.Coefficients)
	}
	with := map[string]*expr.Node{}
	for k, l := range f.Lengths {
		g.Lengths[k].Name, with[l.Name] = names[l.Name], expr.Var(names[l.Name])
	}
	g.Rename(with)
	return &g
}

// DropConditionsOn leaves out the bounds on a variable, which the caller knows to say nothing.
func (f *Formula) DropConditionsOn(name string) {
	for k, b := range f.Branches {
		if b.When == nil || b.When.Op != expr.And {
			continue
		}
		isBound := func(n *expr.Node) bool {
			return n.Op == expr.Compare && slices.ContainsFunc(n.Args, func(side *expr.Node) bool { return side.Op == expr.Name && side.Name == name })
		}
		f.Branches[k].When = expr.All(slices.DeleteFunc(slices.Clone(b.When.Args), isBound)...)
	}
}

// Width measures how much a formula gives a person to read.
func (f *Formula) Width() (width int) {
	for _, b := range f.Branches {
		if !b.Void {
			width += b.cost()
		}
	}
	for _, d := range slices.Concat(f.Lengths, f.Sequences) {
		width += Width(d.Value)
	}
	return width
}

// IsVoidClass reports whether the truss is a mechanism at every value of an order that
// leaves a remainder. It goes by the conditions that speak of remainders alone.
func (f *Formula) IsVoidClass(order string, class eval.Class) bool {
	return slices.ContainsFunc(f.Branches, func(b Branch) bool {
		if !b.Void || b.When == nil {
			return false
		}
		void, cycle := true, class.Period
		tree.Walk(b.When, func(n *expr.Node) {
			if n.IsCall("mod") {
				modulus, _ := eval.Own().Int(n.Args[1])
				cycle = rational.LCM(cycle, max(1, modulus))
			}
			void = void && (n.Op != expr.Compare || n.Args[0].IsCall("mod"))
		})
		for n := class.Residue; n < cycle && void; n += class.Period {
			holds, err := piecewise.Where([]string{order}, []int{n}).Holds(b.When)
			void = holds && err == nil
		}
		return void
	})
}

// WithSequences returns an expression of f with its sequences written out.
func (f *Formula) WithSequences(n *expr.Node) *expr.Node { return inline(n, f.Sequences) }

// without returns a condition less those of its parts that go without saying.
func without(when *expr.Node, isKnown func(*expr.Node) bool) *expr.Node {
	if when == nil || when.Op != expr.And {
		return expr.All(slices.DeleteFunc([]*expr.Node{when}, func(n *expr.Node) bool { return n == nil || isKnown(n) })...)
	}
	return expr.All(slices.DeleteFunc(slices.Clone(when.Args), isKnown)...)
}

// Within leaves a range of a variable out of the conditions that state just that.
func (f *Formula) Within(name string, from, to value) {
	isEnd := func(n *expr.Node, side int, end value) bool {
		if n.Op != expr.Compare || n.Name != "<=" || n.Args[1-side].Op != expr.Name || n.Args[1-side].Name != name {
			return false
		}
		v, err := eval.Own().Eval(n.Args[side])
		return err == nil && v.Equal(end)
	}
	isFrom, isTo := func(n *expr.Node) bool { return isEnd(n, 0, from) }, func(n *expr.Node) bool { return isEnd(n, 1, to) }
	for k, b := range f.Branches {
		if b.When != nil && b.When.Op == expr.And && slices.ContainsFunc(b.When.Args, isFrom) && slices.ContainsFunc(b.When.Args, isTo) {
			f.Branches[k].When = without(b.When, func(n *expr.Node) bool { return isFrom(n) || isTo(n) })
		}
	}
}
