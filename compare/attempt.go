package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/shirou/gopsutil/v4/cpu"

	"github.com/idlsmt/idlsmt/compare/internal/flat"
	"github.com/idlsmt/idlsmt/compare/internal/plain"
	"github.com/idlsmt/idlsmt/compare/internal/process"
	"github.com/idlsmt/idlsmt/compare/internal/results"
	"github.com/idlsmt/idlsmt/compare/internal/script"
	"github.com/idlsmt/idlsmt/compare/internal/solver"
	"github.com/idlsmt/idlsmt/internal/flatzinc/model"
	"github.com/idlsmt/idlsmt/sexpr"
)

// maxNote is the length at which a solver's complaint is cut.
const maxNote = 300

// input is the copy of a benchmark that solvers get. Its name is neutral, so
// it gives away no answer and is safe inside a user's shell command.
type input struct {
	*script.Script // nil for FlatZinc
	flat           *flat.Benchmark
	path           string
	strict         string // the copy for strict solvers, if one runs
}

func (in input) remove() {
	os.Remove(in.path)
	if in.strict != "" {
		os.Remove(in.strict)
	}
}

func (s *session) prepare(b *batch) (in input, err error) {
	if isFlatZinc(b.path) {
		in.path, err = s.rewrite(b.path, func(dst io.Writer, src io.Reader) (err error) {
			in.flat, err = flat.Prepare(dst, src)
			return err
		})
		return in, err
	}
	in.path, err = s.rewrite(b.path, func(dst io.Writer, src io.Reader) (err error) {
		in.Script, err = script.Prepare(dst, src, !s.NoModels)
		return err
	})
	if err == nil && slices.ContainsFunc(b.solvers, func(entrant solver.Solver) bool { return entrant.Strict }) {
		in.strict, err = s.rewrite(in.path, script.Tighten)
	}
	return in, err
}

// rewrite passes a file through filter, and returns the path of the read-only result.
func (s *session) rewrite(path string, filter func(io.Writer, io.Reader) error) (string, error) {
	src, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer src.Close()
	dst, err := os.CreateTemp(s.scratch, map[bool]string{false: "*.smt2", true: "*.fzn"}[isFlatZinc(path)])
	if err != nil {
		return "", err
	}
	err = cmp.Or(filter(dst, src), dst.Chmod(0o444), dst.Close())
	if errors.As(err, new(*sexpr.Error)) || errors.As(err, new(*model.Error)) {
		return "", fmt.Errorf("%s:%w", path, err)
	} else if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return dst.Name(), nil
}

// attempt makes one run. A solver's failure is a result, not an error.
func (s *session) attempt(ctx context.Context, b *batch, in input, entrant solver.Solver) (results.Run, error) {
	r := results.Run{
		Setup: s.setup(b, entrant), Family: b.family, Options: entrant.Options, Defaults: entrant.Defaults,
		Machine: s.machine, Started: time.Now().UTC(),
	}
	if err := ctx.Err(); err != nil {
		return r, err
	}
	task := in.task(entrant, s.Timeout)
	if r.Proofs && !task.Blocks {
		f, err := os.CreateTemp(s.scratch, "*.cert")
		if err != nil {
			return r, err
		}
		task.Proof = f.Name()
		defer os.Remove(f.Name())
		f.Close()
	}
	command := process.Command{
		Path: s.programs[entrant.Program].path, Timeout: s.Timeout, Memory: s.Memory,
		Args: entrant.Arguments(task),
	}
	for _, stream := range []**os.File{&command.Stdout, &command.Stderr} {
		f, err := os.CreateTemp(s.scratch, "output")
		if err != nil {
			return r, err
		}
		defer f.Close()
		os.Remove(f.Name()) // it lives until it is closed
		*stream = f
	}
	usage, err := command.Run(ctx)
	if err != nil {
		return r, fmt.Errorf("solver '%s': %w", entrant.Name, err)
	}
	r.Wall, r.CPU, r.Peak = usage.Wall.Seconds(), usage.CPU.Seconds(), usage.Peak

	var output io.Reader = io.NewSectionReader(command.Stdout, 0, math.MaxInt64)
	if usage.Exceeded == process.Output {
		output = strings.NewReader("")
	}
	transcript, err := s.judge(ctx, in, output, task.Proof)
	if err != nil {
		return r, fmt.Errorf("%s on %s: %w", entrant.Name, b.path, err)
	}
	r.Checks = transcript.Checks
	r.End, r.Note = classify(usage, transcript, command.Stderr)
	r.Note = plain.Shorten(strings.Join(strings.Fields(strings.ReplaceAll(r.Note, task.File, b.name)), " "), maxNote)
	return r, nil
}

func (in input) task(entrant solver.Solver, timeout time.Duration) solver.Task {
	if in.flat != nil {
		return solver.Task{File: in.path, Timeout: timeout, Optimises: in.flat.Optimises()}
	}
	task := solver.Task{File: in.path, Timeout: timeout, Incremental: in.Incremental, Optimises: in.Optimises, Blocks: in.Blocks}
	if entrant.Strict {
		task.File = in.strict
	}
	return task
}

// judge reads a solver's output, and validates its models and the certificates in a file, if there is one.
func (s *session) judge(ctx context.Context, in input, output io.Reader, proof string) (*script.Transcript, error) {
	if in.flat != nil {
		return s.judgeFlatZinc(ctx, in.flat, output), ctx.Err()
	}
	transcript := in.Read(output)
	prepared, err := os.Open(in.path)
	if err != nil {
		return nil, err
	}
	defer prepared.Close()
	if err := transcript.Validate(ctx, prepared); err != nil {
		return nil, fmt.Errorf("validating: %w", err)
	}
	if proof != "" {
		if err := checkCertificates(ctx, prepared, proof, transcript.Checks); err != nil {
			return nil, fmt.Errorf("checking the certificates: %w", err)
		}
	}
	return transcript, nil
}

func (s *session) judgeFlatZinc(ctx context.Context, b *flat.Benchmark, output io.Reader) *script.Transcript {
	t := b.Read(output)
	if !s.NoModels {
		ctx, cancel := context.WithTimeout(ctx, s.Timeout)
		defer cancel()
		b.Validate(ctx, t)
	}
	return &script.Transcript{Checks: []results.Check{t.Check}, Answered: min(len(t.Check.Answer), 1), Error: t.Error}
}

// classify ignores the exit status of a solver that answered, because
// get-model after unsat is an error, and some solvers exit with 10 or 20.
func classify(usage process.Usage, t *script.Transcript, stderr io.ReaderAt) (results.End, string) {
	switch {
	case t.Error != "":
		return results.Failed, t.Error
	case usage.Exceeded == process.Time:
		return results.Timeout, ""
	case usage.Exceeded == process.Memory:
		return results.Memout, ""
	case usage.Exceeded == process.Output:
		return results.Failed, "too much output"
	case t.Answered == len(t.Checks) && usage.State.Exited():
		return results.Finished, ""
	}
	complaint := make([]byte, 4*maxNote)
	n, _ := stderr.ReadAt(complaint, 0) // it is usually shorter
	return results.Failed, fmt.Sprintf("%s after %d of %d answers. %s", usage.State, t.Answered, len(t.Checks), complaint[:n])
}

// describeMachine leaves out the host name, since results get published.
func describeMachine() string {
	parts := []string{runtime.GOOS + "/" + runtime.GOARCH}
	if info, err := cpu.Info(); err == nil && len(info) > 0 && info[0].ModelName != "" {
		parts = slices.Insert(parts, 0, info[0].ModelName)
	}
	return strings.Join(parts, ", ")
}
