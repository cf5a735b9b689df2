package acceptance

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"image/png"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/paste"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/publish/words"
)

// byPandoc returns a Word file as Pandoc reads it, in one of its formats.
func byPandoc(t *testing.T, file, format string) string {
	t.Helper()
	pandoc := need(t, "Pandoc", []string{"pandoc", "--version"})
	out, err := exec.Command(pandoc, "--standalone", "--wrap=none", "--to", format, write(t, "a.docx", file)).Output()
	if err != nil {
		t.Fatalf("Pandoc: %v", err)
	}
	return string(out)
}

// wordEquations returns the displayed equations of a Word file in LaTeX, each with its lines joined.
func wordEquations(t *testing.T, file string) (list []string) {
	t.Helper()
	layout := strings.NewReplacer(`\begin{array}{r}`, "", `\end{array}`, "", `\begin{matrix}`, "", `\end{matrix}`, "", `\\`, " ",
		`\left.`, "", `\right.`, "", `\left(`, "(", `\right)`, ")", "\n", " ")
	signs := regexp.MustCompile(`\\text\{[\x{a0}~ ]*([-−+×/=]|\d+,\d+|sin|cos|tan|cot|tg|ctg|ln|min|max)[\x{a0}~ ]*\}`)
	brokenSum := regexp.MustCompile(`\}\{([^{}]*)\\ \}`) // its braces hold only the start of its term
	repeated := regexp.MustCompile(`([−+×/=])[\s\\]+[−+×/=]`)
	for _, match := range regexp.MustCompile(`"DisplayMath"\},("(?:[^"\\]|\\.)*")`).FindAllStringSubmatch(byPandoc(t, file, "json"), -1) {
		var text string
		if err := json.Unmarshal([]byte(match[1]), &text); err != nil {
			t.Fatal(err)
		}
		text = repeated.ReplaceAllString(signs.ReplaceAllString(brokenSum.ReplaceAllString(layout.Replace(text), "} $1"), " $1 "), "$1")
		if last := len(list) - 1; last >= 0 && regexp.MustCompile(`^\s*[−+×]`).MatchString(text) { // it goes on from the one before
			list[last] = repeated.ReplaceAllString(list[last]+" "+text, "$1")
		} else {
			list = append(list, text)
		}
	}
	return list
}

// checkWord compares the right side of each equation with what Pandoc reads, exactly, at two points.
func checkWord(t *testing.T, d document.Document, code string) {
	t.Helper()
	var equations document.Document
	for _, block := range d {
		if q, ok := block.(document.Equation); ok {
			equations.Add(document.Equation{Left: expr.Var("y"), Right: q.Right, Number: q.Number})
		}
	}
	read := wordEquations(t, string(must(equations.In(must(words.Open(code))).Word())))
	if len(read) != len(equations) || len(read) == 0 {
		t.Fatalf("%d equations come back as %d: %q", len(equations), len(read), read)
	}
	for k, block := range equations {
		ours := block.(document.Equation).Right
		var names []string
		for _, use := range ours.FreeNames() {
			names = append(names, use.Name)
		}
		_, right, _ := strings.Cut(read[k], "=")
		theirs, err := paste.Formula(right, names)
		if err != nil {
			t.Errorf("%s comes back as %s: %v", notation.Plain.Print(ours), right, err)
			continue
		}
		for _, least := range []int{2, 3} {
			numbers := func(n *expr.Node) *expr.Node {
				if at := slices.Index(names, n.Name); n.Op == expr.Name && at >= 0 {
					return expr.Int(least + at)
				}
				return nil
			}
			want, undefined := new(eval.Env).Eval(tree.Rewrite(ours, numbers))
			got, err := new(eval.Env).Eval(tree.Rewrite(theirs, numbers))
			if undefined != nil && notation.Plain.Print(theirs) != notation.Plain.Print(ours) || undefined == nil && (err != nil || !got.Equal(want)) {
				t.Errorf("%s comes back as %s (%v)", notation.Plain.Print(ours), notation.Plain.Print(theirs), err)
			}
		}
	}
}

