package recognise

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/graph"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/term"
	"github.com/idlsmt/idlsmt/theory/bounds"
)

// Project is the facts that are time lags, choices among those, and resources. Its times are plain variables or Zero.
type Project struct {
	Lags      []Lag
	Choices   []Choice
	Resources []Resource
	// Origin is the time that most lags are measured from.
	Origin term.ID
	// Others counts the facts that it leaves out, or has only a part of.
	Others int

	store *term.Store
}

// Lag says that To is at least Gap after From. A maximal lag is one backwards, with a negative Gap.
type Lag struct {
	From, To term.ID
	Gap      int64
	Why      term.Why
}

// Choice says that one of two opposite lags holds.
type Choice struct {
	Lags [2]Lag
	Why  term.Why
}

// Resource has those tasks of a term.Limited that are present and have a fixed duration.
type Resource struct {
	Capacity int64
	Tasks    []*term.Task
	Why      term.Why
}

// FindProject takes time linear in the facts.
func FindProject(store *term.Store, facts []term.Fact) *Project {
	p := &Project{store: store}
	for _, f := range facts {
		if !p.addLags(f) && !p.addChoice(f) && !p.addResource(f) {
			p.Others++
		}
	}
	var finder bounds.OriginFinder
	for _, l := range p.Lags {
		finder.Count(int(l.From), true)
		finder.Count(int(l.To), true)
	}
	p.Origin = term.ID(finder.Origin())
	return p
}

// IsTime reports whether a node may be one.
func (p *Project) IsTime(id term.ID) bool { return id == term.Zero || p.store.Kind(id) == term.IntVar }

// lagOf returns the lag of an inequality, or one of the two of an equality.
func (p *Project) lagOf(r term.Ref) (_ Lag, _ term.Relation, ok bool) {
	d, ok := p.store.Literal(r)
	ok = ok && d.Relation != term.Distinct && max(d.K, -d.K) < maxGap && p.IsTime(d.X) && p.IsTime(d.Y)
	return Lag{From: d.X, To: d.Y, Gap: -d.K}, d.Relation, ok
}

func (p *Project) addLags(f term.Fact) bool {
	l, relation, ok := p.lagOf(f.Formula)
	if ok {
		p.Lags = slab.Push(p.Lags, Lag{l.From, l.To, l.Gap, f.Why})
	}
	if ok && relation == term.Equal {
		p.Lags = slab.Push(p.Lags, Lag{l.To, l.From, -l.Gap, f.Why})
	}
	return ok
}

func (p *Project) addChoice(f term.Fact) bool {
	id := f.Formula.ID()
	if p.store.Kind(id) != term.And || !f.Formula.Negated() || len(p.store.Args(id)) != 2 {
		return false
	}
	c := Choice{Why: f.Why}
	for side, arg := range p.store.Args(id) {
		l, relation, ok := p.lagOf(arg.Not())
		if !ok || relation != term.AtMost {
			return false
		}
		c.Lags[side] = l
	}
	isPair := c.Lags[0].From == c.Lags[1].To && c.Lags[0].To == c.Lags[1].From
	if isPair {
		p.Choices = slab.Push(p.Choices, c)
	}
	return isPair
}

// addResource reports whether it has taken all of one.
func (p *Project) addResource(f term.Fact) bool {
	if p.store.Kind(f.Formula.ID()) != term.Resource || f.Formula.Negated() {
		return false
	}
	given := p.store.Tasks(f.Formula.ID())
	r := Resource{Capacity: given.Capacity, Why: f.Why}
	for i := range given.Tasks {
		t := &given.Tasks[i]
		_, fixed := t.Duration()
		if fixed && t.Present == term.True && p.IsTime(t.Start.Plus) && max(t.End.K, -t.Start.K) < maxGap/2 {
			r.Tasks = append(r.Tasks, t)
		}
	}
	p.Resources = append(p.Resources, r)
	return len(r.Tasks) == len(given.Tasks)
}

// Lack returns by how much some times miss a lag.
func (l Lag) Lack(timeOf func(term.ID) int64) int64 { return timeOf(l.From) + l.Gap - timeOf(l.To) }

// KeepsLags reports whether some times satisfy them all.
func (p *Project) KeepsLags(timeOf func(term.ID) int64) bool {
	return !slices.ContainsFunc(p.Lags, func(l Lag) bool { return l.Lack(timeOf) > 0 })
}

// KeepsChoices is KeepsLags for the choices.
func (p *Project) KeepsChoices(timeOf func(term.ID) int64) bool {
	return !slices.ContainsFunc(p.Choices, func(c Choice) bool { return min(c.Lags[0].Lack(timeOf), c.Lags[1].Lack(timeOf)) > 0 })
}

// Cycles returns the strongly connected components of the lags that have several times.
func (p *Project) Cycles() []Cycle {
	var cycles []Cycle
	places := make([]int32, p.store.Len()) // by ID: its place in cycles, plus one
	graph.Components(p.Successors(), func(members []term.ID) {
		if len(members) > 1 {
			cycles = append(cycles, Cycle{Times: slices.Sorted(slices.Values(members))})
			for _, id := range members {
				places[id] = int32(len(cycles))
			}
		}
	})
	if len(cycles) > 0 {
		p.divide(cycles, places)
	}
	return cycles
}

// Cycle is some times that lags keep within a bounded distance of each other, and the constraints among them.
type Cycle struct {
	Times     []term.ID // in order
	Lags      []Lag
	Choices   []Choice
	Resources []Resource
}

// Premises names those of all its constraints.
func (c *Cycle) Premises(need func(term.Why)) {
	for _, l := range c.Lags {
		need(l.Why)
	}
	for _, choice := range c.Choices {
		need(choice.Why)
	}
	for _, r := range c.Resources {
		need(r.Why)
	}
}

// Successors returns the graph of the lags without the origin, which a horizon would tie to every time.
func (p *Project) Successors() graph.Lists[term.ID, term.ID] {
	return graph.NewLists(p.store.Len(), func(yield func(from, to term.ID) bool) {
		for _, l := range p.Lags {
			if !p.IsOrigin(l.From) && !p.IsOrigin(l.To) && !yield(l.From, l.To) {
				return
			}
		}
	})
}

// IsOrigin holds for Zero too.
func (p *Project) IsOrigin(id term.ID) bool { return id == p.Origin || id == term.Zero }

func (p *Project) divide(cycles []Cycle, places []int32) {
	for _, l := range p.Lags {
		if i := places[l.From]; i > 0 && i == places[l.To] {
			cycles[i-1].Lags = append(cycles[i-1].Lags, l)
		}
	}
	for _, c := range p.Choices {
		if i := places[c.Lags[0].From]; i > 0 && i == places[c.Lags[0].To] {
			cycles[i-1].Choices = append(cycles[i-1].Choices, c)
		}
	}
	latest := make([]*Resource, len(cycles)) // by cycle: the one that it has a share of last
	for i := range p.Resources {
		r := &p.Resources[i]
		for _, t := range r.Tasks {
			place := places[t.Start.Plus] - 1
			if place < 0 {
				continue
			}
			c := &cycles[place]
			if latest[place] != r {
				latest[place] = r
				c.Resources = append(c.Resources, Resource{Capacity: r.Capacity, Why: r.Why})
			}
			share := &c.Resources[len(c.Resources)-1]
			share.Tasks = append(share.Tasks, t)
		}
	}
}
