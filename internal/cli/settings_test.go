package cli

import (
	"fmt"
	"strings"
	"testing"
)

func TestParseSettings(t *testing.T) {
	for text, want := range map[string]string{
		"n=5,a=3/2":     "n[5] a[3/2]",
		"h=1,2,3;a=4":   "h[1 2 3] a[4]",
		"n=2..7 step 2": "n[2 4 6]",
	} {
		all, err := parseSettings([]string{text})
		var got []string
		for _, s := range all {
			got = append(got, fmt.Sprintf("%s%v", s.name, s.values))
		}
		if err != nil || strings.Join(got, " ") != want {
			t.Errorf("%s: %v, %v", text, got, err)
		}
	}
}

func TestBadSettingsAreRefused(t *testing.T) {
	for _, text := range []string{"n=1,n=2", "n", "n=", "n=1..10^9"} {
		_, err := parseSettings([]string{text})
		if !strings.HasPrefix(fmt.Sprint(err), "--set: column ") {
			t.Errorf("%s: %v", text, err)
		}
	}
}
