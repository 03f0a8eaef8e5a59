package prepare

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Known is the formulas that hold outright, and the facts that say so.
type Known struct {
	Shortened int // the number of disjunctions that keep a false argument

	store  *term.Store
	ledger *term.Ledger
	values []int8     // by ID: 1 if the node is true, -1 if it is false
	why    []term.Why // by ID; nil if nothing is tracked

	facts   []term.Fact
	learnt  int // formulas found to hold
	refuted bool
	refuter term.Why
	stack   []term.Ref
}

// The search propagates the rest, so sweeps go on only while they find much.
const maxSweeps, factsPerFinding = 16, 64

// collect splits conjunctions and sets Known. With substitution, it also does unit propagation on the top of each fact.
func (p *Problem) collect() {
	propagate := p.Allowed.Has(technique.Substitution)
	k := &Known{store: p.Store, ledger: p.Ledger, values: make([]int8, p.Store.Len()), facts: make([]term.Fact, 0, len(p.Facts))}
	if p.Ledger.Len() > 0 {
		k.why = make([]term.Why, p.Store.Len())
	}
	k.values[term.True.ID()] = 1
	for _, f := range p.Facts {
		k.assert(f.Formula, f.Why)
	}
	spare := p.Facts
	for sweep := 0; propagate && sweep < maxSweeps && k.learnt*factsPerFinding >= len(k.facts) && k.learnt > 0; sweep++ {
		spare, k.facts, k.learnt, k.Shortened = k.facts, spare[:0], 0, 0
		for _, f := range spare {
			if !k.resolve(f) {
				k.facts = slab.Push(k.facts, f)
			}
		}
	}
	if k.refuted {
		k.facts, k.Shortened = []term.Fact{{Formula: term.False, Why: k.refuter}}, 0
	}
	p.Known, p.Facts = k, k.facts
}

// Value returns 1 if r is known to hold, -1 if it is known not to, and otherwise 0.
func (k *Known) Value(r term.Ref) int8 {
	if int(r.ID()) >= len(k.values) {
		return 0
	}
	return k.values[r.ID()] * (1 - 2*int8(r&1))
}

// Reason returns the premises of a formula that is known.
func (k *Known) Reason(r term.Ref) term.Why {
	if k.why == nil {
		return 0
	}
	return k.why[r.ID()]
}

func (k *Known) assert(r term.Ref, why term.Why) {
	for k.stack = append(k.stack, r); len(k.stack) > 0; {
		r, k.stack = k.stack[len(k.stack)-1], k.stack[:len(k.stack)-1]
		if value := k.Value(r); value != 0 {
			if value < 0 && !k.refuted {
				k.refuted, k.refuter = true, k.ledger.Join(why, k.Reason(r))
			}
			continue
		}
		k.values[r.ID()] = 1 - 2*int8(r&1)
		k.learnt++
		if k.why != nil {
			k.why[r.ID()] = why
		}
		if r.Negated() || k.store.Kind(r.ID()) != term.And {
			k.facts = slab.Push(k.facts, term.Fact{Formula: r, Why: why})
			continue
		}
		for _, arg := range slices.Backward(k.store.Args(r.ID())) {
			k.stack = append(k.stack, arg)
		}
	}
}

// resolve reports whether f holds already, or has given way to one of its arguments.
func (k *Known) resolve(f term.Fact) bool {
	id, sign := f.Formula.ID(), f.Formula&1
	switch k.store.Kind(id) {
	case term.And:
		return k.resolveDisjunction(k.store.Args(id), f.Why)
	case term.Xor:
		args := k.store.Args(id)
		for side, arg := range args {
			if value := k.Value(arg); value != 0 {
				k.assert(args[1-side]^sign^term.Ref(value+1)/2, k.ledger.Join(f.Why, k.Reason(arg)))
				return true
			}
		}
	case term.Ite:
		args := k.store.Args(id)
		if value := k.Value(args[0]); value != 0 {
			k.assert(args[(3-value)/2]^sign, k.ledger.Join(f.Why, k.Reason(args[0])))
			return true
		}
	}
	return false
}

// resolveDisjunction takes the negations of the disjuncts.
func (k *Known) resolveDisjunction(negations []term.Ref, why term.Why) bool {
	open, last := 0, term.False
	for _, r := range negations {
		switch k.Value(r) {
		case -1:
			return true
		case 0:
			open, last = open+1, r.Not()
		}
	}
	if open > 1 {
		if open < len(negations) {
			k.Shortened++
		}
		return false
	}
	for _, r := range negations {
		why = k.ledger.Join(why, k.Reason(r))
	}
	k.assert(last, why)
	return true
}
