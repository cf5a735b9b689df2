package acceptance

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/trussform/trussform/internal/lattice/catalogue"
)

func worksheet(name string) string {
	return string(must(os.ReadFile("../../testdata/worksheets/" + name + ".txt")))
}

// Each imported family must give the formula of the same truss written by hand.
func TestImportedFamiliesDeriveTheSameFormulas(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ filledIn, same, result string }{
		"girder": {"support J[2n] along x, y\nsupport J[4n] along y\nfind d = displacement J[n] along -y", "girder", "lower.deflection"},
		"warren": {"find d = displacement J[n+1] along -y", "warren", "lower.deflection"},
		"tower":  {"support J[s] along x, y, z for s = 1..3\nfind d = displacement J[3n+3] along x", "mast", "tip.sway"},
	} {
		text := run(t, 0, "import", write(t, "w.txt", worksheet(name)))
		got := runJSON[derivation](t, 0, "derive", write(t, "f.truss", text+c.filledIn)).Results[0].Formula
		if want := runJSON[derivation](t, 0, "derive", c.same, "--result", c.result).Results[0].Formula; got != want {
			t.Errorf("%s: %s, want %s", name, got, want)
		}
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	t.Parallel()
	typed := strings.NewReplacer("-", "−", ">=", "≥", "..", "…", "*", "·", "^2", "²", "node", "NODE", " for ", "\tFor\u00a0")
	for command, clean := range map[string]string{
		"derive": "title Ферма\n" + strings.SplitN(must(catalogue.Text("cantilever")), "\n", 2)[1],
		"import": worksheet("warren"),
		"guess":  "n;Значение\n1;-1\n2;-6\n3;-19\n4;-44\n5;-85\n6;-146\n7;-231\n",
	} {
		want := run(t, 0, command, write(t, "f", clean))
		variants := map[string]string{"CRLF": strings.ReplaceAll(clean, "\n", "\r\n"), "CR": strings.ReplaceAll(clean, "\n", "\r"), "typed": typed.Replace(clean)}
		for name, e := range map[string]encoding.Encoding{
			"marked UTF-8": unicode.UTF8BOM, "1251": charmap.Windows1251,
			"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "bare UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		} {
			variants[name] = must(e.NewEncoder().String(variants["CRLF"]))
		}
		// A skipped statement is quoted as it was typed.
		cut := func(s string) string { return regexp.MustCompile(`(?s)# Skipped.*`).ReplaceAllString(s, "") }
		for name, text := range variants {
			if got := run(t, 0, command, write(t, "f", text)); cut(got) != cut(want) {
				t.Errorf("%s of a %s file:\n%s", command, name, got)
			}
		}
	}
}

func TestLimitsAreRefusedWithAPlace(t *testing.T) {
	t.Parallel()
	girder := must(catalogue.Text("girder"))
	brackets := strings.Repeat("(", 100000)
	for _, c := range [][2]string{
		{"derive", girder + "node X[i] = (i, 9) for i = 0..10^12"},
		{"derive", girder + "node X[i, j] = (i, j) for i = 0..10^6, j = 0..10^6"},
		{"derive", girder + "node X = (9^9^9, 9)"},
		{"derive", girder + "node X = (1e999999999, 9)"},
		{"derive", girder + "node X = ((a + b + P + EF)^60, 9)"},
		{"derive", girder + "node X = " + brackets},
		{"derive", girder + strings.Repeat("#", 5<<20)},
		{"check", girder + "claim lower.deflection = 9^9^9"},
		{"check", girder + "claim lower.deflection = sum(i, i, 1, 10^12)"},
		{"import", "x[1]:=" + brackets},
		{"import", strings.Repeat("for i to 2 do ", 100000)},
		{"import", "for i to 10^12 do x[i]:=i: y[i]:=0: N[i]:=[i,i+1] od"},
		{"guess", "1 2 9^9^9"},
		{"guess", strings.Repeat("1 ", 100000)},
	} {
		if o := attempt(t, c[0], write(t, "f", c[1])); o.status != 2 || !regexp.MustCompile(`f:\d+:\d+: .*limit`).MatchString(o.stderr) {
			t.Errorf("%s %.40q…: status %d, %.200s", c[0], c[1][max(0, len(c[1])-40):], o.status, o.stderr)
		}
	}
}
