package build

import (
	"cmp"
	"runtime/debug"
)

// Version returns the one that the linker has set, or else that of the module.
func Version(linked string) string {
	if info, ok := debug.ReadBuildInfo(); ok {
		linked = cmp.Or(linked, info.Main.Version)
	}
	return cmp.Or(linked, "(devel)")
}
