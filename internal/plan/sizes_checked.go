//go:build checked

package plan

// These are low in the checking build, so that small problems take the paths of large ones.
const (
	manyTasks = 4
	// HugeResource is described in the usual build.
	HugeResource = 5
)
