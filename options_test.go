package idlsmt_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
)

func parse(t *testing.T, settings string) (o idlsmt.Options) {
	t.Helper()
	for setting := range strings.FieldsSeq(settings) {
		name, value, _ := strings.Cut(setting, "=")
		require.NoError(t, o.Set(name, value))
	}
	return o
}

func TestSettingsRoundTrip(t *testing.T) {
	for _, s := range idlsmt.Settings() {
		var o idlsmt.Options
		value, err := o.Get(s.Name)
		require.NoError(t, err)
		assert.Equal(t, s.Default, value)
		for _, want := range s.Values {
			require.NoError(t, o.Set(s.Name, want))
			value, _ = o.Get(s.Name)
			assert.Equal(t, want, value)
		}
		assert.ErrorContains(t, o.Set(s.Name, "-nonsense"), s.Name+" cannot be '-nonsense'")
	}
	require.ErrorIs(t, new(idlsmt.Options).Set("colour", "red"), idlsmt.ErrUnknownSetting)
	for text, bytes := range map[string]uint64{"4GiB": 4 << 30, "1.5gb": 1.5e9, "500M": 5e8, "12": 12, "0": 0} {
		assert.Equal(t, bytes, parse(t, "memory="+text).Memory)
	}
}

func TestSenselessOptionsSayWhy(t *testing.T) {
	for settings, why := range map[string]string{
		"explain=lazy":                    "chooses for itself",
		"mode=sp incimp=on":               "no graph",
		"mode=sp level=2":                 "level 0",
		"mode=smt level=1":                "every constraint is in the graph",
		"mode=smt explain=simple":         "ordinary edges",
		"mode=gp level=0 prio-bools=low":  "no graph",
		"mode=gp+s level=0":               "no graph to simplify",
		"mode=hybrid prio-bounds=high":    "separate propagators move the bounds",
		"mode=gp disable=cliques,domains": "only mode auto",
	} {
		_, err := idlsmt.New(parse(t, settings))
		assert.ErrorContains(t, err, why, settings)
	}
	for _, o := range []idlsmt.Options{{Mode: "fast"}, {Level: "default"}, {Threads: -1}, {Timeout: -1}, {Disable: []string{"magic"}}} {
		assert.Error(t, newSolver().SetOptions(o), "%+v", o)
	}
}

func countsOf(t *testing.T, settings string, build func(*idlsmt.Solver) idlsmt.Term) map[string]uint64 {
	t.Helper()
	s := solverWith(t, parse(t, settings))
	require.NoError(t, s.Assert(build(s)))
	verdict(t, s)
	return s.Stats().Counts
}

func TestLevelDecidesWhatEntersTheGraph(t *testing.T) {
	// Each constraint is x ≤ y in some disguise, and meets y + 1 < x. Only separate propagators crawl.
	for enters, disguise := range []func(s *idlsmt.Solver, x, y, b idlsmt.Term) idlsmt.Term{
		func(s *idlsmt.Solver, x, y, b idlsmt.Term) idlsmt.Term { return s.Implies(b, s.Le(x, y)) },
		func(s *idlsmt.Solver, x, y, b idlsmt.Term) idlsmt.Term { return s.Implies(b, s.Eq(x, y)) },
		func(s *idlsmt.Solver, x, y, b idlsmt.Term) idlsmt.Term { return s.Eq(b, s.Eq(x, y)) },
	} {
		for level, name := range []string{"0", "1", "2", "3"} {
			counts := countsOf(t, "mode=gp level="+name, func(s *idlsmt.Solver) idlsmt.Term {
				x, y, b := s.IntVar(), s.IntVar(), s.BoolVar()
				zero, top := s.Int(0), s.Int(1000)
				return s.And(s.Le(zero, x), s.Le(zero, y), s.Le(x, top), s.Le(y, top), s.Lt(s.Add(y, s.Int(1)), x), b, disguise(s, x, y, b))
			})
			assert.Equal(t, level <= enters, counts["bound-changes"] > 500, "constraint of level %d at level %d", enters+1, level)
		}
	}
}

