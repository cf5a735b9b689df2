package maple

import (
	"fmt"
	"html"
	"os"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/lattice/maple/sheet"
)

func importedFile(t *testing.T, data string) Result {
	t.Helper()
	text, err := sheet.Read("w", strings.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	got, err := Import(t.Context(), "w", text)
	if err != nil {
		t.Fatalf("%v\n%s", err, text.Text)
	}
	return got
}

func TestWhatMapleShowsIsImported(t *testing.T) {
	for name, height := range map[string]string{"label.mw": "b + 2*h", "greek.mw": "2*a", "invisible.mw": "h", "empty-power.mw": "2*b"} {
		data, _ := os.ReadFile("../../../testdata/worksheets/" + name)
		got := importedFile(t, string(data))
		if !strings.Contains(got.Text, "(a*(2*i - 1), "+height+")") || strings.Contains(got.Text, "To mend") {
			t.Errorf("%s:\n%s", name, got.Text)
		}
	}
}

// groups returns a worksheet whose groups have the labels L1, L2, …. In their code, (1) refers to the first, and ▯ is a picture.
func groups(code ...string) string {
	marks := strings.NewReplacer("(1)", `<Label label="L1" view="label" executable="true">(1)</Label>`, "(2)", `<Label label="L2"/>`, "▯", "<Image>AAAA</Image>")
	text := "<Worksheet>"
	for k, statements := range code {
		text += fmt.Sprintf(`<Group labelreference="L%d"><Input><Text-field style="Maple Input">%s</Text-field></Input></Group>`, k+1, marks.Replace(html.EscapeString(statements)))
	}
	return text + "</Worksheet>"
}

func TestALabelIsTheLastResultShown(t *testing.T) {
	for height, code := range map[string][]string{
		"3*(a + b)": {"a+b;", "h:=3*(1):"},
		"2*b":       {"q:=1;\nw:=2*b; w:=5*b:", "h:=(1):"},
		"4*b":       {"2*b;", "2*(1);", "h:=(2):"},
		"6*b":       {"2*w;", "w:=3*b: h:=(1):"},
	} {
		got := importedFile(t, groups(append(code, warren)...))
		if want := imported(t, "h:="+height+":\n"+warren); statements(got.Text) != statements(want.Text) {
			t.Errorf("%q gives\n%s", code, got.Text)
		}
	}
}

func TestWhatIsNotUnderstoodIsListedWithItsLine(t *testing.T) {
	for _, c := range []struct{ first, second, said string }{
		{"2*b:", "y[1]:=(1):", "label L1 is not known"},
		{"p,q:=a,b;", "y[1]:=(1):", "label L1 is not known"},
		{"b; for j to 2 do j*b od;", "y[1]:=(1):", "label L1 is not known"},
		{"b;", "y[1]:=(2)+b;", "label L2 is not known"},
		{"b;", "y[1]:=▯+b:", "Image, is not understood"},
		{"b;", "▯:=b:", "Image, is not understood"},
	} {
		got := importedFile(t, groups(c.first, c.second, warren))
		if len(got.ToDo) == 0 || !strings.Contains(got.ToDo[0], "line 2") || !strings.Contains(got.ToDo[0], c.said) {
			t.Errorf("%s %s: %q", c.first, c.second, got.ToDo)
		}
	}
}

func TestTheCauseOfAnUnknownValueIsSaid(t *testing.T) {
	for assignment, said := range map[string]string{"h:=2*%:": "on line 2, the ditto operator %", "h:=2*(2):": "on line 2, the result with the label L2"} {
		if got := importedFile(t, groups("b;", assignment, warren)); !strings.Contains(strings.Join(got.ToDo, "\n"), said) {
			t.Errorf("%s: %q", assignment, got.ToDo)
		}
	}
}

func TestASymbolInATangentIsAnAngle(t *testing.T) {
	got := imported(t, "h:=a*tan(phi):\n"+warren)
	if !strings.Contains(got.Text, "symbol a\nangle phi\n") || strings.Contains(got.Text, "To mend") {
		t.Error(got.Text)
	}
}
