package publish

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"testing"

	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/trusstest"
)

func TestSolutionForProgramsAndSpreadsheets(t *testing.T) {
	truss := trusstest.Named(t, "triangle")
	style := lattice.NewStyle(truss.Family)
	solved, err := lattice.Truss(t.Context(), truss, []string{"snow"}, style, LongDigits)
	if err != nil {
		t.Fatal(err)
	}
	s := Solution{Solution: solved, Style: style}
	var out bytes.Buffer
	var got struct {
		Loads map[string]struct {
			Forces                   map[string]float64
			Displacements, Reactions map[string][]float64
		}
	}
	err = errors.Join(s.WriteJSON(&out), json.Unmarshal(out.Bytes(), &got))
	const want = "{map[left:-5 right:-5 tie:4] map[A:[0 0] B:[32 0] C:[16 -63]] map[A:[0 3] B:[0 3]]}"
	if err != nil || fmt.Sprint(got.Loads["snow"]) != want {
		t.Errorf("%v\n%s", err, &out)
	}
	table := s.Long().English().CSV()
	if !regexp.MustCompile(`(?m)^snow,.*\bC,.*-63$`).MatchString(table) {
		t.Errorf("no sag in\n%s", table)
	}
}
