package recognise_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func survey(t *testing.T, text string) (*termtest.Builder, *recognise.Survey) {
	t.Helper()
	b := termtest.New(t)
	facts := b.Facts(text)
	return b, recognise.Take(t.Context(), recognise.Problem{Store: b.Store, Ledger: &b.Ledger, Facts: facts, Horizon: term.ID(b.Len())})
}

func TestSurvey(t *testing.T) {
	b, s := survey(t, "(<= o x) (<= o y) (<= o z) (< x y) q (or p (and (= y z) (< x z)))")
	assert.Equal(t, b.ID("o"), s.Origin)
	assert.Equal(t, []int{4, 1, 6, 1, 1, 1}, []int{s.Ints, s.Bools, len(s.Atoms), s.Equalities, s.Nested, s.Links})
}

// Task i lasts i+1. In a spelling, A and B are the two orders, and I and J the numbers of the tasks.
func TestAMachineInEverySpelling(t *testing.T) {
	for _, spelling := range []string{
		"(or A B)",
		"(ite pI_J A B)",
		"(=> pI_J A) (or pI_J B)",
		"(=> pI_J A) (=> qI_J (and B p)) (or pI_J qI_J)",
		"(=> (<= sI sJ) A) (=> (<= sJ sI) B)",
		"(or (<= eI sJ) (<= eJ sI))",
		"(or (<= (+ sI J 1) sJ) (<= (+ sJ I 1) sI))", // each variable is its task's end
	} {
		var text string
		for i := range 5 {
			text += fmt.Sprintf("(>= s%d 0) (<= s%[1]d 99) (<= e%[1]d 99) (>= e%[1]d 0) (>= e%[1]d (+ s%[1]d %[1]d 1))", i)
			for j := range i {
				pair := strings.NewReplacer("A", "(<= (+ sI I 1) sJ)", "B", "(<= (+ sJ J 1) sI)").Replace(spelling)
				text += strings.NewReplacer("I", fmt.Sprint(i), "J", fmt.Sprint(j)).Replace(pair)
			}
		}
		_, s := survey(t, text)
		machines := recognise.FindMachines(s, recognise.FindPairs(s))
		require.Len(t, machines, 1, spelling)
		var durations []int64
		for _, task := range machines[0].Tasks {
			durations = append(durations, task.Duration)
		}
		assert.Equal(t, []int64{1, 2, 3, 4, 5}, durations, spelling)
	}
}

func TestWhatIsNoPair(t *testing.T) {
	for _, text := range []string{"(or (< x y) (< y x) p)", "(or (< x y) (< y z))", "(or (<= x y) (< y x))", "(=> p (< x y)) (=> q (< y x))"} {
		_, s := survey(t, text)
		assert.Empty(t, recognise.FindPairs(s), text)
	}
}

const triangle = "(<= 0 a) (<= a 2) (<= 0 b) (<= b 2) (or (= c 0) (= c 1) (= c 2)) (distinct a b) (distinct b c) (distinct a c)"

func TestDomainsAreAPartOfTheProblem(t *testing.T) {
	b, s := survey(t, triangle+"(< x y) (distinct x a)"+"(<= 0 d) (<= d 2) (distinct a d)")
	d := recognise.FindDomains(t.Context(), s)
	require.NotNil(t, d)
	assert.Len(t, d.Variables, 4)
	assert.Equal(t, b.Facts("(< x y) (distinct x a)"), d.Rest.Facts)
	assert.True(t, d.Tied && !d.Alone)

	_, s = survey(t, triangle+"(< a b)")
	assert.Nil(t, recognise.FindDomains(t.Context(), s), "too many other atoms")
}

func TestInterchangeable(t *testing.T) {
	for more, want := range map[string]bool{"": true, "(<= a 0) (<= b 1)": true, "(<= a 0) (<= b 0)": false, "(>= a 1)": false, "(distinct a (+ b 1))": false} {
		_, s := survey(t, triangle+more)
		assert.Equal(t, want, recognise.FindDomains(t.Context(), s).Interchangeable(), more)
	}
}

func TestPartsShareNoVariable(t *testing.T) {
	b := termtest.New(t)
	const small, large = "(or p (< u 3))", "(< x 3) (or q (< x y)) (or (not q) (< z y))"
	parts := recognise.FindParts(b.Store, b.Facts(small+large))
	require.Len(t, parts, 2)
	assert.Equal(t, b.Facts(large), parts[0])
	assert.Len(t, recognise.FindParts(b.Store, b.Facts(small+large+"(or p q)")), 1)
	assert.Len(t, recognise.FindParts(b.Store, b.Facts(large+"q7")), 1)
}
