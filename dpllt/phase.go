package dpllt

// phases remembers which way to decide each variable.
type phases struct {
	saved     []int8 // by variable: its last value
	target    []int8 // by variable: its value in the longest assignment without conflict
	targetLen int
	copied    int  // this much of the trail is in target already
	guided    bool // target is a model to stay close to
}

func sign(l Lit) int8 { return 1 - 2*int8(l&1) }

func (s *Solver) followsTarget() bool { return s.stable || s.config.Style == Hopeful && !s.isLong() }

// Guide makes later decisions follow the current model, or with false, stop doing so.
func (s *Solver) Guide(on bool) {
	s.guided = on
	if on {
		for _, l := range s.trail {
			s.target[l.Var()] = sign(l)
		}
	}
	if on && s.branchers != nil {
		s.coverIntegers()
		for n := range s.wished {
			s.wished[n] = -s.upper[2*n+1]
		}
	}
}

func (s *Solver) choosePhase(v Var) Lit {
	phase := s.saved[v]
	if (s.guided || s.followsTarget()) && s.target[v] != unassigned {
		phase = s.target[v]
	}
	l := v.Lit()
	if phase == isFalse {
		l = l.Not()
	}
	if s.phaser != nil && !s.guided {
		return s.phaser.Phase(l)
	}
	return l
}

// updateTarget is called on a conflict, when all levels but the last are consistent.
func (s *Solver) updateTarget() {
	consistent := s.levels[len(s.levels)-1].lits
	if !s.followsTarget() || s.guided || consistent <= s.targetLen {
		return
	}
	s.targetLen = consistent
	for _, l := range s.trail[min(s.copied, consistent):consistent] {
		s.target[l.Var()] = sign(l)
	}
	s.copied = consistent
}
