package cli

import (
	"fmt"
	"runtime"
	"strconv"
	"strings"

	"github.com/trussform/trussform/internal/parallel"
)

// bugReport says all that is needed to find an internal error again.
func bugReport(bug *parallel.Panic, args []string) string {
	words := []string{"trussform"}
	for _, arg := range args {
		if arg == "" || strings.ContainsAny(arg, " \t\n\"'()*;<>|&$") {
			arg = strconv.Quote(arg)
		}
		words = append(words, arg)
	}
	return fmt.Sprintf("%v\nPlease report it, with the input file and all of this text.\n\nversion: %s (%s, %s/%s)\ncommand: %s\n\n%s",
		bug, version(), runtime.Version(), runtime.GOOS, runtime.GOARCH, strings.Join(words, " "), bug.Stack)
}
