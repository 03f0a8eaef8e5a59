package smtlib

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/idlsmt/idlsmt"
)

// resourceArguments reads the flat list of a resource, and keeps the first fault.
type resourceArguments struct {
	*Interpreter
	name string
	args []idlsmt.Term
	read int
	err  error
	// mentions has a trivial formula over each amount. A resource keeps only the value,
	// and a certificate must not be written if the checker cannot read the term.
	mentions []idlsmt.Term
}

func (r *resourceArguments) more() bool { return r.err == nil && r.read < len(r.args) }

func (r *resourceArguments) integer(role string) idlsmt.Term {
	switch {
	case !r.more():
		r.err = cmp.Or(r.err, fmt.Errorf("%s lacks %s at its end", r.name, role))
	case !r.args[r.read].IsInt():
		r.err = fmt.Errorf("%w: it is %s", r.wrongSort(r.read, r.name, intSort, r.args[r.read]), role)
	default:
		r.read++
		return r.args[r.read-1]
	}
	return r.solver.Int(0)
}

func (r *resourceArguments) amount(role string) int64 {
	t := r.integer(role)
	if !r.solver.IsConstant(t) {
		r.err = cmp.Or(r.err, r.beyond(fmt.Errorf("argument %d of %s must be a constant: it is %s", r.read, r.name, role)))
		return 0
	}
	r.mentions = append(r.mentions, r.solver.Eq(t, t))
	amount, isSmall := smallInteger(r.solver, t)
	if !isSmall {
		r.err = cmp.Or(r.err, r.beyond(fmt.Errorf("argument %d of %s is too large", r.read, r.name)))
	}
	return amount
}

// smallInteger returns the value of a constant that fits a machine word.
func smallInteger(s *idlsmt.Solver, t idlsmt.Term) (int64, bool) {
	value, err := strconv.ParseInt(strings.NewReplacer("(- ", "-", ")", "").Replace(s.Format(t, nil)), 10, 64)
	return value, err == nil && t.IsInt()
}

// presence reads the formula that may follow a task or an event.
func (r *resourceArguments) presence() (present idlsmt.Term) {
	if r.more() && r.args[r.read].IsBool() {
		present, r.read = r.args[r.read], r.read+1
	}
	return present
}

func (in *Interpreter) applyResource(f *frame, args []idlsmt.Term) (idlsmt.Term, error) {
	r := resourceArguments{Interpreter: in, name: operators[f.head].name, args: args}
	var build func() idlsmt.Term
	var tasks []idlsmt.Task
	switch f.head {
	case opNoOverlap:
		for r.more() {
			tasks = append(tasks, idlsmt.Task{Start: r.integer("a start"), Duration: r.integer("a duration"), Present: r.presence()})
		}
		build = func() idlsmt.Term { return in.solver.NoOverlap(tasks...) }
	case opCumulative:
		capacity := r.amount("a capacity")
		for r.more() {
			tasks = append(tasks, idlsmt.Task{Start: r.integer("a start"), Duration: r.integer("a duration"), Demand: r.amount("a demand"), Present: r.presence()})
		}
		build = func() idlsmt.Term { return in.solver.Cumulative(capacity, tasks...) }
	default:
		var events []idlsmt.Event
		from, least, most := r.integer("the first time"), r.amount("the least level"), r.amount("the greatest level")
		for r.more() {
			events = append(events, idlsmt.Event{Time: r.integer("a time"), Change: r.amount("a change"), Present: r.presence()})
		}
		build = func() idlsmt.Term { return in.solver.Stock(from, least, most, events...) }
	}
	if r.err != nil || in.sortsOnly {
		return in.solver.Bool(true), r.err
	}
	result := build()
	if !result.IsBool() {
		return result, fmt.Errorf("%s: %w", r.name, result.Err())
	}
	return in.solver.And(append(r.mentions, result)...), nil
}
