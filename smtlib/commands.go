package smtlib

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt/sexpr"
)

type command struct {
	name string
	// run reads the rest of the command, and replies unless it fails. It is nil
	// for a command that makes no sense here.
	run func(*Interpreter) error
	// asks says that the terms it builds are not needed afterwards.
	asks bool
	// constrains says that later checks answer a different question if it fails.
	constrains bool
	// quiet says that it has no reply of its own and leaves the scopes alone, so that held assertions can wait.
	quiet bool
}

// commandAssert is the first of the table.
const commandAssert = firstCommand

// standardCommands counts those at the start of the table, which are reserved words.
const standardCommands = 32

var commandTable []command

func commands() []command { return commandTable }

// The handlers refer to the table, so it cannot be initialised where it is declared.
func init() {
	type in = Interpreter
	commandTable = []command{
		{name: "assert", run: (*in).assert, constrains: true, quiet: true},
		{name: "check-sat", run: (*in).checkSat},
		{name: "check-sat-assuming", run: (*in).checkSatAssuming},
		{name: "declare-const", run: (*in).declareConst, quiet: true},
		{name: "declare-datatype", run: (*in).declareDatatype},
		{name: "declare-datatypes", run: (*in).declareDatatypes},
		{name: "declare-fun", run: (*in).declareFun, quiet: true},
		{name: "declare-sort", run: (*in).declareSort},
		{name: "declare-sort-parameter"},
		{name: "define-const", run: (*in).defineConst, quiet: true},
		{name: "define-fun", run: (*in).defineFun, quiet: true},
		{name: "define-fun-rec", run: (*in).defineRecursive, constrains: true},
		{name: "define-funs-rec", run: (*in).defineRecursive, constrains: true},
		{name: "define-sort", run: (*in).defineSort, quiet: true},
		{name: "echo", run: (*in).echo},
		{name: "exit", run: (*in).exit},
		{name: "get-assertions", run: (*in).getAssertions},
		{name: "get-assignment", run: (*in).getAssignment},
		{name: "get-info", run: (*in).getInfo},
		{name: "get-model", run: (*in).getModel},
		{name: "get-option", run: (*in).getOption},
		{name: "get-proof"},
		{name: "get-unsat-assumptions", run: (*in).getUnsatAssumptions},
		{name: "get-unsat-core", run: (*in).getUnsatCore},
		{name: "get-value", run: (*in).getValue, asks: true},
		{name: "pop", run: (*in).pop},
		{name: "push", run: (*in).push},
		{name: "reset", run: (*in).reset},
		{name: "reset-assertions", run: (*in).resetAssertions},
		{name: "set-info", run: (*in).setInfo, quiet: true},
		{name: "set-logic", run: (*in).setLogic},
		{name: "set-option", run: (*in).setOption},

		{name: "minimize", run: (*in).minimize, constrains: true, quiet: true},
		{name: "maximize", run: (*in).maximize, constrains: true, quiet: true},
		{name: "assert-soft", run: (*in).assertSoft, constrains: true, quiet: true},
		{name: "get-objectives", run: (*in).getObjectives},
		{name: "block-model-values", run: (*in).blockModelValues, constrains: true},
		{name: "check-sat-using", run: (*in).checkSatUsing},
		{name: "eval", run: (*in).eval, asks: true},
		{name: "model-add", run: (*in).ignore},
		{name: "model-del", run: (*in).ignore},
		{name: "set-initial-value", run: (*in).setInitialValue, quiet: true},
		{name: "minmax", run: (*in).minmax, constrains: true, quiet: true},
		{name: "maxmin", run: (*in).maxmin, constrains: true, quiet: true},
		{name: "load-objective-model", run: (*in).loadObjectiveModel},
	}
}

