package family

import (
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/source/typo"
)

// A load case is made of three things: forces on joints, free lengthenings of bars, and moves of
// the ground. This file reads the lines that give them. A line that names a whole group, or other
// load cases, is then spelt out as plain lines, so that nothing further on knows of those forms.

// EveryBar stands for all groups of bars in a load line.
const EveryBar = "all"

func (r *reader) load(line model.Line) {
	l := model.LoadLine{Line: line, Name: r.Word("the name of a load case").Text}
	r.Expect("=")
	l.Kind = r.loadKind()
	if l.Kind != model.JointForce && l.Kind != model.Combination {
		r.Next()
	}
	if l.Kind.IsVector() {
		if !r.Peek().Is("(") {
			r.Expected(`a vector in brackets, such as (0, -P)`)
		}
		l.Amount = r.vector()
	} else {
		r.Stops = append(r.Stops, "in", "on")
		l.Amount = model.Vector{Pos: r.Peek().Pos, Parts: []*expr.Node{r.Expression()}}
	}
	switch l.Kind {
	case model.JointForce, model.Settlement:
		r.Expect("at")
		l.Target = r.ref("joint")
	case model.Weight:
		r.Expect("on")
		l.Target = r.ref("bar")
	case model.Strain, model.Misfit:
		r.Expect("in")
		l.Target = r.ref("bar")
	}
	if !r.tail(&l.Line, l.Target) {
		return
	}
	if l.Kind == model.Combination {
		for _, share := range r.shares(l.Amount.Parts[0], r.loadCases) {
			r.use(share.factor, l.Line, anyValue)
		}
	} else {
		r.useAll(l.Amount.Parts, l.Line, anyValue)
	}
	if r.Err() == nil {
		r.loadCases[l.Name] = true
		r.family.WrittenLoads = append(r.family.WrittenLoads, l)
	}
}

// loadKind tells the kind of a line by what follows its "=".
func (r *reader) loadKind() model.LoadKind {
	hasWord := func(word string) bool {
		for k := 1; r.Ahead(k).Kind != notation.End; k++ {
			if r.Ahead(k).IsWord(word) {
				return true
			}
		}
		return false
	}
	first := r.Peek()
	for kind, preposition := range map[model.LoadKind]string{model.Settlement: "at", model.Weight: "on", model.Strain: "in", model.Misfit: "in"} {
		if first.IsWord(string(kind)) && (hasWord(preposition) || !r.loadCases[first.Text] && r.names[first.Text] == nil) {
			return kind
		}
	}
	hasComma, hasCase := false, false
	for k := 0; r.Ahead(k).Kind != notation.End; k++ {
		hasComma = hasComma || r.Ahead(k).Is(",")
		hasCase = hasCase || r.loadCases[r.Ahead(k).Text]
	}
	isUnknown := first.Kind == notation.Word && r.names[first.Text] == nil && !hasCase
	if isUnknown && (hasWord("in") || hasWord("on") || hasWord("at") && r.Ahead(1).Is("(")) {
		kinds := []string{string(model.Strain), string(model.Misfit), string(model.Settlement), string(model.Weight)}
		r.Fail(first.Pos, "unknown kind of load %q%s", first.Text, typo.Choices(first.Text, kinds))
	}
	if hasWord("at") || first.Is("(") && hasComma && !hasCase || first.Kind == notation.End {
		return model.JointForce
	}
	return model.Combination
}

// share is one load case of a combination, with its factor.
type share struct {
	name   string
	factor *expr.Node
}

