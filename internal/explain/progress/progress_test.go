package progress_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/idlsmt/idlsmt/internal/explain/progress"
)

func TestLine(t *testing.T) {
	assert.Nil(t, progress.From(t.Context()))
	ctx, w := progress.Start(t.Context())
	progress.From(ctx).Conflict()
	w.Note(0, big.NewRat(200, 1), nil)
	assert.Regexp(t, ` s, 1 conflicts, best 200$`, w.Line())
	w.Note(0, nil, big.NewRat(301, 2))
	assert.Regexp(t, `best 200, bound 150.5, gap 24.8%$`, w.Line())
	w.Note(1, new(big.Rat), new(big.Rat))
	assert.Regexp(t, `objective 2, best 0, bound 0, gap 0.0%$`, w.Line())
	w.Doing("step %d", 2)
	assert.Regexp(t, `conflicts, step 2$`, w.Line())
}

func TestHistoryStaysShort(t *testing.T) {
	_, w := progress.Start(t.Context())
	const n = 200_000
	for i := range int64(n) {
		w.Note(0, big.NewRat(n-i, 1), nil)
	}
	points := w.Points()
	assert.Less(t, len(points), n/10)
	assert.Equal(t, "200000", points[0].Best.RatString())
	assert.Equal(t, "1", points[len(points)-1].Best.RatString())
}
