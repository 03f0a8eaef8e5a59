package shop_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/improve/shop"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// planted cuts a full timetable into jobs, so its optimum is the given length. Some variables are ends, not starts.
// Two tasks of one job need no pair.
func planted(r *rand.Rand, machines, length int, allPairs bool) (text string) {
	type task struct {
		start string
		end   int
		size  int
		job   int
	}
	var jobs []task // the last task of each
	free, onMachine := make([]int, machines), make([][]task, machines)
	for now, n := 0, 0; now < length; now++ {
		for m := range machines {
			if free[m] > now {
				continue
			}
			size := min(1+r.IntN(9), length-now)
			t := task{fmt.Sprintf("(- x%d %d)", n, size*r.IntN(2)), now + size, size, n}
			text += fmt.Sprintf("(<= 0 %s) (<= (+ %[1]s %d) last)", t.start, size)
			if j := r.IntN(len(jobs) + 1); j < len(jobs) && jobs[j].end <= now {
				t.job = jobs[j].job
				text, jobs[j] = text+fmt.Sprintf("(<= (+ %s %d) %s)", jobs[j].start, jobs[j].size, t.start), t
			} else if len(jobs) < 2*machines {
				jobs = append(jobs, t)
			}
			for _, u := range onMachine[m] {
				if u.job != t.job || allPairs {
					text += fmt.Sprintf("(or (<= (+ %s %d) %s) (<= (+ %[3]s %d) %[1]s))", u.start, u.size, t.start, size)
				}
			}
			onMachine[m], free[m], n = append(onMachine[m], t), t.end, n+1
		}
	}
	return text
}

const length = 60

type plantedShop struct {
	*termtest.Builder
	*shop.Problem
	facts []term.Fact
}

func recognised(t *testing.T, seed uint64, allPairs bool) plantedShop {
	t.Helper()
	b := termtest.New(t)
	facts := b.Facts(planted(rand.New(rand.NewPCG(seed, 0)), 5, length, allPairs))
	s := recognise.Take(t.Context(), recognise.Problem{Store: b.Store, Ledger: &b.Ledger, Facts: facts, Horizon: term.ID(b.Len())})
	pairs := recognise.FindPairs(s)
	p := shop.Recognise(&recognise.Shop{Survey: s, Pairs: pairs, Machines: recognise.FindMachines(s, pairs)}, new(term.Zero))
	require.NotNil(t, p, "seed %d", seed)
	return plantedShop{b, p, facts}
}

func (p plantedShop) model(values func(func(term.ID, int64))) *term.Model {
	m := term.NewModel(p.Store)
	m.Clear()
	values(func(id term.ID, value int64) {
		if id != term.Zero {
			m.SetInt(id, num.Of(value))
		}
	})
	return m
}

func TestSchedulesAreModelsAndReachThePlantedOptimum(t *testing.T) {
	for _, allPairs := range []bool{true, false} {
		for seed := range uint64(20) {
			p := recognised(t, seed, allPairs)
			require.True(t, p.Limit(p.ID("last"), length))
			search := p.Start(seed)
			search.Run(t.Context(), 1<<24, true)
			assert.Zero(t, search.Lateness(), "seed %d", seed)
			assert.True(t, termtest.Satisfies(p.model(search.Values), p.facts), "seed %d, all pairs %t", seed, allPairs)
		}
	}
}

func TestRankingLowersASum(t *testing.T) {
	for seed := range uint64(10) {
		p := recognised(t, seed, true)
		goal := p.Integer("(+ x5 x10 x15 x20 x25 x30 x35 x40)")
		cost := func(values func(func(term.ID, int64))) num.Int { return p.model(values).Value(goal) }
		ranking := p.Rank(seed)
		first := cost(ranking.Values)
		ranking.Run(t.Context(), 1<<17, cost)
		assert.Equal(t, cost(ranking.Values), *ranking.Cost)
		assert.Negative(t, ranking.Cost.Cmp(first), "seed %d", seed)
		assert.True(t, termtest.Satisfies(p.model(ranking.Values), p.facts), "seed %d", seed)
	}
}
