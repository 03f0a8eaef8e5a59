package flatzinc

import (
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/flatzinc/model"
	"github.com/idlsmt/idlsmt/internal/term"
)

// mostPairs is the length up to which all_different is a disequality for each pair.
const mostPairs = 128

// allDifferent also requires each value to be taken, if there are only just enough.
func (t *translator) allDifferent(list []model.Operand) idlsmt.Term {
	terms, literals := each(list, t.integer), 0.0
	for _, o := range list {
		literals += t.domain(o).Size()
	}
	if n := float64(len(list)); literals > min(4*n*n, term.MaxTerms) {
		return t.Distinct(terms...)
	}
	takers := map[int64][]idlsmt.Term{}
	for i, o := range list {
		for value := range t.domain(o).Values {
			takers[value] = append(takers[value], terms[i])
		}
	}
	parts := []idlsmt.Term{t.Bool(len(takers) >= len(list))}
	if len(list) <= mostPairs {
		parts = append(parts, t.Distinct(terms...))
	}
	for _, value := range slices.Sorted(maps.Keys(takers)) {
		taken := each(takers[value], func(x idlsmt.Term) idlsmt.Term { return t.is(x, value) })
		if len(takers) == len(list) {
			parts = append(parts, t.Or(taken...))
		}
		if len(list) > mostPairs {
			parts = append(parts, t.Le(t.Add(each(taken, t.count)...), t.Int(1)))
		}
	}
	return t.And(parts...)
}

func (t *translator) count(formula idlsmt.Term) idlsmt.Term {
	return t.Ite(formula, t.Int(1), t.Int(0))
}

// circuit gives each node a rank, which rises along every arc but the one into the first node of the
// tour. Any other cycle is then a positive cycle of differences, which the graph refutes as it closes.
func (t *translator) circuit(c *model.Constraint) idlsmt.Term {
	successors, first := c.Args[0], c.Args[1][0].Value
	if first > math.MaxInt64-int64(len(successors)) {
		t.note(errors.New("the nodes of the circuit are beyond the limit of 64-bit integers"))
		return t.Bool(false)
	}
	nodes := model.Between(first, first+int64(len(successors)-1))
	parts, ranks, isFirst := []idlsmt.Term{t.allDifferent(successors)}, make([]idlsmt.Term, len(successors)), make([]idlsmt.Term, len(successors))
	if parts[0].Err() != nil { // it is too large, and the arcs below would only fill the memory
		return parts[0]
	}
	noneBefore := t.Bool(true)
	for i, o := range successors {
		skipped := t.is(t.integer(o), first+int64(i))
		if c.Name == "idlsmt_circuit" {
			parts, skipped = append(parts, t.Not(skipped)), t.Bool(false)
		}
		ranks[i], isFirst[i], noneBefore = t.IntVar(), noneBefore, t.And(noneBefore, skipped)
	}
	for i, o := range successors {
		next := t.integer(o)
		parts = append(parts, t.within(next, nodes))
		for node := range t.domain(o).Intersect(nodes).Values {
			if j := int(node - first); j != i {
				parts = append(parts, t.Or(t.Not(t.is(next, node)), isFirst[j], t.Lt(ranks[i], ranks[j])))
			}
		}
	}
	return t.And(parts...)
}

// cumulative takes the starts, durations and demands, the capacity, and the presences. A demand that varies is
// several optional tasks. A capacity that varies is its greatest value, less a task that lasts throughout.
func (t *translator) cumulative(c *model.Constraint) idlsmt.Term {
	capacity := c.Args[3][0]
	_, most := t.domain(capacity).Hull()
	r := resource{translator: t, parts: []idlsmt.Term{t.Le(t.Int(0), t.integer(capacity))}}
	var total int64
	for _, demand := range c.Args[2] {
		_, high := t.domain(demand).Hull()
		total = min(total+min(max(high, 0), maxDemand), maxDemand)
	}
	most = max(0, min(most, total))
	if most == maxDemand {
		return t.spellCumulative(c)
	}
	from, until := t.horizon(c, &r)
	for i, start := range c.Args[0] {
		task := idlsmt.Task{Start: t.integer(start), Duration: t.integer(c.Args[1][i]), Present: t.boolean(c.Args[4][i])}
		r.add(task, t.integer(c.Args[2][i]), t.domain(c.Args[2][i]), most+1)
	}
	if least, _ := t.domain(capacity).Hull(); least < most {
		lost := t.Sub(t.Int(most), t.integer(capacity))
		r.add(idlsmt.Task{Start: from, Duration: t.Sub(until, from), Present: t.Bool(true)}, lost, model.Between(0, most-max(least, 0)), most+1)
	}
	return t.And(append(r.parts, t.Cumulative(most, r.tasks...))...)
}

