package localsearch_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
	"github.com/idlsmt/idlsmt/internal/improve/localsearch"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func queens(n int) (text string) {
	for i := range n {
		text += fmt.Sprintf("(<= 0 x%d) (< x%[1]d %d)", i, n)
		for j := range i {
			text += fmt.Sprintf("(distinct x%d x%d) (distinct (- x%[1]d x%[2]d) %d) (distinct (- x%[2]d x%[1]d) %[3]d)", i, j, i-j)
		}
	}
	return text
}

func check(t *testing.T, text string, jobs improve.Table) (sat bool, counts map[string]uint64) {
	t.Helper()
	e := jobtest.Engine(termtest.New(t), text, 100_000)
	sat, err := jobs.Check(t.Context(), e, engine.Query{})
	require.NoError(t, err)
	return sat, e.Counts()
}

// flexible has tasks of length 3 that choose one of several machines, and leave next to no room on them.
func flexible(machines, each int) (text string) {
	for i := range machines * each {
		text += fmt.Sprintf("(<= 0 s%d) (<= s%[1]d %d) (<= 0 m%[1]d) (< m%[1]d %[3]d)", i, 3*each-2, machines)
		for j := range i {
			text += fmt.Sprintf("(or (distinct m%d m%d) (<= (+ s%[1]d 3) s%[2]d) (<= (+ s%[2]d 3) s%[1]d))", i, j)
		}
	}
	return text
}

func TestSolvesItsClausesAndLeavesTheRestToTheSearch(t *testing.T) {
	for _, rest := range []string{"", "(or q (and (< s0 unbounded) (< s1 s2)))", "(or p (< u v)) (< v w)"} {
		sat, with := check(t, flexible(6, 5)+rest, improve.Table{localsearch.Kind})
		require.True(t, sat)
		assert.Positive(t, with["local-search-gains"], rest)
		_, without := check(t, flexible(6, 5)+rest, nil)
		assert.Less(t, with["conflicts"], without["conflicts"], rest)
	}
}

func TestLeavesARefutationToTheSearch(t *testing.T) {
	sat, _ := check(t, queens(3), improve.Table{localsearch.Kind})
	assert.False(t, sat)
}
