package diagnostic

import "strconv"

// Count returns a number with its noun, as "1 line" or "95 lines".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
