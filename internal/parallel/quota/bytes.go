package quota

import (
	"strconv"
	"strings"
)

// Bytes is an amount of memory.
type Bytes uint64

// The units are binary, as Windows shows them and as memory is sold.
const (
	MB Bytes = 1 << 20
	GB Bytes = 1 << 30
)

// ParseBytes reads an amount such as "500MB", "1.5 GiB" or "2ГБ". A number needs its
// unit, unless it is 0.
func ParseBytes(text string) (Bytes, bool) {
	text = strings.ToLower(strings.TrimSpace(text))
	rest := strings.TrimLeft(text, "0123456789.")
	count, err := strconv.ParseFloat(strings.TrimSuffix(text, rest), 64)
	if err != nil {
		return 0, false
	}
	var unit Bytes
	switch strings.TrimSpace(rest) {
	case "m", "mb", "mib", "мб":
		unit = MB
	case "g", "gb", "gib", "гб":
		unit = GB
	default:
		return 0, rest == "" && count == 0
	}
	const most = 1 << 62 // more than any machine has, and short of overflow
	amount := Bytes(min(count*float64(unit), most))
	return amount, amount > 0 || count == 0
}

// String returns the amount as "500 MB" or "1.5 GB".
func (b Bytes) String() string {
	unit, name := MB, " MB"
	if b >= GB {
		unit, name = GB, " GB"
	}
	const digits = 4 // enough for 1023 MB
	return strconv.FormatFloat(float64(b)/float64(unit), 'g', digits, 64) + name
}
