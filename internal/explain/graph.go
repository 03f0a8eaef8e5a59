package explain

import (
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Graph is a conflict as a drawing.
type Graph struct {
	Nodes []Node
	Links []Link
	Ring  bool // it is one cycle, with the nodes in order
	Whole bool // no part had to be left out
}

// Node is a variable, or a part that ties many together.
type Node struct {
	Name string // empty for a part
	Part int
}

// Link joins two Nodes on account of a part.
type Link struct {
	From, To, Part int
	Kind           LinkKind
	Gap            string
}

// LinkKind is the meaning of a Link.
type LinkKind uint8

// The kinds.
const (
	Order   LinkKind = iota // From + Gap ≤ To
	Between                 // any other constraint on the two
	Uses                    // From is a part, and To one of its variables
)

// mostLinks is beyond what anyone can read, and within what a browser lays out at once.
const mostLinks = 2000

type drawing struct {
	*Subject
	Graph
	nodes map[term.ID]int
}

// Graph draws a conflict.
func (s *Subject) Graph(conflict Reason) Graph {
	d := drawing{Subject: s, nodes: map[term.ID]int{}, Graph: Graph{Ring: conflict.steps != nil, Whole: true}}
	listed := map[int]bool{}
	for _, place := range conflict.Parts {
		listed[place] = true
	}
	for _, e := range conflict.steps {
		if d.hasRoom() && e.why != 0 {
			d.order(e, s.place[s.ledger.First(e.why)])
		}
	}
	for _, f := range s.parts {
		if place := s.place[f.Formula]; !d.Ring && listed[place] {
			for _, r := range s.store.Conjuncts(nil, f.Formula, map[term.ID]bool{}) {
				d.conjunct(r, place)
			}
		}
	}
	return d.Graph
}

func (d *drawing) hasRoom() bool {
	d.Whole = d.Whole && len(d.Links) < mostLinks
	return d.Whole
}

func (d *drawing) node(variable term.ID) int {
	if _, known := d.nodes[variable]; !known {
		d.nodes[variable], d.Nodes = len(d.Nodes), append(d.Nodes, Node{Name: d.name(variable)})
	}
	return d.nodes[variable]
}

func (d *drawing) order(e edge, part int) {
	r := d.rulerOf(e.from, e.to)
	gap := r.text(e.gap)
	if _, strict := r.round(e.gap); strict {
		gap = ">" + gap
	}
	d.Links = append(d.Links, Link{d.node(e.from), d.node(e.to), part, Order, gap})
}

func (d *drawing) conjunct(r term.Ref, part int) {
	if !d.hasRoom() {
		return
	}
	links := len(d.Links)
	d.inequalities(r, func(x, y term.ID, k num.Int) {
		if d.isTime(x) && d.isTime(y) {
			d.order(edge{from: x, to: y, gap: k.Neg()}, part)
		}
	})
	if len(d.Links) > links {
		return
	}
	variables := d.variablesOf(r)
	if len(variables) == 2 {
		d.Links = append(d.Links, Link{From: d.node(variables[0]), To: d.node(variables[1]), Part: part, Kind: Between})
		return
	}
	centre := len(d.Nodes)
	d.Nodes = append(d.Nodes, Node{Part: part})
	for _, v := range variables {
		if d.hasRoom() {
			d.Links = append(d.Links, Link{From: centre, To: d.node(v), Part: part, Kind: Uses})
		}
	}
}

func (s *Subject) variablesOf(r term.Ref) (variables []term.ID) {
	seen := map[term.ID]bool{term.Zero: true, r.ID(): true}
	for todo := []term.ID{r.ID()}; len(todo) > 0; todo = todo[1:] {
		if _, isVariable := s.original[todo[0]]; isVariable {
			variables = append(variables, todo[0])
		}
		s.store.Parts(todo[0], func(part term.ID) {
			if !seen[part] {
				seen[part], todo = true, append(todo, part)
			}
		})
	}
	return variables
}
