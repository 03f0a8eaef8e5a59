package model

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

const sample = `% a comment
predicate p(array [int] of var int: xs, set of int: s);
array [1..2] of int: weights = [0x10, -0o7];
set of int: odd = {5, 1, 3};
array [1..2] of set of int: sets = [1..2, {}];
var 1..9: x :: output_var :: mzn_path("a \"b\";");
var int: y;
var 2..20: z :: output_var = x;
var bool: b :: is_defined_var;
var set of 1..3: fixed :: output_var = 1..2;
array [1..4] of var int: all :: output_array([0..1, 1..2]) = [x, y, 4, z];
constraint int_lin_le_imp(weights, [x, all[2]], 3, b) :: defines_var(b) :: domain;
constraint set_in(x, odd);
solve :: seq_search([int_search(all, first_fail, indomain_min, complete), warm_start([x], [3])])
  :: restart_geometric(1.5e0, 100) maximize y;
`

func TestReadsEveryItem(t *testing.T) {
	for _, text := range []string{sample, "\uFEFF" + strings.ReplaceAll(sample, "\n", "\r\n")} {
		m, err := Read(strings.NewReader(text))
		require.NoError(t, err)
		x, y := Operand{Variable: 1}, Operand{Variable: 2}
		assert.Equal(t, []Variable{{}, {"x", Pos{6, 11}, Set{{2, 9}}, false}, {"y", Pos{7, 10}, Integers, false}, {"b", Pos{9, 11}, booleans, true}}, m.Variables)
		assert.Equal(t, Constraint{
			Predicate: predicates["int_lin_le"], Args: [][]Operand{{{Value: 16}, {Value: -7}}, {x, y}, {{Value: 3}}},
			Pos: Pos{12, 12}, Form: Implied, Control: Operand{Variable: 3}, Defines: 3, Domain: true,
		}, m.Constraints[0])
		assert.Equal(t, Set{{1, 1}, {3, 3}, {5, 5}}, AsSet(m.Constraints[1].Args[1]))
		all := []Operand{x, y, {Value: 4}, x}
		assert.Equal(t, []Output{{Name: "fixed", Sets: []Set{{{1, 2}}}}, {Name: "all", Items: all, Shape: []Range{{0, 1}, {1, 2}}}}, m.Outputs[2:])
		assert.Equal(t, []Search{{all, "first_fail", "indomain_min", Pos{14, 22}}}, m.Searches)
		assert.Equal(t, []WarmStart{{1, 3}}, m.WarmStarts)
		assert.Equal(t, []any{Maximize, y}, []any{m.Goal, m.Objective})
		assert.EqualError(t, m.Ignored[0], "15:6: the annotation restart_geometric is ignored")
	}
}

func TestEveryCutIsAnErrorWithAPlace(t *testing.T) {
	for end := range len(sample) - 1 {
		_, err := Read(strings.NewReader(sample[:end]))
		require.ErrorAs(t, err, new(*Error), sample[:end])
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"var float: f;":                                         "2:5: floats are not supported",
		"var 0.5..1.0: f;":                                      "2:5: floats are not supported",
		"constraint int2float(x, x);":                           "2:12: floats are not supported",
		"var set of 1..3: s;":                                   "2:18: set variables are not supported",
		"var int: x;":                                           "2:10: x is already declared",
		"constraint int_le(x, y);":                              "2:22: y is not declared",
		"constraint int_le(x);":                                 "2:12: int_le takes 2 arguments, not 1",
		"constraint int_le(x, true);":                           "2:12: argument 2 of int_le has to be an integer",
		"constraint int_lin_le([x], [x], 1);":                   "2:12: argument 1 of int_lin_le has to be an array of constant integers",
		"constraint int_lin_le([1, 2], [x], 1);":                "2:12: the arrays of int_lin_le do not fit each other",
		"constraint idlsmt_regular([x], 1, 1, [2], 1, {1});":    "2:12: the arrays of idlsmt_regular do not fit each other",
		"constraint gecode_circuit(1, [x]);":                    "2:12: the predicate gecode_circuit is not supported",
		"constraint int_times_reif(x, x, x, true);":             "2:12: the predicate int_times_reif is not supported",
		"array [1..2] of int: a = [1];":                         "2:22: a has 1 items, not 2",
		"array [0..1] of int: a = [1, 2];":                      "2:8: an array has to start at 1",
		"array [1..2] of int: a = [1, true];":                   "2:30: the items of an array have to be scalars of one type",
		"array [1..1] of int: a :: output_array([1..2]) = [1];": "2:27: the index sets of output_array do not fit",
		"array [1..1] of int: a :: output_array([s]) = [1];":    "2:41: an index set of output_array has to be written as a range",
		"array [1..0] of int: a :: output_array([{1}]) = [];":   "2:41: an index set of output_array has to be written as a range",
		"constraint int_le_imp_reif(x, x, true);":               "2:12: the predicate int_le_imp_reif is not supported",
		"int: n = x;":                                           "2:6: the value of n is not of its type",
		"int: n = -9223372036854775808;":                        "2:10: -9223372036854775808 is beyond the limit",
		"int: n = 9223372036854775808;":                         "2:10: 9223372036854775808 is beyond the limit",
		"int: n = 12abc;":                                       "2:10: 12abc is no number",
		"constraint x > 1;":                                     `2:14: ">" is no part of FlatZinc`,
		"var int: y :: note(\"open;":                            "2:20: the string does not end",
		"solve minimize [x];":                                   "2:16: the objective has to be an integer",
		"solve satisfy;":                                        "3:1: expected the end of the file",
		"var int: " + strings.Repeat("y", maxToken+1):           "2:10: a token is longer than the limit",
		"var int: y :: " + strings.Repeat("[", maxNesting+2):    "2:216: annotations are nested deeper than the limit",
	} {
		_, err := Read(strings.NewReader("var int: x;\n" + text + "\nsolve satisfy;"))
		assert.ErrorContains(t, err, want)
	}
}

// A short file can name a long array so often that no solver could hold the result.
func TestAnArrayCountsAtEachUse(t *testing.T) {
	const length = 1 << 14
	text := fmt.Sprintf("array [1..%d] of bool: a = [%s];", length, strings.Repeat("true,", length))
	_, err := Read(strings.NewReader(text + strings.Repeat("constraint bool_clause(a, a);", maxOperands/length/2)))
	assert.ErrorContains(t, err, "more than the limit of 134217728 operands")
}

func TestCheckNamesWhatIsViolated(t *testing.T) {
	m, err := Read(strings.NewReader(sample))
	require.NoError(t, err)
	check := func(x, y, b int64) error { return m.Check(Solution{{}, num.Of(x), num.Of(y), num.Of(b)}) }
	require.NoError(t, check(3, 7, 1))
	require.NoError(t, check(3, 7, 0))
	require.EqualError(t, check(3, 6, 1), "12:12: int_lin_le does not hold")
	require.EqualError(t, check(4, 0, 0), "13:12: set_in does not hold")
	require.EqualError(t, check(1, 0, 0), "6:11: x = 1 is outside its domain")
}
