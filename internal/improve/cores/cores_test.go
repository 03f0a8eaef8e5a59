package cores_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/improve/cores"
	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
)

// A cover of a path of 120 nodes needs one of each two.
func TestProvesWhatTheDescentCannot(t *testing.T) {
	text, goal := "", "(+"
	for i := range 60 {
		text += fmt.Sprintf("(or pa%d pb%[1]d) (or pb%[1]d pa%d)", i, min(i+1, 59))
		goal += fmt.Sprintf(" (ite pa%d 2 0) (ite pb%[1]d 2 0)", i)
	}
	best, bound, counts := jobtest.Minimize(t, text, goal+")", 3000, cores.Kind)
	assert.Equal(t, []float64{120, 120}, []float64{best, bound})
	assert.Positive(t, counts["cores-gains"])
	_, bound, _ = jobtest.Minimize(t, text, goal+")", 3000)
	assert.Less(t, bound, 120.0)
}
