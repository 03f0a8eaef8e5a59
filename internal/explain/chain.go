package explain

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/improve/implicant"
	"github.com/idlsmt/idlsmt/internal/term"
)

// mostChains limits the output for an objective that is a sum, each of whose terms has a chain of its own.
const mostChains = 5

// theObjective is the node that stands for the objective at the end of a chain.
const theObjective term.ID = -1

// Chain returns the critical chain of a goal: constraints without slack that hold it at its
// value, given the model's choices. It is empty where there is none, as for a count.
func (s *Subject) Chain(ctx context.Context, goal int) (reason Reason) {
	given := s.problem.Goals[goal]
	if !given.Shown || ctx.Err() != nil {
		return reason
	}
	monomials, constant := s.store.Linear(s.goals[goal])
	terms := slices.DeleteFunc(slices.Clone(monomials), func(m term.Monomial) bool { return s.store.OverConstants(m.ID) })
	isOneTime := len(monomials) == 1 && monomials[0].Coefficient == num.One && !given.Maximum && s.problem.Store.Denominator(given.Term) == num.One
	if len(terms) == 0 {
		return reason
	}
	forwards, backwards, base, terms := s.pathsFor(ctx, goal, terms)
	seen, chains := map[term.Why]bool{}, 0
	for _, m := range terms {
		f := forwards
		if m.Coefficient.Sign() < 0 {
			f = backwards
		}
		if _, found := f.Length(m.ID); !found {
			continue
		}
		chains++
		if chains > mostChains {
			continue
		}
		path := f.Path(base, m.ID)
		if f == backwards {
			slices.Reverse(path)
		}
		if isOneTime && (constant.Sign() != 0 || !s.isTime(m.ID)) {
			path = append(path, edge{from: m.ID, to: theObjective, gap: constant})
		}
		steps := s.overVariables(path)
		if len(steps) == 0 {
			chains--
			continue
		}
		for _, e := range path {
			s.ledger.EachNew(e.why, seen, func(part term.Ref) { reason.Parts = append(reason.Parts, s.place[part]) })
		}
		reason.steps, reason.Lines = append(reason.steps, steps...), append(reason.Lines, s.narrate(steps)...)
	}
	if chains > mostChains {
		reason.Lines = append(reason.Lines, fmt.Sprintf("These are the largest %d of %d terms with a chain.", mostChains, chains))
	}
	return reason
}

// tightPaths is the longest paths from and to a variable, over the edges that the assertions leave without slack.
type tightPaths struct {
	base                term.ID
	forwards, backwards *forest
}

// pathsFor returns the paths between the base of a goal and its other terms. Goals over plain
// variables share them, unless one of those terms is held only by the optimum of an earlier goal.
func (s *Subject) pathsFor(ctx context.Context, goal int, all []term.Monomial) (forwards, backwards *forest, base term.ID, terms []term.Monomial) {
	isPlain := !slices.ContainsFunc(all, func(m term.Monomial) bool { return !s.isTime(m.ID) })
	base, terms = s.splitBase(slices.Clone(all))
	if goal > 0 && isPlain {
		if s.shared == nil || s.shared.base != base {
			edges := s.allUnits().tightEdges(ctx, nil)
			s.shared = &tightPaths{base, longestPaths(ctx, edges, false, base), longestPaths(ctx, edges, true, base)}
		}
		if !slices.ContainsFunc(terms, s.shared.lacks) {
			return s.shared.forwards, s.shared.backwards, base, terms
		}
	}
	edges := append(s.allUnits().tightEdges(ctx, all), s.earlierOptima(goal)...)
	return longestPaths(ctx, edges, false, base), longestPaths(ctx, edges, true, base), base, terms
}

func (p *tightPaths) lacks(m term.Monomial) bool {
	f := p.forwards
	if m.Coefficient.Sign() < 0 {
		f = p.backwards
	}
	_, found := f.Length(m.ID)
	return !found
}

func (s *Subject) allUnits() *units {
	if s.units == nil {
		s.units = s.propagate(s.parts)
	}
	return s.units
}

