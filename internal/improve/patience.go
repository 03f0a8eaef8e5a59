//go:build !checked

package improve

// headStart is the work that the descent has to itself, within which an easy problem is done.
const headStart = 100_000
