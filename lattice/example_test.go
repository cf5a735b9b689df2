package lattice_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/trussform/trussform/lattice"
)

func Example() {
	family, err := lattice.Open("rafter")
	if err == nil {
		family, err = family.With("k=3")
	}
	if err != nil {
		log.Fatal(err)
	}
	s, err := family.Solve(context.Background(), "lower", 12)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Forces["upper[1]"])
	fmt.Println(s.Reactions["U[0]"])
	// Output:
	// −3P c/h, c = √(a² + h²)
	// [0 3P]
}

func ExampleBuiltins() {
	family, _ := lattice.Open(lattice.Builtins()[0])
	fmt.Println(family.Title())
	fmt.Println(family.Orders(), family.Results())
	// Output:
	// Three-hinged arch of two girders: the thrust has n in its denominator
	// [n] [crown.deflection crown.thrust upper.deflection upper.thrust]
}

func ExampleParse() {
	family, err := lattice.Parse("loose.truss", []byte(`
node A = (0, 0)
node B = (1, 0)
bar tie = A, B
support A along x, y
load pull = (P, 0) at B
`))
	if err != nil {
		log.Fatal(err)
	}
	_, err = family.Solve(context.Background(), "pull", 12)
	fmt.Println(errors.Is(err, lattice.ErrMechanism))
	// Output: true
}

func ExampleFamily_Truss() {
	family, _ := lattice.Open("cantilever")
	family, _ = family.With("n=1", "a=4", "h=3")
	truss, err := family.Truss()
	if err != nil {
		log.Fatal(err)
	}
	for _, bar := range truss.Bars {
		from, to := truss.Joints[bar.From], truss.Joints[bar.To]
		fmt.Println(bar.Name, from.Name, from.At, to.Name, to.At, bar.Length, bar.Stiffness)
	}
	// Output:
	// lower[1] L[0] [0 0] L[1] [4 0] 4 EF
	// upper[1] U[0] [0 3] U[1] [4 3] 4 EF
	// post[1] L[1] [4 0] U[1] [4 3] 3 EF
	// falling[1] U[0] [0 3] L[1] [4 0] 5 EF
}
