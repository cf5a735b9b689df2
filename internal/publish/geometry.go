package publish

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish/document"
)

// Geometry returns the lines of a family file as tables, with captions.
func Geometry(f *family.Family) (tables []document.Table) {
	var rows [][]document.Line
	row := func(line model.Line, cells ...document.Line) { rows = append(rows, append(cells, rangesOf(line))) }
	table := func(caption document.Line, head ...document.Line) {
		t := document.Table{Caption: caption, Head: append(head, document.Phrase("for")), Rows: rows, Indent: 1}
		if !slices.ContainsFunc(rows, func(row []document.Line) bool { return row[len(head)] != nil }) {
			t.Head = t.Head[:len(head)]
			for k := range rows {
				rows[k] = rows[k][:len(head)]
			}
		}
		if len(rows) > 0 {
			tables = append(tables, t)
		}
		rows = nil
	}
	for _, n := range f.Nodes {
		if n.Alias == nil {
			row(n.Line, ref(n.Ref), vector(n.At.Parts))
		} else {
			row(n.Line, ref(n.Ref), document.Phrase("the same as %s", ref(*n.Alias)))
		}
	}
	table(document.Phrase("Joints"), document.Phrase("joint"), document.Phrase("place"))
	for _, b := range f.Bars {
		row(b.Line, ref(b.Ref), ref(b.From), ref(b.To), document.Math(b.Stiffness))
	}
	table(document.Phrase("Bars"), document.Phrase("bar"), document.Phrase("from"), document.Phrase("to"), document.Phrase("stiffness"))
	for _, s := range f.Supports {
		var links []document.Line
		for _, along := range s.Along {
			links = append(links, Direction(along))
		}
		row(s.Line, ref(s.Joint), document.Join(links, ", "))
	}
	table(document.Phrase("Supports"), document.Phrase("support"), document.Phrase("links along"))
	for _, l := range f.LoadsBehind(f.LoadCases()) {
		row(l.Line, document.Plain(l.Name), LoadInWords(l))
	}
	table(document.Phrase("Loads"), document.Phrase("load case"), document.Phrase("load"))
	for _, find := range f.Finds {
		row(find.Line, document.Plain(find.Name), soughtInWords(find))
	}
	table(document.Phrase("Quantities sought"), document.Phrase("sought"), document.Phrase("as"))
	return tables
}

func soughtInWords(find model.FindLine) document.Line {
	target := ref(find.Target)
	if find.Quantity == model.BarForce {
		return document.Phrase("force of %s", target)
	}
	along := Direction(find.Along)
	switch find.Quantity {
	case model.Displacement:
		return document.Phrase("displacement of %s along %s", target, along)
	case model.Reaction:
		return document.Phrase("reaction of %s along %s", target, along)
	case model.Flexibility:
		return document.Phrase("flexibility of %s along %s", target, along)
	}
	return document.Phrase("squares of %s along %s", target, along)
}

// LoadInWords says what a load line does.
func LoadInWords(l model.LoadLine) document.Line {
	if l.Kind == model.Combination {
		return document.Math(l.Amount.Parts[0])
	}
	amount, target := document.Math(l.Amount.Parts[0]), ref(l.Target)
	if l.Kind.IsVector() {
		amount = vector(l.Amount.Parts)
	}
	if l.Kind.OnBars() && l.Target.Group == family.EveryBar && len(l.Target.Indices) == 0 {
		target = document.Phrase("every bar")
	}
	switch l.Kind {
	case model.Settlement:
		return document.Phrase("the settlement %s at %s", amount, target)
	case model.Weight:
		return document.Phrase("the weight %s per unit length of %s", amount, target)
	case model.Strain:
		return document.Phrase("the free strain %s in %s", amount, target)
	case model.Misfit:
		return document.Phrase("the misfit %s in %s", amount, target)
	}
	return document.Phrase("the force %s at %s", amount, target)
}

func ref(r model.Ref) document.Line { return document.Math(tree.Indexed(r.Group, r.Indices...)) }

func vector(parts []*expr.Node) document.Line { return document.Plain("(").List(parts).Text(")") }

// Direction writes one as its axis, or else as a vector.
func Direction(v model.Vector) document.Line {
	if axis := family.Axis(v); axis != nil {
		return document.Math(axis)
	}
	return vector(v.Parts)
}

func rangesOf(l model.Line) (line document.Line) {
	for _, r := range l.Ranges {
		if line != nil {
			line = line.Text("; ")
		}
		line = line.Math(expr.Relation(expr.Var(r.Index), "==", r.From)).Text(", …, ").Math(r.To)
		if r.Step != nil {
			line = document.Phrase("%s in steps of %s", line, document.Math(r.Step))
		}
	}
	if l.If != nil && line != nil {
		line = line.Text(", ")
	}
	if l.If != nil {
		line = line.Then(document.Phrase("if %s", document.Math(l.If)))
	}
	return line
}
