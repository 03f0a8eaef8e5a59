package propagators

// Pacer sizes the turns of a search with the linear relaxation. The zero value has seen none.
type Pacer struct {
	spent              uint64
	conflicts, relaxed float64 // these fade
	solved             bool    // the root, at some time
}

// Allowance returns the work for the next turn. Each starts again at the root, which is
// many pivots away, so they grow faster than those of other jobs and without a limit.
func (p *Pacer) Allowance(budget uint64) uint64 { return max(budget, p.spent/2) }

// Note follows a turn.
func (p *Pacer) Note(r Relaxation) {
	const fade, fewConflicts = 0.7, 10
	p.spent += r.Done
	p.solved = p.solved || r.HasGap || r.AllConflicts > fewConflicts
	p.conflicts, p.relaxed = fade*p.conflicts+float64(r.AllConflicts), fade*p.relaxed+float64(r.Conflicts)
}

// Share returns the time that such turns deserve, where the plain search has 1. The relaxation runs last, so
// each of its conflicts is one that nothing else has seen. merit is any other measure of its worth, up to 1.
func (p *Pacer) Share(merit float64) float64 {
	const highest = 8
	// Until it has solved the root nothing is known, so it has a fair share for about half a second.
	const trial, fair = 16_000_000, 0.3
	if !p.solved && p.spent < trial {
		merit = max(merit, fair)
	}
	merit = max(merit, p.relaxed/(1+p.conflicts))
	return highest * merit * merit
}
