package engine

import (
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/difference"
	"github.com/idlsmt/idlsmt/internal/propagators/dispatch"
	"github.com/idlsmt/idlsmt/internal/propagators/domains"
	"github.com/idlsmt/idlsmt/internal/propagators/exact"
	"github.com/idlsmt/idlsmt/internal/propagators/linear"
	"github.com/idlsmt/idlsmt/internal/propagators/machines"
	"github.com/idlsmt/idlsmt/internal/propagators/matrix"
	"github.com/idlsmt/idlsmt/internal/propagators/timetable"
)

// makers is every propagator, the most urgent first. Any number can serve one search.
var makers = [...]propagators.Maker{
	domains.New,
	exact.New,
	matrix.New,
	difference.New,
	dispatch.New,
	timetable.New,
	linear.New,
	machines.New,
}

// listCounts adds the counters that every plan reports.
var listCounts = difference.ListCounts
