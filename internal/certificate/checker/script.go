package checker

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt/sexpr"
)

// script follows the commands of a problem, as docs/meaning.md defines them.
type script struct {
	terms
	names
	stack
	reading
	reader      *sexpr.Reader
	checks      int
	assumptions []literal // those of the latest check that were read
	understood  bool      // that is all of them, and the check is well formed
	questions   map[int]question
	hasReals    bool
	logic       string
	global      bool // declarations outlive their scope
	recursive   bool // a recursive definition has done so
	exited      bool
}

// reading is the state within one command.
type reading struct {
	depth      int
	sortsOnly  bool // it is the body of a macro that is being defined
	seesGroups bool // it is an objective, in which a group of wishes is a term
	groupsUsed []string
	expanded   map[expansion]value
}

// stack only grows within a scope, so a copy of it is a snapshot.
type stack struct {
	assertions []literal
	costs      []cost
	closed     []string // the groups of wishes that an objective has used
	lacking    bool     // a command that may constrain the problem has failed, or was not read
	scopes     []scope
}

type scope struct {
	before   stack
	levels   number
	open     number // levels, with those of the outer scopes
	bindings int
}

func newScript(text io.Reader, g grid) *script {
	return &script{terms: newTerms(g), names: newNames(), reader: sexpr.NewReader(text), questions: map[int]question{}}
}

var (
	checkCommands = strings.Fields("check-sat check-sat-assuming check-sat-using")
	// constraining is the commands that add to the problem.
	constraining = strings.Fields("assert assert-soft block-model-values minimize maximize minmax maxmin define-fun-rec define-funs-rec")
	// passive is the commands that leave the problem as it is, beside those that start with get-.
	passive = strings.Fields("echo eval set-info set-initial-value load-objective-model model-add model-del")
)

// advance runs commands up to and including a check, or to the end.
func (s *script) advance(check int) error {
	for s.checks < check && !s.exited {
		command, damaged, err := readCommand(s.reader)
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case command.Kind == sexpr.Open:
			s.follow(&command, damaged)
		default:
			s.lacking = s.lacking || isConstraint(&command)
		}
	}
	return nil
}

func isConstraint(e *sexpr.Expr) bool {
	return e.Kind == sexpr.Symbol && slices.Contains(constraining, e.Text)
}

// hasConstraint also finds one that a misplaced parenthesis has put inside another command.
func hasConstraint(command *sexpr.Expr) bool {
	for e := range parts(command) {
		if len(e.List) > 0 && isConstraint(&e.List[0]) {
			return true
		}
	}
	return false
}

// largeScript is a number of nodes from which a solver may be near its limits on size.
const largeScript = 1 << 20

func (s *script) follow(command *sexpr.Expr, damaged bool) {
	name, bound, opaque := head(command), len(s.bindings), s.opaque
	s.startTerm()
	s.doubt = false
	isCheck := slices.Contains(checkCommands, name)
	if isCheck {
		s.checks++
		s.assumptions, s.understood = nil, false
	}
	failure := attempt(func() {
		require(!damaged || name == "check-sat-using", "some text is no token") // nobody reads a tactic
		s.run(name, command)
	})
	if failure == nil {
		if s.doubt || s.opaque > opaque || s.made > largeScript {
			s.doubtSince(name, bound)
		}
		if isCheck {
			s.noteQuestion()
		}
		return
	}
	s.unbind(bound)
	s.lacking = s.lacking || hasConstraint(command)
	s.recursive = s.recursive || s.global && strings.HasSuffix(name, "-rec")
	if failure.illFormed {
		s.withhold(command)
		return
	}
	s.contest(command)
	if name == "define-fun" && len(command.List[2].List) > 0 {
		s.contestOperators(command)
	}
}

// doubtSince follows a command that a solver may have refused. It refuses no declaration.
func (s *script) doubtSince(command string, bound int) {
	for i := bound; i < len(s.bindings) && !strings.HasPrefix(command, "declare-"); i++ {
		s.bindings[i].standing = max(s.bindings[i].standing, doubtful)
	}
}

func (s *script) run(name string, command *sexpr.Expr) {
	args := command.List[min(1, len(command.List)):]
	switch name {
	case "assert":
		arity(args, 1)
		s.assert(s.eval(&args[0]).as(boolSort))
	case "check-sat":
		s.check(args)
	case "check-sat-assuming":
		arity(args, 1)
		s.check(listOf(&args[0]))
	case "check-sat-using":
		require(len(args) > 0 && (args[0].Kind == sexpr.Open || args[0].Kind == sexpr.Symbol), "expected a tactic")
		s.lacking = s.lacking || hasConstraint(command)
		s.check(nil)
	case "minimize", "maximize", "minmax", "maxmin":
		s.addObjective(name, args)
	case "assert-soft":
		s.wish(args)
	case "push":
		s.openScope(levelsOf(args))
	case "pop":
		s.pop(levelsOf(args))
	case "reset-assertions":
		arity(args, 0)
		s.resetAssertions()
	case "reset":
		arity(args, 0)
		s.stack, s.names = stack{}, newNames()
		s.logic, s.global, s.recursive = "", false, false
	case "exit":
		arity(args, 0)
		s.exited = true
	default:
		s.runDeclaration(name, command, args)
	}
}

