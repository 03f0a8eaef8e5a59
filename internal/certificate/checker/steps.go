package checker

import (
	"net/url"
	"slices"
	"strings"
)

// name is a formula or a term that the certificate has defined.
type name struct {
	formula  literal
	term     affine
	variable *node
	gate     [][]literal // the clauses that define it, each as the negations of its literals
}

func (c *checker) step() {
	word := c.word()
	require((word == "check" || word == "split") == (c.proof == nil), "each certificate must run from check to qed or abandon")
	switch word {
	case "check":
		c.begin()
	case "split":
		c.split()
	case "qed", "abandon":
		c.end(word == "qed")
	case "c":
		c.derive()
	case "a":
		c.assume(c.literal())
	case "m":
		c.machine()
	case "=":
		c.setValue()
	case "best":
		c.best()
	case "front":
		c.front()
	default:
		place := c.index(len(c.defined) + 1)
		require(place > 0, "the name 0 is taken")
		for i, n := range c.definition(word) {
			c.defined = put(c.defined, place+i, n)
		}
	}
}

// put replaces an entry, which frees the old one, or adds one at the end.
func put[T any](list []T, place int, entry T) []T {
	if place == len(list) {
		return append(list, entry)
	}
	list[place] = entry
	return list
}

func (c *checker) term() affine {
	c.more()
	negate := c.accept('-')
	t := c.defined[c.index(len(c.defined))].term
	require(t.view != nil, "expected a term, not a formula")
	if negate {
		return t.negated()
	}
	return t
}

func (c *checker) literal() literal {
	c.more()
	start := c.at
	negate := c.accept('-')
	if formula := c.defined[c.index(len(c.defined))].formula; formula.view != nil {
		return negateIf(negate, formula)
	}
	c.at = start
	t := c.term()
	require(c.accept(':'), "expected a formula, or a term with a bound")
	return c.bound(t, c.number())
}

func (c *checker) definition(word string) []name {
	switch word {
	case "v":
		return []name{c.application()}
	case "&":
		var args []literal
		for c.more() {
			args = append(args, c.literal())
		}
		all := c.and(args...)
		gate := [][]literal{append(args, all.not())}
		for _, arg := range args {
			gate = append(gate, []literal{all, arg.not()})
		}
		return []name{{formula: all, gate: gate}}
	case "^":
		a, b := c.literal(), c.literal()
		return []name{selectionOf(c.xor(a, b), a, b.not(), b)}
	case "?":
		condition, a, b := c.literal(), c.literal(), c.literal()
		return []name{selectionOf(c.ite(condition, a, b), condition, a, b)}
	case "+":
		l := linear{constant: c.number()}
		for c.more() {
			l.add(c.number(), c.term().linear())
		}
		return []name{{term: c.affineOf(l.normal())}}
	case "i":
		return c.choiceOf(c.literal(), [2]linear{c.shifted(), c.shifted()})
	}
	require(word == "/", "unknown step")
	dividend, divisor := c.shifted(), c.number()
	require(zero.less(divisor), "a divisor must be positive")
	q := c.floor(dividend, divisor)
	rest := c.affineOf(combine(one, dividend, divisor.negated(), q))
	return []name{{term: c.affineOf(q), gate: [][]literal{{rest.atMost(minusOne)}, {rest.atMost(divisor.minus(one)).not()}}}, {term: rest}}
}

// shifted reads a term and a constant to add to it.
func (c *checker) shifted() linear {
	t := c.term()
	t.offset = t.offset.plus(c.number())
	return t.linear()
}

func selectionOf(f, condition, a, b literal) name {
	return name{formula: f, gate: [][]literal{
		{f, condition, a.not()}, {f.not(), condition, a}, {f, condition.not(), b.not()}, {f.not(), condition.not(), b},
	}}
}

// choiceOf names an ite, and then its difference from each branch.
func (c *checker) choiceOf(condition literal, branches [2]linear) []name {
	result := c.choose(condition, branches[0], branches[1])
	names := []name{{term: c.affineOf(result)}}
	for side, branch := range branches {
		gap, taken := c.affineOf(result.minus(branch)), negateIf(side == 1, condition)
		names = append(names, name{term: gap})
		names[0].gate = append(names[0].gate, []literal{taken, gap.atMost(zero).not()}, []literal{taken, gap.atMost(minusOne)})
	}
	return names
}

func (c *checker) application() name {
	var of *sort
	c.more()
	switch {
	case c.accept('b'):
		of = boolSort
	case c.accept('i'):
		of = intSort
	case c.accept('r'):
		of = realSort
	default:
		of = &sort{int64(c.index(1<<31 - 1))}
		require(of.size > 0, "an enumeration needs a member")
	}
	epoch, escaped, marked := strings.Cut(c.word(), "|")
	symbol, err := url.PathUnescape(escaped)
	require(marked && err == nil, "expected a symbol")
	var args []value
	for c.more() {
		numerator, denominator := c.shifted(), c.number()
		require(zero.less(denominator), "a denominator must be positive")
		args = append(args, fraction(realSort, numerator, denominator))
	}
	n := c.named(symbol, epoch, of, args)
	if of == boolSort {
		return name{formula: n.holds(), variable: n}
	}
	return name{term: c.affineOf(n.terms), variable: n}
}

// named returns the node of a declaration. Without an epoch, that is the latest one at whose arguments the script has a node.
func (c *checker) named(symbol, epoch string, of *sort, args []value) *node {
	for b := c.visible[symbol]; b != nil && epoch == ""; b = b.shadowed {
		if b.symbol == nil || b.key == "" {
			continue
		}
		if n := c.variable(b.key, of, args); n.shared {
			return n
		}
	}
	return c.variable(symbol+"|"+epoch, of, args)
}

// grant lets some formulas and all their conjuncts be assumed.
func (c *checker) grant(formulas ...literal) {
	for todo := slices.Clone(formulas); len(todo) > 0; {
		l := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if l.max.less(l.view.granted) {
			c.touch(l.view)
			l.view.granted = l.max
			if l.view.node.kind == conjunction && l.is(l.view.node.holds()) {
				todo = append(todo, l.view.node.args...)
			}
		}
	}
}

func (c *checker) assume(l literal) {
	isGranted := func(l literal) bool { return !l.max.less(l.view.granted) }
	if no := c.truth(false); isGranted(no) {
		l = no
	}
	require(isGranted(l) || l.isTrue() || c.isCongruence(l), "the problem does not assert this")
	if c.hasReals {
		c.countReals(l)
	}
	c.settle(l)
}

// derive takes a clause whose negation the hints refute.
func (c *checker) derive() {
	place := c.index(len(c.clauses) + 1)
	negations := c.scratch[:0]
	for c.listGoesOn() {
		negations = append(negations, c.literal().not())
	}
	require((place == 0) == (len(negations) < 2), "a clause has the number 0 just if it has fewer than two literals")
	c.scratch, c.conflict = negations, c.refuted
	for _, l := range negations {
		c.assign(l)
	}
	for !c.conflict {
		require(c.more(), "the hints end without a conflict")
		c.hint()
	}
	c.at = len(c.text)
	c.backtrack()
	switch len(negations) {
	case 0:
		c.refuted = true
	case 1:
		c.settle(negations[0].not())
	default:
		c.clauses = put(c.clauses, place, slices.Clone(negations))
	}
}
