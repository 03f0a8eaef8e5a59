package benchmarks

import (
	"slices"
	"strings"
)

// The labels of Taillard's matrices.
const timesLabel, machinesLabel = "Times", "Machines"

// labelAhead returns the label that the next line is, or "".
func (f *shopFile) labelAhead() string {
	ahead := f.ahead()
	ahead.advance()
	line := strings.TrimSuffix(strings.Join(ahead.fields, ""), ":")
	for _, label := range []string{timesLabel, machinesLabel} {
		if strings.EqualFold(line, label) {
			return label
		}
	}
	return ""
}

// matrices reads a matrix of durations and one of machines, in either order.
// Without labels, the machines are known by their rows, which are permutations.
func (f *shopFile) matrices() jobShop {
	first := f.labelAhead()
	if first != "" {
		return f.matricesFrom(first, true)
	}
	other := *f
	other.records = new(*f.records)
	shop, swapped := f.matricesFrom(timesLabel, false), other.matricesFrom(machinesLabel, false)
	switch {
	case other.ok() && !f.ok():
		*f.records = *other.records
		return swapped
	case other.ok() && !slices.EqualFunc(shop, swapped, slices.Equal):
		f.fail("the file is ambiguous: either matrix could hold the machines; put a line %q above one and %q above the other", timesLabel, machinesLabel)
	}
	return shop
}

func (f *shopFile) matricesFrom(first string, labelled bool) (shop jobShop) {
	order := []string{timesLabel, machinesLabel}
	if first == machinesLabel {
		slices.Reverse(order)
	}
	var durations [][]int64
	var routes [][]int
	for _, label := range order {
		if labelled {
			f.label(label)
		}
		for j := 0; j < f.jobs && f.ok(); j++ {
			f.next("the %s of job %d of %d", strings.ToLower(label), j+1, f.jobs)
			if label == timesLabel {
				durations = append(durations, f.numbers("a duration", f.machines, 0))
			} else {
				routes = append(routes, f.route())
			}
		}
	}
	for j := 0; j < f.jobs && f.ok(); j++ {
		shop = append(shop, nil)
		for k, machine := range routes[j] {
			shop[j] = append(shop[j], operation{machine, durations[j][k]})
		}
	}
	return shop
}

func (f *shopFile) label(want string) {
	found := f.labelAhead()
	f.next("the line %q", want)
	if f.ok() && found != want {
		f.fail("expected the line %q, found %.40q", want, f.fields[0])
	}
	f.fields = nil
}

// route reads a row that names each machine once.
func (f *shopFile) route() (route []int) {
	seen := map[int]bool{}
	for len(route) < f.machines && f.ok() {
		machine := f.machine()
		if seen[machine] {
			f.fail("machine %d appears twice in %s", machine, f.what)
		}
		seen[machine], route = true, append(route, machine)
	}
	return route
}