func (s *script) runDeclaration(name string, command *sexpr.Expr, args []sexpr.Expr) {
	switch name {
	case "declare-const":
		arity(args, 2)
		s.declare(&args[0], nil, &args[1])
	case "declare-fun":
		arity(args, 3)
		s.declare(&args[0], listOf(&args[1]), &args[2])
	case "define-const":
		arity(args, 3)
		s.define(&args[0], nil, &args[1], &args[2])
	case "define-fun":
		arity(args, 4)
		s.define(&args[0], listOf(&args[1]), &args[2], &args[3])
	case "define-sort":
		s.defineSort(args)
	case "declare-datatype":
		arity(args, 2)
		s.enumeration(&args[0], args[1].List)
	case "declare-datatypes":
		arity(args, 2)
		s.declareDatatypes(listOf(&args[0]), listOf(&args[1]))
	case "set-logic":
		arity(args, 1)
		s.setLogic(nameOf(&args[0]))
	case "set-option":
		arity(args, 2)
		s.setOption(&args[0], args[1].Text)
		s.passOver(command)
	case "declare-sort", "declare-sort-parameter":
		require(false, "the command is not in the language")
	case "define-fun-rec", "define-funs-rec", "block-model-values":
		readable(false, "the command is not read")
	default:
		s.lacking = s.lacking || !slices.Contains(passive, name) && !strings.HasPrefix(strings.ToLower(name), "get-")
		s.passOver(command)
	}
}

// passOver is for a command that is not read. Whether its :named takes effect can depend on there being a model.
func (s *script) passOver(command *sexpr.Expr) {
	s.lacking = s.lacking || hasConstraint(command)
	if name := head(command); name == "get-value" || name == "eval" || name == "set-initial-value" {
		s.contest(command)
	} else {
		s.withhold(command)
	}
}

func (s *script) setOption(option *sexpr.Expr, value string) {
	if len(s.scopes) == 0 && (isKeyword(option, ":global-declarations") || isKeyword(option, ":global-decls")) {
		s.global = value == "true" || s.global && value != "false"
	}
}

func (s *script) assert(formula value) {
	if formula.unread {
		s.lacking = true
	} else {
		s.assertions = append(s.assertions, formula.literal)
	}
}

// check passes over the assumptions that it cannot read, since a refutation may not need them.
func (s *script) check(assumptions []sexpr.Expr) {
	var read []literal
	for i := range assumptions {
		failure := attempt(func() {
			if v := s.eval(&assumptions[i]).as(boolSort); !v.unread {
				read = append(read, v.literal)
			}
		})
		if failure != nil && failure.illFormed {
			panic(failure)
		}
		if failure != nil {
			s.startTerm()
			s.doubt = true
			s.contest(&assumptions[i])
		}
	}
	s.assumptions, s.understood = read, len(read) == len(assumptions)
}

func (s *script) startTerm() {
	s.reading = reading{}
	s.horizon, s.locals = 0, map[string][]value{}
}

// isWhole reports whether all that the latest check asks has been read, as a claim about a model needs.
func (s *script) isWhole() bool { return s.understood && !s.lacking && !s.recursive }

func levelsOf(args []sexpr.Expr) number {
	if len(args) == 0 {
		return one
	}
	require(len(args) == 1 && args[0].Kind == sexpr.Numeral, "expected a number of levels")
	return parseNumber(args[0].Text)
}

func (s *script) openScope(levels number) {
	if levels == zero {
		return
	}
	open := levels
	if len(s.scopes) > 0 {
		open = open.plus(s.scopes[len(s.scopes)-1].open)
	}
	require(open.big().IsUint64(), "too many levels are open")
	s.scopes = append(s.scopes, scope{s.stack, levels, open, len(s.bindings)})
}

func (s *script) pop(levels number) {
	if levels == zero {
		return
	}
	last := len(s.scopes)
	for zero.less(levels) {
		require(last > 0, "too few scopes are open")
		last--
		levels = levels.minus(s.scopes[last].levels)
	}
	to := s.scopes[last]
	s.stack = to.before
	if !s.global {
		s.unbind(to.bindings)
	}
	s.openScope(levels.negated())
}

func (s *script) resetAssertions() {
	s.stack = stack{}
	if !s.global {
		s.retired = len(s.bindings)
		s.epoch++
		s.recursive = false
	}
}
