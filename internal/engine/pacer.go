package engine

// Pacer measures the turns of a search with the linear relaxation. The zero value has seen none.
type Pacer struct {
	Turns uint
	// These fade.
	conflicts, relaxed, work float64
}

// Turn calls search with the conflicts that fit a budget, and with the work after which the relaxation has to stop in any case.
func (p *Pacer) Turn(e *Engine, budget uint64, search func(conflicts, work uint64)) {
	conflicts, relaxed, work := e.conflicts, e.relaxed, e.work
	search(p.conflictsFor(budget)*uint64(e.config.Threads), 2*budget)
	p.note((e.conflicts-conflicts)/uint64(e.config.Threads), e.relaxed-relaxed, e.work-work)
}

func (p *Pacer) conflictsFor(budget uint64) uint64 {
	const fewest = 10
	return fewest + uint64(float64(budget)*p.conflicts/(1+p.work))
}

func (p *Pacer) note(conflicts, relaxed, work uint64) {
	const fade = 0.7
	p.Turns++
	p.conflicts, p.relaxed, p.work = fade*p.conflicts+float64(conflicts), fade*p.relaxed+float64(relaxed), fade*p.work+float64(work)
}

// Share returns the time that such turns deserve, where the plain search has 1. The
// relaxation runs last, so each of its conflicts is one that nothing else has seen.
func (p *Pacer) Share() float64 {
	const highest = 6
	part := p.relaxed / (1 + p.conflicts)
	return highest * part * part
}
