package page

import (
	"bytes"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func (u user) seesBars(count string) {
	u.t.Helper()
	u.until("document.querySelectorAll('line.target').length == %s", count)
}

func (u user) open(name string) {
	u.t.Helper()
	if u.eval("$('#gallery').open") == "false" {
		u.click("#open")
	}
	u.click("#built-ins [name=" + name + "]")
	u.until("!$('#gallery').open && $('#name').value.startsWith(%s)", name)
}

func (u user) seesAllFormulas() {
	u.t.Helper()
	u.until("$('#formulas .answer:not(.old) .standing') && !$('#formulas .sought') && $('#stop').hidden")
}

// A Warren girder has 8n − 1 bars. By hand, a load at mid-span lowers that joint by
// P n((8n² + 1)a³ + 3c³)/(3h² EF), and the end diagonal has the force −P c/(2h).
func TestAUserTypesSlipsMendsChecksAndDownloads(t *testing.T) {
	s := serve(t, 0, Config{})
	u := visit(t, s.Address())
	u.until("$('#gallery').open")
	u.state("gallery")
	u.open("warren")
	u.seesAllFormulas()
	u.sees("#formulas .standing.proved", "proved")

	u.press("#sliders input", kb.Home+kb.ArrowRight)
	u.seesBars("15")
	u.pointAt("rising[1]")
	u.sees("#pointed", "rising[1]: force −P c/(2h)")
	u.sees("#paint .marked", "bar rising[i]")
	u.until("$('#tools figure svg')")
	u.state("pointing")
	u.do(chromedp.MouseEvent("mouseMoved", 0, 0))

	u.retype("support L[0]", "suport L[0]")
	u.sees("#problems", `did you mean "support"`)
	u.sees("#paint .error", "suport")
	u.seesBars("15")
	u.state("slip")
	u.click("#problems .fix")
	u.until("!$('#problems li') && $('#text').value.includes('support L[0]')")
	u.seesAllFormulas()

	u.click("#tab-claim")
	u.paste("#claim", `\Delta = \frac{Pn((8n^2+1)a^3+3c^3)}{3h^2EF} \quad (2)`)
	u.click("#claiming button")
	u.until("$('#tools .holds')")
	u.paste("#claim", `P*n*((8*n^2+1)*a^3+2*c^3)/(3*h^2*EF)`)
	u.click("#claiming button")
	u.until("$('#tools .fails')")
	u.state("claim")

	must(chromedp.CallBrowser(u.ctx, browser.SetPermission, browser.SetPermissionParams{Permission: &browser.PermissionDescriptor{Name: "clipboard-read"}, Setting: "granted"}))
	for button, want := range map[string]string{"1": `\frac{`, "2": ":=", "3": "<mfrac>"} {
		u.click("#formulas article:first-child .copies button:nth-child(" + button + ")")
		u.sees("#notice", "Copied")
		if got := u.eval("$('#notice').textContent = '', navigator.clipboard.readText()"); !strings.Contains(got, want) {
			t.Errorf("copy %s is %s", button, got)
		}
	}

	u.retype("Warren girder", "Mine")
	for selector, file := range map[string][2]string{
		"[data-get=family]": {"warren.truss", "title Mine"}, "[data-format=svg]": {"warren.svg", "<svg"},
		"[data-get=curve]": {"warren-curve.png", "PNG"}, "[data-format=docx]": {"warren.docx", "word/document.xml"},
	} {
		if data := u.download(selector, file[0]); !bytes.Contains(data, []byte(file[1])) {
			t.Errorf("%s lacks %s", file[0], file[1])
		}
	}

	u.do(chromedp.Reload())
	u.until("$('#text').value.startsWith('title Mine')")
	u.seesBars("15")
	u.until("$('#tools .fails')")

	s.stop()
	u.retype("Mine", "Kept")
	u.until("!$('#offline').hidden")
	u.state("stopped")
	serve(t, s.listener.Addr().(*net.TCPAddr).Port, Config{})
	u.until("$('#offline').hidden")
	u.do(chromedp.Reload())
	u.until("$('#text').value.startsWith('title Kept')")
}

func TestAMechanismMovesAndASpatialTrussTurns(t *testing.T) {
	u := visit(t, serve(t, 0, Config{Start: must(Open(t.Context(), "skew")), Language: "ru"}).Address())
	u.sees("#formulas h2", "Формулы")
	u.seesAllFormulas()
	u.press("#sliders input", kb.Home)
	for u.eval("$('#sliders input').value") != "3" {
		u.press("#sliders input", kb.ArrowRight)
	}
	u.until("$('#picture .moving')")
	u.until("$('#picture .moving').getAttribute('d') != %s", u.eval("$('#picture .moving').getAttribute('d')"))
	u.click("#tab-table")
	u.sees("#tools table", "механизм")
	u.state("mechanism")

	u.open("mast")
	u.until("$('#picture.spatial')")
	u.click("#forces")
	u.click("#tab-forces")
	u.until("$('#tools .standing.proved')")
	u.click("#scheme .enlarge")
	u.until("!$('#tools').checkVisibility()")
	before := u.eval("$('#picture').innerHTML")
	x, y := u.centre("#picture")
	u.do(chromedp.MouseEvent("mousePressed", x, y, chromedp.ButtonLeft), chromedp.MouseEvent("mouseMoved", x+60, y, chromedp.ButtonLeft), chromedp.MouseEvent("mouseReleased", x+60, y, chromedp.ButtonLeft))
	u.until("$('#turn').value == -30 && $('#picture').innerHTML != %s", before)
	u.seesAllFormulas()
	u.press("#picture", kb.ArrowRight)
	u.sees("#pointed", "усилие")
	u.state("spatial")
}

func TestTheGivenFileIsSavedWhenAskedAndAWorksheetOpens(t *testing.T) {
	path := filepath.Join(t.TempDir(), "own.truss")
	must(0, os.WriteFile(path, []byte(builtIn("warren")), 0o600))
	u := visit(t, serve(t, 0, Config{Start: must(Open(t.Context(), path))}).Address())
	u.retype("Warren girder", "<b>Mine</b>")
	u.seesAllFormulas()
	if string(must(os.ReadFile(path))) != builtIn("warren") || u.eval("$('main b')") != "null" {
		t.Error("the file was saved unasked, or its title became markup")
	}
	u.do(chromedp.KeyEvent("s", chromedp.KeyModifiers(chromedp.ModifierCtrl)))
	u.sees("#notice", "Saved")
	if !bytes.HasPrefix(must(os.ReadFile(path)), []byte("title <b>Mine</b>")) {
		t.Error("the file was not saved")
	}
	must(0, os.WriteFile(path, []byte("# changed\n"), 0o600))
	u.retype("Mine", "Lost")
	u.click("#save")
	u.sees("#notice", "changed elsewhere")

	u.click("#open")
	u.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{must(filepath.Abs("../../testdata/worksheets/warren-2d.mw"))}))
	u.until("$('#name').value == 'warren-2d.truss'")
	u.until("$('#text').value.includes('node ') && !$('#problems li:not(.warning)')")
	u.click("#open")
	u.click("#drafts button")
	u.until("$('#text').value.includes('Lost')")
}

