package layout

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/exprtest"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/induction/guess"
	"github.com/trussform/trussform/internal/induction/inductiontest"
	"github.com/trussform/trussform/internal/induction/samples"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

const rod = inductiontest.Rod

type at = inductiontest.At

var (
	end       = checker.Question{Result: model.Result{Load: "all", Find: "end", Quantity: model.Displacement}}
	rodForces = checker.Question{Result: model.Result{Load: "all", Quantity: model.BarForce}, Group: "rod"}
)

// laidOut returns the drafts of an answer, each of which the checker has confirmed, and what the letters of the first mean.
func laidOut(t *testing.T, text string, q checker.Question) (formulas []*typeset.Formula, redundants []Redundant) {
	t.Helper()
	s := inductiontest.Sampler(t, text)
	book := guess.NewBook(s.Family, &guess.Fitted{Sampler: s.Light(false), EveryJoint: true})
	c, err := checker.For(t.Context(), s.Pattern, book.Formula)
	if err != nil {
		t.Fatal(err)
	}
	style := s.Style.Clone()
	w := c.Worksheet(checker.Spelling{Bar: Lengths(s.Pattern, style)})
	sheet := NewSheet(s, q, style)
	u := &Listed{Sheet: sheet, Worksheet: w, Members: book.Redundants}
	form, err := sheet.Read(w, c.Mechanisms(), u)
	if err != nil {
		t.Fatal(err)
	}
	drafts, err := sheet.Drafts(form, u)
	if err != nil {
		t.Fatal(err)
	}
	for _, draft := range drafts {
		formula := draft().Formula
		if err := c.Confirm(q, formula.Node()); err != nil {
			t.Errorf("%s: %v", notation.Plain.Print(formula.Node()), err)
		}
		formulas = append(formulas, formula)
	}
	return formulas, sheet.Redundants(formulas[0], book.Redundants)
}

func TestAnAnswerWithOneLawHasOneCase(t *testing.T) {
	for _, c := range []struct {
		text     string
		question checker.Question
		want     string
	}{
		{rod, end, "P a n(n + 1)/(2EF)"},
		{rod, rodForces, "P(n - i + 1)"},
		{rod, checker.Question{Result: model.Result{Load: "all", Quantity: model.Displacement}, Group: "L"}, "P a i(2n - i + 1)/(2EF)"},
		{inductiontest.TiedRod, end, "P a n^2/(2EF)"},
	} {
		formulas, _ := laidOut(t, c.text, c.question)
		if len(formulas) != 1 || len(formulas[0].Branches) != 1 {
			t.Errorf("%s has %d drafts, and the first has %d cases", c.want, len(formulas), len(formulas[0].Branches))
		}
		inductiontest.Want(t, formulas[0].Branches[0].Body, nil, c.want)
	}
}

func TestAMechanismIsACaseWithNoValue(t *testing.T) {
	formulas, _ := laidOut(t, strings.Replace(rod, "support L[0] along x", "support L[0] along x if n >= 3", 1), end)
	if _, err := piecewise.Where([]string{"n"}, []int{2}).Eval(formulas[0].Node()); !errors.Is(err, expr.ErrUndefined) {
		t.Errorf("at n = 2 the error is %v", err)
	}
	inductiontest.Want(t, formulas[0].Node(), at{"n": 3}, "6P a/EF")
}

// Held across only, a bar of length c that spans a carries c/a times its loads, and yields by c³/(a²EF) times those.
func TestALengthGetsALetter(t *testing.T) {
	formulas, _ := laidOut(t, strings.NewReplacer("symbol a", "symbol a, h", "(i a, 0)", "(i a, i h)").Replace(rod), end)
	inductiontest.Want(t, formulas[0].Node(), nil, "P sqrt(a^2 + h^2)^3 n(n + 1)/(2a^2 EF)")
	if body := notation.Plain.Print(formulas[0].Branches[0].Body); len(formulas[0].Lengths) != 1 || strings.Contains(body, "sqrt") {
		t.Errorf("got %s with %d lengths", body, len(formulas[0].Lengths))
	}
}

// On a parabola bar i rises by (2i − 1)·h, and the roots do not add up.
func TestAnOpenSumHasATidyDraftAndAPlainOne(t *testing.T) {
	formulas, _ := laidOut(t, strings.NewReplacer("symbol a", "symbol a, h", "(i a, 0)", "(i a, i^2 h)").Replace(rod), end)
	if len(formulas) != 2 {
		t.Errorf("there are %d drafts", len(formulas))
	}
	for _, formula := range formulas {
		inductiontest.Want(t, formula.Node(), at{"n": 3}, "P(3sqrt(a^2 + h^2)^3 + 2sqrt(a^2 + 9h^2)^3 + sqrt(a^2 + 25h^2)^3)/(a^2 EF)")
	}
}

// A tie of stiffness K holds the far end. Its force X makes the rod's stretch a·(Pn(n + 1)/2 + Xn)/EF equal to −Xa/K.
func TestALongRedundantIsNamedInTheForces(t *testing.T) {
	text := strings.Replace(rod, "symbol a", "symbol a, K", 1) + "node T = (n a + a, 0)\nsupport T along x, y\nbar tie = L[n], T stiffness K\n"
	formulas, redundants := laidOut(t, text, rodForces)
	inductiontest.Want(t, formulas[0].Node(), nil, "P(n - i + 1) - P K n(n + 1)/(2(K n + EF))")
	if len(redundants) != 1 || redundants[0].Name != "X" {
		t.Errorf("in %s the redundants are %v", notation.Plain.Print(formulas[0].Node()), redundants)
	}
}

