package handle

import "strings"

// WithoutFlags rewords a message of the command for a program, which has no flags to give.
func WithoutFlags(message string) string {
	return strings.NewReplacer(
		"; --timeout allows more", "",
		"; --memory allows more", "",
		", and --max-order allows no more", "",
		", and --load asks for less", "",
		" with --set", " by Family.With",
	).Replace(message)
}

// Error returns an error that reads as message does without flags, and wraps a cause, which may be nil.
func Error(message string, cause error) error { return &reworded{WithoutFlags(message), cause} }

type reworded struct {
	message string
	cause   error
}

func (e *reworded) Error() string { return e.message }

func (e *reworded) Unwrap() error { return e.cause }
