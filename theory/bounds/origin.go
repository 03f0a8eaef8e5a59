package bounds

import "github.com/idlsmt/idlsmt/internal/base/slab"

// factWeight is how much more an unconditional constraint says about the
// origin. In a shop, every task has more either-or pairs than the start has tasks.
const factWeight = 8

// OriginFinder picks the variable to treat as zero. Files seldom write x ≤ 5;
// they write x - ref ≤ 5, and bounds propagation does nothing until ref is
// known. Any variable is a correct choice, since a shift keeps all differences.
// The zero value is ready to use.
type OriginFinder struct {
	score  []int32 // by the caller's number of a variable
	origin int
}

// Count notes a constraint on a variable. A fact is one that holds unconditionally.
func (f *OriginFinder) Count(variable int, fact bool) {
	if variable >= len(f.score) {
		f.score = slab.Extend(f.score, variable+1, 0)
	}
	f.score[variable]++
	if fact {
		f.score[variable] += factWeight
	}
	if lead := f.score[variable] - f.score[f.origin]; lead > 0 || lead == 0 && variable < f.origin {
		f.origin = variable
	}
}

// Origin returns the variable that the constraints mention most. The lowest number wins a tie.
func (f *OriginFinder) Origin() int { return f.origin }
