package timetable_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/difference"
	"github.com/idlsmt/idlsmt/internal/propagators/searchtest"
	"github.com/idlsmt/idlsmt/internal/propagators/timetable"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func TestAgainstBruteForce(t *testing.T) {
	subject := searchtest.Subject{Table: propagators.Table{difference.Kind, timetable.Kind}, Config: searchtest.Auto}
	total, verdicts := propagators.Counts{}, map[bool]int{}
	for seed := range uint64(150) {
		r, b := rand.New(rand.NewPCG(seed, 0)), termtest.New(t)
		facts, limited := b.Facts("(or p0 p1) (<= (- x0 x1) 1)"), term.Limited{Capacity: 3}
		for _, name := range []string{"x0", "x1", "x2", "x3", "x4"} {
			facts = append(facts, b.Facts("(<= 0 "+name+") (<= "+name+" 4)")...)
			task := term.Task{Start: b.Integer(name), End: term.Int{Plus: b.ID(name), K: 2 + r.Int64N(3)}, Demand: 1 + r.Int64N(3)}
			if r.IntN(3) == 0 {
				task.Present = b.Formula([]string{"p0", "p1"}[r.IntN(2)])
			}
			limited.Tasks = append(limited.Tasks, task)
		}
		facts = append(facts, term.Fact{Formula: b.NewResource(limited)})
		result := subject.Solve(t, b, facts)
		require.NoError(t, result.Err)
		for m := range b.Assignments(0, 4) {
			if result.Sat {
				break
			}
			require.False(t, termtest.Satisfies(m, facts), "seed %d", seed)
		}
		verdicts[result.Sat]++
		for name, count := range result.Counts {
			total[name] += count
		}
	}
	assert.Len(t, verdicts, 2)
	for _, name := range []string{"timetable-bounds", "timetable-absences", "overloads"} {
		assert.Positive(t, total[name], name)
	}
}
