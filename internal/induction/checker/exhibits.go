package checker

import (
	"context"
	"fmt"
	"slices"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
)

// This file shows what the checker has worked out, for a written proof. It decides nothing.

// WithContext returns the checker for work that comes after the verdict, when its own context may have ended.
func (c *Checker) WithContext(ctx context.Context) *Checker {
	later := *c
	later.ctx = ctx
	return &later
}

// Excess returns the number of bars and independent links, less that of joint equations.
func (c *Checker) Excess() []cells.Piece { return c.excess }

// Mechanisms returns the orders that are shown to be mechanisms.
func (c *Checker) Mechanisms() []cells.Cell { return c.mechanisms }

// Held returns the joints on which a hold leaves a force, with that force.
func (c *Checker) Held(number int) (map[pattern.Group][]cells.Piece, error) {
	hold, err := c.readPlain(Hold, fmt.Sprint(number))
	if err != nil {
		return nil, err
	}
	held := field{}
	return held, c.addHold(held, hold)
}

// Blocks reports whether a force on a joint lies in the span of its links and of some results of Held.
func (c *Checker) Blocks(p *cells.Path, group pattern.Group, held []cells.Piece, force model.Vec) bool {
	return allVanish(p, outside(c.basis(p, slices.Concat(c.links[group], held)), force))
}

// Unbalanced returns the forces that a self-stress, or the state under the unit forces of a find, leaves to the links of
// each group: the reactions, reversed. They are in the joint variables, and for a chain in the Number too.
func (c *Checker) Unbalanced(kind Kind, of string) (map[pattern.Group][]cells.Piece, error) {
	if kind == Chain {
		return c.chain.forces, nil
	}
	var forces []pattern.Part
	if kind == Unit {
		forces = c.Terms
	}
	s, err := c.balancing(kind, of, forces)
	if err != nil {
		return nil, err
	}
	return s.forces, nil
}
