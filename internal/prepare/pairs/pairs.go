// Package pairs states a resource as plain formulas: an either-or for each two tasks that do not fit
// together, since clauses learnt over orders are stronger than those over times. That is all of a
// machine. Other resources stay beside their pairs, unless the search needs them spelt out in full.
package pairs

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the pass. It names no technique, since spelling out cannot be switched off.
var Kind = prepare.Kind{New: newPass}

// maxPairs is what a search can decide in reasonable time and space. With more, it decides start times alone.
const maxPairs = 60_000

type pass struct {
	*prepare.Copier
	inFull bool
}

func newPass(_ context.Context, problem *prepare.Problem) prepare.Pass {
	p := &pass{problem.NewCopier(), problem.SpellOut}
	switch pairs := countPairs(problem.Store.Resources()...); {
	case p.inFull && len(problem.Original.Resources()) > 0:
		return p
	case problem.KeepResources:
		problem.Skipped = true
	case 0 < pairs && pairs <= maxPairs && problem.Allowed.Has(technique.Pairs):
		p.Technique = technique.Pairs
		return p
	}
	return nil
}

// countPairs stops soon after maxPairs.
func countPairs(resources ...term.Limited) (pairs int) {
	for _, r := range resources {
		var demands []int64
		machine := r.IsMachine()
		for _, t := range r.Tasks {
			if _, fixed := t.Duration(); fixed || machine {
				demands = append(demands, t.Demand)
			}
		}
		slices.Sort(demands)
		for i := 0; i < len(demands) && pairs <= maxPairs; i++ {
			fitting, _ := slices.BinarySearch(demands[:i], r.Capacity-demands[i]+1)
			pairs += i - fitting
		}
	}
	return pairs
}

func (p *pass) CopyFormula(id term.ID) (term.Ref, term.Why) {
	image, why := p.Copier.CopyFormula(id)
	if p.From.Kind(id) != term.Resource {
		return image, why
	}
	conjuncts := p.To.ConjunctsOf(image)
	for i, c := range conjuncts {
		if p.To.Kind(c.ID()) == term.Resource {
			conjuncts[i] = p.spell(c.ID())
		}
	}
	return p.To.And(conjuncts), why
}

func (p *pass) spell(id term.ID) term.Ref {
	r := *p.To.Tasks(id)
	if !p.inFull && countPairs(r) > maxPairs {
		return id.Ref()
	}
	var conjuncts []term.Ref
	machine := r.IsMachine()
	for i := 0; i < len(r.Tasks) && !p.Stopped(); i++ {
		for j := range i {
			if machine || exclude(&r.Tasks[j], &r.Tasks[i], r.Capacity) {
				conjuncts = append(conjuncts, p.To.Apart(&r.Tasks[j], &r.Tasks[i]))
			}
		}
		if !machine && p.inFull {
			conjuncts = append(conjuncts, p.To.FitsAtStart(&r, i))
		}
	}
	if !machine && !p.inFull {
		conjuncts = append(conjuncts, id.Ref())
	}
	return p.To.And(conjuncts)
}

func exclude(a, b *term.Task, capacity int64) bool {
	_, fixedA := a.Duration()
	_, fixedB := b.Duration()
	return fixedA && fixedB && a.Demand+b.Demand > capacity
}
