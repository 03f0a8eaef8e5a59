package smtlib

import (
	"math/big"
	"strings"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/sexpr"
)

// elaborator builds terms straight from tokens. It keeps its own stack, so the
// depth of a term costs no more than its width.
type elaborator struct {
	frames []frame
	args   []idlsmt.Term // of all open applications
	locals []local
	expansion

	// sortsOnly checks a macro's body without building it, since whether that
	// is a difference can depend on the arguments.
	sortsOnly bool
	topLabel  symbolID // the name given to the whole of the last term, or 0
	wrappers  int      // outermost frames known to have the value of the frame inside them
}

// frame is a term whose closing parenthesis is still to come.
type frame struct {
	state      frameState
	head       symbolID
	macro      int32  // of a call; the number of indices of an indexed operator; where the bindings of a match start
	base       int32  // where its arguments or bindings start
	firstToken uint32 // the lexer's count at its opening parenthesis
	pos        sexpr.Pos
}

type frameState uint8

const (
	inOperator frameState = iota
	inIndexed             // its head is a place in indexedOperators
	inCall                // reading the arguments of a macro
	inMacro               // replaying its body
	inBinding
	inLetBody
	inAnnotation
	inMatch
)

// term reads one term.
func (in *Interpreter) term() (idlsmt.Term, error) {
	t, err := in.next()
	if err != nil {
		return idlsmt.Term{}, err
	}
	return in.termFrom(t)
}

// termFrom reads the term that starts with t.
func (in *Interpreter) termFrom(t *token) (idlsmt.Term, error) {
	in.topLabel, in.wrappers = 0, 0
	for {
		var value idlsmt.Term
		var err error
		complete := true
		switch t.kind {
		case sexpr.Open:
			value, complete, err = in.open()
		case sexpr.Close:
			value, complete, err = in.close(t)
		case sexpr.Symbol:
			value, err = in.lookUp(t)
		default:
			value, err = in.literal(t)
		}
		for err == nil && complete {
			if in.quoter != nil {
				in.noteFormula(value)
			}
			if len(in.frames) == 0 {
				return value, nil
			}
			if top := &in.frames[len(in.frames)-1]; top.state <= inCall {
				in.args = slab.Push(in.args, value)
				if len(in.args) > maxOpenArguments {
					err = in.tooMany(maxOpenArguments, "arguments of unfinished applications")
				}
				break
			}
			value, complete, err = in.deliver(value)
		}
		if err == nil {
			t, err = in.next()
		}
		if err != nil {
			return idlsmt.Term{}, in.abandon(err)
		}
	}
}

// inExpansion moves a fault inside a macro to the call.
func (in *Interpreter) inExpansion(err error) error {
	for i := 0; in.depth > 0 && i < len(in.frames); i++ {
		if f := in.frames[i]; f.state == inMacro {
			call := in.symbolText(f.head)
			if tokens := in.since(f.firstToken); tokens != nil {
				call = in.brief(tokens...)
			}
			return faultAt(f.pos, "%s, in the expansion of %s", causeOf(err), call)
		}
	}
	return err
}

// abandon unwinds after an error.
func (in *Interpreter) abandon(err error) error {
	err = in.inExpansion(err)
	in.unbind(0)
	in.frames, in.args, in.calls, in.depth = in.frames[:0], in.args[:0], in.calls[:0], 0
	return err
}

// open reads the head of a list. Only (as x sort) is complete by then.
func (in *Interpreter) open() (value idlsmt.Term, complete bool, err error) {
	f := frame{pos: in.reader.Pos(), firstToken: in.count - 1, base: int32(len(in.args))}
	head, err := in.next()
	if err != nil {
		return value, false, err
	}
	if head.kind != sexpr.Symbol {
		if head.kind != sexpr.Open {
			return value, false, in.notAnOperator(f, []token{*head})
		}
		err = in.openIndexed(&f)
		in.frames = slab.Push(in.frames, f)
		return value, false, err
	}
	f.head = head.id
	var m meaning
	if f.head >= opOldImplies && (head.quoted || f.head < wordLet || f.head >= firstCommand) {
		m = in.meaningOf(head)
	}
	switch {
	case m.role == function:
		f.state, f.macro = inCall, m.macro
	case m.role >= withheld:
		err = in.noMeaning(head, m.role)
	case f.head <= lastOperator:
	case f.head == wordLet:
		f.state, f.base = inBinding, int32(len(in.locals))
		err = in.openLet()
	case f.head == wordAnnotate:
		f.state = inAnnotation
	case f.head == wordAs:
		value, err = in.qualified()
		return value, true, err
	case f.head == wordMatch:
		f.state, f.macro = inMatch, int32(len(in.locals))
	case m.role == undeclared:
		err = in.openTester(&f, head)
	default:
		err = in.notAFunction(head)
	}
	in.frames = slab.Push(in.frames, f)
	return value, false, err
}

