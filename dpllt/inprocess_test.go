package dpllt_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/dpllt"
)

const allWays = dpllt.Probing | dpllt.Equivalence | dpllt.Subsumption | dpllt.Elimination

// hardClauses is random 3-SAT near the threshold, in which some literals stand behind gates and equivalences.
func hardClauses(seed uint64) (vars int, clauses [][]dpllt.Lit) {
	const inputs = 170
	r, vars := rand.New(rand.NewPCG(seed, 0)), inputs
	input := func() dpllt.Lit { return dpllt.Lit(2 + r.IntN(2*inputs)) }
	for range inputs * 425 / 100 {
		a, b, c := input(), input(), input()
		switch g := dpllt.Var(vars + 1).Lit(); r.IntN(8) {
		case 0:
			vars, clauses = vars+1, append(clauses, []dpllt.Lit{g, a.Not()}, []dpllt.Lit{g.Not(), a}, []dpllt.Lit{g, b, c})
		case 1:
			vars, clauses = vars+1, append(clauses, []dpllt.Lit{g, a.Not()}, []dpllt.Lit{g, b.Not()}, []dpllt.Lit{g.Not(), a, b}, []dpllt.Lit{g, c})
		default:
			clauses = append(clauses, []dpllt.Lit{a, b, c})
		}
	}
	return vars, clauses
}

func load(config dpllt.Config, vars int, clauses [][]dpllt.Lit) *dpllt.Solver {
	s := dpllt.New(config)
	newVars(s, vars)
	for _, c := range clauses {
		s.AddClause(c...)
	}
	return s
}

func TestInprocessingServesLaterQuestions(t *testing.T) {
	var eliminated uint64
	for seed := range uint64(8) {
		vars, clauses := hardClauses(seed)
		s, plain := load(dpllt.Config{Inprocessing: allWays}, vars, clauses), load(dpllt.Config{}, vars, clauses)
		agree := func(assumptions ...dpllt.Lit) {
			sat := solve(t, s, assumptions...)
			require.Equal(t, solve(t, plain, assumptions...), sat, "seed %d", seed)
			for i := 0; sat && i < len(clauses); i++ {
				require.True(t, slices.ContainsFunc(clauses[i], s.IsTrue), "seed %d", seed)
			}
		}
		agree()
		gate := dpllt.Var(vars).Lit()
		agree(gate, dpllt.Var(vars-1).Lit())
		for _, solver := range []*dpllt.Solver{s, plain} {
			selector, err := solver.Push(t.Context())
			require.NoError(t, err)
			solver.AddClause(selector.Not(), gate.Not())
		}
		agree()
		s.Pop()
		plain.Pop()
		agree()
		eliminated += s.Stats().Eliminated
	}
	assert.Positive(t, eliminated)
}

func TestInvolvedClausesAreEnough(t *testing.T) {
	refuted := 0
	for seed := range uint64(8) {
		vars, clauses := hardClauses(seed)
		s := dpllt.New(dpllt.Config{Inprocessing: allWays, Trace: true})
		spare := newVars(s, vars+2)[vars:]
		clauses = append(clauses, spare)
		selectors := newVars(s, len(clauses))
		for i, c := range clauses {
			s.AddClause(selectors[i])
			s.AddClause(append([]dpllt.Lit{selectors[i].Not()}, c...)...)
		}
		if solve(t, s) {
			continue
		}
		var core [][]dpllt.Lit
		for i, c := range clauses {
			if s.Involved(selectors[i].Var()) {
				core = append(core, c)
			}
		}
		refuted++
		assert.NotContains(t, core, spare)
		assert.False(t, solve(t, load(dpllt.Config{}, vars+2, core)), "seed %d", seed)
	}
	assert.Positive(t, refuted)
}
