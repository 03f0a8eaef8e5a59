package flatzinc_test

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/flatzinc"
	"github.com/idlsmt/idlsmt/internal/flatzinc/model"
)

func run(t *testing.T, text string, config flatzinc.Config) string {
	t.Helper()
	var out strings.Builder
	config.Stdout, config.Stderr = &out, &out
	require.NoError(t, flatzinc.Run(t.Context(), strings.NewReader(text), config))
	return out.String()
}

func TestOutput(t *testing.T) {
	const x = "var 1..3: x :: output_var;"
	const upwards = "solve :: int_search([x], input_order, indomain_min, complete) "
	for _, c := range []struct {
		text   string
		config flatzinc.Config
		want   string
	}{
		{x + upwards + "satisfy;", flatzinc.Config{}, "x = 1; -"},
		{x + upwards + "satisfy;", flatzinc.Config{All: true}, "x = 1; - x = 2; - x = 3; - ="},
		{x + upwards + "satisfy;", flatzinc.Config{Solutions: 2}, "x = 1; - x = 2; -"},
		{x + "solve maximize x;", flatzinc.Config{}, "x = 3; - ="},
		{x + "solve :: warm_start([x], [2]) satisfy;", flatzinc.Config{}, "x = 2; -"},
		{"var bool: b :: output_var; solve :: warm_start([b], [true]) satisfy;", flatzinc.Config{}, "b = true; -"},
		{x + "constraint int_lt(x, 1); solve satisfy;", flatzinc.Config{}, "=====UNSATISFIABLE====="},
		{"var 1..0: x; solve satisfy;", flatzinc.Config{}, "=====UNSATISFIABLE====="},
		{"var 1..2: x = 3; solve satisfy;", flatzinc.Config{}, "=====UNSATISFIABLE====="},
		{"var set of 1..3: s = 1..5; solve satisfy;", flatzinc.Config{}, "=====UNSATISFIABLE====="},
		{"array [1..2] of var set of {1, 3}: a = [{}, 1..3]; solve satisfy;", flatzinc.Config{}, "=====UNSATISFIABLE====="},
		{"array [1..2] of var set of {1, 3}: a = [{}, {1, 3}]; solve satisfy;", flatzinc.Config{}, "-"},
		{"var {0, 5, 9223372036854775807}: x :: output_var; solve maximize x;", flatzinc.Config{}, "x = 9223372036854775807; - ="},
		{"var int: x :: output_var; constraint set_in(x, -9223372036854775807..0); solve minimize x;", flatzinc.Config{}, "x = -9223372036854775807; - ="},
		{"var int: x; var 1..0: y; var int: z; constraint int_pow(x, y, z); solve satisfy;", flatzinc.Config{}, "=====UNSATISFIABLE====="},
		{"var 3..3: x; var int: z :: output_var; constraint int_pow(x, 41, z); solve satisfy;", flatzinc.Config{}, "z = 36472996377170786403; -"},
		{
			"var 0..9999999: x; var 0..9999999: y; var 0..9999999: w; var 1..0: z; constraint int_lin_eq([1, 1, 1, 1], [x, y, w, z], 5) :: domain; solve satisfy;",
			flatzinc.Config{}, "=====UNSATISFIABLE=====",
		},
		{
			x + "var bool: b; constraint int_le_imp(x, 3, b) :: defines_var(b); constraint int_le_reif(x, 1, b) :: defines_var(b); constraint int_eq(x, 2); solve satisfy;",
			flatzinc.Config{}, "x = 2; -",
		},
		{"var int: x; solve minimize x;", flatzinc.Config{}, "=====UNBOUNDED====="},
		{"var 1..3: hidden; solve satisfy;", flatzinc.Config{All: true}, "- ="},
		{"solve minimize 4;", flatzinc.Config{}, "- ="},
		{"solve :: restart_none satisfy;", flatzinc.Config{Name: "m"}, "m:1:10: warning: the annotation restart_none is ignored -"},
		{
			"array [1..2] of var bool: a :: output_array([2..3, 1..1]) = [true, false]; array [1..0] of var set of int: e :: output_array([1..0]) = [];" +
				"var set of int: s :: output_var = {1, 2, 4}; solve satisfy;",
			flatzinc.Config{},
			"a = array2d(2..3, 1..1, [true, false]); e = array1d(1..0, []); s = 1..2 union 4..4; -",
		},
		{
			"var 2..5000: x :: output_var; var int: y :: output_var; constraint int_pow(x, y, 1594323); constraint int_lt(1, y); solve satisfy;",
			flatzinc.Config{All: true}, "x = 3; y = 13; - =",
		},
	} {
		got := strings.NewReplacer("----------", "-", "==========", "=").Replace(run(t, c.text, c.config))
		assert.Equal(t, c.want, strings.Join(strings.Fields(got), " "), c.text)
	}
}

