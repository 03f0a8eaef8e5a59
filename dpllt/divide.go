package dpllt

import (
	"slices"
	"sync"
)

// Solvers that share clauses also divide a long search among them. Each has a cube, whose literals it
// decides first. One that has refuted its own passes that on as a clause, and gets half of another's.
// A cube only guides the decisions, so whatever is learnt under it holds for all, and no answer rests on the division.

// Both are in conflicts.
const (
	firstDivision = 10 * thresholdScale // by then the involvement says something
	divisionGap   = 5 * thresholdScale  // so a look-ahead costs little beside the search
)

// looseSearch is in decisions for each conflict. Above it, most decisions have no part in the next conflict,
// as in bounded model checking. Both halves of a cube then have nearly all the work, and sharing alone gains more.
const looseSearch = 4

// team is what the Solvers know of each other.
type team struct {
	mu      sync.Mutex
	members []*member
}

type member struct {
	busy      bool   // it has a cube, which may be empty. Otherwise it searches the whole problem meanwhile.
	gift      []cell // the cube that it has yet to take
	giftDepth int    // the scopes whose variables that may have
}

type division struct {
	team         *team // or nil
	self         member
	cube         []cell
	lastDivision uint64 // in conflicts
	depth        int    // the scopes of the search that is divided
}

// isDivided is false for the short searches of a heuristic, which have a scope or assumptions of their own.
func (s *Solver) isDivided() bool { return len(s.assumptions) == s.depth && len(s.scopes) == s.depth }

// followCube reports whether it has made a decision, or has found that the cube is refuted.
func (s *Solver) followCube() bool {
	for _, c := range s.cube {
		switch {
		case s.holds(c) || c.isLit() && s.isEliminated(c.lit()):
		case !s.fails(c):
			s.decideCell(c)
			return true
		case s.isWithinCube():
			s.leaveCube(c)
			return true
		}
	}
	return false
}

// isWithinCube reports whether all decisions so far are assumptions or of the cube. A Leader may have made others.
func (s *Solver) isWithinCube() bool {
	for level := len(s.assumptions); level < len(s.levels); level++ {
		if !slices.Contains(s.cube, s.decisionAfter(level)) {
			return false
		}
	}
	return true
}

func (s *Solver) decisionAfter(level int) cell {
	if s.decidesBound(level) {
		e := &s.events[s.levels[level].events]
		return boundCell(Bound{e.view, e.max})
	}
	return litCell(s.trail[s.levels[level].lits])
}

// leaveCube learns and passes on that the decisions so far rule out a literal of the cube.
func (s *Solver) leaveCube(failed cell) {
	clause := negation(s.decisionsAgainst(failed))
	info := refreshed(learnt.withGlue(coreGlue))
	s.send(clause, info)
	s.addCells(clause, info)
	s.dropCube()
}

// negation returns the clause that rules out a cube. Of several bounds on one view, it has the weakest.
func negation(cube []cell) (clause []cell) {
	for _, c := range cube {
		c = c.not()
		if i := slices.IndexFunc(clause, func(other cell) bool { return other.key == c.key }); i >= 0 {
			clause[i].max = max(clause[i].max, c.max)
		} else {
			clause = append(clause, c)
		}
	}
	return clause
}

func (s *Solver) dropCube() {
	s.team.mu.Lock()
	defer s.team.mu.Unlock()
	s.cube, s.self = nil, member{}
}

// popCube follows a Pop, during which no other Solver runs.
func (s *Solver) popCube() {
	if max(s.depth, s.self.giftDepth) > len(s.scopes) {
		s.depth = min(s.depth, len(s.scopes))
		s.dropCube()
	}
}

// rebalance follows a restart. It takes the cube that another has given, or gives away half of its own.
func (s *Solver) rebalance() {
	if len(s.scopes) > s.depth && s.stats.Conflicts-s.scopes[len(s.scopes)-1].conflicts >= firstDivision {
		s.depth = len(s.scopes)
		s.dropCube()
	}
	if !s.isDivided() || s.stats.Conflicts < firstDivision || !s.meetTeam() || s.stats.Conflicts < s.lastDivision+divisionGap {
		return
	}
	if s.stats.Decisions > looseSearch*s.stats.Conflicts {
		return
	}
	s.lastDivision = s.stats.Conflicts
	saved := slices.Clone(s.saved)
	half, ok := s.lookahead(func(c cell) bool { return !c.isLit() || s.order.place[c.lit().Var()] != asleep }, s.enterCube)
	s.saved = saved
	if !ok {
		return
	}
	s.cube = s.cube[:0] // what the rest of it implies can go
	for level := len(s.assumptions); level < len(s.levels); level++ {
		s.cube = append(s.cube, s.decisionAfter(level))
	}
	s.team.mu.Lock()
	defer s.team.mu.Unlock()
	if other := s.team.firstIdle(); other != nil {
		*other = member{busy: true, gift: append(slices.Clone(s.cube), half.not()), giftDepth: s.depth}
		s.cube = append(s.cube, half)
	}
}

// meetTeam takes a gift, if there is one. It reports whether s should divide its cube.
func (s *Solver) meetTeam() bool {
	s.team.mu.Lock()
	defer s.team.mu.Unlock()
	if s.self.gift != nil {
		s.cube, s.self.gift = s.self.gift, nil
		s.backtrack(int32(len(s.assumptions)))
		return false
	}
	if !slices.ContainsFunc(s.team.members, func(m *member) bool { return m.busy }) {
		s.self.busy = true // the empty cube is the whole problem
	}
	return s.self.busy && s.team.firstIdle() != nil
}

func (t *team) firstIdle() *member {
	if i := slices.IndexFunc(t.members, func(m *member) bool { return !m.busy }); i >= 0 {
		return t.members[i]
	}
	return nil
}

// enterCube decides the assumptions and the cube, and nothing else. It returns false if that fails.
func (s *Solver) enterCube() bool {
	if !s.isWithinCube() {
		s.backtrack(int32(len(s.assumptions)))
	}
	for size := len(s.cube); !s.unsat && len(s.cube) == size; {
		switch {
		case !s.propagate():
			s.learnFromConflict()
		case s.halted():
			return false
		case len(s.levels) < len(s.assumptions):
			if !s.assumeNext() {
				return false
			}
		case !s.followCube():
			return true
		}
	}
	return false
}