// close ends an application. A call of a macro is complete only if it was expanded before.
func (in *Interpreter) close(t *token) (value idlsmt.Term, complete bool, err error) {
	if len(in.frames) == 0 || in.frames[len(in.frames)-1].state > inCall {
		return value, false, in.unexpected(t, "a term")
	}
	f := &in.frames[len(in.frames)-1]
	args := in.args[f.base:]
	in.args = in.args[:f.base]
	if f.state == inCall {
		return in.call(f, args)
	}
	if f.state == inIndexed || f.head >= opNoOverlap {
		apply := in.applyResource
		if f.state == inIndexed {
			apply = in.applyIndexed
		}
		value, err = apply(f, args)
		if err != nil {
			return value, false, in.cannotBuild(err, faultAt(f.pos, "%v", err))
		}
		in.frames = in.frames[:len(in.frames)-1]
		return value, true, nil
	}
	if opAdd <= f.head && f.head <= opMul {
		if err := in.countFormulas(f, args); err != nil {
			return value, false, err
		}
	}
	result, err := in.checkArguments(f.head, args)
	switch {
	case err != nil:
		return value, false, faultAt(f.pos, "%v", err)
	case in.sortsOnly:
		value = in.placeholder(result)
	default:
		if f.head == opDistinct {
			// Its pairs cost time even where they exist already.
			if err := in.charge(int(min(int64(len(args))*int64(len(args)), maxExpandedTokens+1))); err != nil {
				return value, false, err
			}
		}
		value = apply(in.solver, f.head, args)
		if f.head == opMul && value.Err() == nil && strings.HasSuffix(in.logic, "DL") && !in.solver.IsLinear(value) {
			return value, false, in.beyond(faultAt(f.pos, "%s: %v: it multiplies two variables, which needs a logic such as QF_NIA", in.application(f, args, nil), idlsmt.ErrNotDifference))
		}
	}
	if value.Err() != nil && value.IsBool() {
		in.noteRealSum(f, args, value)
	} else if err := value.Err(); err != nil {
		return value, false, in.beyond(faultAt(f.pos, "%s: %v", in.application(f, args, err), err))
	}
	in.frames = in.frames[:len(in.frames)-1]
	return value, true, nil
}

// deliver hands value to the innermost frame, which is no application, and
// returns the value of that frame if it is now complete.
func (in *Interpreter) deliver(value idlsmt.Term) (_ idlsmt.Term, complete bool, err error) {
	switch f := &in.frames[len(in.frames)-1]; f.state {
	case inBinding:
		return value, false, in.closeBinding(f, value)
	case inLetBody:
		in.unbind(f.base)
		err = in.expectClose()
	case inAnnotation:
		err = in.attributes(value)
	case inMacro:
		value = in.finishCall(f, value)
	case inMatch:
		value, complete, err = in.matchCase(f, value)
		if !complete {
			return value, false, err
		}
	}
	in.frames = in.frames[:len(in.frames)-1]
	return value, true, err
}

func (in *Interpreter) lookUp(t *token) (idlsmt.Term, error) {
	// A macro's body sees its parameters, but not the bindings around the call.
	if local := in.symbols.list[t.id].local; local != 0 && in.locals[local-1].depth == in.depth {
		return in.locals[local-1].value, nil
	}
	switch m := in.meaningOf(t); {
	case m.role == function:
		return idlsmt.Term{}, in.fault("%s takes %s", in.brief(*t), arguments(len(in.symbols.macros[m.macro].params)))
	case m.role >= withheld:
		return idlsmt.Term{}, in.noMeaning(t, m.role)
	case m.role != undeclared:
		return m.term, nil
	case t.id == opAnd || t.id == opOr: // z3py's spelling of And([]) and Or([])
		return in.solver.Bool(t.id == opAnd), nil
	case t.id == wordTrue || t.id == wordFalse:
		return in.solver.Bool(t.id == wordTrue), nil
	case isNegativeNumber(in.symbols.name(t.id)) && !t.quoted:
		return in.numeral(t.id)
	}
	if total, found := in.penalty(t.id); found {
		return in.valid(total)
	}
	if t.id <= lastOperator {
		return idlsmt.Term{}, in.fault("%s needs arguments, as in (%[1]s a b)", in.brief(*t))
	}
	return idlsmt.Term{}, in.fault("unknown symbol %s%s", in.brief(*t), in.caseHint(t.id))
}

