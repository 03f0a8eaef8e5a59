package smtlib

import (
	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/sexpr"
)

// local is a binding of a let or a parameter.
type local struct {
	name     symbolID
	shadowed int32 // the name's binding before this one
	depth    int32 // of macro expansion, where it is visible
	bound    bool  // the bindings of a let are parallel, and so wait for the last
	last     int32 // the recorded token that its term ends in
	value    idlsmt.Term
}

func (in *Interpreter) openLet() error {
	if err := in.expectOpen("a list of bindings"); err != nil {
		return err
	}
	if err := in.expectOpen("a binding such as (name term)"); err != nil {
		return err
	}
	return in.openBinding()
}

func (in *Interpreter) openBinding() error {
	name, err := in.expect(sexpr.Symbol, "a name to bind")
	if err == nil {
		in.locals = slab.Push(in.locals, local{name: name.id})
	}
	return err
}

// closeBinding takes the value of a binding, and moves on to the next or to the body.
func (in *Interpreter) closeBinding(f *frame, value idlsmt.Term) error {
	l := &in.locals[len(in.locals)-1]
	l.value, l.last = value, int32(len(in.recorded)-1)
	if err := in.expectClose(); err != nil {
		return err
	}
	t, err := in.next()
	switch {
	case err != nil:
		return err
	case t.kind == sexpr.Open:
		return in.openBinding()
	case t.kind != sexpr.Close:
		return in.unexpected(t, "a binding such as (name term)")
	}
	f.state = inLetBody
	return in.bind(f.base)
}

// bind makes the locals from base on visible.
func (in *Interpreter) bind(base int32) error {
	for i := base; int(i) < len(in.locals); i++ {
		l := &in.locals[i]
		sym := &in.symbols.list[l.name]
		if sym.local > base {
			return in.fault("%s is bound twice in one list", in.symbolText(l.name))
		}
		l.shadowed, l.depth, l.bound, sym.local = sym.local, in.depth, true, i+1
	}
	return nil
}

func (in *Interpreter) unbind(base int32) {
	for i := int32(len(in.locals) - 1); i >= base; i-- {
		if l := &in.locals[i]; l.bound {
			in.symbols.list[l.name].local = l.shadowed
		}
	}
	in.locals = in.locals[:base]
}
