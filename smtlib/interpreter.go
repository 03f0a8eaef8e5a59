// Package smtlib runs SMT-LIB 2.6 scripts on an idlsmt.Solver.
//
// It replies to each command as soon as that is complete, so it can serve a
// client over a pipe. A faulty command gets an error reply and changes nothing.
package smtlib

import (
	"bufio"
	"context"
	"errors"
	"io"
	"sync"
	"sync/atomic"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/certificate/certify"
	"github.com/idlsmt/idlsmt/sexpr"
)

// Config configures an Interpreter.
type Config struct {
	// Options are those in force at the start, and after each reset.
	Options idlsmt.Options
	// Parameters are further such options, as Z3 takes them on its command line: name=value, for (set-option :name value).
	Parameters []string
	// Stdout gets the replies and Stderr the progress lines, unless the script
	// redirects them. Nil discards.
	Stdout, Stderr io.Writer
	// Verbose starts with progress lines on.
	Verbose bool
	// PrintModel follows each sat with the model.
	PrintModel bool
	// Interactive says that a person types the input, and so sees each error.
	// It turns on a prompt, on Stderr.
	Interactive bool
	// Version is the reply to (get-info :version).
	Version string

	// Why follows each unsat with a minimal conflict, and each optimum with its critical chain, on Stderr.
	Why bool
	// Name is that of the script, for Why and Page.
	Name string
	// Page, if set, is called after each check. What it returns gets an HTML page about that, and is then closed.
	Page func() io.WriteCloser
	// Status, if set, gets a line about a check that has taken over a second, several times a second and from
	// another goroutine. It gets the empty string before anything else is written. The wording may change.
	Status func(line string)
}

// Interpreter holds the state of a script. Only Interrupt and Errors may be called concurrently.
type Interpreter struct {
	config Config
	session
	lexer
	elaborator
	current running
	binding binding
	out     *bufio.Writer
	errors  atomic.Int64
	exited  bool
	proofs  *certify.Stream // or nil; it outlives a reset
	quoter  *quoter         // nil unless checks are explained
	live    *liveLine       // of the latest check, or nil

	mu          sync.Mutex
	cancelCheck context.CancelFunc
}

// session is all that reset discards.
type session struct {
	solver   *idlsmt.Solver
	settings scriptOptions
	symbols  symbols
	stack    assertionStack
	held     []assertion
	groups   map[string]bool // of wishes, also those that are popped
	lasting  losses          // that no pop ends
	last     result
	logic    string
}

// New returns an Interpreter in its start state.
func New(config Config) (*Interpreter, error) {
	if config.Stdout == nil {
		config.Stdout = io.Discard
	}
	if config.Stderr == nil {
		config.Stderr = io.Discard
	}
	in := &Interpreter{config: config}
	if config.Options.Proof != nil {
		in.proofs = &certify.Stream{Writer: config.Options.Proof}
		in.config.Options.Proof = in.proofs
	}
	if config.Why || config.Page != nil {
		in.quoter = new(quoter)
	}
	if config.Name == "" {
		in.config.Name = "<stdin>"
	}
	in.out = bufio.NewWriter(replyChannel{in})
	return in, in.startSession()
}

func (in *Interpreter) startSession() error {
	in.session = session{settings: defaultOptions(in.config), groups: map[string]bool{}}
	for _, parameter := range in.config.Parameters {
		if err := in.settings.setParameter(parameter); err != nil {
			return err
		}
	}
	in.symbols.init()
	var err error
	in.solver, err = idlsmt.New(in.solverOptions(in.settings))
	return err
}

// Run executes commands until exit, the end of the input, or the end of ctx. It
// returns an error only if reading or writing fails.
func (in *Interpreter) Run(ctx context.Context, input io.Reader) error {
	source := &flushingReader{in: in, input: input}
	in.reader = sexpr.NewReader(source)
	for !in.exited && ctx.Err() == nil {
		err := in.command(ctx)
		if err != nil {
			in.settleHeld()
		}
		var fault *sexpr.Error
		switch {
		case err == nil:
		case errors.As(err, &fault):
			in.replyError(fault)
		case errors.Is(err, io.EOF):
			return in.out.Flush()
		default:
			if flushErr := in.out.Flush(); flushErr != nil {
				return flushErr
			}
			return err
		}
	}
	in.settleHeld()
	return in.out.Flush()
}

// flushingReader sends the pending replies before it waits for input. That
// keeps a client in lockstep, without one write per reply to a file of commands.
type flushingReader struct {
	in    *Interpreter
	input io.Reader
}

func (r *flushingReader) Read(p []byte) (int, error) {
	if err := r.in.out.Flush(); err != nil {
		return 0, err
	}
	if r.in.config.Interactive && r.in.reader.Depth() == 0 {
		// Not among the replies, which may be going to a file. Losing it is harmless.
		_, _ = io.WriteString(r.in.config.Stderr, "idlsmt> ")
	}
	return r.input.Read(p)
}

// Interrupt makes a running check answer unknown, and reports whether there was one.
func (in *Interpreter) Interrupt() bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.cancelCheck != nil {
		in.cancelCheck()
	}
	return in.cancelCheck != nil
}

func (in *Interpreter) setCancel(cancel context.CancelFunc) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.cancelCheck = cancel
}

// Errors returns the number of error replies so far.
func (in *Interpreter) Errors() int { return int(in.errors.Load()) }
