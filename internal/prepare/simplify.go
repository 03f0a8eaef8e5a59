// Package prepare brings the many spellings of a problem to one form. Each pass
// copies the formulas into a new Store, and knows how to rewrite a later formula
// and how to carry a model back. A pass that would gain little is left out.
package prepare

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Config chooses the work.
type Config struct {
	Allowed technique.Set
	// Thorough makes every pass that gains anything.
	Thorough bool
	// SpellOut leaves no resource, for a search that cannot propagate one.
	SpellOut bool
}

// Problem is a set of facts in simple form. None of them is a conjunction.
type Problem struct {
	Store *term.Store
	Facts []term.Fact
	// Used is the techniques that changed something.
	Used technique.Set
	// Hasty says that a pass was left out, which a Thorough run would make.
	Hasty bool
	// Renamed says that an integer was replaced on account of a tracked premise.
	Renamed bool
	// Relaxed says that slack facts were dropped. A model hardly ever violates them, but it can.
	Relaxed bool

	ledger *term.Ledger
	passes []*pass
}

const (
	// One substitution can uncover others, but seldom for long.
	maxRounds = 4
	// A copy costs about as much as encoding, so it has to change one fact in so many.
	factsPerChange = 32
	// Below this many terms, a copy takes no time to speak of.
	smallStore = 1 << 12
)

// Run simplifies the premises. It fails with the error of ctx, or with a technique.UnfitError.
func Run(ctx context.Context, store *term.Store, premises []term.Fact, ledger *term.Ledger, config Config) (*Problem, error) {
	p := &Problem{Store: store, Facts: premises, ledger: ledger}
	err := p.substitute(ctx, config)
	if err == nil && config.Allowed.Has(technique.Slacks) && p.Store.HasSums() {
		err = p.follow(ctx, p.newSlackPass(), config)
	}
	if err == nil && len(store.Resources()) > 0 {
		err = p.follow(ctx, p.newResourcePass(config), config)
	}
	if err == nil && config.Allowed.Has(technique.Tables) && p.Store.HasChoices() {
		err = p.follow(ctx, p.newTablePass(), config)
	}
	if err == nil && config.Allowed.Has(technique.Scaling) && p.Store.HasHugeAtoms() {
		err = p.follow(ctx, p.newScalePass(), config)
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// follow makes a pass, unless it is nil, and then uses what that has uncovered.
func (p *Problem) follow(ctx context.Context, next *pass, config Config) error {
	if next == nil {
		return nil
	}
	if err := p.apply(ctx, next); err != nil {
		return err
	}
	return p.substitute(ctx, config)
}

// substitute repeats the passes that rest on what the facts say outright.
func (p *Problem) substitute(ctx context.Context, config Config) error {
	recentres, hadSums := config.Allowed.Has(technique.Recentring), p.Store.HasSums()
	for round := 0; ; round++ {
		k := p.collect(config.Allowed.Has(technique.Substitution))
		p.Facts = k.facts
		next := p.newPass()
		next.known = k
		if round == 0 && recentres && p.Store.HasHugeAtoms() {
			if next.centres = FindCentres(p.Store, p.Facts); next.centres != nil {
				next.techniques |= technique.Recentring
			}
		}
		if round < maxRounds && config.Allowed.Has(technique.Substitution) {
			changes := k.shortened + k.decidedChoices() + next.define(p.Facts)
			cheap := round == 0 && p.Store.Len() < smallStore || round <= 1 && hadSums || config.Thorough || next.centres != nil
			if changes > 0 && (cheap || changes*factsPerChange >= len(p.Facts)) {
				next.techniques |= technique.Substitution
			} else if changes > 0 && round == 0 {
				p.Hasty = true
			}
		}
		if next.techniques == 0 {
			break
		}
		if err := p.apply(ctx, next); err != nil {
			return err
		}
	}
	if recentres && p.Store.HasHugeAtoms() {
		p.dropSlack()
	}
	return nil
}

func (p *Problem) apply(ctx context.Context, next *pass) (err error) {
	if p.Facts, err = next.run(ctx, p.Facts); err == nil {
		p.Store, p.passes, p.Used = next.to, append(p.passes, next), p.Used|next.techniques
		p.Renamed = p.Renamed || slices.ContainsFunc(next.definitions, func(d definition) bool { return d.base != term.Zero && d.why != 0 })
	}
	return err
}

// Rewrite returns a formula over Store that, given the facts, means what r does.
// It fails as Run does, and the Problem is then of no further use.
func (p *Problem) Rewrite(ctx context.Context, r term.Ref) (_ term.Ref, err error) {
	for i := 0; err == nil && i < len(p.passes); i++ {
		r, err = p.passes[i].rewrite(ctx, r)
	}
	return r, err
}

// Push opens a scope.
func (p *Problem) Push() {
	for _, step := range p.passes {
		step.push()
	}
}

// Pop forgets what was rewritten since the matching Push.
func (p *Problem) Pop() {
	for _, step := range p.passes {
		step.pop()
	}
}

// ReadModel has fill set the variables of Store in an empty model, and makes of
// that a model of the premises in original.
func (p *Problem) ReadModel(original *term.Model, fill func(*term.Model)) {
	modelAfter := func(passes int) *term.Model {
		if passes == 0 {
			return original
		}
		return p.passes[passes-1].model
	}
	last := modelAfter(len(p.passes))
	last.Clear()
	fill(last)
	for i := len(p.passes) - 1; i >= 0; i-- {
		p.passes[i].carryBack(modelAfter(i))
	}
}
