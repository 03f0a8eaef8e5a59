package implicant_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/improve/implicant"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// Whatever satisfies the edges and Booleans of an implicant satisfies its formula.
func TestImpliesItsFormula(t *testing.T) {
	b := termtest.New(t)
	task := func(start, end string, demand int64) term.Task {
		return term.Task{Start: b.Integer(start), End: b.Integer(end), Demand: demand, Present: term.True}
	}
	resource := b.NewResource(term.Limited{Capacity: 2, Tasks: []term.Task{task("x", "(+ x 2)", 1), task("y", "z", 2), task("z", "(+ z 1)", 1)}})
	formula := b.And2(resource, b.Formula("(xor p (< x y)) (ite q (distinct x z) (= y 2)) (<= (+ (ite p 1 0) (ite q 1 0) (ite (< y z) 1 0)) 2)"))
	models := 0
	for m := range b.Assignments(0, 3) {
		if !m.Holds(formula) {
			continue
		}
		models++
		c := implicant.New(t.Context(), b.Store, m)
		c.Justify(formula)
		implied := slices.Clone(c.Bools)
		for e := range c.Edges {
			implied = append(implied, b.NewAtom(term.Le, c.IDs[e.From], c.IDs[e.To], e.Weight))
		}
		all := b.And(implied)
		require.True(t, m.Holds(all))
		for other := range b.Assignments(0, 3) {
			require.True(t, !other.Holds(all) || other.Holds(formula))
		}
	}
	assert.Positive(t, models)
}

func TestMinimizeWithSums(t *testing.T) {
	b := termtest.New(t)
	formula, goal := b.Formula("(<= 1 x) (<= 2 y) (<= (+ x y) z)"), b.ID("z")
	m := term.NewModel(b.Store)
	m.Clear()
	for name, value := range map[string]int64{"x": 5, "y": 5, "z": 20} {
		m.SetInt(b.ID(name), num.Of(value))
	}
	c := implicant.New(t.Context(), b.Store, m)
	z, zero := c.Node(goal), c.Node(term.Zero)
	c.Justify(formula)
	assert.False(t, c.Minimize(z, zero, zero, 1))
	assert.Equal(t, num.Of(3), c.Values[z])
}
