// Trussform finds closed formulas for the deflection of a truss with any number of
// panels. Run "trussform --help" for its commands.
//
//go:debug decoratemappings=0
//go:debug updatemaxprocs=0
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/trussform/trussform/internal/cli"
	"github.com/trussform/trussform/internal/hugepage"
)

// Most runs are over in a few milliseconds, and end with a heap of a few megabytes. So
// the runtime is spared what only a long run needs: the settings above, sampling of the
// heap, and early collection.
func main() {
	runtime.MemProfileRate = 0
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(300)
		hugepage.Reserve()
	}
	ctx, cancel := context.WithCancel(context.Background())
	go onInterrupt(cancel)
	os.Exit(cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// onInterrupt lets a command print what it has after Ctrl-C. One that is deep in algebra
// is not waited for, and a second Ctrl-C ends it at once.
func onInterrupt(cancel func()) {
	interrupt := make(chan os.Signal, 1)
	signal.Notify(interrupt, os.Interrupt)
	<-interrupt
	signal.Stop(interrupt)
	cancel()
	time.Sleep(2 * time.Second)
	fmt.Fprintln(os.Stderr, "interrupted")
	os.Exit(1)
}