func TestWordFormulasEqualOurs(t *testing.T) {
	t.Parallel()
	for _, name := range sweep([]string{"rafter", "two-span", "tapered", "portal"}, parametric()) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := must(catalogue.Open(path(name)))
			outcomes := must(induction.Results(t.Context(), f, f.Results(), induction.Options{MaxOrder: induction.DefaultMaxOrder}))
			checkWord(t, publish.Outcomes(f, outcomes, false, 0), "en")
		})
	}
}

// longFormulas returns numbered equations that are broken in each of the ways there are.
func longFormulas() (d document.Document) {
	long := func(terms int) string {
		text := "1"
		for k := 1; k < terms; k++ {
			text += fmt.Sprintf(" %c %d*n^%d*a", "+-+"[k%3], 1000+37*k, k+1)
		}
		return "(" + text + ")"
	}
	for k, text := range []string{
		long(14), long(90), "P*" + long(14) + "/(2*h^2*EF)", "-" + long(12) + "/" + long(13), long(6) + "*" + long(7) + "*" + long(9) + "^2",
		"a - sqrt(" + long(14) + "^2 + 1)", "h*sum(i*" + long(12) + ", i, 1, n)", "sum(1/i, i, 1, n)*a - (-1)^n*floor(n/2)*abs(a - 7)",
		"0.25*mu1*cos(pi/n)^2 + tan(pi/6)*a^(3/2) + min(a, h)",
	} {
		d.Add(document.Equation{Left: expr.Var("Delta"), Right: must(notation.Parse(text)), Number: strconv.Itoa(k + 1), Closing: ","})
	}
	return d
}

func TestWordBreaksKeepTheValue(t *testing.T) {
	t.Parallel()
	for _, code := range words.Codes() {
		checkWord(t, longFormulas(), code)
	}
}

// wordParts returns the parts of a Word file, whose XML must be well formed.
func wordParts(t *testing.T, file string) map[string]string {
	t.Helper()
	parts := map[string]string{}
	for _, part := range must(zip.NewReader(strings.NewReader(file), int64(len(file)))).File {
		data := must(io.ReadAll(must(part.Open())))
		parts[part.Name] = string(data)
		if filepath.Ext(part.Name) == ".png" {
			continue
		}
		if err := xml.Unmarshal(data, new(struct{})); err != nil {
			t.Errorf("%s: %v", part.Name, err)
		}
	}
	return parts
}

func TestEachDocumentGoesToWord(t *testing.T) {
	t.Parallel()
	for _, line := range []string{
		"report warren", "derive warren --steps", "forces howe", "displacements warren", "table girder", "check rafter --load lower",
		"prove warren", "frequency warren", "limit warren", "solve girder --set n=1", "mechanism girder --set n=1",
	} {
		args, name := strings.Fields(line+" --lang ru"), filepath.Join(t.TempDir(), "a.docx")
		run(t, 0, append(args, "-o", name)...)
		file := string(must(os.ReadFile(name)))
		wantAll(t, wordParts(t, file)["word/styles.xml"], `<w:lang w:val="ru-RU"/>`)
		if file != run(t, 0, append(args, "--format", "docx")...) {
			t.Errorf("%s gives other bytes the second time", line)
		}
	}
}

func TestWordPicturesPrintWell(t *testing.T) {
	t.Parallel()
	const emus = 914400 // to an inch
	parts := wordParts(t, run(t, 0, "report", "warren", "--format", "docx"))
	placed := regexp.MustCompile(`<wp:extent cx="(\d+)"`).FindAllStringSubmatch(parts["word/document.xml"], -1)
	if len(placed) == 0 {
		t.Fatal("the report has no picture")
	}
	for k, match := range placed {
		inches := float64(must(strconv.Atoi(match[1]))) / emus
		picture := must(png.DecodeConfig(strings.NewReader(parts[fmt.Sprintf("word/media/image%d.png", k+1)])))
		if float64(picture.Width) < 300*inches || inches*25.4 > 160 {
			t.Errorf("picture %d has %d dots on %.2f inches", k+1, picture.Width, inches)
		}
	}
}

