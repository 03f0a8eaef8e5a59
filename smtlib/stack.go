package smtlib

import (
	"math"
	"strconv"
	"strings"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/sexpr"
)

// assertionStack is what the replies need to know about the solver's stack.
type assertionStack struct {
	contents
	levels uint64
	scopes []scope
}

// contents only grows within a scope, so a copy of it is a snapshot.
type contents struct {
	assertions int
	texts      []string // of the assertions, with :produce-assertions
	quotes     []quote  // their conjuncts, if checks are explained
	wishes     []wish   // likewise
	named      []namedAssertion
	objectives []objective
	penalties  []penalty
	closed     []string // the groups of wishes that an objective has used
	losses
}

// losses says whether the solver lacks a part of the problem.
type losses struct {
	refused bool // an assertion, objective, recursive definition or unknown command was rejected
	dropped bool // and the user may not know
}

func (l *losses) add(more losses) {
	l.refused = l.refused || more.refused
	l.dropped = l.dropped || more.dropped
}

// scope is one push. Only the innermost of its levels can hold anything.
type scope struct {
	levels  uint64
	before  contents
	symbols symbolMark
}

type namedAssertion struct {
	name    symbolID
	formula idlsmt.Term
}

// errorsAreSeen reports whether the user cannot have overlooked an error.
func (in *Interpreter) errorsAreSeen() bool { return in.settings.printSuccess || in.config.Interactive }

func (in *Interpreter) dropAssertion() { in.stack.add(losses{true, !in.errorsAreSeen()}) }

// formula reads the Boolean term that starts with t.
func (in *Interpreter) formula(t *token, role string) (idlsmt.Term, error) {
	pos := in.reader.Pos()
	value, err := in.termFrom(t)
	if err == nil && !value.IsBool() {
		err = faultAt(pos, "%s must be Bool, not %s", role, in.sortName(sortOf(value)))
	}
	return value, err
}

func (in *Interpreter) assert() error {
	if in.settings.produceAssertions || in.quoter != nil {
		in.startRecording()
	}
	t, err := in.next()
	if err != nil {
		return err
	}
	formula, err := in.formula(t, "an assertion")
	if err != nil {
		return err
	}
	tokens := in.stopRecording()
	if err := in.expectClose(); err != nil {
		return err
	}
	a := assertion{formula: formula, label: in.topLabel, quotes: in.quotes(nil)}
	if in.settings.produceAssertions {
		a.text = in.spell(tokens...)
	}
	if err := in.state(&a); err != nil {
		return in.hold(a, err)
	}
	in.changed()
	return nil
}

// assertion is one that has been read.
type assertion struct {
	formula idlsmt.Term
	label   symbolID // or 0
	text    string   // with :produce-assertions
	quotes  []quote

	// These are for one that is held.
	command running
	names   []symbolID // that it binds
}

// state gives an assertion to the solver.
func (in *Interpreter) state(a *assertion) (err error) {
	if a.label != 0 && in.settings.produceUnsatCores {
		err = in.solver.AssertTracked(a.formula)
	} else {
		err = in.solver.Assert(a.formula)
	}
	if err != nil {
		return err
	}
	in.stack.assertions++
	in.stack.quotes = append(in.stack.quotes, a.quotes...)
	if a.label != 0 {
		in.stack.named = append(in.stack.named, namedAssertion{a.label, a.formula})
	}
	if in.settings.produceAssertions {
		in.stack.texts = append(in.stack.texts, a.text)
	}
	return nil
}

// changed acknowledges a command that ends the validity of the last check.
func (in *Interpreter) changed() {
	in.last = result{assumptions: in.last.assumptions[:0]}
	in.acknowledge()
}

// refusal turns an error of the solver into one of the current command.
func (in *Interpreter) refusal(err error) error { return in.beyond(in.current.fault(err)) }

