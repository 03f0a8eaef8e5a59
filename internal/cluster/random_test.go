package cluster

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/oracle/tester"
)

var (
	scripts   = flag.Uint64("scripts", 2, "random scripts of each shape")
	firstSeed = flag.Uint64("seed", 0, "that of the first random script")

	checkLine  = regexp.MustCompile(`(?m)^\(check-sat-assuming .*\n?`)
	namedLine  = regexp.MustCompile(`(?m)^\(assert \(! .* :named (a\d+)\)\)$`)
	optionLine = regexp.MustCompile(`\(set-option :(timeout|resource-limit|objectives|minimal-cores) [^)]*\)`)
)

// eachScript visits random ones of the tester, with only one of their checks.
func eachScript(t *testing.T, visit func(t *testing.T, before, check string)) {
	for _, shape := range tester.Shapes() {
		t.Run(shape.Name, func(t *testing.T) {
			if testing.Short() || build.Checked && shape.Name == "sparse" {
				t.Skip("too slow under the race detector, and at this size with every lemma confirmed")
			}
			t.Parallel()
			for seed := *firstSeed; seed < *firstSeed+*scripts; seed++ {
				text := optionLine.ReplaceAllString(tester.Generate(shape, seed, &idlsmt.Options{}).String(), "")
				checks := checkLine.FindAllStringIndex(text, -1)
				if len(checks) > 0 {
					kept := checks[int(seed)%len(checks)]
					visit(t, checkLine.ReplaceAllString(text[:kept[0]], ""), text[kept[0]:kept[1]]+"\n")
				}
			}
		})
	}
}

func TestRandomScriptsGetTheSameAnswerInParts(t *testing.T) {
	eachScript(t, func(t *testing.T, before, check string) {
		want := alone(t, before+check+"(get-objectives)")
		f := newFixture(t, before+check+"(get-objectives)")
		f.presplit(5)
		if got := f.solve(); !strings.HasPrefix(want, "unknown") && !strings.HasPrefix(got, "unknown") {
			require.Equal(t, want, got, f.text)
		}
		if !strings.HasPrefix(want, "unsat") {
			return
		}
		f = newFixture(t, before+check+"(get-unsat-core)")
		f.withProof()
		f.presplit(5)
		verdict, core, _ := strings.Cut(f.solve(), "\n")
		if verdict == "unknown" { // some answers have no certificate
			return
		}
		f.requireCertified()
		reduced := namedLine.ReplaceAllStringFunc(before, func(line string) string {
			if regexp.MustCompile(`\b` + namedLine.FindStringSubmatch(line)[1] + `\b`).MatchString(core) {
				return line
			}
			return ""
		})
		assert.NotEqual(t, "sat\n", alone(t, reduced+check), "the core is %s of %s", core, f.text)
	})
}

func TestRandomScriptsAreSatJustIfAPartIs(t *testing.T) {
	// A cube can make a pigeonhole problem of an easy packing.
	const parts, limit = 7, "(set-option :resource-limit 200000)"
	eachScript(t, func(t *testing.T, before, check string) {
		f := newFixture(t, before+check)
		written, err := WriteParts(t.Context(), f.Path, idlsmt.Options{}, parts, f.Dir)
		require.NoError(t, err, f.text)
		paths, err := filepath.Glob(filepath.Join(f.Dir, "*"))
		require.NoError(t, err)
		require.Len(t, paths, written)
		verdicts := map[string]bool{}
		for _, path := range paths {
			text, err := os.ReadFile(path)
			require.NoError(t, err)
			verdict := alone(t, strings.Replace(string(text), "(check-sat", limit+"(check-sat", 1))
			require.NotContains(t, verdict, "error", string(text))
			verdicts[verdict] = true
		}
		if want := alone(t, f.text); want != "unknown\n" && !verdicts["unknown\n"] {
			assert.Equal(t, want == "sat\n", verdicts["sat\n"], f.text)
		}
	})
}
