package engine

import (
	"context"
	"math"
	"sync"

	"github.com/idlsmt/idlsmt/dpllt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/improve/shop"
	"github.com/idlsmt/idlsmt/internal/propagators"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/idl"
)

// team is the tabu searches of a part, one for each thread. A schedule of theirs
// is a model if it satisfies every assertion, and guides the main search in any case.
type team struct {
	problem  *shop.Problem
	searches []*shop.Search
	goal     [2]term.ID // the ends of the objective that the problem has a deadline for
	looked   bool       // for a problem
	offered  bool       // the best schedule, since the last change of the deadline
	misses   int        // schedules that were no model
	moves    uint64     // of earlier searches

	ranking *shop.Ranking
	ranked  term.Int // its goal
	idle    int      // its turns since the last model

	due, paidFor uint64 // the conflicts at the next turn in a plain check, and the work of the main search at the last
}

// From so many tasks on, tabu search has the first turn.
const largeShop = 200

// share returns the time that tabu search gets for each unit of the main search. That hardly proves anything about a large shop.
func (t *team) share() float64 {
	const even, least, most = 330, 0.1, 10
	return min(max(math.Pow(float64(t.problem.Tasks())/even, 3), least), most) / float64(1+t.misses*t.misses)
}

func (p *part) dismissTeam() {
	for _, s := range p.team.searches {
		p.team.moves += s.Moves
	}
	p.team = team{moves: p.team.moves, paidFor: p.team.paidFor}
}

func (p *part) formTeam(hub *term.ID) {
	p.dismissTeam()
	t := &p.team
	t.problem, t.looked = p.plan.Shop(hub), true
	for i := 0; t.problem != nil && i < len(p.threads); i++ {
		t.searches = append(t.searches, t.problem.Start(p.plan.Search.Seed+uint64(i)))
	}
}

// run has all searches go on side by side, and leaves the best schedule with the first.
func (t *team) run(ctx context.Context, work uint64, untilFeasible bool) {
	var running sync.WaitGroup
	for _, s := range t.searches[1:] {
		running.Go(func() { s.Run(ctx, work, untilFeasible) })
	}
	t.searches[0].Run(ctx, work, untilFeasible)
	running.Wait()
	for _, s := range t.searches[1:] {
		t.searches[0].Adopt(s)
	}
}

// takeShare catches up with the given work of the main search.
func (t *team) takeShare(ctx context.Context, work uint64) {
	t.run(ctx, uint64(t.share()*float64(work-min(work, t.paidFor)))+uint64(t.problem.Tasks()), true)
	t.paidFor = work
}

// shopOf returns the part of an instance that tabu search can serve, or nil.
func shopOf(in *instance) *part {
	if in == nil || len(in.parts) != 1 || in.parts[0].plan.Shop == nil || !in.started() {
		return nil
	}
	return in.parts[0]
}

// takeTurn gives tabu search its share of a check. It returns the conflicts since Begin at which the next is due.
func (e *Engine) takeTurn(ctx context.Context, in *instance, q Query) (found bool, due uint64) {
	p := shopOf(in)
	if p == nil || q.isStep() || p.team.offered || p.team.looked && p.team.problem == nil {
		return false, math.MaxUint64
	}
	t := &p.team
	if t.due == 0 && p.threads[0].Sat.NumInts() < largeShop {
		t.due = hardAfter
	}
	if in.conflicts >= t.due {
		if !t.looked {
			if p.formTeam(nil); t.problem == nil {
				return false, math.MaxUint64
			}
		}
		t.takeShare(ctx, p.work())
		t.due = in.conflicts + max(hardAfter/2, in.conflicts/4)
		found = e.offer(ctx, in, q)
	}
	return found, e.spent + t.due - in.conflicts
}

// Reorder gives tabu search a turn at an objective, which has to be asserted as the
// given bound. It returns the share of the time that it asks for, which is zero if it cannot serve.
func (e *Engine) Reorder(ctx context.Context, q Query, bound term.Ref, work uint64) (found bool, share float64, err error) {
	in, err := e.prepare(ctx, e.choose(q), q)
	p := shopOf(in)
	if p == nil {
		return false, 0, err
	}
	if bound, err = in.form.Rewrite(ctx, bound); err != nil {
		return false, 0, context.Cause(ctx) // catchUp has rewritten it before, so nothing else can fail
	}
	d, isAtom := in.form.Store.Literal(bound)
	if !isAtom || d.Relation != term.AtMost {
		return false, 0, nil
	}
	t := &p.team
	if goal := [2]term.ID{d.X, d.Y}; t.goal != goal || !t.looked {
		p.formTeam(&d.Y)
		t.goal = goal
	}
	if t.problem == nil || !t.problem.Limit(d.X, d.K) {
		return false, 0, nil
	}
	for _, s := range t.searches {
		s.Refresh()
	}
	t.offered = t.offered && t.searches[0].Lateness() <= 0
	t.run(ctx, work, false)
	return e.offer(ctx, in, q), t.share(), context.Cause(ctx)
}

