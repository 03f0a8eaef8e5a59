// Starexec writes the run scripts and the description of a StarExec package.
// It is a program so that the modes come from idlsmt's own table of settings.
package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/idlsmt/idlsmt"
)

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: starexec FOLDER VERSION")
		os.Exit(2)
	}
	if err := write(os.Args[1], os.Args[2]); err != nil {
		fmt.Fprintln(os.Stderr, "starexec:", err)
		os.Exit(1)
	}
}

// spell replaces the signs that StarExec rejects in a description. A script's
// name ends up in URLs and file names on the server, where + is unsafe too.
var spell = strings.NewReplacer("+", "_", "-", "_").Replace

func write(folder, version string) error {
	for _, setting := range idlsmt.Settings() {
		if setting.Name != "mode" {
			continue
		}
		for _, mode := range setting.Values {
			if err := writeScript(folder, spell(mode), mode); err != nil {
				return err
			}
		}
		if err := writeScript(folder, "default", setting.Default); err != nil {
			return err
		}
	}
	description := fmt.Sprintf("idlsmt %s, an SMT solver for QF_IDL. Each configuration is one mode, and auto is the default.\n", version)
	return os.WriteFile(filepath.Join(folder, "starexec_description.txt"), []byte(spell(description)), 0o644)
}

// writeScript passes the file on only if there is one: the incremental track uses standard input.
func writeScript(folder, name, mode string) error {
	script := fmt.Sprintf("#!/bin/sh\nexec \"$(dirname \"$0\")/idlsmt\" --mode=%s ${1:+\"$1\"}\n", mode)
	return os.WriteFile(filepath.Join(folder, "bin", "starexec_run_"+name), []byte(script), 0o755)
}
