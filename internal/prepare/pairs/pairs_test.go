package pairs_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/prepare/pairs"
	"github.com/idlsmt/idlsmt/internal/prepare/passes"
	"github.com/idlsmt/idlsmt/internal/prepare/passtest"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func TestSpellingKeepsTheMeaning(t *testing.T) {
	for _, c := range []struct {
		config    prepare.Config
		capacity  int64
		resources int
	}{
		{prepare.Config{Allowed: technique.Pairs}, 2, 0},
		{prepare.Config{Allowed: technique.Pairs}, 3, 1},
		{prepare.Config{Allowed: technique.Pairs, KeepResources: true}, 2, 1},
		{prepare.Config{}, 2, 1},
		{prepare.Config{SpellOut: true}, 3, 0},
	} {
		b, resource := termtest.New(t), term.Limited{Capacity: c.capacity}
		for i, start := range []string{"x", "y", "z"} {
			resource.Tasks = append(resource.Tasks, term.Task{Start: b.Integer(start), End: b.Integer("(+ " + start + " 2)"), Demand: min(2, int64(1+i)), Present: term.True})
		}
		formula := b.NewResource(resource)
		p, err := prepare.Table{pairs.Kind}.Run(t.Context(), b.Store, []term.Fact{{Formula: formula}}, &b.Ledger, c.config)
		require.NoError(t, err)
		assert.Len(t, passtest.Reached(p, term.Resource), c.resources, "%+v", c)
		assert.Equal(t, c.config.KeepResources, p.Skipped)
		for m := range b.Assignments(0, 4) {
			require.Equal(t, m.Holds(formula), termtest.Satisfies(p.CarryForward(m), p.Facts), "%+v", c)
		}
	}
}

func TestALaterResourceIsSpeltOutToo(t *testing.T) {
	b := termtest.New(t)
	task := func(start string) term.Task {
		return term.Task{Start: b.Integer(start), End: b.Integer("(+ " + start + " 2)"), Demand: 1, Present: term.True}
	}
	later := b.NewResource(term.Limited{Capacity: 1, Tasks: []term.Task{task("x"), task("y")}})
	p, err := passes.All.Run(t.Context(), b.Store, b.Facts("(= z (+ x 1))"), &b.Ledger, prepare.Config{Allowed: technique.Substitution, SpellOut: true})
	require.NoError(t, err)
	image, err := p.Rewrite(t.Context(), later)
	require.NoError(t, err)
	assert.NotEqual(t, term.Resource, p.Store.Kind(image.ID()))
}
