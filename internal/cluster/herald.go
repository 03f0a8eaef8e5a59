package cluster

import (
	"crypto/rand"
	"os"
	"sync/atomic"
	"time"

	"github.com/idlsmt/idlsmt/internal/cluster/handover"
)

// herald stores the best model of a worker while that still searches, so that it serves later parts and outlives a kill.
type herald struct {
	latest atomic.Pointer[handover.Solution] // nil once it is stored
	quit   chan struct{}
	stored chan string
}

func (f folder) startHerald(script string) *herald {
	h := &herald{quit: make(chan struct{}), stored: make(chan string)}
	go func() {
		var path string
		for ticks := time.Tick(pollEvery); ; {
			select {
			case <-h.quit:
				h.stored <- path
				return
			case <-ticks:
				path = h.replace(path, f.fileOf(results, "model-"+rand.Text()), script)
			}
		}
	}()
	return h
}

func (h *herald) announce(s handover.Solution) { h.latest.Store(&s) }

// replace returns the file that has the model. It ignores errors, since the worker's result will have that too.
func (h *herald) replace(old, next, script string) string {
	s := h.latest.Swap(nil)
	if s == nil || store(next, result{Script: script, End: searching, Answer: handover.Answer{HasModel: true, Solution: *s}}) != nil {
		return old
	}
	_ = os.Remove(old)
	return next
}

// stop returns the file that it has left, if any.
func (h *herald) stop() string {
	close(h.quit)
	return <-h.stored
}