func TestEachOptionChangesTheSearch(t *testing.T) {
	run := func(settings string) map[string]uint64 {
		s := solverWith(t, parse(t, settings))
		makespan := addShop(t, s, 8)
		slack, idle := s.IntVar(), s.IntVar()
		require.NoError(t, s.Assert(s.Le(makespan, s.Int(230)), s.Le(slack, idle), s.Or(s.Eq(idle, makespan), s.Eq(s.Add(idle, s.Int(1)), makespan))))
		require.NoError(t, s.Assert(s.Or(s.Lt(idle, slack), s.Lt(makespan, slack), s.Ge(slack, s.Int(0)))))
		require.NoError(t, s.Minimize(makespan))
		verdict(t, s)
		return s.Stats().Counts
	}
	all := map[string]map[string]uint64{}
	for _, settings := range []string{
		"", "threads=2", "mode=smt", "mode=smt incimp=off", "mode=sp", "mode=sp explain=simple", "mode=hybrid", "mode=hybrid prio-bools=low",
		"mode=gp", "mode=gp+s", "mode=gp incimp=on", "mode=gp explain=simple", "mode=gp explain=lazy", "mode=gp prio-bounds=high prio-bools=low",
		"mode=gp level=1",
	} {
		counts := run(settings)
		for other, otherCounts := range all {
			assert.False(t, maps.Equal(counts, otherCounts), "%q does the same as %q", settings, other)
		}
		all[settings] = counts
	}
	for settings, counters := range map[string][2]string{
		"mode=smt":    {"implied-edges graph-runs", "bound-changes separate-runs learnt-bound-literals"},
		"mode=sp":     {"separate-runs learnt-bound-literals disabled-edges", "graph-runs potential-repairs bounds-runs"},
		"mode=hybrid": {"separate-runs graph-runs", "bounds-runs implied-edges"},
		"mode=gp":     {"bounds-runs graph-runs closed-edges", "separate-runs implied-edges simplified-implied-edges"},
		"mode=gp+s":   {"bounds-runs simplified-booleans", "separate-runs"},
	} {
		for name := range strings.FieldsSeq(counters[0]) {
			assert.Positive(t, all[settings][name], "%s in %s", name, settings)
		}
		for name := range strings.FieldsSeq(counters[1]) {
			assert.Zero(t, all[settings][name], "%s in %s", name, settings)
		}
	}
}

func TestDisequalitiesAreSplitOnDemand(t *testing.T) {
	decisions := func(settings string) uint64 {
		return countsOf(t, settings, func(s *idlsmt.Solver) idlsmt.Term {
			var vars, rules []idlsmt.Term
			for i := range int64(6) {
				vars = append(vars, s.IntVar())
				rules = append(rules, s.Ge(vars[i], s.Int(10*i)), s.Le(vars[i], s.Int(100)))
			}
			return s.And(append(rules, s.Distinct(vars...))...)
		})["decisions"]
	}
	assert.Zero(t, decisions("mode=gp level=2"), "the lower bounds differ already")
	assert.Positive(t, decisions("mode=gp level=3"))
}

// The first stage to see a contradiction ends the check, so the counters show which ran first.
func TestPrioritiesOrderTheStages(t *testing.T) {
	cycle := func(s *idlsmt.Solver) idlsmt.Term {
		x, y, z, b := s.IntVar(), s.IntVar(), s.IntVar(), s.BoolVar()
		rules := []idlsmt.Term{s.Le(x, y), s.Lt(s.Add(y, s.Int(1)), x), b, s.Implies(b, s.Eq(x, z))}
		for _, v := range []idlsmt.Term{x, y, z} {
			rules = append(rules, s.Le(s.Int(0), v), s.Le(v, s.Int(1000)))
		}
		return s.And(rules...)
	}
	assert.Less(t, countsOf(t, "mode=hybrid", cycle)["bound-changes"], uint64(20))
	assert.Greater(t, countsOf(t, "mode=hybrid prio-bools=low", cycle)["bound-changes"], uint64(500))
	assert.Zero(t, countsOf(t, "mode=gp level=1", cycle)["separate-runs"])
	assert.Positive(t, countsOf(t, "mode=gp level=1 prio-bools=low", cycle)["separate-runs"])
	assert.Zero(t, countsOf(t, "mode=gp prio-bools=medium", cycle)["bounds-runs"])
	assert.Positive(t, countsOf(t, "mode=gp prio-bools=medium prio-bounds=high", cycle)["bounds-runs"])
}

func TestDisableLeavesATechniqueOut(t *testing.T) {
	for settings, plan := range map[string]string{"": "graph,bounds,resources", "disable=resources": "graph,bounds", "disable=bounds,matrix,targets": "graph,phases"} {
		s := solverWith(t, parse(t, settings))
		addShop(t, s, 4)
		verdict(t, s)
		assert.Equal(t, plan, s.Stats().Plan)
	}
}
