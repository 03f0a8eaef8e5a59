// Package library is what MiniZinc needs beside the program: the solver's library, and its configuration.
package library

import (
	"embed"
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt"
)

//go:embed mznlib
var files embed.FS

// configuration is a .msc file.
type configuration struct {
	ID          string     `json:"id"`
	Name        string     `json:"name"`
	Description string     `json:"description"`
	Version     string     `json:"version"`
	Executable  string     `json:"executable"`
	Library     string     `json:"mznlib"`
	Tags        []string   `json:"tags"`
	StdFlags    []string   `json:"stdFlags"`
	ExtraFlags  [][]string `json:"extraFlags"`
}

// Settings returns the options of the solver that are extra flags. The others have a standard flag, or no meaning for FlatZinc.
func Settings() []idlsmt.Setting {
	return slices.DeleteFunc(idlsmt.Settings(), func(s idlsmt.Setting) bool {
		return slices.Contains([]string{"timeout", "seed", "threads", "minimal-cores", "objectives"}, s.Name)
	})
}

func extraFlags() (flags [][]string) {
	for _, s := range Settings() {
		kind := "string"
		if s.Values != nil && s.Default != "" {
			kind = "opt:" + strings.Join(s.Values, ":")
		}
		flags = append(flags, []string{"--" + s.Name, s.Usage, kind, s.Default})
	}
	return flags
}

// Install writes idlsmt.msc and the folder idlsmt-mznlib into a folder, and returns the path
// of the first. A relative path of the program starts at that folder.
func Install(folder, program, version string) (string, error) {
	c := configuration{
		ID: "com.github.idlsmt", Name: "idlsmt", Description: "Difference logic with lazy clause generation", Version: version,
		Executable: program, Library: "idlsmt-mznlib", Tags: []string{"cp", "lcg", "int"},
		StdFlags: []string{"-a", "-i", "-n", "-f", "-s", "-v", "-p", "-r", "-t"}, ExtraFlags: extraFlags(),
	}
	library, path := filepath.Join(folder, c.Library), filepath.Join(folder, "idlsmt.msc")
	// A file that an earlier version has left would still take effect.
	if err := os.RemoveAll(library); err != nil {
		return "", err
	}
	source, err := fs.Sub(files, "mznlib")
	if err != nil {
		return "", err
	}
	if err := os.CopyFS(library, source); err != nil {
		return "", err
	}
	text, err := json.MarshalIndent(c, "", "  ")
	if err != nil {
		return "", err
	}
	return path, os.WriteFile(path, append(text, '\n'), 0o644) //nolint:gosec // MiniZinc may run as any user
}
