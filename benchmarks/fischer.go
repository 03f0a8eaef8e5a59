package benchmarks

var fischer = generator{
	Family: Family{"fischer", "Bounded model checking of Fischer's mutual exclusion protocol", []Param{
		{"processes", "number of processes", 3, 2, 200},
		{"depth", "number of steps", 8, 1, 10_000},
		{"delay", "longest time between reading the lock and writing it", 10, 1, maxConstant},
		switchParam("buggy", "wait one time unit too little, which breaks mutual exclusion from depth 6"),
		switchParam("trace", "check every depth in turn, between push and pop"),
	}},
	write: writeFischer,
}

// shortestViolation is three steps each for two processes to reach the critical section.
const shortestViolation = 6

// location is where a process is in the protocol.
type location int

const (
	idle       location = iota
	requesting          // has seen the lock free
	waiting             // has written its own number to the lock
	critical
)

var locationNames = [...]string{"idle", "request", "wait", "critical"}

// fischerState names the variables of one step. Clocks are kept as the times
// of their last resets, so that reading one is a difference.
type fischerState struct {
	now, lock string
	reset     []string
	at        [][len(locationNames)]string
}

// protocol unrolls the transition relation. The lock holds a process's number from 1, or 0.
type protocol struct {
	*script
	zero        string
	processes   int
	delay, wait int
}

func writeFischer(s *script, v values) {
	answer := func(depth int) status { return satIf(v.on("buggy") && depth >= shortestViolation) }
	if !v.on("trace") {
		s.expect(answer(v["depth"]))
	}
	p := protocol{s, s.integer("zero"), v["processes"], v["delay"], v["delay"] + 1}
	if v.on("buggy") {
		p.wait--
	}
	state := p.declareState(0)
	s.assert(and(exactly(state.now, p.zero, 0), exactly(state.lock, p.zero, 0)))
	for i := range p.processes {
		s.assert(and(state.at[i][idle], exactly(state.reset[i], p.zero, 0)))
	}
	for depth := 1; depth <= v["depth"]; depth++ {
		state = p.step(state, depth)
		if v.on("trace") {
			s.push()
			s.assert(state.violation())
			s.expect(answer(depth))
			s.checkSat()
			s.pop()
		}
	}
	if !v.on("trace") {
		s.assert(state.violation())
		s.checkSat()
	}
}

func (p protocol) declareState(depth int) fischerState {
	state := fischerState{now: p.integer(name("now", depth)), lock: p.integer(name("lock", depth))}
	for i := range p.processes {
		state.reset = append(state.reset, p.integer(name("reset", i+1, depth)))
		var at [len(locationNames)]string
		for l, prefix := range locationNames {
			at[l] = p.boolean(name(prefix, i+1, depth))
		}
		p.assertAtMostOne(at[:])
		state.at = append(state.at, at)
	}
	return state
}

func (p protocol) assertAtMostOne(terms []string) {
	for i, a := range terms {
		for _, b := range terms[:i] {
			p.assert(or(not(a), not(b)))
		}
	}
}

// step lets time pass and then at most one process move. As none has to, the
// last state covers all the earlier ones.
func (p protocol) step(from fischerState, depth int) fischerState {
	to := p.declareState(depth)
	p.assert(atLeast(to.now, from.now, 0))
	keepLock := exactly(to.lock, from.lock, 0)
	moves := make([]string, p.processes)
	for i := range moves {
		moves[i] = p.boolean(name("move", i+1, depth))
		was, is := from.at[i], to.at[i]
		owner := exactly(from.lock, p.zero, i+1)
		waited := atLeast(to.now, from.reset[i], p.wait)
		p.assert(apply("=>", moves[i], and(exactly(to.reset[i], to.now, 0), or(
			and(was[idle], is[requesting], exactly(from.lock, p.zero, 0), keepLock),
			and(was[requesting], is[waiting], atMost(to.now, from.reset[i], p.delay), exactly(to.lock, p.zero, i+1)),
			and(was[waiting], is[critical], waited, owner, keepLock),
			and(was[waiting], is[idle], waited, not(owner), keepLock),
			and(was[critical], is[idle], exactly(to.lock, p.zero, 0)),
		))))
		stays := []string{exactly(to.reset[i], from.reset[i], 0)}
		for l := range was {
			stays = append(stays, apply("=", is[l], was[l]))
		}
		p.assert(or(moves[i], and(stays...)))
	}
	p.assertAtMostOne(moves)
	p.assert(or(append(moves, keepLock)...))
	return to
}

// violation says that two processes are in the critical section.
func (state fischerState) violation() string {
	var pairs []string
	for i, a := range state.at {
		for _, b := range state.at[:i] {
			pairs = append(pairs, and(b[critical], a[critical]))
		}
	}
	return or(pairs...)
}
