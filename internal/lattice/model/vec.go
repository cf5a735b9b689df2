package model

import "github.com/trussform/trussform/internal/rational"

// Vec is an exact vector. In a plane truss its third component is zero.
type Vec [3]rational.Value

// UnitVec returns the unit vector along an axis.
func UnitVec(axis int) (v Vec) {
	v[axis] = rational.Whole(1)
	return v
}

// Sub returns v − w.
func (v Vec) Sub(w Vec) Vec { return Vec{v[0].Sub(w[0]), v[1].Sub(w[1]), v[2].Sub(w[2])} }

// Add returns v + w.
func (v Vec) Add(w Vec) Vec { return Vec{v[0].Add(w[0]), v[1].Add(w[1]), v[2].Add(w[2])} }

// Scale returns c·v.
func (v Vec) Scale(c rational.Value) Vec { return Vec{v[0].Mul(c), v[1].Mul(c), v[2].Mul(c)} }

// Dot returns the scalar product.
func (v Vec) Dot(w Vec) rational.Value { return v[0].Mul(w[0]).Add(v[1].Mul(w[1])).Add(v[2].Mul(w[2])) }

// Cross returns the vector product.
func (v Vec) Cross(w Vec) (z Vec) {
	for i := range z {
		j, k := (i+1)%3, (i+2)%3
		z[i] = v[j].Mul(w[k]).Sub(v[k].Mul(w[j]))
	}
	return z
}

// IsZero reports whether all components look zero.
func (v Vec) IsZero() bool { return v[0].IsZero() && v[1].IsZero() && v[2].IsZero() }
