// Package passtest runs the passes, for their tests.
package passtest

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/prepare/passes"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// Run makes all passes.
func Run(t *testing.T, b *termtest.Builder, facts []term.Fact) *prepare.Problem {
	t.Helper()
	p, err := passes.All.Run(t.Context(), b.Store, slices.Clone(facts), &b.Ledger, prepare.Config{Allowed: technique.Except(nil)})
	require.NoError(t, err)
	return p
}

// Reached lists the nodes of the facts that have one of the kinds, oldest first.
func Reached(p *prepare.Problem, kinds ...term.Kind) []term.ID {
	ids := slices.DeleteFunc(p.Reached(), func(id term.ID) bool { return !slices.Contains(kinds, p.Store.Kind(id)) })
	slices.Reverse(ids)
	return ids
}

// Show names the variables a, b and so on, from the oldest.
func Show(p *prepare.Problem) string {
	variables := Reached(p, term.IntVar, term.BoolVar)
	var texts []string
	for _, f := range p.Facts {
		texts = append(texts, p.Store.Format(f.Formula, func(id term.ID) string { return string(rune('a' + slices.Index(variables, id))) }))
	}
	return strings.Join(texts, " ")
}

// Extends reports whether there is a model from low to high, and checks that each gives one of the premises.
func Extends(t *testing.T, b *termtest.Builder, p *prepare.Problem, premises []term.Fact, low, high int64) (found bool) {
	t.Helper()
	variables, original := Reached(p, term.IntVar, term.BoolVar), term.NewModel(b.Store)
	for m := range termtest.Assignments(p.Store, variables, low, high) {
		if !termtest.Satisfies(m, p.Facts) {
			continue
		}
		p.ReadModel(original, func(last *term.Model) {
			for _, id := range variables {
				if p.Store.Kind(id) == term.BoolVar {
					last.SetBool(id, m.Holds(id.Ref()))
				} else {
					last.SetInt(id, m.Value(term.Int{Plus: id}))
				}
			}
		})
		require.True(t, termtest.Satisfies(original, premises), Show(p))
		found = true
	}
	return found
}
