package checker

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/pattern"
	"github.com/trussform/trussform/internal/rational"
)

type value = rational.Value

// Kind says what a formula of a certificate gives.
type Kind string

// The kinds. Up to Chain they give force densities in a group of bars.
const (
	Load       Kind = "load"        // under the load case Of
	Unit       Kind = "unit"        // under the unit forces of the find Of
	UnitAt     Kind = "unit at"     // under one unit force; Of is a group of joints and an axis, as L.y
	SelfStress Kind = "self-stress" // Of counts from 1
	Hold       Kind = "hold"        // under a force on one joint; Of counts from 1
	HoldAt     Kind = "hold at"     // under a unit force at any joint, as rigid.go allows; Of is as for UnitAt
	Chain      Kind = "chain"       // in each of many self-stresses, whose number follows the bar's indices; Of is empty
	Redundant  Kind = "redundant"   // the multiple of each self-stress of a Chain, by its number; Of is that of a Load or a UnitAt, and there is no group
	Constant   Kind = "constant"    // what the name Of stands for in a Redundant; there is no group
	Turn       Kind = "turn"        // the step of each joint of a group in the elimination order; Of is empty
)

// Key names a formula of a certificate.
type Key struct {
	Kind      Kind
	Of, Group string
}

func (k Key) String() string {
	return strings.TrimSuffix(fmt.Sprintf("%s: %s", k.state(), k.Group), ": ")
}

func (k Key) state() string {
	if k.Of == "" {
		return string(k.Kind)
	}
	return string(k.Kind) + " " + k.Of
}

// Formulas gives the formula of a key, or nil if there is none. Its variables are the orders and
// the Indices. It must give the same each time that it is asked.
type Formulas func(Key) (*expr.Node, error)

// Indices returns the names by which a formula knows the indices of its bar or joint. In one of
// the kind UnitAt or HoldAt, those of the loaded joint follow. A Redundant and its constants start with those.
func Indices(f *model.Model, count int) (names []string) {
	for k := 0; len(names) < count; k++ {
		name := fmt.Sprint("t", k)
		if letters := "ijkrt"; k < len(letters) {
			name = letters[k : k+1]
		}
		if !slices.Contains(f.Names(), name) {
			names = append(names, name)
		}
	}
	return names
}

// Checker judges formulas for one family. It may be used from several goroutines.
type Checker struct {
	*pattern.Pattern
	ctx      context.Context
	formulas Formulas

	links      field         // the directions of the links of each joint
	excess     []cells.Piece // unknowns less equations
	numbers    []cells.Cell  // the orders, each with a Number for every redundant
	mechanisms []cells.Cell  // of the orders
	places     func() error  // see checkPlaces

	// The self-stresses are either listed, or one chain with the Number as a variable. Its twin has the Row instead.
	selfStress  []*state
	chain, twin *state
	independent func() error

	// Each of these holds work that is done once: states for all spellings, and sums for this one.
	states, sums *sync.Map
	// spelling changes nothing but in a Worksheet, which judges nothing.
	spelling Spelling
}

// once returns what some work gave when it was first asked for under a key.
func once[T any](done *sync.Map, key Key, work func() (T, error)) (T, error) { // any: whatever the work makes
	stored, _ := done.LoadOrStore(key, sync.OnceValues(work))
	return stored.(func() (T, error))()
}

// For checks that a family builds at every order, and its self-stresses. An error that is not
// the context's, here and in the methods, is a *Refusal.
func For(ctx context.Context, p *pattern.Pattern, formulas Formulas) (*Checker, error) {
	if err := whole(p); err != nil {
		return nil, err
	}
	c := &Checker{Pattern: p, ctx: ctx, formulas: formulas, links: field{}, states: &sync.Map{}, sums: &sync.Map{}}
	c.spelling.Bar = func(bar pattern.Part) pattern.Part { return bar }
	c.places, c.independent = sync.OnceValue(c.checkPlaces), sync.OnceValue(c.checkIndependence)
	for _, step := range []func() error{c.checkJoints, c.numberRedundants, c.readSelfStresses, c.findMechanisms} {
		if err := step(); err != nil {
			return nil, c.refusal(err)
		}
	}
	return c, nil
}

// each runs visit on all joints, bars or terms of a part that lie in a cell. A failure names the
// first at which it happens.
func (c *Checker) each(within cells.Cell, part pattern.Part, what string, visit func(*cells.Path)) error {
	cell, meet := within.Meet(part.Cell)
	if !meet {
		return nil
	}
	return named(cells.Split(c.ctx, cell, visit), what, part.Label)
}

// eachStanding is each, but for the orders that are known to be mechanisms, and the numbers that no redundant has.
func (c *Checker) eachStanding(within cells.Cell, part pattern.Part, what string, visit func(*cells.Path)) error {
	return c.each(within, part, what, func(p *cells.Path) {
		if !c.isMechanism(p) && c.isNumbered(p, Number) && c.isNumbered(p, Row) {
			visit(p)
		}
	})
}

// evaluate returns the value of a formula at some indices.
func (c *Checker) evaluate(p *cells.Path, formula *expr.Node, indices ...value) value {
	s := c.Scope(p)
	for k, name := range Indices(c.Model, len(indices)) {
		s = s.Bind(name, indices[k])
	}
	return s.Eval(formula)
}

// formula returns one that the proof cannot do without.
func (c *Checker) formula(key Key) (*expr.Node, error) {
	n, err := c.formulas(key)
	if n == nil && err == nil {
		err = fmt.Errorf("the formula %q is missing", key.String())
	}
	return n, err
}

// lemma returns the value of such a formula at some indices.
func (c *Checker) lemma(p *cells.Path, key Key, indices ...value) value {
	formula, err := c.formula(key)
	if err != nil {
		p.Adopt(err)
		return value{}
	}
	return c.evaluate(p, formula, indices...)
}

// sum adds pieces up over some of their variables.
func (c *Checker) sum(pieces []cells.Piece, variables []string) (_ []cells.Piece, err error) {
	for k := len(variables) - 1; k >= 0 && err == nil; k-- {
		pieces, err = cells.Sum(c.ctx, pieces, variables[k])
	}
	return pieces, err
}

// over adds some quantities up over the members of a part, at the orders that are no mechanisms.
func (c *Checker) over(within cells.Cell, part pattern.Part, what string, quantities func(*cells.Path) []value) ([]cells.Piece, error) {
	var pieces []cells.Piece
	err := c.eachStanding(within, part, what, func(p *cells.Path) {
		if values := quantities(p); slices.ContainsFunc(values, func(x value) bool { return !x.IsZero() }) {
			pieces = append(pieces, p.Piece(values...))
		}
	})
	if err != nil {
		return nil, err
	}
	return c.sum(pieces, part.Variables)
}

// field is quantities at the joints: for each group, pieces in its joint variables.
type field map[pattern.Group][]cells.Piece

// gather adds a piece to a field at one of its joints, summed over some variables.
func (c *Checker) gather(into field, piece cells.Piece, joint pattern.Label, variables []string) error {
	pieces, err := pattern.Over(c.ctx, piece, joint.Group.JointVariables(), joint.Indices)
	if err == nil {
		pieces, err = c.sum(pieces, variables)
	}
	into[joint.Group] = append(into[joint.Group], pieces...)
	return err
}
