package publish

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/publish/document"
)

// Geometry returns the lines of a family file as tables, with captions.
func Geometry(f *family.Family) (tables []document.Table) {
	var rows [][]document.Line
	row := func(line family.Line, cells ...document.Line) { rows = append(rows, append(cells, rangesOf(line))) }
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
			row(n.Line, ref(n.Ref), vector(nil, n.At.Parts))
		} else {
			row(n.Line, ref(n.Ref), slices.Concat(document.Plain("the same as "), ref(*n.Alias)))
		}
	}
	table(document.Phrase("Joints"), document.Phrase("joint"), document.Phrase("place"))
	for _, b := range f.Bars {
		row(b.Line, ref(b.Ref), ref(b.From), ref(b.To), document.Math(b.Stiffness))
	}
	table(document.Phrase("Bars"), document.Phrase("bar"), document.Phrase("from"), document.Phrase("to"), document.Phrase("stiffness"))
	for _, s := range f.Supports {
		var links document.Line
		for k, along := range s.Along {
			links = direction(links.Text([]string{"", ", "}[min(k, 1)]), along)
		}
		row(s.Line, ref(s.Joint), links)
	}
	table(document.Phrase("Supports"), document.Phrase("support"), document.Phrase("links along"))
	for _, l := range f.LoadsBehind(f.LoadCases()) {
		row(l.Line, document.Plain(l.Name), LoadInWords(l))
	}
	table(document.Phrase("Loads"), document.Phrase("load case"), document.Phrase("load"))
	for _, find := range f.Finds {
		what := slices.Concat(document.Plain(string(find.Quantity)+" of "), ref(find.Target))
		if find.Quantity != family.BarForce {
			what = direction(what.Text(" along "), find.Along)
		}
		row(find.Line, document.Plain(find.Name), what)
	}
	table(document.Phrase("Quantities sought"), document.Phrase("sought"), document.Phrase("as"))
	return tables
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
