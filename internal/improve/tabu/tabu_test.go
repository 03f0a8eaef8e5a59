// The checking build and the race detector take minutes on shops of this size. The tester covers the job there.

//go:build !checked && !race

package tabu_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
	"github.com/idlsmt/idlsmt/internal/improve/tabu"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func TestImprovesOnTheDescent(t *testing.T) {
	text := jobtest.Shop(15, 10, "(+ %s %d)")
	with, _, counts := jobtest.Minimize(t, text, "end", 300, tabu.Kind)
	without, _, _ := jobtest.Minimize(t, text, "end", 300)
	assert.Less(t, with, without)
	assert.Positive(t, counts["tabu-gains"])
}

func TestMeetsADeadlineWithoutSearch(t *testing.T) {
	e := jobtest.Engine(termtest.New(t), jobtest.Shop(20, 10, "(+ %s %d)")+"(<= end 500)", 0)
	sat, err := improve.Table{tabu.Kind}.Check(t.Context(), e, engine.Query{})
	require.NoError(t, err)
	assert.True(t, sat)
	assert.Zero(t, e.Counts()["decisions"])
}
