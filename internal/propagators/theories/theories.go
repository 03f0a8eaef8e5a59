// Package theories lists the propagators.
package theories

import (
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/propagators/classes"
	"github.com/idlsmt/idlsmt/internal/propagators/difference"
	"github.com/idlsmt/idlsmt/internal/propagators/dispatch"
	"github.com/idlsmt/idlsmt/internal/propagators/domains"
	"github.com/idlsmt/idlsmt/internal/propagators/exact"
	"github.com/idlsmt/idlsmt/internal/propagators/hulls"
	"github.com/idlsmt/idlsmt/internal/propagators/linear"
	"github.com/idlsmt/idlsmt/internal/propagators/lp"
	"github.com/idlsmt/idlsmt/internal/propagators/machines"
	"github.com/idlsmt/idlsmt/internal/propagators/matrix"
	"github.com/idlsmt/idlsmt/internal/propagators/products"
	"github.com/idlsmt/idlsmt/internal/propagators/ranks"
	"github.com/idlsmt/idlsmt/internal/propagators/strategy"
	"github.com/idlsmt/idlsmt/internal/propagators/timetable"
	"github.com/idlsmt/idlsmt/internal/propagators/values"
)

// All is every propagator, the most urgent first.
var All = propagators.Table{
	strategy.Kind,
	domains.Kind,
	values.Kind,
	exact.Kind,
	matrix.Kind,
	classes.Kind,
	difference.Kind,
	ranks.Kind,
	hulls.Kind,
	products.Kind,
	dispatch.Kind,
	timetable.Kind,
	linear.Kind,
	machines.Kind,
	lp.Kind,
}