// maxDemand is within what a resource of the solver takes.
const maxDemand = 1 << 33

// horizon returns two times between which all tasks run.
func (t *translator) horizon(c *model.Constraint, r *resource) (from, until idlsmt.Term) {
	const far = 1 << 60
	earliest, latest := int64(far), int64(-far)
	for i, start := range c.Args[0] {
		low, high := t.domain(start).Hull()
		_, longest := t.domain(c.Args[1][i]).Hull()
		earliest, latest = min(earliest, low), max(latest, min(high, far)+max(0, min(longest, far)))
	}
	if -far < earliest && latest < far || c.Args[3][0].Variable == 0 {
		return t.Int(earliest), t.Int(latest)
	}
	from, until = t.IntVar(), t.IntVar()
	for i, start := range c.Args[0] {
		r.parts = append(r.parts, t.Le(from, t.integer(start)), t.Le(t.Add(t.integer(start), t.integer(c.Args[1][i])), until))
	}
	return from, until
}

// resource gathers the tasks of a cumulative constraint, and the formulas that they need.
type resource struct {
	*translator
	tasks []idlsmt.Task
	parts []idlsmt.Term
}

// mostSteps is the number of values of a demand up to which each has a task of its own.
const mostSteps = 16

// add takes a task whose demand is a term. The part of that above the limit does not count.
func (r *resource) add(task idlsmt.Task, demand idlsmt.Term, values model.Set, limit int64) {
	low, high := values.Hull()
	low, high = max(0, min(low, limit)), max(0, min(high, limit))
	present := task.Present
	step := func(size int64, condition idlsmt.Term) {
		task.Demand, task.Present = size, r.And(present, condition)
		r.tasks = append(r.tasks, task)
	}
	step(low, r.Bool(true))
	inner := values.Intersect(model.Between(low+1, high-1))
	if inner.Size() < mostSteps {
		for _, value := range append(slices.Collect(inner.Values), high) {
			step(value-low, r.Le(r.Int(value), demand))
			low = value
		}
		return
	}
	// Coarse steps follow the lower bound of the demand. What they leave over is written in binary.
	width := (high - low + mostSteps - 1) / mostSteps
	covered := []idlsmt.Term{r.Int(low)}
	cover := func(size int64, condition idlsmt.Term) {
		step(size, condition)
		covered = append(covered, r.Ite(condition, r.Int(size), r.Int(0)))
	}
	for value := low + width; value <= high; value += width {
		cover(width, r.Le(r.Int(value), demand))
	}
	for bit := int64(1); bit < width; bit *= 2 {
		cover(bit, r.BoolVar())
	}
	r.parts = append(r.parts, r.Or(r.Le(demand, r.Add(covered...)), r.Le(r.Int(limit), r.Add(covered...))))
}

// spellCumulative serves demands without bounds. The load can rise only where a task starts.
func (t *translator) spellCumulative(c *model.Constraint) idlsmt.Term {
	starts, durations, demands := each(c.Args[0], t.integer), each(c.Args[1], t.integer), each(c.Args[2], t.integer)
	capacity := t.integer(c.Args[3][0])
	parts := []idlsmt.Term{t.Le(t.Int(0), capacity)}
	for _, time := range starts {
		loads := make([]idlsmt.Term, len(starts))
		for i, start := range starts {
			runs := t.And(t.boolean(c.Args[4][i]), t.Le(start, time), t.Lt(time, t.Add(start, durations[i])), t.Lt(t.Int(0), demands[i]))
			loads[i] = t.Ite(runs, demands[i], t.Int(0))
		}
		parts = append(parts, t.Le(t.Add(loads...), capacity))
		if parts[len(parts)-1].Err() != nil {
			break
		}
	}
	return t.And(parts...)
}