// earlierOptima returns the bounds that the goals before one put on it.
func (s *Subject) earlierOptima(goal int) (edges []edge) {
	for i, t := range s.goals[:goal] {
		if x, y, _ := s.store.Difference(t); s.problem.Goals[i].Shown && s.isTime(x) && s.isTime(y) {
			edges = append(edges, edge{from: x, to: y, gap: s.value(y).Sub(s.value(x)), note: fmt.Sprint(", by objective ", i+1)})
		}
	}
	return edges
}

// splitBase finds the variable that the others of a goal are measured from. It lists those by their share in the value.
func (s *Subject) splitBase(monomials []term.Monomial) (base term.ID, terms []term.Monomial) {
	var balance num.Int
	var sides [2][]term.Monomial
	for _, m := range monomials {
		side := max(0, -m.Coefficient.Sign())
		balance, sides[side] = balance.Add(m.Coefficient), append(sides[side], m)
	}
	terms = monomials
	switch {
	case balance.Sign() != 0:
	case len(sides[1]) == 1:
		base, terms = sides[1][0].ID, sides[0]
	case len(sides[0]) == 1:
		base, terms = sides[0][0].ID, sides[1]
	}
	share := func(m term.Monomial) num.Int { return m.Coefficient.Mul(s.value(m.ID).Sub(s.value(base))).Abs() }
	slices.SortStableFunc(terms, func(a, b term.Monomial) int { return share(b).Cmp(share(a)) })
	return base, terms
}

// tightEdges returns the differences without slack, among those by which the model satisfies the parts.
func (u *units) tightEdges(ctx context.Context, goal []term.Monomial) (edges []edge) {
	var why term.Why
	visit := func(x, y term.ID, k num.Int) {
		e, ok := u.edgeOf(x, y, k, why)
		// The condition of an ite in the goal is no constraint.
		if !ok || why == 0 && u.isTime(e.from) && u.isTime(e.to) || u.store.Kind(e.from) == term.Count || u.store.Kind(e.to) == term.Count {
			return
		}
		r := u.rulerOf(e.from, e.to)
		if slack, _ := r.round(u.value(e.to).Sub(u.value(e.from)).Sub(e.gap)); slack.Sign() == 0 {
			edges = append(edges, e)
		}
	}
	chosen := implicant.New(ctx, u.store, u.model)
	chosen.Divert = visit
	// Atoms go first, so that each is charged to the part that asserts it.
	for _, atoms := range [...]bool{true, false} {
		for _, f := range u.facts {
			if kind := u.store.Kind(f.Formula.ID()); atoms == (kind == term.Le || kind == term.Eq) {
				why = f.Why
				chosen.Justify(f.Formula)
			}
		}
	}
	why = 0
	for _, m := range goal {
		chosen.Justify(m.ID.Ref())
	}
	// The model takes only one branch of a maximum where they are level, and the other may be what holds it up.
	u.extrema(func(id term.ID) { chosen.Justify(id.Ref()) }, visit)
	return edges
}

// overVariables joins the edges on either side of an ite, and drops those that end in one.
func (s *Subject) overVariables(path []edge) (steps []edge) {
	var open *edge
	for _, e := range path {
		if open != nil {
			e.from, e.gap, e.held = open.from, open.gap.Add(e.gap), append(slices.Clip(open.held), e.held...)
			e.why = cmp.Or(e.why, open.why)
		}
		open = nil
		switch {
		case !s.isTime(e.from):
		case e.to != theObjective && !s.isTime(e.to):
			open = &e
		case e.from != e.to:
			steps = append(steps, e)
		}
	}
	return steps
}

func (s *Subject) narrate(steps []edge) []string {
	whole, lines := edge{from: steps[0].from, to: steps[len(steps)-1].to}, []string{"No step of this chain has slack:"}
	for _, e := range steps {
		whole.gap, lines = whole.gap.Add(e.gap), append(lines, "  "+s.sentence(e))
	}
	return append(lines, "Along it, "+s.sentence(whole)+".")
}
