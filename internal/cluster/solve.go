package cluster

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/big"
	"os"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/idlsmt/idlsmt/internal/base/overwrite"
	"github.com/idlsmt/idlsmt/internal/cluster/handover"
	"github.com/idlsmt/idlsmt/smtlib"
)

// Config is one call of Solve.
type Config struct {
	Path, Dir string
	// Settings are those of idlsmt. The timeout is for the whole check, and the others for each worker.
	Settings map[string]string
	// Worker is the start of a command that calls Work with its further arguments. It must end with its input if the last is --attached.
	Worker           []string
	Scheduler        string
	SchedulerOptions []string
	Workers, Parts   int
	PartLimit        time.Duration
	Proof            string // the file for the certificate, or empty

	// Script has the channels and the flags of the interpreter. Its Options are not used.
	Script   smtlib.Config
	Progress func(Progress)
	Warn     func(string)
}

// Progress is the state of a check. It is reported for the last time with Ended, before the reply.
type Progress struct {
	Done, Parts, Started int
	// Best is the values of the objectives in the best model, if there is one.
	Best  []*big.Rat
	Ended bool
}

// ErrErrorReply says that a command of the script has had one.
var ErrErrorReply = errors.New("a command has failed")

// Solve runs a script, whose one check the workers answer. It goes on from what earlier calls have left in Dir.
func Solve(ctx context.Context, c Config) error {
	s, err := readScript(c.Path)
	if err != nil {
		return err
	}
	c.Script.Options, err = optionsOf(c.Settings)
	if err != nil {
		return err
	}
	q := &conquest{Config: &c, script: s, tree: newTree(c.Parts), inbox: newInbox(), ended: make(chan *batch)}
	if c.Proof != "" {
		q.proof, err = createProof(c.Proof, c.Path)
		if err != nil {
			return err
		}
		defer q.proof.Close()
	}
	running, stop := context.WithCancel(ctx)
	defer stop()
	var failure error
	replies := &redirected{c.Script.Stdout}
	c.Script.Stdout = replies
	interpreter, err := smtlib.New(c.Script)
	if err != nil {
		return err
	}
	err = interpreter.Run(handover.To(running, func(ctx context.Context, check handover.Check) error {
		unknown, err := q.answer(ctx, check)
		if err != nil {
			failure, replies.Writer = err, io.Discard // the cause is outside the script, so there is no reply
			stop()
			return context.Canceled
		}
		return unknown
	}), bytes.NewReader(s.text))
	if err == nil && interpreter.Errors() > 0 {
		err = ErrErrorReply
	}
	return cmp.Or(failure, ctx.Err(), err)
}

// redirected is a Writer that can be replaced while it is in use.
type redirected struct{ io.Writer }

// createProof leaves what the file holds until the check has ended.
func createProof(path, scriptPath string) (*os.File, error) {
	script, _ := os.Stat(scriptPath) // it has just been read
	if err := overwrite.Check("proof", path, script); err != nil {
		return nil, err
	}
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666)
}

// answer settles the check. unknown is why that has no answer, and err any other failure.
func (q *conquest) answer(ctx context.Context, check handover.Check) (unknown, err error) {
	if err := check.Splittable(); err != nil {
		return nil, fmt.Errorf("%s: it cannot be split: %w", q.Path, err)
	}
	q.check = check
	leave, err := q.enter()
	if err != nil {
		return nil, err
	}
	defer leave()
	err = q.conquer(ctx)
	q.report(true)
	if err != nil {
		return nil, err
	}
	return q.conclude(ctx)
}

// enter opens the folder, and starts a run in it.
func (q *conquest) enter() (leave func(), err error) {
	var lock io.Closer
	q.folder, lock, err = openFolder(q.Dir, q.script)
	if err != nil {
		return nil, err
	}
	q.run = run{Token: rand.Text(), Script: digest(q.script.text), Settings: maps.Clone(q.Settings), Proof: q.proof != nil}
	delete(q.run.Settings, "timeout")
	q.launcher = &launcher{Config: q.Config, command: slices.Concat(q.Worker, []string{string(q.folder), q.run.Token}), jobName: "idlbench-" + q.run.Token}
	leave = func() {
		q.launcher.log.Close()
		lock.Close()
	}
	q.launcher.log, err = os.OpenFile(q.path(logFile), os.O_WRONLY|os.O_CREATE|os.O_TRUNC|os.O_APPEND, 0o666)
	for _, word := range q.launcher.command {
		if q.Scheduler != Local && strings.ContainsFunc(word, unicode.IsControl) {
			err = fmt.Errorf("a job line cannot hold the control character in %q", word)
		}
	}
	if err == nil {
		err = ignoring(os.ErrNotExist, os.Remove(q.path(bestFile))) // it has to be one that this run has checked
	}
	if err == nil {
		err = store(q.path(runFile), q.run)
	}
	if err != nil {
		leave()
	}
	return leave, err
}

// conclude adds up the results.
func (q *conquest) conclude(ctx context.Context) (unknown, err error) {
	if q.proof != nil {
		_ = q.proof.Truncate(0) // it may be a pipe
	}
	if q.unattained {
		q.Warn("no model attains the optimum of a part, so the script is solved here as a whole")
		_, unknown = q.check.Solve(ctx, nil)
		return ignoring(handover.ErrNotAttained, unknown), nil
	}
	for _, n := range q.tree.leaves() {
		switch {
		case q.hasAnswer():
		case n.result == nil:
			unknown = context.Cause(ctx)
		case n.result.End != proved:
			unknown = cmp.Or(unknown, n.result.err())
		default:
			q.best.Core = append(q.best.Core, n.result.Core...)
		}
	}
	switch {
	case unknown != nil || q.proof == nil:
	case !q.best.HasModel:
		err = errors.Join(q.writeCertificate(q.proof, q.tree.root), q.proof.Close())
	case q.check.Optimises():
		q.Warn("solve certifies only unsat, so the optimum has no certificate")
	}
	return unknown, cmp.Or(err, q.check.Settle(q.best, unknown == nil))
}
