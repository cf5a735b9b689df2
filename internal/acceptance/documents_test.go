package acceptance

import (
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"unicode"

	"github.com/trussform/trussform/internal/publish/document"
)

// hostile has every character that means something to TeX, XML or a spreadsheet.
const hostile = `title =Ферма_1 50% & \input{x} <script>alert(1)</script> $x^2$ ~ Rębielak αβ 桁
source </svg>]]>
order n >= 1
symbol a, высота, lambda, k_top
node Низ_1[i] = (i*a, 0) for i = 0..n
node U[i] = (i*a, высота) for i = 0..n
bar пояс_1[i] = Низ_1[i-1], Низ_1[i] stiffness lambda EF for i = 1..n
bar top[i] = U[i-1], U[i] stiffness k_top EF for i = 1..n
bar post[i] = Низ_1[i], U[i] for i = 1..n
bar web[i] = U[i-1], Низ_1[i] for i = 1..n
support Низ_1[0] along x, y
support U[0] along x, y
load снег_1 = (0, -P) at U[n]
find прогиб = displacement U[n] along -y
claim снег_1.прогиб = P a n/(lambda EF)
`

// texFonts lets one pdflatex run at a time. On a fresh machine it makes its Cyrillic fonts, and two that make the same one fail.
var texFonts sync.Mutex

func compile(t *testing.T, text string) {
	t.Helper()
	need(t, "pdflatex", []string{"pdflatex", "--version"})
	file := write(t, "d.tex", text)
	command := exec.Command("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "d.tex")
	command.Dir = filepath.Dir(file)
	texFonts.Lock()
	out, err := command.CombinedOutput()
	texFonts.Unlock()
	log, _ := os.ReadFile(strings.TrimSuffix(file, "tex") + "log")
	if complaint := regexp.MustCompile(`(?m)^(!|Overfull|Missing character).*(\n.*)?`).Find(log); err != nil || complaint != nil {
		t.Errorf("pdflatex: %v\n%s\n%s", err, complaint, out[max(0, len(out)-300):])
	}
}

func TestReportsCompileWithNoOverfullLine(t *testing.T) {
	long(t)
	t.Parallel()
	for _, name := range sweep([]string{"rafter", "skew", "diamond"}, append(parametric(), "braced-bays")) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			compile(t, run(t, 0, "report", path(name)))
		})
	}
	t.Run("hostile", func(t *testing.T) {
		t.Parallel()
		compile(t, run(t, 1, "report", write(t, "h.truss", hostile)))
	})
}

// latinAndSigns returns the letters of the Latin alphabets, and the usual signs of a title.
func latinAndSigns() (letters []rune) {
	for r := '!'; r <= 'ɏ'; r++ {
		if unicode.IsGraphic(r) {
			letters = append(letters, r)
		}
	}
	return append(letters, []rune("–—‘’“”„…№")...)
}

// Fragments that name the same packages share a document, which loads those and no others.
func TestFragmentsCompileWithThePackagesTheyName(t *testing.T) {
	long(t)
	t.Parallel()
	bodies := map[string]string{}
	add := func(fragment, before, after string) {
		head, _, _ := strings.Cut(fragment, "\n")
		preamble := strings.Join(regexp.MustCompile(`\\usepackage\S+`).FindAllString(head, -1), "")
		bodies[preamble] += before + fragment + after
	}
	for _, r := range latinAndSigns() {
		add(document.Document{document.Paragraph{Line: document.Plain(string(r))}}.English().LaTeX(), "", "")
	}
	h := write(t, "h.truss", hostile)
	polish := write(t, "p.truss", regexp.MustCompile(`(?m)^title .*`).ReplaceAllString(run(t, 0, "show", "warren"), "title Rębielak"))
	for _, args := range [][]string{
		{"derive", polish}, {"derive", h, "--steps"}, {"check", h}, {"table", h}, {"forces", "skew"}, {"table", "rafter"}, {"table", "lever"}, {"table", "skew", "--set", "n=1..120"},
		{"table", "rafter", "--set", "k=1..4"}, {"solve", "camber", "--set", "n=2"}, {"solve", "diamond", "--set", "n=3,a=1,h=1", "--two-stage", "top,bottom"},
		{"prove", h}, {"prove", "two-span"}, {"prove", "skew"}, {"prove", "mast"}, {"prove", "rafter"}, {"prove", "portal", "--load", "wind"}, {"prove", "warren"}, {"prove", "continuous"},
		{"limit", "lever"}, {"mechanism", "skew", "--set", "n=3"}, {"frequency", "warren", "--set", "n=1..3,a=1,h=1"}, {"guess", "1", "1", "2", "3", "5", "8", "13", "21"},
	} {
		o := attempt(t, append(args, "--format", "latex")...)
		if o.status > 1 {
			t.Fatal(o.stderr)
		}
		add(o.stdout, "", "")
	}
	for _, args := range [][]string{{"draw", polish}, {"draw", h, "--labels", "--forces"}, {"draw", "mast", "--deformed"}, {"draw", "girder", "--set", "n=60"}, {"plot", "girder", "--set", "a=1,b=1"}} {
		add(run(t, 0, append(args, "--format", "tikz")...), `\par\noindent\makebox[0pt][l]{`, "}\\clearpage\n")
	}
	for preamble, body := range bodies {
		t.Run(preamble, func(t *testing.T) {
			t.Parallel()
			compile(t, `\documentclass{article}`+preamble+"\\begin{document}\n"+body+`\end{document}`)
		})
	}
}

