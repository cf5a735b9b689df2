package terms

import (
	"fmt"
	"strings"
	"testing"
)

func TestSequencesAsPeoplePasteThem(t *testing.T) {
	const want = "[{1 1} {2 -1/2} {3 19} {4 1044}]"
	for _, text := range []string{
		"1 -1/2 19 1044", "1, −0.5, 19, 1044, …", "A := [1, -1/2,\n 19, 1044];", "{1; -0,5; 19; 1 044}", "A\n1\n-0.5\n\n19\n1\u00a0044\n", "A(n) = 1, -1 / 2, 19, 1044, ...",
		"n A\n1 1\n2 -0.5\n3 19\n4 1044", "n,A\n1,1\n2,-0.5\n3,19\n4,1044", "1\t1\n2\t-0,5\n3\t19\n4\t1044", "\"n\",\"A\"\n\"1\",\"1\"\n\"2\",\"-0,5\"\n\"3\",\"19\"\n\"4\",\"1044\"",
		"| n | A |\n|---|---|\n| 1 | 1 |\n| 2 | -1/2 |\n| 3 | 19 |\n| 4 | 1044 |",
	} {
		if s, err := Read("f", text, 1); fmt.Sprint(s.Terms) != want {
			t.Errorf("%q: %v (%v)", text, s.Terms, err)
		}
	}
}

func TestDoubtfulSequencesAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"0,5\n0,25\n0,125\n": "f:1:1: each line has two numbers", "1 2 x 4": `f:1:5: "x" is not a rational`, "": "no terms",
		"A\nNaN\n6\n19": "f:2:1", "1\n#DIV/0!\n19": "f:2:1", "n,A\n1,5\n2,(7)": "may mean that it is negative",
		"1\n2\n3,5\n4": "f:3:1: the lines have different", "1 2 3\n2 4 9\n3 8 27\n4 16 81": "3 columns", "1 1/0": "division by zero",
	} {
		if _, err := Read("f", text, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %s", text, err, want)
		}
	}
}