func TestANewTrussIsDrawnLineByLine(t *testing.T) {
	u := visit(t, serve(t, 0, Config{}).Address())
	u.click("#new")
	u.until("$('#name').value == 'family.truss' && $('circle.target') && !$('line.target')")
	u.press("#sliders input", kb.Home+kb.ArrowRight)
	u.press("#text", "node U[i] = (i*a, h) for i = 0..n\nbar low[i] = L[i-1], L[i] for i = 1..n\n")
	u.seesBars("2")
	u.sees("#problems", "has no bar")
	u.paste("#values", "r=2")
	u.sees("#bad-values", "P, EF, a, h")
	u.state("new")
}

// This is the picture in the README.
func TestForcesAreShownOnTheScheme(t *testing.T) {
	u := visit(t, serve(t, 0, Config{Start: must(Open(t.Context(), "warren"))}).Address())
	u.seesAllFormulas()
	u.press("#load", "l")
	u.click("#forces")
	u.sees("#notes", "load case lower")
	u.sees("#notes", "tension")
	u.pointAt("rising[2]")
	u.sees("#pointed", "force")
	u.until("$('#tools figure svg')")
	u.state("page")
}

// BenchmarkKeystroke measures from a change of the text to the first frame that shows its picture.
func BenchmarkKeystroke(b *testing.B) {
	for _, name := range []string{"warren", "rafter", "crossed", "mast", "dome"} {
		b.Run(name, func(b *testing.B) {
			u := visit(b, serve(b, 0, Config{Start: must(Open(b.Context(), name))}).Address())
			u.until("$('#picture svg')")
			for b.Loop() {
				u.eval(`new Promise((done) => {
					new MutationObserver((_, o) => (o.disconnect(), requestAnimationFrame(done))).observe($('#picture'), { childList: true });
					$('#text').value += ' ';
					$('#text').dispatchEvent(new Event('input'));
				})`)
			}
		})
	}
}
