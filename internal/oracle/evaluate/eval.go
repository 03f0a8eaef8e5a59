// Package evaluate computes SMT-LIB terms under a model, for the tester and for idlbench. It shares
// only the tokeniser with the solver, so that a fault in that cannot hide in the check.
package evaluate

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/idlsmt/idlsmt/sexpr"
)

const (
	// MaxDepth keeps the recursion well inside Go's limit on a stack.
	MaxDepth = 100_000
	// maxSteps stops macros that expand exponentially.
	maxSteps = 1 << 28
)

// Value is a number, a member of an enumeration or, if it is neither, a Boolean.
type Value struct {
	Number *big.Rat
	Member string
	Truth  bool
}

// IsBool reports whether v is a Boolean.
func (v Value) IsBool() bool { return v.Number == nil && v.Member == "" }

func (v Value) sameSort(w Value) bool {
	return (v.Number == nil) == (w.Number == nil) && v.IsBool() == w.IsBool()
}

type macro struct {
	parameters []sexpr.Expr
	body       sexpr.Expr
	result     *sort // if it comes from the model, and so has to be checked
	recursive  bool
}

// Evaluator computes terms under one model.
type Evaluator struct {
	ctx          context.Context
	model        map[string]macro
	sorts        map[string]*sort
	Globals      map[string]Value
	macros       map[string]macro
	locals       map[string][]Value // innermost binding last
	depth, steps int
	unfolding    bool  // inside a recursive function
	Doubt        error // why the model stays unvalidated even if every assertion holds
}

// New takes a list of define-fun commands.
func New(ctx context.Context, model sexpr.Expr) *Evaluator {
	ev := &Evaluator{
		ctx:   ctx,
		model: map[string]macro{},
		sorts: map[string]*sort{"Int": {zero: Value{Number: new(big.Rat)}, whole: true}, "Real": {zero: Value{Number: new(big.Rat)}}, "Bool": {}},
		// Z3 prints an empty conjunction or disjunction as its bare operator.
		Globals: map[string]Value{"true": {Truth: true}, "false": {}, "and": {Truth: true}, "or": {}},
		macros:  map[string]macro{},
		locals:  map[string][]Value{},
	}
	for _, definition := range model.List {
		if Head(definition) == "define-fun" && len(definition.List) == 5 {
			ev.model[definition.List[1].Text] = macro{parameters: definition.List[2].List, body: definition.List[4]}
		}
	}
	return ev
}

// Unsupported returns the error for what cannot be evaluated.
func Unsupported(e sexpr.Expr) error {
	return fmt.Errorf("line %d: cannot evaluate '%s'", e.Pos.Line, e.Text+Head(e))
}

// Eval returns the value of a term.
func (ev *Evaluator) Eval(e sexpr.Expr) (Value, error) {
	if e.Kind != sexpr.Open {
		return ev.atom(e)
	}
	ev.steps++
	if ev.depth >= MaxDepth || ev.steps > maxSteps || ev.steps%4096 == 0 && ev.ctx.Err() != nil {
		return Value{}, fmt.Errorf("line %d: the term is too deep or too large to evaluate", e.Pos.Line)
	}
	ev.depth++
	defer func() { ev.depth-- }()
	switch name := Head(e); {
	case name == "let" && len(e.List) == 3:
		return ev.let(e.List[1].List, &e.List[2])
	case name == "!" && len(e.List) > 1:
		v, err := ev.Eval(e.List[1])
		for i := 2; i+1 < len(e.List); i++ {
			if e.List[i].Text == ":named" {
				ev.Globals[e.List[i+1].Text] = v
			}
		}
		return v, err
	case name == "as" && len(e.List) == 3:
		return ev.Eval(e.List[1])
	case len(e.List) == 1 && (name == "and" || name == "or"):
		return Value{Truth: name == "and"}, nil
	case name == "ite" && len(e.List) == 4 && ev.unfolding:
		return ev.branch(&e)
	case name == "match" && len(e.List) == 3:
		return ev.match(&e)
	case len(e.List) > 0 && Head(e.List[0]) == "_":
	case name == "" || len(e.List) < 2:
		return Value{}, Unsupported(e)
	}
	return ev.call(&e)
}

func (ev *Evaluator) atom(e sexpr.Expr) (Value, error) {
	if e.Kind == sexpr.Symbol {
		if bound := ev.locals[e.Text]; len(bound) > 0 {
			return bound[len(bound)-1], nil
		}
		if v, ok := ev.Globals[e.Text]; ok {
			return v, nil
		}
	}
	// An undeclared -5 is a number to most solvers.
	if n := literal(e); n != nil {
		return Value{Number: n}, nil
	}
	return Value{}, Unsupported(e)
}

