package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/idlsmt/idlsmt/internal/base/overwrite"
	"github.com/idlsmt/idlsmt/internal/explain/page"
)

// checkOutputs refuses to overwrite a script, and to write two things to one file.
func checkOutputs(call *invocation, input *os.File) error {
	script, _ := input.Stat() // without it, the names still tell
	var existing []os.FileInfo
	for _, output := range [...][2]string{{"proof", call.proof}, {"html", call.html}} {
		flag, path := output[0], output[1]
		if err := overwrite.Check(flag, path, script); err != nil {
			return err
		}
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			existing = append(existing, info)
		}
	}
	if call.html != "" && filepath.Clean(call.html) == filepath.Clean(call.proof) || len(existing) == 2 && os.SameFile(existing[0], existing[1]) {
		return fmt.Errorf("--proof and --html both name %s", call.html)
	}
	return nil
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
	p.written = true
	if p.file.Truncate(0) == nil {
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
