package tester_test

import (
	"cmp"
	"flag"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/oracle/tester"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
)

var (
	scale     = flag.Int("scale", 1, "how many times more scripts to run")
	firstSeed = flag.Uint64("seed", 0, "the first seed")
	patience  = flag.Duration("patience", 0, "fail a check that takes longer")
	peerLimit = flag.Duration("peer-limit", 0, "let a peer pass over a check that takes longer")
	peers     = flag.String("peers", "z3", "the solvers to compare with, separated by commas")
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func scripts(n int) uint64 {
	if testing.Short() {
		n /= 4
	}
	return uint64(max(1, n) * *scale)
}

func scriptsOf(shape tester.Shape) uint64 {
	return scripts(cmp.Or(map[string]int{"packing": 12, "long": 60, "diamonds": 30, "clauses": 40, "sparse": 3, "plant": 20, "fleet": 8, "goals": 30, "sites": 40, "crew": 60, "lags": 60, "tropical": 60}[shape.Name], 120))
}

func runAll(t *testing.T, r *tester.Runner, shape tester.Shape, from, n uint64, options *idlsmt.Options) {
	t.Helper()
	for seed := *firstSeed + from; seed < *firstSeed+from+n; seed++ {
		r.Textual = seed%4 == 3
		require.NoError(t, r.Run(tester.Generate(shape, seed, options)), "shape %s, seed %d", shape.Name, seed)
	}
}

func bruteForce(shape tester.Shape) *tester.Runner {
	return &tester.Runner{Oracles: []tester.Oracle{&tester.BruteForce{Radius: shape.Radius}}}
}

func TestAgainstBruteForce(t *testing.T) {
	t.Parallel()
	for _, shape := range tester.Shapes()[:2] {
		r := bruteForce(shape)
		runAll(t, r, shape, 0, scripts(200), nil)
		assert.Positive(t, r.Tally["sat"])
		assert.Positive(t, r.Tally["unsat"])
	}
}

// configurations returns the paper's 162 for a mode, without those that it refuses.
func configurations(t *testing.T, mode idlsmt.Mode) []idlsmt.Options {
	t.Helper()
	all := []idlsmt.Options{{Mode: mode}}
	for _, s := range idlsmt.Settings() {
		if !slices.Contains([]string{"level", "prio-bounds", "prio-bools", "incimp", "explain"}, s.Name) {
			continue
		}
		var next []idlsmt.Options
		for _, o := range all {
			before := len(next)
			for _, value := range s.Values {
				varied := o
				require.NoError(t, varied.Set(s.Name, value))
				if varied.Validate() == nil {
					next = append(next, varied)
				}
			}
			if len(next) == before {
				next = append(next, o)
			}
		}
		all = next
	}
	return all
}

func TestEveryConfiguration(t *testing.T) {
	t.Parallel()
	require.Len(t, configurations(t, idlsmt.ModeSimplified), 162)
	boxed := tester.Shapes()[1]
	r, seed := bruteForce(boxed), uint64(0)
	for _, mode := range []idlsmt.Mode{idlsmt.ModeAuto, idlsmt.ModeSMT, idlsmt.ModeSeparate, idlsmt.ModeHybrid, idlsmt.ModeGlobal, idlsmt.ModeSimplified} {
		for _, options := range configurations(t, mode) {
			runAll(t, r, boxed, seed, scripts(4), &options)
			seed += scripts(4)
		}
	}
}

func startPeers(t *testing.T) (oracles []tester.Oracle) {
	t.Helper()
	for name := range strings.SplitSeq(*peers, ",") {
		if _, err := exec.LookPath(name); err != nil && os.Getenv("CI") == "" {
			t.Skipf("%s is not on PATH", name)
		}
		peer, err := tester.StartPeer(name, *peerLimit)
		require.NoError(t, err)
		t.Cleanup(func() {
			t.Logf("%s has judged %d claims, and run out of time on %d", name, peer.Judged, peer.Abstained)
			assert.NoError(t, peer.Close())
		})
		oracles = append(oracles, peer)
	}
	return oracles
}

func TestAgainstPeers(t *testing.T) {
	// What each shape is there to exercise.
	exercises := map[string][]string{
		"mixed":     {"optima", "phases", "targets", "implied-edges", "disabled-edges", "closed-edges", "left-out-edges", "separate-runs"},
		"wide":      {"exact"},
		"shop":      {"resources", "edge-finding-bounds", "overloads", "learnt-bound-literals"},
		"dense":     {"matrix", "relevancy"},
		"colouring": {"domains", "cliques", "symmetry"},
		"circuit":   {"circuits"},
		"packing":   {"local-search", "local-search-steps"},
		"program":   {"tables", "substitution", "recentring", "side-search"},
		"clauses":   {"parts", "eliminated-variables", "equivalent-variables", "subsumed-clauses"},
		"sums":      {"sums", "sum-bounds", "sum-edges", "bound-decisions", "simplex-runs", "pareto"},
		"costs":     {"flow-gains", "flows-gains", "components-gains"},
		"tropical":  {"simplex", "lp-conflicts"},
		"counts":    {"counts", "sum-booleans"},
		"project":   {"timetable", "pairs", "timetable-bounds", "timetable-absences", "overloads"},
		"plant":     {"tabu-moves"},
		"reals":     {"epsilon"},
		"hours":     {"scaling"},
		"durations": {"slacks"},
		"sparse":    {"postponed-variables"},
		"diamonds":  {"bounds"},
		"functions": {"function-lemmas", "followed-hints"},
		"pipeline":  {"classes", "class-implications"},
		"fleet":     {"dispatch", "dispatched-tasks"},
		"choices":   {"values", "skipped-values", "hull-bounds", "branching-decisions"},
		"products":  {"product-bounds", "product-lemmas"},
		"lags":      {"orders"},
		"ranks":     {"ranks", "unfounded-sets"},
		"goals":     {"batched-objectives"},
		"long":      {"simplified-active-edges", "simplified-implied-edges", "simplified-booleans", "simplified-unified-nodes"},
	}
	// These are in no plan, and show in the counters.
	all := []string{"elimination", "equivalence", "subsumption", "ranking", "pinning", "postponement", "cores", "partial-sums", "tabu", "neighbourhoods", "lower-bounds", "hulls", "branchings", "fixing", "flows", "components", "jumps", "relaxation", "loads", "dives", "blocks", "serial", "baseline"}
	if build.Checked { // otherwise the search is done with such small problems before these jobs have a turn
		exercises["sites"] = []string{"lp-conflicts", "lp-implications", "lp-cuts", "lp-decisions", "relaxation-gains", "dives-gains", "jumps-gains"}
		exercises["crew"] = []string{"load-sums"}
		exercises["lags"] = []string{"orders", "blocks-gains", "serial-gains"}
	}
	for _, shape := range tester.Shapes() {
		all = append(all, exercises[shape.Name]...)
		t.Run(shape.Name, func(t *testing.T) {
			t.Parallel()
			r := &tester.Runner{Oracles: startPeers(t), Patience: *patience}
			if shape.Nonlinear {
				r = bruteForce(shape)
			}
			runAll(t, r, shape, 0, scriptsOf(shape), nil)
			t.Logf("%d sat, %d unsat, %d unknown (%d incomplete), %d optima", r.Tally["sat"], r.Tally["unsat"], r.Tally["unknown"], r.Tally["incomplete"], r.Tally["optima"])
			assert.LessOrEqual(t, 100*r.Tally["incomplete"], r.Tally["sat"]+r.Tally["unsat"])
			for _, name := range exercises[shape.Name] {
				assert.True(t, r.Tally[name] > 0 || testing.Short(), "no script exercised %s", name)
			}
		})
	}
	assert.Subset(t, all, technique.Names())
}

func TestCertificates(t *testing.T) {
	for _, shape := range tester.Shapes() {
		t.Run(shape.Name, func(t *testing.T) {
			t.Parallel()
			r := &tester.Runner{Certified: true, Patience: *patience}
			runAll(t, r, shape, 0, scriptsOf(shape), nil)
			t.Logf("%d certificates, %d answers without one", r.Tally["certificates"], r.Tally["uncertified"])
			if shape.Name == "costs" {
				assert.Positive(t, r.Tally["certified-parts"])
			}
			if shape.Nonlinear {
				assert.Positive(t, r.Tally["certificates"], "a conflict without those terms has one")
				return
			}
			assert.LessOrEqual(t, 100*r.Tally["uncertified"], r.Tally["certificates"])
		})
	}
}

// An oracle with too small a radius makes the solver look wrong.
func TestFailureIsShrunk(t *testing.T) {
	r := &tester.Runner{Oracles: []tester.Oracle{&tester.BruteForce{Radius: 0}}}
	var err error
	for seed := uint64(0); err == nil && seed < 100; seed++ {
		err = r.Run(tester.Generate(tester.Shapes()[2], seed, &idlsmt.Options{}))
	}
	require.ErrorContains(t, err, "(check-sat-assuming (")
	assert.LessOrEqual(t, strings.Count(err.Error(), "(assert"), 2)
}
