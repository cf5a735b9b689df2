package publish

import (
	"testing"

	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/rational"
)

const oddlyNumbered = `order n >= 1
node J[i] = (i, 0) for i = 0..9n
node K[j, i] = (i, j) for i = 1..n, j = 1..i
node M[i + 10j] = (i, -j) for i = 1..2, j = 1..n
bar B[2j + 1] = J[j], J[j + 1] for j = 1..n
bar B[4n - i] = J[i], J[i + 2] for i = 0..n step 2 if i != 2
bar B[-1] = J[0], J[3]
`

func TestAnExportIsUndefinedWhereItsGroupHasNoMember(t *testing.T) {
	f, err := family.Parse("f", oddlyNumbered)
	if err != nil {
		t.Fatal(err)
	}
	const n = 5
	isOutside := func(name string, at ...int) bool {
		indices, env := []string{"i", "j"}[:len(at)], f.Env(n)
		for k, index := range at {
			env.Set(indices[k], rational.Whole(index))
		}
		outside, err := env.Holds(outsideGroup(f, induction.Outcome{Name: name, Indices: indices}))
		if err != nil {
			t.Fatal(err)
		}
		return outside
	}
	for i := -3; i < 50; i++ {
		if has, _ := f.HasBar("B", []int{n}, []int{i}); has == isOutside("p.B", i) {
			t.Errorf("bar B[%d] is misjudged", i)
		}
		if isOutside("p.K.x", i, 3) != (i < 1 || i > 3) || isOutside("p.K.y", 2, i) != (i < 2 || i > n) {
			t.Errorf("a joint of K with the index %d is misjudged", i)
		}
	}
	if outsideGroup(f, induction.Outcome{Name: "p.M.x", Indices: []string{"i"}}) != nil {
		t.Error("one index was solved for two variables")
	}
}
