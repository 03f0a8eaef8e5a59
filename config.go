package idlsmt

import (
	"github.com/idlsmt/idlsmt/internal/plan"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/theory/bounds"
)

// config translates valid options for the plan.
func (o Options) config() plan.Config {
	inForce := func(name string) string {
		value, _ := o.Get(name) // the names below all exist
		return value
	}
	priorities := map[Priority]plan.Priority{PriorityLow: plan.Low, PriorityMedium: plan.Medium, PriorityHigh: plan.High}
	return plan.Config{
		Mode: map[Mode]plan.Mode{
			ModeAuto: plan.Auto, ModeSMT: plan.SMT, ModeSeparate: plan.Separate,
			ModeHybrid: plan.Hybrid, ModeGlobal: plan.Global, ModeSimplified: plan.Simplified,
		}[o.mode()],
		Level:      int(inForce("level")[0] - '0'),
		PrioBounds: priorities[Priority(inForce("prio-bounds"))],
		PrioBools:  priorities[Priority(inForce("prio-bools"))],
		IncImp:     Switch(inForce("incimp")) == On,
		Explanation: map[Explanation]bounds.Explanation{
			ExplainSimple: bounds.Simple, ExplainLifted: bounds.Lifted, ExplainLazy: bounds.Lazy,
		}[Explanation(inForce("explain"))],
		Techniques: o.techniques(),
		Seed:       o.Seed,
		Threads:    max(1, o.Threads),
	}
}

// techniques returns none for the paper's modes.
func (o Options) techniques() technique.Set {
	if o.mode() != ModeAuto {
		return 0
	}
	return technique.Except(o.Disable)
}
