// Package idl is the graph of integer difference logic, as a theory for dpllt.
//
// The constraint x - y ≤ d is the edge x → y of weight d, and a set of edges
// has a model unless it has a negative cycle. A potential π with
// π(x) + d - π(y) ≥ 0 on every edge proves that there is none, and x = -π(x)
// is then a model. The algorithms are those of Cotton and Maler, in the form
// that Kletzander, Dekker, Schutt and Stuckey give them.
//
// Weights are machine words: the absolute weights along any path without a
// repeated node must sum to at most MaxPath.
package idl

import "github.com/idlsmt/idlsmt/dpllt"

// MaxPath leaves room for the potential to drift between renormalisations.
const MaxPath = 1 << 55

// Node is an integer variable of the search, numbered from zero in order of creation.
type Node int32

// NodeOf returns the variable of a view.
func NodeOf(v dpllt.View) Node { return Node(v >> 1) }

// View returns the positive view of n.
func (n Node) View() dpllt.View { return dpllt.View(n << 1) }

// Edge is the half-reified constraint Guard ⇒ From - To ≤ Weight.
type Edge struct {
	Guard    dpllt.Lit
	From, To Node
	Weight   int64
}

// Arc is an edge seen from one of its ends: from the view v, it says
// To ≤ v + Weight. Each edge has two, so one routine serves to follow edges
// forwards and backwards, and to move lower and upper bounds.
type Arc struct {
	To     dpllt.View
	ID     ArcID
	Weight int64
}

// ArcID is twice the number of an edge, plus one for the arc that runs backwards.
type ArcID uint32

// Arc returns one of the two arcs of e, and the view that it starts from.
func (e Edge) Arc(id ArcID) (dpllt.View, Arc) {
	if id&1 == 0 {
		return e.From.View().Neg(), Arc{e.To.View().Neg(), id, e.Weight}
	}
	return e.To.View(), Arc{e.From.View(), id, e.Weight}
}

func (e Edge) cite(r *dpllt.Reason) { r.Cite(e.Guard, e.From.View(), e.To.View(), e.Weight) }

// edgeID numbers edges in order of addition.
type edgeID int32

const noEdge edgeID = -1

func (e edgeID) forward() ArcID  { return ArcID(e << 1) }
func (e edgeID) backward() ArcID { return ArcID(e<<1 | 1) }
func (a ArcID) edge() edgeID     { return edgeID(a >> 1) }
