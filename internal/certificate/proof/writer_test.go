package proof_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/proof"
	"github.com/idlsmt/idlsmt/internal/term"
)

func TestAbandonedStepsVanishUnlessTheyAreOut(t *testing.T) {
	for lines, last := range map[int]string{1: "", 100_000: "abandon\n"} {
		var out strings.Builder
		w := proof.New(term.NewStore(), &out)
		for range lines {
			w.Line("check", num.One)
		}
		require.NoError(t, w.End(false))
		assert.Equal(t, last != "", w.Flushed())
		assert.Equal(t, last, strings.ReplaceAll(out.String(), "check 1\n", ""))
	}
}

type full struct{}

var errFull = errors.New("disk full")

func (full) Write([]byte) (int, error) { return 0, errFull }

func TestAFailureToWriteIsKept(t *testing.T) {
	w := proof.New(term.NewStore(), full{})
	w.Line("check", num.One)
	assert.ErrorIs(t, w.End(true), errFull)
}
