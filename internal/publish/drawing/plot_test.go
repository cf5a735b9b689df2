package drawing

import (
	"strings"
	"testing"
)

func TestTicksAreRound(t *testing.T) {
	for _, c := range []struct {
		whole     bool
		low, high float64
		want      string
	}{
		{false, -0.5, 0.5, "−0.4 −0.2 0 0.2 0.4"},
		{true, 1, 3, "1 2 3"},
		{true, 1, 30, "5 10 15 20 25 30"},
	} {
		var labels []string
		for _, mark := range (ticks{whole: c.whole}).Ticks(c.low, c.high) {
			labels = append(labels, mark.Label)
		}
		if strings.Join(labels, " ") != c.want {
			t.Errorf("%+v: got %v", c, labels)
		}
	}
}
