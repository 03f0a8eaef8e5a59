package shop_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/recognise"
	"github.com/idlsmt/idlsmt/internal/shop"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// planted cuts a full timetable into jobs, so its optimum is the given length. Some variables are ends, not starts.
func planted(r *rand.Rand, machines, length int) (text string) {
	type task struct {
		start string
		end   int
		size  int
	}
	var jobs []task // the last task of each
	free, onMachine := make([]int, machines), make([][]task, machines)
	for now, n := 0, 0; now < length; now++ {
		for m := range machines {
			if free[m] > now {
				continue
			}
			size := min(1+r.IntN(9), length-now)
			t := task{fmt.Sprintf("(- x%d %d)", n, size*r.IntN(2)), now + size, size}
			text += fmt.Sprintf("(<= 0 %s) (<= (+ %[1]s %d) last)", t.start, size)
			if j := r.IntN(len(jobs) + 1); j < len(jobs) && jobs[j].end <= now {
				text, jobs[j] = text+fmt.Sprintf("(<= (+ %s %d) %s)", jobs[j].start, jobs[j].size, t.start), t
			} else if len(jobs) < 2*machines {
				jobs = append(jobs, t)
			}
			for _, u := range onMachine[m] {
				text += fmt.Sprintf("(or (<= (+ %s %d) %s) (<= (+ %[3]s %d) %[1]s))", u.start, u.size, t.start, size)
			}
			onMachine[m], free[m], n = append(onMachine[m], t), t.end, n+1
		}
	}
	return text
}

func TestSchedulesAreModelsAndReachThePlantedOptimum(t *testing.T) {
	const length = 60
	for seed := range uint64(20) {
		b := termtest.New(t)
		facts := b.Facts(planted(rand.New(rand.NewPCG(seed, 0)), 5, length))
		s := recognise.Take(t.Context(), recognise.Problem{Store: b.Store, Ledger: &b.Ledger, Facts: facts, Horizon: term.ID(b.Len())})
		pairs := recognise.FindPairs(s)
		p := shop.Recognise(s, pairs, recognise.FindMachines(s, pairs), new(term.Zero))
		require.NotNil(t, p)
		require.True(t, p.Limit(b.ID("last"), length))
		search := p.Start(seed)
		search.Run(t.Context(), 1<<24, true)
		assert.Zero(t, search.Lateness(), "seed %d", seed)

		m := term.NewModel(b.Store)
		m.Clear()
		search.Values(func(id term.ID, value int64) {
			if id != term.Zero {
				m.SetInt(id, num.Of(value))
			}
		})
		assert.True(t, termtest.Satisfies(m, facts), "seed %d", seed)
	}
}
