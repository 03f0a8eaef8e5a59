// Package searchtest takes any set of propagators through a search, for their tests.
package searchtest

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// Auto is the configuration of the default mode.
var Auto = plan.Config{Techniques: technique.Except(nil)}

// Subject is some propagators, and what makes a plan call for them.
type Subject struct {
	Makers  []propagators.Maker
	Config  plan.Config
	Lessons plan.Lessons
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
	r := Result{Plan: plan.Make(t.Context(), s.Config, problem, s.Lessons), Counts: propagators.Counts{}}
	h := propagators.NewHost(b.Store, r.Plan)
	var all []propagators.Propagator
	for _, maker := range s.Makers {
		if p := maker(h); p != nil {
			all = append(all, p)
		}
	}
	for _, f := range r.Plan.Facts {
		require.NoError(t, h.Encoder.State(t.Context(), f))
	}
	h.Encoder.Finish()
	for _, p := range all {
		if r.Err = p.Load(t.Context(), &h.Encoder.Batch); r.Err != nil {
			return r
		}
	}
	var err error
	r.Sat, err = h.Sat.Solve(t.Context(), 0)
	require.NoError(t, err)
	for _, p := range all {
		p.Count(r.Counts)
	}
	if r.Sat {
		require.True(t, termtest.Satisfies(readModel(b.Store, h, all), facts), "the model is wrong")
	} else if b.Ledger.Len() > 0 {
		r.Core = b.Ledger.Premises(func(need func(term.Why)) {
			h.Encoder.Needs(need)
			for _, p := range all {
				if tracer, ok := p.(propagators.Tracer); ok {
					tracer.Needs(need)
				}
			}
		})
	}
	return r
}

func readModel(store *term.Store, h *propagators.Host, all []propagators.Propagator) *term.Model {
	m, distances := term.NewModel(store), map[term.ID]num.Int{}
	m.Clear()
	for _, p := range all {
		if valuer, ok := p.(propagators.Valuer); ok {
			valuer.Values(func(id term.ID, distance num.Int) { distances[id] = distance })
		}
	}
	for id, distance := range distances {
		if id != term.Zero {
			m.SetInt(id, distance.Sub(distances[term.Zero]))
		}
	}
	for _, v := range h.Encoder.Bools {
		m.SetBool(v.ID, h.Sat.IsTrue(dpllt.Lit(v.Slot)))
	}
	return m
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
		if verdicts[r.Sat], results = true, append(results, r); r.Sat {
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
