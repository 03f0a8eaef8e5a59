//go:build checked

package engine

// hardAfter is low in the checking build, so that small problems take the paths of hard ones.
const hardAfter = 8