// command runs the next command. After a fault in it, nothing has changed, and
// the reader is at its end.
func (in *Interpreter) command(ctx context.Context) error {
	if err := in.findCommand(); err != nil {
		return err
	}
	in.current = running{ctx: ctx, pos: in.reader.Pos(), mark: in.symbols.mark(), mayAssert: true}
	in.binding.start()
	head, err := in.expect(sexpr.Symbol, "the name of a command")
	if err == nil {
		err = in.dispatch(head)
	}
	in.recording = false
	in.forgetCalls()
	if err == nil {
		in.symbols.tidy(in.current.mark)
		return nil
	}
	if in.current.mayAssert || in.stoppedAtConstraint() {
		in.dropAssertion()
	}
	in.noteSkipped(in.recent[(in.count-1)%uint32(len(in.recent))].kind) // the token at fault
	skipErr := in.skipCommand()
	in.withdraw()
	return cmp.Or(skipErr, err)
}

// stoppedAtConstraint reports whether the latest token starts a constraint inside another command.
func (in *Interpreter) stoppedAtConstraint() bool {
	t := in.recent[(in.count-1)%uint32(len(in.recent))]
	before := in.recent[(in.count-2)%uint32(len(in.recent))]
	// Only the ID is read, since the command may have forgotten its own names by now.
	index := int(t.id - firstCommand)
	isCommand := t.kind == sexpr.Symbol && !t.quoted && index >= 0 && index < len(commands())
	return isCommand && (t.id == commandAssert || before.kind == sexpr.Open) && commands()[index].constrains
}

// constrains reports whether a command of that name adds to the problem.
func constrains(name string) bool {
	return slices.ContainsFunc(commands(), func(c command) bool { return c.constrains && c.name == name })
}

// running describes the command in progress.
type running struct {
	ctx        context.Context
	pos        sexpr.Pos
	mark       symbolMark
	mayAssert  bool // if it fails, an assertion or objective may be lost
	asks       bool // as in its command
	seesGroups bool // the name of a group of wishes is a term
	groupsUsed []string
	sums       []realSum
	inJunk     bool // text outside any command has been reported since the last one
}

// findCommand reads up to an opening parenthesis. It reports only the first of several stray tokens.
func (in *Interpreter) findCommand() error {
	for {
		kind, err := in.reader.Next()
		if kind == sexpr.Open || err != nil && !isFault(err) {
			return err
		}
		if word := string(in.reader.Text()); kind == sexpr.Symbol && (looksLikeAssert(word) || constrains(word)) {
			in.dropAssertion()
		}
		if !in.current.inJunk {
			in.current.inJunk = true
			if err == nil {
				err = in.fault("expected ( to start a command, found %.40s", in.reader.Text())
			}
			return err
		}
	}
}

func (in *Interpreter) dispatch(head *token) error {
	index := int(head.id - firstCommand)
	if index < 0 || index >= len(commands()) {
		return in.unknownCommand(head)
	}
	c := &commands()[index]
	in.current.mayAssert, in.current.asks = c.constrains, c.asks
	in.current.seesGroups = c.asks
	if in.proofs != nil && strings.HasPrefix(c.name, "check-sat") {
		in.proofs.Check++ // even if it has an error
	}
	if !c.quiet {
		in.settleHeld()
	}
	if c.run == nil {
		return in.unsupported()
	}
	var err error
	in.solver.Try(func() bool {
		err = c.run(in)
		declared := len(in.symbols.declarations) > in.current.mark.declarations || len(in.symbols.applied) > in.current.mark.applied
		if err == nil && declared && in.settings.globalDeclarations {
			in.solver.Keep()
		}
		return err == nil && (declared || !c.asks)
	})
	return err
}

func (in *Interpreter) unknownCommand(head *token) error {
	name := in.symbols.name(head.id)
	if name == "benchmark" {
		return in.fault("this is an SMT-LIB 1.2 benchmark: convert it to SMT-LIB 2")
	}
	in.current.mayAssert = !strings.HasPrefix(strings.ToLower(name), "get-")
	return in.fault("unknown command %s%s", in.brief(*head), in.caseHint(head.id))
}

// looksLikeAssert allows for another case, a suffix or a slip of the keys.
func looksLikeAssert(name string) bool {
	const longest = len("assert") + 1
	name = strings.ToLower(name[:min(len(name), longest+1)])
	missing := "assert"
	for _, c := range name {
		missing = strings.Replace(missing, string(c), "", 1)
	}
	return strings.HasPrefix(name, "assert") || len(name) <= longest && len(missing) <= 1
}

