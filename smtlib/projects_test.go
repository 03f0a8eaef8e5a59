//go:build !checked && !race

package smtlib_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/smtlib"
)

// tightProject has too many pairs of tasks for a Boolean each. Its lags put t1 after t0, and so t2 after t1, which is too late.
func tightProject() string {
	const n = 400
	return times(n, 9999) + "(assert (! (cumulative 3" + repeat(n, func(i int) string { return fmt.Sprintf(" t%d 4 2", i) }) + `) :named crane))
		(assert (! (<= (- t0 3) t1) :named a))(assert (! (<= t2 (+ t0 7)) :named c))
		(assert (! (<= t1 (+ t2 3)) :named d))(assert (! (<= t3 (+ t2 50)) :named e))(assert (! (<= t2 t3) :named f))`
}

func TestOrdersRefuteALargeProject(t *testing.T) {
	for _, mode := range []idlsmt.Mode{idlsmt.ModeAuto, idlsmt.ModeSimplified} {
		verdict, counts := work(t, idlsmt.Options{Mode: mode}, tightProject())
		assert.Equal(t, "unsat", verdict)
		assert.Positive(t, counts["orders-uses"], mode)
		assert.Zero(t, counts["decisions"], mode)
	}
}

func TestOrdersHaveCoresConflictsAndCertificates(t *testing.T) {
	const cores = "(set-option :produce-unsat-cores true)"
	script := cores + tightProject() + "(check-sat)"
	replies := runWith(t, smtlib.Config{}, strings.NewReader(script+"(get-unsat-core)"))
	assert.ElementsMatch(t, strings.Fields("unsat crane a c d"), strings.Fields(strings.NewReplacer("(", "", ")", "").Replace(replies)))

	_, claims := certify(t, script)
	assert.Equal(t, []string{"1: unsat"}, claims)

	assert.Contains(t, why(t, idlsmt.Options{}, strings.TrimPrefix(script, cores)), "these 4 assertions conflict, and each is needed")
}
