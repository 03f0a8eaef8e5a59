package checker

// assignment is the upper bounds of the views. Those from unit clauses stay until the certificate ends.
type assignment struct {
	trail    []literal // the bounds to go back to after the clause at hand
	touched  []*view   // those of the problem with a bound that stays, or is granted
	conflict bool      // the bounds contradict each other
	refuted  bool      // even those that stay
	scratch  []literal
	weighted []*node // those that may have a weight
}

func (l literal) isTrue() bool { return !l.max.less(l.view.upper) }

func (a *assignment) assign(l literal) {
	if !l.isTrue() {
		a.trail = append(a.trail, literal{l.view, l.view.upper})
		l.view.upper, a.conflict = l.max, a.conflict || l.not().isTrue()
	}
}

func (a *assignment) backtrack() {
	for i := len(a.trail) - 1; i >= 0; i-- {
		a.trail[i].view.upper = a.trail[i].max
	}
	a.trail, a.conflict = a.trail[:0], false
}

// settle makes a literal true for good.
func (a *assignment) settle(l literal) {
	a.touch(l.view)
	a.assign(l)
	a.trail, a.refuted = a.trail[:0], a.refuted || a.conflict
}

func (a *assignment) touch(v *view) {
	if v.node.shared && !v.touched {
		v.touched, a.touched = true, append(a.touched, v)
	}
}

func (a *assignment) forgetAll() {
	for _, v := range a.touched {
		v.upper, v.granted, v.touched = v.natural, infinity, false
	}
}

// hint draws one consequence, if the assignment allows it. Otherwise it does nothing.
func (c *checker) hint() {
	switch {
	case c.accept('s'):
		c.addUp()
	case c.accept('g'):
		gate := c.defined[c.index(len(c.defined))].gate
		if c.accept('.') {
			gate = gate[c.index(len(gate)):][:1]
		}
		for _, clause := range gate {
			c.propagate(clause)
		}
	case c.accept('e'):
		c.findEdge(false)
	case c.accept('r'):
		c.findEdge(true)
	default:
		c.propagate(c.clause())
	}
}

func (c *checker) clause() []literal {
	clause := c.clauses[c.index(len(c.clauses))]
	require(clause != nil, "there is no clause 0")
	return clause
}

// propagate takes the negations of a clause's literals. If all but one hold, that one cannot.
func (a *assignment) propagate(negations []literal) {
	var open *literal
	for i := range negations {
		switch l := &negations[i]; {
		case l.isTrue():
		case open == nil:
			open = l
		case open.view != l.view:
			return
		case l.max.less(open.max): // of two bounds on one view, the tighter says it all
			open = l
		}
	}
	if open == nil {
		a.conflict = true
	} else {
		a.assign(open.not())
	}
}

// addUp bounds a multiple of the first term by the bounds of multiples of the
// others. Each node that does not cancel between the two sides adds its own bound.
func (c *checker) addUp() {
	multiple, target := c.multiple()
	c.weigh(multiple, target)
	bound, finite := multiple.times(target.offset), true
	include := func(factor number, v *view) {
		finite = finite && v.upper != infinity
		if finite {
			bound = bound.plus(factor.times(v.upper))
		}
	}
	for c.accept(',') {
		factor, t := c.multiple()
		c.weigh(factor.negated(), t)
		include(factor.times(t.scale), t.view)
	}
	for _, n := range c.weighted {
		switch {
		case n.weight.small > 0:
			include(n.weight, &n.views[0])
		case n.weight.small < 0:
			include(n.weight.negated(), &n.views[1])
		}
		n.weight = zero
	}
	c.weighted = c.weighted[:0]
	if finite {
		c.assign(target.atMost(bound.over(multiple)))
	}
}

func (c *checker) multiple() (number, affine) {
	t := c.term()
	if !c.accept('*') {
		return one, t
	}
	factor := c.number()
	require(zero.less(factor), "a factor must be positive")
	return factor, t
}

// weigh adds a multiple of t, without its offset, to the weights.
func (a *assignment) weigh(factor number, t affine) {
	factor = factor.times(t.factor())
	for _, m := range t.view.node.terms.monomials {
		m.node.weight, a.weighted = m.node.weight.plus(factor.times(m.coefficient)), append(a.weighted, m.node)
	}
}
