package apart_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/certificate/checker"
	"github.com/idlsmt/idlsmt/smtlib"
)

// chain has eight times in order, and repeats the text about each and its cost with its number for %i, and that of the one before for %h.
func chain(each, cost, whole string) string {
	script, total := "(declare-const total Int)(declare-const t0 Int)(assert (= t0 0))", "(+ 0"
	for i := 1; i <= 8; i++ {
		own := strings.NewReplacer("%i", strconv.Itoa(i), "%h", strconv.Itoa(i-1), "%d", strconv.Itoa(i*i%7+2*i))
		script += own.Replace("(declare-const t%i Int)(declare-const v%i Int)" + each)
		total += own.Replace(" " + cost)
	}
	return script + strings.ReplaceAll(whole, "COST", total+")") + "(check-sat)"
}

func TestOptimaAreProvedInParts(t *testing.T) {
	const ordered, least = "(assert (<= (+ t%h 2) t%i))", "(minimize COST)"
	for name, c := range map[string]struct {
		script string
		parts  string // the counter, which is missing if one search has proved it all
	}{
		"linear": {chain(ordered+"(assert (<= t%i 30))", "(* (- %i 5) t%i)", least), "0"},
		"total":  {chain(ordered, "(* %i t%i)", "(assert (= total COST))(minimize total)"), "0"},
		"length": {chain(ordered+"(assert (>= v%i (- t%i t%h)))(assert (>= v%i (- t%i t0)))(assert (>= t%i %d))", "(* 3 v%i) t%i", least), "0"},
		"abs":    {chain(ordered, "(abs (- t%i %d))", least), "8"},
		"gaps":   {chain(ordered+"(assert (<= t%i (* 3 %i)))", "(* 2 (abs (- t%i t%h %d)))", least), "8"},
		"named":  {chain(ordered+"(assert (>= v%i (* 2 (- t%i %d))))(assert (>= v%i (* 3 (- %d t%i))))", "v%i", least), `[1-8]`},
		"wishes": {chain("(assert (< t%i v%i))", "(ite (> t%i %d) 0 %i) (ite (< v%i 9) 0 4)", least), "8"},
		// Each has a kink at the best model, and is not convex further away.
		"dented": {chain(ordered+"(assert (<= t%i 30))", "(ite (> t%i 40) (- 9) (abs (- t%i %d)))", least), ""},
	} {
		t.Run(name, func(t *testing.T) {
			var certificate strings.Builder
			in, err := smtlib.New(smtlib.Config{Options: idlsmt.Options{Proof: &certificate}})
			require.NoError(t, err)
			require.NoError(t, in.Run(t.Context(), strings.NewReader(c.script)))
			if c.parts == "" {
				assert.NotContains(t, in.Statistics(), "certified-parts")
			} else {
				assert.Regexp(t, `:certified-parts `+c.parts+`\s`, in.Statistics())
			}
			var claims []checker.Claim
			require.NoError(t, checker.Check(strings.NewReader(c.script), strings.NewReader(certificate.String()), func(c checker.Claim) { claims = append(claims, c) }))
			require.Len(t, claims, 1)
			assert.Contains(t, claims[0].Text, "at best")
		})
	}
}
