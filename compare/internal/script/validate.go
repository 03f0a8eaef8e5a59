package script

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strconv"

	"github.com/idlsmt/idlsmt/compare/internal/results"
	"github.com/idlsmt/idlsmt/sexpr"
)

// refutation is an error that proves a model wrong. Any other error only
// shows that the evaluator cannot tell.
type refutation struct{ error }

// Validate evaluates the prepared script under each model of the transcript,
// and records the verdicts in its checks.
func (t *Transcript) Validate(ctx context.Context, prepared io.Reader) error {
	in := sexpr.NewReader(prepared)
	var stack scope
	var last *evaluator // of the last check, if its model is a solution
	for index := 0; len(t.models) > 0; {
		command, err := in.Read()
		if err != nil {
			return err
		}
		if last != nil && head(command) == "block-model-values" {
			command = last.exclusion(command)
		}
		if err := stack.apply(command); err != nil {
			return err
		}
		if !isCheck(head(command)) {
			continue
		}
		last = nil
		if model, ok := t.models[index]; ok {
			ev := newEvaluator(ctx, model)
			values, err := ev.check(stack.commands, command)
			if err == nil {
				last = ev
			}
			judge(&t.Checks[index], values, err)
			delete(t.models, index)
		}
		index++
	}
	return ctx.Err()
}

func judge(check *results.Check, values []*big.Int, err error) {
	_, refuted := errors.AsType[refutation](err)
	switch {
	case refuted && check.Answer == results.Unknown:
		// After unknown a solver may print any candidate. It is no fault, and earns nothing.
		check.Why = "the best model is no solution: " + err.Error()
		for i := range check.Objectives {
			check.Objectives[i].Value = ""
		}
	case refuted:
		check.Model, check.Why = results.Invalid, err.Error()
	case err != nil:
		check.Why = err.Error()
	default:
		check.Model = results.Valid
		for i, value := range values {
			o, reached := &check.Objectives[i], results.Number(value.String())
			if o.Value.Infinite() {
				return
			}
			if check.Optimal && o.Value != reached {
				check.Model = results.Invalid
				check.Why = fmt.Sprintf("objective %d is %s in the model, not %s", i+1, reached, o.Value)
				return
			}
			o.Value = reached
		}
	}
}

// check evaluates the commands in scope and the assumptions of query, and
// returns the values of the objectives.
func (ev *evaluator) check(commands []sexpr.Expr, query sexpr.Expr) ([]*big.Int, error) {
	var objectives []*big.Int
	for _, command := range commands {
		var err error
		switch name, args := head(command), command.List[min(1, len(command.List)):]; {
		case name == "assert" && len(args) == 1:
			err = ev.require(args[0], "assertion")
		case isObjective(name) && len(args) > 0:
			var v value
			if v, err = ev.eval(args[0]); err == nil && v.number == nil {
				err = unsupported(command)
			}
			objectives = append(objectives, v.number)
		case name == "declare-const" && len(args) == 2,
			name == "declare-fun" && len(args) == 3 && len(args[1].List) == 0:
			err = ev.declare(args[0].Text, args[len(args)-1])
		case name == "define-fun" && len(args) == 4 && len(args[1].List) > 0:
			ev.macros[args[0].Text] = macro{args[1].List, args[3]}
		case name == "define-fun" && len(args) == 4, name == "define-const" && len(args) == 3:
			ev.globals[args[0].Text], err = ev.eval(args[len(args)-1])
		case name == "define-sort" && len(args) == 3:
			ev.sorts[args[0].Text] = ev.sorts[args[2].Text]
		default:
			err = unsupported(command)
		}
		if err != nil {
			return nil, err
		}
	}
	if head(query) != "check-sat-assuming" {
		return objectives, nil
	}
	for _, assumptions := range query.List[1:] {
		for _, assumption := range assumptions.List {
			if err := ev.require(assumption, "assumption"); err != nil {
				return nil, err
			}
		}
	}
	return objectives, nil
}

// exclusion turns block-model-values into the assertion that some term leaves
// its value in this model. If it cannot, later models stay unvalidated.
func (ev *evaluator) exclusion(block sexpr.Expr) sexpr.Expr {
	if len(block.List) != 2 {
		return block
	}
	word := func(text string) sexpr.Expr { return sexpr.Expr{Kind: sexpr.Symbol, Text: text} }
	call := func(name string, args ...sexpr.Expr) sexpr.Expr {
		return sexpr.Expr{Kind: sexpr.Open, Pos: block.Pos, List: append([]sexpr.Expr{word(name)}, args...)}
	}
	var changes []sexpr.Expr
	for _, term := range block.List[1].List {
		v, err := ev.eval(term)
		if err != nil {
			return block
		}
		old := word(strconv.FormatBool(v.truth))
		if v.number != nil {
			old = sexpr.Expr{Kind: sexpr.Numeral, Text: v.number.String()}
		}
		changes = append(changes, call("distinct", term, old))
	}
	return call("assert", call("or", changes...))
}

func (ev *evaluator) require(term sexpr.Expr, role string) error {
	v, err := ev.eval(term)
	switch {
	case err != nil:
		return err
	case v.number != nil:
		return unsupported(term)
	case !v.truth:
		return refutation{fmt.Errorf("the %s on line %d is false", role, term.Pos.Line)}
	}
	return nil
}

// declare gives a constant its value from the model. Solvers omit constants
// that do not matter, so for those any value must do.
func (ev *evaluator) declare(name string, sort sexpr.Expr) error {
	zero := ev.sorts[sort.Text]
	if zero == nil {
		return unsupported(sort)
	}
	v := *zero
	if term, ok := ev.model[name]; ok {
		var err error
		if v, err = ev.eval(term); err != nil && term.Kind != sexpr.Decimal {
			return fmt.Errorf("the value of %s: %w", name, err)
		}
		if err != nil || !v.sameSort(*zero) {
			return refutation{fmt.Errorf("the value of %s is not of sort %s", name, sort.Text)}
		}
	}
	ev.globals[name] = v
	return nil
}
