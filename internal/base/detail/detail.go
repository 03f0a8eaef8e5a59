// Package detail has an error that the compiler can lay out. A package-level
// fmt.Errorf runs at start-up, and the memory that it touches shows on a small file.
package detail

import "fmt"

// Error adds words to the error that it matches.
type Error struct {
	of     *error
	format string
	limit  int64
}

// Of returns the like of fmt.Errorf("%w: "+text, *of).
func Of(of *error, text string) error { return &Error{of: of, format: text} }

// OfLimit is Of for a format with a number in it.
func OfLimit(of *error, format string, limit int64) error {
	return &Error{of: of, format: format, limit: limit}
}

func (e *Error) Unwrap() error { return *e.of }

func (e *Error) Error() string {
	if e.limit != 0 {
		return (*e.of).Error() + ": " + fmt.Sprintf(e.format, e.limit)
	}
	return (*e.of).Error() + ": " + e.format
}
