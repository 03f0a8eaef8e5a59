package linear

import (
	"github.com/idlsmt/idlsmt/dpllt"
)

// watchdog notices slow convergence: bounds that push each other round a cycle a few units at a time. It then asks
// package lia for a conflict. It runs before all other theories, which could otherwise keep it from its turn.
type watchdog struct {
	dpllt.Inert
	theory    *theory
	changes   dpllt.Cursor
	seen      int // since the last decision or backjump
	doublings int
	asked     bool // on account of a row
}

func (w *watchdog) Propagate() bool {
	const fewest, perNode = 1000, 64
	t := w.theory
	for _, ok := t.Sat.NextChange(&w.changes); ok; _, ok = t.Sat.NextChange(&w.changes) {
		w.seen++
	}
	endless := w.seen > (fewest+perNode*t.Sat.NumInts())<<w.doublings
	if !endless && (!t.crawling || w.asked || !t.canAfford(0)) {
		return true
	}
	t.propose()
	v := t.consult(t.budget(w.doublings), false)
	w.asked = true
	if endless {
		w.doublings++
	}
	return v != refuted
}

func (w *watchdog) Save() { w.seen, w.doublings, w.asked = 0, 0, false }

func (w *watchdog) Restore(int) {
	w.Save()
	w.changes = w.theory.Sat.End()
}