// literal returns nil for anything but a numeral or a decimal.
func literal(e sexpr.Expr) *big.Rat {
	whole, fraction, _ := strings.Cut(e.Text, ".")
	n, ok := new(big.Int).SetString(whole+fraction, 10)
	if !ok || e.Kind != sexpr.Numeral && e.Kind != sexpr.Decimal && (e.Kind != sexpr.Symbol || e.Quoted) {
		return nil
	}
	if fraction == "" {
		return new(big.Rat).SetInt(n)
	}
	return new(big.Rat).SetFrac(n, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(len(fraction))), nil))
}

func (ev *Evaluator) let(bindings []sexpr.Expr, body *sexpr.Expr) (Value, error) {
	values := make([]Value, len(bindings))
	for i, binding := range bindings {
		if len(binding.List) != 2 {
			return Value{}, Unsupported(binding)
		}
		var err error
		values[i], err = ev.Eval(binding.List[1])
		if err != nil {
			return Value{}, err
		}
	}
	return ev.With(bindings, values, body)
}

// With evaluates body with the first word of each binding bound to its value.
func (ev *Evaluator) With(bindings []sexpr.Expr, values []Value, body *sexpr.Expr) (Value, error) {
	for i, binding := range bindings {
		name := Head(binding)
		ev.locals[name] = append(ev.locals[name], values[i])
	}
	v, err := ev.Eval(*body)
	for _, binding := range bindings {
		name := Head(binding)
		ev.locals[name] = ev.locals[name][:len(ev.locals[name])-1]
	}
	return v, err
}

func (ev *Evaluator) call(e *sexpr.Expr) (Value, error) {
	args := make([]Value, len(e.List)-1)
	for i := range args {
		var err error
		args[i], err = ev.Eval(e.List[i+1])
		if err != nil {
			return Value{}, err
		}
	}
	if m, ok := ev.macros[Head(*e)]; ok && len(m.parameters) == len(args) {
		// The caller's lets must not capture the constants in the body.
		outer, unfolding := ev.locals, ev.unfolding
		ev.locals, ev.unfolding = map[string][]Value{}, m.recursive
		v, err := ev.With(m.parameters, args, &m.body)
		ev.locals, ev.unfolding = outer, unfolding
		if err == nil && m.result != nil && !m.result.has(v) {
			err = Refutation{fmt.Errorf("a value of %s is of the wrong sort", Head(*e))}
		}
		return v, err
	}
	if name, found := strings.CutPrefix(Head(*e), "is-"); found && len(args) == 1 && args[0].Member != "" {
		return Value{Truth: args[0].Member == name}, nil
	}
	if Head(e.List[0]) == "_" {
		if truth, ok := indexed(e.List[0].List[1:], args); ok {
			return Value{Truth: truth}, nil
		}
	} else if v, ok := Operate(Head(*e), args); ok {
		return v, nil
	}
	return Value{}, Unsupported(*e)
}

func (ev *Evaluator) match(e *sexpr.Expr) (Value, error) {
	subject, err := ev.Eval(e.List[1])
	for _, c := range e.List[2].List {
		switch {
		case err != nil || len(c.List) != 2:
		case Head(c) == subject.Member:
			return ev.Eval(c.List[1])
		case ev.Globals[Head(c)].Member != Head(c):
			return ev.With([]sexpr.Expr{c}, []Value{subject}, &c.List[1])
		}
	}
	return Value{}, Unsupported(*e)
}

// Require fails unless a formula holds. The role names it in the error.
func (ev *Evaluator) Require(term sexpr.Expr, role string) error {
	v, err := ev.Eval(term)
	switch {
	case err != nil:
		return err
	case !v.IsBool():
		return Unsupported(term)
	case !v.Truth:
		return Refutation{fmt.Errorf("the %s on line %d is false", role, term.Pos.Line)}
	}
	return nil
}

// Refutation is an error that proves a model wrong. Any other error only
// shows that the evaluator cannot tell.
type Refutation struct{ error }

// Head returns the first word of a list, or "".
func Head(e sexpr.Expr) string {
	if len(e.List) == 0 || e.List[0].Kind != sexpr.Symbol {
		return ""
	}
	return e.List[0].Text
}
