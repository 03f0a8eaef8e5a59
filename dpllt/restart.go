package dpllt

import "github.com/idlsmt/idlsmt/internal/tune"

var (
	restartMargin = tune.F("margin", 1.1)
	restartMin    = uint64(tune.I("rmin", 2))
	lubyUnit      = uint64(tune.I("luby", 512))
	firstTurn     = uint64(tune.I("turn", 1000))
	steadyFirst   = tune.F("sfirst", 128)
	steadyGrowth  = tune.F("sgrow", 1.05)
	focusedDecay  = tune.F("fdecay", 0.92)
	stableDecay   = tune.F("decay", 0.95)
	steadyDecay   = tune.F("sdecay", 0.99)
)

// average is an exponential moving average that starts as a plain mean.
type average struct{ value, count float64 }

func (a *average) add(x, window float64) {
	if a.count < window {
		a.count++
	}
	a.value += (x - a.value) / a.count
}

type restarts struct {
	stable       bool
	sinceRestart uint64 // conflicts

	fastGlue, slowGlue average // Focused restarts when the first exceeds the second
	lubyU, lubyV       uint64  // Knuth's reluctant doubling, for Stable
	steadyLimit        float64

	turns, turnEnd uint64 // of Alternating; the end is in conflicts
}

func (s *Solver) initRestarts() {
	s.restarts = restarts{
		stable: s.config.Style == Stable, lubyU: 1, lubyV: 1,
		steadyLimit: steadyFirst, turnEnd: s.stats.Conflicts + firstTurn,
	}
}

func (s *Solver) recordGlue(glue int) {
	s.sinceRestart++
	if !s.stable {
		s.fastGlue.add(float64(glue), 32)
		s.slowGlue.add(float64(glue), 16384)
	}
}

func (s *Solver) decayFactor() float64 {
	switch {
	case s.config.Style == Steady:
		return steadyDecay
	case s.stable:
		return stableDecay
	}
	return focusedDecay
}

func (s *Solver) turnIsOver() bool {
	return s.config.Style == Alternating && s.stats.Conflicts >= s.turnEnd
}

func (s *Solver) shouldRestart() bool {
	switch {
	case s.sinceRestart < restartMin:
		return false
	case s.config.Style == Steady:
		return float64(s.sinceRestart) >= s.steadyLimit
	case s.turnIsOver():
		return true
	case s.stable:
		return s.sinceRestart >= lubyUnit*s.lubyV
	}
	return s.fastGlue.value > restartMargin*s.slowGlue.value
}

func (s *Solver) restart() {
	s.stats.Restarts++
	s.sinceRestart = 0
	switch {
	case s.config.Style == Steady:
		s.steadyLimit *= steadyGrowth
	case s.turnIsOver():
		s.turns++
		s.turnEnd = s.stats.Conflicts + firstTurn*(s.turns/2+1)*(s.turns/2+1)
		s.stable, s.lubyU, s.lubyV, s.targetLen = !s.stable, 1, 1, 0
	case s.stable && s.lubyU&-s.lubyU == s.lubyV:
		s.lubyU, s.lubyV, s.targetLen = s.lubyU+1, 1, 0
	case s.stable:
		s.lubyV *= 2
	}
	s.backtrack(s.reusableLevels())
}

// reusableLevels counts the levels that a restart would only decide again.
func (s *Solver) reusableLevels() int32 {
	level := min(len(s.assumptions), len(s.levels))
	next, ok := s.nextVar()
	if !ok {
		return s.level()
	}
	if s.stable || s.config.Style == Steady {
		return int32(level)
	}
	for level < len(s.levels) && s.order.activity[s.trail[s.levels[level].lits].Var()] > s.order.activity[next] {
		level++
	}
	return int32(level)
}