func isFault(err error) bool {
	var fault *sexpr.Error
	return errors.As(err, &fault)
}

func causeOf(err error) string {
	var fault *sexpr.Error
	if errors.As(err, &fault) {
		return fault.Cause
	}
	return err.Error()
}

// skipCommand reads on to the end of a command that has failed already. If a )
// is misplaced, that takes an assertion with it.
func (in *Interpreter) skipCommand() error {
	for in.reader.Depth() > 0 {
		kind, err := in.reader.Next()
		if err != nil && !isFault(err) {
			return err
		}
		in.notePassing(kind)
		in.noteSkipped(kind)
	}
	return nil
}

// notePassing is told of each token that is skipped, in case it is a command that adds to the problem.
func (in *Interpreter) notePassing(kind sexpr.Kind) {
	if kind == sexpr.Symbol && !in.reader.Quoted() && constrains(string(in.reader.Text())) {
		in.dropAssertion()
	}
}

// skipArguments reads on to the end of a command that is fine unless it is
// unclosed. Its text is not looked at, so odd characters in it do no harm.
func (in *Interpreter) skipArguments() error {
	for opened := false; in.reader.Depth() > 0; {
		kind, err := in.reader.Next()
		if err != nil && (!isFault(err) || in.reader.Depth() == 0) {
			return err
		}
		if opened {
			in.notePassing(kind)
		}
		in.noteSkipped(kind)
		opened = kind == sexpr.Open
	}
	return nil
}

// finish ends a command that has no reply of its own.
func (in *Interpreter) finish() error {
	err := in.expectClose()
	if err == nil {
		in.acknowledge()
	}
	return err
}

func (in *Interpreter) unsupported() error {
	err := in.skipArguments()
	if err == nil {
		in.withdraw()
		in.reply("unsupported")
	}
	return err
}

// ignore serves what constrains nothing, such as Z3's model-add and model-del, which
// are notes on variables that its preprocessing removed.
func (in *Interpreter) ignore() error {
	err := in.skipArguments()
	if err == nil {
		in.acknowledge()
	}
	return err
}

func (in *Interpreter) echo() error {
	t, err := in.expect(sexpr.String, "a string")
	if err != nil {
		return err
	}
	text := in.spell(*t)
	err = in.expectClose()
	if err == nil {
		in.reply(text)
	}
	return err
}

func (in *Interpreter) exit() error {
	err := in.finish()
	in.exited = err == nil
	return err
}

// setInfo ignores its argument, so that :status cannot influence anything.
func (in *Interpreter) setInfo() error {
	if _, err := in.expect(sexpr.Keyword, "a keyword"); err != nil {
		return err
	}
	// At most one value may follow, or a missing ) would swallow the next commands.
	for values := 0; in.reader.Depth() > 0; {
		inside := in.reader.Depth() > 1
		kind, err := in.reader.Next()
		if err != nil {
			return err
		}
		if !inside && kind != sexpr.Close {
			values++
			if values > 1 && kind == sexpr.Open {
				return in.fault("set-info takes one value: a ) is missing")
			}
		}
	}
	in.acknowledge()
	return nil
}

func (in *Interpreter) setLogic() error {
	t, err := in.expect(sexpr.Symbol, "the name of a logic")
	if err != nil {
		return err
	}
	name := in.symbols.name(t.id)
	if err := in.expectClose(); err != nil {
		return err
	}
	if in.logic != "" {
		return faultAt(in.current.pos, "the logic is already set")
	}
	hasPart := func(part string) bool { return strings.Contains(name, part) }
	if slices.Contains([]string{"QF_UF", "QF_DT", "QF_UFDT", "QF_FD"}, name) || slices.ContainsFunc([]string{"ALL", "DL", "IA", "RA"}, hasPart) {
		in.logic = name
		in.acknowledge()
	} else {
		in.reply("unsupported")
	}
	return nil
}
