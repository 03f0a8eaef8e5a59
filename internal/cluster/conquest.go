package cluster

import (
	"context"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/idlsmt/idlsmt/internal/cluster/handover"
)

// conquest is the coordinator's work on one check.
type conquest struct {
	*Config
	folder
	script   *script
	check    handover.Check
	run      run
	launcher *launcher
	proof    *os.File // or nil

	tree       *tree
	best       handover.Answer
	unattained bool
	inbox

	batches   []*batch
	ended     chan *batch
	stopWhole func() // or nil, before keepWhole has started its worker
}

// batch is the parts of one call of a scheduler.
type batch struct {
	parts []*node
	stop  context.CancelFunc
	err   error
}

const (
	pollEvery = 250 * time.Millisecond
	// maxFailures is the workers that may die on one part. More would most likely die of the same cause.
	maxFailures = 3
	// A part that runs out of time becomes so many, or only two while there are plenty for each worker.
	laterParts, plenty = 8, 4
	// A worker splits for many others into only so many parts, and leaves the rest to those.
	partsAtOnce = 16
	// The whole problem gets this fraction of a part's time, which spares an easy one the split. With
	// objectives it gets all of it, since a good model makes every part easier.
	rootShare = 50
)

func (q *conquest) hasAnswer() bool { return q.best.HasModel && !q.check.Optimises() }

// conquer goes on until there is an answer, no part is open, or ctx ends.
func (q *conquest) conquer(ctx context.Context) error {
	defer q.stopAll()
	err := q.collect(true)
	for ticks := time.Tick(pollEvery); err == nil && ctx.Err() == nil && !q.hasAnswer() && !q.unattained; {
		isOpen := func(n *node) bool { return n.result == nil }
		leaves := q.tree.leaves()
		if !slices.ContainsFunc(leaves, isOpen) {
			break
		}
		if err := q.keepWhole(ctx); err != nil {
			return err
		}
		if err := q.start(ctx, slices.DeleteFunc(leaves, func(n *node) bool { return !isOpen(n) || n.batch != nil })); err != nil {
			return err
		}
		q.report(false)
		var ended *batch
		select {
		case ended = <-q.ended:
			q.batches = slices.DeleteFunc(q.batches, func(b *batch) bool { return b == ended })
		case <-ticks:
		case <-ctx.Done():
		}
		err = q.collect(false)
		if err == nil && ended != nil && ctx.Err() == nil {
			err = q.review(ended)
		}
	}
	return err
}

// start fills the scheduler's slots. The whole problem runs here, since that takes less time than a queue.
func (q *conquest) start(ctx context.Context, waiting []*node) error {
	s := q.launcher.scheduler(q.Scheduler)
	if len(waiting) > 0 && waiting[0] == q.tree.root && waiting[0].Quota > 1 {
		s = q.launcher.scheduler(Local)
	}
	if q.Scheduler == Local && q.stopWhole != nil {
		s.slots--
	}
	for parts := range slices.Chunk(waiting, s.width) {
		if len(q.batches) >= s.slots {
			break
		}
		b := &batch{parts: parts}
		var names []string
		var limit time.Duration
		for _, n := range parts {
			t := q.taskOf(ctx, n, len(waiting))
			if err := store(q.fileOf(tasks, n.name), t); err != nil {
				return err
			}
			q.awaited[n.name+".json"] = true
			n.batch, names, limit = b, append(names, n.name), max(limit, t.Limit)
		}
		running, stop := context.WithCancel(ctx)
		b.stop, q.batches = stop, append(q.batches, b)
		go func() {
			if err := s.run(running, names, limit); running.Err() == nil {
				b.err = err
			}
			stop()
			q.ended <- b
		}()
	}
	return nil
}

func (q *conquest) taskOf(ctx context.Context, n *node, waiting int) task {
	t := task{Cube: n.cube, stage: n.stage, Limit: q.PartLimit, Parts: laterParts}
	// With more time for each generation, a problem on which splitting gains nothing still comes to an end.
	for range n.Timeouts {
		t.Limit = max(t.Limit, 2*t.Limit) // which may overflow
	}
	if waiting >= plenty*q.Workers {
		t.Parts = 2
	}
	if n.Quota <= 1 {
		return t
	}
	t.Parts = n.Quota
	if n.Quota > 2*partsAtOnce {
		t.Parts = partsAtOnce
	}
	if n != q.tree.root {
		t.Limit = 0
	} else if !q.check.Optimises() {
		t.Limit /= rootShare
	} else if deadline, ok := ctx.Deadline(); ok {
		t.Limit = min(t.Limit, time.Until(deadline)/2) // only its result has a lower bound
	}
	return t
}

// review follows the end of a batch, and has the parts without a result run again.
func (q *conquest) review(b *batch) error {
	if b.err != nil {
		return b.err
	}
	for _, n := range b.parts {
		if n.batch != b {
			continue
		}
		n.batch = nil
		n.failures++
		if n.failures >= maxFailures {
			return fmt.Errorf("%d workers in turn have left no result for one part: %s", maxFailures, q.launcher.lastWords())
		}
		q.Warn("a worker has left no result, so its part runs again")
	}
	return nil
}

// stopAll ends the run for the workers, and waits for their schedulers.
func (q *conquest) stopAll() {
	_ = os.Remove(q.path(runFile)) // they are stopped in any case
	for _, b := range q.batches {
		b.stop()
	}
	for range q.batches {
		<-q.ended
	}
	q.batches = nil
	if q.stopWhole != nil {
		q.stopWhole()
	}
	q.removeDrafts()
}

func (q *conquest) report(ended bool) {
	p := Progress{Ended: ended, Best: q.check.Shown(q.best.Costs)}
	for _, n := range q.tree.leaves() {
		p.Parts++
		if n.result != nil {
			p.Done++
		} else if n.batch != nil && !ended {
			p.Started++
		}
	}
	q.Progress(p)
}