func TestManySolutionsAreEachListedOnce(t *testing.T) {
	all, end := solutions(run(t, "var 1..50: x :: output_var; var 1..50: y :: output_var; constraint int_ne(x, y); solve satisfy;", flatzinc.Config{All: true}))
	assert.Len(t, all, 50*49)
	assert.Len(t, slices.Compact(slices.Sorted(slices.Values(all))), 50*49)
	assert.Equal(t, "==========\n", end)
}

func TestAHalfReifiedDifferenceIsOneEdgeAndNoMore(t *testing.T) {
	const text = `var 0..9: x; var 0..9: y; var bool: b :: output_var; constraint int_lin_le_imp([1, -1], [x, y], -20, b) :: defines_var(b); solve satisfy;`
	out := run(t, text, flatzinc.Config{Statistics: true, Options: idlsmt.Options{Mode: idlsmt.ModeGlobal}})
	assert.Contains(t, out, "b = false;")
	assert.Contains(t, out, "%%%mzn-stat: disabledEdges=1\n")
	assert.Contains(t, out, "%%%mzn-stat: nodes=0\n")
}

func TestLongGlobalsAndChains(t *testing.T) {
	const n = 1200
	var text, names strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "var 1..%d: x%d; var bool: b%[2]d;", min(i+1, 140), i)
		if i < 140 {
			fmt.Fprintf(&names, "x%d,", i)
		}
	}
	for i := range n {
		fmt.Fprintf(&text, "constraint bool_not(b%d, b%d);", (i+1)%n, i)
	}
	fmt.Fprintf(&text, "constraint idlsmt_all_different([%s]); solve minimize x139;", &names)
	assert.Contains(t, run(t, text.String(), flatzinc.Config{Statistics: true}), "objective=140\n")
}

func TestGlobalsBeyondTheLimitsAreRefusedBeforeTheyAreBuilt(t *testing.T) {
	const n = 30000
	var variables, names strings.Builder
	for i := range n {
		fmt.Fprintf(&variables, "var 1..%d: x%d;", n, i)
		fmt.Fprintf(&names, "x%d,", i)
	}
	for _, call := range []string{
		"idlsmt_all_different([%s])", "idlsmt_circuit([%s], 1)", "idlsmt_regular([%s], 1, 1000, [" + strings.Repeat("1,", 1000) + "], 1, {1})",
	} {
		text := variables.String() + "\nconstraint " + fmt.Sprintf(call, &names) + "; solve satisfy;"
		err := flatzinc.Run(t.Context(), strings.NewReader(text), flatzinc.Config{Stdout: io.Discard})
		require.Error(t, err)
		assert.Regexp(t, "^2:12: .*more than the limit", err.Error())
	}
}

func TestDemandsWithoutBounds(t *testing.T) {
	const text = `var int: r; var int: c :: output_var; constraint int_le(5, r);
		constraint idlsmt_cumulative([0, 1, 3], [2, 2, 2], [r, 4, r], c, [true, true, true]); solve minimize c;`
	assert.Equal(t, "c = 9;\n----------\n==========\n", run(t, text, flatzinc.Config{}))
}

// stalled is input that never comes.
type stalled chan struct{}

func (s stalled) Read([]byte) (int, error) {
	<-s
	return 0, io.EOF
}

func TestALimitDoesNotWaitForTheInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	input := make(stalled)
	defer close(input)
	var out strings.Builder
	require.NoError(t, flatzinc.Run(ctx, input, flatzinc.Config{Stdout: &out}))
	assert.Equal(t, "=====UNKNOWN=====\n", out.String())
}

func FuzzRun(f *testing.F) {
	for seed := range uint64(len(model.Predicates())) {
		f.Add(generate(seed).forIdlsmt())
	}
	f.Add("array [1..2] of var -9223372036854775807..9223372036854775807: a :: output_array([1..2]) = [1, 0x7]; solve minimize a[1];")
	f.Fuzz(func(t *testing.T, text string) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if err := flatzinc.Run(ctx, strings.NewReader(text), flatzinc.Config{Solutions: 3, Stdout: io.Discard, Stderr: io.Discard}); err != nil {
			require.ErrorAs(t, err, new(*model.Error))
		}
	})
}

func TestALongTableIsSolvedWithoutTryingItsRows(t *testing.T) {
	var rows strings.Builder
	for i := range 300 * 40 {
		fmt.Fprintf(&rows, "%d,%d,", i/40, i%40)
	}
	out := run(t, "var int: x; var int: y; constraint idlsmt_table([x, y], ["+rows.String()+"]); solve satisfy;", flatzinc.Config{Statistics: true})
	assert.Regexp(t, `failures=\d\n`, out)
}
