package checker_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/certificate/checker"
)

// The two files stay as they are, since later releases check earlier certificates.
func TestVersion2(t *testing.T) {
	problem, whole := read(t, "version2.smt2"), read(t, "version2.cert")
	claims, err := check(problem, whole)
	require.NoError(t, err)
	assert.Equal(t, []checker.Claim{{Check: 1, Text: "unsat"}}, claims)
	for end := range len(strings.TrimSpace(whole)) {
		claims, err := check(problem, whole[:end])
		require.Error(t, err, "at %d", end)
		assert.Empty(t, claims)
	}
}

func TestCases(t *testing.T) {
	const (
		// It has a model, but none with p.
		problem = "(declare-const p Bool)(declare-const x Int)(assert (not p))(assert (<= 0 x))(minimize x)(check-sat)(assert p)(check-sat)"
		withP   = "check 1;v 1 b |p;a 1;a -1;qed;"
		second  = "check 2;v 1 b |p;a 1;a -1;qed;"
		optimum = "check 1;v 1 i |x;best 1;a -1:0;a 1:-1;qed;"
	)
	for steps, fault := range map[string]string{
		"split p;" + second + second:                           "",
		"split (< x%201);split p;" + strings.Repeat(second, 3): "",
		"split p;" + second + second + optimum:                 "",
		"split p;" + withP:                                     "cut off",
		"split p;" + withP + withP:                             "does not assert",
		"split p;split p;" + withP + withP + withP:             "does not assert",
		"split p;" + withP + "check 1;abandon;":                "cut off",
		"split p;" + withP + second:                            "different checks",
		"split p;" + withP + optimum:                           "can only be refuted",
		"split p;" + second + second + withP:                   "does not assert",
		"check 1;split p;":                                     "from check to qed",
		"split x;" + withP:                                     "sort",
		"split (= (* x x) 2);" + withP:                         "cannot be read",
		"split (! p :named q);" + withP:                        "binds a name",
		"split p false;":                                       "only one formula",
		"split (not p;":                                        "expected a formula",
		"split;":                                               "expected a formula",
	} {
		_, err := check(problem, "idlcert 2\n"+strings.ReplaceAll(steps, ";", "\n"))
		if fault == "" {
			assert.NoError(t, err, steps)
		} else {
			assert.ErrorContains(t, err, fault, steps)
		}
	}
	_, err := check(problem, "idlcert 1\nsplit p\n")
	assert.ErrorContains(t, err, "unknown step")
}
