package results

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sys/unix"
)

const marker = `{"idlbench":`

// ErrNewer marks a file that a later release wrote.
var ErrNewer = errors.New("needs a newer idlbench")

// Contents is what a results file holds.
type Contents struct {
	Runs    []Run
	Lines   [][]byte // the text of each run, with any fields that this release does not know
	Skipped []string // position and cause of each damaged line
}

// Read reads a results file. A damaged line costs that line only.
func Read(path string) (Contents, error) {
	f, err := os.Open(path)
	if err != nil {
		return Contents{}, err
	}
	defer f.Close()
	return parse(path, f)
}

func parse(path string, src io.Reader) (Contents, error) {
	var c Contents
	in := bufio.NewReader(src)
	head, _ := in.Peek(len(marker)) // the loop reports a failing stream
	first, _, _ := strings.Cut(string(head), "\n")
	startsWell := strings.HasPrefix(marker, first) && (first != "" || len(head) == 0)
	for number := 1; ; number++ {
		line, err := in.ReadBytes('\n')
		if err != nil && !errors.Is(err, io.EOF) {
			return c, err
		}
		if len(line) == 0 && !startsWell && c.Runs == nil {
			return Contents{}, fmt.Errorf("%s:1: not an idlbench results file", path)
		}
		if len(line) == 0 {
			return c, nil
		}
		line = bytes.TrimSpace(line)
		if len(line) == 0 {
			continue
		}
		var r Run
		err = json.Unmarshal(line, &r)
		if r.Version > Version {
			return c, fmt.Errorf("%s:%d: format version %d %w", path, number, r.Version, ErrNewer)
		}
		if err == nil {
			err = r.validate()
		}
		if err != nil {
			c.Skipped = append(c.Skipped, fmt.Sprintf("%s:%d: skipped a damaged line: %v", path, number, err))
			continue
		}
		c.Runs, c.Lines = append(c.Runs, r), append(c.Lines, line)
	}
}

// Log is a results file that is open for appending.
type Log struct {
	file *os.File
	torn bool // the last line lacks its newline
}

// Open locks a results file, creating it if need be, and returns what it holds.
func Open(path string) (*Log, Contents, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, Contents{}, err
	}
	f, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, Contents{}, err
	}
	// Other errors mean a file system without locks, which is common on clusters.
	if err := unix.Flock(int(f.Fd()), unix.LOCK_EX|unix.LOCK_NB); errors.Is(err, unix.EWOULDBLOCK) {
		f.Close()
		return nil, Contents{}, fmt.Errorf("%s is in use by another idlbench", path)
	}
	c, err := parse(path, f)
	if err != nil {
		f.Close()
		return nil, Contents{}, err
	}
	last := []byte{'\n'}
	if size, err := f.Seek(0, io.SeekEnd); err == nil && size > 0 {
		_, _ = f.ReadAt(last, size-1) // parse has just read this byte
	}
	return &Log{file: f, torn: last[0] != '\n'}, c, nil
}

// Append stores a run, and returns once it is on the disk.
func (l *Log) Append(r Run) error {
	r.Version = Version
	line, err := json.Marshal(r)
	if err != nil {
		return err
	}
	return l.AppendLines(line)
}

// AppendLines stores runs as Contents.Lines gives them.
func (l *Log) AppendLines(lines ...[]byte) error {
	if len(lines) == 0 {
		return nil
	}
	var text []byte
	if l.torn {
		text = append(text, '\n')
	}
	for _, line := range lines {
		text = append(append(text, line...), '\n')
	}
	_, err := l.file.Write(text)
	l.torn = err != nil
	if l.torn {
		return err
	}
	return l.file.Sync()
}

// Close releases the file.
func (l *Log) Close() error { return l.file.Close() }
