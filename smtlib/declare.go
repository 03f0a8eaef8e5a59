package smtlib

import (
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/sexpr"
)

// newName reads a name that is free to be declared.
func (in *Interpreter) newName() (symbolID, error) {
	t, err := in.expect(sexpr.Symbol, "a name")
	if err != nil {
		return 0, err
	}
	return in.freeName(t)
}

func (in *Interpreter) freeName(t *token) (symbolID, error) {
	if !in.symbols.list[t.id].isFree() && in.isHeldName(t.id) {
		in.settleHeld()
	}
	switch sym := &in.symbols.list[t.id]; {
	case t.id < opOldImplies || t.id == wordTrue || t.id == wordFalse:
		return 0, in.fault("%s is built in, and cannot be declared", in.brief(*t))
	case wordLet <= t.id && t.id < firstCommand && !t.quoted:
		return 0, in.fault("%s is a reserved word: write |%[1]s| to use it as a name", in.brief(*t))
	case !sym.isFree():
		return 0, in.fault("%s is already declared", in.brief(*t))
	case sym.role >= refused && !sym.retired && in.proofs != nil:
		return 0, in.fault("%s has a definition that was refused, so a certificate cannot rest on another: choose a new name", in.brief(*t))
	}
	in.binding.ids = append(in.binding.ids, t.id)
	return t.id, nil
}

func (in *Interpreter) declareFun() error {
	name, err := in.newName()
	if err != nil {
		return err
	}
	if err := in.expectOpen("a list of argument sorts"); err != nil {
		return err
	}
	var params []parameter
	for {
		t, err := in.next()
		if err != nil {
			return err
		}
		if t.kind == sexpr.Close {
			break
		}
		s, err := in.sortFrom(t, nil, 0)
		if err != nil {
			return err
		}
		params = append(params, parameter{sort: s.sort})
	}
	if params == nil {
		return in.declareConstant(name)
	}
	if !in.mayDefine(name) {
		return faultAt(in.current.pos, "%s is an operator, and cannot be redefined", in.symbolText(name))
	}
	result, err := in.sort()
	if err != nil {
		return err
	}
	table, err := in.newFunction(name, params, result)
	if err != nil {
		return err
	}
	in.symbols.declare(name, meaning{role: function, macro: int32(len(in.symbols.macros))})
	in.symbols.macros = append(in.symbols.macros, macro{params: params, result: result, table: table})
	return in.finish()
}

func (in *Interpreter) declareConst() error {
	name, err := in.newName()
	if err != nil {
		return err
	}
	return in.declareConstant(name)
}

func (in *Interpreter) declareConstant(name symbolID) error {
	s, err := in.sort()
	if err != nil {
		return err
	}
	// An earlier variable serves, so that rounds of reset-assertions build the same terms again.
	variable := in.symbols.list[name].term
	if in.symbols.list[name].role != constant || sortOf(variable) != s {
		variable = in.declaredVariable(name, s)
	}
	if _, err := in.valid(variable); err != nil {
		return err
	}
	in.symbols.declare(name, meaning{role: constant, term: variable})
	return in.finish()
}

// declaredVariable returns a new one, which certificates know by the name.
func (in *Interpreter) declaredVariable(name symbolID, s sort) idlsmt.Term {
	if in.proofs == nil {
		return in.newVariable(s)
	}
	in.proofs.HasNamesakes = in.proofs.HasNamesakes || in.symbols.list[name].role != undeclared
	in.proofs.Epoch = in.symbols.epoch
	return in.solver.Name(in.newVariable(s), in.symbols.name(name))
}

func (in *Interpreter) defineFun() error {
	name, err := in.newName()
	if err != nil {
		return err
	}
	pos := in.reader.Pos()
	params, err := in.parameters()
	if err != nil {
		return err
	}
	if len(params) > 0 && !in.mayDefine(name) {
		return faultAt(pos, "%s is an operator, and cannot be redefined", in.symbolText(name))
	}
	return in.define(name, params)
}

// mayDefine reports whether a function may have the name. Difference logic has
// no abs, div or mod, so its scripts define their own. That is a redefinition
// only if the logic has them, or a macro has used them.
func (in *Interpreter) mayDefine(name symbolID) bool {
	if name > lastOperator {
		return true
	}
	if opAbs <= name && name <= opMod && (strings.Contains(in.logic, "ALL") || strings.HasSuffix(in.logic, "IA") || strings.HasSuffix(in.logic, "IRA")) {
		return false
	}
	return !slices.Contains(in.symbols.captures, capture{name: name})
}

func (in *Interpreter) defineConst() error {
	name, err := in.newName()
	if err != nil {
		return err
	}
	return in.define(name, nil)
}

func (in *Interpreter) define(name symbolID, params []parameter) error {
	result, err := in.sort()
	if err != nil {
		return err
	}
	// An earlier meaning must not show through, or a macro could call itself.
	if in.symbols.list[name].role != undeclared {
		in.symbols.declare(name, meaning{})
	}
	m := meaning{role: definition}
	var body []token
	if len(params) == 0 {
		m.term, err = in.term()
	} else {
		m.term, body, err = in.macroBody(params)
	}
	switch {
	case err != nil:
		return err
	case !result.takes(m.term):
		return in.fault("the body of %s is %s, not %s", in.symbolText(name), in.sortName(sortOf(m.term)), in.sortName(result))
	case in.symbols.list[name].role != undeclared:
		return in.fault("%s is already declared", in.symbolText(name))
	case len(params) > 0:
		m = meaning{role: function, macro: int32(len(in.symbols.macros))}
		in.symbols.macros = append(in.symbols.macros, macro{params: params, result: result, body: body})
	default:
		m.term = in.as(result, m.term)
	}
	in.symbols.declare(name, m)
	return in.finish()
}

// defineRecursive is unsupported. A recursive definition constrains its function as an assertion would.
func (in *Interpreter) defineRecursive() error {
	in.dropAssertion()
	if in.settings.globalDeclarations {
		in.lasting.add(in.stack.losses)
	}
	in.binding.outcome = recursive
	for at, opened, inFirst := 0, false, true; in.reader.Depth() > 0; at++ {
		kind, err := in.reader.Next()
		if err != nil && (!isFault(err) || in.reader.Depth() == 0) {
			return err
		}
		in.noteSkipped(kind)
		// The one name comes first, or each opens a list inside the first list.
		if kind == sexpr.Symbol && (at == 0 || opened && inFirst && in.reader.Depth() == 3) {
			in.binding.names = append(in.binding.names, string(in.reader.Text()))
		}
		opened = kind == sexpr.Open
		inFirst = inFirst && in.reader.Depth() > 1
	}
	return in.unsupported()
}

// declareSort is unsupported.
func (in *Interpreter) declareSort() error {
	kind, err := in.reader.Next()
	if err != nil && (!isFault(err) || in.reader.Depth() == 0) {
		return err
	}
	if kind == sexpr.Symbol {
		in.binding.sorts = append(in.binding.sorts, string(in.reader.Text()))
	}
	return in.unsupported()
}
