package document

import (
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
)

func sample() Document {
	return Document{
		Heading{Text: "A<b> & 5%"},
		Equation{Left: expr.Var("y"), Right: expr.Over(expr.Var("a"), expr.Int(2))},
		Table{Head: []Line{Plain("bar"), Plain("S")}, Rows: [][]Line{
			{Plain("пояс"), Math(expr.Int(4))},
			{Plain("web"), Math(expr.Int(125))},
		}},
	}
}

func TestTextAlignsByCharacters(t *testing.T) {
	const want = `A<b> & 5%
y = a/2
bar     S
пояс    4
web   125
`
	got := sample().Text()
	if got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestEachWriterSaysItInItsOwnMarkup(t *testing.T) {
	d := sample()
	for name, c := range map[string]struct {
		got  string
		want []string
	}{
		"HTML":     {d.English().HTML(), []string{"<h1>A&lt;b&gt; &amp; 5%</h1>", "<mfrac>", "<th>bar</th>"}},
		"LaTeX":    {d.English().LaTeX(), []string{`\& 5\%`, `y = \frac{a}{2}`, `\begin{longtable}{lr}`, `[T2A,T1]{fontenc}`}},
		"Markdown": {d.English().Markdown(), []string{"| bar | S |\n| --- | ---: |\n| пояс | 4 |"}},
		"CSV":      {d.English().CSV(), []string{"bar,S\nпояс,4\nweb,125\n"}},
	} {
		for _, want := range c.want {
			if !strings.Contains(c.got, want) {
				t.Errorf("%s lacks %q:\n%s", name, want, c.got)
			}
		}
	}
}

func TestOnlyANumberStartsWithASignInCSV(t *testing.T) {
	got := Document{Table{Head: []Line{Math(expr.Negate(expr.Int(2))), Math(expr.Negate(expr.Var("a")))}}}.English().CSV()
	if got != "-2,(-a)\n" {
		t.Errorf("got %q", got)
	}
}

func TestWideTableIsCutAndRepeatsItsFirstColumn(t *testing.T) {
	head := append([]Line{Plain("first")}, slices.Repeat([]Line{Plain("a heading")}, 8)...)
	got := Document{Table{Head: head}}.English().LaTeX()
	parts := strings.Count(got, `\begin{longtable}`)
	if parts < 2 || strings.Count(got, "first") != parts || strings.Count(got, "a heading") != 8 {
		t.Errorf("got\n%s", got)
	}
}

func TestLinesThatShareAStartStayApart(t *testing.T) {
	start := slices.Grow(Plain("a"), 4)
	one, two := start.Text("b"), start.Text("c")
	if one.String() != "ab" || two.String() != "ac" {
		t.Errorf("got %s and %s", one, two)
	}
}

func TestSpreadsheetGetsNoDatesAndKnowsTheEncoding(t *testing.T) {
	third := expr.Over(expr.Int(22), expr.Int(3))
	d := Document{Table{
		Head: []Line{Plain("C₁"), Plain("b"), Plain("c"), Plain("=d"), Plain("lower.sag")},
		Rows: [][]Line{{Math(third), Math(expr.Negate(third)), Math(notation.Digits("-1.5")), Math(notation.Digits("2.5e-7")), Math(expr.Over(expr.Var("a"), expr.Int(2)))}},
	}}
	for _, c := range [][2]string{
		{d.English().CSV(), "C₁,b,c,'=d,lower.sag\n22/3,-22/3,-1.5,2.5e-7,a/2\n"},
		{d.English().Spreadsheet(false), "\uFEFFC₁,b,c,'=d,lower.sag\r\n=22/3,=-22/3,-1.5,2.5e-7,a/2\r\n"},
		{d.English().Spreadsheet(true), "\uFEFFC₁;b;c;'=d;lower.sag\r\n=22/3;=-22/3;-1,5;2,5e-7;a/2\r\n"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
