package relaxed

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func TestImplicatesOfShortCounts(t *testing.T) {
	const count = "(+ (ite p 1 0) (ite q 1 0) (ite p2 1 0))"
	for text, want := range map[string]string{
		"(= " + count + " 1)":     "(or p q p2) (or (not p) (not q)) (or (not p) (not p2)) (or (not q) (not p2))",
		"(>= " + count + " 2)":    "(or p q) (or p p2) (or q p2)",
		"(or p q p2)":             "",
		"(ite p q (ite p2 p3 q))": "", // p3 is in no sum
	} {
		b := termtest.New(t)
		b.Integer(count)
		assert.ElementsMatch(t, b.Formulas(want), implicates(b.Store, b.Formulas(text)), text)
	}
}
