package publish

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/markup"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
)

// Entry is one formula for an algebra system. With no Formula, only the Note is printed.
type Entry struct {
	Key     string
	Formula *expr.Node
	Note    string
}

// Entries returns the entries of some outcomes.
func Entries(f *family.Family, outcomes []induction.Outcome) (entries []Entry) {
	for _, o := range outcomes {
		if o.Formula == nil {
			entries = append(entries, Entry{Key: o.Name, Note: "no formula was found: " + o.Reason})
			continue
		}
		e := Entry{o.Name, withinRanges(f, o.Positions, o.Formula.Node()), Evidence(f, o).String()}
		if len(o.Indices) > 0 {
			if outside := outsideGroup(f, o); outside != nil {
				e.Formula = undefinedWhere(outside, e.Formula)
			} else {
				e.Note += "; it means nothing at indices that the group lacks"
			}
		}
		entries = append(entries, e)
	}
	return entries
}

// withinRanges makes a formula undefined where one of its positions is outside its range. Its last case
// would otherwise give a value there. A position that is set to a number is outside at the first orders.
func withinRanges(f *family.Family, positions []string, formula *expr.Node) *expr.Node {
	if formula == nil {
		return nil
	}
	var outside []*expr.Node
	for _, g := range f.Over(positions).Positions {
		index := expr.Var(g.Index)
		outside = append(outside, expr.Relation(index, "<", withoutLets(f, g.From)), expr.Relation(index, ">", withoutLets(f, g.To)))
	}
	isNumber := func(g model.Range) bool { return len(withoutLets(f, expr.Var(g.Index)).FreeNames()) == 0 }
	for k, o := range f.Orders {
		before := f.Least()
		before[k]--
		if slices.ContainsFunc(f.Placed(), isNumber) && !f.InRange(before...) {
			outside = append(outside, expr.Relation(expr.Var(o.Name), "<", expr.Int(o.Least)))
		}
	}
	if outside == nil {
		return formula
	}
	return undefinedWhere(expr.Either(outside...), formula)
}

func undefinedWhere(condition, formula *expr.Node) *expr.Node {
	cases := []*expr.Node{formula}
	if formula.Op == expr.Cases {
		cases = formula.Args
	}
	return &expr.Node{Op: expr.Cases, Args: slices.Concat([]*expr.Node{{Op: expr.Undefined}, condition}, cases)}
}

// withoutLets replaces lets and settings by what they stand for, since an algebra system does not know them.
func withoutLets(f *family.Family, n *expr.Node) *expr.Node {
	env := f.Env()
	if whole, err := env.Int(n); err == nil {
		return expr.Int(whole)
	}
	return tree.Rewrite(n, func(part *expr.Node) *expr.Node {
		if part.Op == expr.Name && env.Defs[part.Name] != nil {
			return withoutLets(f, env.Defs[part.Name])
		}
		return nil
	})
}

// identifiers gives each name in the entries a spelling that the system takes as a free symbol.
func identifiers(dialect notation.Notation, entries []Entry) map[string]string {
	spelling := map[string]string{}
	for _, e := range entries {
		tree.Walk(e.Formula, func(n *expr.Node) {
			if n.Op == expr.Name && n.Name != expr.Pi {
				spelling[n.Name] = n.Name
			}
		})
	}
	free := map[string]bool{}
	for _, e := range entries {
		for _, use := range e.Formula.FreeNames() {
			free[use.Name] = true
		}
	}
	isUsable := usable(dialect)
	var taken []string
	for _, name := range slices.Sorted(maps.Keys(spelling)) {
		// The index of a sum is not local in Maple, so it gets a name that no loop will assign.
		if isUsable(name) && (free[name] || dialect != notation.Maple) {
			continue
		}
		stem := strings.Map(func(r rune) rune {
			if r > unicode.MaxASCII || r == '_' {
				return -1
			}
			return r
		}, name)
		if _, command, ok := markup.Greek(name); ok {
			stem = command[1:]
		}
		for k := 0; ; k++ {
			id := "s" + stem + strconv.Itoa(k)
			if k == 0 { // a_1 reads best as a1
				id = stem
			}
			if spelling[id] == "" && !slices.Contains(taken, id) && (k > 0 || isUsable(id) && strings.Contains(name, "_")) {
				spelling[name], taken = id, append(taken, id)
				break
			}
		}
	}
	return spelling
}

