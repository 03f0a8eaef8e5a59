package descent_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/descent"
	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

// One unit at a time, this would take a thousand models.
func TestStridesToAnOptimum(t *testing.T) {
	text := "(or"
	for value := range 1000 {
		text += fmt.Sprintf(" (= x %d)", 1000*value+7)
	}
	b, models := termtest.New(t), 0
	e := jobtest.Engine(b, text+")", 0)
	e.Progress = func(line string) { models += strings.Count(line, "objective:") }
	for goal, want := range map[string]string{"x": "7", "(- x)": "-999007"} {
		optima, _, err := improve.Table{descent.Kind}.Minimize(t.Context(), e, improve.Request{Goals: []improve.Goal{{Term: b.Integer(goal), Show: func(n num.Int) *big.Rat { return new(big.Rat).SetInt(n.Big()) }}}})
		require.NoError(t, err)
		assert.Equal(t, want, optima[0].Lower.String())
	}
	assert.Less(t, models, 200)
}
