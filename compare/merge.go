package compare

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/idlsmt/idlsmt/compare/internal/results"
)

// Merge appends to the results file dst each run in sources that it lacks,
// and returns how many there were. A source is a results file, or a folder of
// them named *.jsonl. Damaged lines are skipped, and told to warn unless it is nil.
func Merge(dst string, sources []string, warn func(line string)) (int, error) {
	incoming, err := load(sources, warn)
	if err != nil {
		return 0, err
	}
	log, stored, err := results.Open(dst)
	if err != nil {
		return 0, err
	}
	held := map[string]bool{}
	for _, line := range stored.Lines {
		held[string(line)] = true
	}
	var fresh [][]byte
	for _, line := range incoming.Lines {
		if !held[string(line)] {
			held[string(line)], fresh = true, append(fresh, line)
		}
	}
	return len(fresh), errors.Join(log.AppendLines(fresh...), log.Close())
}

func load(sources []string, warn warner) (results.Contents, error) {
	var all results.Contents
	for _, source := range sources {
		paths := []string{source}
		if entries, err := os.ReadDir(source); err == nil {
			paths = nil
			for _, entry := range entries {
				if strings.HasSuffix(entry.Name(), ".jsonl") {
					paths = append(paths, filepath.Join(source, entry.Name()))
				}
			}
		}
		if len(paths) == 0 {
			return all, fmt.Errorf("%s holds no .jsonl file", source)
		}
		for _, path := range paths {
			c, err := results.Read(path)
			if err != nil {
				return all, err
			}
			warn.say(c.Skipped...)
			all.Runs, all.Lines = append(all.Runs, c.Runs...), append(all.Lines, c.Lines...)
		}
	}
	return all, nil
}
