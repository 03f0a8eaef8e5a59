package main

import (
	"os"
	"strings"

	"golang.org/x/term"
)

// statusLine returns a function that writes over one line of the terminal, or nil if
// there is none. It uses no escape codes, so any terminal will do.
func statusLine(out *os.File) func(string) {
	if !term.IsTerminal(int(out.Fd())) {
		return nil
	}
	var used int
	return func(line string) {
		// A line that wraps cannot be written over.
		if width, _, err := term.GetSize(int(out.Fd())); err == nil && width > 0 {
			line, used = line[:min(len(line), width-1)], min(used, width-1)
		}
		text := "\r" + line + strings.Repeat(" ", max(0, used-len(line)))
		used = len(line)
		if line == "" {
			text += "\r"
		}
		_, _ = out.WriteString(text)
	}
}
