package evaluate

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/idlsmt/idlsmt/sexpr"
)

// sort is Bool, Int, Real or an enumeration.
type sort struct {
	zero    Value // for what a model leaves out
	whole   bool
	members []string
}

func (s *sort) has(v Value) bool {
	return v.sameSort(s.zero) && (!s.whole || v.Number.IsInt()) && (v.Member == "" || slices.Contains(s.members, v.Member))
}

// Word returns a symbol.
func Word(text string) sexpr.Expr { return sexpr.Expr{Kind: sexpr.Symbol, Text: text} }

// Expr returns a term for v.
func (v Value) Expr() sexpr.Expr {
	switch {
	case v.Number != nil:
		return sexpr.Expr{Kind: sexpr.Open, List: []sexpr.Expr{Word("/"), Word(v.Number.Num().String()), Word(v.Number.Denom().String())}}
	case v.Member != "":
		return Word(v.Member)
	}
	return Word(strconv.FormatBool(v.Truth))
}

// Define takes a command that declares or defines something.
func (ev *Evaluator) Define(command sexpr.Expr) (err error) {
	switch name, args := Head(command), command.List[min(1, len(command.List)):]; {
	case name == "declare-datatype" || name == "declare-datatypes":
		return ev.declareDatatypes(command)
	case name == "declare-fun" && len(args) == 3 && len(args[1].List) > 0:
		return ev.declareFunction(args[0].Text, len(args[1].List), args[2])
	case name == "define-fun-rec" || name == "define-funs-rec":
		return ev.defineRecursive(command)
	case name == "declare-const" && len(args) == 2, name == "declare-fun" && len(args) == 3:
		return ev.declare(args[0].Text, args[len(args)-1])
	case name == "define-fun" && len(args) == 4 && len(args[1].List) > 0:
		ev.macros[args[0].Text] = macro{parameters: args[1].List, body: args[3]}
	case name == "define-fun" && len(args) == 4, name == "define-const" && len(args) == 3:
		ev.Globals[args[0].Text], err = ev.Eval(args[len(args)-1])
	case name == "define-sort" && len(args) == 3:
		ev.sorts[args[0].Text] = ev.sorts[args[2].Text]
	default:
		return Unsupported(command)
	}
	return err
}

// declare gives a constant its value from the model. Solvers omit constants
// that do not matter, so for those any value must do.
func (ev *Evaluator) declare(name string, sortName sexpr.Expr) error {
	of := ev.sorts[sortName.Text]
	if of == nil {
		return Unsupported(sortName)
	}
	v := of.zero
	if given, ok := ev.model[name]; ok {
		var err error
		v, err = ev.Eval(given.body)
		if err != nil {
			return fmt.Errorf("the value of %s: %w", name, err)
		}
		if !of.has(v) || of.whole && given.body.Kind == sexpr.Decimal {
			return Refutation{fmt.Errorf("the value of %s is not of sort %s", name, sortName.Text)}
		}
	}
	ev.Globals[name] = v
	return nil
}

// declareFunction is declare for one with arguments.
func (ev *Evaluator) declareFunction(name string, arity int, result sexpr.Expr) error {
	of := ev.sorts[result.Text]
	if of == nil {
		return Unsupported(result)
	}
	given, ok := ev.model[name]
	if !ok {
		given = macro{parameters: make([]sexpr.Expr, arity), body: of.zero.Expr()}
	}
	given.result = of
	ev.macros[name] = given
	return nil
}

// declareDatatypes takes enumerations, in the forms of SMT-LIB 2.6 and in Z3's older one.
func (ev *Evaluator) declareDatatypes(command sexpr.Expr) error {
	if len(command.List) != 3 {
		return Unsupported(command)
	}
	names, bodies := command.List[1].List, command.List[2].List
	if Head(command) == "declare-datatype" {
		names, bodies = command.List[1:2], command.List[2:]
	}
	for i, body := range bodies {
		name, constructors := body, body.List[min(1, len(body.List)):]
		if i < len(names) {
			name, constructors = names[i], body.List
		}
		if len(constructors) == 0 || slices.ContainsFunc(constructors, func(c sexpr.Expr) bool { return len(c.List) > 1 }) {
			return Unsupported(command)
		}
		of := new(sort)
		for _, c := range constructors {
			member := c.Text + Head(c)
			of.members, ev.Globals[member] = append(of.members, member), Value{Member: member}
		}
		of.zero.Member, ev.sorts[name.Text+Head(name)] = of.members[0], of
	}
	return nil
}
