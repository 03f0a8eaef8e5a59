package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/idlsmt/idlsmt/internal/cluster"
)

// partMeter shows how far solve has come: in one line that it redraws on a terminal, or else in an occasional line.
type partMeter struct {
	out               io.Writer
	quiet, isTerminal bool
	started, logged   time.Time
	last              cluster.Progress
}

const eraseLine = "\r\x1b[K"

func newPartMeter(out io.Writer, quiet bool) *partMeter {
	file, isFile := out.(*os.File)
	return &partMeter{out: out, quiet: quiet, isTerminal: !quiet && isFile && term.IsTerminal(int(file.Fd())), started: time.Now()}
}

func (m *partMeter) update(p cluster.Progress) {
	line := fmt.Sprintf("%s: %d of %d parts done", time.Since(m.started).Round(time.Second), p.Done, p.Parts)
	if p.Started > 0 {
		line += fmt.Sprintf(", %d started", p.Started)
	}
	for i, value := range p.Best {
		if i == 0 {
			line += ", best"
		}
		line += " " + value.RatString()
	}
	isFirstSplit := m.last.Parts <= 1 && p.Parts > 1
	m.last = p
	switch {
	case m.quiet:
	case m.isTerminal && p.Ended:
		fmt.Fprintln(m.out, eraseLine+line)
	case m.isTerminal:
		fmt.Fprint(m.out, eraseLine+line)
	case p.Ended || isFirstSplit || p.Parts > 1 && time.Since(m.logged) >= logInterval:
		m.logged = time.Now()
		fmt.Fprintln(m.out, line)
	}
}

func (m *partMeter) warn(line string) {
	if m.isTerminal {
		fmt.Fprint(m.out, eraseLine)
	}
	fmt.Fprintln(m.out, "idlbench:", strings.Map(printable, line))
}
