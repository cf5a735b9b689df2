package page

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

var screenshots = flag.String("screenshots", "", "save a picture of each state of the page in this folder")

// patience only ends a test that hangs.
const patience = 2 * time.Minute

// user drives the page in a headless Chromium, on a small laptop's screen.
type user struct {
	t         testing.TB
	ctx       context.Context
	downloads string
}

func visit(t testing.TB, address string) user {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil {
		path, err = exec.LookPath("google-chrome")
	}
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal("Chromium is not installed")
	} else if err != nil {
		t.Skip("Chromium is not installed")
	}
	// No name resolves, so the page is shown to need no network.
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.Flag("lang", "en"), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.Flag("disable-component-update", true), chromedp.WSURLReadTimeout(patience))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium does not start as root without it
	}
	ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	u := user{t, ctx, t.TempDir()}
	u.do(chromedp.EmulateViewport(1366, 650))
	messages, heard := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(heard)
		for m, err := range messages {
			if err == nil && m.Type == chromedp.ConsoleException {
				t.Errorf("%s:%d: %s", m.URL, m.Line+1, m.Text)
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		<-heard
	})
	must(chromedp.CallBrowser(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: u.downloads}))
	u.do(chromedp.Navigate(address))
	return u
}

func (u user) do(steps ...chromedp.Action[chromedp.Void]) {
	u.t.Helper()
	if err := chromedp.Do(u.ctx, steps...); err != nil {
		u.t.Fatal(err)
	}
}

// script fills in some texts, and lets $ find an element.
func script(format string, texts ...string) string {
	var quoted []any // for Sprintf
	for _, text := range texts {
		quoted = append(quoted, must(json.Marshal(text)))
	}
	return "(($) => (" + fmt.Sprintf(format, quoted...) + "))((s) => document.querySelector(s))"
}

func (u user) eval(format string, texts ...string) string {
	u.t.Helper()
	text, err := chromedp.Run(u.ctx, chromedp.Evaluate[string]("Promise.resolve("+script(format, texts...)+").then(String)", chromedp.EvalAwaitPromise))
	if err != nil {
		u.t.Fatal(err)
	}
	return text
}

// until waits for a condition to hold in the page.
func (u user) until(format string, texts ...string) {
	u.t.Helper()
	for start := time.Now(); u.eval("Boolean("+format+")", texts...) != "true"; time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > patience {
			u.t.Fatalf("never true: %s %q\nThe page says:\n%s", format, texts, u.eval("[...document.querySelectorAll('header, #problems, #pointed, #notes, #tools')].map((e) => e.textContent).join().replace(/\\s+/g, ' ')"))
		}
	}
}

func (u user) sees(selector, text string) {
	u.t.Helper()
	u.until("$(%s)?.textContent.includes(%s)", selector, text)
}

func (u user) click(selector string) {
	u.t.Helper()
	u.until("$(%s)?.checkVisibility()", selector)
	u.do(chromedp.Click(chromedp.CSS(selector)))
}

func (u user) press(selector, keys string) {
	u.t.Helper()
	u.eval("$(%s).focus()", selector)
	u.do(chromedp.KeyEvent(keys))
}

// retype selects a piece of the family's text and types over it.
func (u user) retype(old, keys string) {
	u.t.Helper()
	u.until("$('#text').value.includes(%s)", old)
	u.eval("((at) => $('#text').setSelectionRange(at, at + %[1]s.length))($('#text').value.indexOf(%[1]s))", old)
	u.press("#text", keys)
}

func (u user) paste(selector, text string) {
	u.t.Helper()
	u.eval("$(%[1]s).focus(), $(%[1]s).select()", selector)
	must(chromedp.Call(u.ctx, input.InsertText, input.InsertTextParams{Text: text}))
}

// centre returns that of an element, on the screen.
func (u user) centre(selector string) (x, y float64) {
	u.t.Helper()
	must(fmt.Sscan(u.eval("((b) => `${b.x + b.width / 2} ${b.y + b.height / 2}`)($(%s).getBoundingClientRect())", selector), &x, &y))
	return x, y
}

func (u user) pointAt(name string) {
	u.t.Helper()
	x, y := u.centre(fmt.Sprintf("[data-name=%q]", name))
	u.do(chromedp.MouseEvent("mouseMoved", x, y))
}

// download picks an entry of the menu, and returns the file that arrives.
func (u user) download(selector, name string) []byte {
	u.t.Helper()
	u.click("#download")
	u.click("#downloads " + selector)
	for start := time.Now(); time.Since(start) < patience; time.Sleep(20 * time.Millisecond) {
		if data, _ := os.ReadFile(filepath.Join(u.downloads, name)); len(data) > 0 {
			return data
		}
	}
	u.t.Fatalf("%s did not arrive: %s", name, u.eval("$('#notice').textContent"))
	return nil
}

// state checks that nothing overflows the window, and saves a picture if that was asked for.
func (u user) state(name string) {
	u.t.Helper()
	if u.eval("document.documentElement.scrollWidth > innerWidth || document.documentElement.scrollHeight > innerHeight") != "false" {
		u.t.Errorf("%s: the page does not fit the window", name)
	}
	if *screenshots != "" {
		u.until("[...document.images].every((i) => i.complete || i.getBoundingClientRect().top > innerHeight || !i.checkVisibility())")
		must(0, os.WriteFile(filepath.Join(*screenshots, name+".png"), must(chromedp.Run(u.ctx, chromedp.CaptureScreenshot())), 0o644))
	}
}
