package dpllt

import (
	"slices"
	"sync"
)

// sharedGlue is the highest glue of a clause that is passed on.
const sharedGlue = 8

// maxInbox, in cells, bounds what piles up for a Solver that is busy elsewhere.
const maxInbox = 1 << 20

// inbox holds clauses from other Solvers, laid out like mixed clauses.
type inbox struct {
	mu    sync.Mutex
	cells []cell
}

type sharing struct {
	peers    []*inbox
	inbox    inbox
	received []cell
}

// Share makes solvers, which may then run in parallel, pass their best learnt
// clauses to each other and divide a long search among them. They must be given the same variables, clauses,
// constraints and scopes in the same order, and none may be running while another changes.
func Share(solvers ...*Solver) {
	shared := new(team)
	for _, s := range solvers {
		s.peers, s.division = nil, division{}
		if len(solvers) > 1 {
			s.team, shared.members = shared, append(shared.members, &s.self)
			s.keepInvolvement()
		}
		for _, other := range solvers {
			if other != s {
				s.peers = append(s.peers, &other.inbox)
			}
		}
	}
}

func (s *Solver) send(clause []cell, info clauseInfo) {
	if info.glue() > sharedGlue {
		return
	}
	for _, peer := range s.peers {
		peer.mu.Lock()
		if len(peer.cells) < maxInbox {
			peer.cells = append(append(peer.cells, cell{key: int32(len(clause)), info: info}), clause...)
		}
		peer.mu.Unlock()
	}
}

func (s *Solver) receive() {
	if len(s.peers) == 0 {
		return
	}
	s.inbox.mu.Lock()
	s.received, s.inbox.cells = s.inbox.cells, s.received[:0]
	s.inbox.mu.Unlock()
	for rest := s.received; len(rest) > 0; rest = rest[1+rest[0].key:] {
		clause := rest[1 : 1+rest[0].key]
		if !slices.ContainsFunc(clause, func(c cell) bool { return c.isLit() && s.isEliminated(c.lit()) }) {
			s.stats.Received++
			s.addCells(clause, rest[0].info)
		}
	}
}
