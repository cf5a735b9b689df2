package working

import (
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction/checker"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

// nameAt returns the name of a bar or joint, with values for its indices.
func nameAt(env *eval.Env, label *expr.Node) string {
	if label.Args == nil {
		return barSymbol(label.Name, nil).String()
	}
	var indices []int
	for _, index := range label.Args[1:] {
		indices = append(indices, must(env.Int(index)))
	}
	return barSymbol(label.Args[0].Name, indices).String()
}

// writtenOut returns the densities and the forces of some rows, in which at most the first index runs.
func writtenOut(s *Sheet, env *eval.Env, rows []Row) (densities, forces map[string]model.Vec) {
	const farthest = 60
	densities, forces = map[string]model.Vec{}, map[string]model.Vec{}
	for _, row := range rows {
		for i := -farthest; i <= farthest; i++ {
			env.Set(s.letters[0], rational.Whole(i))
			if !must(env.Holds(row.When)) {
				continue
			}
			var v model.Vec
			for axis, x := range row.Values {
				v[axis] = must(env.Eval(s.Style.Unname(x)))
			}
			if row.Role == Density {
				densities[nameAt(env, row.Label)] = v
			} else {
				forces[nameAt(env, row.Label)] = v
			}
			if row.When == nil {
				break
			}
		}
	}
	return densities, forces
}

// checkHold compares a hold with the equilibrium of a built truss, under a unit force on one joint.
func checkHold(t *testing.T, s *Sheet, env *eval.Env, truss *family.Truss, hold GroupHold, loaded, axis int) {
	t.Helper()
	densities, forces := writtenOut(s, env, hold.Rows)
	left := make([]model.Vec, len(truss.Joints))
	left[loaded] = model.UnitVec(axis)
	for k, bar := range truss.Bars {
		name := barSymbol(bar.Group, bar.Index.Ints()).String()
		pull := truss.Offset(k).Scale(densities[name][0])
		left[bar.From] = left[bar.From].Add(pull)
		left[bar.To] = left[bar.To].Sub(pull)
		delete(densities, name)
	}
	for k, joint := range truss.Joints {
		name := barSymbol(joint.Group, joint.Index.Ints()).String()
		got := forces[name]
		if !slices.EqualFunc(got[:], left[k][:], eval.Same) {
			t.Errorf("with the force at %s, %s has %v, want %v", truss.Joints[loaded].Label, name, got, left[k])
		}
		delete(forces, name)
	}
	if len(densities)+len(forces) > 0 {
		t.Errorf("with the force at %s, the truss lacks %v and %v", truss.Joints[loaded].Label, densities, forces)
	}
}

func TestHoldsOfAGroupAgreeWithBuiltTrusses(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		family, state string
		// A post of the rafter hands its force to a lever, with a support and one lower joint at equal arms.
		// A ring of the mast hands all to the ring below.
		sum rational.Rat
	}{{"rafter", "L.y", rational.Frac(1, 2)}, {"rafter", "L.x", rational.Int(0)}, {"mast", "N.y", rational.Int(0)}} {
		s, _ := sheetOf(t, c.family)
		general, holds, err := s.GroupHolds(State{Kind: checker.HoldAt, Of: c.state}, 0)
		if err != nil {
			t.Fatal(err)
		}
		group, axis, _ := strings.Cut(c.state, ".")
		for _, point := range firstOrders(s.family)[:4] {
			truss := must(s.family.Build(point...))
			for k, joint := range truss.Joints {
				if joint.Group != group {
					continue
				}
				env := s.family.Env(point...)
				for i, index := range joint.Index.Ints() {
					env.Set(general.Args[1+i].Name, rational.Whole(index))
				}
				own := slices.DeleteFunc(slices.Clone(holds), func(h GroupHold) bool {
					return !must(env.Holds(h.When)) || nameAt(env, h.Joint) != nameAt(env, general)
				})
				if len(own) == 0 {
					t.Errorf("%s at %v: %s has no hold", c.family, point, joint.Label)
				}
				for _, hold := range own {
					checkHold(t, s, env, truss, hold, k, strings.Index("xyz", axis))
					if sum := must(env.Eval(hold.Sum)); !eval.Same(sum, rational.Whole(1).Scale(c.sum)) {
						t.Errorf("%s at %v: the sum of %s is %s", c.family, point, joint.Label, sum)
					}
				}
			}
		}
	}
}
