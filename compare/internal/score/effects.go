package score

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// Effect compares one value of an idlsmt option with a reference value, over
// all pairs of runs that differ in that option alone.
type Effect struct {
	Option, Value, Reference string
	Pairs                    int
	Gained, Lost             int       // pairs that only Value solves, or only Reference
	Ratios                   []float64 // time with Value over time with Reference
}

// Effects lists the effects by option and value. The reference is the
// baseline's value where that was tried, and otherwise the first in order.
func Effects(files []File, solvers []string, baseline string) []Effect {
	configs := map[string]*Entry{}
	defaults := map[string]string{} // of options that no mode treats specially
	for _, f := range files {
		for _, solver := range solvers {
			if e := f.Entries[solver]; e != nil && e.Options != nil && configs[solver] == nil {
				configs[solver] = e
				for option := range e.Options {
					defaults[option] = e.Defaults[option]
				}
			}
		}
	}
	var effects []Effect
	for _, option := range slices.Sorted(maps.Keys(defaults)) {
		valueOf := func(e *Entry) string { return cmp.Or(e.Options[option], e.Defaults[option], defaults[option], "none") }
		groups, values := matched(configs, option, valueOf)
		if len(values) == 0 {
			continue
		}
		reference := values[0]
		if e := configs[baseline]; e != nil && slices.Contains(values, valueOf(e)) {
			reference = valueOf(e)
		}
		for _, value := range values {
			effect := Effect{Option: option, Value: value, Reference: reference}
			for _, group := range groups {
				for _, f := range files {
					effect.add(f.Entries[group[value]], f.Entries[group[reference]])
				}
			}
			if effect.Pairs > 0 {
				effects = append(effects, effect)
			}
		}
	}
	return effects
}

func (effect *Effect) add(e, base *Entry) {
	if e == nil || base == nil || e == base {
		return
	}
	effect.Pairs++
	effect.Ratios = appendRatio(effect.Ratios, e, base)
	switch {
	case e.Solved && !base.Solved:
		effect.Gained++
	case base.Solved && !e.Solved:
		effect.Lost++
	}
}

// matched groups the solvers that differ in option alone. A group maps each value to its solver.
func matched(configs map[string]*Entry, option string, valueOf func(*Entry) string) (groups []map[string]string, values []string) {
	byRest := map[string]map[string]string{}
	for _, solver := range slices.Sorted(maps.Keys(configs)) {
		rest := maps.Clone(configs[solver].Options)
		delete(rest, option)
		key := fmt.Sprint(rest) // maps print in sorted order
		if byRest[key] == nil {
			byRest[key] = map[string]string{}
		}
		byRest[key][valueOf(configs[solver])] = solver
	}
	for _, key := range slices.Sorted(maps.Keys(byRest)) {
		if group := byRest[key]; len(group) > 1 {
			groups, values = append(groups, group), slices.AppendSeq(values, maps.Keys(group))
		}
	}
	slices.Sort(values)
	return groups, slices.Compact(values)
}