// shares takes a combination apart. Where a name is both a load case and a symbol, it is the
// symbol only beside a load case that is none.
func (r *reader) shares(n *expr.Node, cases map[string]bool) (shares []share) {
	count := func(test func(name string) bool) (at, found int) {
		for k, arg := range n.Args {
			if slices.ContainsFunc(arg.FreeNames(), func(use *expr.Node) bool { return test(use.Name) }) {
				at, found = k, found+1
			}
		}
		return at, found
	}
	at, found := count(func(name string) bool { return cases[name] && r.names[name] == nil })
	if found == 0 {
		at, found = count(func(name string) bool { return cases[name] })
	}
	switch {
	case n.Op == expr.Name && cases[n.Name]:
		return []share{{n.Name, expr.Int(1)}}
	case n.Op == expr.Add:
		for _, term := range n.Args {
			shares = append(shares, r.shares(term, cases)...)
		}
	case found == 1 && (n.Op == expr.Neg || n.Op == expr.Mul || n.Op == expr.Div && at == 0):
		shares = r.shares(n.Args[at], cases)
		for k, s := range shares {
			scaled := *n
			scaled.Args = slices.Clone(n.Args)
			scaled.Args[at] = s.factor
			shares[k].factor = &scaled
		}
	case found > 0:
		r.Fail(n.Pos, "each term of a combination is one load case times a factor, as in 1.1*own + 1.2*sun")
	default:
		r.failOnTerm(n, cases)
	}
	return shares
}

// failOnTerm reports a term of a combination that has no load case.
func (r *reader) failOnTerm(n *expr.Node, cases map[string]bool) {
	for _, use := range slices.Backward(n.FreeNames()) {
		if r.names[use.Name] == nil {
			r.Fail(use.Pos, "there is no load case %q above this line%s", use.Name, typo.Choices(use.Name, slices.Sorted(maps.Keys(cases))))
		}
	}
	r.Fail(n.Pos, "this is neither a load, such as (0, -P) at L[1], nor a multiple of a load case")
}

// spellOutLoads fills Family.Loads.
func (r *reader) spellOutLoads() {
	f := r.family
	done, open := map[string][]model.LoadLine{}, map[string]bool{}
	var linesOf func(name string) []model.LoadLine
	spell := func(l model.LoadLine) (lines []model.LoadLine) {
		if l.Kind != model.Combination {
			return r.overBars(l)
		}
		for _, share := range r.shares(l.Amount.Parts[0], r.casesAbove(l)) {
			if open[share.name] {
				r.report(l.Pos, "load case %q is made of itself", share.name)
				continue
			}
			for _, inner := range linesOf(share.name) {
				lines = append(lines, r.scaled(inner, l, share.factor))
			}
		}
		return lines
	}
	linesOf = func(name string) []model.LoadLine {
		if _, known := done[name]; known {
			return done[name]
		}
		open[name] = true
		defer delete(open, name)
		done[name] = nil
		for _, l := range f.WrittenLoads {
			if l.Name == name && len(r.errs) == 0 {
				done[name] = append(done[name], spell(l)...)
				r.checkSize(l, done[name])
			}
		}
		return done[name]
	}
	for _, l := range f.WrittenLoads {
		open[l.Name] = true
		f.Loads = append(f.Loads, spell(l)...)
		delete(open, l.Name)
	}
}

func (r *reader) casesAbove(l model.LoadLine) map[string]bool {
	cases := map[string]bool{}
	for _, other := range r.family.WrittenLoads {
		if other.Pos.Line < l.Pos.Line {
			cases[other.Name] = true
		}
	}
	return cases
}

// checkSize stops combinations of combinations, each of which can double a load case.
func (r *reader) checkSize(l model.LoadLine, lines []model.LoadLine) {
	const mostLines = 10000 // a round number
	tooDeep := slices.ContainsFunc(lines, func(l model.LoadLine) bool { return len(l.Ranges) > 2*MaxIndices })
	if l.Kind == model.Combination && (len(lines) > mostLines || tooDeep) {
		r.report(l.Pos, "this combination comes to more than the limit of %d lines, or of %d ranges in one", mostLines, 2*MaxIndices)
	}
}

// scaled returns a line of a load case as a part of a combination.
func (r *reader) scaled(inner, combination model.LoadLine, factor *expr.Node) model.LoadLine {
	var rename func([]*expr.Node) []*expr.Node
	inner.Line, rename = r.nested(combination.Line, inner.Line)
	inner.Name, inner.Target.Indices, inner.Amount.Parts = combination.Name, rename(inner.Target.Indices), rename(inner.Amount.Parts)
	for k, part := range inner.Amount.Parts {
		inner.Amount.Parts[k] = &expr.Node{Op: expr.Mul, Args: []*expr.Node{factor, part}, Pos: part.Pos}
	}
	return inner
}

