package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestStatuses(t *testing.T) {
	const problem, certificate = "../../internal/certificate/checker/testdata/version1.smt2", "../../internal/certificate/checker/testdata/version1.cert"
	for _, c := range []struct {
		args           []string
		stdin          string
		status         int
		stdout, stderr string
	}{
		{args: []string{problem, certificate}, stdout: "check 1: unsat\n"},
		{args: []string{problem, certificate}, stdout: "\nvalid\n"},
		{args: []string{"--help"}, stdout: "Usage"},
		{args: []string{problem, "-"}, stdin: "idlcert 1\ncheck 1\nc 0 0\n", status: 1, stdout: "invalid: -:3: the hints end without a conflict\n"},
		{args: []string{certificate, problem}, status: 1, stdout: "this is no certificate"},
		{args: []string{problem}, status: 2, stderr: "Usage"},
		{args: []string{"missing", certificate}, status: 2, stderr: "missing"},
		{args: []string{problem, "missing"}, status: 2, stderr: "missing"},
		{args: []string{".", certificate}, status: 2, stderr: "idlcheck: "},
	} {
		var stdout, stderr strings.Builder
		assert.Equal(t, c.status, run(c.args, strings.NewReader(c.stdin), &stdout, &stderr), c.args)
		assert.Contains(t, stdout.String(), c.stdout)
		assert.Contains(t, stderr.String(), c.stderr)
	}
}
