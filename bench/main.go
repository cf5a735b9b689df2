//go:build unix

// Bench compares trussform with PARI/GP, whole process against whole process, and prints
// the tables that docs/performance.md describes. Run it from the top of the repository, with gp installed:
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
	build(program, "./cmd/trussform")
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
	fmt.Println("| work | trussform | beside | ratio |\n|---|---|---|---|")

	const derive = "derive girder --result middle.deflection"
	c := measure(101, ours(derive), pari("N=10"), pari("N=22"), ours(derive+" --no-proof"))
	fmt.Printf("| the girder's mid-span formula, proved | %.1f ms | PARI, 10 orders, unverified: %.1f ms | %.2f times as fast |\n",
		c[0].time, c[1].time, c[1].time/c[0].time)
	fmt.Printf("| the same | | PARI, 22 orders, unverified: %.1f ms | %.1f times as fast |\n", c[2].time, c[2].time/c[0].time)
	fmt.Printf("| the same, only verified | %.1f ms | PARI, 10 orders, unverified: %.1f ms | %.2f times as fast |\n",
		c[3].time, c[1].time, c[1].time/c[3].time)

	const solve = "solve girder --load middle --format json --set n="
	c = measure(11, ours(solve+"200"), pari("ONE=200"))
	fmt.Printf("| the girder at n = 200, in symbols | %.1f ms | PARI, one solve: %.0f ms | %.0f times as fast |\n",
		c[0].time, c[1].time, c[1].time/c[0].time)
	c = measure(11, ours(solve+"10000"), ours(solve+"1000"))
	fmt.Printf("| the same at n = 10,000 | %.0f ms, %.0f MB | n = 1,000: %.0f ms, %.0f MB | %.1f times the time, %.1f the memory |\n",
		c[0].time, c[0].memory, c[1].time, c[1].memory, c[0].time/c[1].time, c[0].memory/c[1].memory)
	const diamond = "solve diamond --digits 30 --format json --set a=1,h=1,P=1,EF=1,n="
	c = measure(3, ours(diamond+"1000"), ours(diamond+"4000"))
	fmt.Printf("| the diamond at n = 1,000, to 30 digits | %.0f ms | n = 4,000: %.0f ms | %.1f times the time |\n",
		c[0].time, c[1].time, c[1].time/c[0].time)

	fmt.Println("\n| family | `derive`, ms | MB | `forces`, ms | MB |\n|---|--:|--:|--:|--:|")
	files, _ := filepath.Glob("internal/lattice/catalogue/families/*.truss")
	for _, file := range files {
		name := strings.TrimSuffix(filepath.Base(file), ".truss")
		c = measure(3, ours("derive "+name), ours("forces "+name))
		fmt.Printf("| %s | %.0f | %.0f | %.0f | %.0f |\n", name, c[0].time, c[0].memory, c[1].time, c[1].memory)
	}
}
