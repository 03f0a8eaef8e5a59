//go:build !checked

package idlsmt_test

import (
	"bytes"
	"regexp"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/benchmarks"
	"github.com/idlsmt/idlsmt/smtlib"
)

func TestDeepBackjumpsTakeLinearWork(t *testing.T) {
	const atoms = 200_000
	var problem bytes.Buffer
	require.NoError(t, benchmarks.Generate(&problem, "sparse", map[string]int{"atoms": atoms}))
	in, err := smtlib.New(smtlib.Config{})
	require.NoError(t, err)
	require.NoError(t, in.Run(t.Context(), &problem))
	decisions, err := strconv.Atoi(regexp.MustCompile(`:decisions (\d+)`).FindStringSubmatch(in.Statistics())[1])
	require.NoError(t, err)
	assert.Less(t, decisions, atoms, "there is a Boolean for every four atoms")
}
