package checker

import (
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt/sexpr"
)

// symbol is what a name stands for.
type symbol struct {
	value // of a constant; for a function, only the sort
	// A function has the sorts of its parameters and, unless it is declared, their names and a body.
	sorts      []*sort
	parameters []string
	body       *sexpr.Expr
	horizon    int // the body sees only the bindings before this place
	// key tells the nodes of a declared constant or function from those of any other. It is empty for the rest.
	key      string
	isMember bool // of an enumeration
	alias    *alias
}

// binding gives a name its symbol, or takes that away if it is nil.
type binding struct {
	*symbol
	standing standing
	name     string
	place    int // in names.bindings, from 1
	shadowed *binding
}

// standing says how far a solver can be relied on to share a binding. A solver may refuse a
// well-formed command, which leaves its names free there, though they are taken here.
type standing uint8

const (
	certain   standing = iota
	doubtful           // the symbol is known, but nothing is once the name is bound again
	contested          // nothing is known
	withheld           // a failed command has ended an earlier meaning, and the name is free
)

// Sorts, and the built-in operators that some macro uses, have names of their own. No symbol has a bar.
const sortMark, usedMark = "|", "||"

type names struct {
	visible  map[string]*binding
	bindings []*binding
	retired  int // so many are from before a reset-assertions, and may be bound again
	epoch    int // the number of times that names have been retired
	horizon  int // inside a macro, its own; otherwise zero
	locals   map[string][]value
	doubt    bool // a solver may refuse the command at hand
}

func newNames() names { return names{visible: map[string]*binding{}} }

// find returns the symbol of a name, or nil.
func (n *names) find(name string) *symbol {
	b := n.visible[name]
	for b != nil && n.horizon > 0 && b.place >= n.horizon {
		b = b.shadowed
	}
	if b == nil {
		return nil
	}
	readable(b.standing < contested, "the meaning of a name depends on a command that was not read")
	n.doubt = n.doubt || b.standing == doubtful
	return b.symbol
}

func (n *names) isRetired(name string) bool {
	b := n.visible[name]
	return b != nil && b.place <= n.retired
}

// holder returns the binding that keeps a name from being bound, or nil.
func (n *names) holder(name string) *binding {
	b := n.visible[name]
	if b == nil || n.isRetired(name) || b.standing == withheld || b.symbol == nil && b.standing != contested {
		return nil
	}
	return b
}

func (n *names) requireFree(name string) {
	require(!slices.Contains(core, name), "the name is built in")
	if b := n.holder(name); b != nil {
		readable(b.standing == certain, "the name may or may not be declared already")
		require(false, "the name is already declared")
	}
}

func (n *names) bind(name string, meaning *symbol) {
	n.requireFree(name)
	n.push(name, meaning, certain)
}

func (n *names) push(name string, meaning *symbol, s standing) {
	b := &binding{meaning, s, name, len(n.bindings) + 1, n.visible[name]}
	n.visible[name] = b
	n.bindings = append(n.bindings, b)
}

// unbind keeps only the first so many bindings.
func (n *names) unbind(kept int) {
	for _, b := range slices.Backward(n.bindings[kept:]) {
		n.visible[b.name] = b.shadowed
		if b.shadowed == nil {
			delete(n.visible, b.name)
		}
	}
	clear(n.bindings[kept:])
	n.bindings = n.bindings[:kept]
}

var (
	// core is the names that every logic has.
	core = strings.Fields("not and or => xor = distinct ite <= < >= > + - * true false |Int |Bool")
	// optional is the built-in names that a script may define for itself.
	optional = strings.Fields("implies abs div mod rem / to_real no-overlap cumulative stock |Real")
	// reserved is the words that are names only between bars.
	reserved = strings.Fields("let ! as _ forall exists match par")
)

// mayDefine reports whether a function may have the name.
func (s *script) mayDefine(name string) bool {
	hasInts := strings.Contains(s.logic, "ALL") || strings.HasSuffix(s.logic, "IA") || strings.HasSuffix(s.logic, "IRA")
	if hasInts && (name == "abs" || name == "div" || name == "mod") {
		return false
	}
	return s.visible[usedMark+name] == nil
}

func (s *script) requireDefinable(name string) {
	s.find(usedMark + name) // which fails if that is contested
	require(s.mayDefine(name), "an operator cannot be redefined")
}

func requireDistinct(names []string) {
	require(len(names) < 2 || len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names), "a name is bound twice")
}

func nameOf(e *sexpr.Expr) string {
	require(e.Kind == sexpr.Symbol, "expected a name")
	return e.Text
}

// newName is nameOf for one that is to be declared or defined.
func (n *names) newName(e *sexpr.Expr) string {
	name := nameOf(e)
	require(e.Quoted || !slices.Contains(reserved, name), "the name is a reserved word")
	n.requireFree(name)
	return name
}

// withhold follows an ill-formed command. The script has shown that it no longer wants the earlier meanings of its names.
func (s *script) withhold(command *sexpr.Expr) {
	for _, name := range boundBy(command) {
		isBuiltIn := slices.Contains(optional, name) && s.mayDefine(name)
		if s.holder(name) == nil && (isBuiltIn || s.isRetired(name)) {
			s.push(name, nil, withheld)
		}
	}
}

// contest follows a command that was not read, and that a solver may or may not have taken.
func (s *script) contest(command *sexpr.Expr) {
	for _, name := range boundBy(command) {
		if b := s.holder(name); !slices.Contains(core, name) && (b == nil || b.standing != certain) {
			s.push(name, nil, contested)
		}
	}
}

// contestOperators follows the definition of a macro that was not read, and that may have tied it to built-in operators.
func (s *script) contestOperators(definition *sexpr.Expr) {
	for e := range parts(definition) {
		if slices.Contains(optional, head(e)) && s.visible[usedMark+head(e)] == nil {
			s.push(usedMark+head(e), nil, contested)
		}
	}
}

// boundBy returns the names that a command, which need not be well formed, sets out to bind.
func boundBy(command *sexpr.Expr) (bound []string) {
	add := func(mark string, list []sexpr.Expr, i int) {
		if i < len(list) && list[i].Kind == sexpr.Symbol {
			bound = append(bound, mark+list[i].Text)
		}
	}
	name := head(command)
	switch name {
	case "declare-const", "declare-fun", "define-const", "define-fun", "define-fun-rec":
		add("", command.List, 1)
	case "declare-sort", "define-sort":
		add(sortMark, command.List, 1)
	case "define-funs-rec":
		for i := 0; len(command.List) > 1 && i < len(command.List[1].List); i++ {
			add("", command.List[1].List[i].List, 0)
		}
	}
	for e := range parts(command) {
		for i := range e.List {
			if isKeyword(&e.List[i], ":named") {
				add("", e.List, i+1)
			}
			// Any symbol may be a constructor or a sort there.
			if name == "declare-datatype" || name == "declare-datatypes" {
				add("", e.List, i)
				add(sortMark, e.List, i)
			}
		}
	}
	return bound
}
