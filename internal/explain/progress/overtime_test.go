package progress_test

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/explain/progress"
)

func TestOvertimeGrowsWithTheLimit(t *testing.T) {
	for limit, want := range map[time.Duration]time.Duration{time.Second: 70 * time.Millisecond, time.Minute: 2 * time.Second} {
		synctest.Test(t, func(t *testing.T) {
			start := time.Now()
			ctx, cancel := context.WithTimeout(progress.Timed(t.Context()), limit)
			defer cancel()
			later, cancel := progress.Overtime(ctx, 2)
			defer cancel()
			<-later.Done()
			assert.Equal(t, limit+want, time.Since(start))
		})
	}
}
