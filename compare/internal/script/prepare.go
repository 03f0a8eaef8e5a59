// Package script prepares a benchmark for a solver, reads the solver's
// replies, and validates its models.
package script

import (
	"bufio"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt/compare/internal/results"
	"github.com/idlsmt/idlsmt/sexpr"
)

// Script describes a prepared benchmark.
type Script struct {
	Checks      []results.Check // with Status and the sense of each objective
	Incremental bool            // some solvers need a flag for this, and are slower with it
	Optimises   bool
	Blocks      bool // a command excludes the last model, so the solver must keep one
	models      bool
	repeats     map[int]bool // the indices of checks that ask for the same box as the one before
}

const produceModels = "(set-option :produce-models true)"

// Prepare copies a benchmark as plain UTF-8 without :status. The file's own
// queries give way to get-model, if models is set, and get-objectives after
// each check, so that the replies have a known shape. Lines keep their
// numbers, which makes a solver's messages apply to the original.
func Prepare(dst io.Writer, src io.Reader, models bool) (*Script, error) {
	s := &Script{models: models}
	in := copier{in: sexpr.NewReader(src), line: 1}
	out := bufio.NewWriter(dst) // keeps its first error for Flush
	ask := func(when bool, command string) {
		if when {
			_, _ = out.WriteString(command)
		}
	}
	var stack scope
	var list modelList
	var status results.Answer
	ask(models, produceModels)
	for {
		command, err := in.next()
		name := head(command)
		if errors.Is(err, io.EOF) || err == nil && name == "exit" {
			break
		}
		if err != nil {
			return nil, err
		}
		if value, ok := attribute(command, "set-info", ":status"); ok {
			status = results.Answer(value)
		}
		if dropped(command) {
			_, _ = out.Write(in.blank())
			continue
		}
		if isObjective(name) && name != soft {
			command.List, err = in.members() // its terms may name groups of wishes
			if err != nil {
				return nil, &sexpr.Error{Pos: command.Pos, Cause: err.Error()}
			}
		}
		if name == "check-sat" && in.assumeInStandardForm() {
			command.List = []sexpr.Expr{word("check-sat-assuming")}
		}
		if name == "check-sat-using" && slices.ContainsFunc(stack.commands, func(c sexpr.Expr) bool { return isObjective(head(c)) }) {
			in.text = append(in.blank(), "(check-sat)"...) // under a tactic Z3 ignores objectives
		}
		s.Incremental = s.Incremental || incremental(command, len(s.Checks) > 0)
		if isCheck(name) {
			check := newCheck(status, &stack)
			repeats, stale := list.next(in.text, &stack, len(check.Objectives))
			ask(stale, restartList)
			s.add(check, repeats)
			status = ""
		}
		_, _ = out.Write(in.text)
		if err := stack.apply(command); err != nil {
			return nil, &sexpr.Error{Pos: command.Pos, Cause: err.Error()}
		}
		s.Blocks = s.Blocks || isBlock(name)
		ask(models && name == "reset", produceModels)
		if isCheck(name) {
			ask(models, "(get-model)")
			ask(len(s.Checks[len(s.Checks)-1].Objectives) > 0, "(get-objectives)")
		}
	}
	if len(s.Checks) == 0 {
		return nil, &sexpr.Error{Pos: sexpr.Pos{Line: in.line, Column: 1}, Cause: "the file has no check-sat"}
	}
	_, _ = out.WriteString("\n")
	return s, out.Flush()
}

func (s *Script) add(check results.Check, repeats bool) {
	if repeats {
		if s.repeats == nil {
			s.repeats = map[int]bool{}
		}
		s.repeats[len(s.Checks)] = true
		if check.Status == results.Unsat {
			check.Status = "" // it may stand for the end of Z3's list
		}
	}
	s.Checks = append(s.Checks, check)
	s.Optimises = s.Optimises || len(check.Objectives) > 0
}

// incremental reports whether a solver that expects one query would refuse the command.
func incremental(command sexpr.Expr, checked bool) bool {
	switch name := head(command); name {
	case "push", "pop", "reset-assertions", "check-sat-assuming":
		return true
	default:
		return checked && (isCheck(name) || isClaim(command) || isRecursive(name))
	}
}

func newCheck(status results.Answer, stack *scope) results.Check {
	var check results.Check
	if status.Decided() {
		check.Status = status
	}
	for _, o := range objectivesOf(stack.commands) {
		check.Objectives = append(check.Objectives, results.Objective{Maximize: o.maximize})
	}
	check.Blocked = slices.ContainsFunc(stack.commands, func(c sexpr.Expr) bool { return isBlock(head(c)) })
	check.Blocked = check.Blocked || stack.order == pareto && len(check.Objectives) > 1
	return check
}

func dropped(command sexpr.Expr) bool {
	switch name := head(command); name {
	case "set-info", "set-option":
		return len(command.List) > 1 && slices.Contains([]string{
			":status", ":print-success", ":produce-models", ":regular-output-channel", ":diagnostic-output-channel",
		}, command.List[1].Text)
	default:
		return name == "echo" || name == "eval" || name == "model-add" || name == "load-objective-model" || strings.HasPrefix(name, "get-")
	}
}
