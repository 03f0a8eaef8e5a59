package plan

import (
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