func TestNamesStayTextInWord(t *testing.T) {
	t.Parallel()
	file := run(t, 1, "report", write(t, "h.truss", hostile), "--format", "docx")
	wantAll(t, wordParts(t, file)["docProps/core.xml"], "&lt;script&gt;")
	wantAll(t, byPandoc(t, file, "plain"), `=Ферма_1 50% & \input{x} <script>alert(1)</script> $x^2$ ~ Rębielak αβ 桁`, "</svg>]]>", "снег_1")
}

// TestWordPagesInLibreOffice demands that every formula is understood, and that nothing leaves the margins.
func TestWordPagesInLibreOffice(t *testing.T) {
	long(t)
	t.Parallel()
	office := need(t, "LibreOffice", []string{"soffice", "--version"})
	reader := need(t, "Poppler", []string{"pdftotext", "-v"})
	d := longFormulas()
	for _, text := range []string{"harmonic(n) + harmonic(n, 2)*ln(n) + mod(n, 3)*cot(pi/n)", "over*sub_top + TO*a_1 + 1.5e-7*alpha"} {
		when := expr.All(expr.Relation(must(notation.Parse("mod(n, 2)")), "==", expr.Int(0)), expr.Relation(expr.Var("n"), ">=", expr.Int(4)))
		d.Add(document.Equation{Label: "lower.sag", Captioned: true, Left: expr.Var("S"), Right: must(notation.Parse(text)), When: when, Closing: "."})
	}
	long := document.Math(d[0].(document.Equation).Right)
	d.Say(0, document.Plain("In the text: ").Then(long).Text("."))
	wide := document.Table{Number: "1", Caption: document.Plain("A wide table"), Rows: make([][]document.Line, 3)}
	for k := range 14 {
		wide.Head, wide.Over = append(wide.Head, document.Math(expr.Var(fmt.Sprint("C", k)))), append(wide.Over, fmt.Sprint("group ", (k+2)/3))
		for i := range wide.Rows {
			wide.Rows[i] = append(wide.Rows[i], document.Math(expr.Int((i-1)*k*k*98765)))
		}
	}
	d.Add(wide, document.Table{Head: []document.Line{document.Plain("result"), document.Plain("formula")}, Rows: [][]document.Line{{document.Plain("sag"), long}}})
	folder := t.TempDir()
	file := write(t, "a.docx", string(must(d.In(must(words.Open("ru"))).Word())))
	profile := "-env:UserInstallation=file://" + filepath.ToSlash(filepath.Join(folder, "profile"))
	if out, err := exec.Command(office, profile, "--headless", "--convert-to", "pdf", "--outdir", folder, file).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	pages := must(exec.Command(reader, "-bbox", filepath.Join(folder, "a.pdf"), "-").Output())
	wantAll(t, string(pages), "ctg", "sub", "1037", ">(9)<", ">16691285<")
	if bytes.ContainsAny(pages, "¿❑") {
		t.Error("LibreOffice marks an error in a formula")
	}
	if got, want := bytes.Count(pages, []byte("Δ")), len(longFormulas()); got != want {
		t.Errorf("%d equations are shown, of %d", got, want)
	}
	const left, right = 69, 526 // points, with one to spare
	for _, box := range regexp.MustCompile(`xMin="([-\d.]+)".*xMax="([-\d.]+)".*`).FindAllStringSubmatch(string(pages), -1) {
		if must(strconv.ParseFloat(box[1], 64)) < left || must(strconv.ParseFloat(box[2], 64)) > right {
			t.Errorf("in the margin: %s", box[0])
		}
	}
}
