package script

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"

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
			judge(&t.Checks[index], stack.order, t.repeats[index], values, err)
			delete(t.models, index)
		}
		index++
	}
	return ctx.Err()
}

func judge(check *results.Check, order string, repeats bool, values []*big.Rat, err error) {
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
	case repeats && check.Optimal && servesLaterObjective(check, values):
		check.Model, check.Stepped = results.Valid, true
	default:
		check.Model = results.Valid
		for i, value := range values {
			o, reached := &check.Objectives[i], results.Number(value.RatString())
			if o.Value.Infinite() || o.Open || order == box && i > 0 { // in a box, one model need not have two optima
				return
			}
			if check.Optimal && o.Value != reached && order != pareto { // where Z3 prints stale values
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
func (ev *evaluator) check(commands []sexpr.Expr, query sexpr.Expr) ([]*big.Rat, error) {
	objectives := objectivesOf(commands)
	values := make([]*big.Rat, 0, len(objectives))
	paid := map[string]*big.Rat{} // by group
	for i, command := range commands {
		states := len(values) < len(objectives) && objectives[len(values)].command == i
		var err error
		switch name, args := head(command), command.List[min(1, len(command.List)):]; {
		case name == "assert" && len(args) == 1:
			err = ev.require(args[0], "assertion")
		case name == soft && len(args) > 0:
			group := groupOf(command)
			if paid[group] == nil {
				paid[group] = new(big.Rat)
			}
			if states {
				values = append(values, paid[group]) // later wishes add to it
			}
			err = ev.pay(command, paid[group])
		case name == "declare-datatype" || name == "declare-datatypes":
			err = ev.declareDatatypes(command)
		case name == "declare-fun" && len(args) == 3 && len(args[1].List) > 0:
			err = ev.declareFunction(args[0].Text, len(args[1].List), args[2])
		case isObjective(name) && states:
			var v *big.Rat
			v, err = ev.measure(command, objectives[len(values)].groups, paid)
			values = append(values, v)
		case name == "minimize": // of a group, which is an objective already
			err = ev.requireUnnamed(args[0].Text, command)
		case isRecursive(name):
			err = ev.defineRecursive(command)
		case name == "declare-const" && len(args) == 2,
			name == "declare-fun" && len(args) == 3 && len(args[1].List) == 0:
			err = ev.declare(args[0].Text, args[len(args)-1])
		case name == "define-fun" && len(args) == 4 && len(args[1].List) > 0:
			ev.macros[args[0].Text] = macro{parameters: args[1].List, body: args[3]}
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
	return values, cmp.Or(ev.requireAssumptions(query), ev.doubt)
}

// requireAssumptions relies on Prepare to have put all assumptions in the standard form.
func (ev *evaluator) requireAssumptions(query sexpr.Expr) error {
	if head(query) != "check-sat-assuming" {
		return nil
	}
	if len(query.List) != 2 || query.List[1].Kind != sexpr.Open {
		return unsupported(query)
	}
	for _, assumption := range query.List[1].List {
		if err := ev.require(assumption, "assumption"); err != nil {
			return err
		}
	}
	return nil
}

// exclusion turns block-model-values into the assertion that some term leaves
// its value in this model. If it cannot, later models stay unvalidated.
func (ev *evaluator) exclusion(block sexpr.Expr) sexpr.Expr {
	if len(block.List) != 2 {
		return block
	}
	call := func(name string, args ...sexpr.Expr) sexpr.Expr {
		return sexpr.Expr{Kind: sexpr.Open, Pos: block.Pos, List: append([]sexpr.Expr{word(name)}, args...)}
	}
	var changes []sexpr.Expr
	for _, term := range block.List[1].List {
		v, err := ev.eval(term)
		if err != nil {
			return block
		}
		changes = append(changes, call("distinct", term, v.expr()))
	}
	return call("assert", call("or", changes...))
}

func (ev *evaluator) require(term sexpr.Expr, role string) error {
	v, err := ev.eval(term)
	switch {
	case err != nil:
		return err
	case !v.isBool():
		return unsupported(term)
	case !v.truth:
		return refutation{fmt.Errorf("the %s on line %d is false", role, term.Pos.Line)}
	}
	return nil
}

// pay adds the weight of a soft assertion to its group's total, if it fails.
func (ev *evaluator) pay(command sexpr.Expr, total *big.Rat) error {
	v, err := ev.eval(command.List[1])
	weight := value{number: big.NewRat(1, 1)}
	for i := 2; err == nil && i+1 < len(command.List); i += 2 {
		if keyword := command.List[i].Text; keyword == ":weight" || keyword == ":dweight" {
			weight, err = ev.eval(command.List[i+1])
		}
	}
	switch {
	case err != nil:
		return err
	case !v.isBool() || weight.number == nil:
		return unsupported(command)
	case !v.truth:
		total.Add(total, weight.number)
	}
	return nil
}
