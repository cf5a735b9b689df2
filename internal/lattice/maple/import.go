// Package maple turns the geometry part of a Maple worksheet into a family file.
//
// It follows the worksheet's statements with the orders and the loop indices as symbols,
// so that loops become ranges. It keeps the arrays x, y and z of coordinates, N (or Nbeg
// and Nend) of bars, and B of loads. What it skips or assumes, the file says.
package maple

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/maple/sheet"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

// maxWork bounds the statements followed and the rounds of loops tried. It is a round number,
// there to end a runaway worksheet.
const maxWork = 2000000

// worksheet is the state of one import.
type worksheet struct {
	orders     []model.Order
	orderLoops []*statement
	samples    [][]int

	scalars map[string]*expr.Node
	arrays  map[string][]*record
	zeroed  map[string]bool // arrays whose entries start as 0
	indices map[string]bool
	symbols map[string]bool
	lengths []model.Definition
	// hasLabels says that the text is from a file that can refer to results by their labels.
	hasLabels bool
	// causes says why the values of some variables are not known.
	causes map[string]error
	// procedures gives the names that each of those assigns to.
	procedures map[string][]string

	declared                   []string // the symbols in the lines written so far
	angles                     []string // those of them that stand in cos, sin or tan
	skipped, remarks, problems []string

	pos   source.Pos
	work  int
	meter *budget.Meter
	err   *source.Error
}

// Result is an imported family file.
type Result struct {
	Text string
	// ToDo lists what the user has to fill in or mend. The file says so too.
	ToDo []string
	// Skipped counts the statements that were left out; the file lists them.
	Skipped int
	// Sound says that the family builds, and has bars enough to be a truss.
	Sound bool
}

// Import converts a worksheet. File is its name. The error is a diagnostic.Errors, or that of the context.
func Import(ctx context.Context, file string, text sheet.Text) (Result, error) {
	return parallel.Within(ctx, nil, func(meter *budget.Meter) (Result, error) { return convert(meter, file, text) })
}

func convert(meter *budget.Meter, file string, text sheet.Text) (Result, error) {
	code := tokenise(text)
	p := &parser{Parser: notation.NewParser(code.tokens)}
	all := p.worksheet()
	w := &worksheet{
		scalars: map[string]*expr.Node{}, arrays: map[string][]*record{}, causes: map[string]error{},
		zeroed: map[string]bool{}, indices: map[string]bool{}, symbols: map[string]bool{}, pos: source.Pos{Line: 1, Col: 1},
		procedures: map[string][]string{}, problems: code.doubts, remarks: code.remarks, meter: meter, hasLabels: text.OnlyInput,
	}
	if err := p.Err(); err != nil {
		return Result{}, diagnostic.Errors{source.At(w.pos, err)}.In(file)
	}
	if text.OnlyInput {
		w.remark("lines are counted in the worksheet's input alone")
	}
	all = w.lastSession(withLabels(all, text.Labels))
	w.learnProcedures(all)
	w.findOrders(all)
	w.run(all, scope{})
	w.listUnread(all)
	lines := w.lines()
	if len(lines.nodes) == 0 || len(lines.bars) == 0 {
		w.pos = source.Pos{Line: 1, Col: 1}
		w.fail("no truss was found: the worksheet must assign coordinates to x[…] and y[…], and pairs of joints to N[…]%s",
			strings.Join(append([]string{""}, w.problems[:min(len(w.problems), diagnostic.MaxErrors)]...), "\n  "))
	}
	if w.err != nil {
		return Result{}, diagnostic.Errors{w.err}.In(file)
	}
	return w.compose(filepath.Base(file), lines, code.prose), nil
}

func (w *worksheet) isOrder(name string) bool {
	return slices.ContainsFunc(w.orders, func(o model.Order) bool { return o.Name == name })
}

func (w *worksheet) isWhole(name string) bool { return w.indices[name] || w.isOrder(name) }

func (w *worksheet) fail(format string, args ...any) { // any: as in fmt
	if w.err == nil {
		w.err = source.Errorf(w.pos, format, args...)
	}
}

func (w *worksheet) spend(work int) {
	w.meter.Check()
	w.work += work
	if w.work > maxWork {
		w.fail("the worksheet takes more than the limit of %d steps to follow", maxWork)
	}
}

func (w *worksheet) remark(format string, args ...any) { // any: as in fmt
	w.remarks = append(w.remarks, fmt.Sprintf(format, args...))
}

// skip lists a statement that is left out. If it bears on the truss, that is a problem.
func (w *worksheet) skip(s *statement, why error) {
	bears := count([]*statement{s}, w.bears) > 0
	if bears && why == errIrrelevant {
		why = whyNotFollowed(s)
	}
	const longest = 60 // tokens; enough to recognise the statement
	var b strings.Builder
	for i, t := range s.tokens[:min(len(s.tokens), longest)] {
		if t.Space && i > 0 {
			b.WriteByte(' ')
		}
		b.WriteString(t.Text)
	}
	text := map[kind]string{simple: "%s", loop: "%s do …", choice: "if %s then …"}[s.kind]
	words := []rune(strings.Join(strings.Fields(fmt.Sprintf(text, b.String())), " "))
	if len(words) > longest {
		words = append(words[:longest], '…')
	}
	entry := fmt.Sprintf("line %d: %s (%v)", s.pos.Line, string(words), why)
	w.skipped = append(w.skipped, entry)
	if why != errIrrelevant && bears || errors.Is(why, errLateValue) {
		w.problems = append(w.problems, "not imported, "+entry)
	}
}

