// Package substitute replaces what the facts decide or define: formulas that are known to
// hold or fail, variables that equal another term, and integers that have only two values.
package substitute

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/prepare"
	"github.com/idlsmt/idlsmt/internal/term"
)

const (
	// One substitution can uncover others, but seldom for long.
	maxRounds = 4
	// A copy costs about as much as encoding, so it has to change one fact in so many.
	// A further copy has to change two, since each stays in memory.
	factsPerChange = 32
	// Below this many terms, a copy takes no time to speak of.
	smallStore = 1 << 12
)

// Kind describes the pass.
var Kind = prepare.Kind{Technique: technique.Substitution, New: newPass, Rounds: maxRounds}

type pass struct {
	*prepare.Copier
	problem     *prepare.Problem
	known       *prepare.Known
	definitions *prepare.Definitions
	switches    map[term.ID]*prepare.Definition // integers that are their offset, or one more
	absorbed    []bool                          // by ID: a definition says all that this fact does

	implied   map[[2]term.Ref]term.Fact // implications whose converse has not been seen
	colouring *colouring

	// A definition may lead back to its own variable. The inner visit then gives
	// that a new variable as its image, and the outer one ties the two by a fact.
	visiting []bool // by ID
	ties     []term.Fact
}

func newPass(_ context.Context, problem *prepare.Problem) prepare.Pass {
	store := problem.Store
	p := &pass{Copier: problem.NewCopier(), problem: problem, known: problem.Known, definitions: problem.NewDefinitions(), absorbed: make([]bool, store.Len())}
	changes := p.known.Shortened + p.decidedChoices() + p.define(problem.Facts) + p.findSwitches(problem.Facts)
	// One substitution can turn a sum into a difference, which spares a whole theory.
	isWorthAny := problem.Thorough || problem.Round <= 1 && problem.BeforeRounds.HasSums() ||
		problem.Round == 0 && (store.Len() < smallStore || problem.Used.Has(technique.Recentring))
	if changes == 0 || !isWorthAny && changes*factsPerChange < len(problem.Facts)*min(1+problem.Round, 2) {
		problem.Skipped = problem.Skipped || changes > 0 && problem.Round == 0
		return nil
	}
	p.visiting, p.Saves = make([]bool, store.Len()), 3*len(p.definitions.Variables)/2
	return p
}

// decidedChoices counts the integer ites whose condition is a variable that is known.
func (p *pass) decidedChoices() (count int) {
	for id := term.ID(0); p.From.HasChoices() && int(id) < p.From.Len(); id++ {
		if p.From.Kind(id) != term.Choice {
			continue
		}
		if c := p.From.Branches(id).Condition; p.From.Kind(c.ID()) == term.BoolVar && p.known.Value(c) != 0 {
			count++
		}
	}
	return count
}

// CopyFact looks inside a fact, which as a part of other formulas is just true.
func (p *pass) CopyFact(r term.Ref) (term.Ref, term.Why) {
	switch {
	case p.absorbed[r.ID()]:
		return term.True, 0
	case p.From.Kind(r.ID()) <= term.BoolVar:
		return p.Formula(r)
	case !p.Enter():
		return term.True, 0
	}
	defer p.Leave()
	image, why := p.Copier.CopyFormula(r.ID())
	return image ^ r&1, why
}

func (p *pass) CopyFormula(id term.ID) (term.Ref, term.Why) {
	d := p.definitions.Of(id)
	if value := p.known.Value(id.Ref()); value != 0 {
		return term.Ref(1-value) / 2, p.known.Reason(id.Ref())
	}
	if d == nil || p.visiting[id] {
		return p.Copier.CopyFormula(id)
	}
	p.visiting[id] = true
	image, why := p.Formula(d.Formula)
	why = p.Ledger.Join(why, d.Why)
	if p.HasImage(id) {
		own, _ := p.Formula(id.Ref())
		p.ties = append(p.ties, term.Fact{Formula: p.To.Xor(own, image).Not(), Why: why})
	}
	return image, why
}

func (p *pass) CopyInteger(id term.ID) (prepare.Shifted, term.Why) {
	d := p.definitions.Of(id)
	switch {
	case d == nil && p.switches[id] != nil:
		indicator := p.To.IntIte(p.To.NewBool(), term.Int{K: 1}, term.Int{})
		return prepare.Shifted{ID: indicator.Plus, Offset: p.switches[id].Offset}, p.switches[id].Why
	case d == nil || p.visiting[id]:
		return p.Copier.CopyInteger(id)
	case p.From.Kind(d.Base).IsDefined():
		p.visiting[id] = true
	default:
		d = new(p.definitions.Resolve(id))
	}
	image, why := p.Integer(d.Base)
	image.Offset = image.Offset.Add(d.Offset)
	why = p.Ledger.Join(why, d.Why)
	if p.visiting[id] && p.HasImage(id) {
		own, _ := p.Integer(id)
		p.ties = append(p.ties, term.Fact{Formula: p.To.Recompare(term.Eq, own.ID, image.ID, image.Offset.Sub(own.Offset)), Why: why})
	}
	return image, why
}

// Finish copies the defined variables that nothing uses, since they still need a value in the model.
func (p *pass) Finish() []term.Fact {
	for _, id := range p.definitions.Variables {
		if p.From.Kind(id) == term.BoolVar {
			p.Formula(id.Ref())
			continue
		}
		p.Integer(id)
		d := p.definitions.Of(id)
		p.problem.Renamed = p.problem.Renamed || d.Base != term.Zero && d.Why != 0
	}
	p.definitions = p.problem.NewDefinitions() // the images say all that these did
	return p.ties
}
