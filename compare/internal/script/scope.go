package script

import (
	"errors"
	"slices"
	"strconv"

	"github.com/idlsmt/idlsmt/internal/oracle/evaluate"
	"github.com/idlsmt/idlsmt/sexpr"
)

// scope follows the assertion stack, and holds the commands that are in force.
type scope struct {
	commands  []sexpr.Expr
	levels    []level
	global    bool   // declarations outlive pop
	order     string // of the objectives
	unchanged bool   // there has been a check, and no claim has been made or taken back since
}

// level stands for count pushes in a row, so that a large count costs nothing.
type level struct {
	size  int
	count uint64
}

func isCheck(name string) bool {
	return name == "check-sat" || name == "check-sat-assuming" || name == "check-sat-using"
}

const (
	soft        = "assert-soft"
	box, pareto = "box", "pareto"
)

func isObjective(name string) bool {
	return name == "minimize" || name == "maximize" || name == "minmax" || name == "maxmin" || name == soft
}

// groupOf returns the :id of a soft assertion.
func groupOf(command sexpr.Expr) string {
	for i := 2; i+1 < len(command.List); i += 2 {
		if command.List[i].Text == ":id" {
			return command.List[i+1].Text
		}
	}
	return ""
}

// isBlock holds for cvc5's commands that exclude the last model.
func isBlock(name string) bool { return name == "block-model-values" || name == "block-model" }

func isRecursive(name string) bool { return name == "define-fun-rec" || name == "define-funs-rec" }

func isClaim(command sexpr.Expr) bool {
	name := head(command)
	return name == "assert" || isObjective(name) || isBlock(name)
}

// attribute returns the value if command is (name keyword value).
func attribute(command sexpr.Expr, name, keyword string) (string, bool) {
	if head(command) != name || len(command.List) < 3 || command.List[1].Text != keyword {
		return "", false
	}
	return command.List[2].Text, true
}

func (s *scope) apply(command sexpr.Expr) error {
	name := head(command)
	if isCheck(name) {
		s.unchanged = true
		return nil
	}
	if isClaim(command) || name == "reset-assertions" {
		s.unchanged = false
	}
	switch name {
	case "push", "pop":
		count := uint64(1)
		if len(command.List) > 1 {
			var err error
			count, err = strconv.ParseUint(command.List[1].Text, 10, 64)
			if err != nil {
				return errors.New(name + " needs a count")
			}
		}
		if name == "pop" {
			return s.pop(count)
		}
		s.levels = append(s.levels, level{len(s.commands), count})
	case "reset":
		*s = scope{}
	case "reset-assertions":
		if !s.global && len(s.levels) > 0 {
			s.commands = s.commands[:s.levels[0].size]
		}
		s.commands, s.levels = slices.DeleteFunc(s.commands, isClaim), nil
	case "set-option":
		if value, ok := attribute(command, name, ":global-declarations"); ok {
			s.global = value == "true"
		}
		for _, keyword := range [...]string{":opt.priority", ":objectives"} {
			if value, ok := attribute(command, name, keyword); ok {
				s.order = value
			}
		}
	case "set-info", "set-logic", "set-initial-value", "get-model", "get-objectives":
	default:
		s.commands = append(s.commands, command)
	}
	return nil
}

func (s *scope) pop(count uint64) error {
	for count > 0 {
		if len(s.levels) == 0 {
			return errors.New("pop without a matching push")
		}
		s.unchanged = false
		top := &s.levels[len(s.levels)-1]
		kept := 0
		if s.global {
			kept = len(slices.DeleteFunc(s.commands[top.size:], isClaim))
		}
		s.commands = s.commands[:top.size+kept]
		taken := min(count, top.count)
		count -= taken
		top.count -= taken
		if top.count == 0 {
			s.levels = s.levels[:len(s.levels)-1]
		}
	}
	return nil
}

var head, word = evaluate.Head, evaluate.Word
