package script

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/idlsmt/idlsmt/sexpr"
)

// sort is Bool, Int, Real or an enumeration.
type sort struct {
	zero    value // for what a model leaves out
	whole   bool
	members []string
}

func (s *sort) has(v value) bool {
	return v.sameSort(s.zero) && (!s.whole || v.number.IsInt()) && (v.member == "" || slices.Contains(s.members, v.member))
}

func word(text string) sexpr.Expr { return sexpr.Expr{Kind: sexpr.Symbol, Text: text} }

// expr returns a term for v.
func (v value) expr() sexpr.Expr {
	switch {
	case v.number != nil:
		return sexpr.Expr{Kind: sexpr.Open, List: []sexpr.Expr{word("/"), word(v.number.Num().String()), word(v.number.Denom().String())}}
	case v.member != "":
		return word(v.member)
	}
	return word(strconv.FormatBool(v.truth))
}

// declare gives a constant its value from the model. Solvers omit constants
// that do not matter, so for those any value must do.
func (ev *evaluator) declare(name string, sortName sexpr.Expr) error {
	of := ev.sorts[sortName.Text]
	if of == nil {
		return unsupported(sortName)
	}
	v := of.zero
	if given, ok := ev.model[name]; ok {
		var err error
		if v, err = ev.eval(given.body); err != nil {
			return fmt.Errorf("the value of %s: %w", name, err)
		}
		if !of.has(v) || of.whole && given.body.Kind == sexpr.Decimal {
			return refutation{fmt.Errorf("the value of %s is not of sort %s", name, sortName.Text)}
		}
	}
	ev.globals[name] = v
	return nil
}

// declareFunction is declare for one with arguments.
func (ev *evaluator) declareFunction(name string, arity int, result sexpr.Expr) error {
	of := ev.sorts[result.Text]
	if of == nil {
		return unsupported(result)
	}
	given, ok := ev.model[name]
	if !ok {
		given = macro{parameters: make([]sexpr.Expr, arity), body: of.zero.expr()}
	}
	given.result = of
	ev.macros[name] = given
	return nil
}

// declareDatatypes takes enumerations, in the forms of SMT-LIB 2.6 and in Z3's older one.
func (ev *evaluator) declareDatatypes(command sexpr.Expr) error {
	if len(command.List) != 3 {
		return unsupported(command)
	}
	names, bodies := command.List[1].List, command.List[2].List
	if head(command) == "declare-datatype" {
		names, bodies = command.List[1:2], command.List[2:]
	}
	for i, body := range bodies {
		name, constructors := body, body.List[min(1, len(body.List)):]
		if i < len(names) {
			name, constructors = names[i], body.List
		}
		if len(constructors) == 0 || slices.ContainsFunc(constructors, func(c sexpr.Expr) bool { return len(c.List) > 1 }) {
			return unsupported(command)
		}
		of := new(sort)
		for _, c := range constructors {
			member := c.Text + head(c)
			of.members, ev.globals[member] = append(of.members, member), value{member: member}
		}
		of.zero.member, ev.sorts[name.Text+head(name)] = of.members[0], of
	}
	return nil
}
