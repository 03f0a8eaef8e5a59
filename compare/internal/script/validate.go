package script

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/idlsmt/idlsmt/compare/internal/results"
	"github.com/idlsmt/idlsmt/internal/oracle/evaluate"
	"github.com/idlsmt/idlsmt/sexpr"
)

// evaluator adds the commands that ask for something.
type evaluator struct{ *evaluate.Evaluator }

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
			ev := &evaluator{evaluate.New(ctx, model)}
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
	_, refuted := errors.AsType[evaluate.Refutation](err)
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
			err = ev.Require(args[0], "assertion")
		case name == soft && len(args) > 0:
			group := groupOf(command)
			if paid[group] == nil {
				paid[group] = new(big.Rat)
			}
			if states {
				values = append(values, paid[group]) // later wishes add to it
			}
			err = ev.pay(command, paid[group])
		case isObjective(name) && states:
			var v *big.Rat
			v, err = ev.measure(command, objectives[len(values)].groups, paid)
			values = append(values, v)
		case name == "minimize": // of a group, which is an objective already
			err = ev.requireUnnamed(args[0].Text, command)
		default:
			err = ev.Define(command)
		}
		if err != nil {
			return nil, err
		}
	}
	return values, cmp.Or(ev.requireAssumptions(query), ev.Doubt)
}

// requireAssumptions relies on Prepare to have put all assumptions in the standard form.
func (ev *evaluator) requireAssumptions(query sexpr.Expr) error {
	if head(query) != "check-sat-assuming" {
		return nil
	}
	if len(query.List) != 2 || query.List[1].Kind != sexpr.Open {
		return evaluate.Unsupported(query)
	}
	for _, assumption := range query.List[1].List {
		if err := ev.Require(assumption, "assumption"); err != nil {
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
		v, err := ev.Eval(term)
		if err != nil {
			return block
		}
		changes = append(changes, call("distinct", term, v.Expr()))
	}
	return call("assert", call("or", changes...))
}

// pay adds the weight of a soft assertion to its group's total, if it fails.
func (ev *evaluator) pay(command sexpr.Expr, total *big.Rat) error {
	v, err := ev.Eval(command.List[1])
	weight := evaluate.Value{Number: big.NewRat(1, 1)}
	for i := 2; err == nil && i+1 < len(command.List); i += 2 {
		if keyword := command.List[i].Text; keyword == ":weight" || keyword == ":dweight" {
			weight, err = ev.Eval(command.List[i+1])
		}
	}
	switch {
	case err != nil:
		return err
	case !v.IsBool() || weight.Number == nil:
		return evaluate.Unsupported(command)
	case !v.Truth:
		total.Add(total, weight.Number)
	}
	return nil
}
