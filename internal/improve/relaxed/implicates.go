package relaxed

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// A short count, such as "exactly one of three", is built as a circuit. The relaxation would see only its gates, which hold at
// almost any fractional point. Its prime implicates say the same in clauses over the literals that the sums have.

// maxInputs lets a truth table fit a word.
const maxInputs = 6

// inputTables has that of each input.
var inputTables = [maxInputs]uint64{
	0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
}

// circuit is a formula over a few conditions of sums.
type circuit struct {
	store  *term.Store
	summed []bool // by ID
	inputs []term.Ref
	gates  int
}

// implicates returns those of each formula that is such a circuit, and more than a clause.
func implicates(store *term.Store, formulas []term.Ref) (clauses []term.Ref) {
	c := circuit{store: store, summed: store.Counted()}
	for _, r := range store.ConjunctsOf(formulas...) {
		c.inputs, c.gates = c.inputs[:0], 0
		if table, ok := c.table(r); ok && c.gates > 1 {
			clauses = c.appendPrimes(clauses, table, nil, 0)
		}
	}
	return clauses
}

func (c *circuit) table(r term.Ref) (table uint64, ok bool) {
	const maxGates = 100
	id, kind := r.ID(), c.store.Kind(r.ID())
	switch {
	case kind == term.Constant:
		table = ^uint64(0)
	case c.summed[id]:
		if !slices.Contains(c.inputs, id.Ref()) {
			c.inputs = append(c.inputs, id.Ref())
		}
		if len(c.inputs) > maxInputs {
			return 0, false
		}
		table = inputTables[slices.Index(c.inputs, id.Ref())]
	case kind == term.Le || kind == term.Eq:
		table, ok = c.atom(id)
		return table ^ -uint64(r&1), ok
	case kind != term.And && kind != term.Xor && kind != term.Ite || c.gates >= maxGates:
		return 0, false
	default:
		c.gates++
		var args []uint64
		for _, arg := range c.store.Args(id) {
			own, ok := c.table(arg)
			if !ok {
				return 0, false
			}
			args = append(args, own)
		}
		table = gate(kind, args)
	}
	return table ^ -uint64(r&1), true
}

// atom takes one that compares indicators, which is what a count's last terms come to.
func (c *circuit) atom(id term.ID) (table uint64, ok bool) {
	x, y, k := c.store.Atom(id)
	var ones [2]uint64 // where each side is 1
	for i, side := range [...]term.ID{x, y} {
		condition, indicates := c.store.Indicates(side)
		ok = side == term.Zero
		if indicates {
			ones[i], ok = c.table(condition)
		}
		if !ok {
			return 0, false
		}
	}
	c.gates++
	for i, where := range [...]uint64{ones[1] &^ ones[0], ^(ones[0] ^ ones[1]), ones[0] &^ ones[1]} {
		if order := num.Of(int64(i - 1)).Cmp(k); order == 0 || order < 0 && c.store.Kind(id) == term.Le {
			table |= where
		}
	}
	return table, true
}

func gate(kind term.Kind, args []uint64) uint64 {
	switch kind {
	case term.Xor:
		return args[0] ^ args[1]
	case term.Ite:
		return args[0]&args[1] | ^args[0]&args[2]
	}
	all := ^uint64(0)
	for _, arg := range args {
		all &= arg
	}
	return all
}

// appendPrimes extends a clause by the inputs from next on. A literal is twice its input, plus 1 if it is negated.
func (c *circuit) appendPrimes(clauses []term.Ref, table uint64, clause []int, next int) []term.Ref {
	if !implies(table, clause, -1) {
		for literal := 2 * next; literal < 2*len(c.inputs); literal++ {
			clauses = c.appendPrimes(clauses, table, append(clause, literal), literal/2+1)
		}
		return clauses
	}
	if slices.ContainsFunc(clause, func(literal int) bool { return implies(table, clause, literal) }) {
		return clauses
	}
	refs := make([]term.Ref, len(clause))
	for i, literal := range clause {
		refs[i] = c.inputs[literal/2] ^ term.Ref(literal&1)
	}
	return append(clauses, c.store.Or(refs))
}

// implies reports whether a clause without one of its literals follows from a truth table.
func implies(table uint64, clause []int, without int) bool {
	for _, literal := range clause {
		if literal != without {
			table &^= inputTables[literal/2] ^ -uint64(literal&1)
		}
	}
	return table == 0
}
