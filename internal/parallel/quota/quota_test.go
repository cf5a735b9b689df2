package quota

import (
	"context"
	"errors"
	"runtime"
	"testing"
	"time"
)

func TestTimeEndsTheContext(t *testing.T) {
	ctx, cancel := With(t.Context(), Limits{Time: time.Millisecond, Memory: 1024 * GB})
	defer cancel()
	<-ctx.Done()
	if ctx.Err() != context.DeadlineExceeded || !Ended(ctx.Err()) {
		t.Errorf("got %v", ctx.Err())
	}
}

func TestMemoryEndsTheContextAndItsParts(t *testing.T) {
	held := make([]byte, 32*MB)
	ctx, cancel := With(t.Context(), Limits{Time: time.Minute, Memory: 16 * MB})
	defer cancel()
	part, cancelPart := WithCancel(ctx)
	defer cancelPart()
	<-part.Done()
	runtime.KeepAlive(held)
	for _, err := range []error{ctx.Err(), part.Err()} {
		if !Ended(err) || errors.Is(err, context.Canceled) || err.Error() != "the memory ran out at 16 MB; --memory allows more" {
			t.Errorf("got %v", err)
		}
	}
}

func TestGarbageOfEarlierWorkDoesNotCount(t *testing.T) {
	garbage := make([]byte, 32*MB)
	runtime.GC() // which puts the next collection far off
	runtime.KeepAlive(garbage)
	ctx, cancel := With(t.Context(), Limits{Time: 150 * time.Millisecond, Memory: 16 * MB})
	defer cancel()
	<-ctx.Done()
	if ctx.Err() != context.DeadlineExceeded {
		t.Errorf("got %v", ctx.Err())
	}
}

func TestParseBytes(t *testing.T) {
	for text, want := range map[string]Bytes{"4GB": 4 << 30, "1.5 GiB": 3 << 29, "500m": 500 << 20, "2ГБ": 2 << 30, "0": 0, "0GB": 0} {
		if got, ok := ParseBytes(text); !ok || got != want {
			t.Errorf("%s: got %d, %t", text, got, ok)
		}
	}
	for _, text := range []string{"", "4", "GB", "-1GB", "1,5GB", "1.2.3GB", "lots", "0.0000000001MB"} {
		if got, ok := ParseBytes(text); ok {
			t.Errorf("%q was read as %d", text, got)
		}
	}
}
