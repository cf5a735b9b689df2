package formulas_test

import (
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
