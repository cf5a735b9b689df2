package maple

import (
	"bytes"
	"cmp"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/lattice/maple/sheet"
	"github.com/trussform/trussform/internal/lattice/trusstest"
	"github.com/trussform/trussform/internal/rational"
)

func TestLoopsBecomeRanges(t *testing.T) {
	got, err := Import(t.Context(), "w.txt", sheet.Text{Text: `n:=3:
for i to n+1 do x[i]:=2*(i-1): y[i]:=0: od:
for i to n do N[i]:=[i,i+1]: od:`})
	if err != nil {
		t.Fatal(err)
	}
	// The worksheet has n = 3, but the family has every order.
	truss := trusstest.Build(t, got.Text, 5)
	if len(truss.Joints) != 6 || len(truss.Bars) != 5 || !truss.Joints[5].At[0].Equal(rational.Whole(10)) {
		t.Errorf("got\n%s", got.Text)
	}
	if len(got.ToDo) == 0 {
		t.Error("the user is not told that supports are missing")
	}
}

const warren = `for i to n+1 do x[i]:=2*a*(i-1): y[i]:=0: od:
for i to n do x[i+n+1]:=x[i]+a: y[i+n+1]:=h: od:
for i to n do N[i]:=[i,i+1]: N[i+n]:=[i,i+n+1]: N[i+2*n]:=[i+1,i+n+1]: od:
for i to n-1 do N[i+3*n]:=[i+n+1,i+n+2]: od:
`

// statements returns a family file without its title and comments.
func statements(text string) string {
	lines := slices.DeleteFunc(strings.Split(text, "\n")[1:], func(line string) bool { return line == "" || line[0] == '#' })
	return strings.Join(lines, "\n")
}

func imported(t *testing.T, text string) Result {
	t.Helper()
	got, err := Import(t.Context(), "w", sheet.Text{Text: text})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return got
}

// Each worksheet does in Maple what the plainer one beside it does.
func TestMapleIsFollowed(t *testing.T) {
	for text, plain := range map[string]string{
		warren + "(*\ny[2]:=5: (* within *) y[3]:=5:\n*) print(\"(*\"): y[1]:=h:": warren + "y[1]:=h:",
		warren + "x[1],y[1]:=-a,h:":                                  warren + "x[1]:=-a: y[1]:=h:",
		"p:=1: q:=2: p,q:=q,p: h:=p*b: a:=q*b:\n" + warren:           "h:=2*b: a:=b:\n" + warren,
		"h:=a:\nВысота фермы  h:=2*a:\n" + warren:                    "h:=2*a:\n" + warren,
		"a:=3: h:=4:\nrestart:\n" + warren + "restart: x:=5:":        warren,
		warren + "y[1]:=9: restart:\n" + warren:                      warren,
		"a:=3: h:=4: a:='a': unassign('h'):\n" + warren:              warren,
		"h:=2*b: b:=a:\n" + warren:                                   "h:=2*a:\n" + warren,
		"k:=1: k+=2: assign(h=k*a):\n" + warren:                      "h:=3*a:\n" + warren,
		warren + "for i to n do if i=2 then next fi: B[2*i]:=1: od:": warren + "for i to n do if i<>2 then B[2*i]:=1 fi od:",
	} {
		got := imported(t, text)
		if want := imported(t, plain); statements(got.Text) != statements(want.Text) || strings.Contains(got.Text, "To mend") {
			t.Errorf("%s\ngives\n%s\nand not\n%s", text, got.Text, want.Text)
		}
	}
}

func TestBreakEndsALoop(t *testing.T) {
	for body, loaded := range map[string]int{
		"if i=30 then break fi: B[2*i]:=1:": 29, "B[2*i]:=1: if i>3 then break fi:": 4, "if 2*i>=n then B[2*i]:=1: break fi: B[2*i]:=1:": 20, "if i=0 then break fi: B[2*i]:=1:": 40,
	} {
		got := imported(t, warren+"for i to n do "+body+" od:")
		if forces := trusstest.Build(t, got.Text, 40).Loads["B"].Forces; len(forces) != loaded {
			t.Errorf("%s loads %d joints:\n%s", body, len(forces), got.Text)
		}
	}
}

func TestWhatCouldChangeTheTrussIsToMend(t *testing.T) {
	for _, statement := range []string{
		"y:=map(t->2*t,y):", "N[1][2]:=3:", "seq(assign(y[i]=h),i=1..2):", "lift:=proc(j) global y; y[j]:=h end: lift(2):", "i:=1: while i<3 do y[i]:=h: i:=i+1: od:",
		"for i to n do if x[i]>a then break fi: B[2*i]:=1 od:", "B:=Vector(4*n+2,fill=1):", "h:=2*a:", "read \"more.mpl\":", "(* y[1]:=h:", "x[1..2]:=0:",
		"for i to n do EF[i]:=2*EF0 od:", "for i to n do B[2*i]=1 od:",
	} {
		if got := imported(t, warren+statement); !strings.Contains(got.Text, "To mend") || !strings.Contains(got.ToDo[0], "line 5") {
			t.Errorf("%s:\n%s", statement, got.Text)
		}
	}
	if got := imported(t, strings.Replace(warren, "N[i+n]:=[i,i+n+1]", "N[i+n]:=f(i)", 1)+"y[1]:=g(1):"); got.Sound && len(got.ToDo) < 5 {
		t.Errorf("%+v", got)
	}
	if got := imported(t, "x[1]:=0: y[1]:=0: N[1]:=[1,2]:"); got.Sound {
		t.Errorf("one joint is a sound truss:\n%s", got.Text)
	}
}

func TestLookAlikeNamesAreNotMergedInSilence(t *testing.T) {
	// The first letter of each text is Cyrillic.
	for _, c := range []struct{ text, plain, said string }{
		{"Н:=3*h: H:=2*h: y[1]:=Н: y[2]:=H:", "y[1]:=3*h: y[2]:=2*h:", "stay two"},
		{"у[1]:=h:", "y[1]:=h:", "taken as one name"},
		{"с:=2*h: y[1]:=с:", "y[1]:=2*h:", "written in Latin"},
		{"К[1]:=1:", "", "(it sets no joint, bar or load)"},
	} {
		got := imported(t, warren+c.text)
		if statements(got.Text) != statements(imported(t, warren+c.plain).Text) || !strings.Contains(got.Text, c.said) {
			t.Errorf("%s:\n%s", c.text, got.Text)
		}
	}
}

func TestAllFormsOfAWorksheetGiveOneFamily(t *testing.T) {
	var want string
	for _, name := range []string{"warren-input.txt", "warren-1d.mw", "warren-2d.mw", "warren.mws"} {
		data, _ := os.ReadFile("../../../testdata/worksheets/" + name)
		text, err := sheet.Read(name, bytes.NewReader(data))
		if err != nil {
			t.Fatal(err)
		}
		got, err := Import(t.Context(), name, text)
		want = cmp.Or(want, statements(got.Text))
		if err != nil || !got.Sound || statements(got.Text) != want {
			t.Errorf("%s: %v\n%s\n%s", name, err, text.Text, got.Text)
		}
	}
}
