package rational_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"

	"github.com/trussform/trussform/rational"
)

// Two bars of slope 3/4 carry a unit load at their top joint.
func ExampleNewMatrix() {
	equilibrium, err := rational.NewMatrix(context.Background(), 2, 2, []rational.Entry{
		{Row: 0, Column: 0, Value: big.NewRat(-4, 5)}, {Row: 0, Column: 1, Value: big.NewRat(4, 5)},
		{Row: 1, Column: 0, Value: big.NewRat(-3, 5)}, {Row: 1, Column: 1, Value: big.NewRat(-3, 5)},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(equilibrium.Solve([]*big.Rat{big.NewRat(0, 1), big.NewRat(1, 1)}))
	// Output: [-5/6 -5/6] <nil>
}

// twoInLine returns the equilibrium of a joint between two level bars.
func twoInLine() *rational.Matrix {
	m, _ := rational.NewMatrix(context.Background(), 2, 2, []rational.Entry{
		{Row: 0, Column: 0, Value: big.NewRat(-1, 1)}, {Row: 0, Column: 1, Value: big.NewRat(1, 1)},
	})
	return m
}

// Two level bars cannot carry a vertical load.
func ExampleMatrix_Solve() {
	_, err := twoInLine().Solve([]*big.Rat{big.NewRat(0, 1), big.NewRat(1, 1)})
	fmt.Println(errors.Is(err, rational.ErrNoSolution))
	// Output: true
}

func ExampleMatrix_Rank() {
	fmt.Println(twoInLine().Rank())
	// Output: 1
}

// The null space of an equilibrium matrix holds the states of self-stress.
func ExampleMatrix_NullSpace() {
	fmt.Println(twoInLine().NullSpace())
	// Output: [[1/1 1/1]]
}
