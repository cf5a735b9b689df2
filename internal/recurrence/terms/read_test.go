package terms

import (
	"context"
	"fmt"
	"strings"
	"testing"
)

// read returns the sequence that Guess takes a text for.
func read(text, column string, from int) (Sequence, error) {
	law, err := Guess(context.Background(), text, Options{File: "f", Column: column, From: from})
	return law.Sequence, err
}

func TestSequencesAsPeoplePasteThem(t *testing.T) {
	const want = "[{1 1} {2 -1/2} {3 19} {4 1044}]"
	for _, text := range []string{
		"1 -1/2 19 1044", "1, −0.5, 19, 1044, …", "A := [1, -1/2,\n 19, 1044];", "{1; -0,5; 19; 1 044}", "A\n1\n-0.5\n\n19\n1\u00a0044\n", "A(n) = 1, -1 / 2, 19, 1044, ...",
		"n A\n1 1\n2 -0.5\n3 19\n4 1044", "n,A\n1,1\n2,-0.5\n3,19\n4,1044", "1\t1\n2\t-0,5\n3\t19\n4\t1044", "\"n\",\"A\"\n\"1\",\"1\"\n\"2\",\"-0,5\"\n\"3\",\"19\"\n\"4\",\"1044\"",
		"| n | A |\n|---|---|\n| 1 | 1 |\n| 2 | -1/2 |\n| 3 | 19 |\n| 4 | 1044 |",
	} {
		if s, err := read(text, "", 1); fmt.Sprint(s.Terms) != want {
			t.Errorf("%q: %v (%v)", text, s.Terms, err)
		}
	}
}

func TestDoubtfulSequencesAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"0 5\n0 25\n0 125\n": "f:1:1: each line has two numbers", "1 2 x 4": `f:1:5: "x" is not a rational`, "": "no terms",
		"A\nNaN\n6\n19": "f:2:1", "1\n#DIV/0!\n19": "f:2:1", "n,A\n1,5\n2,(7)": "may mean that it is negative",
		"1\n7\n3 5\n4": "f:3:1: the lines have different", "1 2 3\n2 4 9\n3 8 27\n4 16 81": "2 columns of values; name one with --column: 2, 3", "1 1/0": "division by zero",
	} {
		if _, err := read(text, "", 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %s", text, err, want)
		}
	}
}

func TestTablesWithMoreColumns(t *testing.T) {
	const want = "[{2 1} {3 -1/2} {5 1044}]"
	for text, column := range map[string]string{
		"n,A\n2,1\n3,-0.5\n4,\n5,1044":                                               "",
		"n;A;remark\n2;1;first\n3;-0,5;\n4;;a mechanism\n5;1 044;see table 2":        "",
		"2 1 checked by hand\n3 -1/2\n4\n5 1044 the last of 4":                       "",
		"n\tA\tC\n2\t7\t1\n3\t8\t-1/2\n4\t9\t\n5\t3\t1044":                           "C",
		"| k | A | C |\n|--|--|--|\n| 2 | 1 | 5 |\n| 3 | -1/2 | 6 |\n| 5 | 1044 | |": "2",
		"A,C\n1,5\n-0.5,6\n,7\n1044,9":                                               "A",
	} {
		if s, err := read(text, column, 2); fmt.Sprint(s.Terms) != want || len(s.Notes) != 1 {
			t.Errorf("%q: %v, %v (%v)", text, s.Terms, s.Notes, err)
		}
	}
	if _, err := read("n,A,C\n1,1,1\n2,6,2\n3,19,3", "", 1); err == nil || !strings.Contains(err.Error(), "--column: A, C") {
		t.Errorf("got %v", err)
	}
}

func TestTheIndexColumnIsHonoured(t *testing.T) {
	const want = "[{3 9} {4 16} {5 25} {6 36}]"
	for _, c := range []struct{ text, column, letter string }{
		{"n,A,B\n6,36,1\n5,25,1\n4,16,1\n3,9,1", "A", "n"},
		{"k A\n3 9\n5 25\n4 16\n6 36", "", "k"},
		{"k A\n3 9\n4 16\n5 25\n6 36", "", "k"},
		{"No,n,A\n1,3,9\n2,4,16\n3,5,25\n4,6,36", "A", "n"},
		{"i,m,n,A\n1,2,3,9\n2,2,4,16\n3,2,5,25\n4,2,6,36", "A", "n"},
		{"A;n\n9;3\n16;4\n25;5\n36;6", "", "n"},
		{"N,k\n3,9\n4,16\n5,25\n6,36", "", ""},
		{"panels,A,B\n6,36,1\n5,25,1\n4,16,1\n3,9,1", "A", ""},
		{"$n$ & $C$ \\\\ \\hline\n3 & 9 \\\\\n4 & \\frac{32}{2} \\\\\n5 & $\\frac{75}{3}$ \\\\\n6 & 36 \\\\", "", "n"},
	} {
		s, err := read(c.text, c.column, 1)
		if fmt.Sprint(s.Terms) != want || s.Letter != c.letter || c.letter == "" && len(s.Notes) == 0 {
			t.Errorf("%q: %+v (%v)", c.text, s, err)
		}
	}
	for text, want := range map[string]string{
		"n,A,B\n1,1,1\n2,4,8\n2,9,27": "f:4:1: the index n = 2 comes twice", "n,A,B\n1,1,1\n2.5,4,8\n3,9,27": "f:3:1: the index in column n",
		"n A B\n1 1 1\n2 4 8\n3 9 2O": `"2O" is not a rational`,
	} {
		if _, err := read(text, "B", 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %s", text, err, want)
		}
	}
}

// FuzzRead demands that any text is refused, or gives terms in rising order.
func FuzzRead(f *testing.F) {
	f.Add("n;A;remark\n2;1;first\n3;-0,5;\n4;;no\n5;1 044;2", "")
	f.Add("n A C\n1 1 1\n2 6 2\n3 19 3", "C")
	f.Add("A := [1, -1/2,\n 19, 1044];", "")
	f.Add("Delta[1] := P*(a^3 + c^3)/(2*EF);\nDelta[2] := 2,5*P*a^3\n - b;\nc := sqrt(a^2 + h^2):", "")
	f.Add("k = 1, Δ = Pa³/EF\nk = 2, Δ = \\frac{2a_1}{h} \\quad (2)", "Δ")
	f.Add("n\tΔ\tS\n1.0\ta\t2,250\n2.0\t4a\t6,000\n3\t9a\t1", "Δ")
	f.Add("L := [[1, a], [2, 4*a], [3, 9*a]];", "")
	f.Fuzz(func(t *testing.T, text, column string) {
		sequences, err := readAll(nil, text, Options{File: "f", Column: column, From: 1})
		if (err == nil) == (sequences == nil) {
			t.Fatalf("%d readings, and the error %v", len(sequences), err)
		}
		for _, s := range sequences {
			for k := 1; k < len(s.Terms); k++ {
				if s.Terms[k].At <= s.Terms[k-1].At {
					t.Fatalf("the terms do not rise: %v", s.Terms)
				}
			}
		}
	})
}
