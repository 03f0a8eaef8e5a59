package cluster

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/cluster/handover"
)

const variables = "(declare-const x Int)(declare-const y Int)(declare-const p Bool)"

func TestPrintsWhatIdlsmtWould(t *testing.T) {
	for name, text := range map[string]string{
		"queries": `(set-option :print-success true)(set-info :status sat)` + variables +
			`(assert (and p (= x 3) (= y (- 2))))(echo "a")(check-sat)(get-model)(get-value ((+ x y)))(exit)(check-sat)`,
		"core": `(set-option :produce-unsat-cores true)(set-option :produce-unsat-assumptions true)` + variables +
			`(assert (! (=> p (< x y)) :named a))(assert (! (< y x) :named b))(check-sat-assuming (p))(get-unsat-core)(get-unsat-assumptions)(get-model)`,
		"lexicographic": variables + `(assert (<= 0 x y 9))(assert (=> p (< x 4)))(assert-soft p)(maximize x)(minimize y)(check-sat)(get-objectives)(get-model)`,
		"reals":         `(declare-const u Real)(declare-const v Real)(assert (<= (/ 1 3) u (- v 0.5)))(minimize v)(check-sat)(get-objectives)(get-model)`,
		"sum of reals": `(declare-const u Real)(declare-const v Real)(declare-const p Bool)(declare-const q Bool)(assert (<= 0 u 9))(assert (<= 0 v 9))
			(assert (ite p (>= (- u v) 2.5) (>= (- v u) 3)))(assert (ite q (>= u 4) (>= v 1)))(minimize (+ u (* 2 v)))(check-sat)(get-objectives)`,
		"not attained": `(declare-const u Real)(assert (< 1 u 2))(minimize u)(check-sat)(get-objectives)`,
		"unbounded":    variables + `(assert (< x y))(maximize x)(check-sat)(get-objectives)`,
		"no optimum":   variables + `(assert (< x y x))(maximize x)(check-sat)(get-objectives)`,
		"rejected":     variables + `(assert (< x z))(check-sat)(get-model)`,
		"functions":    variables + `(declare-fun f (Int) Int)(assert (and p (= x 1) (= y 2) (= (f x) 5) (= (f y) 6)))(check-sat)(get-value ((f 2)))`,
		"enumeration":  `(declare-datatype C ((r) (g) (|b b|)))(declare-const c C)(declare-const d C)(assert (distinct c d r))(assert (= c g))(check-sat)(get-model)`,
		"scope":        "(push 1)(declare-const q Int)(pop 1)(push 1)(declare-const |a%\nb| Int)(assert (< 0 |a%\nb| 2))(check-sat)(get-model)",
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t, text)
			assert.Equal(t, alone(t, text), f.solve(), "whole")
			f = newFixture(t, text)
			f.presplit(6)
			assert.Equal(t, alone(t, text), f.solve(), "in parts")
		})
	}
}

func TestAPartThatRunsOutOfTimeIsSplitAgain(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs the larger problem")
	}
	f := newFixture(t, refutable(t))
	f.withProof()
	f.PartLimit, f.Parts = time.Microsecond, 2
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	f.Progress = func(p Progress) {
		if p.Parts > 2 {
			stop()
		}
	}
	replies, err := f.try(ctx)
	require.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, "unknown\n", replies)

	f.PartLimit, f.Progress = time.Minute, func(p Progress) { f.last = p }
	assert.Equal(t, "unsat\n", f.solve())
	assert.Greater(t, f.last.Parts, 2)
	f.requireCertified()
}

func TestTheFirstModelStopsTheRest(t *testing.T) {
	f := newFixture(t, variables+"(check-sat)")
	f.presplit(40)
	assert.Equal(t, "sat\n", f.solve())
	assert.Less(t, len(f.results()), 20)
}

func TestLaterPartsHaveToBeatTheBest(t *testing.T) {
	f := newFixture(t, generated(t, "jobshop", map[string]int{"jobs": 5, "machines": 4}))
	f.presplit(8)
	f.Workers = 1
	assert.Equal(t, alone(t, f.text), f.solve())
	costs := map[string]bool{}
	for _, path := range f.results() {
		var r result
		require.NoError(t, load(path, &r))
		if r.HasModel {
			costs[r.Costs[0].RatString()] = true
		}
	}
	assert.Less(t, len(costs), 4, "most parts repeat an earlier model")

	// Whichever result is lost, the others still name the model that they could not beat.
	for _, path := range f.results() {
		require.NoError(t, os.Truncate(path, 10))
		assert.Equal(t, alone(t, f.text), f.solve())
	}
}

