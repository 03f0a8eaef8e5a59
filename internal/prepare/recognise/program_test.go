package recognise_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func findProgram(b *termtest.Builder, text string) (*recognise.Program, term.Ref) {
	formula := b.Formula("(<= 1 x) (<= x 2) (<= 0 y) (<= y 3)" + text)
	var facts []term.Fact
	for _, r := range b.ConjunctsOf(formula) {
		facts = append(facts, term.Fact{Formula: r})
	}
	return recognise.FindProgram(b.Store, facts), formula
}

func TestAProgramHasTheModelsOfItsFacts(t *testing.T) {
	for _, text := range []string{
		"(= (+ (* 2 x) (* -3 y) (ite p 4 0)) 2)",
		"(<= (+ (ite p 1 0) (ite q 1 0) (ite (= x 1) 1 0)) 1)",
		"(> (+ y (ite (< x 2) 2 0) (ite (not q) 3 0)) 4)",
		"(or p (and q (> x 1)) (= x 7))",
		"(or p (< y 2))",
		"(or p (= x 2) (>= (+ x (* 2 y)) 6))",
		"(xor p (ite q (= x 2) (not p)))",
		"(not (ite p (xor q (= x 1)) (and q (< x 5))))",
	} {
		b := termtest.New(t)
		p, formula := findProgram(b, text)
		require.NotNil(t, p, text)
		for m := range b.Assignments(0, 3) {
			if !m.Holds(b.Formula("(<= 1 x) (<= x 2)")) {
				continue
			}
			isViolated := slices.ContainsFunc(p.Rows, func(row recognise.Row) bool {
				for _, e := range row.Entries {
					value := term.Int{Plus: p.Columns[e.Column].ID}
					if b.Kind(value.Plus) == term.BoolVar {
						value = b.IntIte(value.Plus.Ref(), term.Int{K: 1}, term.Int{})
					}
					row.Limit -= e.Coefficient * int64(m.Value(value).Float())
				}
				return row.Limit < 0
			})
			require.Equal(t, m.Holds(formula), !isViolated, text)
		}
	}
}

func TestOtherFactsAreNoProgram(t *testing.T) {
	for _, text := range []string{"(<= x z)", "(or (> y 2) (< y x))", "(not (= x y))", "(<= (+ (* 9999999 x) (* 7 y)) 15000000)"} {
		p, _ := findProgram(termtest.New(t), text)
		assert.Nil(t, p, text)
	}
}
