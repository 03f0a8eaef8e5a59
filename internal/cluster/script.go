package cluster

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/idlsmt/idlsmt/internal/cluster/handover"
	"github.com/idlsmt/idlsmt/sexpr"
	"github.com/idlsmt/idlsmt/smtlib"
)

// script is a text with one check.
type script struct {
	text []byte // in UTF-8
	// A part is the text with its cube between these, and without a :status, which need not hold for it.
	before, after []byte
}

var checkCommands = []string{"check-sat", "check-sat-assuming", "check-sat-using"}

func readScript(path string) (*script, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	s := new(script)
	decoded, err := sexpr.Decode(file)
	if err == nil {
		s.text, err = io.ReadAll(decoded)
	}
	if err == nil {
		s.text = bytes.TrimPrefix(s.text, []byte("\uFEFF")) // other solvers refuse a byte-order mark
		err = s.findCheck()
	}
	if fault, ok := errors.AsType[*sexpr.Error](err); ok {
		return nil, fmt.Errorf("%s:%s: %s", path, fault.Pos, fault.Cause)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

func (s *script) findCheck() error {
	source := &byParenthesis{text: s.text}
	reader, kept, checks := sexpr.NewReader(source), &s.before, 0
	for {
		start := source.read
		words, at, err := nextCommand(reader)
		switch {
		case errors.Is(err, io.EOF) && checks == 0:
			return errors.New("it cannot be split: it has no check-sat")
		case errors.Is(err, io.EOF):
			s.after = append(s.after, s.text[start:]...)
			return nil
		case err != nil:
			return err
		case slices.Contains(checkCommands, words[0]):
			checks++
			kept = &s.after
		}
		if checks > 1 {
			return &sexpr.Error{Pos: at, Cause: "it cannot be split: this is a second check, and the parts can answer only one"}
		}
		if words != [...]string{"set-info", ":status"} {
			*kept = append(*kept, s.text[start:source.read]...)
		}
		if words[0] == "exit" {
			reader = sexpr.NewReader(bytes.NewReader(nil))
		}
	}
}

// nextCommand reads one, and returns its first two tokens.
func nextCommand(r *sexpr.Reader) (words [2]string, at sexpr.Pos, err error) {
	kind, err := r.Next()
	at = r.Pos()
	if err == nil && kind != sexpr.Open {
		err = &sexpr.Error{Pos: at, Cause: "expected ( to start a command"}
	}
	for i := 0; err == nil && r.Depth() > 0; i++ {
		kind, err = r.Next()
		if i < len(words) && (kind == sexpr.Symbol || kind == sexpr.Keyword) && r.Depth() == 1 {
			words[i] = string(r.Text())
		}
	}
	return words, at, err
}

// byParenthesis gives out its text up to one closing parenthesis at a time. A sexpr.Reader
// asks for no more than it needs, so after each command, read is the offset of its end.
type byParenthesis struct {
	text []byte
	read int
}

func (r *byParenthesis) Read(p []byte) (int, error) {
	rest := r.text[r.read:]
	if len(rest) == 0 {
		return 0, io.EOF
	}
	rest = rest[:min(len(rest), len(p))]
	if i := bytes.IndexByte(rest, ')'); i >= 0 {
		rest = rest[:i+1]
	}
	r.read += copy(p, rest)
	return len(rest), nil
}

// part returns the script for one cube.
func (s *script) part(cube handover.Cube) io.Reader {
	var assertions bytes.Buffer
	for _, c := range cube {
		fmt.Fprintf(&assertions, "\n(assert %s)", c)
	}
	return s.with(&assertions)
}

// guardedPart is part, with a cube that holds only if a new Boolean does.
func (s *script) guardedPart(cube handover.Cube, guard string) io.Reader {
	var commands bytes.Buffer
	fmt.Fprintf(&commands, "\n(declare-const %s Bool)", guard)
	for _, c := range cube {
		fmt.Fprintf(&commands, "\n(assert (=> %s %s))", guard, c)
	}
	return s.with(&commands)
}

// with returns the script with more commands before its check.
func (s *script) with(commands io.Reader) io.Reader {
	return io.MultiReader(bytes.NewReader(s.before), commands, bytes.NewReader(s.after))
}

var errNoCheck = errors.New("the check has an error")

// runToCheck runs a script as far as its check, and gives that to take.
func runToCheck(ctx context.Context, config smtlib.Config, text io.Reader, take handover.Taker) error {
	interpreter, err := smtlib.New(config)
	if err != nil {
		return err
	}
	running, stop := context.WithCancel(ctx)
	defer stop()
	outcome := errNoCheck
	err = interpreter.Run(handover.To(running, func(ctx context.Context, check handover.Check) error {
		outcome = take(ctx, check)
		stop()
		return context.Canceled
	}), text)
	return cmp.Or(err, context.Cause(ctx), outcome)
}
