package benchmarks

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// One shop of two jobs on three machines, in the parts of its layouts.
const (
	shopPairs    = "0 13 1 2 2 5\n1 4 2 6 0 11\n"
	shopTimes    = "13 2 5\n4 6 11\n"
	shopMachines = "1 2 3\n2 3 1\n"
	shopTaillard = "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n" +
		"2 3 2000000011 17 24 21\nTimes\n" + shopTimes + "Machines\n" + shopMachines
	shopTerminated = "2 3\n0 13 1 2 2 5 -1 -1\n1 4 2 6 0 11 -1 -1\n"
	shopLibrary    = " ++++++\n\n instance tiny\n\n ++++++\n 2x3 instance (Table 1)\n 2 3\n" + shopPairs + " ++++++\n"
)

var shopLayouts = map[string]string{
	"Taillard":        shopTaillard,
	"labels":          "2 3\nMACHINES:\n" + shopMachines + "times :\n" + shopTimes,
	"two matrices":    "2 3\n" + shopTimes + "\n" + shopMachines,
	"machines first":  "2 3\n" + shopMachines + shopTimes,
	"machines from 0": "2 3\n" + shopTimes + "0 1 2\n1 2 0\n",
	"OR-Library":      shopLibrary,
	"terminated":      shopTerminated,
}

func TestJobShopLayouts(t *testing.T) {
	want := converted(t, "jobshop", "2 3\n"+shopPairs, nil)
	for name, text := range shopLayouts {
		assert.Equal(t, want, converted(t, "jobshop", text, nil), name)
		assert.Equal(t, want, converted(t, "jobshop", strings.TrimSpace(text), nil), name)
	}
}

func TestJobsOfUnequalLength(t *testing.T) {
	for text, want := range map[string]jobShop{
		"2 2\n1 7\n0 3 1 2":             {{{1, 7}}, {{0, 3}, {1, 2}}},
		"2 2\n0 3 1 2\n1 7\n":           {{{0, 3}, {1, 2}}, {{1, 7}}},
		"2 2\n0 3 1 2\n1 7 -1 -1":       {{{0, 3}, {1, 2}}, {{1, 7}}},
		"2 2\n0 3 1 2 0 4\n1 7":         {{{0, 3}, {1, 2}, {0, 4}}, {{1, 7}}},
		"2 2\n0 3 -1 -1\n1 7 -1 -1\n":   {{{0, 3}}, {{1, 7}}},
		"1 3\n2 5 -1 -1 -1 -1\n+++ EOF": {{{2, 5}}},
	} {
		in := &records{text: text}
		assert.Equal(t, want, readJobShop(in), text)
		assert.NoError(t, in.close(), text)
	}
}

func TestTruncatedShopsAreRefused(t *testing.T) {
	// Only a cut inside the last duration of plain pairs cannot be told.
	for _, text := range []string{shopTaillard, shopLayouts["two matrices"], shopTerminated, "2 3\n0 13 1 2 2 5\n1 4 2 6 0 7\n"} {
		for size := range len(text) - 1 {
			assert.Error(t, Convert(io.Discard, strings.NewReader(text[:size]), ConvertOptions{Format: "jobshop"}), text[:size])
		}
	}
}

func TestJobShopFaults(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"2 2\n1 2\n2 1\n1 2\n1 2\n", "line 5: the file is ambiguous: either matrix"},
		{"2 2\n1 9\n2 8\n", "line 3: expected a machine, but every line ends halfway, which is ambiguous"},
		{"2 2\n0 3 1 2\n1 7", "line 3: expected a machine, but the line with job 2 of 2 ends with the file, which is ambiguous"},
		{"2 2\n0 3 1\n1 7 0 1\n", "line 2: expected a duration"},
		{"2 2\n0 3 1 2 -1 -1\n1 7 0 1\n", "line 3: job 2 of 2 does not end in -1 -1"},
		{"1 2\n0 3 -1 -1 1 2\n", `line 2: unexpected "1" after job 1 of 1`},
		{"2 3\n" + shopTimes + "1 2 3\n2 3 2\n", "line 5: machine 2 appears twice in the machines of job 2 of 2"},
		{"2 3\nTimes\n" + shopTimes + shopMachines, `line 5: expected the line "Machines", found "1"`},
		{"2 3 7\n" + shopPairs, `line 1: unexpected "7" after the numbers of jobs and machines`},
		{"a title\n", "line 1: the file ends before the numbers of jobs and machines"},
		{shopLibrary + shopLibrary, "keep one instance to a file"},
		{shopTaillard + shopTaillard, "keep one instance to a file"},
	} {
		assert.ErrorContains(t, Convert(io.Discard, strings.NewReader(c.text), ConvertOptions{Format: "jobshop"}), c.want)
	}
}