// overBars returns a line for each bar line that a bare name covers, or else the line itself.
func (r *reader) overBars(l model.LoadLine) (lines []model.LoadLine) {
	if !l.Kind.OnBars() || len(l.Target.Indices) > 0 {
		return []model.LoadLine{l}
	}
	for _, bar := range r.family.Bars {
		if l.Target.Group != EveryBar && l.Target.Group != bar.Ref.Group {
			continue
		}
		own := l
		var rename func([]*expr.Node) []*expr.Node
		own.Line, rename = r.nested(l.Line, bar.Line)
		own.Pos, own.Target = l.Pos, model.Ref{Group: bar.Ref.Group, Indices: rename(bar.Ref.Indices), Pos: l.Target.Pos}
		lines = append(lines, own)
	}
	return lines
}

// nested returns the rounds of one line within each round of another, and what renames the inner
// indices so that they hide no name.
func (r *reader) nested(outer, inner model.Line) (model.Line, func([]*expr.Node) []*expr.Node) {
	line := model.Line{Pos: inner.Pos, Ranges: slices.Clone(outer.Ranges)}
	names := map[string]*expr.Node{}
	for _, g := range inner.Ranges {
		own := model.Range{Index: g.Index, From: tree.Replace(g.From, names), To: tree.Replace(g.To, names), Step: tree.Replace(g.Step, names), Pos: g.Pos}
		for hasIndex(line, own.Index) || r.names[own.Index] != nil || own.Index != g.Index && hasIndex(inner, own.Index) {
			own.Index += "_"
		}
		if own.Index != g.Index {
			names[g.Index] = &expr.Node{Op: expr.Name, Name: own.Index, Pos: g.Pos}
		}
		line.Ranges = append(line.Ranges, own)
	}
	line.If = expr.All(outer.If, tree.Replace(inner.If, names))
	return line, func(nodes []*expr.Node) (renamed []*expr.Node) {
		for _, n := range nodes {
			renamed = append(renamed, tree.Replace(n, names))
		}
		return renamed
	}
}

// resolveLoads checks the targets and vectors of the loads.
func (r *reader) resolveLoads(joint, bar func(model.Ref)) {
	for _, l := range r.family.WrittenLoads {
		isAll := l.Target.Group == EveryBar && len(l.Target.Indices) == 0
		switch {
		case l.Kind == model.Combination:
		case !l.Kind.OnBars():
			joint(l.Target)
		case !isAll:
			bar(l.Target)
		case slices.Contains(r.family.BarGroups(), EveryBar):
			r.warn(l.Target.Pos, "%q means every bar here, and not just the group of that name", EveryBar)
		}
		if l.Kind.IsVector() {
			r.checkVector(l.Amount)
		}
		for _, g := range l.Ranges {
			if l.Kind.OnBars() && len(l.Target.Indices) == 0 && !expr.Sum(l.Uses()...).Mentions(g.Index) {
				r.warn(l.Target.Pos, "all of %s is loaded once for each %s; for one bar at a time, write %[1]s[%[2]s]", l.Target.Group, g.Index)
			}
		}
	}
	if len(r.errs) == 0 {
		r.spellOutLoads()
	}
}

// LoadsBehind returns the lines, as written, of some load cases and of those that they are made of.
func (f *Family) LoadsBehind(loads []string) []model.LoadLine {
	loads = slices.Clone(loads)
	for k := 0; k < len(loads); k++ {
		for _, l := range f.WrittenLoads {
			for _, other := range f.WrittenLoads {
				if l.Name == loads[k] && l.Kind == model.Combination && l.Amount.Parts[0].Mentions(other.Name) && !slices.Contains(loads, other.Name) {
					loads = append(loads, other.Name)
				}
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(f.WrittenLoads), func(l model.LoadLine) bool { return !slices.Contains(loads, l.Name) })
}
