package smtlib

import (
	"fmt"
	"strings"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/sexpr"
)

// indexedOperator is one that is written (_ name index ...). Its indices go first among its arguments.
type indexedOperator struct {
	name     string
	relation symbolID // of a count, to its first index
	weighted bool
}

const (
	divisible = iota
	tester
)

// The counts are Z3's.
var indexedOperators = [...]indexedOperator{
	divisible: {name: "divisible"}, tester: {name: "is"},
	{"at-most", opLe, false}, {"at-least", opGe, false}, {"pble", opLe, true}, {"pbge", opGe, true}, {"pbeq", opEq, true},
}

// openIndexed reads an operator that starts with a parenthesis.
func (in *Interpreter) openIndexed(f *frame) error {
	read := []token{{kind: sexpr.Open}}
	for len(read) < 3 && (len(read) == 1 || read[1].kind == sexpr.Symbol && read[1].id == wordIndexed) {
		t, err := in.next()
		if err != nil {
			return err
		}
		read = append(read, *t)
	}
	for i, op := range indexedOperators {
		if len(read) == 3 && read[2].kind == sexpr.Symbol && string(in.symbols.bytes(read[2].id)) == op.name {
			f.state, f.head = inIndexed, symbolID(i)
			return in.indices(f)
		}
	}
	return in.notAnOperator(*f, read)
}

func (in *Interpreter) indices(f *frame) error {
	for ; ; f.macro++ {
		t, err := in.next()
		var index idlsmt.Term
		switch {
		case err != nil || t.kind == sexpr.Close:
			return err
		case f.head == tester:
			index, err = in.testedConstructor(t)
		case t.kind == sexpr.Numeral:
			index, err = in.literal(t)
		case t.kind == sexpr.Symbol && isNegativeNumeral(in.symbols.name(t.id)):
			index, err = in.numeral(t.id)
		default:
			err = in.unexpected(t, "a numeral")
		}
		if err != nil {
			return err
		}
		in.args = append(in.args, index)
		if len(in.args) > maxOpenArguments {
			return in.tooMany(maxOpenArguments, "arguments of unfinished applications")
		}
	}
}

// testedConstructor also takes (red () Colour), as Z3 prints it.
func (in *Interpreter) testedConstructor(t *token) (_ idlsmt.Term, err error) {
	signed := t.kind == sexpr.Open
	if signed {
		t, err = in.next()
		if err != nil {
			return idlsmt.Term{}, err
		}
	}
	var m meaning
	if t.kind == sexpr.Symbol {
		m = in.meaningOf(t)
	}
	switch {
	case m.role >= withheld:
		err = in.noMeaning(t, m.role)
	case m.role != constructor:
		err = in.unexpected(t, "a constructor")
	case signed:
		err = in.skipList()
	}
	return m.term, err
}

// openTester takes Z3's is-red for (_ is red).
func (in *Interpreter) openTester(f *frame, head *token) error {
	name, found := strings.CutPrefix(in.symbols.name(f.head), "is-")
	if !found {
		return in.notAFunction(head)
	}
	// In a macro's body, the constructor is captured right after the tester.
	id := in.symbols.intern([]byte(name))
	m := in.symbols.list[id].meaning
	if head.captured {
		m = in.symbols.captures[head.value+1].meaning
	} else if in.sortsOnly {
		in.symbols.captures = append(in.symbols.captures, capture{name: id, meaning: m})
	}
	switch {
	case m.role >= withheld:
		return in.noMeaning(head, m.role)
	case m.role != constructor:
		return in.notAFunction(head)
	}
	f.state, f.head, f.macro = inIndexed, tester, 1
	in.args = append(in.args, m.term)
	return nil
}

func (in *Interpreter) applyIndexed(f *frame, all []idlsmt.Term) (idlsmt.Term, error) {
	s, op, indices, args := in.solver, indexedOperators[f.head], all[:f.macro], all[f.macro:]
	want, needed := boolSort, 1
	switch {
	case op.weighted:
		needed += len(args)
	case f.head <= tester && len(args) != 1:
		return idlsmt.Term{}, fmt.Errorf("%s takes 1 argument, not %d", op.name, len(args))
	}
	if len(indices) != needed {
		return idlsmt.Term{}, fmt.Errorf("%s needs %d indices here, not %d", op.name, needed, len(indices))
	}
	if f.head <= tester {
		want = sortOf(indices[0])
	}
	for i, arg := range args {
		if !want.takes(arg) {
			return idlsmt.Term{}, in.wrongSort(i, op.name, want, arg)
		}
	}
	var result idlsmt.Term
	switch {
	case in.sortsOnly:
		result = s.Bool(true)
	case f.head == divisible:
		result = s.Eq(s.Mod(args[0], indices[0]), s.Int(0))
	case f.head == tester:
		result = s.Eq(args[0], indices[0])
	default:
		for i := range args {
			weight := s.Int(1)
			if op.weighted {
				weight = indices[1+i]
			}
			args[i] = s.Ite(args[i], weight, s.Int(0))
		}
		result = applyBinary(s, op.relation, s.Add(args...), indices[0])
	}
	return result, result.Err()
}
