package benchmarks

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/idlsmt/idlsmt/sexpr"
)

// maxScrambleDepth keeps the recursion over terms well within a goroutine's stack.
const maxScrambleDepth = 1 << 18

// Scramble copies an SMT-LIB script with one check-sat from r to w under new names, with its
// declarations, assertions, let bindings and the arguments of commutative operators in
// an order that depends on the seed alone. The copy has the same answer and no comments.
func Scramble(w io.Writer, r io.Reader, seed uint64) error {
	commands, err := readCommands(r)
	if err != nil {
		return err
	}
	s := scrambler{random: newRandom(seed), index: map[string]int{}, labels: map[string]*sexpr.Expr{}}
	for _, command := range commands {
		if err := s.scanCommand(command); err != nil {
			return err
		}
	}
	s.rename()
	commands = s.reorder(commands)
	var out bytes.Buffer
	for _, command := range commands {
		writeExpr(&out, command)
		out.WriteByte('\n')
	}
	_, err = out.WriteTo(w)
	return err
}

func faultAt(e *sexpr.Expr, format string, args ...any) error {
	return &sexpr.Error{Pos: e.Pos, Cause: fmt.Sprintf(format, args...)}
}

// head returns the symbol that opens a list, or "".
func head(e *sexpr.Expr) string {
	if len(e.List) == 0 || e.List[0].Kind != sexpr.Symbol {
		return ""
	}
	return e.List[0].Text
}

func isCheck(command *sexpr.Expr) bool {
	word := head(command)
	return word == "check-sat" || word == "check-sat-assuming" || word == "check-sat-using"
}

// readCommands reads up to the exit command, and insists on one check and no scopes.
func readCommands(r io.Reader) (commands []*sexpr.Expr, err error) {
	in := sexpr.NewReader(r)
	checked := false
	for len(commands) == 0 || head(commands[len(commands)-1]) != "exit" {
		command, err := in.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		switch word := head(&command); {
		case word == "":
			return nil, faultAt(&command, "expected a command")
		case word == "push" || word == "pop" || word == "reset" || word == "reset-assertions":
			return nil, faultAt(&command, "a script with %s cannot be scrambled", word)
		case word == "model-add": // it constrains nothing, and would give the old names away
			continue
		case isCheck(&command) && checked:
			return nil, faultAt(&command, "a script with a second check-sat cannot be scrambled")
		}
		if deep := tooDeep(&command, 0); deep != nil {
			return nil, faultAt(deep, "nested more than %d deep", maxScrambleDepth)
		}
		checked = checked || isCheck(&command)
		commands = append(commands, &command)
	}
	if !checked {
		return nil, errors.New("the script has no check-sat")
	}
	return commands, nil
}

func tooDeep(e *sexpr.Expr, depth int) *sexpr.Expr {
	if depth > maxScrambleDepth {
		return e
	}
	for i := range e.List {
		if deep := tooDeep(&e.List[i], depth+1); deep != nil {
			return deep
		}
	}
	return nil
}

// scrambler gives each name one new name in every scope, which keeps all shadowing as it was.
type scrambler struct {
	random
	command  *sexpr.Expr            // the command being scanned
	index    map[string]int         // the names that the script binds, by first appearance
	labels   map[string]*sexpr.Expr // the command that holds each :named label
	symbols  []*sexpr.Expr          // every occurrence that may need a new name
	operands []operands
	// pinned lists the commands whose labels a term refers to. They must stay ahead of that term.
	pinned []*sexpr.Expr
}

// operands is a list whose order does not matter.
type operands struct {
	command *sexpr.Expr
	list    []sexpr.Expr
}

func (s *scrambler) bind(e *sexpr.Expr) error {
	if e.Kind != sexpr.Symbol {
		return faultAt(e, "expected a symbol")
	}
	if _, bound := s.index[e.Text]; !bound {
		s.index[e.Text] = len(s.index)
	}
	s.symbols = append(s.symbols, e)
	return nil
}

// commandLengths counts the word and the arguments of the commands that bind a name.
var commandLengths = map[string]int{"declare-const": 3, "declare-fun": 4, "define-const": 4, "define-fun": 5}

func (s *scrambler) scanCommand(command *sexpr.Expr) error {
	s.command = command
	word, args := head(command), command.List[1:]
	if length, binds := commandLengths[word]; binds {
		if len(command.List) != length {
			return faultAt(command, "%s takes %d arguments, not %d", word, length-1, len(args))
		}
		if err := s.bind(&args[0]); err != nil {
			return err
		}
	}
	switch word {
	case "define-fun":
		if err := s.scanBindings(&args[1], false); err != nil {
			return err
		}
		return s.scanTerms(args[3:])
	case "define-const":
		return s.scanTerms(args[2:])
	case "assert-soft":
		for i := 2; i < len(args); i += 2 {
			if args[i-1].Text == ":id" {
				continue
			}
			if err := s.scanTerm(&args[i]); err != nil {
				return err
			}
		}
		return s.scanTerms(args[:min(len(args), 1)])
	case "assert", "minimize", "maximize", "eval":
		return s.scanTerms(args[:min(len(args), 1)])
	case "check-sat", "set-initial-value":
		return s.scanTerms(args)
	case "minmax", "maxmin":
		if n := len(args); n > 2 && args[n-2].Kind == sexpr.Keyword {
			args = args[:n-2]
		}
		return s.scanTerms(args)
	case "get-value", "check-sat-assuming", "block-model-values":
		if len(args) != 1 && (word != "get-value" || len(args) != 3) { // which may have :model_index
			return faultAt(command, "%s takes one list", word)
		}
		return s.scanTerms(args[0].List)
	case "define-fun-rec", "define-funs-rec", "declare-datatype", "declare-datatypes":
		return faultAt(command, "a script with %s cannot be scrambled", word)
	}
	return nil
}

