package smtlib

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/idlsmt/idlsmt"
)

// A declared function gets a variable for each application. That has the value
// of the first earlier one with equal arguments, if there is one, and otherwise
// its own (Bryant, German and Velev). Among constants, no case is left open.

// functionTable holds the applications of one declared function, in order.
type functionTable struct {
	name         string
	applications []application
	open         []int            // those with an argument that is no constant
	ground       map[string][]int // the others, by the text of their arguments
}

type application struct {
	args     []idlsmt.Term
	variable idlsmt.Term
	key      string // empty if it is open
}

func (t *functionTable) add(a application) {
	if a.key == "" {
		t.open = append(t.open, len(t.applications))
	} else {
		t.ground[a.key] = append(t.ground[a.key], len(t.applications))
	}
	t.applications = append(t.applications, a)
}

func (t *functionTable) removeLast() {
	key := t.applications[len(t.applications)-1].key
	switch t.applications = t.applications[:len(t.applications)-1]; {
	case key == "":
		t.open = t.open[:len(t.open)-1]
	case len(t.ground[key]) == 1:
		delete(t.ground, key)
	default:
		t.ground[key] = t.ground[key][:len(t.ground[key])-1]
	}
}

// rivals returns the applications that may have the same arguments as one with the given key.
func (t *functionTable) rivals(key string) (indices []int) {
	if key != "" {
		return slices.Sorted(slices.Values(slices.Concat(t.open, t.ground[key])))
	}
	for i := range t.applications {
		indices = append(indices, i)
	}
	return indices
}

func (in *Interpreter) applyDeclared(m *macro, args []idlsmt.Term) idlsmt.Term {
	s, a := in.solver, application{args: slices.Clone(args)}
	if !slices.ContainsFunc(args, func(arg idlsmt.Term) bool { return !s.IsConstant(arg) }) {
		for _, arg := range args {
			a.key += s.Format(arg, nil) + " " // a long number is cut short, so two may share a key
		}
	}
	var conditions, values []idlsmt.Term
	known := false
	for _, i := range m.table.rivals(a.key) {
		other, equal := &m.table.applications[i], make([]idlsmt.Term, len(args))
		for j, arg := range args {
			equal[j] = s.Eq(arg, other.args[j])
		}
		same := s.And(equal...)
		if known = s.IsConstant(same) && s.Format(same, nil) == "true"; known {
			a.variable = other.variable
			break
		}
		conditions, values = append(conditions, same), append(values, other.variable)
	}
	if !known {
		a.variable = in.newVariable(m.result)
		m.table.add(a)
		in.symbols.applied = append(in.symbols.applied, m.table)
	}
	result := a.variable
	for i := len(values) - 1; i >= 0; i-- {
		result = s.Ite(conditions[i], values[i], result)
	}
	return result
}

// nameApplications spells each in order, so that its arguments have their names by then.
func (in *Interpreter) nameApplications(names map[idlsmt.Term]string, name func(idlsmt.Term) string) {
	next := map[*functionTable]int{}
	for _, table := range in.symbols.applied {
		a, text := table.applications[next[table]], "("+table.name
		for _, arg := range a.args {
			if e := in.symbols.enumerations[sortOf(arg)]; e != nil && in.solver.IsConstant(arg) {
				place, _ := strconv.Atoi(in.solver.Format(arg, nil))
				text += " " + e.names[place]
			} else {
				text += " " + in.solver.Format(arg, name)
			}
		}
		names[a.variable] = shorten(text + ")")
		next[table]++
	}
}

// writeFunction writes the definition of a declared function in the model, with Z3's names for its parameters.
func (in *Interpreter) writeFunction(name string, m *macro) {
	params := make([]string, len(m.params))
	for i, p := range m.params {
		params[i] = fmt.Sprintf("(x!%d %s)", i, in.sortName(p.sort))
	}
	fmt.Fprintf(in.out, "  (define-fun %s (%s) %s ", name, strings.Join(params, " "), in.sortName(m.result))
	listed := map[string]bool{}
	for _, a := range m.table.applications {
		for i, arg := range a.args {
			params[i] = fmt.Sprintf("(= x!%d %s)", i, in.valueText(arg))
		}
		condition := strings.Join(params, " ")
		if len(params) > 1 {
			condition = "(and " + condition + ")"
		}
		if !listed[condition] {
			listed[condition] = true
			fmt.Fprintf(in.out, "(ite %s %s ", condition, in.valueText(a.variable))
		}
	}
	in.reply(in.valueText(in.placeholder(m.result)) + strings.Repeat(")", len(listed)+1))
}
