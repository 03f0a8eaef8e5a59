// Package prepare brings the many spellings of a problem to one form. A pass copies the
// formulas into a new Store and changes them on the way. It can also rewrite a later
// formula, and carry a model back. Each pass is a package here, with a line in package passes.
package prepare

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Config chooses the work.
type Config struct {
	Allowed technique.Set
	// Thorough makes every pass that gains anything.
	Thorough bool
	// SpellOut replaces every resource by plain formulas, for a search that cannot propagate one.
	SpellOut bool
	// KeepResources puts off adding to them, for a search that may do without.
	KeepResources bool
	// KeepBounds spares the loose bounds that a branching could start from.
	KeepBounds bool
}

// Problem is a set of facts, none of which is a conjunction.
type Problem struct {
	Config
	Store  *term.Store
	Ledger *term.Ledger
	Facts  []term.Fact

	// Original is the first Store. It also has the formulas that will be rewritten later.
	Original *term.Store
	// Known is what the facts say outright. It is there while passes are being made.
	Known *Known
	// Round counts the runs of a repeating pass, and BeforeRounds is the Store that the first one got.
	Round        int
	BeforeRounds *term.Store

	// Used is the techniques that changed something.
	Used technique.Set
	// Skipped says that a pass was left out, which would be worth its time on a hard problem.
	Skipped bool
	// Renamed says that an integer was replaced on account of a tracked premise.
	Renamed bool
	// Relaxed says that loose bounds were dropped. A model hardly ever violates them, but it can.
	Relaxed bool

	copiers []*Copier
}

// Kind describes a pass.
type Kind struct {
	// Technique has to be allowed, unless it is zero.
	Technique technique.Set
	// New returns nil if the pass has nothing to do, or too little.
	New func(context.Context, *Problem) Pass
	// Rounds, if positive, makes this a clean-up. It then runs at the start and
	// after each other pass, up to so many times in a row.
	Rounds int
}

// Table is the passes, in the order in which they run.
type Table []Kind

// Run simplifies some facts. It fails with the error of ctx, or with a technique.UnfitError.
func (t Table) Run(ctx context.Context, store *term.Store, facts []term.Fact, ledger *term.Ledger, config Config) (*Problem, error) {
	p := &Problem{Config: config, Original: store, Store: store, Facts: facts, Ledger: ledger}
	p.collect()
	err := t.cleanUp(ctx, p)
	for _, kind := range t {
		if err != nil || kind.Rounds > 0 {
			continue
		}
		var applied bool
		applied, err = p.apply(ctx, kind)
		if applied {
			err = t.cleanUp(ctx, p)
		}
	}
	p.Known = nil
	if len(p.copiers) > 0 {
		p.Store.Shed()
	}
	return p, err
}

func (t Table) cleanUp(ctx context.Context, p *Problem) (err error) {
	for _, kind := range t {
		p.BeforeRounds = p.Store
		applied := err == nil
		for p.Round = 0; applied && p.Round < kind.Rounds; p.Round++ {
			applied, err = p.apply(ctx, kind)
		}
	}
	return err
}

func (p *Problem) apply(ctx context.Context, kind Kind) (applied bool, err error) {
	if !p.Allowed.Covers(kind.Technique) {
		return false, nil
	}
	pass := kind.New(ctx, p)
	if pass == nil {
		return false, nil
	}
	c := pass.copier()
	c.pass = pass
	c.Technique |= kind.Technique
	p.Facts, err = c.run(ctx, p.Facts)
	if err != nil {
		return false, err
	}
	p.Store = c.To
	p.copiers = append(p.copiers, c)
	p.Used |= c.Technique
	p.collect()
	return true, nil
}

// Reached returns the nodes that the facts are made of, each before its parts.
func (p *Problem) Reached() []term.ID { return p.Store.ReachFacts(p.Facts) }

// Rewrite returns a formula over Store that, given the facts, means what r does.
// It fails as Run does, and the Problem is then of no further use.
func (p *Problem) Rewrite(ctx context.Context, r term.Ref) (_ term.Ref, err error) {
	for i := 0; err == nil && i < len(p.copiers); i++ {
		r, err = p.copiers[i].rewrite(ctx, r)
	}
	return r, err
}

// Push opens a scope.
func (p *Problem) Push() {
	for _, c := range p.copiers {
		c.pass.Push()
	}
}

// Pop forgets what was rewritten since the matching Push.
func (p *Problem) Pop() {
	for _, c := range p.copiers {
		c.pass.Pop()
	}
}

// ReadModel has fill set the variables of Store in an empty model, and makes of
// that a model of the first facts in original.
func (p *Problem) ReadModel(original *term.Model, fill func(*term.Model)) {
	modelAfter := func(passes int) *term.Model {
		if passes == 0 {
			return original
		}
		return p.copiers[passes-1].model
	}
	last := modelAfter(len(p.copiers))
	last.Clear()
	fill(last)
	for i := len(p.copiers) - 1; i >= 0; i-- {
		p.copiers[i].carryBack(modelAfter(i))
	}
}

// CarryForward is the converse of ReadModel. Its result lasts until the next call of either.
func (p *Problem) CarryForward(m *term.Model) *term.Model {
	for _, c := range p.copiers {
		c.carryForward(m)
		m = c.model
	}
	return m
}

// RewriteStrategy returns some branchings over Store. It fails as Rewrite does.
func (p *Problem) RewriteStrategy(ctx context.Context, strategy []term.Branching) ([]term.Branching, error) {
	strategy = slices.Clone(strategy)
	for i := range strategy {
		variables := slices.Clone(strategy[i].Variables)
		strategy[i].Variables = variables
		for _, c := range p.copiers {
			c.begin(ctx)
			for j, v := range variables {
				image, _ := c.Integer(v.Plus)
				variables[j], _ = term.Offset(image.ID, image.Offset.Add(num.Of(v.K))) // a wrong offset only misleads the search
			}
			if c.err != nil {
				return nil, c.err
			}
		}
	}
	return strategy, nil
}
