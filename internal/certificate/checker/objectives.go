package checker

import (
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"github.com/idlsmt/idlsmt/sexpr"
)

// cost is an objective to minimise, or a part of that of a group of wishes.
type cost struct {
	value
	group   *string
	maximum bool // it is the negative of the text's
}

// groupOf tells a name, which may be empty, from the group of the wishes without one.
func groupOf(name string) string { return "|" + name }

func (s *script) addCost(c cost) {
	if c.unread {
		s.lacking = true
	}
	s.costs = append(s.costs, c)
}

func (s *script) addObjective(command string, args []sexpr.Expr) {
	if n := len(args); n > 2 && isKeyword(&args[n-2], ":id") {
		nameOf(&args[n-1])
		args = args[:n-2]
	}
	require(len(args) == 1 || len(args) > 1 && (command == "minmax" || command == "maxmin"), "expected an objective")
	s.seesGroups = true
	terms := s.evalAll(args)
	c := cost{maximum: command == "maximize" || command == "maxmin"}
	c.value = s.extreme(terms, c.maximum)
	c.unread = slices.ContainsFunc(terms, value.isUnread)
	if c.maximum {
		c.linear = c.times(minusOne)
	}
	s.addCost(c)
	s.closed = append(s.closed, s.groupsUsed...)
}

// extreme returns the least or the greatest of some numbers, as that of the two halves.
func (s *script) extreme(terms []value, least bool) value {
	if len(terms) == 1 {
		return terms[0].numeric()
	}
	a, b := s.extreme(terms[:len(terms)/2], least), s.extreme(terms[len(terms)/2:], least)
	if least {
		return s.either(s.atMost(a, b), a, b)
	}
	return s.either(s.atMost(a, b), b, a)
}

func (s *script) wish(args []sexpr.Expr) {
	require(len(args)%2 == 1, "expected a formula and attributes")
	formula := s.eval(&args[0]).as(boolSort)
	weight, group := integer(linear{constant: one}), ""
	for i := 1; i < len(args); i += 2 {
		if isKeyword(&args[i], ":id") {
			group = groupOf(nameOf(&args[i+1]))
			continue
		}
		require(isKeyword(&args[i], ":weight") || isKeyword(&args[i], ":dweight"), "expected a weight")
		weight = s.eval(&args[i+1]).numeric()
		readable(weight.isConstant() && !weight.unread, "a weight is not plainly a constant")
	}
	require(!slices.Contains(s.closed, group), "an objective has used the group")
	c := cost{value: s.either(formula.literal, integer(linear{}), weight), group: &group}
	c.unread = formula.unread
	s.addCost(c)
}

// penalty returns the weight of the wishes of a group that fail, if there is such a group.
func (s *script) penalty(name string) (sum value, found bool) {
	if !s.seesGroups {
		return sum, false
	}
	var costs []value
	for _, c := range s.costs {
		if c.group != nil && *c.group == groupOf(name) {
			costs = append(costs, c.value)
		}
	}
	if costs == nil {
		return sum, false
	}
	s.groupsUsed = append(s.groupsUsed, groupOf(name))
	return total(costs, len(costs)), true
}

// objectives returns each as a term to minimise.
func (s *script) objectives() (objectives []cost) {
	groups := map[string][]value{}
	for _, c := range s.costs {
		if c.group == nil || groups[*c.group] == nil && !slices.Contains(s.closed, *c.group) {
			objectives = append(objectives, c)
		}
		if c.group != nil {
			groups[*c.group] = append(groups[*c.group], c.value)
		}
	}
	for i, c := range objectives {
		if c.group != nil {
			objectives[i].value = total(groups[*c.group], len(groups[*c.group]))
		}
	}
	return objectives
}

// question is a digest of the nodes that a check is about. Only those of one reading of the script compare.
type question [sha256.Size]byte

// noteQuestion follows a check. Only one with objectives can have a part in a front.
func (s *script) noteQuestion() {
	if len(s.costs) == 0 || !s.isWhole() {
		return
	}
	formulas := slices.Concat(s.assertions, s.assumptions)
	slices.SortFunc(formulas, compareLiterals)
	formulas = slices.CompactFunc(formulas, literal.is)
	text := binary.AppendUvarint(nil, uint64(len(formulas)))
	for _, f := range formulas {
		text = f.max.appendTo(binary.AppendUvarint(text, uint64(f.view.id())))
	}
	for _, o := range s.objectives() {
		text = o.denominator.appendTo(o.appendTo(text))
	}
	s.questions[s.checks] = sha256.Sum256(text)
}
