// Package script prepares a benchmark for a solver, reads the solver's
// replies, and validates its models. It shares only the tokeniser with idlsmt,
// so that a fault in the solver cannot hide in the check.
package script

import (
	"bufio"
	"bytes"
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
	models      bool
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
			_, _ = out.WriteString(strings.Repeat("\n", bytes.Count(in.text, []byte{'\n'})))
			continue
		}
		_, _ = out.Write(in.text)
		if err := stack.apply(command); err != nil {
			return nil, &sexpr.Error{Pos: command.Pos, Cause: err.Error()}
		}
		s.Incremental = s.Incremental || name == "push" || name == "check-sat-assuming" || isCheck(name) && len(s.Checks) > 0
		ask(models && name == "reset", produceModels)
		if isCheck(name) {
			check := newCheck(status, stack.commands)
			s.Checks, status = append(s.Checks, check), ""
			s.Optimises = s.Optimises || len(check.Objectives) > 0
			ask(models, "(get-model)")
			ask(len(check.Objectives) > 0, "(get-objectives)")
		}
	}
	if len(s.Checks) == 0 {
		return nil, &sexpr.Error{Pos: sexpr.Pos{Line: in.line, Column: 1}, Cause: "the file has no check-sat"}
	}
	_, _ = out.WriteString("\n")
	return s, out.Flush()
}

func newCheck(status results.Answer, inScope []sexpr.Expr) results.Check {
	var check results.Check
	if status.Decided() {
		check.Status = status
	}
	for _, command := range inScope {
		if name := head(command); isObjective(name) {
			check.Objectives = append(check.Objectives, results.Objective{Maximize: name == "maximize"})
		}
	}
	return check
}

func dropped(command sexpr.Expr) bool {
	switch name := head(command); name {
	case "set-info", "set-option":
		return len(command.List) > 1 && slices.Contains([]string{
			":status", ":print-success", ":produce-models", ":regular-output-channel", ":diagnostic-output-channel",
		}, command.List[1].Text)
	default:
		return name == "echo" || strings.HasPrefix(name, "get-")
	}
}

// copier spells commands anew from their tokens. It builds no tree, since
// one assertion can fill most of a very large file.
type copier struct {
	in   *sexpr.Reader
	text []byte // the last command, after the newlines that lead to it
	line int
}

// next returns the first three atoms of a command.
func (c *copier) next() (sexpr.Expr, error) {
	c.text = c.text[:0]
	command := sexpr.Expr{Kind: sexpr.Open}
	for previous := sexpr.Invalid; ; {
		kind, err := c.in.Next()
		switch {
		case errors.Is(err, io.EOF) && previous != sexpr.Invalid:
			return command, &sexpr.Error{Pos: command.Pos, Cause: "the command is never closed"}
		case err != nil:
			return command, err
		case previous == sexpr.Invalid && kind != sexpr.Open:
			return command, &sexpr.Error{Pos: c.in.Pos(), Cause: "expected ( to start a command"}
		case previous == sexpr.Invalid:
			command.Pos = c.in.Pos()
		}
		if c.line >= c.in.Pos().Line && previous != sexpr.Open && kind != sexpr.Close {
			c.text = append(c.text, ' ')
		}
		for ; c.line < c.in.Pos().Line; c.line++ {
			c.text = append(c.text, '\n')
		}
		c.spell(kind)
		if c.in.Depth() == 0 {
			return command, nil
		}
		if kind != sexpr.Open && kind != sexpr.Close && c.in.Depth() == 1 && len(command.List) < 3 {
			command.List = append(command.List, sexpr.Expr{Kind: kind, Text: string(c.in.Text())})
		}
		previous = kind
	}
}

func (c *copier) spell(kind sexpr.Kind) {
	start := len(c.text)
	switch {
	case kind == sexpr.Open:
		c.text = append(c.text, '(')
	case kind == sexpr.Close:
		c.text = append(c.text, ')')
	case kind == sexpr.String:
		c.text = append(c.text, sexpr.QuoteString(string(c.in.Text()))...)
	case kind == sexpr.Symbol && c.in.Quoted():
		c.text = append(append(append(c.text, '|'), c.in.Text()...), '|')
	default:
		c.text = append(c.text, c.in.Text()...)
	}
	c.line += bytes.Count(c.text[start:], []byte{'\n'})
}
