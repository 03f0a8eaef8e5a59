package main

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// logInterval spaces the progress lines where there is no terminal to redraw.
const logInterval = 15 * time.Second

// progress shows a bar on a terminal, and an occasional line in a log. It
// ignores errors in drawing, which must not stop the runs.
type progress struct {
	out             io.Writer
	bar             *progressbar.ProgressBar
	started, logged time.Time
	done, total     int
}

func (p *progress) update(done, total int) {
	now := time.Now()
	if p.started.IsZero() {
		p.started, p.logged = now, now
		if f, ok := p.out.(*os.File); ok && total > 0 && term.IsTerminal(int(f.Fd())) {
			// The bar's own estimate follows the last few seconds, and swings with every timeout.
			p.bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(p.out), progressbar.OptionShowCount(),
				progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
				progressbar.OptionSetWidth(30), progressbar.OptionSetRenderBlankState(true), progressbar.OptionShowDescriptionAtLineEnd())
		}
	}
	p.done, p.total = done, total
	if done == 0 {
		return
	}
	left := time.Duration(float64(now.Sub(p.started)) / float64(done) * float64(total-done)).Round(time.Second)
	switch {
	case p.bar != nil:
		p.bar.Describe(fmt.Sprintf("about %s left", left))
		_ = p.bar.Set(done)
	case now.Sub(p.logged) >= logInterval:
		p.logged = now
		fmt.Fprintf(p.out, "%d of %d runs, about %s left\n", done, total, left)
	}
}

func (p *progress) warn(line string) {
	if p.bar != nil {
		_ = p.bar.Clear()
		defer func() { _ = p.bar.RenderBlank() }()
	}
	fmt.Fprintln(p.out, line)
}

func (p *progress) finish() {
	switch {
	case p.started.IsZero():
	case p.total == 0:
		fmt.Fprintln(p.out, "nothing left to run")
	default:
		if p.bar != nil {
			_ = p.bar.Clear()
		}
		fmt.Fprintf(p.out, "%d of %d runs in %s\n", p.done, p.total, time.Since(p.started).Round(time.Second))
	}
}
