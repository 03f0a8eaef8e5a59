package engine

import (
	"context"
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Values is a candidate for a model of a Part, over the variables of its plan. It passes on each
// integer as its distance from any one point, and each Boolean as 1 or 0. It may leave some out.
type Values func(set func(term.ID, int64))

// IsAllFacts reports whether the plan's facts are all that the searches have been asked.
func (p *Part) IsAllFacts() bool { return !p.instance.extended }

// Rewrite returns a formula that the searches have got, over the variables of the plan.
func (p *Part) Rewrite(ctx context.Context, r term.Ref) (term.Ref, error) {
	return p.instance.prepared.Rewrite(ctx, r)
}

// ValuesIn returns the Engine's model over the variables of a plan. A value beyond a machine word is arbitrary.
func (e *Engine) ValuesIn(p *Part) map[term.ID]int64 {
	m, values := p.instance.prepared.CarryForward(e.model), map[term.ID]int64{}
	for _, v := range slices.Concat(p.threads[0].Encoder.Ints, p.threads[0].Encoder.Bools) {
		values[v.ID], _ = m.Value(term.Int{Plus: v.ID}).Small()
	}
	return values
}

func (p *Part) follow(ctx context.Context, values map[term.ID]int64, guide bool) {
	for _, s := range p.threads {
		s.Follow(ctx, values, guide)
	}
}

// Offer reports whether some values are a model of an open part. If that is the only one, the check is then Done.
func (a *Attempt) Offer(ctx context.Context, p *Part, values Values) bool {
	if len(p.instance.parts) == 1 {
		found := a.engine.Offer(ctx, p, a.query, values)
		if found {
			a.end(true, nil)
		}
		return found
	}
	m := term.NewModel(p.Plan.Survey.Store)
	m.Clear()
	p.setValues(m, values)
	if !slices.ContainsFunc(p.Plan.Survey.Facts, func(f term.Fact) bool { return !m.Holds(f.Formula) }) {
		p.offered = values
	}
	return !p.IsOpen()
}

// Refute ends the check, for a job which has found that some facts of a part have no model.
func (a *Attempt) Refute(ctx context.Context, p *Part, premises func(need func(term.Why))) {
	if !a.Done {
		a.end(false, nil)
		a.keepCore(ctx, p.instance, p.instance.ledger.Premises(premises))
	}
}

// Offer reports whether some values for the only part have become the model.
// The search follows them if they are none, or if it has a better one to find.
func (e *Engine) Offer(ctx context.Context, p *Part, q Query, values Values) bool {
	err := e.Adopt(q, func(m *term.Model) { p.carryBack(m, values) })
	if err != nil || q.Purpose != Plain {
		byID := map[term.ID]int64{}
		values(func(id term.ID, value int64) { byID[id] = value })
		p.follow(ctx, byID, q.Purpose != Plain)
	}
	return err == nil
}

// Evaluate returns the value of one of the Engine's terms under some values for the only part.
func (e *Engine) Evaluate(p *Part, values Values, t term.Int) num.Int {
	p.carryBack(e.spare, values)
	return e.spare.Value(t)
}

func (p *Part) carryBack(m *term.Model, values Values) {
	p.instance.prepared.ReadModel(m, func(m *term.Model) { p.setValues(m, values) })
}

// setValues adds those that single facts dictate, which a job need not know of.
func (p *Part) setValues(m *term.Model, values Values) {
	store := p.Plan.Survey.Store
	var zero int64
	values(func(id term.ID, value int64) {
		if id == term.Zero {
			zero = value
		}
	})
	values(func(id term.ID, value int64) {
		if store.Kind(id) == term.IntVar {
			m.SetInt(id, num.Of(value-zero))
		} else if store.Kind(id) == term.BoolVar {
			m.SetBool(id, value == 1)
		}
	})
	if p.outright == nil {
		p.outright = []term.ID{}
		for _, wanted := range [...]term.Kind{term.BoolVar, term.Eq} { // a total may depend on a Boolean
			for _, f := range p.Plan.Survey.Facts {
				if !f.Formula.Negated() && store.Kind(f.Formula.ID()) == wanted {
					p.outright = append(p.outright, f.Formula.ID())
				}
			}
		}
	}
	for _, id := range p.outright {
		if store.Kind(id) == term.BoolVar {
			m.SetBool(id, true)
		} else {
			setTotal(m, store, id)
		}
	}
}

// setTotal gives a variable its value, if an equality names a sum or an ite by it.
func setTotal(m *term.Model, store *term.Store, equality term.ID) {
	x, y, k := store.Atom(equality)
	if store.Kind(x).IsDefined() {
		x, y, k = y, x, k.Neg()
	}
	if x != term.Zero && store.Kind(x) == term.IntVar && store.Kind(y).IsDefined() {
		m.SetInt(x, m.Value(term.Int{Plus: y}).Add(k))
	}
}
