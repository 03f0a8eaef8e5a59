// Package tester makes random sequences of solver calls, checks every answer
// against an oracle, and shrinks a failure to a short SMT-LIB script. It has its
// own terms, so that it shares no logic with the solver.
package tester

import (
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/num"
)

// expr is a variable, a constant if op is empty, or an SMT-LIB application.
type expr struct {
	op          string
	args        []*expr
	value       num.Int
	index       int     // of a variable
	at          []*expr // the arguments of a variable that is the value of a function
	denominator int     // of a fraction
}

const (
	intVar   = "x"
	boolVar  = "b"
	realVar  = "r"
	fraction = "/" // a real constant, with value as its numerator
)

func apply(op string, args ...*expr) *expr { return &expr{op: op, args: args} }

func constant(k int) *expr { return &expr{value: num.Of(int64(k))} }

func (e *expr) isVar() bool { return e.op == intVar || e.op == boolVar || e.op == realVar }

func (e *expr) isBool() bool {
	if e.op == "ite" {
		return e.args[1].isBool()
	}
	return !slices.Contains([]string{"", intVar, realVar, fraction, "+", "-", "*", "abs", "div", "mod"}, e.op)
}

func (e *expr) isReal() bool {
	return e.op == realVar || e.op == fraction || !e.isBool() && slices.ContainsFunc(e.args, (*expr).isReal)
}

// lastOf returns the greatest place in vars of a variable of e, or -1.
func (e *expr) lastOf(vars []*expr) int {
	last := slices.Index(vars, e)
	for _, arg := range e.args {
		last = max(last, arg.lastOf(vars))
	}
	return last
}

// like returns a constant of the sort of e.
func (e *expr) like(value *big.Rat) *expr {
	if !e.isReal() {
		return &expr{value: num.OfBig(value.Num())}
	}
	return &expr{op: fraction, value: num.OfBig(value.Num()), denominator: int(value.Denom().Int64())}
}

func (e *expr) String() string {
	switch {
	case e.at != nil:
		return "(" + functions[e.op] + " " + join(e.at) + ")"
	case e.isVar():
		return fmt.Sprint(e.op, e.index)
	case e.op == "" && e.value.Sign() < 0:
		return "(- " + e.value.Neg().String() + ")"
	case e.op == "":
		return e.value.String()
	case e.op == fraction && e.denominator == 2 && e.value.Sign() > 0:
		return new(big.Rat).SetFrac(e.value.Big(), big.NewInt(2)).FloatString(1)
	case e.op == fraction:
		return fmt.Sprintf("(/ %v %d.0)", &expr{value: e.value}, e.denominator)
	}
	return "(" + e.op + " " + join(e.args) + ")"
}

func join(exprs []*expr) string {
	parts := make([]string, len(exprs))
	for i, e := range exprs {
		parts[i] = e.String()
	}
	return strings.Join(parts, " ")
}

type action uint8

const (
	declare action = iota
	require        // assert
	track
	push
	pop
	resetAssertions
	minimize
	maximize
	wish // its formula, its weight, and the number of its group
	hint // a variable and a constant
	check
	interruptedCheck
	configure
)

type step struct {
	action  action
	exprs   []*expr
	options idlsmt.Options // of configure
	delay   int            // of an interrupt, in microseconds
}

// Script is a sequence of calls.
type Script struct {
	steps   []step
	hasSums bool // so that an answer may be incomplete
}

// command returns the step in SMT-LIB. A tracked assertion is named after its position.
func (s step) command(position int) string {
	switch s.action {
	case declare:
		if s.exprs[0].at != nil {
			return ""
		}
		return fmt.Sprintf("(declare-const %v %s)", s.exprs[0], map[string]string{boolVar: "Bool", intVar: "Int", realVar: "Real"}[s.exprs[0].op])
	case wish:
		return fmt.Sprintf("(assert-soft %v :weight %v :id g%v)", s.exprs[0], s.exprs[1], s.exprs[2])
	case track:
		return fmt.Sprintf("(assert (! %v :named a%d))", s.exprs[0], position)
	case check, interruptedCheck:
		return "(check-sat-assuming (" + join(s.exprs) + "))"
	case configure:
		return optionCommands(s.options)
	}
	name := map[action]string{require: "assert", push: "push 1", pop: "pop 1", resetAssertions: "reset-assertions", minimize: "minimize", maximize: "maximize", hint: "set-initial-value"}
	return "(" + strings.TrimSpace(name[s.action]+" "+join(s.exprs)) + ")"
}

