package products_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/difference"
	"github.com/idlsmt/idlsmt/internal/propagators/linear"
	"github.com/idlsmt/idlsmt/internal/propagators/products"
	"github.com/idlsmt/idlsmt/internal/propagators/searchtest"
	"github.com/idlsmt/idlsmt/internal/propagators/values"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

var subject = searchtest.Subject{Table: propagators.Table{values.Kind, difference.Kind, products.Kind, linear.Kind}, Config: searchtest.Auto}

// The offsets give the factors every mix of signs.
func TestAgainstBruteForce(t *testing.T) {
	subject.AgainstBruteForce(t, 6, func(r *rand.Rand) (text string) {
		for i := range 3 {
			text += fmt.Sprintf("(<= 0 x%d) (<= x%[1]d 6)", i)
		}
		factor := func() string { return fmt.Sprintf("(- x%d %d)", r.IntN(3), 3*r.IntN(4)-1) }
		for range 2 {
			text += fmt.Sprintf("(%s (* %s %s) (+ %s %d))", []string{"<", ">", "="}[r.IntN(3)], factor(), factor(), factor(), r.IntN(20)-8)
		}
		return text
	})
}

func TestBoundsNeedNoDecision(t *testing.T) {
	for _, text := range []string{
		"(<= 3 x) (<= 4 y) (< (* x y) 12)",
		"(<= x -3) (<= 4 y) (> (* x y) -12)",
		"(<= -3 x) (<= x 2) (<= -4 y) (<= y 5) (> (* x y) 12)",
		"(<= 0 x) (= (* x x) 50)",
		"(= y 7) (= (* x y) 50)",
		"(< (* x x) 0)",
	} {
		b := termtest.New(t)
		r := subject.Solve(t, b, b.Facts(text))
		assert.False(t, r.Sat, text)
		assert.Zero(t, r.Counts["decisions"], text)
	}
}