// Only the work on the machines proves this optimum, and that is stated once there is a model.
func TestLaterPartsStartFromTheBest(t *testing.T) {
	if testing.Short() || build.Checked {
		t.Skip("it needs the larger problem")
	}
	f := newFixture(t, generated(t, "workers", map[string]int{"jobs": 6, "machines": 3}))
	f.Settings = map[string]string{"resource-limit": "30000"}
	want := f.solve()
	require.Regexp(t, "^sat\n", want)
	var best result
	require.NoError(t, load(f.results()[0], &best))
	best.End = searching
	require.NoError(t, store(f.folder().fileOf(results, "model"), best))
	f.presplit(3)
	assert.Equal(t, want, f.solve())
	assert.Equal(t, 3, f.last.Parts)
}

func TestAModelOutlivesAPartThatDoesNotEnd(t *testing.T) {
	f := newFixture(t, generated(t, "jobshop", map[string]int{"jobs": 20, "machines": 20}))
	f.PartLimit = time.Hour
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	f.Progress = func(p Progress) {
		if p.Best != nil {
			stop()
		}
	}
	_, err := f.try(ctx)
	require.ErrorIs(t, err, context.Canceled)

	f.Settings = map[string]string{"timeout": "1ms"}
	assert.Regexp(t, `^unknown\n.*\n.*\(interval .* \d+\)`, f.solve())
}

func TestAFailedCallLeavesTheCertificate(t *testing.T) {
	f := newFixture(t, "(assert false)(check-sat)")
	f.withProof()
	require.Equal(t, "unsat\n", f.solve())
	f.Dir = filepath.Join(f.Path, "no folder")
	_, err := f.try(t.Context())
	require.Error(t, err)
	f.requireCertified()
}

func TestTheWholeProblemCanEndBeforeItsParts(t *testing.T) {
	f := newFixture(t, refutable(t))
	f.withProof()
	f.presplit(3)
	f.Workers = workersForWhole
	f.wrapWorker(`[ "$5" = whole ] || exec sleep 600`)
	assert.Equal(t, "unsat\n", f.solve())
	f.requireCertified()
	assert.Empty(t, f.warnings)
}

func TestThePartsGoOnIfTheWholeIsGivenUp(t *testing.T) {
	f := newFixture(t, refutable(t))
	f.presplit(3)
	f.Workers, f.Settings = workersForWhole, map[string]string{"resource-limit": "1"}
	f.wrapWorker(`until [ "$5" = whole ] || [ -e "$3/results/whole.json" ]; do sleep 0.05; done`)
	assert.Equal(t, "unknown\n", f.solve())
	assert.Equal(t, 3, f.last.Done)
}

func TestAKilledWorkerRunsAgain(t *testing.T) {
	f := newFixture(t, refutable(t))
	f.presplit(4)
	f.wrapWorker(`mkdir "$0/$5" 2>/dev/null && kill -9 $$`)
	assert.Equal(t, "unsat\n", f.solve())
	assert.Len(t, f.warnings, 4)
}

func TestWorkersThatAlwaysDieAreAnError(t *testing.T) {
	f := newFixture(t, refutable(t))
	f.wrapWorker(`echo no such folder >&2; exit 1`)
	replies, err := f.try(t.Context())
	require.ErrorContains(t, err, "3 workers in turn have left no result")
	assert.Empty(t, replies)
}

