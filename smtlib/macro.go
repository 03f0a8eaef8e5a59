package smtlib

import (
	"slices"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/sexpr"
)

// macro is a define-fun with parameters. Its body is elaborated anew for each
// list of arguments, since (* a b) or (+ a b) is fine for some and not others.
type macro struct {
	params []parameter
	result sort
	body   []token
	table  *functionTable // in place of a body, if it is declared
}

// capture is what a name meant when a macro that uses it was defined.
type capture struct {
	name symbolID
	meaning
	isPattern bool // of a match, and so no use of an operator
}

// meaningOf returns what t stands for outside any let. A name in a macro's body
// keeps the meaning that it had there, whatever has been declared since.
func (in *Interpreter) meaningOf(t *token) meaning {
	m := in.symbols.list[t.id].meaning
	dormant := m.retired && !m.revived
	m.retired, m.revived = false, false
	switch {
	case t.captured && in.symbols.captures[t.value].meaning != m:
		return in.symbols.captures[t.value].meaning
	case in.sortsOnly:
		kept := &in.recorded[len(in.recorded)-1]
		kept.captured, kept.value = true, int64(len(in.symbols.captures))
		in.symbols.captures = append(in.symbols.captures, capture{name: t.id, meaning: m})
	}
	if dormant && m.role < withheld {
		in.symbols.revive(t.id)
	}
	return m
}

type parameter struct {
	name symbolID
	sort sort
}

// expansion remembers the calls of one command, so that a macro which calls
// another twice with the same arguments does not take exponential time.
type expansion struct {
	prefixes map[callPrefix]int32 // a trie of calls
	results  map[int32]idlsmt.Term
	calls    []call
	spent    int // tokens
}

type callPrefix struct {
	before int32 // a shorter prefix, or the complement of the macro's index
	arg    idlsmt.Term
}

type call struct {
	key    int32
	resume []token
}

func (e *expansion) forgetCalls() { e.prefixes, e.results, e.spent = nil, nil, 0 }

func (e *expansion) keyOf(index int32, args []idlsmt.Term) int32 {
	if e.prefixes == nil {
		e.prefixes, e.results = map[callPrefix]int32{}, map[int32]idlsmt.Term{}
	}
	key := ^index
	for _, arg := range args {
		prefix, known := callPrefix{key, arg}, false
		key, known = e.prefixes[prefix]
		if !known {
			key = int32(len(e.prefixes))
			e.prefixes[prefix] = key
		}
	}
	return key
}

// charge counts work that expanding a macro causes.
func (in *Interpreter) charge(tokens int) error {
	if in.depth == 0 {
		return nil
	}
	in.spent += tokens
	if in.spent > maxExpandedTokens || len(in.prefixes) > maxExpandedArguments {
		return in.beyond(in.fault("formula too large: macros expand past the limit of %d tokens or %d arguments", maxExpandedTokens, maxExpandedArguments))
	}
	return nil
}

// call starts to replay the macro of f, unless its result is known.
func (in *Interpreter) call(f *frame, args []idlsmt.Term) (value idlsmt.Term, complete bool, err error) {
	index := f.macro
	m := &in.symbols.macros[index]
	if len(args) != len(m.params) {
		return value, false, faultAt(f.pos, "%s takes %s, not %d", in.symbolText(f.head), arguments(len(m.params)), len(args))
	}
	for i, p := range m.params {
		if !p.sort.takes(args[i]) {
			return value, false, faultAt(f.pos, "%v", in.wrongSort(i, in.symbolText(f.head), p.sort, args[i]))
		}
		args[i] = in.as(p.sort, args[i])
	}
	var key int32
	switch {
	case in.sortsOnly:
		value, complete = in.placeholder(m.result), true
	case m.table != nil:
		value, err = in.applyDeclared(m, args)
		if err != nil {
			return value, false, in.beyond(faultAt(f.pos, "%s: %v", in.symbolText(f.head), err))
		}
		complete = true
	default:
		key = in.keyOf(index, args)
		value, complete = in.results[key]
	}
	if complete {
		in.frames = in.frames[:len(in.frames)-1]
		return value, true, nil
	}

	f.state, f.base = inMacro, int32(len(in.locals))
	in.calls = append(in.calls, call{key, in.replay})
	in.replay = m.body
	in.depth++
	for i, p := range m.params {
		in.locals = append(in.locals, local{name: p.name, value: args[i]})
	}
	if err := in.bind(f.base); err != nil {
		return value, false, err
	}
	return value, false, in.charge(len(m.body))
}

func (in *Interpreter) finishCall(f *frame, value idlsmt.Term) idlsmt.Term {
	c := in.calls[len(in.calls)-1]
	value = in.as(in.symbols.macros[f.macro].result, value)
	in.calls, in.replay, in.results[c.key] = in.calls[:len(in.calls)-1], c.resume, value
	in.depth--
	in.unbind(f.base)
	return value
}

// parameters reads a list such as ((a Int) (b Bool)).
func (in *Interpreter) parameters() ([]parameter, error) {
	if err := in.expectOpen("a list of parameters"); err != nil {
		return nil, err
	}
	var params []parameter
	for {
		t, err := in.next()
		if err != nil || t.kind == sexpr.Close {
			return params, err
		}
		if t.kind != sexpr.Open {
			return nil, in.unexpected(t, "a parameter such as (name Int)")
		}
		t, err = in.expect(sexpr.Symbol, "the name of a parameter")
		if err != nil {
			return nil, err
		}
		p := parameter{name: t.id}
		p.sort, err = in.sort()
		if err != nil {
			return nil, err
		}
		if err := in.expectClose(); err != nil {
			return nil, err
		}
		params = append(params, p)
	}
}

// macroBody checks the names and sorts of a body, and returns a term of its sort with its tokens.
func (in *Interpreter) macroBody(params []parameter) (idlsmt.Term, []token, error) {
	defer in.unbind(0)
	for _, p := range params {
		in.locals = append(in.locals, local{name: p.name, value: in.placeholder(p.sort)})
	}
	if err := in.bind(0); err != nil {
		return idlsmt.Term{}, nil, err
	}
	in.sortsOnly = true
	in.startRecording()
	value, err := in.term()
	in.sortsOnly = false
	return value, slices.Clone(in.stopRecording()), err
}
