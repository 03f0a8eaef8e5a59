// Package results reads and appends to results files.
//
// A file holds one JSON object per line and run. Each line carries the version
// of the format, so files of different ages can be joined. A release may add
// fields within a version, but never renames one or changes its meaning.
package results

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"time"
)

// Version is the version of the format that is written.
const Version = 1

// Run is one solver's attempt at one file.
type Run struct {
	Version int `json:"idlbench"` // first, since it marks the kind of file
	Setup
	Family   string            `json:"family"`
	Options  map[string]string `json:"options,omitempty"`  // idlsmt's mode, and the settings that differ from Defaults
	Defaults map[string]string `json:"defaults,omitempty"` // the settings of that mode when none is given
	Machine  string            `json:"machine"`
	Started  time.Time         `json:"started"`

	End    End     `json:"end"`
	Wall   float64 `json:"wall"` // seconds
	CPU    float64 `json:"cpu"`  // seconds
	Peak   uint64  `json:"peak"` // resident bytes
	Checks []Check `json:"checks"`
	Note   string  `json:"note,omitempty"`
}

// Setup is all that must be equal for a stored run to stand in for a new one.
type Setup struct {
	File    string  `json:"file"`
	SHA256  string  `json:"sha256"`
	Solver  string  `json:"solver"`
	Command string  `json:"command"`
	Build   string  `json:"build"`            // digest of the executable
	Timeout float64 `json:"timeout"`          // seconds
	Memory  uint64  `json:"memory"`           // bytes, or 0 for no limit
	Models  bool    `json:"models"`           // whether models were asked for
	Proofs  bool    `json:"proofs,omitempty"` // and certificates
}

// End says how a run ended.
type End string

// The ends of a run.
const (
	Finished End = "finished" // every check has an answer, if only "unknown"
	Timeout  End = "timeout"
	Memout   End = "memout"
	Failed   End = "error"
)

// Answer is a reply to check-sat, or empty for none.
type Answer string

// The replies to check-sat.
const (
	Sat     Answer = "sat"
	Unsat   Answer = "unsat"
	Unknown Answer = "unknown"
)

// Decided reports whether a is sat or unsat.
func (a Answer) Decided() bool { return a == Sat || a == Unsat }

// Verdict is the result of validating a model or a certificate, or empty if none was validated.
type Verdict string

// The verdicts.
const (
	Valid   Verdict = "valid"
	Invalid Verdict = "invalid"
)

// Check is the outcome of one check-sat.
type Check struct {
	Status      Answer      `json:"status,omitempty"` // what the file claims
	Answer      Answer      `json:"answer,omitempty"`
	Model       Verdict     `json:"model,omitempty"`
	Certificate Verdict     `json:"certificate,omitempty"`
	Why         string      `json:"why,omitempty"` // why either is invalid, or the model could not be validated
	Objectives  []Objective `json:"objectives,omitempty"`
	Optimal     bool        `json:"optimal,omitempty"` // the solver claims that the values are the best
	Blocked     bool        `json:"blocked,omitempty"` // an earlier model or Pareto point is excluded, so each run has its own formula
	Stepped     bool        `json:"stepped,omitempty"` // a box was checked again: the model is a later objective's, or unsat ends the list of models
}

// Objective is one minimize, maximize or group of soft assertions in scope, most important first.
type Objective struct {
	Maximize bool   `json:"maximize,omitempty"`
	Value    Number `json:"value,omitempty"`   // reached
	Bound    Number `json:"bound,omitempty"`   // claimed to be unbeatable, when short of optimal
	Open     bool   `json:"open,omitempty"`    // models come ever closer to Value, and none has it
	Ordered  bool   `json:"ordered,omitempty"` // Bound is from an interval whose ends were in order, which earlier releases did not check
}

// Number is a decimal integer of any size, a fraction such as 7/2, an infinity, or empty for none.
type Number string

// The values of unbounded objectives.
const (
	Infinity      Number = "oo"
	MinusInfinity Number = "-oo"
)

// Infinite reports whether n is one of the infinities.
func (n Number) Infinite() bool { return n == Infinity || n == MinusInfinity }

// Exact returns n, or nil if it is not a number. Only a fraction is rounded, to many more bits than it has.
func (n Number) Exact() *big.Float {
	if n.Infinite() {
		return new(big.Float).SetInf(n == MinusInfinity)
	}
	if i, ok := new(big.Int).SetString(string(n), 10); ok {
		return new(big.Float).SetInt(i)
	}
	if strings.Trim(string(n), "-0123456789") != "/" {
		return nil
	}
	if r, ok := new(big.Rat).SetString(string(n)); ok {
		return new(big.Float).SetPrec(uint(256 + 16*len(n))).SetRat(r)
	}
	return nil
}

// maxSeconds, three centuries, keeps sums and plot ranges finite.
const maxSeconds = 1e10

func (r *Run) validate() error {
	switch {
	case r.File == "" || r.Solver == "" || len(r.Checks) == 0:
		return errors.New("file, solver or checks is missing")
	case r.Timeout <= 0 || min(r.Wall, r.CPU) < 0 || max(r.Timeout, r.Wall, r.CPU) > maxSeconds:
		return errors.New("a time is out of range")
	case !slices.Contains([]End{Finished, Timeout, Memout, Failed}, r.End):
		return fmt.Errorf("unknown end %q", r.End)
	}
	for _, c := range r.Checks {
		for _, o := range c.Objectives {
			for _, n := range []Number{o.Value, o.Bound} {
				if n != "" && n.Exact() == nil {
					return fmt.Errorf("objective %q is not a number", n)
				}
			}
		}
	}
	return nil
}

// Key names a cell of the comparison.
type Key struct{ File, Solver string }

// Latest returns the newest run of each solver on each file.
func Latest(runs []Run) map[Key]*Run {
	latest := map[Key]*Run{}
	for i := range runs {
		r := &runs[i]
		key := Key{r.File, r.Solver}
		if old := latest[key]; old == nil || !r.Started.Before(old.Started) {
			latest[key] = r
		}
	}
	return latest
}
