package smtlib

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/sexpr"
)

func (in *Interpreter) needModel() error {
	if in.last.rejected {
		return faultAt(in.current.pos, "no model: a part of the problem was rejected")
	}
	if _, err := in.solver.Optima(); err != nil {
		return in.refusal(err)
	}
	return nil
}

// needOption reads the end of a command that works only with an option on.
func (in *Interpreter) needOption(on bool, option string) error {
	if err := in.expectClose(); err != nil {
		return err
	}
	if !on {
		return in.lacksOption(option)
	}
	return nil
}

func (in *Interpreter) lacksOption(option string) error {
	return faultAt(in.current.pos, "this command needs (set-option %s true)", option)
}

// valueText needs a model.
func (in *Interpreter) valueText(t idlsmt.Term) string {
	switch sortOf(t) {
	case boolSort:
		holds, _ := in.solver.Holds(t)
		return strconv.FormatBool(holds)
	case realSort:
		value, _ := in.solver.RealValue(t)
		return realText(value)
	}
	value, _ := in.solver.Value(t)
	if t.IsInt() {
		return integerText(value)
	}
	return in.symbols.enumerations[sortOf(t)].names[value.Int64()]
}

func realText(n *big.Rat) string {
	switch {
	case n.Sign() < 0:
		return "(- " + realText(new(big.Rat).Neg(n)) + ")"
	case n.IsInt():
		return n.Num().String() + ".0"
	}
	return "(/ " + n.Num().String() + ".0 " + n.Denom().String() + ".0)"
}

func integerText(n *big.Int) string {
	if n.Sign() < 0 {
		return "(- " + n.String()[1:] + ")"
	}
	return n.String()
}

func (in *Interpreter) replyList(items []string) { in.reply("(" + strings.Join(items, " ") + ")") }

// valueOf needs a model.
func (in *Interpreter) valueOf(t idlsmt.Term) idlsmt.Term {
	switch sortOf(t) {
	case boolSort:
		holds, _ := in.solver.Holds(t)
		return in.solver.Bool(holds)
	case realSort:
		value, _ := in.solver.RealValue(t)
		return in.solver.Real(value)
	}
	value, _ := in.solver.Value(t)
	if t.IsInt() {
		return in.solver.BigInt(value)
	}
	return in.symbols.enumerations[sortOf(t)].values[value.Int64()]
}

// termsInModel reads a list of terms that are to be evaluated.
func (in *Interpreter) termsInModel(visit func(text string, t idlsmt.Term) error) error {
	if err := in.expectOpen("a list of terms"); err != nil {
		return err
	}
	if err := in.needModel(); err != nil {
		return err
	}
	for {
		in.startRecording()
		t, err := in.next()
		if err != nil || t.kind == sexpr.Close {
			return err
		}
		value, err := in.termFrom(t)
		if err == nil {
			err = visit(in.spell(in.stopRecording()...), value)
		}
		if err != nil {
			return err
		}
	}
}

func (in *Interpreter) getValue() error {
	var texts []string
	var terms []idlsmt.Term
	err := in.termsInModel(func(text string, t idlsmt.Term) error {
		texts, terms = append(texts, text), append(terms, t)
		return nil
	})
	if err != nil {
		return err
	}
	in.stopRecording()
	return in.inModel(func() {
		for i, t := range terms {
			texts[i] = "(" + texts[i] + " " + in.valueText(t) + ")"
		}
		in.replyList(texts)
	})
}

// eval is Z3's command. Its options, such as :completion, make no difference to a model that is always complete.
func (in *Interpreter) eval() error {
	if err := in.needModel(); err != nil {
		return err
	}
	value, err := in.term()
	if err != nil {
		return err
	}
	t, err := in.next()
	if err == nil && t.kind != sexpr.Close && t.kind != sexpr.Keyword {
		err = in.unexpected(t, ")")
	}
	if err == nil {
		err = in.skipArguments()
	}
	if err == nil {
		in.reply(in.valueText(value))
	}
	return err
}

func (in *Interpreter) getModel() error { return in.inModel(in.replyModel) }

func (in *Interpreter) replyModel() {
	in.reply("(")
	for id := range in.symbols.inForce {
		switch sym := in.symbols.list[id]; {
		case sym.role == constant:
			fmt.Fprintf(in.out, "  (define-fun %s () %s %s)\n", in.symbolText(id), in.sortName(sortOf(sym.term)), in.valueText(sym.term))
		case sym.role == function && in.symbols.macros[sym.macro].table != nil:
			in.writeFunction(in.symbolText(id), &in.symbols.macros[sym.macro])
		}
	}
	in.reply(")")
}

func (in *Interpreter) getAssignment() error {
	if err := in.needOption(in.settings.produceAssignments, ":produce-assignments"); err != nil {
		return err
	}
	if err := in.needModel(); err != nil {
		return err
	}
	var pairs []string
	for id := range in.symbols.inForce {
		if sym := in.symbols.list[id]; sym.role == label && sym.term.IsBool() {
			pairs = append(pairs, "("+in.symbolText(id)+" "+in.valueText(sym.term)+")")
		}
	}
	in.replyList(pairs)
	return nil
}

func (in *Interpreter) getAssertions() error {
	err := in.needOption(in.settings.produceAssertions, ":produce-assertions")
	if err == nil {
		in.replyList(in.stack.texts)
	}
	return err
}

func (in *Interpreter) getUnsatCore() error {
	if err := in.needOption(in.settings.produceUnsatCores, ":produce-unsat-cores"); err != nil {
		return err
	}
	return in.replyCore(len(in.stack.named), func(i int) (string, idlsmt.Term) {
		return in.symbolText(in.stack.named[i].name), in.stack.named[i].formula
	})
}

func (in *Interpreter) getUnsatAssumptions() error {
	if err := in.needOption(in.settings.produceUnsatAssumptions, ":produce-unsat-assumptions"); err != nil {
		return err
	}
	return in.replyCore(len(in.last.assumptions), func(i int) (string, idlsmt.Term) {
		return in.last.assumptions[i].text, in.last.assumptions[i].formula
	})
}

// replyCore lists, for each formula of the core, the first of n candidates that stands for it.
func (in *Interpreter) replyCore(n int, candidate func(int) (string, idlsmt.Term)) error {
	core, err := in.solver.Core()
	if err != nil {
		return in.refusal(err)
	}
	needed := make(map[idlsmt.Term]bool, len(core))
	for _, t := range core {
		needed[t] = true
	}
	var items []string
	for i := range n {
		if text, formula := candidate(i); needed[formula] {
			items = append(items, text)
			delete(needed, formula)
		}
	}
	in.replyList(items)
	return nil
}