func TestPageIsLaidOutInABrowser(t *testing.T) {
	long(t)
	t.Parallel()
	browser := need(t, "Chromium", []string{"chromium", "--version"}, []string{"google-chrome", "--version"})
	page := run(t, 0, "report", "rafter", "--format", "html")
	if regexp.MustCompile(`<script|<link|<img|src=|href=|url\(`).MatchString(page) {
		t.Error("the page has a script, or fetches something")
	}
	// The copy under test gets a script that measures it, and so loses the policy that forbids one.
	page = regexp.MustCompile(`<meta http-equiv.*`).ReplaceAllString(page, "") + `<script>
const box = e => e.getBoundingClientRect(), all = s => [...document.querySelectorAll(s)];
const stacked = all("mfrac").filter(f => box(f.children[0]).height > 0 && box(f.children[0]).bottom <= box(f.children[1]).top + 1);
document.title = ["fractions", all("mfrac").length, "stacked", stacked.length, "figures", all("svg").filter(s => box(s).height > 100).length].join(" ");
</script>`
	args := []string{"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
		"--user-data-dir=" + t.TempDir(), "--dump-dom", "file://" + write(t, "page.html", page)}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root without it
	}
	out := must(exec.CommandContext(t.Context(), browser, args...).Output())
	var fractions, stacked, figures int
	_, title, _ := strings.Cut(string(out), "<title>")
	if _, err := fmt.Sscanf(title, "fractions %d stacked %d figures %d", &fractions, &stacked, &figures); err != nil || fractions < 30 || stacked != fractions || figures != 3 {
		t.Errorf("the browser found %.60s", title)
	}
}

func TestNamesStayText(t *testing.T) {
	t.Parallel()
	h := write(t, "h.truss", hostile)
	texts := ""
	for decoder := xml.NewDecoder(strings.NewReader(run(t, 0, "draw", h, "--labels"))); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			break
		}
		if start, ok := token.(xml.StartElement); err != nil || ok && start.Name.Local == "script" {
			t.Fatalf("the SVG has %v (%v)", token, err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts += string(text)
		}
	}
	if !strings.Contains(texts, "<script>alert(1)</script>") || !strings.Contains(texts, "пояс_1[1]") {
		t.Errorf("the SVG says %q", texts)
	}
	if page := run(t, 1, "report", h, "--format", "html"); strings.Contains(page, "<script") || !strings.Contains(page, "&lt;script&gt;") {
		t.Error("the title is markup in the page")
	}
	for _, args := range [][]string{{"solve", h, "--set", "n=1"}, {"table", "rafter"}, {"table", "rafter", "--set", "k=1..2", "--values"}} {
		for _, row := range must(csv.NewReader(strings.NewReader(run(t, 0, append(args, "--format", "csv")...))).ReadAll()) {
			for _, cell := range row {
				if regexp.MustCompile(`^[-+=@].*\pL`).MatchString(cell) {
					t.Errorf("a spreadsheet would run %q", cell)
				}
			}
		}
	}
	t.Run("sympy", func(t *testing.T) {
		script := run(t, 0, "derive", h, "--format", "sympy") + `print(sorted(ascii(s.name) for s in results["снег_1.прогиб"].free_symbols))`
		if out := sympy(t, script); strings.Count(out, ",") != 6 || !strings.Contains(out, "'lambda'") || !strings.Contains(out, `u0432`) {
			t.Errorf("the symbols are %s", out)
		}
	})
}
