package smtlib

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/idlsmt/idlsmt"
)

// functionTable holds the applications of one declared function, in order.
type functionTable struct {
	name         string // as a reply spells it
	symbol       string // as a certificate does, with epoch
	epoch        int
	function     idlsmt.Term // the variable that stands for it
	takesReals   bool
	applications []application
	listed       map[idlsmt.Term]bool // their variables
	open         []int                // if it takes reals: those with an argument that is no constant
	ground       map[string][]int     // and the others, by the text of their arguments
}

type application struct {
	args     []idlsmt.Term
	variable idlsmt.Term
	key      string // in ground, or empty
}

func (in *Interpreter) newFunction(name symbolID, params []parameter, result sort) (*functionTable, error) {
	function, err := in.valid(in.declaredVariable(name, result))
	return &functionTable{
		name: in.symbolText(name), symbol: in.symbols.name(name), epoch: in.symbols.epoch, function: function,
		takesReals: slices.ContainsFunc(params, func(p parameter) bool { return p.sort == realSort }),
		listed:     map[idlsmt.Term]bool{}, ground: map[string][]int{},
	}, err
}

func (in *Interpreter) addApplication(t *functionTable, a application) {
	if a.key == "" {
		t.open = append(t.open, len(t.applications))
	} else {
		t.ground[a.key] = append(t.ground[a.key], len(t.applications))
	}
	t.applications = append(t.applications, a)
	t.listed[a.variable] = true
	in.symbols.applied = append(in.symbols.applied, t)
}

func (t *functionTable) removeLast() {
	last := t.applications[len(t.applications)-1]
	t.applications = t.applications[:len(t.applications)-1]
	delete(t.listed, last.variable)
	switch same := t.ground[last.key]; {
	case last.key == "":
		t.open = t.open[:len(t.open)-1]
	case len(same) == 1:
		delete(t.ground, last.key)
	default:
		t.ground[last.key] = same[:len(same)-1]
	}
}

func (in *Interpreter) applyDeclared(m *macro, args []idlsmt.Term) (idlsmt.Term, error) {
	if m.table.takesReals {
		return in.applyByCases(m, args)
	}
	value := in.solver.Apply(m.table.function, args...)
	if value.Err() == nil && !m.table.listed[value] {
		in.addApplication(m.table, application{args: slices.Clone(args), variable: value})
	}
	return value, value.Err()
}

// applyByCases is for a function of reals, whose arguments have to be compared now, to see that this gives differences.
// Its value is that of the first earlier application with equal arguments, or else its own (Bryant, German and Velev).
func (in *Interpreter) applyByCases(m *macro, args []idlsmt.Term) (idlsmt.Term, error) {
	s, t := in.solver, m.table
	own := application{args: slices.Clone(args)}
	if !slices.ContainsFunc(args, func(arg idlsmt.Term) bool { return !s.IsConstant(arg) }) {
		for _, arg := range args {
			own.key += s.Format(arg, nil) + " " // a long number is cut short, so two may share a key
		}
	}
	if own.key == "" && len(t.open) >= maxOpenOverReals {
		return idlsmt.Term{}, fmt.Errorf("%w: a function of reals has more than the limit of %d applications to variables", idlsmt.ErrTooLarge, maxOpenOverReals)
	}
	var conditions, values []idlsmt.Term
	known := false
	for _, i := range t.rivals(own.key) {
		other, equal := &t.applications[i], make([]idlsmt.Term, len(args))
		for j, arg := range args {
			equal[j] = s.Eq(arg, other.args[j])
		}
		same := s.And(equal...)
		known = s.IsConstant(same) && s.Format(same, nil) == "true"
		if known {
			own.variable = other.variable
			break
		}
		conditions, values = append(conditions, same), append(values, other.variable)
	}
	if !known {
		own.variable = in.newVariable(m.result)
		in.addApplication(t, own)
	}
	value := own.variable
	for i, condition := range slices.Backward(conditions) {
		value = s.Ite(condition, values[i], value)
	}
	if in.proofs != nil {
		in.proofs.Epoch = t.epoch
		value = s.Name(value, t.symbol, args...)
	}
	return value, value.Err()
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

// writeFunction writes the definition of a declared function in the model.
func (in *Interpreter) writeFunction(name string, m *macro) {
	params, stem := make([]string, len(m.params)), in.parameterStem(m)
	for i, p := range m.params {
		params[i] = fmt.Sprintf("(%s%d %s)", stem, i, in.sortName(p.sort))
	}
	fmt.Fprintf(in.out, "  (define-fun %s (%s) %s ", name, strings.Join(params, " "), in.sortName(m.result))
	listed := map[string]bool{}
	for _, a := range m.table.applications {
		for i, arg := range a.args {
			params[i] = fmt.Sprintf("(= %s%d %s)", stem, i, in.valueText(arg))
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

// parameterStem is Z3's x!, unless a parameter could then hide a constructor in the body.
func (in *Interpreter) parameterStem(m *macro) string {
	stem := "x!"
	for _, p := range append(slices.Clip(m.params), parameter{sort: m.result}) {
		e := in.symbols.enumerations[p.sort]
		for e != nil && slices.ContainsFunc(e.names, func(name string) bool { return strings.HasPrefix(name, stem) }) {
			stem += "!"
		}
	}
	return stem
}
