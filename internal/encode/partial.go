package encode

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/pqueue"
	"github.com/idlsmt/idlsmt/internal/term"
)

// A flat count lets the search learn only which of its literals cannot hold
// together. With a node for each group of conditions that share variables, it
// learns what such a group costs at least. The groups nest as in bucket elimination.

// group is a share of a row, and the variables that tie it to other shares.
type group struct {
	Row
	support []term.ID
	merged  bool
}

// A condition or a group with more variables than this stays in the row itself.
const maxSupport = 8

// nest moves the weights of a row into partial sums. Each has a condition.
func (e *Encoder) nest(row Row, conditions []term.Ref) Row {
	groups, buckets := make([]*group, len(conditions)), map[term.ID][]*group{}
	var queue pqueue.Queue[term.ID]
	for i, condition := range conditions {
		groups[i] = &group{Row: Row{Weights: row.Weights[i : i+1]}, support: e.support(condition.ID())}
		for _, v := range groups[i].support {
			buckets[v] = append(buckets[v], groups[i])
			if len(buckets[v]) == 2 {
				queue.Push(0, v)
			}
		}
	}
	for left := len(groups); queue.Len() > 0; {
		key, v := queue.Pop()
		members := slices.DeleteFunc(buckets[v], func(g *group) bool { return g.merged })
		buckets[v] = members
		union := unite(members, v)
		switch width := int64(len(union.support)); {
		case width > maxSupport || len(members) < 2 || len(members) == left:
		case width > key:
			queue.Push(width, v)
		default:
			for _, g := range members {
				g.merged = true
			}
			for _, other := range union.support {
				buckets[other] = append(buckets[other], union)
			}
			sum := e.sat.NewInt()
			if e.proof != nil {
				e.meanPartialSum(union.Row)
			}
			e.Rows = append(e.Rows, Row{Terms: append([]Addend{{sum.Neg(), num.One}}, union.Terms...), Weights: union.Weights})
			union.Row, groups, left = Row{Terms: []Addend{{sum, num.One}}}, append(groups, union), left-len(members)+1
		}
	}
	rest := unite(slices.DeleteFunc(groups, func(g *group) bool { return g.merged }), term.Zero)
	return Row{append(row.Terms, rest.Terms...), rest.Weights, row.Max}
}

func unite(groups []*group, without term.ID) *group {
	union := new(group)
	for _, g := range groups {
		union.Terms, union.Weights, union.support = append(union.Terms, g.Terms...), append(union.Weights, g.Weights...), append(union.support, g.support...)
	}
	slices.Sort(union.support)
	union.support = slices.DeleteFunc(slices.Compact(union.support), func(v term.ID) bool { return v == without })
	return union
}

// support returns the variables of a small formula, and nil for any other.
func (e *Encoder) support(formula term.ID) (variables []term.ID) {
	const maxNodes = 64
	nodes := []term.ID{formula}
	for i := 0; i < len(nodes); i++ {
		if e.proof != nil {
			nodes[i] = e.proof.Resolve(nodes[i].Ref()).ID()
		}
		if kind := e.store.Kind(nodes[i]); kind == term.IntVar && nodes[i] != e.config.Origin || kind == term.BoolVar {
			variables = append(variables, nodes[i])
		}
		e.store.Parts(nodes[i], func(part term.ID) {
			if len(nodes) <= maxNodes && !slices.Contains(nodes, part) {
				nodes = append(nodes, part)
			}
		})
		if len(nodes) > maxNodes || len(variables) > maxSupport {
			return nil
		}
	}
	return variables
}
