package page

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"mime"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/parallel/budget"
	"github.com/trussform/trussform/internal/parallel/quota"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/publish/words"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
	"github.com/trussform/trussform/internal/source/textfile"
)

// question is the body of any request. Each kind reads the fields that it needs.
type question struct {
	Language string `json:"language"`
	// Text is the family file, and Name its name.
	Text string `json:"text"`
	Name string `json:"name"`
	// Whole gives orders and positions their values, and Values the symbols theirs, as "a=3, h=2".
	Whole  map[string]int `json:"whole"`
	Values string         `json:"values"`

	Load     string  `json:"load"`
	Labels   bool    `json:"labels"`
	Forces   bool    `json:"forces"`
	Deformed bool    `json:"deformed"`
	Turn     float64 `json:"turn"` // in degrees

	Result string `json:"result"`
	Claim  string `json:"claim"`
	Format string `json:"format"`

	// Terms is a pasted sequence. Comma and Column are as the flags of guess.
	Terms  string `json:"terms"`
	Comma  string `json:"comma"`
	Column string `json:"column"`

	// Data is a file that the user has picked, or BuiltIn the name of a family.
	Data    []byte `json:"data"`
	BuiltIn string `json:"builtIn"`
	// Key and Version are those of the given file.
	Key     string `json:"key"`
	Version string `json:"version"`
}

// call is one request that is being answered. The answer is a file, or else lines of JSON.
type call struct {
	question
	ctx      context.Context
	meter    *budget.Meter
	language words.Language
	options  induction.Options

	mu sync.Mutex
	w  http.ResponseWriter // nil once the request is over
}

func (s *Server) handler(limits quota.Limits, answer func(*call) error) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		select {
		case s.working <- struct{}{}:
			defer func() { <-s.working }()
		default:
			http.Error(w, "too many requests at once", http.StatusServiceUnavailable)
			return
		}
		c := &call{w: w, options: s.Options}
		if status, err := c.read(r); err != nil {
			http.Error(w, err.Error(), status)
			return
		}
		ctx, cancel := quota.With(r.Context(), limits)
		defer cancel()
		const grace = 300 * time.Millisecond // in which the formulas found by then are laid out
		meter, release := quota.Meter(ctx, nil, grace)
		defer release()
		c.ctx, c.meter = ctx, meter
		if err := parallel.Guard(func() error { return answer(c) }); err != nil {
			c.send(event{Problems: c.problems(err)})
		}
		c.mu.Lock()
		defer c.mu.Unlock()
		c.w = nil
	})
}

func (c *call) read(r *http.Request) (status int, err error) {
	// A form of another site cannot send this type.
	if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind != "application/json" {
		return http.StatusUnsupportedMediaType, errors.New("a request is JSON")
	}
	control := http.NewResponseController(c.w)
	_ = control.SetReadDeadline(time.Now().Add(readingTime)) // it fails only for a connection that has none
	body, err := io.ReadAll(http.MaxBytesReader(c.w, r.Body, mostRequestBytes))
	if err != nil {
		return http.StatusRequestEntityTooLarge, err
	}
	_ = control.SetReadDeadline(time.Time{})
	err = json.Unmarshal(body, &c.question)
	if err == nil {
		c.language, err = words.Open(cmp.Or(c.Language, words.Codes()[0]))
	}
	return http.StatusBadRequest, err
}

// event is one line of an answer. Text in it is plain, but for the fields that are called HTML and SVG.
type event struct {
	Problems []problem     `json:"problems,omitempty"`
	Start    *startEvent   `json:"start,omitempty"`
	Document *documentJSON `json:"document,omitempty"`
	Scheme   *schemeEvent  `json:"scheme,omitempty"`
	// Bars has the force in each, and Joints the displacement of each.
	Bars   []string `json:"bars,omitempty"`
	Joints []string `json:"joints,omitempty"`
	// Sought names the formulas to come.
	Sought   []string      `json:"sought,omitempty"`
	Formula  *formulaEvent `json:"formula,omitempty"`
	Progress string        `json:"progress,omitempty"`
	HTML     string        `json:"html,omitempty"`
	Holds    *bool         `json:"holds,omitempty"`
}

// write sends some bytes at once. It may be called from any goroutine.
func (c *call) write(kind string, data []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.w == nil {
		return
	}
	c.w.Header().Set("Content-Type", kind)
	// A browser that has hung up ends the context, which is all that there is to do about it.
	control := http.NewResponseController(c.w)
	_ = control.SetWriteDeadline(time.Now().Add(readingTime))
	_, _ = c.w.Write(data)
	_ = control.Flush()
}

func (c *call) send(e event) {
	line, _ := json.Marshal(e) // it holds no number that is not finite
	c.write("application/x-ndjson", append(line, '\n'))
}

func (c *call) sendFile(data []byte, err error) error {
	if err == nil {
		c.write("application/octet-stream", data)
	}
	return err
}

func (c *call) sendDocument(d document.Document) {
	c.send(event{HTML: d.In(c.language).HTMLBody(false)})
}

func (c *call) say(line document.Line) string { return line.Written(c.language) }

// problem is an error or a warning. Line is 0 if it has no place in the family's text.
type problem struct {
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	Message string `json:"message"`
	// Fix is the word that is likely meant.
	Fix     string `json:"fix,omitempty"`
	Warning bool   `json:"warning,omitempty"`
}

// refusal is an error that is already in the language of the call.
type refusal string

func (r refusal) Error() string { return string(r) }

func (c *call) refuse(line document.Line) error { return refusal(c.say(line)) }

func (c *call) problems(err error) (list []problem) {
	slips, _ := errors.AsType[diagnostic.Errors](err)
	if slip, ok := errors.AsType[*source.Error](err); ok && slips == nil {
		slips = diagnostic.Errors{slip}
	}
	suggestion := regexp.MustCompile(`did you mean "([^"]+)"`)
	for _, slip := range slips {
		fix := append(suggestion.FindStringSubmatch(slip.Msg), "", "")[1]
		list = append(list, problem{Line: slip.Pos.Line, Column: slip.Pos.Col, Message: c.language.Message(slip.Msg), Fix: fix})
	}
	switch {
	case list != nil:
		return list
	case errors.Is(err, context.DeadlineExceeded):
		return []problem{{Message: c.say(document.Phrase("The time ran out."))}}
	}
	return []problem{{Message: c.language.Message(strings.TrimPrefix(err.Error(), c.fileName()+": "))}}
}

func (c *call) fileName() string { return cmp.Or(c.Name, "family.truss") }

// family reads the text, as a file would be read.
func (c *call) family() (*family.Family, error) { return c.familyBy(family.Parse) }

func (c *call) familyBy(parse func(file, text string) (*family.Family, error)) (*family.Family, error) {
	text, err := textfile.Decode(c.fileName(), []byte(c.Text))
	if err != nil {
		return nil, err
	}
	f, err := parse(c.fileName(), text)
	if err != nil {
		return nil, err
	}
	return f.Under(c.meter), nil
}

// results returns the family and the result that is chosen, or its first.
func (c *call) results() (*family.Family, []model.Result, error) {
	f, err := c.family()
	if err != nil {
		return nil, nil, err
	}
	all, err := f.Select(nil, nil)
	if err != nil {
		return nil, nil, err
	}
	at := max(0, slices.IndexFunc(all, func(r model.Result) bool { return r.Name() == c.Result }))
	return f, all[at : at+1], nil
}
