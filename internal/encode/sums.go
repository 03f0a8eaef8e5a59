package encode

import (
	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// A sum is a node, defined by polarity like a formula: it is at least the total
// of its operands if some edge bounds it from above, and at most that if one
// bounds it from below.

// Sums is how much of a search the sums of a problem reach into.
type Sums uint8

// The extents.
const (
	NoSums Sums = iota
	Counts      // of Booleans, and compared with constants only. The graph never sees them.
	Linear      // node 0 has to be the true zero
)

// Row says that its terms and the weights of its true literals add up to at most
// Max. The first term is the node that it defines.
type Row struct {
	Terms   []Addend
	Weights []Weight
	Max     num.Int
}

// Addend is a view times a positive coefficient.
type Addend struct {
	View        dpllt.View
	Coefficient num.Int
}

// Weight is what a literal adds if it is true, which is positive.
type Weight struct {
	Lit    dpllt.Lit
	Weight num.Int
}

// Hull says that View is at most the greater of two views, each plus its Max as an offset: the branches of an ite.
type Hull struct {
	View  dpllt.View
	Cases [2]dpllt.Bound
}

// Limit is a bound on a count that holds if Guard does.
type Limit struct {
	Guard dpllt.Lit
	dpllt.Bound
}

// maxLimit is beyond the value of any count.
const maxLimit = 1 << 52

// noteDefined takes the new node of an integer that is no variable.
func (e *Encoder) noteDefined(id term.ID, node idl.Node) {
	kind := e.store.Kind(id)
	if kind.IsSum() {
		e.sumOf = append(slab.Extend(e.sumOf, int(node), term.Zero), id)
	} else {
		e.jobs = append(e.jobs, job{guard: dpllt.True, formula: id.Ref(), defining: true})
	}
	if kind == term.Count {
		e.Sums = max(e.Sums, Counts)
	} else if kind != term.Choice {
		e.Sums = Linear
	}
}

func (e *Encoder) sumAt(node idl.Node) term.ID {
	if int(node) < len(e.sumOf) {
		return e.sumOf[node]
	}
	return term.Zero
}

// touchSums defines the ends of an edge that are sums. It reports whether that has dealt with the edge.
func (e *Encoder) touchSums(guard dpllt.Lit, c constraint) bool {
	ends, isLimit := [...]idl.Node{c.x, c.y}, false
	for side, node := range ends {
		id := e.sumAt(node)
		e.bound(id.Ref() ^ term.Ref(side))
		if e.store.Kind(id) != term.Count {
			continue
		}
		isLimit = e.entries[term.Zero].slot == uint32(ends[1-side])+1
		if !isLimit {
			e.Sums = Linear
			continue
		}
		limit := int64(max(-maxLimit, min(c.k.Float(), maxLimit)))
		e.Limits = append(e.Limits, Limit{guard, dpllt.Bound{View: node.View() ^ dpllt.View(side), Max: limit}})
		if e.proof != nil {
			e.justifyLimit(e.Limits[len(e.Limits)-1])
		}
		return true
	}
	return isLimit
}

// bound notes that an integer has an upper bound or, if it is negated, a lower one.
func (e *Encoder) bound(side term.Ref) {
	id, bit := side.ID(), uint8(1)<<(side&1)
	if kind := e.store.Kind(id); (kind.IsSum() || kind == term.Choice) && e.entries[id].defined&bit == 0 {
		e.edit(id).defined |= bit
		e.jobs = append(e.jobs, job{formula: side, bounding: true})
	}
}

func (e *Encoder) view(side term.Ref) dpllt.View {
	return e.Node(side.ID()).View() ^ dpllt.View(side&1)
}

// define emits what lets a bound on a sum or an ite reach its parts.
func (e *Encoder) define(side term.Ref) {
	if e.store.Kind(side.ID()) == term.Choice {
		e.hull(side)
		return
	}
	operands, constant := e.store.Operands(side.ID())
	sign, total := num.Of(1-2*int64(side&1)), num.Int{}
	row := Row{Terms: []Addend{{e.view(side).Neg(), num.One}}, Max: constant.Mul(sign).Neg()}
	var conditions []term.Ref
	for _, m := range operands {
		size, flip := m.Coefficient.Abs(), term.Ref(1-m.Coefficient.Sign()*sign.Sign())/2
		condition, indicates := e.store.Indicates(m.ID)
		if !indicates {
			row.Terms = append(row.Terms, Addend{e.view(m.ID.Ref() ^ flip), size})
			e.bound(m.ID.Ref() ^ flip)
			continue
		}
		// The literal must be true whenever its condition adds to the row.
		row.Weights, total = append(row.Weights, Weight{e.literal(condition.Not() ^ flip).Not(), size}), total.Add(size)
		conditions = append(conditions, condition)
		if flip == 1 {
			row.Max = row.Max.Add(size)
		}
	}
	e.weights.note(int64(min(total.Float(), maxLimit)))
	if e.config.Nest && e.store.Kind(side.ID()) == term.Count {
		row = e.nest(row, conditions)
	}
	e.Rows = append(e.Rows, row)
}

func (e *Encoder) hull(side term.Ref) {
	h, ite := Hull{View: e.view(side).Neg()}, e.store.Branches(side.ID())
	for i, branch := range [...]term.Int{ite.Then, ite.Else} {
		h.Cases[i] = dpllt.Bound{View: e.view(branch.Plus.Ref() ^ side&1).Neg(), Max: branch.K * (2*int64(side&1) - 1)}
		e.bound(branch.Plus.Ref() ^ side&1)
	}
	e.Hulls = append(e.Hulls, h)
}

// quotient puts the multiple of the divisor at most one remainder below the dividend.
func (e *Encoder) quotient(id term.ID) {
	dividend, offset, divisor := e.store.Division(id)
	multiple, whole := e.Node(id+1), e.Node(dividend)
	e.justifyGap(dividend, id+1, id, 0)
	e.edge(dpllt.True, constraint{multiple, whole, offset}, 1)
	e.edge(dpllt.True, constraint{whole, multiple, divisor.Sub(num.One).Sub(offset)}, 1)
}

// Product says that a node is the product of two others, each plus an offset.
type Product struct {
	Node    idl.Node
	Factors [2]Time
}

func (e *Encoder) product(id term.ID) {
	factors := e.store.Factors(id)
	e.Products = append(e.Products, Product{e.Node(id), [2]Time{e.time(factors[0]), e.time(factors[1])}})
	if factors[0] == factors[1] {
		e.edge(dpllt.True, constraint{e.Node(term.Zero), e.Node(id), num.Int{}}, 1)
	}
}
