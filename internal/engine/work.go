package engine

import "github.com/idlsmt/idlsmt/internal/propagators"

// Work is the clock by which jobs share time, so that a run can be repeated.
// It reads the counters by their names, which releases have fixed.

// work estimates the time of the searches so far, in propagations of one thread.
func (p *part) work() uint64 {
	c := propagators.Counts{}
	p.threads[0].count(c)
	return workOf(c)
}

func workOf(c propagators.Counts) uint64 {
	return c["propagations"] + 3*c["bound-changes"] + 4*c["decisions"] + c["learnt-literals"] + c["simplex-steps"]/2 +
		(c["edges-relaxed"]+c["timetable-steps"])/4 + c["edge-finding-steps"]/8
}

// Work is the like of Spent, in propagations of one thread, over the Engine's life.
func (e *Engine) Work() uint64 { return workOf(e.Counts()) / uint64(e.config.Threads) }
