package benchmarks

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/smtlib"
)

// puzzle is a tiny instance with a judge of schedules that shares nothing with the encoders.
type puzzle struct {
	text   string
	starts int // the first is 0, and the last is the makespan
	limit  int // latest start worth trying
	// allows judges the first few starts, and may leave some checks until it has them all.
	allows func(starts []int) bool
}

// leastMakespan tries every schedule, and returns -1 if none is allowed.
func (p puzzle) leastMakespan(starts []int) int {
	switch {
	case !p.allows(starts):
		return -1
	case len(starts) == p.starts:
		return starts[len(starts)-1]
	}
	best := -1
	for time := range p.limit + 1 {
		if m := p.leastMakespan(append(starts, time)); m >= 0 && (best < 0 || m < best) {
			best = m
		}
	}
	return best
}

func row(numbers ...int) string { return strings.Trim(fmt.Sprint(numbers), "[]") + "\n" }

func shopPuzzle(r random) puzzle {
	const jobs, machines = 3, 2
	p := puzzle{text: row(jobs, machines), starts: jobs*machines + 2}
	var machine, duration []int
	for range jobs {
		a, b, c, d := r.below(machines), r.below(4), r.below(machines), r.between(1, 2)
		machine, duration = append(machine, a, c), append(duration, b, d)
		p.text += row(a, b, c, d)
		p.limit += b + d
	}
	p.allows = func(starts []int) bool {
		ops := starts[1:]
		last := len(ops) - 1
		for i := range last {
			before := ops[i]+duration[i] <= ops[last]
			if last == len(machine) || i/machines == last/machines {
				if !before {
					return false
				}
			} else if machine[i] == machine[last] && max(ops[i], ops[last]) < min(ops[i]+duration[i], ops[last]+duration[last]) {
				return false
			}
		}
		return true
	}
	return p
}

// projectPuzzle draws the lags of four activities, and leaves the resources to its caller.
func projectPuzzle(r random, header string, resourcesAllow func(starts []int, time int) bool) puzzle {
	const nodes = 6
	p := puzzle{text: header, starts: nodes, limit: 11}
	var lags [][3]int
	for i := range nodes {
		var successors []int
		lengths := ""
		for j := 1; j < nodes && i < nodes-1; j++ {
			length := r.between(-3, 2)
			if j == nodes-1 {
				length = r.between(1, 2)
			} else if j == i || r.below(4) > 0 {
				continue
			}
			successors, lags = append(successors, j), append(lags, [3]int{i, j, length})
			lengths += fmt.Sprintf(" [%d]", length)
		}
		p.text += strings.TrimSpace(row(append([]int{i, 1, len(successors)}, successors...)...)) + lengths + "\n"
	}
	p.allows = func(starts []int) bool {
		for _, l := range lags {
			if max(l[0], l[1]) < len(starts) && starts[l[1]]-starts[l[0]] < l[2] {
				return false
			}
		}
		for time := 0; len(starts) == nodes && time <= p.limit+2; time++ {
			if !resourcesAllow(starts, time) {
				return false
			}
		}
		return true
	}
	return p
}

func rcpspPuzzle(r random) puzzle {
	var duration [6]int
	var demand [6][2]int
	capacity := [2]int{r.between(2, 5), r.between(3, 6)}
	p := projectPuzzle(r, "4 2 0 0\n", func(starts []int, time int) bool {
		var use [2]int
		for i, start := range starts {
			if start <= time && time < start+duration[i] {
				use[0], use[1] = use[0]+demand[i][0], use[1]+demand[i][1]
			}
		}
		return use[0] <= capacity[0] && use[1] <= capacity[1]
	})
	for i := range duration {
		if i > 0 && i < len(duration)-1 {
			duration[i], demand[i] = min(r.below(6), 2), [2]int{r.below(4), r.between(1, 3)}
		}
		p.text += row(i, 1, duration[i], demand[i][0], demand[i][1])
	}
	p.text += row(capacity[:]...)
	return p
}

func prodConsPuzzle(r random) puzzle {
	var change [6]int
	var low, high int
	p := projectPuzzle(r, "4 1\n", func(starts []int, time int) bool {
		level := 0
		for i, start := range starts {
			if start <= time {
				level += change[i]
			}
		}
		return low <= level && level <= high
	})
	final := 0
	for i := range change {
		change[i] = r.between(-3, 3)
		final += change[i]
		p.text += row(i, 1, change[i])
	}
	low, high = final-r.between(-1, 4), final+r.below(4)
	p.text += row(low) + row(high)
	return p
}

func solveWithGlobals(t *testing.T, format, text string, makespan int64) string {
	t.Helper()
	var script, replies strings.Builder
	require.NoError(t, Convert(&script, strings.NewReader(text), ConvertOptions{Format: format, Makespan: &makespan, Globals: true}))
	interpreter, err := smtlib.New(smtlib.Config{Stdout: &replies})
	require.NoError(t, err)
	require.NoError(t, interpreter.Run(t.Context(), strings.NewReader(script.String())))
	return replies.String()
}

func TestConvertAgreesWithBruteForce(t *testing.T) {
	for format, draw := range map[string]func(random) puzzle{"jobshop": shopPuzzle, "rcpsp-max": rcpspPuzzle, "prodcons": prodConsPuzzle} {
		t.Run(format, func(t *testing.T) {
			t.Parallel()
			var scripts, texts, want []string
			ask := func(p puzzle, makespan int, answer string) {
				scripts = append(scripts, converted(t, format, p.text, new(int64(makespan))))
				assert.Equal(t, answer+"\n", solveWithGlobals(t, format, p.text, int64(makespan)), p.text)
				texts, want = append(texts, fmt.Sprintf("makespan %d\n%s", makespan, p.text)), append(want, answer)
			}
			for seed := range uint64(40) {
				p := draw(newRandom(seed))
				if best := p.leastMakespan([]int{0}); best < 0 {
					ask(p, 100, "unsat")
				} else {
					ask(p, best, "sat")
					ask(p, best-1, "unsat")
				}
			}
			assert.True(t, slices.Contains(want, "sat"))
			for i, output := range z3(t, scripts...) {
				assert.Equal(t, []string{want[i]}, answers(output), texts[i])
			}
		})
	}
}
