package family_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

// A file with slips states each error on its own line, as "### COLUMN: PATTERN".
func TestFilesWithSlips(t *testing.T) {
	paths, _ := filepath.Glob("../../../testdata/slips/*.truss")
	if len(paths) == 0 {
		t.Fatal("no files")
	}
	for _, path := range paths {
		data, _ := os.ReadFile(path)
		f, err := family.Parse(path, string(data))
		if err == nil {
			_, err = f.Build(f.Least()...)
		}
		var errs diagnostic.Errors
		errors.As(err, &errs)
		got := map[int]string{}
		for _, e := range errs {
			got[e.Pos.Line] += fmt.Sprint(e.Pos.Col, ": ", e.Msg, "\n")
		}
		for k, line := range strings.Split(string(data), "\n") {
			_, want, marked := strings.Cut(line, "### ")
			if marked != (got[k+1] != "") || !regexp.MustCompile("^"+want).MatchString(got[k+1]) {
				t.Errorf("%s:%d: got %q, want %q", path, k+1, got[k+1], want)
			}
		}
	}
}

func TestTheWholeLanguage(t *testing.T) {
	f, err := family.Parse("f", `TITLE A title,
  in two lines  # and a comment
Order n >= 2
symbol a,
       высота
let w = 2a +
        0
area 3e-4
node L[0] = Corner
node Corner = (0,
               0)
node L[i] = (i w, 0) for i = n..1 step -1
node U[s, i] = ((2i - 1)a, высота) for s = 0..0, i = 1..n if not (i > n or i < 1) and s == 0
bar area[i] = L[i-1], L[i] area 1 stiffness 2EF for i = 1..n
bar none[i] = L[i], L[i] for i = 1..0
stiffness 3EF
bar web[i, s] = L[i-s], U[0, i] for i = 1..n, s = 0..1
support L[0] ALONG x, y, -x
support L[n] along (a, высота)
load load = (0, -P) at L[1]
load load = (P, 0) at L[1]
find load = reaction L[0] along -y
find load = force web[1, 0]
`)
	if err != nil {
		t.Fatal(err)
	}
	truss, err := f.Build(2)
	if err != nil {
		t.Fatal(err)
	}
	bar, web := truss.Bars[0], truss.Bars[5]
	got := fmt.Sprintln(f.Title, len(truss.Joints), len(truss.Bars), len(truss.Links), len(truss.Loads["load"].Forces), len(truss.Finds["load"]),
		truss.Joints[bar.From].Label, truss.Joints[1].Label, bar.Area, bar.Stiffness.Coef(), web.Label, web.Area, web.Stiffness.Coef())
	if want := "A title, in two lines 5 6 3 2 2 Corner L[2] 1 2 web[2,1] 3/10000 3\n"; got != want {
		t.Errorf("got  %swant %s", got, want)
	}
}
