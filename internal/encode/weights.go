package encode

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// weights measures the edges loaded so far.
type weights struct {
	sum, largest int64 // of |d| + 1, saturating
	nodes        int64
}

func (w *weights) add(edges []idl.Edge) {
	for _, e := range edges {
		w.note(max(e.Weight, -e.Weight))
	}
}

func (w *weights) note(size int64) {
	w.sum, w.largest = min(w.sum+size+1, dpllt.Infinity), max(w.largest, size+1)
}

// longestPath bounds every path without a repeated node. If there is a model,
// then there is one in which no two values are further apart.
func (w *weights) longestPath() int64 {
	if w.largest < w.sum/w.nodes {
		return w.largest * w.nodes
	}
	return w.sum
}
