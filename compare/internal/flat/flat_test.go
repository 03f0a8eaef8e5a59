package flat_test

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/compare/internal/flat"
	"github.com/idlsmt/idlsmt/compare/internal/results"
)

func TestAValueBeyond64BitsIsNotCalledInvalid(t *testing.T) {
	b, err := flat.Prepare(io.Discard, strings.NewReader("var int: z :: output_var; constraint int_pow(3, 41, z); solve satisfy;"))
	require.NoError(t, err)
	judge := func(value string) results.Check {
		transcript := b.Read(strings.NewReader("z = " + value + ";\n----------\n"))
		b.Validate(t.Context(), transcript)
		return transcript.Check
	}
	assert.Equal(t, results.Invalid, judge("7").Model)
	right := judge("36472996377170786403")
	assert.Empty(t, right.Model)
	assert.Contains(t, right.Why, "beyond the 64 bits")
}
