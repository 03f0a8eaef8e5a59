package explain

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// resource is a declared resource constraint, or a machine that either-or pairs make up.
type resource struct {
	capacity int64
	tasks    []task
	why      term.Why // of a constraint
	kind     resourceKind
	pairs    [][]term.Why // of a machine: for each task, what keeps it apart from each earlier one
}

type resourceKind uint8

const (
	plainResource  resourceKind = iota
	largeTasks                  // those of a cumulative resource that need over half of it, as a machine
	distinctValues              // as tasks of length one
)

// task starts at variable + offset. Its duration is that in the model, or without one the least.
type task struct {
	variable         term.ID
	offset, duration num.Int
	demand           int64
	why              term.Why // of its presence and duration
}

func (u *units) resources(ctx context.Context, edges []edge) (resources []resource) {
	facts := u.eitherOrs(edges)
	for _, f := range facts {
		if u.store.Kind(f.Formula.ID()) != term.Resource {
			continue
		}
		if r := u.stated(f, edges); len(r.tasks) > 0 {
			resources = append(resources, r)
		}
	}
	if ctx.Err() != nil {
		return resources
	}
	survey := &recognise.Survey{Problem: recognise.Problem{Store: u.store, Ledger: &u.ledger, Facts: facts}}
	add := func(kind resourceKind, pairs []recognise.Pair) {
		for _, m := range recognise.FindCliques(survey, pairs, 2) {
			if r := machine(m); !slices.ContainsFunc(r.tasks, func(t task) bool { return !u.isTime(t.variable) }) {
				r.kind = kind
				resources = append(resources, r)
			}
		}
	}
	add(plainResource, recognise.FindPairs(survey))
	add(distinctValues, recognise.FindDisequalities(survey))
	return resources
}

func (r *resource) largeTasks() resource {
	large := resource{capacity: 1, why: r.why, kind: largeTasks}
	for _, t := range r.tasks {
		if 2*t.demand > r.capacity {
			t.demand = 1
			large.tasks = append(large.tasks, t)
		}
	}
	return large
}

func machine(m recognise.Machine) resource {
	// The pairs fix the tasks only up to a common shift. If the variables can all be ends, they are.
	shift := m.Tasks[0].Offset + m.Tasks[0].Duration
	if slices.ContainsFunc(m.Tasks, func(t recognise.Task) bool { return t.Offset+t.Duration != shift }) ||
		!slices.ContainsFunc(m.Tasks, func(t recognise.Task) bool { return t.Offset != 0 }) {
		shift = 0
	}
	r := resource{capacity: 1, pairs: m.Why}
	for _, t := range m.Tasks {
		r.tasks = append(r.tasks, task{variable: t.Variable, offset: num.Of(t.Offset - shift), duration: num.Of(t.Duration), demand: 1})
	}
	return r
}

// stated reads a resource constraint, less the tasks that may not take place. A stock has none.
func (u *units) stated(f term.Fact, edges []edge) resource {
	limited := u.store.Tasks(f.Formula.ID())
	r := resource{capacity: limited.Capacity, why: f.Why}
	var direct map[[2]term.ID]edge
	for _, given := range limited.Tasks {
		if given.Endless {
			return resource{}
		}
		why, present := u.known[given.Present]
		if !u.isTime(given.Start.Plus) || !present && given.Present != term.True && (u.model == nil || !u.model.Holds(given.Present)) {
			continue
		}
		// The duration is the gap of this edge.
		span, known := edge{gap: num.Of(given.End.K - given.Start.K), why: why}, true
		if start, end := given.Start.Plus, given.End.Plus; u.model == nil && start != end && u.isTime(end) {
			if direct == nil {
				direct = tightest(edges)
			}
			var e edge
			e, known = direct[[2]term.ID{start, end}]
			span.gap, span.why = span.gap.Add(e.gap), u.ledger.Join(why, e.why)
		} else if start != end {
			monomials, constant := u.store.Linear(term.Int{Plus: end, Minus: start})
			span.gap = span.gap.Add(constant)
			known = !slices.ContainsFunc(monomials, func(m term.Monomial) bool { return !u.hold(&span, m) })
		}
		if known && span.gap.Sign() > 0 {
			r.tasks = append(r.tasks, task{given.Start.Plus, num.Of(given.Start.K), span.gap, given.Demand, span.why})
		}
	}
	return r
}

func tightest(edges []edge) map[[2]term.ID]edge {
	byEnds := map[[2]term.ID]edge{}
	for _, e := range edges {
		if old, found := byEnds[[2]term.ID{e.from, e.to}]; !found || e.gap.Cmp(old.gap) > 0 {
			byEnds[[2]term.ID{e.from, e.to}] = e
		}
	}
	return byEnds
}

// eitherOrs returns the facts, and what they come to in the shapes that package recognise knows:
// with differences for sums, and without the cases that do not arise.
func (u *units) eitherOrs(edges []edge) (facts []term.Fact) {
	for _, e := range edges {
		if e.equal || e.held != nil {
			facts = append(facts, term.Fact{Formula: u.atomOf(e), Why: e.why})
		}
	}
	facts = append(facts, u.facts...)
	for _, f := range u.facts {
		for _, clause := range u.clauses(f.Formula) {
			open, why := u.cases(clause, f.Why)
			if len(open) > 2 || len(open) == 0 {
				continue
			}
			if r := u.store.Or(open); r != f.Formula {
				facts = append(facts, term.Fact{Formula: r, Why: why})
			}
		}
	}
	return facts
}

func (u *units) atomOf(e edge) term.Ref { return u.store.NewAtom(term.Le, e.from, e.to, e.gap.Neg()) }

// cases returns the literals of a clause that are still open. With a model, those
// that say whether a task takes place, or where, count as they are there.
func (u *units) cases(clause []term.Ref, why term.Why) (open []term.Ref, _ term.Why) {
	isResource := func(r term.Ref) bool { return u.store.Kind(r.ID()) == term.Resource }
	mayChoose := u.model != nil && (len(clause) > 2 || slices.ContainsFunc(clause, isResource))
	for _, l := range clause {
		isOrder := false
		if u.store.Kind(l.ID()) == term.Le {
			u.inequalities(l, func(x, y term.ID, k num.Int) {
				if e, ok := u.edgeOf(x, y, k, why); ok && e.from != term.Zero && e.to != term.Zero {
					l, why, isOrder = u.atomOf(e), e.why, true
				}
			})
		}
		switch because, fails := u.refutation(l); {
		case isOrder:
			open = append(open, l)
		case fails:
			why = u.ledger.Join(why, because)
		case !mayChoose || u.model.Holds(l):
			open = append(open, l)
		}
	}
	return open, why
}
