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
