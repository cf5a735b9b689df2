// Package handle lets the public packages pass internal values to each other without
// showing them. A public type is defined as a handle, and so can be converted to one,
// but only by code inside this module.
package handle

// Of wraps a value.
type Of[T any] struct{ inner *T } // any: the internal type, which this package need not import

// New wraps a value.
func New[T any](inner *T) Of[T] { return Of[T]{inner} }

// Open returns the value, which is nil for the zero handle.
func (h Of[T]) Open() *T { return h.inner }
