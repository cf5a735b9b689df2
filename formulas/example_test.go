package formulas_test

import (
	"context"
	"fmt"
	"log"

	"github.com/trussform/trussform/formulas"
)

func Example() {
	f, err := formulas.Parse("k(k + 1)(2a^3 + c^3)/h^2")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.In(formulas.LaTeX))

	value, err := f.With("k=2", "a=3", "h=4", "c=5")
	if err != nil {
		log.Fatal(err)
	}
	exact, _ := value.Rat()
	rounded, _ := value.Decimal(3)
	fmt.Println(exact, rounded)
	// Output:
	// \frac{k (k + 1) (2 a^{3} + c^{3})}{h^{2}}
	// 537/8 67.1
}

func ExampleFormula_Coefficients() {
	f, _ := formulas.Parse("k(k + 1)(2a^3 + c^3)")
	terms, _ := f.Coefficients("a", "c")
	for _, term := range terms {
		fmt.Println(term.Of, "has", term.Coefficient)
	}
	// Unordered output:
	// a³ has 2k(k + 1)
	// c³ has k(k + 1)
}

func ExampleFormula_Equal() {
	f, _ := formulas.Parse("floor(n/2)")
	g, _ := formulas.Parse("(2n - 1 + (-1)^n)/4")
	fmt.Println(f.Equal(context.Background(), g, "n"))
	// Output: true <nil>
}
