package notation

import (
	"encoding/xml"
	"regexp"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/expr"
)

// outline returns Office Math without its runs' markup and its properties, and with braces for its arguments.
func outline(omml string) string {
	omml = regexp.MustCompile(`<m:(?:begChr|endChr|chr) m:val="(.?)"/>`).ReplaceAllString(omml, "$1")
	omml = regexp.MustCompile(`<m:(f|sSup|sSub|sSubSup|rad|nary|m|func)>`).ReplaceAllString(omml, "$1")
	omml = regexp.MustCompile(`<m:(e|num|den|sub|sup)>`).ReplaceAllString(omml, "{")
	omml = regexp.MustCompile(`</m:(e|num|den|sub|sup)>`).ReplaceAllString(omml, "}")
	return strings.ReplaceAll(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(omml, ""), "\u00a0", " ")
}

func TestOfficeMathHasTheStructureOfTheFormula(t *testing.T) {
	read := func(text string) *expr.Node {
		n, err := Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		return n
	}
	even := expr.Relation(read("mod(n, 2)"), "==", expr.Int(0))
	for want, n := range map[string]*expr.Node{
		"f{sSup{(){a−sSub{μ}{1}}}{3/2}}{2EF}":      read("(a - mu1)^(3/2)/(2*EF)"),
		"(){nary∑{i=1}{n}{f{1}{i}}}rad{a}":         read("sum(1/i, i, 1, n)*sqrt(a)"),
		"funcsSup{cos}{2}{(){x}}+||{a}+⌊⌋{n}":      read("cos(x)^2 + abs(a) + floor(n)"),
		"sSubSup{H}{n}{(){2}}−sSub{H}{n}":          read("harmonic(n, 2) - harmonic(n)"),
		"top\u2009a":                               read("top*a"),
		"1,5·sSup{10}{−7}":                         {Op: expr.Const, Name: "1,5e-7"},
		"n&lt;3":                                   expr.Relation(expr.Var("n"), "<", expr.Int(3)),
		"{{m{a}{n is even}{undefined}{otherwise}}": {Op: expr.Cases, Args: []*expr.Node{expr.Var("a"), even, {Op: expr.Undefined}}},
	} {
		if got := outline(OMML.Print(n)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestEachChunkOfOfficeMathIsWellFormed(t *testing.T) {
	n, err := Parse("-P*sqrt(a^2 + h^2 + b^2 + 1)*(n^4 - 3*n^3 + n^2 - 7)^2/(a^3 + h^3 + b^3 + 2)")
	if err != nil {
		t.Fatal(err)
	}
	chunks := OMMLChunks(n, 6)
	if len(chunks) < 10 {
		t.Errorf("only %d chunks", len(chunks))
	}
	for _, c := range chunks {
		if err := xml.Unmarshal([]byte(element("m:oMath", c.Lead, c.Text)), new(struct{})); err != nil {
			t.Errorf("%s: %v", c.Text, err)
		}
	}
}
