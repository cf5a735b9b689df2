package referee

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/induction/certificate"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice/model"
)

// writer writes the part of a script that differs from truss to truss.
type writer struct {
	names
	argument *induction.Argument
	ratios   []ratio
	body     strings.Builder
}

func (w *writer) printf(format string, args ...any) { fmt.Fprintf(&w.body, format, args...) }

// data returns the declarations of the names, the claims, the truss and the forces.
func (w *writer) data(claims []claim) string {
	f := w.argument.Checked
	for _, name := range slices.Concat(f.OrderNames(), f.PositionNames(), f.Symbols) {
		w.of(name)
	}
	var formulas []*expr.Node
	for _, lemma := range w.argument.Lemmas {
		formulas = append(formulas, lemma.Node)
	}
	w.ratios = ratiosIn(formulas)
	w.claims(claims)
	w.ranges()
	w.structure()
	w.causes()
	w.guesses()
	title := strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, f.Heading())
	return "\n# The truss: " + title + "\n" + w.declarations() + w.body.String()
}

// declarations returns a line for each name that has been used, after those that it is defined by.
func (w *writer) declarations() string {
	f := w.argument.Checked
	definitions, done := f.Definitions(), map[string]bool{}
	var symbols, defined strings.Builder
	var declare func(name string)
	declare = func(name string) {
		if done[name] {
			return
		}
		done[name] = true
		switch value := definitions[name]; {
		case value != nil:
			uses := exact(value).FreeNames()
			for _, use := range uses {
				declare(use.Name)
			}
			code := w.code(value)
			if len(uses) == 0 { // Python would divide two of its own integers into a decimal
				code = "S(" + code + ")"
			}
			fmt.Fprintf(&defined, "%s = %s\n", w.of(name), code)
		case slices.Contains(f.Symbols, name):
			fmt.Fprintf(&symbols, "%s = Symbol(%s, positive=True)\n", w.of(name), quote(name))
		case slices.ContainsFunc(w.ratios, func(r ratio) bool { return r.name == name }):
			fmt.Fprintf(&symbols, "%s = Symbol(%s)  # see RATIOS\n", w.of(name), quote(w.of(name)))
		case w.isConstant(name):
			fmt.Fprintf(&symbols, "%s = Symbol(%s)  # see CONSTANTS\n", w.of(name), quote(name))
		default:
			fmt.Fprintf(&symbols, "%s = Symbol(%s, integer=True)\n", w.of(name), quote(name))
		}
	}
	for k := 0; k < len(w.inOrder); k++ { // the list grows as definitions are written
		declare(w.inOrder[k])
	}
	return symbols.String() + defined.String()
}

func (w *writer) isConstant(name string) bool {
	return slices.ContainsFunc(w.argument.Lemmas, func(l induction.Lemma) bool { return l.Kind == checker.Constant && l.Of == name })
}

func (w *writer) claims(claims []claim) {
	w.printf("\nCLAIMS = {\n")
	for _, c := range claims {
		w.printf("    %s: %s,\n", quote(c.Name), w.formula(c.Formula))
	}
	w.printf("}\n\n# For each claim: its load case, its find, and what gives it.\nRESULTS = [\n")
	for _, c := range claims {
		w.printf("    (%s, %s, %s, %s),\n", quote(c.Name), quote(c.result.Load), quote(c.result.Find), quote(string(c.method)))
	}
	w.printf("]\n")
}

func (w *writer) ranges() {
	f := w.argument.Checked
	var orders, symbols []string
	for _, o := range f.Orders {
		orders = append(orders, fmt.Sprintf("(%s, %d)", w.of(o.Name), o.Least))
	}
	for _, name := range f.Symbols {
		symbols = append(symbols, w.of(name))
	}
	w.printf("\nAXES = %d\nSYMBOLS = %s\n", f.Dim, list(symbols))
	w.printf("ORDERS = %s  # each with its least value\n", list(orders))
	w.printf("POSITIONS = %s  # each with its range\n", w.over(f.Positions))
}

func (w *writer) structure() {
	f := w.argument.Checked
	w.printf("\n# The lines of the family file. (\"L\", i) is L[i], and over=[(i, 0, n)] is \"for i = 0..n\".\nJOINTS = [\n")
	for _, l := range f.Nodes {
		if l.Alias == nil {
			w.line(l.Line, "joint="+w.label(l.Ref), "at="+w.vector(l.At))
		}
	}
	w.printf("]\nSECOND_NAMES = [\n")
	for _, l := range f.Nodes {
		if l.Alias != nil {
			w.line(l.Line, "joint="+w.label(l.Ref), "same_as="+w.label(*l.Alias))
		}
	}
	w.printf("]\nBARS = [\n")
	for _, l := range f.Bars {
		w.line(l.Line, "bar="+w.label(l.Ref), "ends="+list([]string{w.label(l.From), w.label(l.To)}), "stiffness="+w.code(l.Stiffness))
	}
	w.printf("]\nSUPPORTS = [\n")
	for _, l := range f.Supports {
		for _, along := range l.Along {
			w.line(l.Line, "joint="+w.label(l.Joint), "along="+w.vector(along))
		}
	}
	w.printf("]\n")
}

