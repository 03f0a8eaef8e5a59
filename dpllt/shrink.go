package dpllt

import (
	"cmp"
	"slices"
)

// shrink replaces the literals of each level by that level's own UIP, wherever
// that brings in nothing new from lower levels (Fleury and Biere). It follows
// minimize, whose marks it uses, and handles Boolean clauses only.
func (s *Solver) shrink() {
	slices.SortFunc(s.lits, func(a, b Lit) int { return cmp.Compare(s.vars[b.Var()].position, s.vars[a.Var()].position) })
	kept := s.lits[:0]
	for rest := s.lits; len(rest) > 0; {
		n := 1
		for n < len(rest) && s.vars[rest[n].Var()].level == s.vars[rest[0].Var()].level {
			n++
		}
		if uip, ok := s.blockUIP(rest[:n]); ok {
			kept = append(kept, uip.Not())
		} else {
			kept = append(kept, rest[:n]...)
		}
		rest = rest[n:]
	}
	s.lits = kept
}

// blockUIP takes the literals of one level, latest first.
func (s *Solver) blockUIP(block []Lit) (uip Lit, ok bool) {
	if len(block) == 1 {
		return 0, false
	}
	top := s.vars[block[0].Var()]
	s.inBlock = s.inBlock[:0]
	for _, l := range block {
		s.enterBlock(l.Var())
	}
	for position, resolved := top.position, 0; ; position-- {
		uip = s.trail[position]
		if s.marks[uip.Var()]&shrinking == 0 {
			continue
		}
		resolved++
		if resolved == len(s.inBlock) {
			ok = true
			break
		}
		if !s.resolveInBlock(uip, top.level) {
			break
		}
	}
	for _, v := range s.inBlock {
		s.marks[v] &^= shrinking
		if ok && s.config.Trace {
			s.trace.involve(varItem(v.Lit()))
		}
	}
	return uip, ok
}

func (s *Solver) enterBlock(v Var) {
	if s.marks[v]&shrinking == 0 {
		s.marks[v] |= shrinking
		s.inBlock = append(s.inBlock, v)
	}
}

func (s *Solver) resolveInBlock(l Lit, level int32) bool {
	s.scratch.truncate(0, 0)
	lits, bounds := s.antecedents(litCell(l), s.vars[l.Var()].cause)
	for _, antecedent := range lits {
		if s.vars[antecedent.Var()].level == level {
			s.enterBlock(antecedent.Var())
		} else if !s.litIsImplied(antecedent, 0) {
			return false
		}
	}
	return len(bounds) == 0
}
