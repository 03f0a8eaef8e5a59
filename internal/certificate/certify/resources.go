package certify

import (
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/certificate/source"
	"github.com/idlsmt/idlsmt/internal/term"
)

// occupant is a task or, without an end, an event.
type occupant struct {
	start   number
	end     *number
	amount  num.Int
	present term.Ref
}

// resource replaces a resource constraint by plain formulas, since the format has no rule for timetable reasoning. Each task has a start, a duration,
// a demand and a presence among the arguments, and each event a time, a change and a presence.
func (t *translator) resource(op source.Op, args []source.Ref) term.Ref {
	if op == source.Stock {
		var all []occupant
		for e := args[3:]; len(e) > 0; e = e[3:] {
			all = append(all, occupant{start: t.number(e[0]), amount: t.amount(e[1]), present: t.formula(e[2])})
		}
		return t.stock(t.number(args[0]), t.number(args[1]), t.number(args[2]), all)
	}
	all := t.tasks(args[1:])
	capacity, limit := t.number(args[0]), t.amount(args[0])
	conjuncts := []term.Ref{t.atMost(whole(term.Int{}), capacity)}
	for i := 0; i < len(all) && t.spend(len(all)); i++ {
		a := all[i]
		for _, b := range all[:i] {
			if a.amount.Add(b.amount).Cmp(limit) > 0 {
				conjuncts = append(conjuncts, t.Store.Or([]term.Ref{
					a.present.Not(), b.present.Not(), t.atMost(*a.end, a.start), t.atMost(*b.end, b.start), t.atMost(*a.end, b.start), t.atMost(*b.end, a.start),
				}))
			}
		}
		if op == source.Cumulative {
			conjuncts = append(conjuncts, t.Store.Or([]term.Ref{a.present.Not(), t.atMost(*a.end, a.start), t.atMost(t.levelAt(a.start, all), capacity)}))
		}
	}
	return t.Store.And(conjuncts)
}

func (t *translator) amount(r source.Ref) num.Int {
	k, _ := t.Store.AsConst(t.number(r).Numerator)
	return k
}

func (t *translator) tasks(args []source.Ref) (all []occupant) {
	for task := args; len(task) > 0; task = task[4:] {
		start := t.number(task[0])
		all = append(all, occupant{start, new(t.total(2, start, t.number(task[1]))), t.amount(task[2]), t.formula(task[3])})
	}
	return all
}

func (t *translator) atMost(a, b number) term.Ref { return t.compare(term.Le, a, b) }

func (t *translator) levelAt(time number, all []occupant) number {
	shares := make([]number, len(all))
	for i, o := range all {
		running := term.True
		if o.end != nil {
			running = t.atMost(*o.end, time).Not()
		}
		shares[i] = t.count(t.Store.And([]term.Ref{o.present, t.atMost(o.start, time), running}), o.amount)
	}
	return t.total(len(shares), shares...)
}

func (t *translator) stock(from, least, most number, events []occupant) term.Ref {
	fitsAt := func(time number) term.Ref {
		level := t.levelAt(time, events)
		return t.Store.And2(t.atMost(least, level), t.atMost(level, most))
	}
	conjuncts := []term.Ref{fitsAt(from)}
	for i := 0; i < len(events) && t.spend(len(events)); i++ {
		conjuncts = append(conjuncts, t.Store.Or([]term.Ref{t.atMost(events[i].start, from), fitsAt(events[i].start)}))
	}
	return t.Store.And(conjuncts)
}
