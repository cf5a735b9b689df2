package family_test

import (
	"errors"
	"testing"

	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/textfile"
)

// FuzzFamily demands that any file is read and built, or refused with a place.
func FuzzFamily(f *testing.F) {
	for _, name := range catalogue.Names() {
		text, _ := catalogue.Text(name)
		f.Add([]byte(text))
	}
	f.Add([]byte("order n ≥ 1\nsymbol a\nlet q = 2^n\narea pi/4\nnode A = (0,0)\nnode B[i] = (i·a², √(i+1)) for i = 1…n step 2 if not i mod 3 = 0\nbar b = A, B[1] stiffness cos(pi/5)\nfind f = force b"))
	f.Fuzz(func(t *testing.T, data []byte) {
		text, err := textfile.Decode("f", data)
		var parsed *family.Family
		if err == nil {
			parsed, err = family.Parse("f", text)
		}
		if err == nil {
			_, err = parsed.Build(parsed.Least()...)
		}
		if slip := (*source.Error)(nil); err != nil && (!errors.As(err, &slip) || slip.Pos.Line < 1 || slip.File != "f") {
			t.Fatalf("an error with no place: %v", err)
		}
	})
}
