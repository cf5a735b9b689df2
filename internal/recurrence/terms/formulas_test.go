package terms

import (
	"fmt"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/notation"
)

// expectTerms demands that a text is read as some formulas, parted by blanks, of which the first has an index.
func expectTerms(t *testing.T, text string, options Options, first int, formulas string) Law {
	t.Helper()
	options.File, options.From = "f", 1
	law, err := Guess(t.Context(), text, options)
	want := strings.Fields(formulas)
	if err != nil || len(law.Terms) != len(want) {
		t.Errorf("%q: %v (%v), want %s", text, law.Terms, err, formulas)
		return law
	}
	for k, term := range law.Terms {
		n, err := notation.Parse(want[k])
		if err != nil {
			t.Fatal(err)
		}
		if v, err := new(eval.Env).Eval(n); err != nil || !v.Equal(term.Value) || term.At != first+k {
			t.Errorf("%q: %v, want %s at %d", text, term, want[k], first+k)
		}
	}
	return law
}

func TestLabelsGiveTheIndex(t *testing.T) {
	for _, label := range []string{
		"Delta[#] := ", "> Delta[#]:=", "Delta(#) = ", "Δ_# = ", "Δ# = ", `\Delta_{#} = `, `\Delta_{#} &= `, `\Delta \left(#\right) = `, "Delta__# := ",
		"k = #, Δ = ", "k=#: ", "k = #  Δ = ", "n := #;\nDelta := ", "m = 2, n = #, Δ = ", "Delta[2, #] := ", "Δ(n = #) = ", "EFΔ_# = ", "2h^2EFΔ_#/P = ",
		"Subscript[Δ, #] = ", "при n = #: Δ = ", "for k = #, Δ_# = ", "#: ", "#) ", "(#) ", `"n=", #, `, "#. ", "#\t", "#.0\t", "#, ", "#;", "# ", "k = #\t", "Δ(#): ", "C1[#] = ",
	} {
		for _, end := range []string{"\n", ";\n", ":\n", "\n\n", "\t(7)\n"} {
			text := ""
			for k, term := range []string{"P*a", "-3*P*a/2", "P*(a + h)", "P*h/2"} {
				text += strings.ReplaceAll(label, "#", []string{"8", "9", "10", "11"}[k]) + term + end
			}
			expectTerms(t, text, Options{}, 8, "P*a -3*P*a/2 P*(a+h) P*h/2")
		}
	}
	expectTerms(t, "Δ₉ = 5\nΔ₈ = 1/2\nΔ₁₀ = 0,5", Options{}, 8, "1/2 5 1/2")
	expectTerms(t, "A[-1] := a: A[0] := 0: A[1] := 2*a:", Options{}, -1, "a 0 2*a")
	expectTerms(t, "k = 2, S = k*a\nk = 3, S = k^2*a", Options{}, 2, "2*a 9*a")
	expectTerms(t, "D[1] = a\nS[1] = h\nD[2] = 2a\nS[2] = 5h", Options{Column: "S"}, 1, "h 5*h")
}

