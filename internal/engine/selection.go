package engine

import "slices"

// selection says which formulas an instance takes as facts.
type selection struct {
	assertions int // the first so many
	depth      int // which lie in this many scopes

	// If traced, so are the tracked ones among those and the assumptions of one
	// query. The core is then found by tracing, which works only once.
	traced bool
	query  Query
}

// base returns the selection of the lasting instance.
func (st *stack) base() selection {
	if len(st.scopes) == 0 {
		return selection{assertions: len(st.assertions)}
	}
	return selection{assertions: st.scopes[0].assertions}
}

// all returns a selection that leaves nothing of a query out.
func (st *stack) all(q Query) selection {
	p := selection{assertions: len(st.assertions), depth: len(st.scopes)}
	// An empty scope adds nothing, and its pop should cost nothing.
	for p.depth > 0 && st.scopes[p.depth-1].assertions == p.assertions {
		p.depth--
	}
	if len(q.Assumptions) > 0 || slices.ContainsFunc(st.assertions, func(a assertion) bool { return a.tracked }) {
		p.depth, p.traced, p.query = len(st.scopes), true, Query{Assumptions: slices.Clone(q.Assumptions), untracked: q.untracked}
	}
	return p
}

// isAll reports whether the selection reaches every assertion, and has the assumptions of q.
func (p *selection) isAll(st *stack, q Query) bool {
	return p.assertions == len(st.assertions) && slices.Equal(p.query.Assumptions, q.Assumptions)
}

// serves reports whether the facts are in force for q, and its core can be found.
func (p *selection) serves(st *stack, q Query) bool {
	return !p.traced || q.isStep() || !st.mayAddLemmas() && p.query.untracked == q.untracked && p.depth == len(st.scopes) && p.isAll(st, q)
}