// optionCommands first withdraws all choices, so that no combination on the way is refused.
func optionCommands(o idlsmt.Options) string {
	var text strings.Builder
	choices := slices.DeleteFunc(idlsmt.Settings(), func(s idlsmt.Setting) bool { return s.Values == nil || s.Name == "disable" })
	text.WriteString(`(set-option :disable "")`)
	for _, s := range slices.Backward(choices) {
		fmt.Fprintf(&text, "(set-option :%s default)", s.Name)
	}
	for _, s := range choices {
		chosen := o
		_ = chosen.Set(s.Name, "default")
		if value, _ := o.Get(s.Name); !reflect.DeepEqual(chosen, o) {
			fmt.Fprintf(&text, "\n(set-option :%s %s)", s.Name, value)
		}
	}
	fmt.Fprintf(&text, "\n(set-option :disable %q)(set-option :seed %d)(set-option :threads %d)", strings.Join(o.Disable, ","), o.Seed, max(1, o.Threads))
	fmt.Fprintf(&text, "(set-option :resource-limit %d)(set-option :timeout %d)", o.ResourceLimit, o.Timeout.Milliseconds())
	return text.String()
}

const preamble = "(set-option :produce-unsat-cores true)(set-option :produce-unsat-assumptions true)" + functionDeclarations

func (s Script) String() string {
	lines := []string{preamble}
	for i, st := range s.steps {
		lines = append(lines, st.command(i))
		if st.action == interruptedCheck {
			lines[len(lines)-1] += fmt.Sprintf(" ; interrupted after %d µs", st.delay)
		}
	}
	return strings.Join(lines, "\n") + "\n"
}

// state is what is in scope. Within a scope it only grows, so a copy is a snapshot.
type state struct {
	vars, required []*expr
	tracked        []int // positions in the script
	objectives     []step
	outer          *state
}

// admits reports whether the step is well formed, which shrinking can change.
func (s *state) admits(st step) bool {
	var declared func(e *expr) bool
	declared = func(e *expr) bool {
		return (!e.isVar() || slices.Contains(s.vars, e)) && !slices.ContainsFunc(e.args, func(a *expr) bool { return !declared(a) })
	}
	if st.action == declare {
		return declared(apply("and", st.exprs[0].at...))
	}
	return (st.action != pop || s.outer != nil) && declared(apply("and", st.exprs...))
}

func (s *state) advance(st step, position int) {
	switch st.action {
	case declare:
		s.vars = append(s.vars, st.exprs[0])
	case require:
		s.required = append(s.required, st.exprs[0])
	case track:
		s.tracked = append(s.tracked, position)
	case minimize, maximize:
		s.objectives = append(s.objectives, st)
	case wish:
		s.addWish(st.exprs[0], st.exprs[1], st.exprs[2])
	case push:
		outer := *s
		s.outer = &outer
	case pop:
		*s = *s.outer
	case resetAssertions:
		for s.outer != nil {
			*s = *s.outer
		}
		*s = state{vars: s.vars}
	}
}

// addWish keeps a group as an objective whose second expression is its number.
func (s *state) addWish(formula, weight, group *expr) {
	cost := apply("ite", formula, weight.like(new(big.Rat)), weight)
	i := slices.IndexFunc(s.objectives, func(o step) bool { return len(o.exprs) > 1 && o.exprs[1].value == group.value })
	s.objectives = slices.Clone(s.objectives)
	if i < 0 {
		s.objectives = append(s.objectives, step{action: minimize, exprs: []*expr{cost, group}})
	} else {
		s.objectives[i].exprs = []*expr{apply("+", s.objectives[i].exprs[0], cost), group}
	}
}
