package recurrence_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/trussform/trussform/recurrence"
)

func Example() {
	var terms []*big.Rat
	for _, x := range []int64{1, 6, 19, 44, 85, 146, 231, 344} {
		terms = append(terms, big.NewRat(x, 1))
	}
	answer, err := recurrence.Guess(terms, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Formula, answer.Spare, answer.Recurrence)
	// Output: n(2n² + 1)/3 4 [4/1 -6/1 4/1 -1/1]
}
