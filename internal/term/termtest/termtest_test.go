package termtest_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// The stages' brute-force tests are only as good as these counts.
func TestFormulasHaveTheirNumberOfModels(t *testing.T) {
	for text, want := range map[string]int{
		"(< x y)": 3, "(>= x y)": 6, "(distinct x y)": 6, "(= (+ x y) 2)": 3, "(<= (- x y) -1)": 3,
		"(=> p q)": 3, "(= p q)": 2, "(xor p (> x 0))": 3, "(= (ite p 1 x) 1)": 4,
	} {
		b, models := termtest.New(t), 0
		facts := b.Facts(text)
		for m := range b.Assignments(0, 2) {
			if termtest.Satisfies(m, facts) {
				models++
			}
		}
		assert.Equal(t, want, models, text)
	}
}
