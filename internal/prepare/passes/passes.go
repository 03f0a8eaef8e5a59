// Package passes lists the passes.
package passes

import (
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/prepare/orders"
	"github.com/idlsmt/idlsmt/internal/prepare/pairs"
	"github.com/idlsmt/idlsmt/internal/prepare/recentre"
	"github.com/idlsmt/idlsmt/internal/prepare/scale"
	"github.com/idlsmt/idlsmt/internal/prepare/slacks"
	"github.com/idlsmt/idlsmt/internal/prepare/substitute"
	"github.com/idlsmt/idlsmt/internal/prepare/tables"
)

// All is every pass, in the order in which they run.
var All = prepare.Table{
	recentre.Kind,
	substitute.Kind,
	recentre.LooseBounds,
	slacks.Kind,
	orders.Kind,
	pairs.Kind,
	tables.Kind,
	scale.Kind,
}
