package maple

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/maple/sheet"
	"github.com/trussform/trussform/internal/source"
)

// FuzzWorksheet demands that any worksheet is refused with a place, or gives a family file
// that either parses or comes with something to mend.
func FuzzWorksheet(f *testing.F) {
	paths, _ := filepath.Glob("../../../testdata/worksheets/*")
	for _, path := range paths {
		data, _ := os.ReadFile(path)
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, err := sheet.Read("w", bytes.NewReader(data))
		var result Result
		if err == nil {
			result, err = Import(t.Context(), "w", text)
		}
		if slip := (*source.Error)(nil); err != nil {
			if !errors.As(err, &slip) || slip.Pos.Line < 1 {
				t.Fatalf("an error with no place: %v", err)
			}
			return
		}
		const fillIns = 1 // the find is always left to the user
		if _, err := family.Parse("f", result.Text); err != nil && len(result.ToDo) <= fillIns {
			t.Fatalf("the family does not parse, and nothing says so: %v", err)
		}
	})
}
