package page

import (
	"encoding/json"
	"os"
	"testing"
)

func TestAReleasedDraftOpensWhole(t *testing.T) {
	stored := must(os.ReadFile("../../testdata/released/d5a19e0/drafts.json"))
	var drafts []struct{ Name, Text string }
	if err := json.Unmarshal(stored, &drafts); err != nil {
		t.Fatal(err)
	}
	u := visit(t, serve(t, 0, Config{Start: must(Open(t.Context(), "pratt"))}).Address())
	u.until("$('#text').value.includes('Pratt')")
	u.eval("localStorage.setItem('drafts', %s)", string(stored))
	u.click("#open")
	u.click("#drafts button")
	u.until("$('#text').value === %s && $('#name').value === %s", drafts[0].Text, drafts[0].Name)
	u.seesAllFormulas()
}
