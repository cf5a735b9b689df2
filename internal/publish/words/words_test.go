package words

import "testing"

func TestRussianPlurals(t *testing.T) {
	l, err := Open("ru")
	if err != nil {
		t.Fatal(err)
	}
	l.texts["count: bar"] = "стержень|стержня|стержней"
	for n, want := range map[int]string{0: "0 стержней", 1: "1 стержень", 3: "3 стержня", 11: "11 стержней", 21: "21 стержень", 114: "114 стержней", 122: "122 стержня"} {
		if got := l.Count(n, "bar"); got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
}
