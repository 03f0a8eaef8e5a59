package pinning

import (
	"context"
	"slices"
	"sync"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/improve/relaxation"
	"github.com/idlsmt/idlsmt/internal/term"
)

// choices is the variables that shape tasks, as against placing them: integers that are added to
// others or tested for equality but never ordered, and Booleans that select a value or switch many formulas.
type choices struct {
	variables []term.ID
	selectors []selector
	rules     []term.Ref // the conjuncts over them alone
}

// selector is a variable that picks one of a few cases, such as a machine. A Boolean has no range.
type selector struct {
	id        term.ID
	low, size int64
}

// findChoices takes some formulas and a model of them. It returns nil if no task has a choice.
func findChoices(ctx context.Context, store *term.Store, model *term.Model, formulas []term.Ref) *choices {
	c, conjuncts := new(choices), store.ConjunctsOf(formulas...)
	marks := make([]bool, store.Len())
	for _, r := range conjuncts {
		marks[r.ID()] = true
	}
	reached := store.Reach(marks)
	roles := rolesOf(store, reached)
	dependent := make([]bool, store.Len()) // on other variables
	ranges := sync.OnceValue(func() *relaxation.Relaxation { return relaxation.New(ctx, store, model, formulas) })
	for _, id := range slices.Backward(reached) {
		switch kind, role := store.Kind(id), roles[id]; {
		case id == term.Zero:
		case kind != term.IntVar && kind != term.BoolVar:
			store.Parts(id, func(part term.ID) { dependent[id] = dependent[id] || dependent[part] })
		case role.isTime || !role.isAdded && role.uses < manyUses:
			dependent[id] = true
		case kind == term.BoolVar:
			c.variables, c.selectors = append(c.variables, id), append(c.selectors, selector{id: id})
		default:
			c.variables = append(c.variables, id)
			if !role.isAdded {
				c.addSelector(id, ranges())
			}
		}
	}
	if len(c.variables) == 0 || !touchTimes(store, conjuncts, dependent) {
		return nil
	}
	c.rules = slices.DeleteFunc(conjuncts, func(r term.Ref) bool { return dependent[r.ID()] })
	return c
}

// touchTimes reports whether a resource or a small conjunct has one of the variables beside a time.
func touchTimes(store *term.Store, conjuncts []term.Ref, dependent []bool) bool {
	mixes := func(todo ...term.ID) bool {
		const small = 64 // terms; a larger formula, such as a budget, is about no one task
		var hasChoice, hasTime bool
		for i := 0; i < len(todo) && len(todo) <= small; i++ {
			if id := todo[i]; store.Kind(id) != term.IntVar && store.Kind(id) != term.BoolVar {
				store.Parts(id, func(part term.ID) { todo = append(todo, part) })
			} else if id != term.Zero {
				hasChoice = hasChoice || !dependent[id]
				hasTime = hasTime || dependent[id] && store.Kind(id) == term.IntVar
			}
		}
		return hasChoice && hasTime && len(todo) <= small
	}
	return slices.ContainsFunc(conjuncts, func(r term.Ref) bool {
		if store.Kind(r.ID()) != term.Resource {
			return mixes(r.ID())
		}
		return slices.ContainsFunc(store.Tasks(r.ID()).Tasks, func(t term.Task) bool { return mixes(t.Start.Plus, t.End.Plus, t.Present.ID()) })
	})
}

type role struct {
	uses            int32
	isTime, isAdded bool
}

// manyUses is more than a flag has that stands for one order.
const manyUses = 4

func rolesOf(store *term.Store, reached []term.ID) []role {
	roles := make([]role, store.Len())
	for _, id := range reached {
		switch store.Kind(id) {
		case term.Le:
			if x, y, _ := store.Atom(id); x != term.Zero && y != term.Zero {
				roles[x].isTime, roles[y].isTime = true, true
			}
		case term.Resource:
			for _, t := range store.Tasks(id).Tasks {
				roles[t.Start.Plus].isTime, roles[t.End.Plus].isTime, roles[t.Present.ID()].uses = true, true, manyUses
			}
		case term.Choice:
			roles[store.Branches(id).Condition.ID()].uses = manyUses
		case term.Sum:
			store.Parts(id, func(part term.ID) { roles[part].isAdded = true })
		default:
			store.Parts(id, func(part term.ID) { roles[part].uses++ })
		}
	}
	return roles
}

func (c *choices) addSelector(id term.ID, r *relaxation.Relaxation) {
	if low, high := r.Range(id); low != nil && high != nil {
		first, small := low.Small()
		if size, fits := high.Sub(*low).Add(num.One).Small(); small && fits {
			c.selectors = append(c.selectors, selector{id, first, size})
		}
	}
}

// pins returns the formulas that the variables are as in a model.
func (c *choices) pins(m *term.Model) (pins []term.Ref) {
	for _, id := range c.variables {
		pins = append(pins, m.Pin(id))
	}
	return pins
}
