package plan_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

var auto = plan.Config{Techniques: technique.Except(nil)}

func planFor(t *testing.T, c plan.Config, learnt plan.Feedback, text string) *plan.Plan {
	t.Helper()
	b := termtest.New(t)
	facts := b.Facts(text)
	return new(plan.Make(t.Context(), c, recognise.Problem{Store: b.Store, Ledger: &b.Ledger, Facts: facts, Horizon: term.ID(b.Len())}, learnt, func(*plan.Plan) plan.Needs { return plan.Needs{} }))
}

// all has five variables from 0 to 9, with a constraint on every two.
func all(name, constraint string) (text string) {
	for i := range 5 {
		text += fmt.Sprintf("(<= 0 %s%d) (<= %[1]s%[2]d 9)", name, i)
		for j := range i {
			text += fmt.Sprintf(constraint, fmt.Sprint(name, i), fmt.Sprint(name, j))
		}
	}
	return text
}

var shop, colours = all("s", "(or (< (+ %s 1) %s) (< %[2]s %[1]s))"), all("c", "(distinct %s %s)")

func TestEachFindingGetsItsPropagator(t *testing.T) {
	for text, want := range map[string]string{
		shop:                          "graph,bounds,resources",
		colours:                       "graph,domains,cliques,symmetry,local-search",
		shop + colours + "(< c0 s0)":  "graph,bounds,resources,domains,cliques",
		"(or p (< x y))":              "graph,phases,targets",
		"(< x 100000000000000000000)": "exact",
	} {
		assert.Equal(t, want, planFor(t, auto, plan.Feedback{}, text).Describe(0))
	}
}

func TestFeedback(t *testing.T) {
	const chain = "(< x y) (< y z) (or (< z w) (< w x))"
	assert.True(t, planFor(t, auto, plan.Feedback{}, chain).Provisional)
	hard := planFor(t, auto, plan.Feedback{Hard: true}, chain)
	assert.True(t, hard.Global && !hard.Provisional)
	plain := planFor(t, auto, plan.Feedback{Without: technique.Resources}, shop)
	assert.Equal(t, "graph,bounds", plain.Describe(0))
	assert.True(t, planFor(t, auto, plan.Feedback{}, shop).Outdoes(plain))
	assert.False(t, plain.Outdoes(plain))
}

func TestDisequalitiesMakeAMachineOnlyOnceTheyProveHard(t *testing.T) {
	wide := strings.ReplaceAll(colours, " 9)", " 9999)")
	assert.Empty(t, planFor(t, auto, plan.Feedback{}, wide).Machines)
	assert.Len(t, planFor(t, auto, plan.Feedback{Hard: true}, wide).Machines, 1)
}

func TestThePapersModesHaveNoTechnique(t *testing.T) {
	for mode := plan.SMT; mode <= plan.Simplified; mode++ {
		p := planFor(t, plan.Config{Mode: mode, Level: 3}, plan.Feedback{Hard: true}, shop+colours)
		assert.Zero(t, p.Techniques)
		assert.Zero(t, p.Search)
	}
}
