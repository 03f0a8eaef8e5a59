package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"github.com/idlsmt/idlsmt/internal/page"
)

// create opens the file of a flag. It refuses to overwrite a script, which a forgotten name would do, or another output.
func create(flag, path string, inUse ...*os.File) (*os.File, error) {
	existing, err := os.Stat(path)
	if err != nil || !existing.Mode().IsRegular() {
		return os.Create(path)
	}
	bare := strings.TrimSuffix(strings.TrimSuffix(path, ".gz"), ".zst")
	isScript := strings.HasSuffix(bare, ".smt2")
	for i, file := range inUse {
		if info, err := file.Stat(); err == nil && os.SameFile(info, existing) {
			if isScript = true; i > 0 {
				return nil, fmt.Errorf("--proof and --html both name %s", path)
			}
		}
	}
	if isScript && existing.Size() > 0 {
		return nil, fmt.Errorf("--%s would overwrite the script %s", flag, path)
	}
	return os.Create(path)
}

// pageFile holds the page about the latest check.
type pageFile struct {
	file *os.File
	// busy is held from the reply until the page is written, so that a stopped run waits for that.
	busy    *sync.Mutex
	written bool
	bytes.Buffer
}

func (p *pageFile) open() io.WriteCloser {
	p.busy.Lock()
	p.Reset()
	return p
}

func (p *pageFile) Close() error {
	defer p.busy.Unlock()
	// What is no regular file, such as a pipe, gets one page after the other.
	if p.written = true; p.file.Truncate(0) == nil {
		if _, err := p.file.Seek(0, io.SeekStart); err != nil {
			return err
		}
	}
	_, err := p.file.Write(p.Bytes())
	return err
}

// finish gives a script without a check its page.
func (p *pageFile) finish(name string) error {
	if !p.written {
		if err := page.Write(p.file, &page.Report{File: name}); err != nil {
			return err
		}
	}
	return p.file.Close()
}
