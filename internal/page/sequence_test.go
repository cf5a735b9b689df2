package page

import (
	"strings"
	"testing"
)

const pastedTerms = "D[1] := a + h;\nD[2] := 2*(2*a + h);\nD[3] := 3*(3*a + h);\nD[4] := 16*a + 4*h;\nD[5] := 25*a + 5*h;\nD[6] := 36*a + 6*h;"

func TestASequenceGetsItsLawWithNoFamily(t *testing.T) {
	s := serve(t, 0, Config{})
	law := s.last("sequence", question{Terms: pastedTerms}).Formula
	if law == nil || law.Standing != "guessed" || !strings.Contains(law.Copies["Maple"], "n*(n*a + h)") {
		t.Errorf("got %+v", law)
	}
	const doubtful = "1,000 2,000 3,000 4,000 5,000"
	if e := s.last("sequence", question{Terms: doubtful}); len(e.Problems) != 1 || !strings.Contains(e.Problems[0].Message, "thousands gives 1000") {
		t.Errorf("got %+v", e)
	}
	if law := s.last("sequence", question{Terms: doubtful, Comma: "thousands"}).Formula; law == nil || !strings.Contains(law.Copies["Maple"], "1000*n") {
		t.Errorf("got %+v", law)
	}
	tabbed := question{Terms: "1\t1,000\n2\t2,000\n3\t3,000\n4\t4,000\n5\t5,000", Language: "ru"}
	if law := s.last("sequence", tabbed).Formula; law == nil || !strings.Contains(law.HTML, "могут отделять тысячи") {
		t.Errorf("got %+v", law)
	}
}

func TestASequenceIsPastedOnThePage(t *testing.T) {
	u := visit(t, serve(t, 0, Config{Start: Start{Name: "warren.truss", Text: builtIn("warren")}}).Address())
	u.seesAllFormulas()
	u.click("#tab-sequence")
	u.paste("#terms", pastedTerms)
	u.click("#guessing button")
	u.sees("#tools .answer", "3 spare terms confirm it")
	u.sees("#tools .answer", "Step by step")
	u.state("sequence")
}
