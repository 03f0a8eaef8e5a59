package encode

import (
	"slices"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/term"
)

// literal returns a literal that implies r, and schedules its definition if that is missing.
func (e *Encoder) literal(r term.Ref) dpllt.Lit {
	id, sign := r.ID(), dpllt.Lit(r&1)
	if id == term.Zero {
		return dpllt.True ^ sign
	}
	if known := e.entries[id]; known.defined&(1<<sign) != 0 {
		return dpllt.Lit(known.slot) ^ sign
	}
	known, kind := e.edit(id), e.store.Kind(id)
	switch {
	case kind == term.BoolVar:
		*known = entry{uint32(e.newLiteral(id.Ref())), 3}
		e.Bools = append(e.Bools, Variable{id, known.slot})
	case e.isWhole(id, kind):
		*known = entry{uint32(e.wholeAtom(id)), 3}
	default:
		if known.slot == 0 {
			known.slot = uint32(e.newLiteral(id.Ref()))
		}
		known.defined |= 1 << sign
		e.jobs = append(e.jobs, job{guard: dpllt.Lit(known.slot) ^ sign, formula: r, defining: true})
		if e.config.BothWays {
			e.literal(r.Not())
		}
	}
	return dpllt.Lit(known.slot) ^ sign
}

// isWhole reports whether a node gets both polarities at once.
func (e *Encoder) isWhole(id term.ID, kind term.Kind) bool {
	_, delegated := e.delegated(id)
	_, _, isValue := e.asValue(id)
	return delegated || isValue || kind == term.Le && e.config.Reify
}

// inlines reports whether r can be encoded under its parent's guard, without a literal of its own.
func (e *Encoder) inlines(r term.Ref) bool {
	id := r.ID()
	kind := e.store.Kind(id)
	return kind > term.BoolVar && !e.store.Shared(id) && e.entries[id].slot == 0 && !e.isWhole(id, kind)
}

func (e *Encoder) implication(j job) {
	guard, r := j.guard, j.formula
	id, kind := r.ID(), e.store.Kind(r.ID())
	if e.proof != nil {
		e.because = proof.Because{Step: j.why, Gate: id}
	}
	if !j.defining && !e.inlines(r) {
		e.addClause(guard.Not(), e.literal(r))
		if guard == dpllt.True && kind == term.Eq && !r.Negated() && !e.isWhole(id, kind) {
			e.noteEquality(id)
		}
		return
	}
	switch {
	case kind == term.Le || kind == term.Eq:
		e.atom(j)
	case kind == term.And && !r.Negated():
		for i, arg := range slices.Backward(e.store.Args(id)) {
			e.because.Only = int32(i + 1)
			e.push(guard, arg)
		}
	case kind == term.And:
		e.disjunction(guard, id)
	case kind == term.Resource:
		if !r.Negated() { // nothing needs the converse, though some encodings ask for it
			e.resource(guard, id)
		}
	case kind == term.Choice:
		e.choice(id)
	case kind == term.Product:
		e.product(id)
	case kind == term.Quotient:
		e.quotient(id)
	case kind == term.Xor:
		a, b := e.store.Args(id)[0], e.store.Args(id)[1]^r&1
		e.addClause(guard.Not(), e.literal(a), e.literal(b))
		e.addClause(guard.Not(), e.literal(a.Not()), e.literal(b.Not()))
	case kind == term.Ite && e.config.Compact && e.isOutright(guard):
		args := e.store.Args(id)
		e.push(e.standIn(guard, e.literal(args[0].Not()).Not()), args[1]^r&1)
		e.push(e.standIn(guard, e.literal(args[0]).Not()), args[2]^r&1)
	case kind == term.Ite:
		args := e.store.Args(id)
		e.addClause(guard.Not(), e.literal(args[0].Not()), e.literal(args[1]^r&1))
		e.addClause(guard.Not(), e.literal(args[0]), e.literal(args[2]^r&1))
	}
}

// disjunction encodes guard ⇒ ¬and as one clause, flattening nested disjunctions.
func (e *Encoder) disjunction(guard dpllt.Lit, and term.ID) {
	e.refs, e.stack = e.refs[:0], append(e.stack[:0], and.Ref())
	var nested []term.Ref
	for len(e.stack) > 0 {
		top := e.stack[len(e.stack)-1]
		e.stack = e.stack[:len(e.stack)-1]
		for _, arg := range e.store.Args(top.ID()) {
			if !arg.Negated() && e.store.Kind(arg.ID()) == term.And && e.inlines(arg) {
				e.stack = append(e.stack, arg)
				if e.proof != nil {
					nested = append(nested, arg)
				}
			} else {
				e.refs = append(e.refs, arg.Not())
			}
		}
	}
	if nested != nil {
		e.justifyNested(nested)
	}
	// A fact a ∨ b is ¬a ⇒ b, so an either-or pair takes one Boolean, not two.
	if e.isOutright(guard) && len(e.refs) == 2 {
		for side, r := range slices.Backward(e.refs) {
			if e.inlines(r) {
				e.push(e.standIn(guard, e.literal(e.refs[1-side]).Not()), r)
				return
			}
		}
	}
	e.lits = append(e.lits[:0], guard.Not())
	for _, r := range e.refs {
		e.lits = append(e.lits, e.literal(r))
	}
	e.addClause(e.lits...)
}
