package stiffness

import (
	"context"
	"hash/fnv"

	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/rational/modular"
)

// image is re + im·√−1 modulo the prime 2⁶¹ − 1. Every whole number has a square root
// in this field, so lengths have images, and a quantity that is exactly zero has the
// image zero. One that is not has it by a chance of about 2⁻⁶¹. Cosines and nested roots get
// unrelated images, so a zero that rests on their relations is missed: an image that is
// not zero proves nothing, and such a number is followed down to Depth.
type image struct{ re, im modular.Residue }

func (x image) IsZero() bool      { return x == image{} }
func (image) One() image          { return image{re: 1} }
func (x image) Add(y image) image { return image{x.re.Add(y.re), x.im.Add(y.im)} }
func (x image) Sub(y image) image { return image{x.re.Sub(y.re), x.im.Sub(y.im)} }

func (x image) Mul(y image) image {
	return image{x.re.Mul(y.re).Sub(x.im.Mul(y.im)), x.re.Mul(y.im).Add(x.im.Mul(y.re))}
}

func (x image) Inv() image {
	norm := x.re.Mul(x.re).Add(x.im.Mul(x.im)).Inv()
	return image{x.re.Mul(norm), modular.Residue(0).Sub(x.im).Mul(norm)}
}

func imageOf(v rational.Value) image {
	return imageOfPoly(v.Num()).Mul(imageOfPoly(v.Den()).Inv())
}

func imageOfPoly(p rational.Poly) (sum image) {
	for _, t := range p {
		c, _ := modular.Of(t.Coef)
		term := image{re: c}
		for _, f := range t.Mono {
			x := imageOfVar(f.Var)
			for range f.Exp {
				term = term.Mul(x)
			}
		}
		sum = sum.Add(term)
	}
	return sum
}

func imageOfVar(v *rational.Var) image {
	if !rational.IsNumericRoot(v) { // such as π: any scattered number will do
		h := fnv.New64()
		h.Write([]byte(v.Name))
		return image{re: modular.Residue(h.Sum64() >> 4)}
	}
	// The power (p + 1)/4 = 2⁵⁹ is a root of the square or of its negative.
	square := imageOfPoly(*v.Square).re
	root := square
	for range 59 {
		root = root.Mul(root)
	}
	if root.Mul(root) == square {
		return image{re: root}
	}
	return image{im: root}
}

func images(classes *statics.Classes) arithmetic[image] {
	var roots []image
	for _, class := range classes.List {
		length, err := classes.Root(class)
		if err != nil {
			length = rational.Symbol(class.Square().String())
		}
		roots = append(roots, imageOf(length))
	}
	return withLengths(classes, memoised(imageOf), roots)
}

// ShowsRigidModulo reports whether a truss with rational coordinates is shown to be rigid by its stiffness
// matrix modulo the prime, with unit springs: a determinant that is not zero there is not zero. False proves nothing.
func ShowsRigidModulo(ctx context.Context, t *family.Truss) bool {
	isRational := true
	number := func(v rational.Value) modular.Residue {
		x, plain := v.Rat()
		residue, ok := modular.Of(x)
		isRational = isRational && plain && ok
		return residue
	}
	spring := func(int) (length, rate modular.Residue) { return 1, 1 }
	l := newLayout(t)
	return l.isBanded() && factor(ctx, l, arithmetic[modular.Residue]{number, spring}) != nil && isRational
}

// isBanded reports whether the band is so thin that eliminating within it is quick.
func (l *layout) isBanded() bool {
	const widest = 64 // on average; a round number
	entries := 0
	for i, reach := range l.reach {
		entries += i - reach
	}
	return entries <= widest*len(l.reach)
}
