package cluster

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/idlsmt/idlsmt/internal/cluster/handover"
)

// inbox is what the coordinator knows of the files of results, by name.
type inbox struct {
	seen    map[string]stamp
	awaited map[string]bool // a worker may replace it. Others are looked at only once.
}

// stamp tells a file from an earlier one of its name.
type stamp struct{ size, modified int64 }

func newInbox() inbox { return inbox{map[string]stamp{}, map[string]bool{}} }

func (in inbox) isNew(entry os.DirEntry) bool {
	before, known := in.seen[entry.Name()]
	if known && !in.awaited[entry.Name()] || isDraft(entry.Name()) {
		return false
	}
	info, err := entry.Info()
	if err != nil {
		return false
	}
	now := stamp{info.Size(), info.ModTime().UnixNano()}
	if now != before {
		in.seen[entry.Name()] = now
		delete(in.awaited, entry.Name())
	}
	return now != before
}

// collect takes the results that are new. From an earlier run it does not take a part that was given up, which other options may solve.
func (q *conquest) collect(earlier bool) error {
	entries, err := os.ReadDir(q.path(results))
	if err != nil {
		return err
	}
	var fresh []*result
	for _, entry := range entries {
		if !q.isNew(entry) {
			continue
		}
		r, err := q.read(entry.Name())
		switch {
		case errors.Is(err, errUncertified) || errors.Is(err, os.ErrNotExist):
			continue
		case err != nil:
			q.Warn(fmt.Sprintf("skipped a result: %v", err))
			continue
		case r.End == proved || r.End == divided || r.End == unattained || r.End != searching && !earlier:
			fresh = append(fresh, r)
		}
		if err := q.takeModel(r); err != nil {
			return err
		}
	}
	// Finished parts go first, so that another split of a part, after the loss of the first, cannot displace them.
	slices.SortStableFunc(fresh, func(a, b *result) int { return rank(a) - rank(b) })
	for _, r := range fresh {
		q.tree.add(r)
		q.unattained = q.unattained || r.End == unattained
	}
	for _, b := range q.batches {
		if !slices.ContainsFunc(b.parts, func(n *node) bool { return n.batch == b }) {
			b.stop() // a scheduler may take long to notice
		}
	}
	return nil
}

func rank(r *result) int {
	if r.End == divided {
		return 1 + len(r.Cube)
	}
	return 0
}

var errUncertified = errors.New("the result has no certificate")

// read returns a result whose model is one of the script, and whose certificate is whole.
func (q *conquest) read(name string) (*result, error) {
	r, path := new(result), q.path(results, name)
	if err := load(path, r); err != nil {
		return nil, err
	}
	var err error
	switch {
	case r.Script != q.run.Script:
		err = errors.New("it is about another script")
	case r.HasModel:
		r.Costs, err = q.check.Cost(r.Model)
	case r.End != proved || q.proof == nil:
	case r.Certificate == "":
		err = errUncertified
	default:
		if found, _ := digestOfFile(q.certificateOf(r)); found != r.Certificate {
			err = errors.New("its certificate is damaged or missing")
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

// takeModel keeps that of a result if it is the best so far, and passes it on to later workers.
func (q *conquest) takeModel(r *result) error {
	solution := r.Solution
	r.Solution = handover.Solution{} // the tree keeps r
	if len(r.Cube) == 0 && r.Bounds != nil {
		q.best.Bounds = r.Bounds
	}
	if !r.HasModel || q.best.HasModel && !solution.Beats(q.best.Solution) {
		return nil
	}
	q.best.HasModel, q.best.Solution = true, solution
	if !q.check.Optimises() {
		return nil
	}
	return store(q.path(bestFile), solution)
}