// blockModelValues is cvc5's command: it asserts that some term differs from its value in the model.
func (in *Interpreter) blockModelValues() error {
	if in.proofs != nil {
		return in.beyond(faultAt(in.current.pos, "block-model-values cannot be used with certificates, since the script would not say what it asserts"))
	}
	var differences []idlsmt.Term
	var texts []string
	err := in.termsInModel(func(text string, t idlsmt.Term) error {
		differs := in.solver.Distinct(t, in.valueOf(t))
		if err := differs.Err(); err != nil {
			return in.fault("%s: %v", shorten(text), err)
		}
		differences, texts = append(differences, differs), append(texts, "(distinct "+text+" "+in.valueText(t)+")")
		return nil
	})
	if err == nil {
		err = in.expectClose()
	}
	if err != nil {
		return err
	}
	formula, text := in.solver.Or(differences...), "(or "+strings.Join(texts, " ")+")"
	if err := in.solver.Assert(formula); err != nil {
		return in.refusal(err)
	}
	in.stack.assertions++
	if in.settings.produceAssertions {
		in.stack.texts = append(in.stack.texts, text)
	}
	if in.quoter != nil {
		in.stack.quotes = append(in.stack.quotes, quote{formula: formula, pos: in.current.pos, text: shorten(text)})
	}
	in.changed()
	return nil
}

// levelCount reads the rest of a push or pop.
func (in *Interpreter) levelCount() (uint64, error) {
	t, err := in.next()
	switch {
	case err != nil:
		return 0, err
	case t.kind == sexpr.Close:
		return 1, nil
	case t.kind != sexpr.Numeral:
		return 0, in.unexpected(t, "a number of levels")
	}
	n := uint64(t.value)
	if !t.small {
		n, err = strconv.ParseUint(in.symbols.name(t.id), 10, 64)
		if err != nil {
			return 0, in.fault("the number of levels must be below 2^64")
		}
	}
	return n, in.expectClose()
}

func (in *Interpreter) push() error {
	n, err := in.levelCount()
	switch {
	case err != nil:
		return err
	case n > math.MaxUint64-in.stack.levels:
		return faultAt(in.current.pos, "the number of levels must stay below 2^64")
	case n == 0:
		in.acknowledge()
		return nil
	}
	in.symbols.undo(in.current.mark)
	in.openScope(n)
	in.changed()
	return nil
}

func (in *Interpreter) openScope(levels uint64) {
	in.stack.levels += levels
	in.stack.scopes = append(in.stack.scopes, scope{levels, in.stack.contents, in.symbols.mark()})
	in.solver.Push()
}

func (in *Interpreter) pop() error {
	n, err := in.levelCount()
	switch {
	case err != nil:
		return err
	case n > in.stack.levels:
		return faultAt(in.current.pos, "cannot pop %d of %d levels", n, in.stack.levels)
	case n == 0:
		in.acknowledge()
		return nil
	}
	for n > 0 {
		top := in.stack.scopes[len(in.stack.scopes)-1]
		if err := in.solver.Pop(); err != nil {
			return in.refusal(err)
		}
		in.stack = assertionStack{top.before, in.stack.levels - top.levels, in.stack.scopes[:len(in.stack.scopes)-1]}
		if !in.settings.globalDeclarations {
			in.symbols.undo(top.symbols)
		}
		if top.levels > n {
			in.openScope(top.levels - n)
		}
		n -= min(n, top.levels)
	}
	in.current.mark = in.symbols.mark()
	in.changed()
	return nil
}

func (in *Interpreter) resetAssertions() error {
	if err := in.expectClose(); err != nil {
		return err
	}
	in.solver.Keep()
	in.solver.Reset()
	in.stack = assertionStack{}
	if !in.settings.globalDeclarations {
		in.symbols.retireAll()
		in.lasting = losses{}
	}
	in.current.mark = in.symbols.mark()
	in.changed()
	return nil
}

func (in *Interpreter) reset() error {
	if err := in.finish(); err != nil {
		return err
	}
	in.out.Flush() // to the channel in force so far
	err := in.startSession()
	in.current.mark = in.symbols.mark()
	return err
}
