package lp_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/difference"
	"github.com/idlsmt/idlsmt/internal/propagators/linear"
	"github.com/idlsmt/idlsmt/internal/propagators/lp"
	"github.com/idlsmt/idlsmt/internal/propagators/searchtest"
	"github.com/idlsmt/idlsmt/internal/propagators/values"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func subject(relaxes bool) searchtest.Subject {
	return searchtest.Subject{
		Table:  propagators.Table{values.Kind, difference.Kind, linear.Kind, lp.Kind},
		Config: plan.Config{Techniques: technique.Except(nil)}, Relaxes: relaxes,
	}
}

func total(results []searchtest.Result, counter string) (sum uint64) {
	for _, r := range results {
		sum += r.Counts[counter]
	}
	return sum
}

func count(r *rand.Rand, literals, heaviest int) string {
	text := "(+"
	for i := range literals {
		text += fmt.Sprintf(" (ite p%d %d 0)", i, 1+r.IntN(heaviest))
	}
	return text + ")"
}

// packing asks for a heavy set of Booleans, many of which exclude each other or raise an integer.
func packing(r *rand.Rand) string {
	const size = 8
	text := fmt.Sprintf("(<= 0 x) (<= x 3) (>= (+ %s (* (- 2) x)) %d) (<= %s 14)", count(r, size, 4), 3+r.IntN(5), count(r, size, 9))
	for i := range size {
		if r.IntN(2) == 0 {
			text += fmt.Sprintf("(or (not p%d) (>= x %d))", i, 1+r.IntN(3))
		}
		for j := range i {
			if r.IntN(5) < 3 {
				text += fmt.Sprintf("(or (not p%d) (not p%d))", i, j)
			}
		}
	}
	return text
}

func TestVerdictsAndCoresWithCuts(t *testing.T) {
	results := subject(true).AgainstBruteForce(t, 3, packing)
	for _, counter := range []string{"lp-cuts", "lp-conflicts", "lp-implications", "lp-decisions"} {
		assert.Positive(t, total(results, counter), counter)
	}
}

func TestItCostsNothingOutsideItsTurns(t *testing.T) {
	assert.Zero(t, total(subject(false).AgainstBruteForce(t, 3, packing), "lp-pivots"))
}

func solve(t *testing.T, s searchtest.Subject, text string) searchtest.Result {
	t.Helper()
	b := termtest.New(t)
	r := s.Solve(t, b, b.Tracked(text))
	require.NoError(t, r.Err)
	return r
}

func TestPigeonsAreRefutedAtTheRoot(t *testing.T) {
	const holes = 12
	var text string
	inHole := make([]string, holes)
	for pigeon := range holes + 1 {
		places := ""
		for hole := range holes {
			places += fmt.Sprintf(" p%d_%d", pigeon, hole)
			inHole[hole] += fmt.Sprintf(" (ite p%d_%d 1 0)", pigeon, hole)
		}
		text += "(or" + places + ")"
	}
	r := solve(t, subject(true), text+"(<= (+"+strings.Join(inHole, ") 1) (<= (+")+") 1)")
	assert.False(t, r.Sat)
	assert.EqualValues(t, 1, r.Counts["conflicts"])
	assert.Len(t, r.Core, 2*holes+1)
}

func TestSumsWithoutBoundsNeedNoGraph(t *testing.T) {
	for _, c := range []struct {
		text string
		sat  bool
	}{
		{"(or p (= z (+ x y))) (or (not p) (= z (+ x x y))) (> x 0) (> y 0) (< z y)", false},
		{"(or p (= z (+ x y))) (or (not p) (= z (+ x x y))) (> y 0) (< z y) (> (+ z y) x)", true},
		// The multipliers are thirds and sevenths.
		{"(<= (+ (* 3 x) y) 0) (<= (+ (* 7 z) (* (- 2) y)) 0) (>= (+ (* 6 x) (* 7 z)) 1)", false},
		// Only the integers have no model.
		{"(= (+ x y) (* 2 z)) (= (- x y) (+ (* 2 w) 1))", false},
	} {
		r := solve(t, subject(false), c.text)
		assert.Equal(t, c.sat, r.Sat, c.text)
		assert.Equal(t, technique.Simplex, r.Plan.Techniques, c.text)
	}
}

func TestWideNumbersAreLeftToTheOtherTheories(t *testing.T) {
	const wide = "1099511627776000"
	text := "(= (+ (* " + wide + " x) y) z) (> x 0) (> y 0) (> (+ x y z) 0) (<= z (+ " + wide + " %d))"
	for _, disabled := range []string{"", "simplex"} {
		s := subject(true)
		s.Config.Techniques = technique.Except([]string{disabled})
		assert.False(t, solve(t, s, fmt.Sprintf(text, 0)).Sat)
		assert.True(t, solve(t, s, fmt.Sprintf(text, 1)).Sat)
	}
}

// Rounding errors send the simplex method round a cycle here, even under Bland's rule.
func TestBadlyScaledSumsDoNotHang(t *testing.T) {
	b := termtest.New(t)
	b.Integer("(+ a b c d e f)") // the cycle depends on this order
	formula := b.Formula(`
		(<= (+ (* -4194302 a) (* -1 e) (* -4194306 c)) 0)
		(<= (+ (* -1 f) (* -4 c) (* 4194305 b)) -4194306)
		(<= (+ (* -4194303 b) (* -1 d) (* 4194306 f)) -1)
		(<= (+ (* -4194304 c) (* 2 e) (* -1 f)) -4194302)
		(<= (+ (* 4194303 c) (* -4194303 f) (* -5 d)) 2)
		(<= (+ (* 2 e) (* -4194303 d) (* -4194306 b)) -4)
		(<= (+ (* -3 d) c (* -4 e)) 0)
		(<= (+ (* 4194304 c) (* -4 f) (* -5 b)) 4194306)`)
	e := engine.New(b.Store, plan.Config{Techniques: technique.Except(nil), Threads: 1})
	e.Assert(formula, false)
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	sat, err := e.Check(ctx, engine.Query{})
	require.NoError(t, err)
	assert.True(t, sat)
	assert.Positive(t, e.Counts()["lp-pivots"])
}