func (in *Interpreter) literal(t *token) (idlsmt.Term, error) {
	switch {
	case t.small:
		return in.solver.Int(t.value), nil
	case t.kind == sexpr.Numeral || t.kind == sexpr.Decimal:
		return in.numeral(t.id)
	case t.kind == sexpr.Bits:
		return idlsmt.Term{}, in.fault("%s is a bit-vector literal, and bit-vectors are not supported", in.brief(*t))
	}
	return idlsmt.Term{}, in.unexpected(t, "a term")
}

func (in *Interpreter) numeral(digits symbolID) (idlsmt.Term, error) {
	text := in.symbols.name(digits)
	if len(strings.TrimPrefix(text, "-")) > maxDigits {
		return idlsmt.Term{}, in.beyond(in.fault("a numeral is longer than the limit of %d digits", maxDigits))
	}
	if err := in.charge(len(text)); err != nil {
		return idlsmt.Term{}, err
	}
	whole, fraction, isDecimal := strings.Cut(text, ".")
	value, _ := new(big.Int).SetString(whole+fraction, 10)
	if !isDecimal {
		return in.valid(in.solver.BigInt(value))
	}
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(len(fraction))), nil)
	return in.valid(in.solver.Real(new(big.Rat).SetFrac(value, unit)))
}

func (in *Interpreter) valid(t idlsmt.Term) (idlsmt.Term, error) {
	if err := t.Err(); err != nil {
		return t, in.beyond(in.fault("%v", err))
	}
	return t, nil
}

// qualified reads the rest of (as name sort).
func (in *Interpreter) qualified() (idlsmt.Term, error) {
	t, err := in.expect(sexpr.Symbol, "a name")
	if err != nil {
		return idlsmt.Term{}, err
	}
	name := *t
	value, err := in.lookUp(t)
	if err != nil {
		return value, err
	}
	if in.depth > 0 { // the sort was checked at the definition, and its name may mean another by now
		return value, in.skipList()
	}
	want, err := in.sort()
	if err != nil {
		return value, err
	}
	if want != sortOf(value) {
		return value, in.fault("%s is %s, not %s", in.brief(name), in.sortName(sortOf(value)), in.sortName(want))
	}
	return value, in.expectClose()
}

// attributes reads the rest of (! term ...). Only :named means anything.
func (in *Interpreter) attributes(value idlsmt.Term) error {
	for afterKeyword := false; ; {
		t, err := in.next()
		switch {
		case err != nil:
		case t.kind == sexpr.Close:
			return nil
		case t.kind == sexpr.Keyword && string(in.symbols.bytes(t.id)) == ":named":
			afterKeyword, err = false, in.nameTerm(value)
		case t.kind == sexpr.Keyword:
			afterKeyword = true
		case !afterKeyword:
			err = in.unexpected(t, "an attribute such as :named")
		case t.kind == sexpr.Open:
			afterKeyword, err = false, in.skipList()
		default:
			afterKeyword = false
		}
		if err != nil {
			return err
		}
	}
}

func (in *Interpreter) nameTerm(value idlsmt.Term) error {
	if in.sortsOnly {
		return in.fault(":named cannot be used in a function with parameters")
	}
	name, err := in.newName()
	if err != nil {
		return err
	}
	if in.current.asks && in.proofs != nil {
		return in.beyond(in.fault(":named cannot be used in a query with certificates, since the script would not say whether it takes effect"))
	}
	in.symbols.declare(name, meaning{role: label, term: value})
	for ; in.wrappers < len(in.frames); in.wrappers++ {
		if state := in.frames[in.wrappers].state; state != inAnnotation && state != inLetBody {
			return nil
		}
	}
	in.topLabel = name
	return nil
}