func span(t *testing.T, name, from, to string) piecewise.Span {
	return piecewise.Span{Name: name, From: exprtest.Value(t, from), To: exprtest.Value(t, to), Period: 1}
}

// A force is i up to the middle, and n + 1 − i after it. A fit finds the middle at n/2 for even n, and at (n + 1)/2 for odd n.
func TestOneBoundaryServesBothClasses(t *testing.T) {
	var form piecewise.Form
	for residue, middle := range []string{"n/2", "(n + 1)/2"} {
		class := piecewise.Span{Name: "n", From: rational.Whole(1), Open: true, Period: 2, Residue: residue}
		for force, bars := range map[string]piecewise.Span{"i": span(t, "i", "1", middle), "n + 1 - i": span(t, "i", middle+" + 1", "n")} {
			form = append(form, piecewise.Case{Spans: []piecewise.Span{class, bars}, Sample: samples.Entry(nil, exprtest.Value(t, force)).Sample})
		}
	}
	s := inductiontest.Sampler(t, rod)
	sheet := NewSheet(s, rodForces, s.Style)
	tidied, err := sheet.Tidied(form, &Listed{Sheet: sheet})
	if err != nil {
		t.Fatal(err)
	}
	formula := sheet.draft(tidied, sheet.Letters).Formula
	if len(formula.Branches) != 2 {
		t.Errorf("got %s, want two cases", notation.Plain.Print(formula.Node()))
	}
	for n := 1; n <= 7; n++ {
		for i := 1; i <= n; i++ {
			inductiontest.Want(t, formula.Node(), at{"n": n, "i": i}, "min(i, n + 1 - i)")
		}
	}
}

func TestALemmaIsReadBackAsItWasGuessed(t *testing.T) {
	s := inductiontest.Sampler(t, rod)
	key := checker.Key{Kind: checker.UnitAt, Of: "L.x", Group: "rod"}
	l, err := (&guess.Fitted{Sampler: s.Light(false), EveryJoint: true}).Guess(key)
	if err != nil {
		t.Fatal(err)
	}
	formula, read, err := Lemma(s, key, l)
	if err != nil || len(formula.Branches) != 2 {
		t.Fatalf("got %v (%v), want a case for each side of the force", formula, err)
	}
	for n := 1; n <= 4; n++ {
		for i := 1; i <= n; i++ {
			for j := 0; j <= n; j++ {
				inductiontest.Want(t, read, at{"n": n, "i": i, "j": j}, "max(0, min(1, j - i + 1))/a")
			}
		}
	}
}

func TestSolver(t *testing.T) {
	values := func(texts ...string) (list []value) {
		for _, text := range texts {
			list = append(list, exprtest.Value(t, text))
		}
		return list
	}
	var solver Solver
	e := Equations{Delta: [][]value{values("2a", "a"), values("a", "3a")}, Gaps: values("-4P", "-7P")}
	if got, err := solver.Solve(e); err != nil || !slices.EqualFunc(got, values("P/a", "2P/a"), value.Equal) {
		t.Errorf("got %v (%v)", got, err)
	}
	e.Gaps = values("-3P", "-4P") // the same δ must not bring back the last solution
	sample := samples.Entry(nil, checker.Unknown(0).Add(checker.Unknown(1))).Sample
	e.AddTo(sample.Values)
	if got, err := solver.Total(sample); err != nil || !got.Equal(exprtest.Value(t, "2P/a")) {
		t.Errorf("the unknowns add up to %v (%v)", got, err)
	}
	e.Delta[1] = values("a", "a/2")
	if _, err := solver.Solve(e); !errors.Is(err, ErrSingular) {
		t.Errorf("the error is %v", err)
	}
}

func TestTheMeaningOfALetterAtOneOrder(t *testing.T) {
	later := piecewise.Span{Name: "n", From: rational.Whole(3), Open: true, Period: 1}
	law := guess.Members{
		{Spans: []piecewise.Span{span(t, "n", "1", "2")}, List: []guess.Member{{Group: "L", Indices: []value{{}}, IsLink: true, Force: model.UnitVec(1)}}},
		{Spans: []piecewise.Span{later}, List: []guess.Member{{Group: "rod", Indices: []value{exprtest.Value(t, "n - 1")}, Force: model.UnitVec(0)}}},
	}
	meanings := Meanings(law, inductiontest.Sampler(t, rod).Style, []int{1}, "X", 0)
	for n, want := range map[int]string{2: "L 0 y", 3: "rod 2 ", 50: "rod 49 "} {
		there := RedundantsAt(meanings, "n", n)
		if len(there) != 1 {
			t.Fatalf("n = %d: the meanings are %v", n, there)
		}
		group, index := there[0].Of.Args[0], there[0].Of.Args[1]
		if got := notation.Plain.Print(group) + " " + notation.Plain.Print(index) + " " + there[0].Along; got != want {
			t.Errorf("n = %d: X is %q, want %q", n, got, want)
		}
	}
}
