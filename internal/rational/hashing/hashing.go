// Package hashing gives values a number by which equal ones are found quickly.
package hashing

import (
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/modular"
)

// Value returns a number that equal values share, provided no denominator holds a root.
func Value(x rational.Value) uint64 {
	c, num, _ := x.Parts()
	h := mix(1, c)
	if x.Size() > 0 {
		for _, t := range num {
			h = mix(h>>1, t.Coef)
		}
	}
	return h
}

// Vector is Value for three components.
func Vector(v [3]rational.Value) uint64 { return Value(v[0]) + 3*Value(v[1]) + 5*Value(v[2]) }

func mix(h uint64, c rational.Rat) uint64 {
	return ((h^word(c.Num()))*0x9e3779b97f4a7c15 ^ word(c.Den())) * 0xbf58476d1ce4e5b9
}

// word returns an integer itself if it is small, and otherwise its residue.
func word(n rational.Rat) uint64 {
	if k, small := n.Int(); small {
		return uint64(k)
	}
	residue, _ := modular.Of(n)
	return uint64(residue)
}