// causes writes the loads and the finds.
func (w *writer) causes() {
	f := w.argument.Checked
	w.printf("LOADS = [\n")
	for _, l := range f.Loads {
		target, amount := "joint=", "["+w.code(l.Amount.Parts[0])+"]"
		if l.Kind.OnBars() {
			target = "bar="
		}
		if l.Kind.IsVector() {
			amount = w.vector(l.Amount)
		}
		w.line(l.Line, "case="+quote(l.Name), "kind="+quote(string(l.Kind)), "amount="+amount, target+w.label(l.Target))
	}
	w.printf("]\nFINDS = [\n")
	for _, l := range f.Finds {
		find := "find=" + quote(l.Name) + ", quantity=" + quote(string(l.Quantity))
		if l.Quantity == model.BarForce {
			w.line(l.Line, find, "bar="+w.label(l.Target))
		} else {
			w.line(l.Line, find, "joint="+w.label(l.Target), "along="+w.vector(l.Along))
		}
	}
	w.printf("]\n")
}

// guesses writes the formulas of the certificate, but for those of rigidity.
func (w *writer) guesses() {
	var forces, redundants, constants []induction.Lemma
	most := 0
	for _, lemma := range w.argument.Lemmas {
		switch {
		case certificate.IsOfRigidity(lemma.Key):
			continue
		case lemma.Kind == checker.Redundant:
			redundants = append(redundants, lemma)
		case lemma.Kind == checker.Constant:
			constants = append(constants, lemma)
		default:
			forces = append(forces, lemma)
		}
		most = max(most, len(lemma.Indices)+len(lemma.Place))
	}
	var indices []string
	for _, name := range checker.Indices(&w.argument.Checked.Model, most) {
		indices = append(indices, w.of(name))
	}
	w.printf("\nINDICES = %s  # those of a bar or joint; in \"unit at\" those of the loaded joint follow, in \"chain\" the number of the self-stress\n", list(indices))
	w.printf("# The force density (force/length, tension positive) in each group of bars.\n")
	w.states(forces)
	w.printf("# Only for a chain: the multiple of each self-stress, by its number. Under a unit force, the indices of its joint come first.\n")
	w.printf("REDUNDANTS = {\n")
	for _, lemma := range redundants {
		w.printf("    %s: %s,\n", quote(lemma.Of), w.formula(lemma.Node))
	}
	w.printf("}\nCONSTANTS = {\n")
	for _, lemma := range constants {
		w.printf("    %s: %s,\n", w.of(lemma.Of), w.formula(lemma.Node))
	}
	w.printf("}\nRATIOS = {  # (e, d) stands for e/(d + sqrt(d**2 - e**2))\n")
	for _, r := range w.ratios {
		w.printf("    %s: %s,\n", w.of(r.name), w.tuple(nil, []*expr.Node{r.e, r.d}))
	}
	w.printf("}\n")
}

// states writes a table of formulas, by their states and then by their groups.
func (w *writer) states(lemmas []induction.Lemma) {
	var states []string
	byState := map[string][]induction.Lemma{}
	for _, lemma := range lemmas {
		state := strings.TrimSpace(string(lemma.Kind) + " " + lemma.Of)
		if byState[state] == nil {
			states = append(states, state)
		}
		byState[state] = append(byState[state], lemma)
	}
	w.printf("FORCES = {\n")
	for _, state := range states {
		w.printf("    %s: {\n", quote(state))
		for _, lemma := range byState[state] {
			w.printf("        %s: %s,\n", quote(lemma.Group), w.formula(lemma.Node))
		}
		w.printf("    },\n")
	}
	w.printf("}\n")
}

// formula returns a claim or a guess in Python.
func (w *writer) formula(n *expr.Node) string { return w.code(withRatios(n, w.ratios)) }

// line writes one of the family file.
func (w *writer) line(l model.Line, fields ...string) {
	if len(l.Ranges) > 0 {
		fields = append(fields, "over="+w.over(l.Ranges))
	}
	if l.If != nil {
		fields = append(fields, "when="+w.code(l.If))
	}
	w.printf("    dict(%s),  # line %d\n", strings.Join(fields, ", "), l.Pos.Line)
}

func (w *writer) over(ranges []model.Range) string {
	var items []string
	for _, g := range ranges {
		limits := []*expr.Node{g.From, g.To}
		if g.Step != nil {
			limits = append(limits, g.Step)
		}
		items = append(items, w.tuple([]string{w.of(g.Index)}, limits))
	}
	return list(items)
}

func (w *writer) label(ref model.Ref) string { return w.tuple([]string{quote(ref.Group)}, ref.Indices) }

// vector has one part for each axis, although a direction given by a letter may have more or fewer.
func (w *writer) vector(v model.Vector) string {
	parts := slices.Concat(v.Parts, []*expr.Node{expr.Int(0), expr.Int(0)})
	return w.tuple(nil, parts[:w.argument.Checked.Dim])
}

// tuple returns some items, followed by some expressions.
func (w *writer) tuple(items []string, nodes []*expr.Node) string {
	for _, n := range nodes {
		items = append(items, w.code(n))
	}
	if len(items) == 1 {
		return "(" + items[0] + ",)"
	}
	return "(" + strings.Join(items, ", ") + ")"
}

func list(items []string) string { return "[" + strings.Join(items, ", ") + "]" }
