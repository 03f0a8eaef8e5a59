package machines_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/difference"
	"github.com/idlsmt/idlsmt/internal/propagators/machines"
	"github.com/idlsmt/idlsmt/internal/propagators/searchtest"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

var subject = searchtest.Subject{Table: propagators.Table{difference.Kind, machines.Kind}, Config: searchtest.Auto}

// machine keeps tasks apart, where a variable is its task's start plus a shift.
func machine(name string, durations, shifts []int) (text string) {
	for i := range durations {
		for j := range i {
			text += fmt.Sprintf("(or (<= (+ %[1]s%[2]d %[4]d) %[1]s%[3]d) (<= (+ %[1]s%[3]d %[5]d) %[1]s%[2]d))",
				name, i, j, durations[i]-shifts[i]+shifts[j], durations[j]-shifts[j]+shifts[i])
		}
	}
	return text
}

func TestAgainstBruteForce(t *testing.T) {
	var overloads, moves uint64
	for _, r := range subject.AgainstBruteForce(t, 8, func(r *rand.Rand) (text string) {
		var durations, shifts []int
		for i := range 4 {
			durations, shifts = append(durations, 1+r.IntN(3)), append(shifts, r.IntN(3))
			text += fmt.Sprintf("(>= x%d %d) (<= x%[1]d %[3]d)", i, r.IntN(3), 4+r.IntN(5))
		}
		return text + machine("x", durations, shifts)
	}) {
		overloads, moves = overloads+r.Counts["overloads"], moves+r.Counts["edge-finding-bounds"]
	}
	assert.Positive(t, overloads)
	assert.Positive(t, moves)
}

func TestTheCoreIsTheOverloadedMachine(t *testing.T) {
	b := termtest.New(t)
	windows := func(name string, last int) (text string) {
		for i := range 12 {
			text += fmt.Sprintf("(>= %s%d 0) (<= %[1]s%[2]d %d)", name, i, last)
		}
		return text
	}
	durations, shifts := []int{5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5}, make([]int, 12)
	overloaded := windows("x", 54) + machine("x", durations, shifts)
	r := subject.Solve(t, b, b.Tracked(windows("y", 55)+machine("y", durations, shifts)+overloaded))
	assert.Equal(t, uint64(1), r.Counts["overloads"])
	assert.ElementsMatch(t, b.Formulas(overloaded), r.Core)
}
