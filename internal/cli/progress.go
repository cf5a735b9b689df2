package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/parallel"
)

// budget returns the options of a derivation, which show progress if standard error is
// a terminal. Call done before printing anything else.
func (r *request) budget(f *family.Family) (options induction.Options, done func()) {
	// By feel: a quick command shows no progress, and a slow one does not flicker.
	const quiet, interval = 500 * time.Millisecond, 100 * time.Millisecond
	options = induction.Options{MaxOrder: r.maxOrder, NoProof: r.noProof, Bug: func(bug *parallel.Panic) { r.bug = bug }}
	if !isTerminal(r.stderr) {
		return options, func() {}
	}
	var mu sync.Mutex
	start := time.Now()
	next := start.Add(quiet)
	solved := 0
	width := 0
	over := false
	options.Progress = func(orders []int) {
		mu.Lock()
		defer mu.Unlock()
		solved++
		if over || time.Now().Before(next) {
			return
		}
		line := fmt.Sprintf("solving %s (%d trusses, %.0f s; Ctrl-C stops)", f.Describe(orders), solved, time.Since(start).Seconds())
		next = time.Now().Add(interval)
		width = max(width, len(line))
		fmt.Fprintf(r.stderr, "\r%-*s", width, line)
	}
	return options, func() {
		mu.Lock()
		defer mu.Unlock()
		over = true
		if width > 0 {
			fmt.Fprint(r.stderr, "\r"+strings.Repeat(" ", width)+"\r")
		}
	}
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}
