package maple

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/maple/sheet"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source/typo"
)

// largestTidied is the size up to which a part is multiplied out. A larger one is judged to
// read better as it was written.
const largestTidied = 12

// entry is the function by which an expression reads an array: entry(x, index).
const entry = "entry"

// unknown stands for a variable whose value could not be followed.
const unknown = "?"

// expression reads Maple's tokens, and puts in the values that its variables have now.
func (w *worksheet) expression(tokens []notation.Token, condition bool) (*expr.Node, error) {
	reads := map[string]*expr.Node{}
	out, err := w.translate(tokens, reads)
	if err != nil {
		return nil, err
	}
	p := notation.NewParser(bracketMod(out))
	var n *expr.Node
	if condition {
		n = p.Condition()
	} else {
		n = p.Expression()
	}
	if err := p.Finish(); err != nil {
		return nil, err
	}
	n, err = w.evaluate(n, 0)
	if err != nil {
		return nil, err
	}
	return w.bounded(tree.Replace(n, reads))
}

// evaluate puts in the values of the variables. As in Maple, a name that had none when it went into a value may have one by now.
func (w *worksheet) evaluate(n *expr.Node, depth int) (*expr.Node, error) {
	const deepest = 20 // more is a name that is defined by itself
	values := map[string]*expr.Node{}
	for _, use := range n.FreeNames() {
		value := w.scalars[use.Name]
		if value == nil || values[use.Name] != nil {
			continue
		}
		if cause := w.causes[use.Name]; cause != nil && value.Mentions(unknown) {
			return nil, fmt.Errorf("the value of %s is not known: %w", use.Name, cause)
		}
		if value.Mentions(unknown) || depth > deepest || w.err != nil {
			return nil, fmt.Errorf("the value of %s is not known", use.Name)
		}
		var err error
		values[use.Name], err = w.evaluate(value, depth+1)
		if err != nil {
			return nil, err
		}
	}
	return w.bounded(tree.Replace(n, values))
}

func (w *worksheet) bounded(n *expr.Node) (*expr.Node, error) {
	const largest = 2000 // nodes; a round bound, since each substitution can double an expression
	size := 0
	tree.Walk(n, func(*expr.Node) { size++ })
	w.spend(size)
	if size > largest {
		return nil, errors.New("the expression is too large")
	}
	return n, nil
}

// translate turns what Maple spells differently into our language. Each read of an
// array becomes a made-up name.
func (w *worksheet) translate(tokens []notation.Token, reads map[string]*expr.Node) (out []notation.Token, err error) {
	for i := 0; i < len(tokens); i++ {
		t := tokens[i]
		if t.Kind == notation.Word {
			t.Text = typo.Latin(t.Text)
		}
		if label, isLabel := strings.CutPrefix(t.Text, sheet.LabelPrefix); isLabel && w.hasLabels && w.scalars[t.Text] == nil {
			return nil, fmt.Errorf("the result with the label %s is not known: no group above has that label and shows a plain result", label)
		}
		if t.Is("%") {
			return nil, errors.New("the ditto operator % is not followed; give that result a name")
		}
		if t.Kind != notation.Word || i+1 == len(tokens) || !tokens[i+1].Is("[", "(") || t.IsWord("and", "or", "not", "mod") || notation.IsFunction(t.Text) && tokens[i+1].Is("(") {
			out = append(out, t)
			continue
		}
		end := closing(tokens, i+1)
		if end < 0 {
			return nil, errors.New("a bracket is never closed")
		}
		parts := split(tokens[i+2:end], ",")
		if t.Text == sheet.Unreadable {
			return nil, notUnderstood(tokens[i:])
		}
		var args []*expr.Node
		for _, part := range parts {
			arg, err := w.expression(part, false)
			if err != nil {
				return nil, err
			}
			args = append(args, arg)
		}
		n := function(t.Text, args)
		if tokens[i+1].Is("[") && len(args) == 1 {
			n = expr.Apply(entry, expr.Var(t.Text), args[0])
		}
		if n == nil {
			return nil, fmt.Errorf("%s is not a function that is imported", t.Text)
		}
		t.Text = fmt.Sprint("§", len(reads))
		out, i = append(out, t), end
		if n.IsCondition() { // type(i, even)
			out = append(out, notation.Scan(nil, "== "+notation.Plain.Print(n.Args[1]), t.Pos.Line)...)
			n = n.Args[0]
		}
		reads[t.Text] = n
	}
	return out, nil
}

