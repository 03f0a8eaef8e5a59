// Package clique finds large cliques greedily.
package clique

import (
	"iter"
	"math/bits"
	"slices"
)

// MaxNodes keeps the adjacency matrix to 8 MiB.
const MaxNodes = 1 << 13

// budget bounds the words that Largest reads, to some tens of milliseconds.
const budget = 1 << 24

// Graph is an undirected graph, as a matrix of bits.
type Graph struct {
	rows  []set
	spent int
}

type set []uint64

func (s set) members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// NewGraph returns a graph of n nodes without edges.
func NewGraph(n int) *Graph {
	words := (n + 63) / 64
	all, g := make(set, n*words), &Graph{rows: make([]set, n)}
	for i := range g.rows {
		g.rows[i] = all[i*words:][:words]
	}
	return g
}

// Connect adds an edge between distinct nodes.
func (g *Graph) Connect(a, b int) {
	g.rows[a][b/64] |= 1 << (b % 64)
	g.rows[b][a/64] |= 1 << (a % 64)
}

// Largest returns the largest clique that growing from each node finds within the budget.
func (g *Graph) Largest() []int {
	var best []int
	for start := 0; start < len(g.rows) && g.spent < budget; start++ {
		if slices.Contains(best, start) {
			continue
		}
		if found := g.Grow(start); len(found) > len(best) {
			best = found
		}
	}
	return best
}

// Grow returns a maximal clique around start, always adding the candidate that keeps most others.
func (g *Graph) Grow(start int) []int {
	clique, candidates := []int{start}, slices.Clone(g.rows[start])
	for {
		best, most := -1, -1
		for node := range candidates.members() {
			kept := 0
			for i, word := range g.rows[node] {
				kept += bits.OnesCount64(word & candidates[i])
			}
			if kept > most {
				best, most = node, kept
			}
			g.spent += len(candidates)
			if g.spent > 2*budget {
				break
			}
		}
		if best < 0 {
			return clique
		}
		clique = append(clique, best)
		for i := range candidates {
			candidates[i] &= g.rows[best][i]
		}
	}
}

// Cover returns cliques of at least the given size, and removes their edges.
func (g *Graph) Cover(smallest int) [][]int {
	var cliques [][]int
	for start := 0; start < len(g.rows) && g.spent < budget; {
		found := g.Grow(start)
		if len(found) < smallest {
			start++
			continue
		}
		cliques = append(cliques, found)
		for _, a := range found {
			for _, b := range found {
				g.rows[a][b/64] &^= 1 << (b % 64)
			}
		}
	}
	return cliques
}
