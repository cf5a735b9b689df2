package search

import "testing"

func TestALightSearchLooksFarOnlyWithCause(t *testing.T) {
	for _, c := range []struct {
		text  string
		marks []int
		want  []string
	}{
		{"n^3 a + h/n", nil, []string{"1..", "n^3 a + h/n"}},
		{"min(n, 40)", []int{40}, []string{"1..40", "n", "41..", "40"}},
		{"1/(n - 30)", nil, []string{"1..29", "1/(n - 30)", "30..30", "void", "31..", "1/(n - 30)"}},
		{"min(n, 90)", nil, []string{"1..", "n"}}, // wrong, and left for the proof to refuse
	} {
		t.Run(c.text, func(t *testing.T) {
			p := problemOf(t, c.text, []string{"n"}, c.marks...)
			p.Light = true
			form, evidence, err := Solve(t.Context(), p)
			if err != nil {
				t.Fatal(err)
			}
			wantPieces(t, form, c.want...)
			if seen := evidence.Verified; len(seen) < lightRun || seen[len(seen)-1][0] >= Far {
				t.Errorf("it was checked at %v", seen)
			}
		})
	}
}
