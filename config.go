package idlsmt

import (
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/technique"
	"github.com/idlsmt/idlsmt/theory/bounds"
)

// config translates valid options for the engine.
func (o Options) config() engine.Config {
	inForce := func(name string) string {
		value, _ := o.Get(name) // the names below all exist
		return value
	}
	priorities := map[Priority]engine.Priority{PriorityLow: engine.Low, PriorityMedium: engine.Medium, PriorityHigh: engine.High}
	return engine.Config{
		Mode: map[Mode]engine.Mode{
			ModeAuto: engine.Auto, ModeSMT: engine.SMT, ModeSeparate: engine.Separate,
			ModeHybrid: engine.Hybrid, ModeGlobal: engine.Global, ModeSimplified: engine.Simplified,
		}[o.mode()],
		Level:      int(inForce("level")[0] - '0'),
		PrioBounds: priorities[Priority(inForce("prio-bounds"))],
		PrioBools:  priorities[Priority(inForce("prio-bools"))],
		IncImp:     Switch(inForce("incimp")) == On,
		Explanation: map[Explanation]bounds.Explanation{
			ExplainSimple: bounds.Simple, ExplainLifted: bounds.Lifted, ExplainLazy: bounds.Lazy,
		}[Explanation(inForce("explain"))],
		Techniques: technique.Except(o.Disable),
		Seed:       o.Seed,
		Threads:    max(1, o.Threads),
	}
}
