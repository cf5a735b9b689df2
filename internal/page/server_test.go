package page

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"io/fs"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/parallel/quota"
)

// running is a server of a test's own.
type running struct {
	*Server
	t    testing.TB
	stop func()
}

func serve(t testing.TB, port int, config Config) running {
	t.Helper()
	if config.Limits.Time == 0 {
		config.Limits.Time = 2 * time.Minute
	}
	s, err := Listen(port, config)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan struct{})
	go func() {
		defer close(done)
		if err := s.Serve(ctx); err != nil {
			t.Error(err)
		}
	}()
	stop := func() {
		cancel()
		<-done
	}
	t.Cleanup(stop)
	return running{s, t, stop}
}

// must takes a value of any type.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func (s running) request(kind string, body []byte) *http.Request {
	r := must(http.NewRequestWithContext(s.t.Context(), http.MethodPost, s.origin()+"/api/"+kind, bytes.NewReader(body)))
	r.Header.Set("Content-Type", "application/json")
	r.Close = true // a later server may have the same port
	return r
}

func (s running) fetch(kind string, q question) []byte {
	response := must(http.DefaultClient.Do(s.request(kind, must(json.Marshal(q)))))
	defer response.Body.Close()
	return must(io.ReadAll(response.Body))
}

func (s running) ask(kind string, q question) (events []event) {
	s.t.Helper()
	for line := range bytes.Lines(s.fetch(kind, q)) {
		var e event
		if err := json.Unmarshal(line, &e); err != nil {
			s.t.Fatalf("%s: %v in %.200s", kind, err, line)
		}
		events = append(events, e)
	}
	return events
}

func (s running) last(kind string, q question) event {
	s.t.Helper()
	events := s.ask(kind, q)
	if len(events) == 0 {
		s.t.Fatalf("%s has no answer", kind)
	}
	return events[len(events)-1]
}

func builtIn(name string) string { return must(catalogue.Text(name)) }

func TestOnlyItsOwnPageIsAnswered(t *testing.T) {
	s := serve(t, 0, Config{})
	if !strings.HasPrefix(s.Address(), "http://127.0.0.1:") {
		t.Errorf("the address is %s", s.Address())
	}
	for name, c := range map[string]struct {
		change func(*http.Request)
		status int
	}{
		"its own":      {func(r *http.Request) { r.Header.Set("Origin", s.origin()) }, http.StatusOK},
		"another host": {func(r *http.Request) { r.Host = "example.com" }, http.StatusForbidden},
		"another site": {func(r *http.Request) { r.Header.Set("Origin", "http://example.com") }, http.StatusForbidden},
		"a local file": {func(r *http.Request) { r.Header.Set("Origin", "null") }, http.StatusForbidden},
		"another port": {func(r *http.Request) { r.Header.Set("Sec-Fetch-Site", "same-site") }, http.StatusForbidden},
		"a form":       {func(r *http.Request) { r.Header.Set("Content-Type", "text/plain") }, http.StatusUnsupportedMediaType},
		"no JSON":      {func(r *http.Request) { *r = *s.request("start", []byte("{")) }, http.StatusBadRequest},
		"too long":     {func(r *http.Request) { *r = *s.request("start", make([]byte, mostRequestBytes+1)) }, http.StatusRequestEntityTooLarge},
	} {
		r := s.request("start", []byte("{}"))
		c.change(r)
		response := must(http.DefaultClient.Do(r))
		response.Body.Close()
		if response.StatusCode != c.status {
			t.Errorf("%s: the status is %d, not %d", name, response.StatusCode, c.status)
		}
	}
}

func TestAFileIsSavedOnlyWithItsKeyAndOverItsOwnText(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ферма.truss")
	holds := func(want string) {
		t.Helper()
		if got := string(must(os.ReadFile(path))); got != want {
			t.Errorf("the file holds %q, not %q", got, want)
		}
	}
	must(0, os.WriteFile(path, []byte("# one\r\n"), 0o600))
	s := serve(t, 0, Config{Start: must(Open(t.Context(), path))})
	if s.last("start", question{}).Document != nil {
		t.Error("the file is shown without the key")
	}
	version := s.last("start", question{Key: s.key}).Document.Version
	s.last("save", question{Text: "# two\n", Version: version})
	holds("# one\r\n")
	version = s.last("save", question{Text: "# two\n", Version: version, Key: s.key}).Document.Version
	holds("# two\r\n")
	must(0, os.WriteFile(path, []byte("# three\n"), 0o600))
	if e := s.last("save", question{Text: "# four\n", Version: version, Key: s.key}); len(e.Problems) == 0 {
		t.Error("no word of the change made elsewhere")
	}
	holds("# three\n")
}

func TestNoOtherFileIsRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), "other.truss")
	must(0, os.WriteFile(path, []byte("title Private\n"), 0o600))
	s := serve(t, 0, Config{})
	for _, q := range []question{{BuiltIn: path}, {BuiltIn: strings.TrimSuffix(path, ".truss")}, {Name: path}} {
		if answer := s.fetch("open", q); bytes.Contains(answer, []byte("Private")) {
			t.Errorf("got %s", answer)
		}
	}
}

func TestASlipHasItsPlaceAndItsFix(t *testing.T) {
	s := serve(t, 0, Config{})
	text := strings.Replace(builtIn("warren"), "support L[0] ", "suport L[0] ", 1)
	e := s.last("scheme", question{Text: text})
	if e.Scheme != nil || len(e.Problems) != 1 || e.Problems[0].Line != 15 || e.Problems[0].Column != 1 || e.Problems[0].Fix != "support" {
		t.Errorf("got %+v", e.Problems)
	}
}

// By hand: the moment at mid-span is P a, so the one upper bar has the force −P a/h.
func TestABarHasItsLineAndItsForce(t *testing.T) {
	s := serve(t, 0, Config{})
	q := question{Text: builtIn("warren"), Whole: map[string]int{"n": 1}, Values: "a=1.5; h=2"}
	bars := s.last("scheme", q).Scheme.Bars
	at := slices.IndexFunc(bars, func(b barJSON) bool { return b.Name == "upper[1]" })
	if force := s.last("bars", q).Bars[at]; len(bars) != 7 || bars[at].Line != 11 || force != "force −3P/4 ≈ −0.75" {
		t.Errorf("%d bars, and %+v has %s", len(bars), bars[at], force)
	}
}

func TestEveryBuiltInIsDrawnAndTabled(t *testing.T) {
	s := serve(t, 0, Config{})
	for _, name := range catalogue.Names() {
		q := question{Text: builtIn(name), Forces: true, Deformed: true, Language: "ru"}
		kinds := []string{"scheme", "bars"}
		if os.Getenv("CI") != "" {
			kinds = append(kinds, "table", "curve")
		}
		for _, kind := range kinds {
			if e := s.last(kind, q); len(e.Problems) > 0 {
				t.Errorf("%s of %s: %+v", kind, name, e.Problems)
			}
		}
	}
}

func TestAUsersTextStaysText(t *testing.T) {
	const hostile = `<img src=x onerror=alert(1)></svg><script>`
	s := serve(t, 0, Config{})
	q := question{Text: strings.Replace(builtIn("warren"), "title ", "source "+hostile+"\ntitle "+hostile, 1), Claim: "Δ = P " + hostile, Labels: true}
	for _, kind := range []string{"scheme", "formulas", "curve", "table", "claim"} {
		for _, e := range s.ask(kind, q) {
			markup := e.HTML
			if e.Scheme != nil {
				markup += e.Scheme.SVG
			}
			if e.Formula != nil {
				markup += e.Formula.HTML
			}
			if strings.Contains(markup, "<img") || strings.Contains(markup, "<script") {
				t.Errorf("%s has markup of the user's: %.300s", kind, markup)
			}
		}
	}
}

func TestWorkEndsWithItsTime(t *testing.T) {
	s := serve(t, 0, Config{Limits: quota.Limits{Time: time.Nanosecond}})
	e := s.last("formulas", question{Text: builtIn("rafter")})
	if len(e.Problems) == 0 && (e.Formula == nil || e.Formula.Standing != "none") {
		t.Errorf("got %+v", e)
	}
}

func TestHangingUpEndsTheWork(t *testing.T) {
	s := serve(t, 0, Config{})
	began, ended := make(chan struct{}), make(chan struct{})
	handler := s.handler(quota.Limits{}, func(c *call) error {
		close(began)
		<-c.ctx.Done()
		close(ended)
		return nil
	})
	other := httptest.NewServer(handler)
	defer other.Close()
	ctx, hangUp := context.WithCancel(t.Context())
	go func() {
		<-began
		hangUp()
	}()
	r := must(http.NewRequestWithContext(ctx, http.MethodPost, other.URL, strings.NewReader("{}")))
	r.Header.Set("Content-Type", "application/json")
	if _, err := other.Client().Do(r); err == nil {
		t.Error("the request was not cancelled")
	}
	<-ended
}

func TestLabelsAreThoseThatThePageAsksFor(t *testing.T) {
	used := map[string]bool{"proved": true, "verified": true, "guessed": true, "exact": true, "none": true, "sought": true} // standings
	for _, path := range must(fs.Glob(assets, "assets/*")) {
		for _, m := range regexp.MustCompile(`data-(?:text|label|hint)="(\w+)"|words\.(\w+)`).FindAllStringSubmatch(string(must(assets.ReadFile(path))), -1) {
			used[m[1]+m[2]] = true
		}
	}
	if got, want := slices.Sorted(maps.Keys(labels())), slices.Sorted(maps.Keys(used)); !slices.Equal(got, want) {
		t.Errorf("the labels are\n%v, and the page uses\n%v", got, want)
	}
}
