package checker

import (
	"errors"
	"fmt"
	"strings"

	"github.com/trussform/trussform/internal/formulas/cells"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/pattern"
)

// This file only words a refusal. Nothing in it can make the checker accept.

// Refusal says why something is not proved.
type Refusal struct {
	Reason string
	// False says that all else holds, and the formula differs from what follows from it.
	False bool
	// Orders is a point at which a step of the proof is false, or nil if none is known.
	Orders []int
	// Cell is where it is false. Its first variables are the orders.
	Cell cells.Cell

	cause error
}

func (r *Refusal) Error() string { return r.Reason }

// Blames reports whether it is about the state of a key.
func (r *Refusal) Blames(k Key) bool { return strings.Contains(r.Reason, k.state()+": ") }

// Unwrap returns the error of the Formulas, if that is why.
func (r *Refusal) Unwrap() error { return r.cause }

func (c *Checker) refusal(err error) error {
	if err == nil || c.ctx.Err() != nil {
		return c.ctx.Err()
	}
	return refuse(c.Pattern, err)
}

var errFalse = errors.New("the formula is false")

func refuse(p *pattern.Pattern, err error) *Refusal {
	r := &Refusal{Reason: err.Error(), False: errors.Is(err, errFalse)}
	if r.Reason == expr.ErrUndefined.Error() {
		r.Reason = "a formula is undefined, and the truss is not shown to be a mechanism there"
	}
	var failure *cells.Failure
	if !errors.As(err, &failure) || failure.Undecided {
		r.cause = err
		return r
	}
	point, found := failure.Cell.Point()
	if !found {
		return r
	}
	r.Orders = point[:len(p.Model.Orders)] // every cell starts with the orders
	r.Reason = p.When(point) + r.Reason
	r.Cell = failure.Cell
	return r
}

// named adds to a failure the joint or the bar at which it happens.
func named(err error, what string, label pattern.Label) error {
	var failure *cells.Failure
	if what == "" || !errors.As(err, &failure) {
		return err
	}
	if errors.Is(err, expr.ErrUndefined) {
		err = &cells.Failure{Cell: failure.Cell, Err: errors.New("its formula is undefined")}
	}
	return fmt.Errorf("%s %s: %w", what, label.At(failure.Cell), err)
}

// demandZero ends a run unless x is zero on its cell. It then looks for a point to name.
func demandZero(p *cells.Path, x value, otherwise error) {
	const tries = 8 // a polynomial that is not zero seldom vanishes at so many points in a row
	if p.Vanishes(x) || p.Failed() {
		return
	}
	for margin := range tries {
		cell := p.Cell().Deeper(margin)
		point, found := cell.Point()
		if !found {
			break
		}
		if p.DiffersFromZeroAt(x, point) {
			p.Adopt(&cells.Failure{Cell: cell, Err: otherwise})
			return
		}
	}
	p.GiveUp("an identity between its terms could not be decided")
}
