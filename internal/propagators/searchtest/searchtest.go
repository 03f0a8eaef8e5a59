// Package searchtest takes any set of propagators through a search, for their tests.
package searchtest

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// Auto is the configuration of the default mode.
var Auto = plan.Config{Techniques: ^technique.Set(0)}

// Subject is some propagators, and what makes a plan call for them.
type Subject struct {
	Table    propagators.Table
	Config   plan.Config
	Feedback plan.Feedback
	// Relaxes has the linear relaxation run throughout.
	Relaxes bool
}

// Result is what a search has found.
type Result struct {
	Plan   plan.Plan
	Err    error // of loading
	Sat    bool
	Core   []term.Ref // the tracked facts that a refutation needs
	Counts propagators.Counts
}

// Solve plans for the facts and runs the search. It fails the test if a model is wrong.
func (s Subject) Solve(t *testing.T, b *termtest.Builder, facts []term.Fact) Result {
	t.Helper()
	problem := recognise.Problem{Store: b.Store, Ledger: &b.Ledger, Facts: facts, Horizon: term.ID(b.Len())}
	r := Result{Plan: s.Table.Plan(t.Context(), s.Config, problem, s.Feedback), Counts: propagators.Counts{}}
	search, err := s.Table.NewSearch(t.Context(), r.Plan)
	require.NoError(t, err)
	r.Err = search.Load(t.Context())
	if r.Err != nil {
		return r
	}
	if s.Relaxes {
		search.Relax(math.MaxUint64, false)
	}
	r.Sat, err = search.Sat.Solve(t.Context(), 0)
	require.NoError(t, err)
	search.Count(r.Counts)
	if r.Sat {
		m := term.NewModel(b.Store)
		m.Clear()
		search.ReadModel(m)
		require.True(t, termtest.Satisfies(m, facts), "the model is wrong")
	} else if b.Ledger.Len() > 0 {
		r.Core = b.Ledger.Premises(search.Premises)
	}
	return r
}

// AgainstBruteForce checks the verdicts and cores of random problems, each of
// which has a model from 0 to high if it has one at all. It returns the results.
func (s Subject) AgainstBruteForce(t *testing.T, high int64, generate func(*rand.Rand) string) (results []Result) {
	t.Helper()
	verdicts := map[bool]bool{}
	for seed := range uint64(100) {
		b, text := termtest.New(t), generate(rand.New(rand.NewPCG(seed, 0)))
		r := s.Solve(t, b, b.Tracked(text))
		require.NoError(t, r.Err)
		verdicts[r.Sat], results = true, append(results, r)
		if r.Sat {
			continue
		}
		core := b.And(r.Core)
		for m := range b.Assignments(0, high) {
			require.False(t, m.Holds(core), "the core has a model: %s", text)
		}
	}
	require.Len(t, verdicts, 2, "the problems should have both answers")
	return results
}
