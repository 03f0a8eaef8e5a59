package dpllt

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/sat/derivation"
)

type (
	anyClause = derivation.Clause[Lit, Bound]
	lemma     = derivation.Lemma[Lit, Bound]
	listener  = derivation.Listener[Lit, View, Bound]
)

// prover tells the listener why each learnt clause holds. It walks the reasons again
// once analysis is done, and so leaves out what that has tried in vain. A theory might
// answer differently then, so its explanations are kept. What holds at the root is proved when first needed.
type prover struct {
	lemmas        []lemma
	kept          Reason // the memory of those
	conflictNotes int32

	items    []proofItem // by item
	assumed  []assumedBound
	walk     uint64 // tells one clause's entries in those from another's
	used     []item // in order of propagation
	todo     []visit
	roots    []item // still to prove
	provedTo trailMark
	clause   anyClause
}

type visit struct {
	item
	entered bool // its antecedents are queued
}

type proofItem struct {
	walk   uint64
	lemma  int32
	proved bool
}

// assumedBound, by view, is the negation of one in the clause.
type assumedBound struct {
	walk uint64
	max  int64
}

// Cite notes that an explanation rests on guard ⇒ x - y ≤ k. Only a certificate needs that.
func (r *Reason) Cite(guard Lit, x, y View, k int64) {
	if r.listener != nil {
		r.listener.Cite(guard, x, y, k)
	}
}

func (p *prover) of(i item) *proofItem {
	if int(i) >= len(p.items) {
		p.items = slab.Extend(p.items, int(i)+1, proofItem{})
	}
	return &p.items[i]
}

func (s *Solver) itemOf(c cell) item {
	if c.isLit() {
		return varItem(c.lit())
	}
	return eventItem(s.eventOf(c.bound()))
}

// entry returns what an item has made true, why, and when.
func (s *Solver) entry(i item) (cell, cause, moment) {
	if i&1 == 0 {
		info := s.vars[i>>1]
		return litCell(s.trail[info.position]), info.cause, s.timeOfVar(Var(i >> 1))
	}
	e := &s.events[i>>1]
	return boundCell(Bound{e.view, e.max}), e.cause, s.timeOfEvent(int32(i >> 1))
}

func (s *Solver) keepLemma(goal cell, falsified []Lit, bounds []Bound) {
	p := &s.proof
	r, lits, firstBound := &p.kept, len(p.kept.negated), len(p.kept.bounds)
	r.negated, r.bounds = append(r.negated, falsified...), append(r.bounds, bounds...)
	l := lemma{Falsified: r.negated[lits:], Bounds: r.bounds[firstBound:], Notes: s.listener.Seal()}
	if goal.isLit() {
		r.negated = append(r.negated, goal.lit())
		l.Goal.Lits = r.negated[len(r.negated)-1:]
	} else {
		r.bounds = append(r.bounds, goal.bound())
		l.Goal.Bounds = r.bounds[len(r.bounds)-1:]
	}
	p.of(s.itemOf(goal)).lemma, p.lemmas = int32(len(p.lemmas)), append(p.lemmas, l)
}

func (s *Solver) sealConflict() {
	if s.listener != nil {
		s.proof.conflictNotes = s.listener.Seal()
	}
}

// proveLearnt derives a clause from the current conflict, while the marks of analysis stand.
func (s *Solver) proveLearnt(learnt []cell) {
	p, to := &s.proof, s.listener
	p.walk, p.used, p.assumed = p.walk+1, p.used[:0], slab.Extend(p.assumed, len(s.upper), assumedBound{})
	for _, c := range learnt {
		if c.isLit() {
			p.of(varItem(c.lit())).walk = p.walk
		} else {
			p.assumed[c.bound().Not().View] = assumedBound{p.walk, c.bound().Not().Max}
		}
	}
	s.scratch.truncate(0, 0)
	s.queueAntecedents(s.conflictAntecedents())
	s.walkReasons()
	s.proveRoots()
	for _, i := range p.used {
		s.useReason(i)
	}
	if s.conflicting.kind == byTheory {
		to.UseLemma(lemma{Falsified: s.conflict.negated, Bounds: s.conflict.bounds, Notes: p.conflictNotes})
	} else {
		s.useClause(s.conflicting, cell{})
	}
	to.Derive(p.split(learnt...))
	s.forgetLemmas()
}

func (s *Solver) forgetLemmas() {
	s.proof.lemmas = s.proof.lemmas[:0]
	s.proof.kept.truncate(0, 0)
	s.listener.Forget()
}

func (s *Solver) queueAntecedents(falsified []Lit, bounds []Bound) {
	p := &s.proof
	for _, l := range falsified {
		if s.vars[l.Var()].level == 0 {
			p.needRoot(varItem(l))
		} else {
			p.todo = append(p.todo, visit{item: varItem(l)})
		}
	}
	for _, b := range bounds {
		if assumed := p.assumed[b.View]; assumed.walk == p.walk && assumed.max <= b.Max {
			continue
		}
		switch index := s.eventOf(b); {
		case index == noEvent:
		case s.events[index].level == 0:
			p.needRoot(eventItem(index))
		case s.events[index].level == s.level() || s.events[index].mark == removable && s.events[index].needed <= b.Max:
			p.todo = append(p.todo, visit{item: eventItem(index)})
		default: // a tighter bound has stood for it, and has then been minimised away
			p.todo = append(p.todo, visit{item: eventItem(s.inClause[b.View])})
		}
	}
}

