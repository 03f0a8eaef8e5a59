// Package jobs lists the jobs.
package jobs

import (
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/improve/ascent"
	"github.com/idlsmt/idlsmt/internal/improve/baseline"
	"github.com/idlsmt/idlsmt/internal/improve/blocks"
	"github.com/idlsmt/idlsmt/internal/improve/branchings"
	"github.com/idlsmt/idlsmt/internal/improve/components"
	"github.com/idlsmt/idlsmt/internal/improve/cores"
	"github.com/idlsmt/idlsmt/internal/improve/descent"
	"github.com/idlsmt/idlsmt/internal/improve/dives"
	"github.com/idlsmt/idlsmt/internal/improve/fixing"
	"github.com/idlsmt/idlsmt/internal/improve/flows"
	"github.com/idlsmt/idlsmt/internal/improve/jump"
	"github.com/idlsmt/idlsmt/internal/improve/loads"
	"github.com/idlsmt/idlsmt/internal/improve/localsearch"
	"github.com/idlsmt/idlsmt/internal/improve/neighbourhoods"
	"github.com/idlsmt/idlsmt/internal/improve/pinning"
	"github.com/idlsmt/idlsmt/internal/improve/ranking"
	"github.com/idlsmt/idlsmt/internal/improve/relaxed"
	"github.com/idlsmt/idlsmt/internal/improve/serial"
	"github.com/idlsmt/idlsmt/internal/improve/tabu"
)

// All is every job.
var All = improve.Table{
	flows.Kind,
	components.Kind,
	blocks.Kind,
	tabu.Kind,
	ranking.Kind,
	serial.Kind,
	branchings.Kind,
	localsearch.Kind,
	jump.Kind,
	baseline.Kind,
	descent.Kind,
	pinning.Kind,
	loads.Kind,
	relaxed.Kind,
	cores.Kind,
	ascent.Kind,
	neighbourhoods.Kind,
	fixing.Kind,
	dives.Kind,
}
