package improve

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/term"
)

// choices is the variables that shape tasks, as against placing them: integers that are added to
// others or tested for equality but never ordered, and Booleans that select a value or switch many formulas.
type choices struct {
	*descent
	variables []term.ID
	selectors []selector
	owners    map[term.ID]term.ID // by variable: a time of its task
	rules     []term.Ref          // the conjuncts over them alone
}

// selector is a variable that picks one of a few cases, such as a machine. A Boolean has no range.
type selector struct {
	id        term.ID
	low, size int64
}

// findChoices sets d.choices, unless that is done.
func (d *descent) findChoices(ctx context.Context) {
	if d.choices != nil {
		return
	}
	c, store, shared := &choices{descent: d}, d.Store(), map[term.ID]bool{}
	var conjuncts []term.Ref
	for _, r := range d.premises() {
		conjuncts = store.Conjuncts(conjuncts, r, shared)
	}
	marks := make([]bool, store.Len())
	for _, r := range conjuncts {
		marks[r.ID()] = true
	}
	reached := store.Reach(marks)
	roles := rolesOf(store, reached)
	dependent := make([]bool, store.Len()) // on other variables
	ranges := sync.OnceValue(func() *relaxation { return d.relax(ctx, d.premises()) })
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
			if c.variables = append(c.variables, id); !role.isAdded {
				c.addSelector(id, ranges())
			}
		}
	}
	if d.choices = c; len(c.variables) > 0 {
		c.findOwners(conjuncts, dependent)
		c.rules = slices.DeleteFunc(conjuncts, func(r term.Ref) bool { return dependent[r.ID()] })
	}
}

// findOwners gives each variable the time that most small conjuncts have beside it.
func (c *choices) findOwners(conjuncts []term.Ref, dependent []bool) {
	store, together, most := c.Store(), map[[2]term.ID]int{}, map[term.ID]int{}
	c.owners = map[term.ID]term.ID{}
	note := func(todo ...term.ID) {
		const small = 64 // terms
		var own, times []term.ID
		for i := 0; i < len(todo); i++ {
			switch id := todo[i]; {
			case len(todo) > small:
				return
			case store.Kind(id) != term.IntVar && store.Kind(id) != term.BoolVar:
				store.Parts(id, func(part term.ID) { todo = append(todo, part) })
			case id == term.Zero:
			case !dependent[id]:
				own = append(own, id)
			case store.Kind(id) == term.IntVar:
				times = append(times, id)
			}
		}
		for _, id := range own {
			for _, time := range times {
				if together[[2]term.ID{id, time}]++; together[[2]term.ID{id, time}] > most[id] {
					c.owners[id], most[id] = time, most[id]+1
				}
			}
		}
	}
	for _, r := range conjuncts {
		if store.Kind(r.ID()) != term.Resource {
			note(r.ID())
			continue
		}
		for _, t := range store.Tasks(r.ID()).Tasks {
			note(t.Start.Plus, t.End.Plus, t.Present.ID())
		}
	}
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

func (c *choices) addSelector(id term.ID, r *relaxation) {
	low := r.least(side{id, false})
	if width := plus(low, r.least(side{id, true})); width != nil {
		first, small := low.Small()
		if size, fits := num.One.Sub(*width).Small(); small && fits {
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

// vary returns pins that keep the rules, with up to so many selectors drawn anew and the rest as in the model. It adds to work.
func (c *choices) vary(ctx context.Context, random *rand.Rand, count int, work *uint64) []term.Ref {
	kept := c.pins(c.Model())
	if count == 0 {
		return kept
	}
	var wishes []term.Ref // the most important first
	for _, i := range random.Perm(len(c.selectors))[:count] {
		wish := c.selectors[i].id.Ref()
		if s := c.selectors[i]; s.size > 0 {
			wish = c.Store().NewAtom(term.Eq, s.id, term.Zero, num.Of(s.low).Add(num.Of(random.Int64N(s.size))))
		}
		wishes = append(wishes, wish)
	}
	random.Shuffle(len(kept), func(i, j int) { kept[i], kept[j] = kept[j], kept[i] })
	wishes = append(wishes, kept...)

	e, end := c.Sibling()
	defer end()
	for _, r := range c.rules {
		e.Assert(r, false)
	}
	// The first check has no assumptions, so that the others share one search.
	_, err := e.Check(ctx, engine.Query{Patience: briefly})
	const mostPerTerm = 200
	for limit := *work + mostPerTerm*uint64(c.Store().Len()); err == nil && *work+e.Work() < limit; *work += uint64(len(wishes)) {
		var sat bool
		if sat, err = e.Check(ctx, engine.Query{Assumptions: wishes, Patience: briefly}); sat {
			return c.pins(e.Model())
		}
		wishes = withoutLast(wishes, e.Core())
	}
	return kept
}

// withoutLast drops the last wish that is in a core.
func withoutLast(wishes, core []term.Ref) []term.Ref {
	blamed := make(map[term.Ref]bool, len(core))
	for _, r := range core {
		blamed[r] = true
	}
	for i, r := range slices.Backward(wishes) {
		if blamed[r] {
			return slices.Delete(wishes, i, i+1)
		}
	}
	return wishes
}
