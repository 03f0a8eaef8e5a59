package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/kballard/go-shellquote"
)

// maxJobLine stays far below GNU parallel's limit on a line, which quoting for ssh lowers.
const maxJobLine = 4096

// jobList is a number of calls of idlbench run that differ only in their shard.
type jobList struct {
	count int
	parts string // the folder of the results files
	// These are quoted for the shell.
	enter, run, arguments string
}

func newJobList(flags, paths []string, parts string, count int) (jobList, error) {
	self, err := os.Executable()
	if err != nil {
		return jobList{}, err
	}
	cwd, err := os.Getwd()
	if err != nil {
		return jobList{}, err
	}
	words := slices.Concat([]string{self, cwd, parts}, flags, paths)
	if i := slices.IndexFunc(words, func(word string) bool { return strings.ContainsFunc(word, unicode.IsControl) }); i >= 0 {
		return jobList{}, fmt.Errorf("a job list cannot hold the control character in %q", words[i])
	}
	arguments := slices.Clone(flags)
	for _, path := range paths {
		arguments = append(arguments, anchored(path))
	}
	return jobList{
		count: count, parts: filepath.Clean(parts),
		enter: shellquote.Join("cd", cwd), run: shellquote.Join(self, "run", "--quiet"), arguments: shellquote.Join(arguments...),
	}, nil
}

// anchored starts a path with / or ./, so that it is not taken for a flag or a comment.
func anchored(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return "./" + path
}

// command spells one job. Its number is shell text: digits, or a quoted variable.
func (l jobList) command(number string) string {
	return fmt.Sprintf("%s && %s --shard=%s/%d %s/%[3]s-of-%[4]d.jsonl %[6]s",
		l.enter, l.run, number, l.count, shellquote.Join("--results="+l.parts), l.arguments)
}

// lines spells each job on a line. A long command is saved once, as a script that the lines call.
func (l jobList) lines() (string, error) {
	line := l.command
	if len(line(strconv.Itoa(l.count))) > maxJobLine {
		script, err := l.save()
		if err != nil {
			return "", fmt.Errorf("saving the command that the jobs share: %w", err)
		}
		line = func(number string) string {
			return l.enter + " && " + shellquote.Join("sh", anchored(script), number)
		}
	}
	var b strings.Builder
	for i := range l.count {
		b.WriteString(line(strconv.Itoa(i+1)) + "\n")
	}
	return b.String(), nil
}

// save names the script by its contents and moves it into place whole, so
// that a new list cannot disturb the jobs of an earlier one.
func (l jobList) save() (path string, err error) {
	text := []byte("#!/bin/sh\njob=${1:?give the number of a job}\n" + l.command(`"$job"`) + "\n")
	sum := sha256.Sum256(text)
	path = filepath.Join(l.parts, fmt.Sprintf("job-%x.sh", sum[:8]))
	if err := os.MkdirAll(l.parts, 0o777); err != nil {
		return "", err
	}
	draft := fmt.Sprintf("%s.%d", path, os.Getpid())
	defer os.Remove(draft)
	if err := os.WriteFile(draft, text, 0o666); err != nil {
		return "", err
	}
	return path, os.Rename(draft, path)
}
