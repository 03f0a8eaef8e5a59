// Package overwrite keeps an output from taking the place of a script, which a forgotten name would do.
package overwrite

import (
	"fmt"
	"os"
	"strings"
)

// Check fails if the file that a flag names holds the script, which may be nil, or by its name another one.
func Check(flag, path string, script os.FileInfo) error {
	old, err := os.Stat(path)
	bare := strings.TrimSuffix(strings.TrimSuffix(path, ".gz"), ".zst")
	if err == nil && old.Mode().IsRegular() && old.Size() > 0 && (os.SameFile(old, script) || strings.HasSuffix(bare, ".smt2")) {
		return fmt.Errorf("--%s would overwrite the script %s", flag, path)
	}
	return nil
}
