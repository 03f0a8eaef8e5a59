package detail_test

import (
	"io"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/base/detail"
)

func TestMatchesItsCause(t *testing.T) {
	assert.ErrorIs(t, detail.Of(&io.EOF, "early"), io.EOF)
	assert.EqualError(t, detail.Of(&io.EOF, "at 50%"), "EOF: at 50%")
	assert.EqualError(t, detail.OfLimit(&io.EOF, "after %d bytes", 7), "EOF: after 7 bytes")
}
