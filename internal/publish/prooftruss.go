package publish

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction/certificate"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/publish/document"
)

// truss restates the family file, so that a proof can be read without it.
func (x *appendix) truss() {
	f := x.family
	x.section("The truss")
	if names := slices.Concat(f.Lets, f.Lengths); len(names) > 0 {
		x.Say(0, document.Plain("Let ").List(equalities(names)).Text("."))
	}
	if len(f.Positions) > 0 {
		x.prose("A position is a whole number, and all that follows is for " + withAnd(positionRanges(f)) + ".")
	}
	var rows [][]document.Line
	row := func(line family.Line, cells ...document.Line) { rows = append(rows, append(cells, rangesOf(line))) }
	table := func(head ...string) {
		t := document.Table{Rows: rows, Indent: 1}
		for _, text := range append(head, "for") {
			t.Head = append(t.Head, document.Plain(text))
		}
		if !slices.ContainsFunc(rows, func(row []document.Line) bool { return row[len(head)] != nil }) {
			t.Head = t.Head[:len(head)]
			for k := range rows {
				rows[k] = rows[k][:len(head)]
			}
		}
		if len(rows) > 0 {
			x.Add(document.Heading{Level: 2}, t)
		}
		rows = nil
	}
	for _, n := range f.Nodes {
		if n.Alias == nil {
			row(n.Line, ref(n.Ref), vector(nil, n.At.Parts))
		} else {
			row(n.Line, ref(n.Ref), slices.Concat(document.Plain("the same as "), ref(*n.Alias)))
		}
	}
	table("joint", "place")
	for _, b := range f.Bars {
		row(b.Line, ref(b.Ref), ref(b.From), ref(b.To))
	}
	table("bar", "from", "to")
	for _, s := range f.Supports {
		var links document.Line
		for k, along := range s.Along {
			links = direction(links.Text([]string{"", ", "}[min(k, 1)]), along)
		}
		row(s.Line, ref(s.Joint), links)
	}
	table("support", "links along")
	results := slices.DeleteFunc(f.Results(), func(r family.Result) bool {
		return !slices.ContainsFunc(x.Certificate.Results, func(e certificate.Entry) bool { return e.Name == r.Name() })
	})
	for _, l := range f.LoadsBehind(f.Only(results).LoadCases()) {
		row(l.Line, document.Plain(l.Name), LoadInWords(l))
	}
	table("load case", "load")
	for _, find := range f.Only(results).Finds {
		what := slices.Concat(document.Plain(string(find.Quantity)+" of "), ref(find.Target))
		if find.Quantity != family.BarForce {
			what = direction(what.Text(" along "), find.Along)
		}
		row(find.Line, document.Plain(find.Name), what)
	}
	table("sought", "as")
	isSum := func(find family.FindLine) bool {
		other := func(o family.FindLine) bool { return o.Name == find.Name && o.Pos != find.Pos }
		return len(find.Ranges) > 0 || slices.ContainsFunc(f.Finds, other)
	}
	if slices.ContainsFunc(f.Finds, isSum) {
		x.prose("All that is sought under one name is added up.")
	}
}

// LoadInWords says what a load line does.
func LoadInWords(l family.LoadLine) document.Line {
	if l.Kind == family.Combination {
		return document.Math(l.Amount.Parts[0])
	}
	words := map[family.LoadKind][2]string{
		family.JointForce: {"the force ", " at "}, family.Settlement: {"the settlement ", " at "}, family.Weight: {"the weight ", " per unit length of "},
		family.Strain: {"the free strain ", " in "}, family.Misfit: {"the misfit ", " in "},
	}[l.Kind]
	line := document.Plain(words[0]).Math(l.Amount.Parts[0])
	if l.Kind.IsVector() {
		line = vector(document.Plain(words[0]), l.Amount.Parts)
	}
	if l.Kind.OnBars() && l.Target.Group == family.EveryBar && len(l.Target.Indices) == 0 {
		return line.Text(words[1] + "every bar")
	}
	return slices.Concat(line.Text(words[1]), ref(l.Target))
}

func ref(r family.Ref) document.Line { return document.Math(expr.Indexed(r.Group, r.Indices...)) }

func vector(line document.Line, parts []*expr.Node) document.Line {
	return line.Text("(").List(parts).Text(")")
}

func direction(line document.Line, v family.Vector) document.Line {
	if axis := v.Axis(); axis != nil {
		return line.Math(axis)
	}
	return vector(line, v.Parts)
}

func rangesOf(l family.Line) (line document.Line) {
	for _, r := range l.Ranges {
		if line != nil {
			line = line.Text("; ")
		}
		line = line.Math(expr.Relation(expr.Var(r.Index), "==", r.From)).Text(", …, ").Math(r.To)
		if r.Step != nil {
			line = line.Text(" in steps of ").Math(r.Step)
		}
	}
	if l.If != nil && line != nil {
		line = line.Text(", ")
	}
	if l.If != nil {
		line = line.Text("if ").Math(l.If)
	}
	return line
}
