package script

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/idlsmt/idlsmt/sexpr"
)

const (
	// maxDepth keeps the recursion well inside Go's limit on a stack.
	maxDepth = 100_000
	// maxSteps stops macros that expand exponentially.
	maxSteps = 1 << 28
)

// value is a number, a member of an enumeration or, if it is neither, a Boolean.
type value struct {
	number *big.Rat
	member string
	truth  bool
}

func (v value) isBool() bool { return v.number == nil && v.member == "" }

func (v value) sameSort(w value) bool {
	return (v.number == nil) == (w.number == nil) && v.isBool() == w.isBool()
}

type macro struct {
	parameters []sexpr.Expr
	body       sexpr.Expr
	result     *sort // if it comes from the model, and so has to be checked
	recursive  bool
}

// evaluator computes terms under one model.
type evaluator struct {
	ctx          context.Context
	model        map[string]macro
	sorts        map[string]*sort
	globals      map[string]value
	macros       map[string]macro
	locals       map[string][]value // innermost binding last
	depth, steps int
	unfolding    bool  // inside a recursive function
	doubt        error // why the model stays unvalidated even if every assertion holds
}

func newEvaluator(ctx context.Context, model sexpr.Expr) *evaluator {
	ev := &evaluator{
		ctx:   ctx,
		model: map[string]macro{},
		sorts: map[string]*sort{"Int": {zero: value{number: new(big.Rat)}, whole: true}, "Real": {zero: value{number: new(big.Rat)}}, "Bool": {}},
		// Z3 prints an empty conjunction or disjunction as its bare operator.
		globals: map[string]value{"true": {truth: true}, "false": {}, "and": {truth: true}, "or": {}},
		macros:  map[string]macro{},
		locals:  map[string][]value{},
	}
	for _, definition := range model.List {
		if head(definition) == "define-fun" && len(definition.List) == 5 {
			ev.model[definition.List[1].Text] = macro{parameters: definition.List[2].List, body: definition.List[4]}
		}
	}
	return ev
}

func unsupported(e sexpr.Expr) error {
	return fmt.Errorf("line %d: cannot evaluate '%s'", e.Pos.Line, e.Text+head(e))
}

func (ev *evaluator) eval(e sexpr.Expr) (value, error) {
	if e.Kind != sexpr.Open {
		return ev.atom(e)
	}
	if ev.steps++; ev.depth >= maxDepth || ev.steps > maxSteps || ev.steps%4096 == 0 && ev.ctx.Err() != nil {
		return value{}, fmt.Errorf("line %d: the term is too deep or too large to evaluate", e.Pos.Line)
	}
	ev.depth++
	defer func() { ev.depth-- }()
	switch name := head(e); {
	case name == "let" && len(e.List) == 3:
		return ev.let(e.List[1].List, &e.List[2])
	case name == "!" && len(e.List) > 1:
		v, err := ev.eval(e.List[1])
		for i := 2; i+1 < len(e.List); i++ {
			if e.List[i].Text == ":named" {
				ev.globals[e.List[i+1].Text] = v
			}
		}
		return v, err
	case name == "as" && len(e.List) == 3:
		return ev.eval(e.List[1])
	case len(e.List) == 1 && (name == "and" || name == "or"):
		return value{truth: name == "and"}, nil
	case name == "ite" && len(e.List) == 4 && ev.unfolding:
		return ev.branch(&e)
	case name == "match" && len(e.List) == 3:
		return ev.match(&e)
	case len(e.List) > 0 && head(e.List[0]) == "_":
	case name == "" || len(e.List) < 2:
		return value{}, unsupported(e)
	}
	return ev.call(&e)
}

func (ev *evaluator) atom(e sexpr.Expr) (value, error) {
	if e.Kind == sexpr.Symbol {
		if bound := ev.locals[e.Text]; len(bound) > 0 {
			return bound[len(bound)-1], nil
		}
		if v, ok := ev.globals[e.Text]; ok {
			return v, nil
		}
	}
	// An undeclared -5 is a number to most solvers.
	if n := literal(e); n != nil {
		return value{number: n}, nil
	}
	return value{}, unsupported(e)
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

func (ev *evaluator) let(bindings []sexpr.Expr, body *sexpr.Expr) (value, error) {
	values := make([]value, len(bindings))
	for i, binding := range bindings {
		if len(binding.List) != 2 {
			return value{}, unsupported(binding)
		}
		var err error
		if values[i], err = ev.eval(binding.List[1]); err != nil {
			return value{}, err
		}
	}
	return ev.with(bindings, values, body)
}

// with evaluates body with the first word of each binding bound to its value.
func (ev *evaluator) with(bindings []sexpr.Expr, values []value, body *sexpr.Expr) (value, error) {
	for i, binding := range bindings {
		name := head(binding)
		ev.locals[name] = append(ev.locals[name], values[i])
	}
	v, err := ev.eval(*body)
	for _, binding := range bindings {
		name := head(binding)
		ev.locals[name] = ev.locals[name][:len(ev.locals[name])-1]
	}
	return v, err
}

func (ev *evaluator) call(e *sexpr.Expr) (value, error) {
	args := make([]value, len(e.List)-1)
	for i := range args {
		var err error
		if args[i], err = ev.eval(e.List[i+1]); err != nil {
			return value{}, err
		}
	}
	if m, ok := ev.macros[head(*e)]; ok && len(m.parameters) == len(args) {
		// The caller's lets must not capture the constants in the body.
		outer, unfolding := ev.locals, ev.unfolding
		ev.locals, ev.unfolding = map[string][]value{}, m.recursive
		v, err := ev.with(m.parameters, args, &m.body)
		ev.locals, ev.unfolding = outer, unfolding
		if err == nil && m.result != nil && !m.result.has(v) {
			err = refutation{fmt.Errorf("a value of %s is of the wrong sort", head(*e))}
		}
		return v, err
	}
	if name, found := strings.CutPrefix(head(*e), "is-"); found && len(args) == 1 && args[0].member != "" {
		return value{truth: args[0].member == name}, nil
	}
	if head(e.List[0]) == "_" {
		if truth, ok := indexed(e.List[0].List[1:], args); ok {
			return value{truth: truth}, nil
		}
	} else if v, ok := operate(head(*e), args); ok {
		return v, nil
	}
	return value{}, unsupported(*e)
}

func (ev *evaluator) match(e *sexpr.Expr) (value, error) {
	subject, err := ev.eval(e.List[1])
	for _, c := range e.List[2].List {
		switch {
		case err != nil || len(c.List) != 2:
		case head(c) == subject.member:
			return ev.eval(c.List[1])
		case ev.globals[head(c)].member != head(c):
			return ev.with([]sexpr.Expr{c}, []value{subject}, &c.List[1])
		}
	}
	return value{}, unsupported(*e)
}
