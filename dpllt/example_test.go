package dpllt_test

import (
	"context"
	"fmt"

	"github.com/idlsmt/idlsmt/dpllt"
)

// atMost is the theory that at most limit of its literals are true.
type atMost struct {
	dpllt.Inert // it has no state to save, and implies nothing that would need explaining
	solver      *dpllt.Solver
	lits        []dpllt.Lit
	limit       int
}

func (t atMost) Propagate() bool {
	var chosen []dpllt.Lit
	for _, l := range t.lits {
		if t.solver.IsTrue(l) {
			chosen = append(chosen, l)
		}
	}
	if len(chosen) <= t.limit {
		return true
	}
	reason := t.solver.Conflict()
	for _, l := range chosen[:t.limit+1] {
		reason.Add(l)
	}
	return false
}

// A theory of cardinality finds the smallest vertex cover of a pentagon.
func Example_theory() {
	for limit := 2; limit <= 3; limit++ {
		solver := dpllt.New(dpllt.Config{})
		corners := make([]dpllt.Lit, 5)
		for i := range corners {
			corners[i] = solver.NewVar().Lit()
		}
		for i := range corners {
			solver.AddClause(corners[i], corners[(i+1)%5])
		}
		solver.AddTheory(atMost{solver: solver, lits: corners, limit: limit})
		covered, _ := solver.Solve(context.Background(), 0)
		fmt.Println(limit, covered)
	}
	// Output:
	// 2 false
	// 3 true
}
