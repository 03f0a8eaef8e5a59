package idlsmt

import (
	"errors"
	"fmt"
	"io"
	"time"
)

// Options configures a Solver. The zero value of each field is its default.
type Options struct {
	// Mode chooses how differences are propagated.
	Mode Mode
	// Level says which constraints enter the graph in the hybrid, gp and gp+s modes.
	Level Level
	// PrioBounds and PrioBools order the two stages of the global propagator.
	// Separate propagators run at PriorityMedium.
	PrioBounds, PrioBools Priority
	// IncImp derives Booleans from shortest paths. It is on by default in ModeSMT only.
	IncImp Switch
	// Explain chooses the reason given when bounds disable an edge.
	Explain Explanation
	// Disable names techniques of ModeAuto to leave out. Settings lists the names.
	Disable []string

	// Timeout limits each check. Zero means no limit.
	Timeout time.Duration
	// Memory limits the heap of the whole process during a check, in bytes. Zero means no limit.
	Memory uint64
	// ResourceLimit limits each check to this many conflicts, which, unlike a
	// timeout, gives the same answer on every machine. Zero means no limit.
	ResourceLimit uint64
	// Seed varies the search.
	Seed uint64
	// Threads is the number of searches that run side by side. Zero means one.
	Threads int
	// MinimalCores makes a check shrink its core until every member is needed, or a limit is reached.
	MinimalCores bool
	// Objectives says how several objectives rank.
	Objectives Order
	// Proof, if set, gets a certificate for each Unsat and each optimum that is attained, for
	// idlcheck. Without one, the answer is Unknown. It must be among a Solver's first options.
	Proof io.Writer
	// ProofProblem, if set beside Proof, gets the SMT-LIB script that the certificates are about. Otherwise
	// they are about one with a command for each call of Check, and the terms and names of the calls.
	ProofProblem io.Writer

	// Progress, if set, receives lines of text about a running check, one call
	// at a time. It must not call the Solver. The wording is for people and may change.
	Progress func(line string)
	// Improved, if set, is called during a check with objectives, at its first model and at each better one. It may
	// read that with Holds, Value and RealValue, for terms that exist already, and must call nothing else of the Solver.
	Improved func()
}

// Mode is a way of propagating differences.
type Mode string

// The default mode, and the paper's five.
const (
	ModeAuto       Mode = "auto"   // whatever suits the formula
	ModeSMT        Mode = "smt"    // full reification, bounds as edges
	ModeSeparate   Mode = "sp"     // one propagator per constraint
	ModeHybrid     Mode = "hybrid" // cycles in the graph, bounds by separate propagators
	ModeGlobal     Mode = "gp"     // the global propagator
	ModeSimplified Mode = "gp+s"   // the global propagator after root simplification
)

// Level is a class of constraints that enter the graph.
type Level string

// Each level includes the ones before it.
const (
	Level0 Level = "0" // nothing
	Level1 Level = "1" // inequalities
	Level2 Level = "2" // half-reified equalities
	Level3 Level = "3" // disequalities and reified equalities
)

// Priority is the urgency of a propagation stage.
type Priority string

// A stage runs only when those of higher priority have nothing left to do.
const (
	PriorityLow    Priority = "low"
	PriorityMedium Priority = "medium"
	PriorityHigh   Priority = "high"
)

// Switch turns a feature on or off. Its zero value leaves the choice to the mode.
type Switch string

// The positions of a Switch.
const (
	On  Switch = "on"
	Off Switch = "off"
)

// Explanation is a way to explain why bounds disable an edge.
type Explanation string

// The explanations of the paper's section 4.3.3.
const (
	ExplainSimple Explanation = "simple" // both bounds as they are
	ExplainLifted Explanation = "lifted" // the bound that moved, weakened as far as possible
	ExplainLazy   Explanation = "lazy"   // chosen during conflict analysis to reuse its bounds
)

// Order is a way to rank several objectives.
type Order string

// The orders.
const (
	OrderLex    Order = "lex"    // each among the optima of those before it
	OrderBox    Order = "box"    // each on its own, with a model for the first
	OrderPareto Order = "pareto" // each check gives another point of the Pareto front, and Unsat after the last
)

// Validate reports an unknown value, or a combination that makes no sense.
func (o Options) Validate() error {
	for _, s := range settings() {
		if value := s.get(&o); value != "" {
			var parsed Options
			if err := parsed.Set(s.Name, value); err != nil {
				return err
			}
			if s.get(&parsed) != value {
				return fmt.Errorf("%s cannot be '%s'", s.Name, value)
			}
		}
	}
	if o.ProofProblem != nil && o.Proof == nil {
		return errors.New("ProofProblem makes no sense without Proof")
	}
	if len(o.Disable) > 0 && o.mode() != ModeAuto {
		return fmt.Errorf("disable makes no sense in mode %s: only mode auto uses those techniques", o.Mode)
	}
	for _, use := range []struct {
		name    string
		given   bool
		useless string
	}{
		{"level", o.Level != "", o.whyNoLevel()},
		{"prio-bounds", o.PrioBounds != "", o.whyNoBoundsStage()},
		{"prio-bools", o.PrioBools != "", o.whyNoStages()},
		{"incimp", o.IncImp == On || o.IncImp == Off && o.mode() == ModeAuto, o.whyNoGraph()},
		{"explain", o.Explain != "", o.whyNoBounds()},
	} {
		if use.given && use.useless != "" {
			return fmt.Errorf("%s makes no sense in mode %s: %s", use.name, o.mode(), use.useless)
		}
	}
	return nil
}

func (o Options) mode() Mode {
	if o.Mode == "" {
		return ModeAuto
	}
	return o.Mode
}

const (
	autoChooses = "it chooses for itself, so name one of the paper's modes"
	noGraph     = "there is no graph, only separate propagators"
)

func (o Options) whyNoLevel() string {
	switch mode := o.mode(); {
	case mode == ModeAuto:
		return autoChooses
	case mode == ModeSMT && o.Level != Level3:
		return "every constraint is in the graph, which is level 3"
	case mode == ModeSeparate && o.Level != Level0:
		return "no constraint is in the graph, which is level 0"
	case mode == ModeSimplified && o.Level == Level0:
		return "level 0 leaves no graph to simplify"
	}
	return ""
}

func (o Options) whyNoGraph() string {
	switch {
	case o.mode() == ModeAuto:
		return autoChooses
	case o.Mode == ModeSeparate || o.Level == Level0:
		return noGraph
	}
	return ""
}

func (o Options) whyNoBounds() string {
	switch o.mode() {
	case ModeAuto:
		return autoChooses
	case ModeSMT:
		return "bounds are ordinary edges, and the graph is the only propagator"
	}
	return ""
}

func (o Options) whyNoStages() string {
	if why := o.whyNoGraph(); why != "" {
		return why
	}
	return o.whyNoBounds()
}

func (o Options) whyNoBoundsStage() string {
	if o.Mode == ModeHybrid {
		return "separate propagators move the bounds, always at medium priority"
	}
	return o.whyNoStages()
}
