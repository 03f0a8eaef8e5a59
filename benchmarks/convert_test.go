package benchmarks

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"
)

const sampleJobShop = `# two jobs on two machines
2 2
0 3 1 2
1 4 0 1
`

const sampleRCPSP = `3 1 0 0
0 1 3 1 2 3 [0] [0] [0]
1 1 2 4 2 [3] [-4]
2 1 1 4 [2]
3 1 1 4 [2]
4 1 0
0 1 0 0
1 1 3 2
2 1 2 2
3 1 2 1
4 1 0 0
4
`

const sampleProdCons = `2 1
0 1 2 1 2 [0] [3]
1 1 1 3 [2]
2 1 2 3 1 [1] [-5]
3 1 0
0 1 1
1 1 -2
2 1 2
3 1 0
0
3
`

var samples = map[string]string{"jobshop": sampleJobShop, "rcpsp-max": sampleRCPSP, "prodcons": sampleProdCons}

func converted(t *testing.T, format, text string, makespan *int64) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, Convert(&out, strings.NewReader(text), ConvertOptions{Format: format, Makespan: makespan}), text)
	return out.String()
}

func TestConvertMinimizes(t *testing.T) {
	for format, want := range map[string]int{"jobshop": 6, "rcpsp-max": 4, "prodcons": 5} {
		assert.Equal(t, want, optimum(t, z3(t, converted(t, format, samples[format], nil))[0]), format)
	}
}

func TestConvertLeavesOutDecidedPairs(t *testing.T) {
	// Activity 2 follows 1 by its lag. Only 3 competes with them, and excludes both.
	const chain = `3 1 0 0
0 1 0
1 1 1 2 [2]
2 1 1 4 [2]
3 1 1 4 [1]
4 1 0
0 1 0 0
1 1 2 1
2 1 2 1
3 1 1 1
4 1 0 0
1`
	script := converted(t, "rcpsp-max", chain, nil)
	assert.Equal(t, 2, strings.Count(script, "(or "))
	assert.Contains(t, script, "(assert (or (>= (- s3 s1) 2) (>= (- s1 s3) 1)))")
	assert.NotContains(t, script, "Bool")
}

func TestConvertReadsOtherSpellings(t *testing.T) {
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) func(string) string {
		return func(text string) string {
			encoded, err := unicode.UTF16(order, mark).NewEncoder().String(text)
			require.NoError(t, err)
			return encoded
		}
	}
	for name, respell := range map[string]func(string) string{
		"CRLF":            strings.NewReplacer("\n", "\r\n").Replace,
		"CR":              strings.NewReplacer("\n", "\r").Replace,
		"blank lines":     strings.NewReplacer("\n", " \n\t\n").Replace,
		"comments":        strings.NewReplacer("\n", " # caf\xe9\n").Replace,
		"typography":      strings.NewReplacer(" ", "\u00a0", "-", "\u2212").Replace,
		"padded brackets": strings.NewReplacer(" [", "[ ", "]", " ]").Replace,
		"marks":           func(text string) string { return "\ufeff" + text + "\x1a" },
		"no last newline": strings.TrimSpace,
		"UTF-16":          utf16(unicode.LittleEndian, unicode.UseBOM),
		"bare UTF-16LE":   utf16(unicode.LittleEndian, unicode.IgnoreBOM),
		"bare UTF-16BE":   utf16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		for format, text := range samples {
			assert.Equal(t, converted(t, format, text, nil), converted(t, format, respell(text), nil), "%s, %s", name, format)
		}
	}
	assert.Equal(t, converted(t, "jobshop", sampleJobShop, nil), converted(t, "jobshop", "2 2\n1 3 2 2\n2 4 1 1", nil))
}

