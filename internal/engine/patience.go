//go:build !checked

package engine

// hardAfter is the number of conflicts from which a check is hard.
const hardAfter = 200
