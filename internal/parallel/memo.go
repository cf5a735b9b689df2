package parallel

import "sync"

// Memo keeps the outcome of a piece of work under its key. The zero value is empty, and it may be used from several goroutines.
type Memo[K comparable, V any] struct{ works sync.Map } // any: whatever the work makes

// Get does the work of a key, unless that has been done or begun.
func (m *Memo[K, V]) Get(key K, work func() (V, error)) (V, error) {
	once, _ := m.works.LoadOrStore(key, sync.OnceValues(work))
	return once.(func() (V, error))()
}
