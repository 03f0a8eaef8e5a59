package prepare

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Pass says how formulas change as they are copied. It embeds a *Copier, whose methods
// make a plain copy, and overrides some of those. An image is what a term becomes in
// the new Store. It comes with the premises under which the two are equivalent.
type Pass interface {
	// CopyFact returns the image of a fact. True drops it.
	CopyFact(term.Ref) (term.Ref, term.Why)
	// CopyFormula and CopyInteger make the image of a node. They get those of its parts from Formula and Integer.
	CopyFormula(term.ID) (term.Ref, term.Why)
	CopyInteger(term.ID) (Shifted, term.Why)
	// Finish follows the last fact, and returns any further ones.
	Finish() []term.Fact
	// Admit precedes the copy of a later formula. It calls GiveUp if that breaks what the pass assumed.
	Admit(term.Ref)
	Push()
	Pop()

	copier() *Copier
}

// Copier copies formulas from one Store to another, each node once.
type Copier struct {
	From, To *term.Store
	Ledger   *term.Ledger
	// Technique is what the engine does without if the pass gives up. Zero says that there is no way without it.
	Technique technique.Set
	// An integer variable equals its copy times Unit, plus its entry in Shifts.
	Unit   num.Int
	Shifts map[term.ID]num.Int
	// Saves is an estimate of the nodes that the copy does without.
	Saves int

	pass      Pass
	copies    []copied // by ID
	integers  []Shifted
	variables []term.ID
	model     *term.Model

	scopes []scope
	scoped []term.ID // copied while a scope is open

	ctx          context.Context
	err          error // once it is set, all results are arbitrary
	depth, steps int
	args         []term.Ref
}

type copied struct {
	image uint32 // a Ref or an index into integers, plus one; zero for none
	why   term.Why
}

// Shifted is an integer node of the new Store, or Zero, plus an offset.
type Shifted struct {
	ID     term.ID
	Offset num.Int
}

type scope struct {
	terms                       term.Mark
	scoped, integers, variables int
}

const (
	// maxDepth keeps the stack of the copy, which is recursive, to some tens of megabytes.
	maxDepth = 100_000
	// pollEvery is the number of nodes between looks at the context, which is about a millisecond.
	pollEvery = 4096
)

// NewCopier returns the Copier for the next pass.
func (p *Problem) NewCopier() *Copier { return &Copier{From: p.Store, Ledger: p.Ledger, Unit: num.One} }

func (c *Copier) copier() *Copier { return c }

func (c *Copier) run(ctx context.Context, facts []term.Fact) ([]term.Fact, error) {
	c.From.Shed()
	c.To = term.NewStore()
	c.To.Reserve(max(c.From.Len()-c.Saves, 0))
	c.model = term.NewModel(c.To)
	c.begin(ctx)
	kept := facts[:0]
	for _, f := range facts {
		if r, why := c.pass.CopyFact(f.Formula); r != term.True {
			kept = append(kept, term.Fact{Formula: r, Why: c.Ledger.Join(f.Why, why)})
		}
	}
	kept = append(kept, c.pass.Finish()...)
	return kept, c.err
}

func (c *Copier) begin(ctx context.Context) {
	c.ctx = ctx
	c.copies = slab.Extend(c.copies, c.From.Len(), copied{})
}

func (c *Copier) rewrite(ctx context.Context, r term.Ref) (term.Ref, error) {
	c.begin(ctx)
	c.pass.Admit(r)
	r, _ = c.Formula(r)
	return r, c.err
}

// Formula returns the image of r.
func (c *Copier) Formula(r term.Ref) (term.Ref, term.Why) {
	id := r.ID()
	if !c.HasImage(id) {
		if id == term.True.ID() || !c.Enter() {
			return r & 1, 0
		}
		image, why := c.pass.CopyFormula(id)
		c.Leave()
		c.record(id, uint32(image), why)
	}
	return term.Ref(c.copies[id].image-1) ^ r&1, c.copies[id].why
}

