package exprtest

import "strings"

// Disguise is an expression in the positive symbols a and h and the order n that does not show
// where it is zero, with a plain one that has the same value.
type Disguise struct{ Text, Plain string }

// HiddenZeros returns expressions that are zero everywhere.
func HiddenZeros() (zeros []Disguise) {
	for _, text := range []string{
		"sqrt(3 + 2sqrt(2)) - 1 - sqrt(2)",
		"sqrt(5 + 2sqrt(6)) - sqrt(2) - sqrt(3)",
		"sqrt(2 + sqrt(2)) sqrt(2 - sqrt(2)) - sqrt(2)",
		"sqrt((C - a)/(C + a)) (C + a) - h",
		"sqrt(C - h) sqrt(C + h) - a",
		"sqrt(a + h + 2sqrt(a h)) - sqrt(a) - sqrt(h)",
		"sqrt(2a^2 + h^2 + 2a C) - a - C",
		"sqrt(sqrt(a^4 + 4a^3 h + 6a^2 h^2 + 4a h^3 + h^4)) - a - h",
		"sqrt(n^2 a^2 + 2n a h + h^2) - n a - h",
		"abs(a - h) abs(a + h) - abs(a^2 - h^2)",
		"cos(pi/5) - cos(2pi/5) - 1/2",
		"4cos(pi/5) - 1 - sqrt(5)",
		"8cos(pi/7) cos(2pi/7) cos(3pi/7) - 1",
		"sin(pi/9)^2 + cos(pi/9)^2 - 1",
		"2cos(pi/8) - sqrt(2 + sqrt(2))",
		"cos(pi n) - (-1)^n",
		"4^n - (2^n)^2",
		"(2^(n/2))^2 - 2^n",
		"2^(1/6) 2^(1/3) - sqrt(2)",
		"(a^(1/3))^3 - a",
		"(1 + sqrt(2))^n (sqrt(2) - 1)^n - 1",
		"(a + h)^(1/3) (a + h)^(2/3) - a - h",
		"ln(6) - ln(2) - ln(3)",
		"ln(a h) - ln(a) - ln(h)",
		"(2 + sqrt(2^2 - 1^2)) - 2 - sqrt(3)",
		"(a + h - sqrt((a + h)^2 - h^2)) - a - h + sqrt(a^2 + 2a h)",
		"sum(1/(j (j + 1)), j, 1, n) - n/(n + 1)",
		"sum(sqrt(a + j), j, 1, n) - sum(sqrt(a + n - j), j, 0, n - 1)",
	} {
		zeros = append(zeros, Disguise{withHypotenuse(text), "0"})
	}
	return zeros
}

// OneSidedZeros returns expressions that are zero for a < h and positive for a > h, or the reverse.
func OneSidedZeros() []Disguise {
	return []Disguise{
		{"abs(a - h) + a - h", "2max(a - h, 0)"},
		{"abs(a - h) - a + h", "2max(h - a, 0)"},
		{"sqrt(a^2 - 2a h + h^2) + a - h", "2max(a - h, 0)"},
		{"(((a - h)^2)^(1/4))^2 + h - a", "2max(h - a, 0)"},
		{"abs(a^2 - h^2) + (a - h)(a + h)", "2max(a^2 - h^2, 0)"},
		{"n abs(a - h) + n h - n a", "2n max(h - a, 0)"},
		{"(abs(a - h) + a + 1)/(h + 1) - 1", "2max(a - h, 0)/(h + 1)"},
		{"sqrt(a + h - 2sqrt(a h)) + sqrt(a) - sqrt(h)", "2max(sqrt(a) - sqrt(h), 0)"},
		{withHypotenuse("abs(sqrt(C - h) sqrt(C + h) - h) + h - a"), "2max(h - a, 0)"},
	}
}

// ZerosAt returns expressions that are zero at one order only, which is given in digits.
func ZerosAt(order string) (zeros []Disguise) {
	for _, d := range []Disguise{
		{"n - K", "n - K"},
		{"n sqrt((C - a)/(C + a)) (C + a) - K h", "(n - K) h"},
		{"n sqrt(3 + 2sqrt(2)) - K - K sqrt(2)", "(n - K)(1 + sqrt(2))"},
		{"2n (cos(pi/5) - cos(2pi/5)) - K", "n - K"},
		{"sqrt(n^2 a^2 + h^2) - sqrt(K^2 a^2 + h^2)", "sqrt(n^2 a^2 + h^2) - sqrt(K^2 a^2 + h^2)"},
		{"2^n - 2^K", "2^n - 2^K"},
		{"a^n - a^K", "a^n - a^K"},
		{"min(1, abs(n - K))", "min(1, abs(n - K))"},
		{"sum(2j - 1, j, 1, n) - K^2", "n^2 - K^2"},
		{"abs(a - h) + a - h + (n - K)^2", "2max(a - h, 0) + (n - K)^2"},
	} {
		zeros = append(zeros, Disguise{withHypotenuse(strings.ReplaceAll(d.Text, "K", order)), strings.ReplaceAll(d.Plain, "K", order)})
	}
	return zeros
}

func withHypotenuse(text string) string { return strings.ReplaceAll(text, "C", "sqrt(a^2 + h^2)") }
