package claims

import (
	"math/bits"
	"slices"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/eventual"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/paste"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/sparse"
)

// A paper gives a skeleton and its coefficients, and its reader wants to know which of those is
// wrong. So some of the letters are taken for unknowns. The skeleton less the right formula must
// vanish for all dimensions, which gives a linear equation for each monomial in those. The fewest
// letters for which the equations have one solution are the wrong ones.

// mostLetters bounds the subsets that are tried.
const mostLetters = 8

// WrongLetter is a coefficient of the claim's own that is wrong.
type WrongLetter struct {
	paste.Definition
	Right *typeset.Formula
}

func (j *judge) wrongLetters(v *Verdict, c comparison) {
	link := v.Claim.Link
	letters := slices.DeleteFunc(slices.Clone(link.Where), func(d paste.Definition) bool {
		return slices.ContainsFunc(j.writeOut(link.WriteOut(d.Value), false).FreeNames(), func(use *expr.Node) bool { return j.family.IsDimension(use.Name) })
	})
	if len(letters) > mostLetters || link.When != nil {
		return
	}
	for size := 1; size <= len(letters); size++ {
		for subset := uint(1); subset < 1<<len(letters); subset++ {
			if bits.OnesCount(subset) != size || j.ctx.Err() != nil {
				continue
			}
			var chosen []paste.Definition
			for k, letter := range letters {
				if subset>>k&1 == 1 {
					chosen = append(chosen, letter)
				}
			}
			v.Letters = j.mend(link, chosen, c)
			if v.Letters != nil {
				return
			}
		}
	}
}

// mend returns the values that some letters must have for a claim to hold at large orders, or nil if there are none.
func (j *judge) mend(link paste.Link, letters []paste.Definition, c comparison) (mended []WrongLetter) {
	var names []string
	free := j.family.OrderNames() // what a letter may depend on
	for _, d := range letters {
		names = append(names, d.Name)
		for _, use := range j.writeOut(link.WriteOut(d.Value), false).FreeNames() {
			free = append(free, use.Name)
		}
	}
	// A letter of the text's own may hide one of the family's.
	unknowns := map[string]*expr.Node{}
	for k, name := range names {
		unknowns[name] = &expr.Node{Value: unknown(k)}
	}
	skeleton := tree.Replace(link.Formula(names...), unknowns)
	tail, err := eventual.Evaluate(j.family.OrderNames(), func() *eval.Env { return j.env(nil) }, j.right, skeleton)
	if err != nil || !c.differs && len(j.family.Orders) > 0 {
		return nil
	}
	forms := make([]piecewise.Form, len(names))
	for _, class := range tail.Classes {
		if class.Void {
			continue
		}
		values := j.solveLetters(class.Values[1].Sub(class.Values[0]).Num(), len(names), free)
		if values == nil {
			return nil
		}
		for k, x := range values {
			forms[k] = append(forms[k], piecewise.Case{Spans: class.Spans, Sample: piecewise.Sample{Values: map[string]value{typeset.ValueKey: x}}})
		}
	}
	for k, d := range letters {
		if forms[k] != nil {
			mended = append(mended, WrongLetter{d, lattice.NewStyle(j.family).Formula(forms[k], []int{1, 1}[:len(j.family.Orders)])})
		}
	}
	return mended
}

func unknown(k int) value { return rational.Auxiliary.Var(string(rune('a' + k))).Value() }

// solveLetters returns the one solution that makes a polynomial vanish for all values of the symbols that are not free.
func (j *judge) solveLetters(difference rational.Poly, count int, free []string) []value {
	isUnknown := func(x *rational.Var) bool { return x.Role == rational.Auxiliary }
	isBound := func(x *rational.Var) bool {
		return !isUnknown(x) && slices.ContainsFunc(algebra.Symbols(x.Value()), func(name string) bool { return !slices.Contains(free, name) })
	}
	var matrix [][]value
	var side []value
	for _, equation := range difference.Collect(isBound) {
		row, constant := make([]value, count), value{}
		if equation.Mono.Poly().Value().Has(isUnknown) {
			return nil
		}
		for _, g := range equation.Coef.Collect(isUnknown) {
			switch g.Mono.Degree() {
			case 0:
				constant = g.Coef.Value()
			case 1:
				row[g.Mono[0].Var.Label()[0]-'a'] = g.Coef.Value()
			default:
				return nil
			}
		}
		matrix, side = append(matrix, row), append(side, constant.Neg())
	}
	lu, err := sparse.Factor(j.ctx, sparse.FromDense(matrix), count)
	if err != nil || lu.Rank() < count {
		return nil
	}
	values, solved := lu.Solve(side)
	if !solved {
		return nil
	}
	return values
}
