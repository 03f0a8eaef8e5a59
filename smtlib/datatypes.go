package smtlib

import (
	"cmp"
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/sexpr"
)

// enumeration is a datatype without fields.
type enumeration struct {
	name   string
	values []idlsmt.Term
	names  []string // of the values
}

func (in *Interpreter) declareDatatype() error {
	in.startRecording()
	name, err := in.newSort()
	if err == nil {
		err = in.expectOpen("a list of constructors")
	}
	if err == nil {
		err = in.constructors(name)
	}
	return in.finishDatatypes(err)
}

func (in *Interpreter) declareDatatypes() error {
	in.startRecording()
	var names []symbolID
	err := in.listOfLists("a list of sorts such as ((Colour 0))", func() error {
		name, err := in.newSort()
		if err != nil {
			return err
		}
		names = append(names, name)
		if slices.Index(names, name) < len(names)-1 {
			return in.fault("the sort %s is already defined", in.symbolText(name))
		}
		if arity, err := in.expect(sexpr.Numeral, "the number of parameters"); err != nil || !arity.small || arity.value != 0 {
			return cmp.Or(err, errUnsupported)
		}
		return in.expectClose()
	})
	if err != nil {
		return in.finishDatatypes(err)
	}
	declared := 0
	err = in.listOfLists("a list of datatypes", func() error {
		declared++
		switch {
		case len(names) == 0: // Z3's older form starts each with its name
			name, err := in.newSort()
			if err != nil {
				return err
			}
			return in.constructors(name)
		case declared > len(names):
			return in.fault("there are more datatypes than sorts")
		}
		return in.constructors(names[declared-1])
	})
	if err == nil && declared < len(names) {
		err = in.fault("the sort %s has no constructors", in.symbolText(names[declared]))
	}
	return in.finishDatatypes(err)
}

// listOfLists calls read after the opening parenthesis of each inner list. A bare name in their place is a parameter.
func (in *Interpreter) listOfLists(what string, read func() error) error {
	err := in.expectOpen(what)
	for err == nil {
		var t *token
		t, err = in.next()
		switch {
		case err != nil || t.kind == sexpr.Close:
			return err
		case t.kind == sexpr.Symbol:
			err = errUnsupported
		case t.kind != sexpr.Open:
			err = in.unexpected(t, what)
		default:
			err = read()
		}
	}
	return err
}

func (in *Interpreter) finishDatatypes(err error) error {
	in.binding.everySymbol = true
	for _, t := range in.stopRecording() { // those that were read count as those that will be skipped do
		if t.kind == sexpr.Symbol {
			in.binding.names = append(in.binding.names, in.symbols.name(t.id))
			in.binding.sorts = append(in.binding.sorts, in.symbols.name(t.id))
		}
	}
	switch {
	case errors.Is(err, errUnsupported):
		return in.unsupported()
	case err != nil:
		return err
	}
	return in.finish()
}

// constructors reads the rest of their list, and declares the sort.
func (in *Interpreter) constructors(sortName symbolID) error {
	var names []symbolID
	for {
		t, err := in.next()
		if err != nil {
			return err
		}
		if t.kind == sexpr.Close {
			break
		}
		name, err := in.constructor(t)
		if err != nil {
			return err
		}
		names = append(names, name)
		in.symbols.declare(name, meaning{role: constructor})
	}
	if len(names) == 0 {
		return in.fault("the sort %s has no constructors", in.symbolText(sortName))
	}
	e := &enumeration{name: in.symbolText(sortName), values: in.solver.Enumeration(len(names))}
	for i, name := range names {
		in.symbols.list[name].term, e.names = e.values[i], append(e.names, in.symbolText(name))
	}
	in.symbols.enumerations[sortOf(e.values[0])] = e
	in.symbols.addAlias(alias{name: sortName, target: sortValue{sort: sortOf(e.values[0])}, declares: true})
	return nil
}

// constructor reads (name) or a bare name, and fails with errUnsupported at a field or a parameter.
func (in *Interpreter) constructor(t *token) (symbolID, error) {
	switch {
	case t.kind == sexpr.Symbol && t.id == wordPar && !t.quoted:
		return 0, errUnsupported
	case t.kind == sexpr.Symbol:
		return in.freeName(t)
	case t.kind != sexpr.Open:
		return 0, in.unexpected(t, "a constructor such as (red)")
	}
	name, err := in.newName()
	if err != nil {
		return 0, err
	}
	t, err = in.next()
	if err == nil && t.kind != sexpr.Close {
		err = errUnsupported
	}
	return name, err
}

// A match keeps its subject among the arguments, and then each case as a condition and a value.

// matchCase takes the subject or the value of a case, and reads on to the next
// value. At the end of the match, it returns the value of that.
func (in *Interpreter) matchCase(f *frame, value idlsmt.Term) (_ idlsmt.Term, complete bool, err error) {
	in.args = append(in.args, value)
	args := in.args[f.base:]
	switch {
	case len(args) > 1:
		in.unbind(f.macro)
		err = in.expectClose()
	case value.Enum() == 0:
		err = faultAt(f.pos, "match needs a member of an enumeration, not %s", in.sortName(sortOf(value)))
	default:
		err = in.expectOpen("a list of cases")
	}
	if err != nil {
		return value, false, err
	}
	t, err := in.next()
	switch {
	case err != nil:
	case t.kind == sexpr.Close:
		in.args = in.args[:f.base]
		value, err = in.joinCases(f, args)
		if err == nil {
			return value, true, in.expectClose()
		}
	case t.kind == sexpr.Open:
		err = in.pattern(f, args[0])
	default:
		err = in.unexpected(t, "a case such as (red 1)")
	}
	return value, false, err
}

func (in *Interpreter) pattern(f *frame, subject idlsmt.Term) error {
	t, err := in.expect(sexpr.Symbol, "a constructor or a name")
	if err != nil {
		return err
	}
	m := in.meaningOf(t)
	if in.sortsOnly {
		in.symbols.captures[len(in.symbols.captures)-1].isPattern = true
	}
	if m.role >= withheld {
		return in.noMeaning(t, m.role)
	}
	if m.role == constructor && sortOf(m.term) == sortOf(subject) {
		in.args = append(in.args, m.term)
		return nil
	}
	in.args, in.locals = append(in.args, in.solver.Bool(true)), append(in.locals, local{name: t.id, value: subject})
	return in.bind(f.macro)
}

// joinCases takes the subject, and each pattern with its value. A pattern that is a formula fits all.
func (in *Interpreter) joinCases(f *frame, args []idlsmt.Term) (value idlsmt.Term, err error) {
	missing := map[idlsmt.Term]bool{}
	for _, member := range in.symbols.enumerations[sortOf(args[0])].values {
		missing[member] = true
	}
	for i := len(args) - 2; i > 0; i -= 2 {
		fits := args[i]
		delete(missing, fits)
		if fits.IsBool() {
			clear(missing)
		} else {
			fits = in.solver.Eq(args[0], fits)
		}
		if i == len(args)-2 {
			value = args[i+1]
			continue
		}
		value = in.solver.Ite(fits, args[i+1], value)
		if value.Err() != nil {
			return value, in.beyond(faultAt(f.pos, "the cases of match do not join: %v", value.Err()))
		}
	}
	if len(missing) > 0 {
		return value, faultAt(f.pos, "match has no case for some constructor of %s", in.sortName(sortOf(args[0])))
	}
	return value, nil
}
