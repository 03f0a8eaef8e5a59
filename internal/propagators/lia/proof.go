package lia

import (
	"slices"

	"github.com/idlsmt/idlsmt/internal/base/num"
)

// Proof derives a constraint, which is then divided by the greatest common
// divisor of its coefficients and rounded down. A refutation derives 0 ≤ -1.
type Proof struct {
	Rule    Rule
	Index   int        // of a Given
	Assumed Constraint // of an Assumption
	Parts   []Part     // of a Sum
	Cases   [2]Case    // of a Split
}

// Rule is the last step of a Proof.
type Rule uint8

// The rules.
const (
	Given      Rule = iota // one of the given constraints
	Assumption             // of a Case around it
	Sum                    // of parts with positive factors
	Split                  // refutes a constraint and its negation
)

// Part is a summand.
type Part struct {
	Proof  *Proof
	Factor num.Int
}

// Case is a refutation under an assumption.
type Case struct{ Assumption, Refutation *Proof }

func sumOf(parts ...Part) *Proof { return &Proof{Rule: Sum, Parts: parts} }

// steps yields each step once.
func (p *Proof) steps(yield func(*Proof) bool) {
	seen := map[*Proof]bool{}
	for todo := []*Proof{p}; len(todo) > 0; {
		p, todo = todo[len(todo)-1], todo[:len(todo)-1]
		if p == nil || seen[p] {
			continue
		}
		seen[p] = true
		if !yield(p) {
			return
		}
		for _, part := range p.Parts {
			todo = append(todo, part.Proof)
		}
		todo = append(todo, p.Cases[0].Refutation, p.Cases[1].Refutation)
	}
}

func (p *Proof) uses(assumption *Proof) bool {
	for step := range p.steps {
		if step == assumption {
			return true
		}
	}
	return false
}

// Givens returns the indices of the constraints that p needs.
func (p *Proof) Givens() (indices []int) {
	for step := range p.steps {
		if step.Rule == Given {
			indices = append(indices, step.Index)
		}
	}
	return indices
}

// Refutes checks p against the constraints, over their own variables.
func (p *Proof) Refutes(constraints []Constraint) bool {
	return (&verifier{constraints: constraints, derived: map[*Proof]Constraint{}}).refutes(p)
}

type verifier struct {
	constraints []Constraint
	derived     map[*Proof]Constraint
	assumed     []*Proof
}

func (v *verifier) refutes(p *Proof) bool {
	c := v.derive(p)
	return len(c.Form) == 0 && c.Max.Sign() < 0
}

// derive returns 0 ≤ 0 for a step that is wrong.
func (v *verifier) derive(p *Proof) (c Constraint) {
	if known, ok := v.derived[p]; ok {
		return known
	}
	switch p.Rule {
	case Given:
		c = Constraint{v.constraints[p.Index].Form.normal(), v.constraints[p.Index].Max}
	case Assumption:
		if slices.Contains(v.assumed, p) {
			c = p.Assumed
		}
	case Sum:
		for _, part := range p.Parts {
			c = c.plus(v.derive(part.Proof), part.Factor.Abs())
		}
	case Split:
		if v.coversAll(p.Cases) {
			c.Max = num.Of(-1)
		}
	}
	if gcd := c.Form.divisor(num.Int{}); len(c.Form) > 0 {
		c = Constraint{c.Form.divided(gcd), c.Max.Div(gcd)}
	}
	v.derived[p] = c
	return c
}

func (v *verifier) coversAll(cases [2]Case) bool {
	a, b := cases[0].Assumption.Assumed, cases[1].Assumption.Assumed
	covers := len(combine(a.Form, num.One, b.Form, num.One)) == 0 && a.Max.Add(b.Max).Cmp(num.Of(-1)) >= 0
	for _, c := range cases {
		inner := verifier{v.constraints, map[*Proof]Constraint{}, append(slices.Clip(v.assumed), c.Assumption)}
		covers = covers && inner.refutes(c.Refutation)
	}
	return covers
}

// Replay works out what the steps of a Proof derive, and takes them on trust.
type Replay struct {
	Constraints []Constraint
	derived     map[*Proof]divided
}

type divided struct {
	Constraint
	by num.Int
}

// Of returns the constraint of a step other than a Split, and what that has been divided by.
func (r *Replay) Of(p *Proof) (Constraint, num.Int) {
	if known, ok := r.derived[p]; ok {
		return known.Constraint, known.by
	}
	c, divisor := p.Assumed, num.One
	if p.Rule == Given {
		c = Constraint{r.Constraints[p.Index].Form.normal(), r.Constraints[p.Index].Max}
	}
	for _, part := range p.Parts {
		next, _ := r.Of(part.Proof)
		c = c.plus(next, part.Factor.Abs())
	}
	if len(c.Form) > 0 {
		divisor = c.Form.divisor(num.Int{})
	}
	c = Constraint{c.Form.divided(divisor), c.Max.Div(divisor)}
	if r.derived == nil {
		r.derived = map[*Proof]divided{}
	}
	r.derived[p] = divided{c, divisor}
	return c, divisor
}

func (c Constraint) plus(other Constraint, factor num.Int) Constraint {
	return Constraint{combine(c.Form, num.One, other.Form, factor), c.Max.Add(factor.Mul(other.Max))}
}
