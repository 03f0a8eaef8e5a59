//go:build !checked

package build

// Checked holds in the checking build.
const Checked = false
