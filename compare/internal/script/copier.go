package script

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/idlsmt/idlsmt/sexpr"
)

// copier spells commands anew from their tokens. It builds no tree, since
// one assertion can fill most of a very large file.
type copier struct {
	in   *sexpr.Reader
	text []byte // the last command, after the newlines that lead to it
	line int
}

// next returns the first three atoms of a command. For a wish, it returns the head, a blank, and any :id with its name.
func (c *copier) next() (sexpr.Expr, error) {
	c.text = c.text[:0]
	command := sexpr.Expr{Kind: sexpr.Open}
	labelled := false // the last token was :id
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
		if c.in.Depth() == 1 && kind != sexpr.Close && isObjective(head(command)) {
			isLabel := labelled || kind == sexpr.Keyword && string(c.in.Text()) == ":id"
			labelled = isLabel && !labelled
			// Objectives are told apart by their order, and older releases of Z3 refuse a label. That of a wish is its group.
			if isLabel && head(command) != soft {
				continue
			}
			if isLabel {
				command.List = append(command.List, sexpr.Expr{Kind: kind, Text: string(c.in.Text())})
			}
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
		if kind != sexpr.Open && kind != sexpr.Close && c.in.Depth() == 1 && len(command.List) < 3 && head(command) != soft {
			command.List = append(command.List, sexpr.Expr{Kind: kind, Text: string(c.in.Text())})
			if head(command) == soft {
				command.List = append(command.List, sexpr.Expr{})
			}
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

// assumeInStandardForm respells the last command, a check-sat, as check-sat-assuming if it
// has arguments, and reports whether it had. Few solvers take Z3's (check-sat p q).
func (c *copier) assumeInStandardForm() bool {
	_, rest, _ := bytes.Cut(c.text, []byte("check-sat"))
	assumptions := bytes.TrimPrefix(rest[:len(rest)-1], []byte("|")) // the name may be quoted
	if len(bytes.TrimSpace(assumptions)) == 0 {
		return false
	}
	lines := bytes.Count(c.text[:len(c.text)-len(rest)], []byte{'\n'})
	c.text = fmt.Appendf(bytes.Repeat([]byte{'\n'}, lines), "(check-sat-assuming (%s))", bytes.TrimLeft(assumptions, " "))
	return true
}

// members returns the last command in full.
func (c *copier) members() ([]sexpr.Expr, error) {
	command, err := sexpr.NewReader(bytes.NewReader(c.text)).Read()
	return command.List, err
}

// blank returns what stands in for the last command if it is left out.
func (c *copier) blank() []byte {
	return bytes.Repeat([]byte{'\n'}, bytes.Count(c.text, []byte{'\n'}))
}