// listUnread lists each statement with a part that could not be read. If that part may be what it
// assigns to, nothing later can tell that it mattered, so it is a problem.
func (w *worksheet) listUnread(all []*statement) {
	walk(all, func(s *statement) {
		why := notUnderstood(s.tokens)
		if why == nil {
			return
		}
		entry := fmt.Sprintf("line %d: %v", s.pos.Line, why)
		w.skipped = append(w.skipped, entry)
		a, isAssignment := s.assignment()
		if !isAssignment || notUnderstood(a.index) != nil {
			w.problems = append(w.problems, "not imported, "+entry)
		}
	})
}

func (w *worksheet) compose(name string, lines sections, prose []int) Result {
	var todo []string
	fillIn := func(section *[]string, what string, examples ...string) {
		if len(*section) == 0 {
			todo = append(todo, what)
			*section = []string{"# To fill in: " + what + "."}
			for _, example := range examples {
				*section = append(*section, "# "+example)
			}
		}
	}
	up := []string{"y", "z"}[w.dim()-2]
	if len(lines.loads) > 0 {
		lines.loads = slices.Insert(lines.loads, 0, "# A positive entry of a right-hand side is taken as P against the axis: downward, for "+up+".")
	}
	var finds []string
	fillIn(&lines.supports, "the supports, which the worksheet does not give", "support J[?] along "+[]string{"x, y", "x, y, z"}[w.dim()-2], "support J[?] along "+up)
	fillIn(&lines.loads, "the load, which the worksheet does not give", "load main = "+[]string{"(0, -P)", "(0, 0, -P)"}[w.dim()-2]+" at J[?]")
	fillIn(&finds, "the joint whose displacement is wanted", "find deflection = displacement J[?] along -"+up)
	body := func() string {
		var parts []string
		for _, section := range [][]string{w.head(name), lines.nodes, lines.bars, lines.supports, lines.loads, finds} {
			parts = append(parts, strings.Join(section, "\n")+"\n")
		}
		return strings.Join(parts, "\n")
	}
	sound := w.settleLeast(body)
	text := body()
	if len(prose) > 0 {
		w.skipped = append(w.skipped, fmt.Sprintf("%s of prose or of Maple's output, from line %d to line %d", diagnostic.Count(len(prose), "line"), prose[0], prose[len(prose)-1]))
	}
	for i, list := range [][]string{w.problems, w.remarks, w.skipped} {
		if len(list) > 0 {
			text += "\n# " + []string{"To mend", "Assumed", "Skipped"}[i] + ":\n#   " + strings.Join(list, "\n#   ") + "\n"
		}
	}
	return Result{text, append(w.problems, todo...), len(w.skipped), sound}
}

func (w *worksheet) head(name string) []string {
	head := []string{"title Imported from " + strings.TrimRight(strings.Join(strings.Fields(strings.ReplaceAll(name, "#", " ")), " "), ", ")}
	for _, o := range w.orders {
		head = append(head, fmt.Sprintf("order %s >= %d", o.Name, o.Least))
	}
	symbols := slices.DeleteFunc(slices.Sorted(slices.Values(w.declared)), func(s string) bool { return s == family.ForceSymbol || s == family.StiffnessSymbol })
	isAngle := func(s string) bool { return slices.Contains(w.angles, s) }
	if others := slices.DeleteFunc(slices.Clone(symbols), isAngle); len(others) > 0 {
		head = append(head, "symbol "+strings.Join(others, ", "))
	}
	for _, s := range symbols {
		if isAngle(s) {
			head = append(head, "angle "+s)
		}
	}
	named := map[string]bool{}
	for _, l := range w.lengths {
		foreign := func(use *expr.Node) bool { return !slices.Contains(symbols, use.Name) && !w.isOrder(use.Name) }
		if uses := l.Value.FreeNames(); len(uses) > 0 && !slices.ContainsFunc(uses, foreign) && !named[l.Name] && !w.isWhole(l.Name) && !slices.Contains(w.declared, l.Name) {
			head = append(head, "length "+l.Name+" = "+notation.Plain.Print(l.Value))
			named[l.Name] = true
		}
	}
	return head
}

// settleLeast reads the file back. If only the first orders are no sound truss, the family
// starts later; any other error is left for the user, and said. It reports whether the truss is sound.
func (w *worksheet) settleLeast(body func() string) bool {
	const mostSteps = 3
	f, err := family.Parse("the family", body())
	for step := 0; f != nil && step <= min(mostSteps, mostSteps*len(w.orders)); step++ {
		point := f.Least()
		for i := range point {
			point[i] += step
		}
		t, buildErr := f.Under(w.meter).Build(point...)
		if step == 0 {
			err = buildErr
		}
		if buildErr != nil {
			continue
		}
		if step > 0 {
			w.remark("the family starts at %s, since before that: %s", f.Describe(point), source.At(source.Pos{}, err).Msg)
		}
		for i := range point {
			w.orders[i].Least = point[i]
		}
		// Where something was left out, too few bars show that it mattered. The supports may be still to come.
		return len(t.Joints) > 1 && (len(w.problems) == 0 || t.Excess()-len(t.Links)+t.Dim*max(t.Dim, len(t.Links)) >= 0)
	}
	w.problems = append(w.problems, strings.Split(err.Error(), "\n")...)
	return false
}
