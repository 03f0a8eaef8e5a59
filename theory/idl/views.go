package idl

// Views records nodes that equal another node plus a constant. The zero value has none.
type Views struct {
	links []viewLink // by node
}

type viewLink struct {
	replaced bool
	parent   Node
	offset   int64
}

// Resolve returns the node that stands for n, and the offset of n from it.
func (v *Views) Resolve(n Node) (Node, int64) {
	var offset int64
	for v.replaced(n) {
		link := &v.links[n]
		if v.replaced(link.parent) {
			above := v.links[link.parent]
			link.parent, link.offset = above.parent, link.offset+above.offset
		}
		n, offset = link.parent, offset+link.offset
	}
	return n, offset
}

func (v *Views) replaced(n Node) bool { return int(n) < len(v.links) && v.links[n].replaced }

// Unify records x - y = d, and returns false if the two differ by something
// else already. The older of the two nodes stays.
func (v *Views) Unify(x, y Node, d int64) bool {
	e := v.Rewrite(Edge{From: x, To: y, Weight: d})
	x, y, d = e.From, e.To, e.Weight
	if x == y {
		return d == 0
	}
	if x < y {
		x, y, d = y, x, -d
	}
	for len(v.links) <= int(x) {
		v.links = append(v.links, viewLink{})
	}
	v.links[x] = viewLink{true, y, d}
	return true
}

// Rewrite returns e between the nodes that stand for its ends.
func (v *Views) Rewrite(e Edge) Edge {
	if len(v.links) == 0 {
		return e
	}
	from, fromOffset := v.Resolve(e.From)
	to, toOffset := v.Resolve(e.To)
	return Edge{e.Guard, from, to, e.Weight - fromOffset + toOffset}
}