func TestDamageCostsOnlyItsOwnPart(t *testing.T) {
	f := newFixture(t, refutable(t))
	f.withProof()
	f.presplit(6)
	require.Equal(t, "unsat\n", f.solve())
	notes := f.wrapWorker(`touch "$0/$5"`)
	reruns := func() int {
		assert.Equal(t, "unsat\n", f.solve())
		f.requireCertified()
		started, err := os.ReadDir(notes)
		require.NoError(t, err)
		return len(started)
	}
	assert.Zero(t, reruns())
	require.NoError(t, os.Remove(f.folder().fileOf(results, nameOf(nil))))
	assert.Zero(t, reruns(), "the parts say how they were split")

	paths := f.results()
	f.presplit(6) // or two halves that are both lost would run as one
	require.NoError(t, os.Truncate(paths[0], 100))
	text, err := os.ReadFile(paths[1])
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(paths[1], []byte(strings.Replace(string(text), `"holds":`, `"holds_":`, 1)), 0o600))
	var r result
	require.NoError(t, load(paths[2], &r))
	require.NoError(t, os.Truncate(f.folder().certificateOf(&r), 20))
	assert.Equal(t, 3, reruns())
	assert.Len(t, f.warnings, 3)
}

func TestAModelIsCheckedAgainstTheScript(t *testing.T) {
	good := newFixture(t, variables+"(assert (< x y))(check-sat)")
	require.Equal(t, "sat\n", good.solve())
	var r result
	require.NoError(t, load(good.results()[0], &r))

	f := newFixture(t, variables+"(assert (< x y x))(check-sat)")
	f.presplit(1)
	r.Script = digest([]byte(f.text))
	require.NoError(t, store(f.results()[0], r))
	assert.Equal(t, "unsat\n", f.solve())
	require.Len(t, f.warnings, 1)
	assert.Contains(t, f.warnings[0], "violates an assertion")
}

func TestACertificateNeedsOneForEachPart(t *testing.T) {
	f := newFixture(t, "(declare-const |x%\n| Int)(assert (< |x%\n| 0 |x%\n|))(check-sat)")
	f.presplit(3)
	require.Equal(t, "unsat\n", f.solve())
	f.withProof()
	require.Equal(t, "unsat\n", f.solve())
	f.requireCertified()
}

func TestAPartThatIsGivenUpLeavesTheAnswerOpen(t *testing.T) {
	f := newFixture(t, refutable(t)+"(get-info :reason-unknown)")
	f.text = strings.Replace(f.text, "(exit)", "", 1)
	require.NoError(t, os.WriteFile(f.Path, []byte(f.text), 0o600))
	f.presplit(3)
	f.Settings = map[string]string{"resource-limit": "1"}
	assert.Equal(t, "unknown\n(:reason-unknown resourceout)\n", f.solve())
	f.Settings = nil
	assert.True(t, strings.HasPrefix(f.solve(), "unsat\n"))
}

func TestTheLeavesCoverAllWhateverTheResults(t *testing.T) {
	p, q := handover.Case{Formula: "p", Holds: true}, handover.Case{Formula: "q", Holds: true}
	tree := newTree(1)
	tree.add(&result{task: task{Cube: handover.Cube{p, q}}, End: proved})
	tree.add(&result{task: task{Cube: handover.Cube{q}}, End: proved}) // of another split
	var open []string
	for _, n := range tree.leaves() {
		if n.result == nil {
			open = append(open, n.cube[len(n.cube)-1].String())
		}
	}
	assert.ElementsMatch(t, []string{"(not p)", "(not q)"}, open)
	tree.add(&result{task: task{Cube: handover.Cube{p}}, End: proved})
	assert.Len(t, tree.leaves(), 2)
}

func TestOneCoordinatorAtATime(t *testing.T) {
	f := newFixture(t, "(check-sat)")
	s, err := readScript(f.Path)
	require.NoError(t, err)
	_, lock, err := openFolder(f.Dir, s)
	require.NoError(t, err)
	defer lock.Close()
	_, err = f.try(t.Context())
	require.ErrorContains(t, err, "in use by another idlbench")
}

func TestAWorkerOfAnEarlierRunDoesNothing(t *testing.T) {
	f := newFixture(t, "(check-sat)")
	require.Equal(t, "sat\n", f.solve())
	require.NoError(t, os.Remove(f.results()[0]))
	require.NoError(t, Work(t.Context(), string(f.folder()), "old", nameOf(nil)))
	assert.Empty(t, f.results())
	require.ErrorIs(t, Work(t.Context(), filepath.Join(f.Dir, "absent"), "old", nameOf(nil)), os.ErrNotExist)
}
