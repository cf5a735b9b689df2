package exprtest

import (
	"maps"
	"math"
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
)

// Point gives names their numbers.
type Point map[string]float64

// tolerance is the share of its terms below which a sum counts as zero.
const tolerance = 1e-11

// Close reports whether two numbers agree but for rounding.
func Close(x, y float64) bool { return math.Abs(x-y) <= 1e-9*max(1, math.Abs(x), math.Abs(y)) }

// Float works an expression out in floating point, as a judge that shares no code with the exact
// algebra. A sum that cancels but for rounding is exactly 0. What is undefined or not real is NaN.
func (at Point) Float(n *expr.Node) float64 {
	switch n.Op {
	case expr.Const:
		return n.Value.Coef().Float64()
	case expr.Name:
		if x, given := at[n.Name]; given {
			return x
		}
		if n.Name == expr.Pi {
			return math.Pi
		}
	case expr.Neg:
		return -at.Float(n.Args[0])
	case expr.Add:
		return add(at.floats(n.Args)...)
	case expr.Mul:
		product := 1.0
		for _, factor := range at.floats(n.Args) {
			product *= factor
		}
		return product
	case expr.Div:
		return finite(at.Float(n.Args[0]) / at.Float(n.Args[1]))
	case expr.Pow:
		if base := at.Float(n.Args[0]); !math.IsNaN(base) {
			return finite(math.Pow(base, at.Float(n.Args[1])))
		}
	case expr.Call:
		return at.call(n)
	}
	return math.NaN()
}

func (at Point) floats(nodes []*expr.Node) (values []float64) {
	for _, n := range nodes {
		values = append(values, at.Float(n))
	}
	return values
}

func add(terms ...float64) (sum float64) {
	size := 0.0
	for _, x := range terms {
		sum, size = sum+x, size+math.Abs(x)
	}
	if math.Abs(sum) < tolerance*size {
		return 0
	}
	return sum
}

func finite(x float64) float64 {
	if math.IsInf(x, 0) {
		return math.NaN()
	}
	return x
}

func (at Point) call(n *expr.Node) float64 {
	if n.IsCall("sum") {
		var terms []float64
		inner := maps.Clone(at)
		for index := at.Float(n.Args[2]); index <= at.Float(n.Args[3]); index++ {
			inner[n.Args[1].Name] = index
			terms = append(terms, inner.Float(n.Args[0]))
		}
		return add(terms...)
	}
	args := at.floats(n.Args)
	x := args[0]
	switch n.Name {
	case "sqrt":
		return math.Sqrt(x)
	case "abs":
		return math.Abs(x)
	case "floor":
		return math.Floor(x)
	case "mod":
		return x - args[1]*math.Floor(x/args[1])
	case "min":
		return slices.Min(args)
	case "max":
		return slices.Max(args)
	case "ln":
		return finite(math.Log(x))
	case "cos":
		return add(math.Cos(x), 1, -1) // so that the cosine of a right angle is 0
	case "sin":
		return add(math.Sin(x), 1, -1)
	case "tan":
		return math.Tan(x)
	case expr.Arctangent:
		return math.Atan(x)
	}
	return math.NaN()
}
