package certify_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/certify"
	"github.com/idlsmt/idlsmt/internal/certificate/checker"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/certificate/source"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// 0 < x < 1 has a model over the reals only, and that needs a finer grid than its constants.
func TestBetweenZeroAndOne(t *testing.T) {
	for _, of := range []source.Sort{source.Int, source.Real} {
		var problem, steps strings.Builder
		g := source.NewGraph()
		g.Variables = []source.Symbol{{Name: "x"}}
		x := g.Add(source.Node{Op: source.Variable, Sort: of})
		less := func(a, b source.Ref) source.Ref { return g.Add(source.Node{Op: source.Le}, b, a) ^ 1 }
		constant := func(k int64) source.Ref {
			return g.Constant(source.Int, source.Fraction{Numerator: num.Of(k), Denominator: num.One})
		}
		claim := certify.Claim{Formulas: []source.Ref{less(constant(0), x), less(x, constant(1))}}
		c := certify.Certifier{Stream: &certify.Stream{Writer: &steps, Check: 1}, Graph: g, Problem: &problem}
		require.NoError(t, c.Announce(claim.Formulas, nil))

		config := plan.Config{Techniques: technique.Justified, Threads: 1}
		model, err := c.Write(t.Context(), claim, config.Techniques, func(w *proof.Writer) (*term.Model, error) {
			return engine.New(term.NewStore(), config).Refute(t.Context(), engine.Refutation{Proof: w, Config: config})
		})
		require.NoError(t, err)
		if of == source.Real {
			assert.Empty(t, steps.String())
			assert.Positive(t, model[0].Numerator.Sign())
			assert.Negative(t, model[0].Numerator.Cmp(model[0].Denominator))
			continue
		}
		var claims []checker.Claim
		require.NoError(t, checker.Check(strings.NewReader(problem.String()), strings.NewReader(steps.String()), func(c checker.Claim) { claims = append(claims, c) }))
		assert.Equal(t, []checker.Claim{{Check: 1, Text: "unsat"}}, claims)
	}
}
