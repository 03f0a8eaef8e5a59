package evaluate

import (
	"math/big"
	"slices"
)

// resourceLayouts gives, for each of idlsmt's resources, how many numbers open it and how many each task has.
var resourceLayouts = map[string]struct{ opening, each int }{"no-overlap": {0, 2}, "cumulative": {1, 3}, "stock": {3, 2}}

// event is a change of a resource's level.
type event struct{ time, change *big.Rat }

// resource evaluates no-overlap, cumulative or stock.
func resource(name string, args []Value) (truth, ok bool) {
	layout := resourceLayouts[name]
	opening, args, ok := takeNumbers(args, layout.opening)
	var events []event
	for ok && len(args) > 0 {
		var task []*big.Rat
		task, args, ok = takeNumbers(args, layout.each)
		if !ok {
			break
		}
		present := true
		if len(args) > 0 && args[0].IsBool() {
			present, args = args[0].Truth, args[1:]
		}
		if present {
			events = append(events, eventsOf(name, task)...)
		}
	}
	switch {
	case !ok:
		return false, false
	case name == "stock":
		return staysWithin(events, opening[0], opening[1], opening[2]), true
	case name == "cumulative":
		return staysWithin(events, nil, new(big.Rat), opening[0]), true
	}
	return staysWithin(events, nil, new(big.Rat), big.NewRat(1, 1)), true
}

func takeNumbers(args []Value, n int) (numbers []*big.Rat, rest []Value, ok bool) {
	for _, v := range args[:min(n, len(args))] {
		numbers = append(numbers, v.Number)
	}
	return numbers, args[len(numbers):], len(numbers) == n && !slices.Contains(numbers, nil)
}

func eventsOf(name string, task []*big.Rat) []event {
	if name == "stock" {
		return []event{{task[0], task[1]}}
	}
	start, duration, demand := task[0], task[1], big.NewRat(1, 1)
	if name == "cumulative" {
		demand = task[2]
	}
	if duration.Sign() <= 0 {
		return nil
	}
	return []event{{start, demand}, {new(big.Rat).Add(start, duration), new(big.Rat).Neg(demand)}}
}

// staysWithin reports whether the level is between its limits at every time, or from the given one on.
func staysWithin(events []event, from, low, high *big.Rat) bool {
	if from == nil {
		// The level before the first event is zero.
		if high.Sign() < 0 {
			return false
		}
	} else {
		events = append(events, event{from, new(big.Rat)})
	}
	slices.SortFunc(events, func(e, f event) int { return e.time.Cmp(f.time) })
	level := new(big.Rat)
	for i, e := range events {
		level.Add(level, e.change)
		settled := i+1 == len(events) || events[i+1].time.Cmp(e.time) > 0
		if settled && (from == nil || e.time.Cmp(from) >= 0) && (level.Cmp(low) < 0 || level.Cmp(high) > 0) {
			return false
		}
	}
	return true
}
