// Trussform finds closed formulas for the deflection of a truss with any number of
// panels. Run "trussform --help" for its commands.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"time"

	"github.com/inconshreveable/mousetrap"

	"github.com/trussform/trussform/internal/cli"
)

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	go onInterrupt(cancel)
	args := os.Args[1:]
	if mousetrap.StartedByExplorer() {
		args = cli.DoubleClicked(args)
	}
	os.Exit(cli.Run(ctx, args, os.Stdin, os.Stdout, os.Stderr))
}

// onInterrupt lets a command print what it has after Ctrl-C. One that is deep in algebra
// is not waited for, and a second Ctrl-C ends it at once.
func onInterrupt(cancel func()) {
	interrupt := make(chan os.Signal, 1)
	signal.Notify(interrupt, os.Interrupt)
	<-interrupt
	signal.Stop(interrupt)
	cancel()
	const grace = 2 * time.Second // a guess at how long a user waits before pressing again
	time.Sleep(grace)
	fmt.Fprintln(os.Stderr, "interrupted")
	os.Exit(1)
}
