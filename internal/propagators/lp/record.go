package lp

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// record is the constraints as they were encoded. Most searches never make a program of them.
type record struct {
	edges    []idl.Edge // with the limits on counts
	rows     []encode.Row
	values   []encode.Value
	literals []dpllt.Lit // of the clauses, each of which ends with True
}

type sizes struct{ edges, rows, values, literals int }

func (r *record) sizes() sizes {
	return sizes{len(r.edges), len(r.rows), len(r.values), len(r.literals)}
}

func (r *record) truncate(to sizes) {
	r.edges, r.rows, r.values, r.literals = r.edges[:to.edges], r.rows[:to.rows], r.values[:to.values], r.literals[:to.literals]
}

// keep takes the edges only if node 0 is the true zero. Without that there are just counts, which the graph does not see.
func (r *record) keep(b *encode.Batch, withEdges bool) {
	if withEdges {
		r.edges, r.values = append(slab.Room(r.edges, len(b.Graph)), b.Graph...), append(r.values, b.Values...)
	}
	for _, l := range b.Limits {
		e := idl.Edge{Guard: l.Guard, From: idl.NodeOf(l.View), Weight: l.Max}
		if l.View != e.From.View() {
			e.From, e.To = e.To, e.From
		}
		r.edges = append(r.edges, e)
	}
	r.rows, r.literals = append(r.rows, b.Rows...), append(r.literals, b.Clauses...)
}

// clauses yields those from a place in the literals on.
func (r *record) clauses(from int) func(func([]dpllt.Lit) bool) {
	return func(yield func([]dpllt.Lit) bool) {
		for end := from; end < len(r.literals); end++ {
			if r.literals[end] != dpllt.True {
				continue
			}
			if !yield(r.literals[from:end:end]) {
				return
			}
			from = end + 1
		}
	}
}
