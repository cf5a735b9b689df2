//go:build unix

// Bench compares trussform with PARI/GP, whole process against whole process, and prints
// the table of docs/performance.md. Run it from the top of the repository, with gp installed:
//
//	go run ./bench
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

// cost is the median time of a command, in milliseconds, and its peak memory in megabytes.
type cost struct{ time, memory float64 }

// measure runs the commands in turn, again and again, so that a change in the machine's
// load falls on all of them alike.
func measure(rounds int, commands ...func() *exec.Cmd) []cost {
	times := make([][]float64, len(commands))
	costs := make([]cost, len(commands))
	for range rounds {
		for k, command := range commands {
			c, start := command(), time.Now()
			if err := c.Run(); err != nil {
				log.Fatalf("%s: %v", c, err)
			}
			times[k] = append(times[k], time.Since(start).Seconds()*1000)
			unit := 1e3 // kilobytes, but bytes on macOS
			if runtime.GOOS == "darwin" {
				unit = 1e6
			}
			costs[k].memory = max(costs[k].memory, float64(c.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/unit)
		}
	}
	for k := range costs {
		slices.Sort(times[k])
		costs[k].time = times[k][rounds/2]
	}
	return costs
}

func build(program, source string) {
	c := exec.Command("go", "build", "-o", program, source)
	c.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := c.CombinedOutput(); err != nil {
		log.Fatalf("%v\n%s", err, out)
	}
}

func main() {
	log.SetFlags(0)
	dir, err := os.MkdirTemp("", "bench")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	program := filepath.Join(dir, "trussform")
	empty := filepath.Join(dir, "empty")
	if err := os.WriteFile(empty+".go", []byte("package main\n\nfunc main() {}\n"), 0o600); err != nil {
		log.Fatal(err)
	}
	build(program, "./cmd/trussform")
	build(empty, empty+".go")
	ours := func(line string) func() *exec.Cmd {
		return func() *exec.Cmd { return exec.Command(program, strings.Fields(line)...) }
	}
	pari := func(setting string) func() *exec.Cmd {
		return func() *exec.Cmd {
			c := exec.Command("gp", "-q", "-f", "-s", "1G", "bench/girder.gp")
			c.Env = append(os.Environ(), setting)
			return c
		}
	}
	verdict := map[bool]string{true: "met", false: "**missed**"}
	fmt.Println("| work | trussform | beside | ratio | target | |\n|---|---|---|---|---|---|")

	c := measure(101, ours("derive girder --result middle.deflection"), pari("N=10"), pari("N=22"), ours("--version"),
		func() *exec.Cmd { return exec.Command(empty) })
	fmt.Printf("| the girder's mid-span formula, verified | %.1f ms | PARI, 10 orders, unverified: %.1f ms | %.2f times as fast | 2 | %s |\n",
		c[0].time, c[1].time, c[1].time/c[0].time, verdict[c[1].time >= 2*c[0].time])
	fmt.Printf("| the same | | PARI, 22 orders, unverified: %.1f ms | %.1f times as fast | | |\n", c[2].time, c[2].time/c[0].time)
	fmt.Printf("| start-up alone (`--version`) | %.1f ms | an empty Go program: %.1f ms | %.2f of PARI's time for 10 orders | | |\n",
		c[3].time, c[4].time, c[3].time/c[1].time)

	const solve = "solve girder --load middle --format json --set n="
	c = measure(11, ours(solve+"200"), pari("ONE=200"))
	fmt.Printf("| the girder at n = 200, in symbols | %.1f ms | PARI, one solve: %.0f ms | %.0f times as fast | 50 | %s |\n",
		c[0].time, c[1].time, c[1].time/c[0].time, verdict[c[1].time >= 50*c[0].time])
	// The peer's long run leaves the caches cold, which counts for much in a run as short as ours.
	warm := measure(101, ours(solve+"200"))[0]
	fmt.Printf("| the same, run back to back | %.1f ms | | %.0f times as fast | 50 | %s |\n",
		warm.time, c[1].time/warm.time, verdict[c[1].time >= 50*warm.time])
	c = measure(11, ours(solve+"10000"), ours(solve+"1000"))
	slower, larger := c[0].time/c[1].time, c[0].memory/c[1].memory
	fmt.Printf("| the same at n = 10,000 | %.0f ms, %.0f MB | n = 1,000: %.0f ms, %.0f MB | %.1f times the time, %.1f the memory | 13; 300 MB | %s |\n",
		c[0].time, c[0].memory, c[1].time, c[1].memory, slower, larger, verdict[max(slower, larger) <= 13 && c[0].memory < 300])
	const diamond = "solve diamond --digits 30 --format json --set a=1,h=1,P=1,EF=1,n="
	c = measure(3, ours(diamond+"1000"), ours(diamond+"4000"))
	fmt.Printf("| the diamond at n = 1,000, to 30 digits | %.0f ms | n = 4,000: %.0f ms | %.1f times the time | 2 s | %s |\n",
		c[0].time, c[1].time, c[1].time/c[0].time, verdict[c[0].time < 2000])

	fmt.Println("\n| family | `derive`, ms | MB | `forces`, ms | MB |\n|---|--:|--:|--:|--:|")
	files, _ := filepath.Glob("internal/lattice/catalogue/families/*.truss")
	for _, file := range files {
		if name := strings.TrimSuffix(filepath.Base(file), ".truss"); name != "diamond" { // it has no formula
			c = measure(5, ours("derive "+name), ours("forces "+name))
			fmt.Printf("| %s | %.0f | %.0f | %.0f | %.0f |\n", name, c[0].time, c[0].memory, c[1].time, c[1].memory)
		}
	}
}
