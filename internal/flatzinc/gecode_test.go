package flatzinc_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/flatzinc"
	"github.com/idlsmt/idlsmt/internal/flatzinc/model"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
)

var (
	models    = flag.Uint64("models", 600, "how many random models to compare with Gecode")
	firstSeed = flag.Uint64("seed", 0, "that of the first model")
)

// need skips a test without a program, except in CI.
func need(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") == "" {
		t.Skip(program, "is not on PATH")
	}
}

// solutions returns each as its sorted lines, and what follows the last.
func solutions(output string) (all []string, end string) {
	blocks := strings.Split(output, "----------\n")
	for _, block := range blocks[:len(blocks)-1] {
		all = append(all, strings.Join(slices.Sorted(strings.Lines(block)), ""))
	}
	return all, blocks[len(blocks)-1]
}

func objectives(all []string) (values []int) {
	for _, solution := range all {
		var value int
		_, rest, _ := strings.Cut(solution, "x0 =")
		_, _ = fmt.Sscanf(rest, "%d", &value)
		values = append(values, value)
	}
	return values
}

func (g *generator) config() flatzinc.Config {
	c := flatzinc.Config{All: true, Free: g.IntN(2) == 0, Options: idlsmt.Options{Seed: g.Uint64N(3), Threads: pick(g, 1, 1, 1, 1, 1, 2)}}
	switch g.IntN(6) {
	case 0:
		c.Options.Mode = pick(g, idlsmt.ModeSMT, idlsmt.ModeSeparate, idlsmt.ModeHybrid, idlsmt.ModeGlobal, idlsmt.ModeSimplified)
	case 1:
		c.Options.Disable = times(5, func() string { return pick(g, technique.Names()...) })
	}
	return c
}

func TestRandomModelsHaveGecodesSolutions(t *testing.T) {
	need(t, "fzn-gecode")
	count := *models
	if testing.Short() {
		count /= 10
	} else if build.Checked {
		count /= 3 // each takes three times as long
	}
	var solvable atomic.Uint64
	group, ctx := errgroup.WithContext(t.Context())
	group.SetLimit(runtime.GOMAXPROCS(0))
	for seed := *firstSeed; seed < *firstSeed+count && ctx.Err() == nil; seed++ {
		group.Go(func() error {
			g := generate(seed)
			config := g.config()
			found, err := compare(t.Context(), g, config)
			if err != nil {
				return fmt.Errorf("seed %d, %+v: %w\n%s", seed, config, err, g.forIdlsmt())
			}
			solvable.Add(uint64(min(found, 1)))
			return nil
		})
	}
	require.NoError(t, group.Wait())
	t.Logf("%d of %d models have solutions", solvable.Load(), count)
	assert.Greater(t, 4*solvable.Load(), count)
}

// compare returns the number of solutions.
func compare(ctx context.Context, g *generator, config flatzinc.Config) (int, error) {
	gecode := exec.CommandContext(ctx, "fzn-gecode", "-a", "-")
	gecode.Stdin = strings.NewReader(g.forGecode())
	theirs, err := gecode.CombinedOutput()
	if err != nil {
		return 0, fmt.Errorf("%w: %s", err, theirs)
	}
	want, wantEnd := solutions(string(theirs))
	want = slices.Compact(slices.Sorted(slices.Values(want)))

	var ours strings.Builder
	config.Stdout, config.Stderr = &ours, &ours
	if err := flatzinc.Run(ctx, strings.NewReader(g.forIdlsmt()), config); err != nil {
		return 0, err
	}
	got, end := solutions(ours.String())
	if end != wantEnd {
		return 0, fmt.Errorf("it ends in %q, and Gecode in %q", end, wantEnd)
	}
	if g.goal == "satisfy" || len(want) == 0 {
		if diff := cmp.Diff(want, slices.Sorted(slices.Values(got))); diff != "" {
			return 0, errors.New(diff)
		}
		return len(want), nil
	}
	steps, best := objectives(got), slices.Min(objectives(want))
	if g.goal == "maximize x0" {
		best = slices.Max(objectives(want))
	}
	if steps[len(steps)-1] != best || slices.ContainsFunc(got, func(s string) bool { return !slices.Contains(want, s) }) {
		return 0, fmt.Errorf("the best is %d, but it finds %q", best, got)
	}
	return len(want), nil
}

// The check is what stands between a fault of the solver and the user, so it has to reject too.
func TestTheCheckAcceptsExactlyTheSolutions(t *testing.T) {
	for seed := range uint64(300) {
		g := generate(seed)
		text := strings.ReplaceAll(strings.ReplaceAll(g.declarations, " :: output_var", ""), ";", " :: output_var;") + g.ours + "solve satisfy;"
		m, err := model.Read(strings.NewReader(text))
		require.NoError(t, err)
		values := make(model.Solution, len(m.Variables))
		var count func(v int) int
		count = func(v int) (accepted int) {
			if v == len(values) {
				return map[bool]int{true: 1}[m.Check(values) == nil]
			}
			for value := range m.Variables[v].Domain.Values {
				values[v] = num.Of(value)
				accepted += count(v + 1)
			}
			return accepted
		}
		const most = 300
		if accepted := count(1); accepted <= most {
			require.Equal(t, accepted, strings.Count(run(t, text, flatzinc.Config{All: true}), "----------"), text)
		}
	}
}
