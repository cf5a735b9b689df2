package induction_test

import (
	"context"
	"fmt"
	"log"

	"github.com/trussform/trussform/induction"
	"github.com/trussform/trussform/lattice"
)

func Example() {
	family, err := lattice.Open("rafter")
	if err != nil {
		log.Fatal(err)
	}
	results, err := induction.Derive(context.Background(), family, "lower.deflection")
	if err != nil || results[0].Err != nil {
		log.Fatal(err, results)
	}
	fmt.Println(results[0].Formula)
	// Output: P k(k + 1)(2a³ + c³)/(h² EF), c = √(a² + h²)
}

func ExampleForces() {
	family, _ := lattice.Open("cantilever")
	results, _ := induction.Forces(context.Background(), family, "tip")
	fmt.Println(results[0].Name, "=", results[0].Formula)
	// Output: tip.lower = −P a(n − i + 1)/h if 1 ≤ i ≤ n
}

func ExampleCheck() {
	family, _ := lattice.Open("rafter")
	verdict, _ := induction.Check(context.Background(), family, `lower.heel = -\frac{Pck^2}{h}`)
	fmt.Println(verdict.Holds, verdict.FailsAt)
	// Output: false [2]
}

// A formula that is not proved has been verified at some orders, and Unproved gives the reason.
func ExampleResult_proved() {
	ctx := context.Background()
	family, _ := lattice.Open("girder")
	results, _ := induction.Derive(ctx, family, "upper.deflection")
	fmt.Println("formula:", results[0].Proved, "rigidity:", results[0].Rigid)
	verdict, _ := induction.Check(ctx, family, "upper.deflection = P n²((1 + 5n²)a³/6 + c³)/(2b² EF)")
	fmt.Println("claim:", verdict.Proved)
	// Output:
	// formula: true rigidity: true
	// claim: true
}

// A long cantilever bends as a beam does: P l³/(3EI), with l = n a and EI = EF h²/2.
func ExampleLimit() {
	ctx := context.Background()
	family, _ := lattice.Open("cantilever")
	results, _ := induction.Derive(ctx, family, "tip.deflection")
	coefficient, rate, err := induction.Limit(ctx, family, results[0].Formula, "EF/P")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(coefficient, "times", rate)
	// Output: 2a³/(3h²) times n³
}
