//go:build !checked

package plan

// manyTasks is a number of them from which pairs or a timetable cost an easy problem most of its time.
const manyTasks = 256
