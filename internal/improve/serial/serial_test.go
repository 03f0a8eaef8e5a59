package serial_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/blocks"
	"github.com/idlsmt/idlsmt/internal/improve/descent"
	"github.com/idlsmt/idlsmt/internal/improve/jobtest"
	"github.com/idlsmt/idlsmt/internal/improve/serial"
	"github.com/idlsmt/idlsmt/internal/term/termtest"
)

func TestShortensAProjectSoonerThanTheDescent(t *testing.T) {
	makespan := func(jobs ...improve.Kind) float64 {
		b := termtest.New(t)
		resource, lags := jobtest.Project(b, 40, 16)
		e := jobtest.Engine(b, lags, 300)
		e.Assert(resource, false)
		optima, hasModel, _ := improve.Table(jobs).Minimize(t.Context(), e, improve.Request{Goals: []improve.Goal{{Term: b.Integer("end")}}})
		require.True(t, hasModel && e.Model().Holds(resource) && e.Model().Holds(b.Formula(lags)))
		return optima[0].Upper.Float()
	}
	assert.Less(t, makespan(blocks.Kind, serial.Kind, descent.Kind), makespan(blocks.Kind, descent.Kind))
}
