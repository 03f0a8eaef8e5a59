//go:build checked

package improve

// headStart is none in the checking build, so that small problems meet every job.
const headStart = 0
