// Package build tells the checking build (-tags checked) from the usual one.
package build

// Threshold returns the usual value or, in the checking build, a low one by which small problems take the paths of large ones.
func Threshold[T any](usual, low T) T {
	if Checked {
		return low
	}
	return usual
}
