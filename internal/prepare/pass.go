package prepare

import (
	"context"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// pass copies formulas from one Store to another, and changes them on the way.
type pass struct {
	from, to   *term.Store
	ledger     *term.Ledger
	techniques technique.Set

	// What it changes. Any of these may be missing.
	known       *known
	definitions []definition
	definedVars []term.ID // parallel to definitions, or the slacks
	defined     []int32   // by ID: an index into definitions, plus one
	absorbed    []bool    // by ID
	implied     map[[2]term.Ref]term.Fact
	switches    map[term.ID]*definition // integers that are their offset, or one more
	slacks      map[term.ID]slack
	colouring   *colouring
	centres     map[term.ID]num.Int
	tables      *tables
	scale       *scale
	spelling    spelling

	// What it has copied.
	copies    []copied // by ID
	integers  []shifted
	variables []term.ID
	ties      []term.Fact // the definitions that refer to themselves, and so stay facts
	model     *term.Model

	scopes []scope
	scoped []term.ID // copied while a scope is open

	later bool // the facts have been copied

	ctx          context.Context
	err          error // once it is set, all results are arbitrary
	depth, steps int
	args         []term.Ref
}

type copied struct {
	image uint32 // a Ref, or an index into integers, plus firstImage
	why   term.Why
}

// The images of a node that has none yet.
const (
	missing    = 0
	inProgress = 1 // of a defined variable
	firstImage = 2
)

// shifted is an integer node of the new Store, or Zero, plus an offset.
type shifted struct {
	id     term.ID
	offset num.Int
}

type scope struct {
	terms                       term.Mark
	scoped, integers, variables int
}

// maxDepth keeps the stack of the copy, which is recursive, to some tens of megabytes.
const maxDepth = 100_000

const pollEvery = 4096

func (p *Problem) newPass() *pass { return &pass{from: p.Store, ledger: p.ledger} }

func (p *pass) run(ctx context.Context, facts []term.Fact) ([]term.Fact, error) {
	p.to = term.NewStore()
	p.to.Reserve(p.from.Len() - 2*len(p.definitions))
	p.model = term.NewModel(p.to)
	p.begin(ctx)
	kept := facts[:0]
	for _, f := range facts {
		id := f.Formula.ID()
		var r term.Ref
		var why term.Why
		switch {
		case p.absorbed != nil && p.absorbed[id]:
			continue
		case p.known == nil || p.from.Kind(id) <= term.BoolVar:
			r, why = p.formula(id.Ref())
		default:
			r, why = p.build(id) // as a part of others, it is just true
		}
		if r ^= f.Formula & 1; r != term.True {
			kept = append(kept, term.Fact{Formula: r, Why: p.ledger.Join(f.Why, why)})
		}
	}
	// Those that nothing uses still need a value in the model.
	for _, id := range p.definedVars {
		if p.from.Kind(id) == term.BoolVar {
			p.formula(id.Ref())
		} else {
			p.integer(id)
		}
	}
	p.later = true
	return append(kept, p.ties...), p.err
}

func (p *pass) begin(ctx context.Context) {
	if p.ctx = ctx; len(p.copies) < p.from.Len() {
		p.copies = slab.Extend(p.copies, p.from.Len(), copied{})
	}
}

// rewrite copies a later formula.
func (p *pass) rewrite(ctx context.Context, r term.Ref) (term.Ref, error) {
	if p.begin(ctx); p.tables != nil {
		p.tables.budget = max(p.tables.budget, freeSize)
	}
	if p.scale != nil && !p.admits(r) {
		p.giveUp()
	}
	r, _ = p.formula(r)
	return r, p.err
}

func (p *pass) giveUp() {
	switch {
	case p.err != nil:
	case p.spelling == inFull:
		p.err = term.ErrFull // there is no way without this pass
	default:
		p.err = technique.UnfitError(p.techniques)
	}
}

// enter reports whether the copy may go one level deeper. If so, depth must be lowered afterwards.
func (p *pass) enter() bool {
	if p.steps++; p.steps%pollEvery == 0 && p.ctx.Err() != nil {
		p.err = context.Cause(p.ctx)
	}
	if p.depth >= maxDepth || p.to.Full() != nil {
		p.giveUp()
	}
	if p.err != nil {
		return false
	}
	p.depth++
	return true
}

func (p *pass) record(id term.ID, image uint32, why term.Why) {
	p.copies[id] = copied{image + firstImage, why}
	if len(p.scopes) > 0 {
		p.scoped = append(p.scoped, id)
	}
	if kind := p.from.Kind(id); kind == term.BoolVar || kind == term.IntVar {
		p.variables = slab.Push(p.variables, id)
	}
}

func (p *pass) push() {
	p.scopes = append(p.scopes, scope{p.to.Mark(), len(p.scoped), len(p.integers), len(p.variables)})
	if p.tables != nil {
		p.tables.push()
	}
	if s := p.scale; s != nil {
		s.rounded = append(s.rounded, s.rounded[len(s.rounded)-1])
	}
}

func (p *pass) pop() {
	top := p.scopes[len(p.scopes)-1]
	for _, id := range p.scoped[top.scoped:] {
		p.copies[id] = copied{}
	}
	p.scopes, p.scoped = p.scopes[:len(p.scopes)-1], p.scoped[:top.scoped]
	p.integers, p.variables = p.integers[:top.integers], p.variables[:top.variables]
	if p.to.Rollback(top.terms); p.tables != nil {
		p.tables.pop()
	}
	if s := p.scale; s != nil {
		s.rounded = s.rounded[:len(s.rounded)-1]
	}
}

// carryBack gives each variable of the old Store the value of its image.
func (p *pass) carryBack(m *term.Model) {
	m.Clear()
	for id, centre := range p.centres {
		if p.from.Kind(id) == term.IntVar {
			m.SetInt(id, centre)
		}
	}
	for _, id := range p.variables {
		if image := p.copies[id].image - firstImage; p.from.Kind(id) == term.BoolVar {
			m.SetBool(id, p.model.Holds(term.Ref(image)))
		} else {
			value := p.model.Value(term.Int{Plus: p.integers[image].id})
			if p.scale != nil {
				value = value.Mul(p.scale.factor)
			}
			m.SetInt(id, value.Add(p.integers[image].offset))
		}
	}
}
