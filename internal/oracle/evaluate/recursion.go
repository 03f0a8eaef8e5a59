package evaluate

import (
	"fmt"
	"slices"

	"github.com/idlsmt/idlsmt/sexpr"
)

// defineRecursive takes define-fun-rec and define-funs-rec. A definition that does recur is a
// constraint at every point, and may have no solution. Unfolding it can therefore refute a model, but
// not confirm one.
func (ev *Evaluator) defineRecursive(command sexpr.Expr) error {
	var signatures, bodies []sexpr.Expr
	switch args := command.List[1:]; {
	case Head(command) == "define-fun-rec" && len(args) == 4:
		signatures, bodies = []sexpr.Expr{{List: args[:3]}}, args[3:]
	case Head(command) == "define-funs-rec" && len(args) == 2 && len(args[0].List) == len(args[1].List):
		signatures, bodies = args[0].List, args[1].List
	default:
		return Unsupported(command)
	}
	names := map[string]bool{}
	for _, signature := range signatures {
		if len(signature.List) != 3 {
			return Unsupported(command)
		}
		names[Head(signature)] = true
	}
	recursive := mentions(bodies, names)
	if recursive {
		ev.Doubt = fmt.Errorf("line %d: cannot check a recursive definition at every point", command.Pos.Line)
	}
	for i, signature := range signatures {
		name, parameters := Head(signature), signature.List[1].List
		if len(parameters) > 0 {
			ev.macros[name] = macro{parameters: parameters, body: bodies[i], recursive: recursive}
			continue
		}
		v, err := ev.Eval(bodies[i])
		if err != nil {
			return err
		}
		ev.Globals[name] = v
	}
	return nil
}

func mentions(terms []sexpr.Expr, names map[string]bool) bool {
	for pending := slices.Clone(terms); len(pending) > 0; {
		e := pending[len(pending)-1]
		if e.Kind == sexpr.Symbol && names[e.Text] {
			return true
		}
		pending = append(pending[:len(pending)-1], e.List...)
	}
	return false
}

// branch evaluates only the side of an ite that counts, so that a recursion can end.
func (ev *Evaluator) branch(e *sexpr.Expr) (Value, error) {
	condition, err := ev.Eval(e.List[1])
	switch {
	case err != nil:
		return Value{}, err
	case !condition.IsBool():
		return Value{}, Unsupported(*e)
	case condition.Truth:
		return ev.Eval(e.List[2])
	}
	return ev.Eval(e.List[3])
}