// walkReasons lists the queued items and what they rest on, each after its antecedents. A chain of those can be too long for recursion.
func (s *Solver) walkReasons() {
	p := &s.proof
	for len(p.todo) > 0 {
		top := &p.todo[len(p.todo)-1]
		i := top.item
		if top.entered || p.of(i).walk == p.walk {
			if top.entered {
				p.used = append(p.used, i)
			}
			p.todo = p.todo[:len(p.todo)-1]
			continue
		}
		top.entered = true
		p.items[i].walk = p.walk
		if goal, why, _ := s.entry(i); why.kind >= byTheory {
			l := &p.lemmas[p.items[i].lemma]
			s.queueAntecedents(l.Falsified, l.Bounds)
		} else {
			s.queueAntecedents(s.antecedents(goal, why))
		}
	}
}

func (s *Solver) useReason(i item) {
	if goal, why, _ := s.entry(i); why.kind >= byTheory {
		s.listener.UseLemma(s.proof.lemmas[s.proof.items[i].lemma])
	} else {
		s.useClause(why, goal)
	}
}

func (s *Solver) useClause(why cause, goal cell) {
	switch to := s.listener; why.kind {
	case byClause:
		to.Use(anyClause{Lits: s.literals(why.data)})
	case byMixed:
		to.Use(s.proof.split(s.mixed.literals(why.data)...))
	case byLiteral:
		to.Use(s.proof.split(goal, litCell(Lit(why.data))))
	default:
		to.Use(s.proof.split(goal))
	}
}

// split returns memory that the next call reuses.
func (p *prover) split(cells ...cell) anyClause {
	p.clause = appendCells(anyClause{Lits: p.clause.Lits[:0], Bounds: p.clause.Bounds[:0]}, cells...)
	return p.clause
}

func appendCells(to anyClause, cells ...cell) anyClause {
	for _, c := range cells {
		if c.isLit() {
			to.Lits = append(to.Lits, c.lit())
		} else {
			to.Bounds = append(to.Bounds, c.bound())
		}
	}
	return to
}

func (p *prover) needRoot(i item) {
	if known := p.of(i); !known.proved {
		known.proved, p.roots = true, append(p.roots, i)
	}
}

// proveRoots derives the needed unit clauses, after those that they rest on.
func (s *Solver) proveRoots() {
	p := &s.proof
	for next := 0; next < len(p.roots); next++ {
		if goal, why, _ := s.entry(p.roots[next]); why.kind != byDecision {
			s.scratch.truncate(0, 0)
			lits, bounds := s.antecedents(goal, why)
			s.forEachItem(lits, bounds, p.needRoot)
		}
	}
	slices.SortFunc(p.roots, func(a, b item) int {
		_, _, first := s.entry(a)
		_, _, second := s.entry(b)
		return cmp.Compare(first, second)
	})
	for _, i := range p.roots {
		s.useReason(i)
		if goal, why, _ := s.entry(i); why.kind != byDecision {
			s.listener.Derive(p.split(goal))
		}
	}
	p.roots = p.roots[:0]
}

// proveWholeRoot comes before the reasons at the root are freed.
func (s *Solver) proveWholeRoot() {
	p, end := &s.proof, s.here()
	if len(s.levels) > 0 {
		end = s.levels[0]
	}
	for _, l := range s.trail[p.provedTo.lits:end.lits] {
		p.needRoot(varItem(l))
	}
	for e := p.provedTo.events; e < end.events; e++ {
		p.needRoot(eventItem(int32(e)))
	}
	p.provedTo = end
	s.proveRoots()
	s.forgetLemmas()
}

// proveClash follows a learnt unit clause that the root denies.
func (s *Solver) proveClash(fact cell) {
	s.traceFailure(fact, s.proof.needRoot)
	s.proveRoots()
	s.listener.Derive(anyClause{})
}

// proveShortened is told of a given clause before it loses its false and repeated literals.
func (s *Solver) proveShortened(whole anyClause, rest []Lit) {
	short, units := anyClause{Lits: rest}, anyClause{}
	for _, l := range whole.Lits {
		if s.values[l] == isFalse && l != False {
			units.Lits = append(units.Lits, l.Not())
		}
	}
	for _, b := range whole.Bounds {
		if opposite := b.View.Neg(); s.fails(boundCell(b)) {
			units.Bounds = append(units.Bounds, Bound{opposite, s.upper[opposite]})
		} else {
			short.Bounds = append(short.Bounds, b)
		}
	}
	s.listener.Shorten(whole, short, units)
}

func (s *Solver) proveMixedShortened(clause []cell) {
	if slices.ContainsFunc(clause, s.fails) {
		whole := s.proof.split(clause...)
		s.proveShortened(whole, slices.DeleteFunc(slices.Clone(whole.Lits), func(l Lit) bool { return !s.IsFree(l) }))
	}
}

// proveResolvent serves package cnf.
func (s *Solver) proveResolvent(derived, first, second []Lit) {
	s.listener.Use(anyClause{Lits: first})
	if second != nil {
		s.listener.Use(anyClause{Lits: second})
	}
	s.listener.Derive(anyClause{Lits: derived})
}

// sweepProof tells the listener which clauses are left.
func (s *Solver) sweepProof() {
	for ref := uint32(0); int(ref) < len(s.arena); ref = s.nextClause(ref) {
		s.listener.Keep(anyClause{Lits: s.literals(ref)})
	}
	for ref := uint32(0); int(ref) < len(s.mixed.cells); ref = s.mixed.next(ref) {
		s.listener.Keep(s.proof.split(s.mixed.literals(ref)...))
	}
	s.listener.Sweep()
}
