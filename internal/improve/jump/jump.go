// Package jump is local search for integer linear programs, after Luteberget and Sartor's Feasibility Jump. It
// suits tight counts, about which clause learning says little. For a better model, the objective is one more row.
package jump

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare/recognise"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the job.
var Kind = improve.Kind{Technique: technique.Define("jumps"), ForModel: forModel, ForObjective: forObjective}

const (
	// It finds a model suddenly or not at all, so its share cannot rest on gains.
	share = 0.35
	// Visiting an entry is far cheaper than a propagation.
	visitsPerWork = 16
)

var exhausted = improve.Report{Outcome: improve.Exhausted}

func forModel(t improve.Task) *improve.Job {
	problem := t.Part.Plan.Survey
	if problem == nil || !problem.Store.HasSums() {
		return nil
	}
	var s *search
	return &improve.Job{Floor: share, Heuristic: true, Wait: improve.HeadStart, Turn: func(ctx context.Context, budget uint64) (improve.Report, error) {
		if s == nil {
			p := recognise.FindProgram(problem.Store, problem.Facts)
			if p == nil {
				return exhausted, nil
			}
			s = newSearch(p, t.Seed())
		}
		if !s.run(ctx, s.visits+budget*visitsPerWork) {
			return improve.Report{Work: budget}, nil
		}
		found := t.Offer(ctx, func(set func(term.ID, int64)) {
			for i, c := range s.Columns {
				set(c.ID, s.values[i])
			}
		})
		if !found { // the rows say nothing about functions and assumptions
			return exhausted, nil
		}
		return improve.Report{Outcome: improve.Model}, nil
	}}
}

type improver struct {
	*improve.Objective
	search *search
	seen   int // the model that the search has started from
}

func forObjective(o *improve.Objective) *improve.Job {
	if !o.Store().HasSums() || o.Store().HasReals() || o.Store().MayClash() {
		return nil
	}
	return &improve.Job{Turn: (&improver{Objective: o}).turn, Heuristic: true, Wait: improve.HeadStart}
}

// cost returns Plus - Minus in the best model.
func (j *improver) cost() num.Int { return j.Model().Value(term.Int{Plus: j.Plus, Minus: j.Minus}) }

func (j *improver) start() bool {
	var facts []term.Fact
	for _, r := range j.Store().ConjunctsOf(j.Constraints()...) {
		facts = append(facts, term.Fact{Formula: r})
	}
	p := recognise.FindProgram(j.Store(), facts)
	if p == nil || !p.AddRow(j.Plus, j.Minus, j.cost()) {
		return false
	}
	j.search = newSearch(p, j.Seed())
	return true
}

func (j *improver) turn(ctx context.Context, budget uint64) (improve.Report, error) {
	if j.search == nil && !j.start() {
		return exhausted, nil
	}
	s, report := j.search, improve.Report{Work: budget}
	goal := int32(len(s.rows) - 1)
	demandBetter := func() { s.shift(goal, 1-s.rows[goal].excess) }
	if j.seen != j.Models {
		for i, c := range s.Columns {
			s.move(int32(i), j.valueOf(c.ID)-s.values[i])
		}
		j.seen = j.Models
		demandBetter()
	}
	var best []int64
	for stop := s.visits + budget*visitsPerWork; s.run(ctx, stop); demandBetter() {
		best = append(best[:0], s.values...)
		s.visits += uint64(len(best) / visitsPerWork)
	}
	if best == nil {
		return report, nil
	}
	report.Outcome = improve.Model
	return report, j.Adopt(j.Query(), func(m *term.Model) {
		j.Model().CopyTo(m)
		for i, c := range s.Columns {
			if j.Store().Kind(c.ID) == term.BoolVar {
				m.SetBool(c.ID, best[i] == 1)
			} else {
				m.SetInt(c.ID, num.Of(best[i]))
			}
		}
	})
}

func (j *improver) valueOf(id term.ID) (value int64) {
	if j.Store().Kind(id) != term.BoolVar {
		value, _ = j.Model().Value(term.Int{Plus: id}).Small()
	} else if j.Model().Holds(id.Ref()) {
		value = 1
	}
	return value
}
