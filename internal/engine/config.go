// Package engine answers checks on a stack of assertions. It surveys the
// formula, assembles a search that suits it, keeps that search in step with
// pushes and pops, and checks every model against the assertions.
package engine

import (
	"github.com/idlsmt/idlsmt/internal/technique"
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
	Techniques            technique.Set // those that Auto may use
	Seed                  uint64
	Threads               int
}

// Controls are the options that may differ from check to check.
type Controls struct {
	Conflicts uint64 // the limit of one check, or zero for none
	Progress  func(string)
}