func TestFormulasAsPeoplePasteThem(t *testing.T) {
	for _, text := range []string{
		"P*a^3/EF, -P*(a^3 + 2*h^3)/(2*EF), 0, 3/2*P*h^3/EF, ...",
		"P*a^3/EF -P*(a^3 + 2*h^3)/(2*EF) 0 3/2*P*h^3/EF",
		"L := [P*a^3/EF,\n -(1/2)*P*(a^3\n+2*h^3)/EF, 0, 1.5*P*h^3/EF];",
		"Out[5]= {(a^3 P)/EF, -((a^3 + 2 h^3) P)/(2 EF), 0, (3 h^3 P)/(2 EF)}",
		"[[1, P*a^3/EF], [2, -P*(a^3+2*h^3)/2/EF], [3, 0], [4, 3*P*h^3/2/EF]]",
		"Прогиб фермы\nPa³/(EF)\n−P(a³ + 2h³)/(2EF)\n0\n3Ph³/(2EF)",
		"Δ\nP*a**3/EF\n-P*a**3/(2*EF) -\n P*h**3/EF\n0\n3*P*h**3/(2*EF) # the last",
		"Delta[1] := P*a^3/EF\nDelta[2] := -P*a^3/(2*EF)\n  - P*h^3/EF\nDelta[3] := 0\nDelta[4] := 1\\\n5*P*h^3/(10*EF)",
		"Delta := P*a^3/EF\n   (1)\nDelta := -P*(a^3+2*h^3)/(2*EF)\n   (2)\nDelta := 0\nDelta := 1,5*P*h^3/EF",
		"\\begin{align}\n\\Delta_1 &= \\frac{Pa^3}{EF}, \\\\\n\\Delta_2 &= -\\frac{P\\left(a^{3}+2\\,h^{3}\\right)}{2\\,{\\it EF}},\\\\ \\Delta_3 &= 0, \\quad \\Delta_4 = \\frac{3Ph^3}{2\\mathit{EF}}.\n\\end{align}",
		"$$\\frac{Pa^3}{EF}$$\n\\[-\\frac{P(a^3+2h^3)}{2EF}\\]\n$0$\n\\(\\frac{3Ph^3}{2EF}\\)",
		"n\tΔ*EF/P\tremark\n1\tP*a^3/EF\tby hand\n2\t-P*(a^3+2*h^3)/(2*EF)\t\n3\t0\t\n4\t1,5*P*h^3/EF\tsee above",
		"sep=,\nn,value\n1.0E+00,P*a^3/EF\n2,\"-P*(a^3+2*h^3)/(2*EF)\"\n3,0\n4,3*P*h^3/(2*EF)",
		"| n | Δ |\n|---|---|\n| 1 | Pa^3/EF |\n| 2 | -P(a^3+2h^3)/(2EF) |\n| 3 | 0 |\n| 4 | 3Ph^3/(2EF) |",
		"n\t1\t2\t3\t4\nΔ\tP*a^3/EF\t-P*(a^3+2*h^3)/(2*EF)\t0\t3*P*h^3/(2*EF)",
		"P*a^3/EF\n-P*c/(2*EF)\n0\n3*P*h^3/(2*EF)\nwhere c = a^3 + 2*h^3",
	} {
		expectTerms(t, text, Options{}, 1, "P*a^3/EF -P*(a^3+2*h^3)/(2*EF) 0 3*P*h^3/(2*EF)")
	}
}

func TestUnknownNamesAreSymbols(t *testing.T) {
	for text, want := range map[string]string{
		"a[1]*h2, a[2]*h + h2":           "a_1*h2 a_2*h+h2",
		"a₁h², 2a_{1}h + a_2":            "a_1*h^2 2*a_1*h+a_2",
		"mu*m*u, 2*μ":                    "mu*m*u 2*mu",
		`\mu a^2, 2\mu ab^2`:             "mu*a^2 2*mu*a*b^2",
		"len^2*Pa, 2*len":                "len^2*Pa 2*len",
		"a/(E*F), 2*a/EF":                "a/(E*F) 2*a/(E*F)",
		"Sqrt[a^2 + h^2], 2 a Cos[Pi/3]": "sqrt(a^2+h^2) a",
		"1 + √2, 3 + 2√2":                "1+sqrt(2) 3+2*sqrt(2)",
		"2 a\n4 a\n6 a":                  "2*a 4*a 6*a",
		"P[a/2 + h]/EF, P[a + h/2]/EF":   "P*(a/2+h)/EF P*(a+h/2)/EF",
		"=P*a^3/EF\n=2*P*a^3/EF":         "P*a^3/EF 2*P*a^3/EF",
		"a 4a 9a":                        "a 4*a 9*a",
	} {
		expectTerms(t, text, Options{}, 1, want)
	}
}

func TestALabelWithASlipIsNotDroppedInSilence(t *testing.T) {
	law := expectTerms(t, "DELTA[1] := a;\nDelta[2] := 2*a;\nDelta[3] := 3*a;", Options{}, 2, "2*a 3*a")
	if len(law.Notes) != 1 || law.Notes[0].Line != 1 {
		t.Errorf("the notes are %v", law.Notes)
	}
}

func TestMathMLIsRead(t *testing.T) {
	const term = `<math xmlns="http://www.w3.org/1998/Math/MathML"><msub><mi>&#x394;</mi><mn>#1</mn></msub><mo>=</mo>
		<mfrac><mrow><mn>#2</mn><mo>&#x2062;</mo><msub><mi>a</mi><mn>1</mn></msub></mrow><mi>h</mi></mfrac></math>` + "\n"
	text := strings.NewReplacer("#1", "3", "#2", "9").Replace(term) + strings.NewReplacer("#1", "4", "#2", "16").Replace(term)
	expectTerms(t, text, Options{}, 3, "9*a_1/h 16*a_1/h")
}

func TestDoubtfulFormulasAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"D[1] := a;\nD[2] := 2*a +* h;":              "f:2:14: ",
		"D[1] = a\nD[2] = 2a\nD[2] = 3a":             "f:3:8: the index 2 comes twice",
		"D[1] = a\nD[2] = 2a\n3a":                    "f:3:1: this entry has no label",
		"D[1] = a\nS[1] = h\nD[2] = 2a\nS[2] = 5h":   "name one with --column",
		"D[1,1] = a\nD[2,3] = 2a\nD[3,5] = 3a":       "two numbers change",
		"a, k = 1\n2a, k = 2\n3a, k = 3":             "no index before it",
		"2 a\n3 a\n4 a":                              "may be an index or a factor",
		"2*a\n3*a\nundefined\n5*a":                   "f:3:1: ",
		"2*a\n3*a\nthe truss is a mechanism\n5*a":    "f:3:1: ",
		"2*a\n3*a\n#DIV/0!\n5*a":                     "f:3:1: ",
		"2*exp(a)\n3*exp(a)":                         `the function "exp" is not known`,
		"P*a\n2*Р*a\n3*P*a":                          "f:2:3: unknown name",
		"Δ1 = 1 мм\nΔ2 = 4 мм\nΔ3 = 9 мм":            "f:1:6: ",
		"2*a\n3*a/0":                                 "division by zero",
		"2*a\n3*(a + h\n4*a":                         "f:2:",
		"n\tA\tB\n1\t5\ta+h\n2\t7\t2*a\n3\t9\t3*a":   "name one with --column: A, B",
		"D1 = P(a3 + c3)/(2EF)\nD2 = P(6a3 + c3)/EF": "in doubt",
		"c = 2*a\nc*h\n2*c*h\n3*c*h\nc = 3*a":        "c is given two meanings",
	} {
		if _, err := read(text, "", 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %s", text, err, want)
		}
	}
}

func TestWordsAreNeverSymbolsInSilence(t *testing.T) {
	for _, terms := range []string{"P*c\n2*P*c\n3*P*c\n", "Pc\n2Pc\n3Pc\n", "Δ_1 = Pc\nΔ_2 = 2Pc\nΔ_3 = 3Pc\n"} {
		for _, gloss := range []string{"— длина раскоса", "is the length of a brace", "(the length of a brace)"} {
			law := expectTerms(t, terms+"where c = √(a²+h²) "+gloss, Options{}, 1, "P*sqrt(a^2+h^2) 2*P*sqrt(a^2+h^2) 3*P*sqrt(a^2+h^2)")
			if !strings.Contains(fmt.Sprint(law.Notes), "are passed over") {
				t.Errorf("%q: the notes are %v", gloss, law.Notes)
			}
		}
		for _, last := range []string{"c = √(a²+h²) - length", "c = √(a²+h²) м", "c = √(a²+h²) mm", "c = √(a²+h²) roughly speaking", "c = √(a²+h²) — половина раскоса", "and so on", "4Pc and 5Pc"} {
			if _, err := read(terms+last, "", 1); err == nil || !strings.HasPrefix(err.Error(), "f:4:") {
				t.Errorf("%q: %v", terms+last, err)
			}
		}
	}
	law := expectTerms(t, "P*span\n2*P*span", Options{}, 1, "P*span 2*P*span")
	if !strings.Contains(fmt.Sprint(law.Notes), "read as symbols: span") {
		t.Errorf("the notes are %v", law.Notes)
	}
}

func TestADashAfterAnIndexIsNoMinusInSilence(t *testing.T) {
	for text, want := range map[string]string{"1 — a*h\n2 — 4*a*h\n3 — 9*a*h": "a*h 4*a*h 9*a*h", "1 - a*h\n4 - a*h\n9 - a*h": "1-a*h 4-a*h 9-a*h", "— a\n— 2*a\n— 3*a": "-a -2*a -3*a"} {
		if law := expectTerms(t, text, Options{}, 1, want); !strings.Contains(fmt.Sprint(law.Notes), "dash") {
			t.Errorf("%q: the notes are %v", text, law.Notes)
		}
	}
	if _, err := read("1 - a*h\n2 - 4*a*h\n3 - 9*a*h", "", 1); err == nil || !strings.Contains(err.Error(), "may be a minus, or part an index") {
		t.Errorf("got %v", err)
	}
	expectTerms(t, "(1 - a)\n(2 - a)\n(3 - a)", Options{}, 1, "1-a 2-a 3-a")
}

func TestAColonBetweenOperandsDivides(t *testing.T) {
	for _, text := range []string{"P*(a+h):(2h)\nP*(4*a+h):(2h)", "Δ_1 = P(a+h) : (2h)\nΔ_2 = P(4a+h) : (2h)"} {
		expectTerms(t, text, Options{}, 1, "P*(a+h)/(2*h) P*(4*a+h)/(2*h)")
	}
}
