package typo

import (
	"testing"
)

func TestChoices(t *testing.T) {
	for name, want := range map[string]string{
		"lowre":      `; did you mean "lower"?`,
		"UPPER":      `; did you mean "upper"?`,
		"l\u043ewer": ": its \"\u043e\" is Cyrillic, where \"lower\" has the Latin letter; did you mean \"lower\"?",
		"post":       "; there are: lower, upper",
	} {
		got := Choices(name, []string{"lower", "upper"})
		if got != want {
			t.Errorf("%s: %s, want %s", name, got, want)
		}
	}
}
