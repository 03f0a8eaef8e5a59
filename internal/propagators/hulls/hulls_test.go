package hulls_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/difference"
	"github.com/idlsmt/idlsmt/internal/propagators/hulls"
	"github.com/idlsmt/idlsmt/internal/propagators/linear"
	"github.com/idlsmt/idlsmt/internal/propagators/searchtest"
	"github.com/idlsmt/idlsmt/internal/propagators/values"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

var subject = searchtest.Subject{Table: propagators.Table{values.Kind, difference.Kind, hulls.Kind, linear.Kind}, Config: searchtest.Auto}

func TestRefutesWithoutChoosingACase(t *testing.T) {
	const ranges = "(<= 0 x) (<= x 5) (<= 0 y) (<= y 7) (<= 0 i) (<= i 1) (<= 0 z) (<= 0 w) (< 14 (+ z w))"
	for _, text := range []string{
		"(or (<= z x) (<= z y)) (or (<= w x) (<= w y))",
		"(or (= i 0) (= i 1)) (=> (= i 0) (and (= z x) (= w y))) (=> (= i 1) (and (= z y) (= w x)))",
	} {
		b := termtest.New(t)
		r := subject.Solve(t, b, b.Tracked(ranges+text+"(or p q)"))
		assert.False(t, r.Sat)
		assert.Zero(t, r.Counts["decisions"], text)
		assert.Subset(t, r.Core, b.Formulas(text))
		assert.NotContains(t, r.Core, b.Formula("(or p q)"))
	}
}

func TestAgainstBruteForce(t *testing.T) {
	var moved uint64
	for _, r := range subject.AgainstBruteForce(t, 3, func(r *rand.Rand) (text string) {
		for i := range 4 {
			text += fmt.Sprintf("(<= 0 x%d) (<= x%[1]d 3)", i)
		}
		for range 4 {
			text += fmt.Sprintf("(or (%s x%d (- x%d %d)) (%[1]s x%[2]d (+ x%[5]d %d)))", []string{"<", ">", "="}[r.IntN(3)], r.IntN(4), r.IntN(4), r.IntN(3), r.IntN(4), r.IntN(2))
		}
		return text + "(<= (+ x0 x1) (+ x2 x3))"
	}) {
		moved += r.Counts["hull-bounds"]
	}
	assert.Positive(t, moved)
}
