package main

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/benchmarks"
)

// problemFrom runs gen or convert and returns its standard output.
func problemFrom(cmd *cobra.Command, stdin string, args ...string) (string, error) {
	var out strings.Builder
	cmd.SetArgs(append([]string{}, args...))
	cmd.SetIn(strings.NewReader(stdin))
	cmd.SetOut(&out)
	cmd.SetErr(io.Discard)
	cmd.SilenceUsage = true
	err := cmd.Execute()
	return out.String(), err
}

func problemIn(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func TestGenSourceLineReproducesTheProblem(t *testing.T) {
	source := regexp.MustCompile(`:source \|idlbench gen (.*)\|`)
	commands := [][]string{{"fischer", "--buggy", "--depth", "3"}}
	for _, family := range benchmarks.Families() {
		commands = append(commands, []string{family.Name})
	}
	for _, args := range commands {
		first, err := problemFrom(genCommand(), "", args...)
		require.NoError(t, err)
		again, err := problemFrom(genCommand(), "", strings.Fields(source.FindStringSubmatch(first)[1])...)
		require.NoError(t, err)
		assert.Equal(t, first, again)
	}
}

func TestGenPassesFlagsAndKeepsTheOutputOnError(t *testing.T) {
	path := filepath.Join(t.TempDir(), "queens.smt2")
	out, err := problemFrom(genCommand(), "", "queens", "--size", "6", "--toroidal", "-o", path)
	require.NoError(t, err)
	assert.Empty(t, out)
	_, err = problemFrom(genCommand(), "", "queens", "--size", "0", "-o", path)
	assert.ErrorContains(t, err, "size must be from 2")
	assert.Contains(t, problemIn(t, path), "queens --size=6 --toroidal|)\n(set-info :status unsat)")
}

func TestGenNeedsAFamily(t *testing.T) {
	_, err := problemFrom(genCommand(), "")
	assert.ErrorContains(t, err, "name a family")
	_, err = problemFrom(genCommand(), "", "kings", "--size", "3")
	assert.ErrorContains(t, err, `unknown family "kings"`)
	_, err = problemFrom(genCommand(), "", "queens", "--seed", "3")
	assert.ErrorContains(t, err, "unknown flag: --seed")
}

func TestGenScramble(t *testing.T) {
	out, err := problemFrom(genCommand(), "(declare-const p Bool) (assert p) (check-sat)", "scramble", "-")
	require.NoError(t, err)
	assert.Equal(t, "(declare-const v0 Bool)\n(assert v0)\n(check-sat)\n", out)
}
