package family

import (
	"maps"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
	"github.com/trussform/trussform/internal/source/typo"
)

// declaration is what the reader knows of an order, symbol, let or length.
type declaration struct {
	line     int  // 0 for P and EF, which a file may declare again
	symbolic bool // its value holds a symbol
	length   bool // it is a length's name, or holds one
	angle    bool // it is an angle, or holds one outside cos and its like
}

// usage is what an expression may hold where it stands.
type usage int

const (
	anyValue usage = iota
	coordinate
	abbreviation // a let, which may be an angle
	wholeValue   // an index, a bound or a condition
)

func (r *reader) report(pos source.Pos, format string, args ...any) { // any: as in fmt
	r.errs.Add(pos, source.Errorf(pos, format, args...))
}

func (r *reader) warn(pos source.Pos, format string, args ...any) { // any: as in fmt
	warning := source.Errorf(pos, format, args...)
	warning.File = r.family.File
	r.family.Warnings.Add(pos, warning)
}

func (r *reader) declare(name notation.Token, d *declaration) bool {
	old := r.names[name.Text]
	switch {
	case r.Err() != nil:
	case slices.Contains(append(stops(), "and", "or", "not", "mod", "sqrt", "min", "max", "abs", "floor", "cos", "sin", "sum", expr.Pi), name.Text):
		r.Fail(name.Pos, "%q is a keyword, and cannot be a name", name.Text)
	case old != nil && old.line > 0:
		r.Fail(name.Pos, "%q is already defined on line %d", name.Text, old.line)
	case old != nil && (d.length || !d.symbolic && r.Peek().Is(">=", ">")):
		r.Fail(name.Pos, "%q is already a symbol of every family", name.Text)
	case len(r.names) > MaxNames:
		r.Fail(name.Pos, "the file has more than the limit of %d names", MaxNames)
	default:
		d.line = name.Pos.Line
		r.names[name.Text] = d
	}
	return r.Err() == nil
}

func (r *reader) useAll(list []*expr.Node, line model.Line, as usage) {
	for _, n := range list {
		r.use(n, line, as)
	}
}

// use checks the names in n, and returns what they hold between them.
func (r *reader) use(n *expr.Node, line model.Line, as usage) (holds declaration) {
	for _, name := range n.FreeNames() {
		d := r.names[name.Name]
		switch {
		case r.errs.Full() || r.Err() != nil || hasIndex(line, name.Name) || d == nil && r.broken[name.Name]:
		case d == nil:
			known := slices.Sorted(maps.Keys(r.names))
			for _, g := range line.Ranges {
				known = append(known, g.Index)
			}
			r.errs.Add(name.Pos, notation.UnknownName(name, known))
		case as == coordinate && d.length:
			r.report(name.Pos, "%q is the name of a length, which coordinates may not use; write it out in symbols", name.Name)
		case as == wholeValue && d.symbolic:
			r.report(name.Pos, "%q holds a symbol; indices, ranges and conditions take numbers, orders and indices", name.Name)
		default:
			holds.symbolic, holds.length = holds.symbolic || d.symbolic, holds.length || d.length
		}
	}
	bare := r.bareAngle(n)
	holds.angle = bare != nil
	if holds.angle && as != abbreviation && as != wholeValue && r.Err() == nil {
		r.report(bare.Pos, bareAngleError, bare.Name)
	}
	return holds
}

// resolve checks what needs the whole file: groups, dimensions and claims.
func (r *reader) resolve(needsBars bool) {
	f := r.family
	if len(r.errs) == 0 && (len(f.Nodes) == 0 || len(f.Bars) == 0 && needsBars) {
		r.report(source.Pos{Line: 1, Col: 1}, "the file describes no truss: it needs node lines and bar lines")
	}
	r.resolveDimension()
	joint := r.groupChecker("joint", f.JointGroups())
	bar := r.groupChecker("bar", f.BarGroups())
	for _, n := range f.Nodes {
		if n.Alias != nil {
			joint(*n.Alias)
		}
	}
	for _, b := range f.Bars {
		joint(b.From)
		joint(b.To)
	}
	for _, s := range f.Supports {
		joint(s.Joint)
		for _, v := range s.Along {
			r.checkVector(v)
		}
	}
	r.resolveLoads(joint, bar)
	first := map[string]model.FindLine{}
	isForce := func(q model.Quantity) bool { return q == model.BarForce || q == model.Reaction }
	for _, line := range f.Finds {
		if line.Quantity == model.BarForce {
			bar(line.Target)
		} else {
			joint(line.Target)
			r.checkVector(line.Along)
		}
		if old, ok := first[line.Name]; !ok {
			first[line.Name] = line
		} else if old.Quantity != line.Quantity && !(isForce(old.Quantity) && isForce(line.Quantity)) {
			r.report(line.Pos, "find %q is a %s on line %d, and a %s cannot be added to it", line.Name, old.Quantity, old.Pos.Line, line.Quantity)
		}
	}
	if len(r.errs) > 0 || len(f.Claims) == 0 {
		return
	}
	if len(first)*len(f.LoadCases()) > MaxItems {
		r.report(f.Claims[0].Pos, "the file has more than the limit of %d results", MaxItems)
		return
	}
	result := r.groupChecker("result", resultNames(f.Results()))
	for _, c := range f.Claims {
		result(model.Ref{Group: c.Result, Pos: c.Pos})
	}
}

func (r *reader) groupChecker(what string, groups []string) func(model.Ref) {
	known := map[string]bool{}
	for _, g := range groups {
		known[g] = true
	}
	return func(ref model.Ref) {
		if known[ref.Group] || r.broken[ref.Group] || r.errs.Full() {
			return
		}
		when := ""
		if what != "result" {
			when = r.family.When(r.family.Least())
		}
		r.report(ref.Pos, "%sthere is no %s named %q%s", when, what, ref.Group, typo.Choices(ref.Group, groups))
	}
}

// resolveDimension takes the dimension from the joints, going by those that no
// decimal comma can have lengthened.
func (r *reader) resolveDimension() {
	var votes [4]int
	for _, n := range r.family.Nodes {
		if size := len(n.At.Parts); size < len(votes) {
			votes[size]++
			if n.At.Comma.Line == 0 {
				votes[size] += len(r.family.Nodes)
			}
		}
	}
	r.family.Dim = 2
	if votes[3] > votes[2] {
		r.family.Dim = 3
	}
	for _, n := range r.family.Nodes {
		if n.Alias == nil {
			r.checkVector(n.At)
		}
	}
}

func (r *reader) checkVector(v model.Vector) {
	dim := r.family.Dim
	switch {
	case v.IsAxis:
		if dim == 2 && Axis(v).Mentions("z") {
			r.report(v.Pos, "the truss is plane, and has no z axis")
		}
	case len(v.Parts) > dim && v.Comma.Line != 0:
		r.report(v.Comma, "decimal comma: this gives %d components where %d are needed; write decimals with a point, as 0.5", len(v.Parts), dim)
	case len(v.Parts) != dim:
		r.report(v.Pos, "%s here, but the truss has %d coordinates", diagnostic.Count(len(v.Parts), "component"), dim)
	}
}
