package smtlib

import (
	"errors"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/sexpr"
)

// A failed command changes nothing, with one exception. If it set out to bind a name, later commands
// mean that binding by it. They must not get a retired or built-in meaning in its place.

// binding is the names that the current command sets out to bind.
type binding struct {
	ids          []symbolID // those that were read
	names, sorts []string   // the others
	outcome      role       // what they become if it fails
	everySymbol  bool       // any that is skipped may be one, as in a datatype
	afterNamed   bool       // the last token that was skipped is :named
}

func (b *binding) start() { *b = binding{ids: b.ids[:0], outcome: withheld} }

// beyond notes that the current command fails for a reason that need not make it ill formed, and returns err.
func (in *Interpreter) beyond(err error) error {
	in.binding.outcome = max(in.binding.outcome, refused)
	return err
}

// cannotBuild is beyond if the cause is the solver's, and not a fault in the arguments that was found here.
func (in *Interpreter) cannotBuild(cause, err error) error {
	if errors.Is(cause, idlsmt.ErrSort) || errors.Is(cause, idlsmt.ErrNotDifference) || errors.Is(cause, idlsmt.ErrTooLarge) {
		return in.beyond(err)
	}
	return err
}

// noteSkipped is told of each token that is passed over.
func (in *Interpreter) noteSkipped(kind sexpr.Kind) {
	b := &in.binding
	if kind == sexpr.Symbol && (b.afterNamed || b.everySymbol) {
		b.names = append(b.names, string(in.reader.Text()))
	}
	if kind == sexpr.Symbol && b.everySymbol {
		b.sorts = append(b.sorts, string(in.reader.Text()))
	}
	b.afterNamed = kind == sexpr.Keyword && string(in.reader.Text()) == ":named"
}

// withdraw undoes what a failed command has declared, and withholds its names.
func (in *Interpreter) withdraw() {
	b := &in.binding
	if in.current.asks && in.proofs != nil {
		b.outcome = refused // a checker does not read a query, and so cannot tell why it fails
	}
	for _, id := range b.ids {
		b.names = append(b.names, in.symbols.name(id))
	}
	in.symbols.undo(in.current.mark)
	for _, name := range b.names {
		id := in.symbols.intern([]byte(name))
		old := in.symbols.list[id].meaning
		isBuiltIn := opOldImplies <= id && id <= lastOperator && in.mayDefine(id)
		isCore := id < opOldImplies || id == wordTrue || id == wordFalse
		if !isCore && old.isFree() && (old.retired || old.role < b.outcome && (isBuiltIn || b.outcome >= refused)) {
			in.symbols.declare(id, meaning{role: b.outcome})
		}
	}
	for _, name := range b.sorts {
		id := in.symbols.intern([]byte(name))
		if index := in.symbols.aliasOf[id]; index <= in.symbols.retiredAliases && (index > 0 || id == wordReal) {
			in.symbols.addAlias(alias{name: id, withheld: true})
		}
	}
	b.start()
	in.symbols.tidy(in.current.mark)
	in.current.mark = in.symbols.mark()
}

// noMeaning is the error for the use of a withheld name.
func (in *Interpreter) noMeaning(t *token, r role) error {
	if r == recursive {
		return in.beyond(in.fault("%s has a recursive definition, which is not supported", in.brief(*t)))
	}
	return in.beyond(in.fault("%s has no meaning, since the command that declares or defines it has failed", in.brief(*t)))
}
