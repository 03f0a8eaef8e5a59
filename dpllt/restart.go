package dpllt

const (
	minRestartGap     = 10   // conflicts
	levelsPerConflict = 64   // and one more for so many levels, which it would have to decide again
	restartMargin     = 1.1  // how far recent glue must exceed its long-run average
	lubyUnit          = 512  // conflicts
	longSearch        = 3000 // conflicts
	firstTurn         = 1000 // conflicts; the turns grow quadratically
)

// average is an exponential moving average that starts as a plain mean.
type average struct{ value, count float64 }

func (a *average) add(x, window float64) {
	if a.count < window {
		a.count++
	}
	a.value += (x - a.value) / a.count
}

// restarts has two modes. The focused one restarts when glue rises, and the
// stable one rarely, by Knuth's reluctant doubling.
type restarts struct {
	stable       bool
	sinceRestart uint64 // conflicts
	deepest      int    // level of those

	fastGlue, slowGlue average
	lubyU, lubyV       uint64

	begunAt        uint64 // the conflicts before the current question
	turns, turnEnd uint64 // the end is in conflicts
}

func (s *Solver) recordGlue(glue int) {
	s.sinceRestart++
	s.deepest = max(s.deepest, len(s.levels))
	if !s.stable {
		s.fastGlue.add(float64(glue), 32)
		s.slowGlue.add(float64(glue), 16384)
	}
}

// isLong holds once a question has taken so long that a refutation is as likely as a model.
func (s *Solver) isLong() bool { return s.stats.Conflicts-s.begunAt > longSearch }

// decayFactor is what each conflict leaves of older activity.
func (s *Solver) decayFactor() float64 {
	if s.config.Decay != 0 && !s.stable && s.isLong() {
		return s.config.Decay
	}
	return 0.95
}

func (s *Solver) turnIsOver() bool {
	return s.config.Style != Focused && s.stats.Conflicts >= s.turnEnd
}

func (s *Solver) shouldRestart() bool {
	switch {
	case s.sinceRestart < minRestartGap+uint64(s.deepest/levelsPerConflict):
		return false
	case s.turnIsOver():
		return true
	case s.stable:
		return s.sinceRestart >= lubyUnit*s.lubyV
	}
	return s.fastGlue.value > restartMargin*s.slowGlue.value
}

func (s *Solver) restart() {
	s.stats.Restarts++
	s.sinceRestart, s.deepest = 0, 0
	switch {
	case s.turnIsOver():
		s.turns++
		s.turnEnd = s.stats.Conflicts + firstTurn*(s.turns/2+1)*(s.turns/2+1)
		s.stable, s.lubyU, s.lubyV, s.targetLen = !s.stable, 1, 1, 0
	case s.stable && s.lubyU&-s.lubyU == s.lubyV:
		s.lubyU, s.lubyV, s.targetLen = s.lubyU+1, 1, 0
	case s.stable:
		s.lubyV *= 2
	}
	if len(s.lateFacts) > 0 {
		s.returnToRoot()
	}
	s.endPass()
	s.backtrack(s.reusableLevels())
	s.receive()
	if s.team != nil {
		s.rebalance()
	}
}

// reusableLevels counts the levels that a restart would only decide again.
func (s *Solver) reusableLevels() int32 {
	level := min(len(s.assumptions), len(s.levels))
	next, ok := s.nextVar()
	for ; level < len(s.levels) && !s.decidesBound(level); level++ {
		if ok && (s.stable || s.order.activity[s.trail[s.levels[level].lits].Var()] <= s.order.activity[next]) {
			break
		}
	}
	return int32(level)
}
