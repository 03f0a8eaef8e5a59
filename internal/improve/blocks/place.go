package blocks

import (
	"context"
	"math"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/graph"
	"github.com/idlsmt/idlsmt/internal/base/pqueue"
	"github.com/idlsmt/idlsmt/internal/base/profile"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// block is a cycle of lags, or a single time.
type block struct {
	members []term.ID
	out     []recognise.Lag    // to other blocks
	choices []recognise.Choice // with other blocks
	uses    []use

	waitsFor int   // lags from blocks that are not placed
	tail     int64 // the longest path from its own zero to the end of a task
	shift    int64 // the least that those which are placed allow
	placed   bool
}

// use is what a block needs of a resource, and what all that are placed do.
type use struct{ own, all *profile.Profile }

type placer struct {
	*recognise.Project
	times   []int64
	blocks  []*block // each after those that it leads to
	blockOf []*block // by ID; nil for the origin
}

// place shifts each block to the earliest time at which it fits, the most urgent first. It reports whether that meets all deadlines.
func place(ctx context.Context, project *recognise.Project, times []int64) bool {
	p := placer{Project: project, times: times, blockOf: make([]*block, len(times))}
	p.makeBlocks()
	p.addResources()
	p.addLags()
	var ready pqueue.Queue[*block]
	for _, b := range p.blocks {
		if b.waitsFor == 0 {
			ready.Push(-b.tail, b)
		}
	}
	for ready.Len() > 0 && ctx.Err() == nil {
		_, b := ready.Pop()
		p.put(b)
		for _, l := range b.out {
			next := p.blockOf[l.To]
			next.shift = max(next.shift, p.lack(l))
			next.waitsFor--
			if next.waitsFor == 0 {
				ready.Push(-next.tail, next)
			}
		}
	}
	return ctx.Err() == nil && p.KeepsLags(p.timeOf) && p.KeepsChoices(p.timeOf)
}

func (p *placer) timeOf(id term.ID) int64 { return p.times[id] }

func (p *placer) lack(l recognise.Lag) int64 { return l.Lack(p.timeOf) }

func (p *placer) makeBlocks() {
	graph.Components(p.Successors(), func(members []term.ID) {
		if !p.IsTime(members[0]) || p.IsOrigin(members[0]) {
			return
		}
		b, first := &block{members: slices.Clone(members)}, int64(math.MaxInt64)
		for _, id := range members {
			first = min(first, p.times[id])
		}
		for _, id := range members {
			p.times[id] -= first
			p.blockOf[id] = b
		}
		p.blocks = append(p.blocks, b)
	})
}

func (p *placer) addResources() {
	for _, r := range p.Resources {
		all := profile.New(r.Capacity)
		for _, t := range r.Tasks {
			into, time := all, p.times[t.Start.Plus]
			if b := p.blockOf[t.Start.Plus]; b != nil {
				if len(b.uses) == 0 || b.uses[len(b.uses)-1].all != all {
					b.uses = append(b.uses, use{profile.New(r.Capacity), all})
				}
				into, b.tail = b.uses[len(b.uses)-1].own, max(b.tail, time+t.End.K)
			}
			into.Add(time+t.Start.K, profile.Shape{Duration: t.End.K - t.Start.K, Demand: t.Demand})
		}
	}
}

func (p *placer) addLags() {
	for _, l := range p.Lags {
		switch from, to := p.blockOf[l.From], p.blockOf[l.To]; {
		case from == to || to == nil:
		case from == nil:
			to.shift = max(to.shift, p.lack(l))
		default:
			from.out = append(from.out, l)
			to.waitsFor++
		}
	}
	for _, b := range p.blocks {
		for _, l := range b.out {
			b.tail = max(b.tail, p.lack(l)+p.blockOf[l.To].tail)
		}
	}
	for _, c := range p.Choices {
		for _, l := range c.Lags {
			if b := p.blockOf[l.To]; b != nil && b != p.blockOf[l.From] {
				b.choices = append(b.choices, c)
			}
		}
	}
}

// put moves a block later until nothing is in its way.
func (p *placer) put(b *block) {
	for moved := true; moved; {
		before := b.shift
		for _, c := range b.choices {
			p.avoid(b, c)
		}
		for _, u := range b.uses {
			for start, shape := range u.own.Pieces {
				b.shift = u.all.EarliestFit(start+b.shift, shape) - start
			}
		}
		moved = b.shift > before
	}
	for _, u := range b.uses {
		for start, shape := range u.own.Pieces {
			u.all.Add(start+b.shift, shape)
		}
	}
	for _, id := range b.members {
		p.times[id] += b.shift
	}
	b.placed = true
}

// avoid puts a block after a placed one, if by a choice between the two it cannot be before that.
func (p *placer) avoid(b *block, c recognise.Choice) {
	after, before := c.Lags[0], c.Lags[1]
	if p.blockOf[after.To] != b {
		after, before = before, after
	}
	if other := p.blockOf[after.From]; (other == nil || other.placed) && p.lack(before)+b.shift > 0 {
		b.shift = max(b.shift, p.lack(after))
	}
}