// Code returns a script that defines a table of formulas under the given name.
func Code(dialect notation.Notation, title, table string, entries []Entry) string {
	var b strings.Builder
	comment := func(text string) {
		text = strings.Join(strings.Fields(text), " ")
		if dialect == notation.Mathematica {
			b.WriteString("(* " + strings.NewReplacer("(*", "( *", "*)", "* )").Replace(text) + " *)\n")
		} else { // Maple would take a backslash as joining the next line to the comment
			b.WriteString("# " + strings.TrimRight(text, `\`) + "\n")
		}
	}
	if dialect == notation.SymPy { // first, so that Python cannot read a title as naming an encoding
		b.WriteString("from sympy import " + strings.ReplaceAll(sympyImports, " ", ", ") + "\n\n\n")
	}
	comment(title)
	spelling := identifiers(dialect, entries)
	renames := map[string]*expr.Node{}
	for _, name := range slices.Sorted(maps.Keys(spelling)) {
		renames[name] = expr.Var(spelling[name])
		if dialect == notation.SymPy {
			fmt.Fprintf(&b, "%s = Symbol(%s)\n", spelling[name], strconv.QuoteToASCII(name))
		} else if spelling[name] != name {
			comment(spelling[name] + " stands for " + name)
		}
	}
	b.WriteString(clearing(dialect, slices.Sorted(maps.Values(spelling))))
	b.WriteString("\n" + map[notation.Notation]string{notation.SymPy: table + " = {}", notation.Maple: table + " := table():", notation.Mathematica: table + " = <||>;"}[dialect] + "\n")
	functions := map[string]string{}
	for _, e := range entries {
		b.WriteString("\n")
		comment(e.Key + ": " + e.Note)
		if e.Formula == nil {
			continue
		}
		formula := tree.Rewrite(tree.Replace(e.Formula, renames), func(n *expr.Node) *expr.Node {
			if !n.IsCall(expr.Recurrent) {
				return nil
			}
			if functions[notation.Plain.Print(n)] == "" {
				functions[notation.Plain.Print(n)] = fmt.Sprint("recurrence", len(functions)+1)
				b.WriteString(defineRecurrence(dialect, functions[notation.Plain.Print(n)], n.Args))
			}
			return expr.Apply(functions[notation.Plain.Print(n)], n.Args[0])
		})
		text := dialect.Print(formula)
		if dialect == notation.SymPy && len(formula.FreeNames()) == 0 {
			text = "S(" + text + ")"
		}
		format := map[notation.Notation]string{notation.SymPy: "%s[%q] = %s\n", notation.Maple: "%s[%q] := %s;\n", notation.Mathematica: "%s[%q] = %s;\n"}[dialect]
		fmt.Fprintf(&b, format, table, e.Key, text)
	}
	return b.String()
}

// clearing returns the statement that makes names free symbols again. A loop leaves its
// variable assigned, and a formula in i or n would silently become that of one bar or order.
func clearing(dialect notation.Notation, names []string) string {
	switch {
	case len(names) == 0 || dialect == notation.SymPy:
		return ""
	case dialect == notation.Maple:
		return "unassign('" + strings.Join(names, "', '") + "'):\n"
	}
	return "Clear[" + strings.Join(names, ", ") + "];\n"
}

// defineRecurrence returns a function that stays as it is for a symbol, and runs the
// recurrence for a whole number.
func defineRecurrence(dialect notation.Notation, name string, args []*expr.Node) string {
	order := (len(args) - 2) / 2
	list := func(nodes []*expr.Node) string {
		var parts []string
		for _, n := range nodes {
			parts = append(parts, dialect.Print(n))
		}
		return strings.Join(parts, ", ")
	}
	format := map[notation.Notation]string{
		notation.SymPy: `class %[1]s(Function):
    @classmethod
    def eval(cls, index):
        if index.is_Integer and index >= %[2]s:
            terms = [%[4]s]
            for _ in range(int(index) - (%[2]s)):
                terms = terms[1:] + [sum(c*u for c, u in zip([%[3]s], terms[::-1]))]
            return S(terms[0])
`,
		notation.Maple: `%[1]s := proc(t) local j; option remember;
  if not type(t, integer) then 'procname'(t)
  elif t < %[2]s + %[5]d then [%[4]s][t - (%[2]s) + 1]
  else add([%[3]s][j]*procname(t - j), j = 1 .. %[5]d) end if
end proc:
`,
		notation.Mathematica: "%[1]s[t_Integer] := Last[LinearRecurrence[{%[3]s}, {%[4]s}, t - (%[2]s) + 1]];\n",
	}[dialect]
	return fmt.Sprintf(format, name, dialect.Print(args[1]), list(args[2:2+order]), list(args[2+order:]), order)
}