// offer reports whether the best schedule has become the model.
func (e *Engine) offer(ctx context.Context, in *instance, q Query) bool {
	p := in.parts[0]
	t := &p.team
	if t.offered || t.searches[0].Lateness() > 0 {
		return false
	}
	t.offered = true
	found := e.adoptSchedule(ctx, in, q, t.searches[0].Values)
	if !found {
		t.misses++
	}
	return found
}

// adoptSchedule reports whether a schedule is a model. The search follows it if it is none, or has more to find.
func (e *Engine) adoptSchedule(ctx context.Context, in *instance, q Query, schedule func(func(term.ID, int64))) bool {
	err := e.Adopt(q, func(m *term.Model) { in.readSchedule(m, schedule) })
	if err != nil || q.Purpose != Plain {
		values := map[term.ID]int64{}
		schedule(func(id term.ID, distance int64) { values[id] = distance })
		for _, s := range in.parts[0].threads {
			s.follow(ctx, values, q.Purpose != Plain)
		}
	}
	return err == nil
}

func (in *instance) readSchedule(m *term.Model, schedule func(func(term.ID, int64))) {
	var zero int64
	schedule(func(id term.ID, distance int64) {
		if id == term.Zero {
			zero = distance
		}
	})
	store := in.form.Store
	if in.outright == nil {
		in.outright = []term.ID{}
		for _, f := range in.form.Facts {
			if kind := store.Kind(f.Formula.ID()); !f.Formula.Negated() && (kind == term.BoolVar || kind == term.Eq) {
				in.outright = append(in.outright, f.Formula.ID())
			}
		}
	}
	in.form.ReadModel(m, func(m *term.Model) {
		schedule(func(id term.ID, distance int64) {
			if store.Kind(id) == term.IntVar {
				m.SetInt(id, num.Of(distance-zero))
			}
		})
		for _, id := range in.outright {
			if store.Kind(id) == term.BoolVar {
				m.SetBool(id, true)
			}
		}
		for _, id := range in.outright {
			if store.Kind(id) == term.Eq {
				setTotal(m, store, id)
			}
		}
	})
}

// setTotal gives a variable its value, if an equality names a sum or an ite by it.
func setTotal(m *term.Model, store *term.Store, equality term.ID) {
	x, y, k := store.Atom(equality)
	if store.Kind(x).IsDefined() {
		x, y, k = y, x, k.Neg()
	}
	if x != term.Zero && store.Kind(x) == term.IntVar && store.Kind(y).IsDefined() {
		m.SetInt(x, m.Value(term.Int{Plus: y}).Add(k))
	}
}

// HasShop reports whether the last check's problem looked like one.
func (e *Engine) HasShop() bool { return shopOf(e.side) != nil || shopOf(e.lasting) != nil }

// follow has the search decide each edge as some values satisfy it.
func (s *search) follow(ctx context.Context, values map[term.ID]int64, guide bool) {
	if s.Graph == nil || s.Sat.Propagate(ctx) != nil {
		return
	}
	s.Sat.Guide(guide)
	byNode := make(map[idl.Node]int64, len(values))
	for _, v := range s.Encoder.Ints {
		if value, ok := values[v.ID]; ok {
			byNode[idl.Node(v.Slot)] = value
		}
	}
	var violated []dpllt.Lit
	for i := range s.Graph.NumEdges() {
		edge := s.Graph.Edge(idl.ArcID(2 * i))
		from, hasFrom := byNode[edge.From]
		switch to, hasTo := byNode[edge.To]; {
		case !hasFrom || !hasTo:
		case from-to <= edge.Weight:
			s.Sat.Prefer(edge.Guard)
		default:
			violated = append(violated, edge.Guard)
		}
	}
	for _, guard := range violated {
		s.Sat.Prefer(guard.Not())
	}
}

// passOn lets tabu search go on from a model of the main search.
func (p *part) passOn() {
	if p.team.problem == nil {
		return
	}
	values := map[term.ID]int64{}
	p.winner.readValues(func(id term.ID, distance num.Int) { values[id], _ = distance.Small() }, func(term.ID, bool) {})
	p.team.searches[0].Follow(func(id term.ID) int64 { return values[id] })
}

func (t *team) count(c propagators.Counts) {
	moves := t.moves
	for _, s := range t.searches {
		moves += s.Moves
	}
	if moves > 0 {
		c["tabu-moves"] += moves
	}
}
