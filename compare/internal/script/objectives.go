package script

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt/internal/oracle/evaluate"
	"github.com/idlsmt/idlsmt/sexpr"
)

// objective is what a solver lists in reply to get-objectives.
type objective struct {
	command  int // the index of the one that states it, or of a group's first wish
	maximize bool
	groups   []string // of wishes, that its terms name
}

// objectivesOf lists the objectives that commands state. As in OptiMathSAT, a term may name a group
// of wishes, which is then no objective of its own. To minimize just that name adds nothing.
func objectivesOf(commands []sexpr.Expr) []objective {
	var objectives []objective
	firstWish := map[string]int{}
	for i, command := range commands {
		name := head(command)
		if name == soft {
			if _, known := firstWish[groupOf(command)]; !known {
				firstWish[groupOf(command)] = i
				objectives = append(objectives, objective{command: i})
			}
			continue
		}
		if !isObjective(name) {
			continue
		}
		o := objective{command: i, maximize: name == "maximize" || name == "maxmin", groups: groupsNamed(command, firstWish, commands[:i])}
		isNamed := func(other objective) bool {
			return slices.ContainsFunc(o.groups, func(group string) bool { return firstWish[group] == other.command })
		}
		if name == "minimize" && len(o.groups) == 1 && command.List[1].Kind == sexpr.Symbol && slices.ContainsFunc(objectives, isNamed) {
			continue
		}
		if len(o.groups) > 0 {
			objectives = slices.DeleteFunc(objectives, isNamed)
		}
		objectives = append(objectives, o)
	}
	return objectives
}

// termsOf returns the arguments of an objective, up to its attributes.
func termsOf(command sexpr.Expr) []sexpr.Expr {
	args := command.List[1:]
	if i := slices.IndexFunc(args, func(e sexpr.Expr) bool { return e.Kind == sexpr.Keyword }); i >= 0 {
		return args[:i]
	}
	return args
}

// groupsNamed returns the groups that an objective's terms name, unless an earlier command declares that name.
func groupsNamed(command sexpr.Expr, groups map[string]int, earlier []sexpr.Expr) []string {
	if len(groups) == 0 {
		return nil
	}
	search := nameSearch{wanted: groups, bound: map[string]int{}, found: map[string]bool{}}
	for _, term := range termsOf(command) {
		search.visit(&term, 0)
	}
	if len(search.found) == 0 {
		return nil
	}
	for _, c := range earlier {
		if name := head(c); len(c.List) > 1 && (strings.HasSuffix(name, "-const") || strings.Contains(name, "-fun")) {
			delete(search.found, c.List[1].Text)
		}
	}
	return slices.Sorted(maps.Keys(search.found))
}

// nameSearch finds which of some names occur free in terms.
type nameSearch struct {
	wanted map[string]int
	bound  map[string]int // by how many of the enclosing lets
	found  map[string]bool
}

func (s *nameSearch) visit(e *sexpr.Expr, depth int) {
	switch {
	case depth > evaluate.MaxDepth: // nor will the evaluator take the term
	case e.Kind == sexpr.Symbol:
		if _, wanted := s.wanted[e.Text]; wanted && e.Text != "" && s.bound[e.Text] == 0 {
			s.found[e.Text] = true
		}
	case head(*e) == "let" && len(e.List) == 3:
		bindings := e.List[1].List
		for i := range bindings {
			s.visit(&bindings[i], depth+1)
		}
		for _, binding := range bindings {
			s.bound[head(binding)]++
		}
		s.visit(&e.List[2], depth+1)
		for _, binding := range bindings {
			s.bound[head(binding)]--
		}
	default:
		for i := 1; i < len(e.List); i++ {
			s.visit(&e.List[i], depth+1)
		}
	}
}

// measure evaluates an objective other than a group. paid holds the weight of each group's failed wishes so far.
func (ev *evaluator) measure(command sexpr.Expr, groups []string, paid map[string]*big.Rat) (*big.Rat, error) {
	name, terms := head(command), termsOf(command)
	if len(terms) == 0 || len(terms) > 1 && name != "minmax" && name != "maxmin" {
		return nil, evaluate.Unsupported(command)
	}
	var bindings []sexpr.Expr
	var totals []evaluate.Value
	for _, group := range groups {
		if err := ev.requireUnnamed(group, command); err != nil {
			return nil, err
		}
		bindings = append(bindings, sexpr.Expr{List: []sexpr.Expr{word(group)}})
		totals = append(totals, evaluate.Value{Number: new(big.Rat).Set(paid[group])}) // later wishes must not change it
	}
	numbers := make([]*big.Rat, len(terms))
	for i := range terms {
		v, err := ev.With(bindings, totals, &terms[i])
		if err != nil {
			return nil, err
		}
		if v.Number == nil {
			return nil, evaluate.Unsupported(command)
		}
		numbers[i] = v.Number
	}
	if name == "maxmin" {
		return slices.MinFunc(numbers, (*big.Rat).Cmp), nil
	}
	return slices.MaxFunc(numbers, (*big.Rat).Cmp), nil
}

// requireUnnamed fails if a named term or a constructor has the name of a group, which objectivesOf cannot see.
func (ev *evaluator) requireUnnamed(group string, command sexpr.Expr) error {
	if _, taken := ev.Globals[group]; taken {
		return fmt.Errorf("line %d: '%s' names both a group of wishes and a term", command.Pos.Line, group)
	}
	return nil
}
