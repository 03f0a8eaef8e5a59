package memlimit

import (
	"context"
	"errors"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEndsOnceTheHeapPassesTheLimit(t *testing.T) {
	full := errors.New("full")
	ctx, stop := Watch(t.Context(), heapBytes()+16<<20, full)
	defer stop()
	assert.NoError(t, ctx.Err())
	ballast := make([]byte, 64<<20)
	<-ctx.Done()
	runtime.KeepAlive(ballast)
	assert.Equal(t, full, context.Cause(ctx))
}
