package parallel

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func TestEachDoesEveryPieceOnce(t *testing.T) {
	for _, count := range []int{0, 1, 100} {
		calls := make([]int, count)
		err := Each(count, func(k int) error {
			calls[k]++
			return nil
		})
		if err != nil || !slices.Equal(calls, slices.Repeat([]int{1}, count)) {
			t.Errorf("%d pieces: %v, %v", count, calls, err)
		}
	}
}

func TestEachReturnsTheLowestErrorAndNotTheEarliest(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	secondFailed := make(chan struct{})
	err := Each(3, func(k int) error {
		switch k {
		case 0:
			<-secondFailed
		case 2: // the worker that is not waiting has finished piece 1
			close(secondFailed)
		}
		return fmt.Errorf("piece %d", k)
	})
	if fmt.Sprint(err) != "piece 0" {
		t.Errorf("got %v", err)
	}
}

func explode() error { panic("boom") }

func TestPanicKeepsItsStackAndSparesTheOthers(t *testing.T) {
	done := make([]bool, 3)
	err := Each(3, func(k int) error {
		if k == 0 {
			return explode()
		}
		done[k] = true
		return nil
	})
	var p *Panic
	if !errors.As(err, &p) || p.Cause != "boom" || !strings.Contains(p.Stack, "explode") {
		t.Errorf("got %#v", err)
	}
	if !done[1] || !done[2] {
		t.Errorf("done: %v", done)
	}
}
