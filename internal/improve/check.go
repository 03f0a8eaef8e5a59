package improve

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/engine"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Task is what a job sees of a check that has no model yet: one of its independent parts.
// The job must not change the Engine's assertions, or start a check on it.
type Task struct {
	*engine.Engine
	Part    *engine.Part
	attempt *engine.Attempt
}

// Offer reports whether some values are a model of the Part.
func (t Task) Offer(ctx context.Context, values engine.Values) bool {
	return t.attempt.Offer(ctx, t.Part, values)
}

// Refute says that some facts of the Part have no model, and names their premises.
func (t Task) Refute(ctx context.Context, premises func(need func(term.Why))) {
	t.attempt.Refute(ctx, t.Part, premises)
}

// Lead has the complete search go on for some work with the user's strategy making the decisions.
func (t Task) Lead(ctx context.Context, work uint64) Outcome {
	if t.attempt.Done {
		return Exhausted
	}
	t.attempt.Lead(ctx, t.ConflictsFor(work))
	return OutcomeOf(t.attempt.Sat, nil, false)
}

// Relax has the complete search go on for some work with the linear relaxation.
func (t Task) Relax(ctx context.Context, work uint64) Outcome {
	if t.attempt.Done {
		return Exhausted
	}
	t.attempt.Relax(ctx, t.ConflictsFor(work), work)
	return OutcomeOf(t.attempt.Sat, nil, false)
}

// Check is a check in which jobs take turns with the complete search.
type Check struct {
	scheduler
	table   Table
	attempt *engine.Attempt
	first   *engine.Part // of those that the jobs are for
	search  *account
}

// Check is Engine.Check with the help of the jobs.
func (t Table) Check(ctx context.Context, e *engine.Engine, q engine.Query) (bool, error) {
	return t.Start(ctx, e, q).Run(ctx)
}

// Start is the first half of Check.
func (t Table) Start(ctx context.Context, e *engine.Engine, q engine.Query) *Check {
	return &Check{scheduler: scheduler{engine: e}, table: t, attempt: e.Start(ctx, q)}
}

// Run is the second half.
func (c *Check) Run(ctx context.Context) (bool, error) {
	for work := uint64(0); !c.attempt.Done; {
		c.Yield(ctx, work)
		if c.attempt.Done {
			break
		}
		before := c.engine.Work()
		c.attempt.Advance(ctx, c.engine.ConflictsFor(c.budget(c.search)))
		work = c.engine.Work() - before
	}
	return c.attempt.Sat, c.attempt.Err
}

// Yield follows some work of a complete search. It gives the jobs their turns until that is due again,
// and reports whether one has found a model. Their errors are of no account, since the search does not need them.
func (c *Check) Yield(ctx context.Context, work uint64) bool {
	if c.attempt.Parts()[0] != c.first {
		c.hire()
	}
	c.charge(c.search, work, 0, false)
	for a := c.next(); a != c.search && !c.isAnswered() && ctx.Err() == nil; a = c.next() {
		report, _ := c.turn(ctx, a)
		if report.Outcome == Model {
			report.Progress++
		}
		c.charge(a, report.Work, report.Progress, report.Outcome == Model)
		if parts := c.attempt.Parts(); len(parts) == 0 || parts[0] != c.first { // the turn has changed the plan
			break
		}
	}
	return c.attempt.Sat
}

func (c *Check) isAnswered() bool { return c.attempt.Done && c.attempt.Err == nil }

// hire makes the jobs for a new plan.
func (c *Check) hire() {
	parts := c.attempt.Parts()
	c.first, c.accounts, c.total = parts[0], c.accounts[:0], 0
	for _, part := range parts {
		for _, kind := range c.table {
			if kind.ForModel != nil && (part.IsAllFacts() || kind.UsesSearch) && !c.attempt.Leads() && c.engine.Allows(kind.Technique) {
				c.add(kind.Technique, whileOpen(part, kind.ForModel(Task{c.engine, part, c.attempt})))
			}
		}
	}
	c.add(0, &Job{Floor: 1})
	c.search = c.accounts[len(c.accounts)-1]
}

// whileOpen has a job end once its part has a model.
func whileOpen(part *engine.Part, job *Job) *Job {
	if job == nil {
		return nil
	}
	return &Job{Floor: job.Floor, Heuristic: job.Heuristic, OnThreads: job.OnThreads, Wait: job.Wait, Turn: func(ctx context.Context, budget uint64) (Report, error) {
		if !part.IsOpen() {
			return Report{Outcome: Exhausted}, nil
		}
		return job.Turn(ctx, budget)
	}}
}
