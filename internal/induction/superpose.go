package induction

import (
	"fmt"
	"slices"
	"sync"

	"github.com/trussform/trussform/internal/formulas/piecewise"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice/statics"
)

// A force or a displacement is that of the primary system plus X times that of each self-stress.
// Each of those is fitted, and so are the equations of the X.

// compatibility returns the ingredients of the X under a load case.
func compatibility(a *statics.Analysis, load string) map[string]value {
	shared := map[string]value{}
	_, multiples := a.Redundants(load)
	for k, in := range multiples {
		force := a.Named()[k].Force
		shared[fmt.Sprint("gap", k)], shared[fmt.Sprint("size", k)] = in.Coupling[k][k], force.Dot(force)
		storeMatrix(shared, "delta", in.Delta)
	}
	return shared
}

// superpose returns the quantity whose primary part has a key, and the X that it names.
func (c *redundantCache) superpose(s piecewise.Sample, key string, names []string, length lengthOf) (total value, named map[string]value, _ error) {
	total, named = s.Values[key], map[string]value{}
	multiples, err := c.solve(s)
	if err != nil {
		return total, nil, err
	}
	for k, x := range multiples {
		self := s.Values[fmt.Sprint("self", k)]
		if self.IsZero() || isSimple(x) {
			total = total.Add(x.Mul(self))
			continue
		}
		// The unknown of the statics is a force over a length, and X is that force.
		per, err := length(s.Values[fmt.Sprint("size", k)])
		if err != nil {
			return total, nil, err
		}
		name := names[min(len(multiples)-1, 1)+k]
		named[name] = x.Mul(per)
		total = total.Add(typeset.Placeholder(name).Mul(self.Div(per)))
	}
	return total, named, nil
}

// isSimple reports whether a redundant is better put in than named: it does not depend on how stiff the bars are.
func isSimple(x value) bool { return len(x.Den()) == 1 && len(x.Num()) <= 3 }

// redundantCache keeps the last few solutions for the X, which all bars of a truss share.
type redundantCache struct {
	mu     sync.Mutex
	recent []redundantSolution
}

type redundantSolution struct{ given, multiples []value }

func (c *redundantCache) solve(s piecewise.Sample) ([]value, error) {
	const kept = 16 // one for each truss that is being checked at the time
	delta := loadMatrix(s, "delta")
	if len(delta) == 0 {
		return nil, nil
	}
	var gaps []value
	for k := range delta {
		gaps = append(gaps, s.Values[fmt.Sprint("gap", k)])
	}
	solution := redundantSolution{given: append(slices.Concat(delta...), gaps...)}
	c.mu.Lock()
	recent := c.recent
	c.mu.Unlock()
	for _, old := range recent {
		if slices.EqualFunc(old.given, solution.given, value.Equal) {
			return old.multiples, nil
		}
	}
	for k := range delta {
		in := statics.Ingredients{Delta: delta, Coupling: loadMatrix(s, "none")}
		in.Coupling[k] = gaps
		x, ok := in.Total()
		if !ok {
			return nil, errSingular
		}
		solution.multiples = append(solution.multiples, x)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.recent = append([]redundantSolution{solution}, c.recent[:min(len(c.recent), kept)]...)
	return solution.multiples, nil
}
