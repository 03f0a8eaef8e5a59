package smtlib

import (
	"sync"
	"time"

	"github.com/idlsmt/idlsmt/internal/explain/progress"
)

// A check gets a status line once it has taken this long, and then a new one at each interval.
const (
	liveAfter    = time.Second
	liveInterval = 200 * time.Millisecond
)

// liveLine feeds Config.Status during one check. Its methods do nothing on a nil one.
type liveLine struct {
	mu      sync.Mutex
	status  func(string)
	timer   *time.Timer
	shown   bool
	stopped bool
}

func startLiveLine(status func(string), watch *progress.Watch) *liveLine {
	if status == nil {
		return nil
	}
	l := &liveLine{status: status}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.timer = time.AfterFunc(liveAfter, func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		if !l.stopped {
			l.shown = true
			status(watch.Line())
			l.timer.Reset(liveInterval)
		}
	})
	return l
}

// aside keeps the line away while something else is written.
func (l *liveLine) aside(write func()) {
	if l != nil {
		l.mu.Lock()
		defer l.mu.Unlock()
		if l.shown {
			l.shown = false
			l.status("")
		}
	}
	write()
}

func (l *liveLine) stop() {
	if l != nil {
		l.aside(func() {
			l.stopped = true
			l.timer.Stop()
		})
	}
}
