// Package must is for errors that only a damaged store or a defect can cause, such as failing to
// decode what this code encoded. No input leads to one, and no caller could do anything about it.
package must

// Do panics on an error.
func Do(err error) {
	if err != nil {
		panic(err)
	}
}

// Get returns the value, and panics on an error.
func Get[T any](value T, err error) T {
	Do(err)
	return value
}