// scanBindings scans pairs of a name and a term, or of a name and a sort.
func (s *scrambler) scanBindings(bindings *sexpr.Expr, terms bool) error {
	for i := range bindings.List {
		pair := &bindings.List[i]
		if len(pair.List) != 2 {
			return faultAt(pair, "expected a binding: a symbol and what it stands for, in parentheses")
		}
		err := s.bind(&pair.List[0])
		if err == nil && terms {
			err = s.scanTerms(pair.List[1:])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *scrambler) scanTerms(terms []sexpr.Expr) error {
	for i := range terms {
		if err := s.scanTerm(&terms[i]); err != nil {
			return err
		}
	}
	return nil
}

func (s *scrambler) scanTerm(term *sexpr.Expr) error {
	if term.Kind == sexpr.Symbol {
		s.symbols = append(s.symbols, term)
		if command, isLabel := s.labels[term.Text]; isLabel {
			s.pinned = append(s.pinned, command)
		}
		return nil
	}
	switch word := head(term); word {
	case "_":
		return nil
	case "as":
		return s.scanTerms(term.List[1:min(len(term.List), 2)])
	case "!":
		return s.scanAnnotated(term.List[1:])
	case "let", "forall", "exists":
		if len(term.List) != 3 {
			return faultAt(term, "%s takes a list of bindings and a term", word)
		}
		if err := s.scanBindings(&term.List[1], word == "let"); err != nil {
			return err
		}
		s.operands = append(s.operands, operands{s.command, term.List[1].List})
		return s.scanTerm(&term.List[2])
	case "and", "or", "xor", "=", "distinct", "+", "*":
		s.operands = append(s.operands, operands{s.command, term.List[1:]})
	}
	return s.scanTerms(term.List)
}

// scanAnnotated scans a term and the attributes that follow it.
func (s *scrambler) scanAnnotated(parts []sexpr.Expr) error {
	if err := s.scanTerms(parts[:min(len(parts), 1)]); err != nil {
		return err
	}
	for i := 2; i < len(parts); i++ {
		var err error
		switch parts[i-1].Text {
		case ":named":
			s.labels[parts[i].Text] = s.command
			err = s.bind(&parts[i])
		case ":pattern":
			err = s.scanTerms(parts[i].List)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// rename must come before reorder, which moves the symbols that it points to.
func (s *scrambler) rename() {
	numbers := s.permutation(len(s.index))
	for _, e := range s.symbols {
		if i, bound := s.index[e.Text]; bound {
			e.Text, e.Quoted = name("v", numbers[i]), false
		}
	}
}

// reorder shuffles the operands, and the commands ahead of the check, so that
// each name is still introduced before its use.
func (s *scrambler) reorder(commands []*sexpr.Expr) []*sexpr.Expr {
	pinned := map[*sexpr.Expr]bool{}
	for _, command := range s.pinned {
		pinned[command] = true
	}
	for _, o := range s.operands {
		if !pinned[o.command] {
			shuffle(s.random, o.list)
		}
	}
	check := slices.IndexFunc(commands, isCheck)
	// Objectives rank by their order, so none may pass another.
	isObjective := func(c *sexpr.Expr) bool {
		return slices.Contains([]string{"minimize", "maximize", "assert-soft"}, head(c))
	}
	objectivesArePinned := slices.ContainsFunc(s.pinned, isObjective)
	var settings, declarations, definitions, assertions, others []*sexpr.Expr
	for _, command := range commands[:check] {
		group := &others
		switch head(command) {
		case "set-logic", "set-option", "set-info", "declare-sort", "define-sort":
			group = &settings
		case "declare-fun", "declare-const":
			group = &declarations
		case "define-fun", "define-const":
			group = &definitions
		case "assert":
			group = &assertions
		}
		if pinned[command] || objectivesArePinned && isObjective(command) {
			group = &definitions
		}
		*group = append(*group, command)
	}
	return slices.Concat(settings, shuffle(s.random, declarations), definitions, shuffle(s.random, assertions), others, commands[check:])
}

func writeExpr(out *bytes.Buffer, e *sexpr.Expr) {
	switch {
	case e.Kind == sexpr.Open:
		out.WriteByte('(')
		for i := range e.List {
			if i > 0 {
				out.WriteByte(' ')
			}
			writeExpr(out, &e.List[i])
		}
		out.WriteByte(')')
	case e.Kind == sexpr.String:
		out.WriteString(sexpr.QuoteString(e.Text))
	case e.Kind == sexpr.Symbol && e.Quoted:
		out.WriteString("|" + e.Text + "|")
	default:
		out.WriteString(e.Text)
	}
}
