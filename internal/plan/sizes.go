//go:build !checked

package plan

// Numbers of tasks.
const (
	manyTasks = 256 // from so many in all, pairs or a timetable cost an easy problem most of its time
	// HugeResource is a number on one resource from which their square is too much memory.
	HugeResource = 2000
)