// Integer returns the image of an integer node.
func (c *Copier) Integer(id term.ID) (Shifted, term.Why) {
	if !c.HasImage(id) {
		if id == term.Zero || !c.Enter() {
			return Shifted{}, 0
		}
		image, why := c.pass.CopyInteger(id)
		c.Leave()
		c.record(id, uint32(len(c.integers)), why)
		c.integers = slab.Push(c.integers, image)
	}
	return c.integers[c.copies[id].image-1], c.copies[id].why
}

// HasImage reports whether a node has been copied.
func (c *Copier) HasImage(id term.ID) bool { return c.copies[id].image != 0 }

// record keeps the first image, if the copy of a node has led back to that node.
func (c *Copier) record(id term.ID, image uint32, why term.Why) {
	if c.HasImage(id) {
		return
	}
	c.copies[id] = copied{image + 1, why}
	if len(c.scopes) > 0 {
		c.scoped = append(c.scoped, id)
	}
	if kind := c.From.Kind(id); kind == term.BoolVar || kind == term.IntVar {
		c.variables = slab.Push(c.variables, id)
	}
}

// GiveUp ends the pass with an error.
func (c *Copier) GiveUp() {
	switch {
	case c.err != nil:
	case c.Technique == 0:
		c.err = term.ErrFull
	default:
		c.err = technique.UnfitError(c.Technique)
	}
}

// Stopped reports whether the pass has given up or been cancelled.
func (c *Copier) Stopped() bool {
	if c.err == nil && c.ctx.Err() != nil {
		c.err = context.Cause(c.ctx)
	}
	if c.To.Full() != nil {
		c.GiveUp()
	}
	return c.err != nil
}

// Enter reports whether a recursion may go one level deeper. If so, Leave must follow.
func (c *Copier) Enter() bool {
	c.steps++
	if c.depth >= maxDepth || c.To.Full() != nil {
		c.GiveUp()
	}
	if c.err != nil || c.steps%pollEvery == 0 && c.Stopped() {
		return false
	}
	c.depth++
	return true
}

// Leave undoes Enter.
func (c *Copier) Leave() { c.depth-- }

// Finish adds no fact.
func (*Copier) Finish() []term.Fact { return nil }

// Admit takes any formula.
func (*Copier) Admit(term.Ref) {}

// Push opens a scope.
func (c *Copier) Push() {
	c.scopes = append(c.scopes, scope{c.To.Mark(), len(c.scoped), len(c.integers), len(c.variables)})
}

// Pop drops the images since the matching Push.
func (c *Copier) Pop() { c.To.Rollback(c.forget()) }

// forget closes a scope, and leaves its terms in the new Store.
func (c *Copier) forget() term.Mark {
	top := c.scopes[len(c.scopes)-1]
	for _, id := range c.scoped[top.scoped:] {
		c.copies[id] = copied{}
	}
	c.scopes, c.scoped = c.scopes[:len(c.scopes)-1], c.scoped[:top.scoped]
	c.integers, c.variables = c.integers[:top.integers], c.variables[:top.variables]
	return top.terms
}

// carryBack gives each variable of the old Store the value of its image.
func (c *Copier) carryBack(m *term.Model) {
	m.Clear()
	for id, shift := range c.Shifts {
		if c.From.Kind(id) == term.IntVar {
			m.SetInt(id, shift)
		}
	}
	for _, id := range c.variables {
		if image := c.copies[id].image - 1; c.From.Kind(id) == term.BoolVar {
			m.SetBool(id, c.model.Holds(term.Ref(image)))
		} else {
			value := c.model.Value(term.Int{Plus: c.integers[image].ID})
			m.SetInt(id, value.Mul(c.Unit).Add(c.integers[image].Offset))
		}
	}
}

// carryForward gives each variable that is an image the value of its original.
func (c *Copier) carryForward(m *term.Model) {
	c.model.Clear()
	for _, id := range c.variables {
		image := c.copies[id].image - 1
		if r := term.Ref(image); c.From.Kind(id) == term.BoolVar {
			if c.To.Kind(r.ID()) == term.BoolVar {
				c.model.SetBool(r.ID(), m.Holds(id.Ref()) != r.Negated())
			}
		} else if s := c.integers[image]; c.To.Kind(s.ID) == term.IntVar {
			c.model.SetInt(s.ID, m.Value(term.Int{Plus: id}).Sub(s.Offset).Div(c.Unit))
		}
	}
}
