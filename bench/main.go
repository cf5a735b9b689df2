//go:build unix

// Bench times trussform beside PARI/GP and beside an earlier commit, whole process against whole
// process, as docs/performance.md describes. Run it from the top of a clone, with gp installed:
//
//	go run ./bench
package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/trusstest"
)

const latestRelease = "291ed8f"

type bench struct {
	folder       string // for what is built and written
	ours, before program
	girders      int
}

func main() {
	log.SetFlags(0)
	commit := flag.String("beside", latestRelease, "the commit to compare with")
	girders := flag.Int("girders", 300, "how many random girders to time")
	tables := flag.String("tables", "pari,earlier,families,curved,random", "the tables to print")
	flag.Parse()
	folder, err := os.MkdirTemp("", "bench")
	check(err)
	defer os.RemoveAll(folder)
	b := bench{folder: folder, ours: build(".", filepath.Join(folder, "ours")), girders: *girders}
	for name := range strings.SplitSeq(*tables, ",") {
		switch name {
		case "pari":
			b.besidePARI()
		case "earlier":
			b.before = build(checkOut(*commit, filepath.Join(folder, "source")), filepath.Join(folder, "before"))
			b.besideEarlier(*commit)
		case "families":
			b.families()
		case "curved":
			b.curved()
		case "random":
			b.random()
		default:
			log.Fatalf("there is no table %q", name)
		}
		fmt.Println()
	}
}

func pari(setting string) command {
	return func() *exec.Cmd {
		c := exec.Command("gp", "-q", "-f", "-s", "1G", "bench/girder.gp")
		c.Env = append(os.Environ(), setting)
		return c
	}
}

func (b bench) besidePARI() {
	const derive, solve = "derive girder --result middle.deflection", "solve girder --load middle --format json --set n="
	fmt.Println("| work | trussform | PARI/GP | times as fast |\n|---|--:|--:|--:|")
	row := func(work, theirs string, rounds int, ours, peer command) {
		c := measure(rounds, ours, peer)
		fmt.Printf("| %s | %.0f ms | %s: %.0f ms | %.2f |\n", work, c[0].time, theirs, c[1].time, c[1].time/c[0].time)
	}
	row("the girder's mid-span formula, proved", "40 orders", 21, b.ours.run(derive), pari("N=40"))
	row("the same with `--no-proof`", "10 orders", 41, b.ours.run(derive+" --no-proof"), pari("N=10"))
	row("the girder at n = 200, in symbols", "one solve", 11, b.ours.run(solve+"200"), pari("ONE=200"))
	fmt.Printf("\nOf each of our times, %.0f ms start the program.\n", measure(41, b.ours.run("--version"))[0].time)
}

func (b bench) besideEarlier(commit string) {
	const rounds, diamond = 3, "solve diamond --set a=1,h=1,n="
	fmt.Printf("| work | ms | MB | %s, ms | MB | times as fast |\n|---|--:|--:|--:|--:|--:|\n", commit)
	for _, line := range []string{
		"forces portal", "forces bench/three-span.truss", "forces bench/two-hinged.truss",
		"forces two-span --set a=3,h=2", "frequency warren --set a=1,h=1,n=200", diamond + "4000",
	} {
		c := measure(rounds, b.ours.run(line), b.before.run(line))
		fmt.Printf("| `%s` | %.0f | %.0f | %.0f | %.0f | %.1f |\n", line, c[0].time, c[0].memory, c[1].time, c[1].memory, c[1].time/c[0].time)
	}
	fmt.Println("\n| work | n | ms | MB | n | ms | MB | times the time |\n|---|--:|--:|--:|--:|--:|--:|--:|")
	for _, w := range []struct {
		line         string
		small, large int
	}{{diamond, 400, 4000}, {"solve girder --load middle --format json --set n=", 1000, 10000}, {"frequency warren --set a=1,h=1,n=", 50, 500}} {
		c := measure(rounds, b.ours.run(fmt.Sprint(w.line, w.small)), b.ours.run(fmt.Sprint(w.line, w.large)))
		fmt.Printf("| `%s…` | %d | %.0f | %.0f | %d | %.0f | %.0f | %.1f |\n", w.line, w.small, c[0].time, c[0].memory, w.large, c[1].time, c[1].memory, c[1].time/c[0].time)
	}
}

func (b bench) families() {
	fmt.Println("| family | `derive`, ms | MB | `forces`, ms | MB |\n|---|--:|--:|--:|--:|")
	for _, name := range append(catalogue.Names(), "testdata/families/gerber.truss") {
		c := measure(1, b.ours.run("derive "+name), b.ours.run("forces "+name))
		fmt.Printf("| %s | %.0f | %.0f | %.0f | %.0f |\n", name, c[0].time, c[0].memory, c[1].time, c[1].memory)
	}
}

// curved times round trusses, coordinates in powers and open sums, and the refusal of a grid.
func (b bench) curved() {
	names := []string{"dome", "vault"}
	for _, name := range []string{
		"round-arch", "segment", "far-load", "pylon", "parabolic-arch", "parabolic-girder", "own-weight", "sloped-warren", "square-grid",
	} {
		names = append(names, "testdata/families/"+name+".truss")
	}
	fmt.Println("| family | answer | `derive`, s | MB |\n|---|---|--:|--:|")
	for _, name := range names {
		var output bytes.Buffer
		c := b.ours.run("derive " + name + " --format json")()
		c.Stdout = &output
		spent, memory := timed(c, 0, 1)
		title := strings.TrimSuffix(filepath.Base(name), ".truss")
		fmt.Printf("| %s | %s | %.1f | %.0f |\n", title, answerOf(output.Bytes()), spent.Seconds(), memory)
	}
}

// answerOf says how many results in the JSON of `derive` are proved, so that a quick failure does not pass for speed.
func answerOf(output []byte) string {
	var answer struct {
		Results []struct{ Found, Proved bool }
	}
	if len(output) > 0 { // a family that is refused as a whole has none
		check(json.Unmarshal(output, &answer))
	}
	found, proved := 0, 0
	for _, r := range answer.Results {
		if r.Found {
			found++
		}
		if r.Proved {
			proved++
		}
	}
	if found == 0 {
		return "refused"
	}
	return fmt.Sprintf("%d of %d proved", proved, len(answer.Results))
}

// random counts a refusal as an answer. One for lack of time comes too late to count.
func (b bench) random() {
	const soon, patience = 2 * time.Second, "30s"
	fmt.Printf("| %d random girders | formulas | mechanisms and refusals | answered within %v | median, ms | longest, ms |\n|---|--:|--:|--:|--:|--:|\n", b.girders, soon)
	for _, name := range []string{"derive", "forces"} {
		random, path := rand.New(rand.NewPCG(22, 1)), filepath.Join(b.folder, "girder.truss")
		var times []time.Duration
		found, quick := 0, 0
		for range b.girders {
			check(os.WriteFile(path, []byte(trusstest.RandomGirder(random)), 0o644))
			c := exec.Command(string(b.ours), name, path, "--timeout", patience)
			spent, _ := timed(c, 0, 1)
			times = append(times, spent)
			if c.ProcessState.Success() {
				found++
			}
			if spent <= soon {
				quick++
			}
		}
		slices.Sort(times)
		fmt.Printf("| `%s` | %d | %d | %d | %d | %d |\n", name, found, b.girders-found, quick, times[len(times)/2].Milliseconds(), slices.Max(times).Milliseconds())
	}
}
