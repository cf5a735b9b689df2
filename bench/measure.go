//go:build unix

package main

import (
	"log"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

// program is the path of a build of trussform.
type program string

// command makes a process that is ready to run.
type command func() *exec.Cmd

// cost is the median time of a command, in milliseconds, and its peak memory in megabytes.
type cost struct{ time, memory float64 }

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// checkOut puts the files of a commit in a new folder, and returns that.
func checkOut(commit, folder string) string {
	check(os.Mkdir(folder, 0o755))
	c := exec.Command("sh", "-c", `git archive -o "$2.tar" "$1" && tar -xf "$2.tar" -C "$2"`, "sh", commit, folder)
	c.Stderr = os.Stderr
	check(c.Run())
	return folder
}

func build(top, path string) program {
	c := exec.Command("go", "build", "-o", path, "./cmd/trussform")
	c.Dir, c.Stderr, c.Env = top, os.Stderr, append(os.Environ(), "CGO_ENABLED=0")
	check(c.Run())
	return program(path)
}

func (p program) run(line string) command {
	return func() *exec.Cmd { return exec.Command(string(p), strings.Fields(line)...) }
}

// timed runs a process, which must end with one of some statuses.
func timed(c *exec.Cmd, statuses ...int) (spent time.Duration, megabytes float64) {
	start := time.Now()
	err := c.Run()
	spent = time.Since(start)
	if !slices.Contains(statuses, c.ProcessState.ExitCode()) {
		log.Fatalf("%s: %v", c, err)
	}
	unit := 1e3 // kilobytes, but bytes on macOS
	if runtime.GOOS == "darwin" {
		unit = 1e6
	}
	return spent, float64(c.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / unit
}

// measure runs the commands in turn, again and again, so that a change in the machine's
// load falls on all of them alike.
func measure(rounds int, commands ...command) []cost {
	times := make([][]float64, len(commands))
	costs := make([]cost, len(commands))
	for range rounds {
		for k, command := range commands {
			spent, memory := timed(command(), 0)
			times[k] = append(times[k], spent.Seconds()*1000)
			costs[k].memory = max(costs[k].memory, memory)
		}
	}
	for k := range costs {
		slices.Sort(times[k])
		costs[k].time = times[k][rounds/2]
	}
	return costs
}
