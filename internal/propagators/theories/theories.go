// Package theories lists the propagators.
package theories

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

// All is every propagator, the most urgent first.
var All = propagators.Table{
	domains.Kind,
	exact.Kind,
	matrix.Kind,
	difference.Kind,
	dispatch.Kind,
	timetable.Kind,
	linear.Kind,
	machines.Kind,
}
