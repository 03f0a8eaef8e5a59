package cluster

import (
	"context"
	"math"
)

// Parts share no learnt clauses, so together they can take many times as long as the problem, as in bounded model
// checking. One worker on this machine therefore stays with the whole, if that costs the parts little.

const (
	// wholeName stands for it among the names of parts.
	wholeName       = "whole"
	workersForWhole = 8
)

// keepWhole starts that worker once the problem is split. It does not run again if it fails, since the parts need none.
func (q *conquest) keepWhole(ctx context.Context) error {
	if q.Workers < workersForWhole || q.tree.root.children == nil || q.stopWhole != nil {
		return nil
	}
	if err := store(q.fileOf(tasks, wholeName), task{Limit: math.MaxInt64}); err != nil {
		return err
	}
	q.awaited[wholeName+".json"] = true
	running, stop := context.WithCancel(ctx)
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		_ = q.launcher.locally(running, []string{wholeName}, 0)
	}()
	q.stopWhole = func() {
		stop()
		<-ended
	}
	return nil
}

// asWhole keeps a search that has given up on the whole problem from closing its parts.
func (e end) asWhole() end {
	if e == proved || e == unattained {
		return e
	}
	return searching
}