func TestConvertRejects(t *testing.T) {
	rcpspWith := func(old, replacement string) string { return strings.Replace(sampleRCPSP, old, replacement, 1) }
	for _, c := range []struct{ format, text, want string }{
		{"flowshop", "", `unknown format "flowshop"`},
		{"jobshop", "", "line 1: the file ends before the numbers of jobs and machines"},
		{"jobshop", "\x1f\x8b\x08", "the input is compressed"},
		{"jobshop", "\xff\xfe\x00\x001\x00\x00\x00", "UTF-32"},
		{"jobshop", "1000000000 1000000000\n0 1", "line 2: expected a machine, but the line with job 1 of 1000000000 ends"},
		{"jobshop", "99999999999999999999 1", "line 1: the number of jobs must be from 1 to 1000000000"},
		{"jobshop", "\x1b[1m1 1", "line 1: expected the number of jobs, found a terminal's colour code"},
		{"jobshop", "2 1\n0 1\n", "line 2: the file ends before job 2 of 2"},
		{"jobshop", "1 1\n0 1\n\n0 2", `line 4: unexpected "0" after the end of the instance`},
		{"jobshop", "1 1\n0 1 7", `line 2: unexpected "7" after job 1 of 1`},
		{"jobshop", "1 2\n0 1 2 1", "line 2: a machine must be from 0 to 1, not 2"},
		{"jobshop", "1 1\n0 -1", "line 2: a duration must be from 0 to"},
		{"jobshop", "1 1\n0 1.5", `line 2: expected an integer for a duration, found "1.5"`},
		{"rcpsp-max", sampleProdCons, "line 1: expected the number of non-renewable resources"},
		{"rcpsp-max", "1000000000 1 0 0", "line 1: the number of activities must be from 0 to 3000"},
		{"rcpsp-max", rcpspWith("3 1 0 0", "3 1000000000 0 0"), "line 7: expected a demand"},
		{"rcpsp-max", rcpspWith("2 1 1 4", "2 1 1000000000 4"), `line 4: expected an integer for a successor, found "[2]"`},
		{"rcpsp-max", rcpspWith("2 1 1 4", "2 1 1 5"), "line 4: a successor must be from 0 to 4, not 5"},
		{"rcpsp-max", rcpspWith("2 1 1 4", "2 2 1 4"), "line 4: the number of modes must be 1, not 2"},
		{"rcpsp-max", rcpspWith("2 1 1 4", "3 1 1 4"), "line 4: the activity's number must be 2, not 3"},
		{"rcpsp-max", rcpspWith("[-4]", "[-4"), `line 3: expected a lag in brackets, found "[-4"`},
		{"prodcons", sampleRCPSP, `line 1: unexpected "0" after the numbers of activities and resources`},
		{"prodcons", strings.TrimSuffix(sampleProdCons, "3\n"), "line 10: the file ends before the maximum levels"},
	} {
		var out strings.Builder
		assert.ErrorContains(t, Convert(&out, strings.NewReader(c.text), ConvertOptions{Format: c.format}), c.want)
		assert.Empty(t, out.String())
	}
	assert.ErrorContains(t, Convert(io.Discard, strings.NewReader(sampleJobShop), ConvertOptions{Format: "jobshop", Makespan: new(int64(-1))}), "makespan must be")
}

// fuzzConvert wants either a script that reads back, or an error and no output.
func fuzzConvert(f *testing.F, format string) {
	f.Add(samples[format], int64(-1))
	f.Add(samples[format], int64(5))
	f.Fuzz(func(t *testing.T, text string, makespan int64) {
		options := ConvertOptions{Format: format}
		if makespan >= 0 {
			options.Makespan = &makespan
		}
		var out strings.Builder
		if err := Convert(&out, strings.NewReader(text), options); err != nil {
			require.Regexp(t, `^(line \d+: |the input is |the makespan )`, err.Error())
			require.Empty(t, out.String())
			return
		}
		_, err := readCommands(strings.NewReader(out.String()))
		require.NoError(t, err)
	})
}

func FuzzJobShop(f *testing.F) {
	for _, text := range shopLayouts {
		f.Add(text, int64(-1))
	}
	fuzzConvert(f, "jobshop")
}

func FuzzRCPSP(f *testing.F)    { fuzzConvert(f, "rcpsp-max") }
func FuzzProdCons(f *testing.F) { fuzzConvert(f, "prodcons") }
