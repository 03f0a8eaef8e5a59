//go:build checked

package plan

// manyTasks is low in the checking build, so that small problems take the paths of large ones.
const manyTasks = 4
