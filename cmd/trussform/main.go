// Trussform finds closed formulas for the deflection of a truss with any number of
// panels. Run "trussform --help" for its commands.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"time"

	"github.com/trussform/trussform/internal/cli"
)

func main() {
	// Most runs end with a heap of a few megabytes, and collecting that is wasted time.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(200)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	// After Ctrl-C a command prints what it has. One that is deep in algebra is not waited for.
	context.AfterFunc(ctx, func() {
		stop()
		time.Sleep(2 * time.Second)
		fmt.Fprintln(os.Stderr, "interrupted")
		os.Exit(1)
	})
	os.Exit(cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
