package plan

import (
	"github.com/idlsmt/idlsmt/internal/encode"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/theory/bounds"
)

// Mode is the default mode or one of the paper's.
type Mode uint8

// The modes.
const (
	Auto Mode = iota
	SMT
	Separate
	Hybrid
	Global
	Simplified
)

// Priority orders the stages of propagation.
type Priority uint8

// The priorities. Separate propagators have Medium.
const (
	High Priority = iota
	Medium
	Low
)

// Config is the options that shape a search, with defaults filled in.
type Config struct {
	Mode                  Mode
	Level                 int
	PrioBounds, PrioBools Priority
	IncImp                bool
	Explanation           bounds.Explanation
	Techniques            technique.Set // those that may be used; none in the paper's modes
	Seed                  uint64
	Threads               int
}

// Lessons is what outgrown searches have shown about a problem.
type Lessons struct {
	Exact     bool          // machine words could overflow
	Loose     bool          // the resources are large, and dispatching has yet to fail on them
	Hard      bool          // a check took many conflicts
	Box       int64         // a box must be at least this wide
	Sums      encode.Sums   // later formulas need this much
	Resources bool          // and they have resources
	Endless   bool          // which have to be spelt out
	Without   technique.Set // these do not fit
}