// notUnderstood returns the reason for leaving out some tokens, if a part of them could not be read.
func notUnderstood(tokens []notation.Token) error {
	at := slices.IndexFunc(tokens, func(t notation.Token) bool { return t.Text == sheet.Unreadable })
	if at < 0 || at+2 >= len(tokens) {
		return nil
	}
	return fmt.Errorf("a part of it, %s, is not understood; type it as 1-D input", tokens[at+2].Text)
}

func function(name string, args []*expr.Node) *expr.Node {
	switch {
	case len(args) == 1 && (name == "evalf" || name == "simplify"):
		return args[0]
	case len(args) == 1 && name == "ceil":
		return expr.Negate(expr.Apply("floor", expr.Negate(args[0])))
	case len(args) != 2:
	case name == "iquo":
		return expr.Apply("floor", expr.Over(args[0], args[1]))
	case name == "irem" || name == "modp":
		return expr.Apply("mod", args...)
	case name == "type" && (args[1].Name == "even" || args[1].Name == "odd"):
		return expr.Relation(expr.Apply("mod", args[0], expr.Int(2)), "==", expr.Int(map[string]int{"odd": 1}[args[1].Name]))
	}
	return nil
}

// bracketMod makes "i + 1 mod 3" mean (i + 1) mod 3, as it does in Maple.
func bracketMod(tokens []notation.Token) (out []notation.Token) {
	starts := []int{0} // where the current operand began, at each depth
	for _, t := range tokens {
		last := len(starts) - 1
		if t.IsWord("mod") && starts[last] < len(out) {
			out = append(slices.Insert(out, starts[last], notation.Token{Kind: notation.Mark, Text: "(", Pos: t.Pos}), notation.Token{Kind: notation.Mark, Text: ")", Pos: t.Pos})
		}
		out = append(out, t)
		switch {
		case t.Is("("):
			starts = append(starts, len(out))
		case t.Is(")") && last > 0:
			starts = starts[:last]
		case t.Is(",", "=", "==", "<>", "<", "<=", ">", ">=") || t.IsWord("and", "or", "not"):
			starts[last] = len(out)
		}
	}
	return out
}

// simplify gathers the terms of an expression, where it is plain algebra.
func (w *worksheet) simplify(n *expr.Node) *expr.Node {
	return tree.Rewrite(n, func(part *expr.Node) *expr.Node {
		plain := !part.IsCondition()
		tree.Walk(part, func(x *expr.Node) {
			plain = plain && (x.Op != expr.Call || x.Name == "floor" || x.Name == "sqrt" && x.Args[0].Op == expr.Const)
		})
		if !plain {
			return nil
		}
		env := &eval.Env{Whole: map[string]eval.Class{}, Meter: w.meter}
		for _, use := range part.FreeNames() {
			if w.isWhole(use.Name) {
				env.Whole[use.Name] = eval.Class{Period: 1}
			}
		}
		v, err := env.Eval(part)
		if err != nil || v.Size() > largestTidied || v.Has(func(x *rational.Var) bool { return x.Atom != nil || rational.IsRoot(x) && !rational.IsNumericRoot(x) }) {
			return nil
		}
		names := algebra.Symbols(v)
		if symbols := slices.DeleteFunc(slices.Clone(names), w.isWhole); len(symbols) > 0 {
			return (&typeset.Style{Variables: slices.DeleteFunc(names, func(s string) bool { return !w.isWhole(s) }), Symbols: symbols}).Inline(v)
		}
		return algebra.FromValue(v)
	})
}
