package prepare

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// spelling says how much of a resource a pass spells out.
type spelling uint8

const (
	asItIs    spelling = iota
	withPairs          // an either-or for each two tasks that do not fit together, which is all of a machine
	inFull
)

// maxPairs is what a search can decide in reasonable time and space. With more, it decides start times alone.
const maxPairs = 60_000

func excludes(r *term.Limited, a, b *term.Task, machine bool) bool {
	_, fixedA := a.Duration()
	_, fixedB := b.Duration()
	return machine || fixedA && fixedB && a.Demand+b.Demand > r.Capacity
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

// newResourcePass returns nil if there is nothing to spell out.
func (p *Problem) newResourcePass(config Config) *pass {
	next := p.newPass()
	switch pairs := countPairs(p.Store.Resources()...); {
	case config.SpellOut:
		next.spelling = inFull
	case 0 < pairs && pairs <= maxPairs && config.Allowed.Has(technique.Pairs):
		next.spelling, next.techniques = withPairs, technique.Pairs
	default:
		return nil
	}
	return next
}

func (p *pass) resource(id term.ID) (_ term.Ref, why term.Why) {
	time := func(t term.Int) term.Int {
		image, whyTime := p.integer(t.Plus)
		why = p.ledger.Join(why, whyTime)
		offset := image.offset.Add(num.Of(t.K))
		if plain, fits := term.Offset(image.id, offset); fits {
			return plain
		}
		return p.to.Combine([]term.Monomial{{ID: image.id, Coefficient: num.One}}, offset)
	}
	r := *p.from.Tasks(id)
	r.Tasks = slices.Clone(r.Tasks)
	for i := range r.Tasks {
		t := &r.Tasks[i]
		present, whyPresent := p.formula(t.Present)
		t.Start, t.End, t.Present = time(t.Start), time(t.End), present
		why = p.ledger.Join(why, whyPresent)
	}
	conjuncts := p.to.Conjuncts(nil, p.to.NewResource(r), map[term.ID]bool{})
	for i, c := range conjuncts {
		if p.spelling != asItIs && p.to.Kind(c.ID()) == term.Resource {
			conjuncts[i] = p.spell(c.ID())
		}
	}
	return p.to.And(conjuncts), why
}

func (p *pass) spell(id term.ID) term.Ref {
	r := *p.to.Tasks(id)
	if p.spelling == withPairs && countPairs(r) > maxPairs {
		return id.Ref()
	}
	var conjuncts []term.Ref
	machine := r.IsMachine()
	for i := 0; i < len(r.Tasks) && p.enter(); i++ {
		for j := range i {
			if excludes(&r, &r.Tasks[j], &r.Tasks[i], machine) {
				conjuncts = append(conjuncts, p.to.Apart(&r.Tasks[j], &r.Tasks[i]))
			}
		}
		if p.depth--; !machine && p.spelling == inFull {
			conjuncts = append(conjuncts, p.to.FitsAtStart(&r, i))
		}
		if p.ctx.Err() != nil {
			p.err = context.Cause(p.ctx)
		}
	}
	if !machine && p.spelling == withPairs {
		conjuncts = append(conjuncts, id.Ref())
	}
	return p.to.And(conjuncts)
}
