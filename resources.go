package idlsmt

import (
	"errors"

	"github.com/idlsmt/idlsmt/internal/base/detail"
	"github.com/idlsmt/idlsmt/internal/certificate/source"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Task occupies a resource from Start to before Start + Duration, which are any
// integer terms. So one without a positive duration occupies nothing.
type Task struct {
	Start, Duration Term
	// Demand is for Cumulative, and must not be negative.
	Demand int64
	// Present, unless it is the zero Term, is the formula under which the task takes place.
	Present Term
}

// Event adds Change to a stock at Time.
type Event struct {
	Time   Term
	Change int64
	// Present is as for a Task.
	Present Term
}

// maxAmount, times the limit on terms, stays below half of term.MaxDemand.
const maxAmount = 1 << 34

var (
	errDemand = misuse{errors.New("a demand is negative")}
	errAmount = detail.OfLimit(&ErrTooLarge, "a demand or change is beyond %d", maxAmount)
	errDenied = misuse{term.ErrDenied}
)

// misuse matches ErrSort, without its words.
type misuse struct{ error }

func (misuse) Is(target error) bool { return target == ErrSort }

// reachable cuts a limit down to where it means the same, and sums with it cannot overflow.
func reachable(limit int64) int64 { return max(-term.MaxDemand/2, min(limit, term.MaxDemand/2)) }

// NoOverlap returns the formula that no two tasks run at once. Like Cumulative
// and Stock, it may be required, also under conditions, but never denied.
func (s *Solver) NoOverlap(tasks ...Task) Term { return s.resource(source.NoOverlap, 1, tasks) }

// Cumulative returns the formula that the demands of running tasks never exceed the capacity.
func (s *Solver) Cumulative(capacity int64, tasks ...Task) Term {
	return s.resource(source.Cumulative, capacity, tasks)
}

func (s *Solver) resource(op source.Op, capacity int64, tasks []Task) Term {
	r := term.Limited{Capacity: reachable(capacity), Tasks: make([]term.Task, len(tasks))}
	for i, t := range tasks {
		if op == source.NoOverlap {
			t.Demand = 1
		}
		end := s.Add(t.Start, t.Duration)
		present, err := s.presence(t.Present, end, t.Demand)
		if err != nil {
			return failed(err)
		}
		if t.Demand < 0 {
			return failed(errDemand)
		}
		r.Tasks[i] = term.Task{Start: t.Start.value, End: end.value, Demand: t.Demand, Present: present}
	}
	return s.recorder.builtResource(s.formula(s.terms().NewResource(r)), op, capacity, tasks)
}

// presence verifies the parts of a task or an event.
func (s *Solver) presence(present, time Term, amount int64) (term.Ref, error) {
	if amount < -maxAmount || amount > maxAmount {
		return 0, errAmount
	}
	if err := s.verify(intSort, time); err != nil || present == (Term{}) {
		return term.True, err
	}
	return present.ref(), s.verifyCondition(present)
}

// verifyCondition is verify for a formula that counts in both polarities.
func (s *Solver) verifyCondition(formula Term) error {
	if err := s.verifyRequired(formula); err != nil {
		return err
	}
	return s.verifyRequired(s.Not(formula))
}

// verifyRequired is verify for formulas that are to hold.
func (s *Solver) verifyRequired(formulas ...Term) error {
	if err := s.verify(boolSort, formulas...); err != nil {
		return err
	}
	for _, f := range formulas {
		if s.store.DeniesResource(f.ref()) {
			return errDenied
		}
	}
	return nil
}

// Stock returns the formula that a level is between least and most at every time
// from the given one on. The level is the sum of the changes up to and at that time.
func (s *Solver) Stock(from Term, least, most int64, events ...Event) Term {
	return s.recorder.builtStock(s.stock(from, least, most, events), from, least, most, events)
}

func (s *Solver) stock(from Term, least, most int64, events []Event) Term {
	if err := s.verify(intSort, from); err != nil {
		return failed(err)
	}
	least, most = reachable(least), reachable(most)
	// Each limit is a resource. What moves the level towards it is a task without
	// an end. What moves it away adds capacity, and occupies that until it happens.
	sides, changes := [2]term.Limited{{Capacity: most}, {Capacity: -least}}, make([]Term, len(events))
	for i, e := range events {
		present, err := s.presence(e.Present, e.Time, e.Change)
		if err != nil {
			return failed(err)
		}
		changes[i] = s.Ite(s.wrap(present), s.Int(e.Change), s.Int(0))
		towards, away, size := &sides[0], &sides[1], max(e.Change, -e.Change)
		if e.Change < 0 {
			towards, away = away, towards
		}
		towards.Tasks = append(towards.Tasks, term.Task{Start: e.Time.value, Endless: true, Demand: size, Present: present})
		away.Capacity += size
		away.Tasks = append(away.Tasks, term.Task{Start: from.value, End: e.Time.value, Demand: size, Present: present},
			term.Task{Start: from.value, Endless: true, Demand: size, Present: present.Not()})
	}
	final := s.Add(changes...)
	return s.And(s.Le(s.Int(least), final), s.Le(final, s.Int(most)), s.formula(s.store.NewResource(sides[0])), s.formula(s.store.NewResource(sides[1])))
}
