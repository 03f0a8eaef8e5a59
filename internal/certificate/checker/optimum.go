package checker

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
)

// point is the objectives in a model of one check.
type point struct {
	values []value
	check  int
}

func (c *checker) setValue() {
	variable := c.defined[c.index(len(c.defined))].variable
	require(variable != nil, "only a variable takes a value")
	c.values[variable] = c.number()
}

// model has the value of each node.
type model map[*node]number

func (m model) holds(l literal) bool {
	return !l.max.less(affine{l.view, one, zero}.factor().times(m[l.view.node]))
}

func (m model) sum(l linear) number {
	for _, t := range l.monomials {
		l.constant = l.constant.plus(t.coefficient.times(m[t.node]))
	}
	return l.constant
}

// evaluate gives a value to all that some nodes reach. A variable without one is 0.
func (c *checker) evaluate(tops []*node) model {
	m, points, nodes := model{}, map[string]number{}, reach(map[*node]bool{}, tops...)
	slices.SortFunc(nodes, func(a, b *node) int { return cmp.Compare(a.id, b.id) })
	for _, n := range nodes {
		var holds bool
		switch n.kind {
		case sum:
			m[n] = m.sum(n.terms)
		case quotient:
			m[n] = m.sum(n.operands[0]).over(n.operands[1].constant)
		case choice:
			m[n] = m.sum(n.operands[1])
			if m.holds(n.args[0]) {
				m[n] = m.sum(n.operands[0])
			}
		case conjunction:
			holds = !slices.ContainsFunc(n.args, func(arg literal) bool { return !m.holds(arg) })
		case exclusion:
			holds = m.holds(n.args[0]) != m.holds(n.args[1])
		case selection:
			holds = m.holds(n.args[0]) && m.holds(n.args[1]) || !m.holds(n.args[0]) && m.holds(n.args[2])
		default:
			require(n.kind == application, "a comparison of reals does not fit the grid")
			m[n] = c.values[n]
			require(!n.views[0].natural.less(m[n]) && !n.views[1].natural.less(m[n].negated()), "a value is outside its sort")
			m.noteApplication(n, points)
		}
		if holds {
			m[n] = one
		}
	}
	return m
}

func (m model) noteApplication(n *node, points map[string]number) {
	if len(n.operands) == 0 {
		return
	}
	point := n.symbol + "|"
	for i := 0; i < len(n.operands); i += 2 {
		point += " " + new(big.Rat).SetFrac(m.sum(n.operands[i]).big(), n.operands[i+1].constant.big()).String()
	}
	earlier, known := points[point]
	require(!known || earlier.equals(m[n]), "a function has two values at one point")
	points[point] = m[n]
}

const errPartial = "the certificate has a claim already, or the problem has a constraint with an error or that was not read"

// best checks the model. It grants that another is better in one objective, and no worse in some others.
func (c *checker) best() {
	require(c.claim.Text == "" && c.isWhole(), errPartial)
	objectives, formulas := c.objectives(), slices.Concat(c.assertions, c.assumptions)
	var tops []*node
	for _, f := range formulas {
		tops = append(tops, f.view.node)
	}
	for _, o := range objectives {
		for _, t := range o.monomials {
			tops = append(tops, t.node)
		}
	}
	m := c.evaluate(tops)
	require(!slices.ContainsFunc(formulas, func(f literal) bool { return !m.holds(f) }), "the model violates an assertion")
	for _, o := range objectives {
		c.point = append(c.point, fraction(o.sort, linear{constant: m.sum(o.linear)}, o.denominator))
	}
	valueOf := func(i int) string {
		shown := new(big.Rat).SetFrac(c.point[i].constant.big(), c.point[i].denominator.big())
		if objectives[i].maximum {
			shown.Neg(shown)
		}
		return shown.RatString()
	}
	c.frozen = false
	i := c.objective(objectives)
	c.grant(c.atMost(c.point[i], objectives[i].value).not())
	c.claim = Claim{c.checks, i + 1, valueOf(i), fmt.Sprintf("objective %d is %s at best", i+1, valueOf(i))}
	for joint := " while "; c.more(); joint = " and " {
		i = c.objective(objectives)
		c.grant(c.atMost(objectives[i].value, c.point[i]))
		c.claim.Text += fmt.Sprintf("%sobjective %d is %s or better", joint, i+1, valueOf(i))
	}
	c.frozen = true
}

func (c *checker) objective(objectives []cost) int {
	i := c.index(len(objectives) + 1)
	require(i > 0, "objectives count from 1")
	return i - 1
}

// front grants that a model is better in some objective than each of those of the last few optima.
func (c *checker) front() {
	objectives, count := c.objectives(), c.index(len(c.points)+1)
	require(c.claim.Text == "" && c.isWhole(), errPartial)
	require(count > 0, "the front has no point")
	c.frozen = false
	for _, point := range c.points[len(c.points)-count:] {
		require(c.questions[point.check] == c.questions[c.checks] && len(objectives) > 0, "an earlier optimum is that of another problem")
		var beats []literal
		for i, o := range objectives {
			beats = append(beats, c.atMost(point.values[i], o.value).not())
		}
		c.grant(c.or(beats...))
	}
	c.claim.Text, c.frozen = fmt.Sprintf("the Pareto front has no point beyond those of the last %d optima", count), true
}
