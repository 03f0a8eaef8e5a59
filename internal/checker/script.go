package checker

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/idlsmt/idlsmt/sexpr"
)

// script follows the commands of a problem. As in the standard, one with an error changes nothing.
type script struct {
	terms
	symbols
	stack
	question
	reader      *sexpr.Reader
	checks      int
	assumptions []literal // of the latest check
	axioms      []literal // that functions give equal values for equal arguments
	hasReals    bool
	logic       string
	global      bool // declarations outlive their scope
	exited      bool
}

// question tells whether two checks are about the same problem, even if the script has been read again between them.
type question struct {
	changes    int    // to the stack
	assumed    string // the text of the assumptions
	understood bool   // the check has no error
}

// stack only grows within a scope, so a copy of it is a snapshot.
type stack struct {
	assertions []literal
	costs      []cost
	lacking    bool // a command that may constrain the problem has failed
	scopes     []scope
}

// cost is an objective to minimise, or a part of that of a group of soft assertions.
type cost struct {
	value
	group   *string
	maximum bool // it is the negative of the text's
}

type scope struct {
	before       stack
	levels       number
	declarations int
}

func newScript(text io.Reader, g grid) *script {
	return &script{terms: newTerms(g), symbols: newSymbols(), reader: sexpr.NewReader(text)}
}

// advance runs commands up to and including a check, or to the end.
func (s *script) advance(check int) error {
	for s.checks < check && !s.exited {
		command, err := s.reader.Read()
		for isSyntax(err) && s.reader.Depth() > 0 {
			if _, next := s.reader.Next(); next != nil && !isSyntax(next) {
				err = next
			}
		}
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil && !isSyntax(err):
			return err
		}
		name, declarations, before := head(&command), len(s.declared), s.stack
		s.depth, s.horizon, s.locals = 0, 0, map[string][]value{}
		if slices.Contains([]string{"check-sat", "check-sat-assuming", "check-sat-using"}, name) {
			s.checks, s.assumptions, s.understood = s.checks+1, nil, false
		}
		if err != nil || command.Kind == sexpr.Open && attempt(func() { s.run(name, command.List[min(1, len(command.List)):]) }) != "" {
			s.undeclare(declarations)
			s.lacking = s.lacking || !isHarmless(name)
		} else if len(s.assertions) != len(before.assertions) || len(s.costs) != len(before.costs) {
			s.changes++
		}
	}
	return nil
}

// isHarmless holds for the commands that constrain nothing.
func isHarmless(command string) bool {
	kind, _, _ := strings.Cut(command, "-")
	return slices.Contains(strings.Fields("get set declare define check model echo eval push pop reset exit"), kind)
}

func isSyntax(err error) bool {
	_, is := errors.AsType[*sexpr.Error](err)
	return is
}

func head(e *sexpr.Expr) string {
	if len(e.List) == 0 || e.List[0].Kind != sexpr.Symbol {
		return ""
	}
	return e.List[0].Text
}

func arity(args []sexpr.Expr, n int) { require(len(args) == n, "wrong number of arguments") }

func (s *script) run(command string, args []sexpr.Expr) {
	switch command {
	case "assert":
		arity(args, 1)
		s.assertions = append(s.assertions, s.eval(&args[0]).formula())
	case "check-sat", "check-sat-assuming", "check-sat-using":
		s.check(command, args)
	case "minimize", "maximize":
		require(len(args) > 0, "expected an objective")
		c := cost{value: s.eval(&args[0]).numeric(), maximum: command == "maximize"}
		if c.maximum {
			c.linear = c.times(minusOne)
		}
		s.costs = append(s.costs, c)
	case "assert-soft":
		s.wish(args)
	case "push":
		if levels := levelsOf(args); levels != zero {
			s.scopes = append(s.scopes, scope{s.stack, levels, len(s.declared)})
		}
	case "pop":
		s.pop(levelsOf(args))
	case "reset-assertions":
		arity(args, 0)
		if s.stack = (stack{}); !s.global {
			s.retired = len(s.declared)
		}
	case "reset":
		arity(args, 0)
		s.stack, s.symbols, s.axioms, s.logic, s.global = stack{}, newSymbols(), nil, "", false
	case "set-logic":
		if arity(args, 1); s.logic == "" {
			s.logic = args[0].Text
		}
	case "set-option":
		if len(args) == 2 && (args[0].Text == ":global-declarations" || args[0].Text == ":global-decls") && len(s.scopes) == 0 {
			s.global = args[1].Text == "true" || s.global && args[1].Text != "false"
		}
	case "exit":
		s.exited = len(args) == 0
	default:
		s.declaration(command, args)
	}
}

func (s *script) check(command string, args []sexpr.Expr) {
	switch command {
	case "check-sat-assuming":
		arity(args, 1)
		args = args[0].List
	case "check-sat-using":
		args = nil
	}
	s.assumptions = formulasOf(s.evalAll(args))
	s.assumed, s.understood = string(spell(nil, args)), true
}

func spell(text []byte, list []sexpr.Expr) []byte {
	for _, e := range list {
		text = append(spell(strconv.AppendQuote(append(text, byte(e.Kind)), e.Text), e.List), ')')
	}
	return text
}

func (s *script) wish(args []sexpr.Expr) {
	require(len(args)%2 == 1, "expected a formula and attributes")
	formula, weight, group := s.eval(&args[0]).formula(), integer(linear{constant: one}), ""
	for i := 1; i < len(args); i += 2 {
		if args[i].Text == ":id" {
			group = "|" + args[i+1].Text
		} else {
			weight = s.eval(&args[i+1]).numeric()
			require((args[i].Text == ":weight" || args[i].Text == ":dweight") && weight.isConstant(), "expected a weight")
		}
	}
	s.costs = append(s.costs, cost{value: s.either(formula, integer(linear{}), weight), group: &group})
}

func levelsOf(args []sexpr.Expr) number {
	if len(args) == 0 {
		return one
	}
	require(len(args) == 1 && args[0].Kind == sexpr.Numeral, "expected a number of levels")
	return parseNumber(args[0].Text)
}

func (s *script) pop(levels number) {
	if levels == zero {
		return
	}
	last := len(s.scopes)
	for ; zero.less(levels); levels = levels.minus(s.scopes[last].levels) {
		require(last > 0, "too few scopes are open")
		last--
	}
	to := s.scopes[last]
	if s.stack = to.before; !s.global {
		s.undeclare(to.declarations)
	}
	if to.levels = levels.negated(); to.levels != zero {
		s.scopes = append(s.scopes, to)
	}
}
