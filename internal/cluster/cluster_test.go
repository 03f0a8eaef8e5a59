package cluster

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/idlsmt/idlsmt/benchmarks"
	"github.com/idlsmt/idlsmt/internal/base/build"
	"github.com/idlsmt/idlsmt/internal/certificate/checker"
	"github.com/idlsmt/idlsmt/internal/cluster/handover"
	"github.com/idlsmt/idlsmt/smtlib"
)

// TestMain lets the test program serve as the worker.
func TestMain(m *testing.M) {
	if len(os.Args) > 4 && os.Args[1] == "work" {
		if err := Work(context.Background(), os.Args[2], os.Args[3], os.Args[4]); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(2)
		}
		return
	}
	os.Exit(m.Run())
}

// fixture is a script with a folder of its own.
type fixture struct {
	*testing.T
	Config
	text     string
	warnings []string
	last     Progress
}

func newFixture(t *testing.T, text string) *fixture {
	dir := t.TempDir()
	self, err := os.Executable()
	require.NoError(t, err)
	f := &fixture{T: t, text: text, Config: Config{
		Path: filepath.Join(dir, "script.smt2"), Dir: filepath.Join(dir, "work"), Worker: []string{self, "work"},
		Scheduler: Local, Workers: 2, Parts: 4, PartLimit: time.Minute,
	}}
	f.Progress = func(p Progress) { f.last = p }
	f.Warn = func(line string) { f.warnings = append(f.warnings, line) }
	require.NoError(t, os.WriteFile(f.Path, []byte(text), 0o600))
	return f
}

func (f *fixture) try(ctx context.Context) (replies string, err error) {
	var out strings.Builder
	f.Script.Stdout, f.warnings = &out, nil
	err = Solve(ctx, f.Config)
	return out.String(), err
}

func (f *fixture) solve() string {
	f.Helper()
	replies, err := f.try(f.Context())
	require.NoError(f, ignoring(ErrErrorReply, err), f.text)
	return replies
}

func (f *fixture) folder() folder {
	return folder(filepath.Join(f.Dir, digest([]byte(f.text))[:nameLength]))
}

func (f *fixture) results() []string {
	paths, err := filepath.Glob(f.folder().path(results, "*.json"))
	require.NoError(f, err)
	return paths
}

// presplit leaves what a run would that has split the problem, however easy that is.
func (f *fixture) presplit(parts int) {
	f.Helper()
	s, err := readScript(f.Path)
	require.NoError(f, err)
	r := result{Script: digest(s.text), End: divided}
	require.NoError(f, runToCheck(f.Context(), smtlib.Config{}, bytes.NewReader(s.text), func(ctx context.Context, check handover.Check) error {
		r.Cubes, err = check.Split(ctx, parts, true)
		return err
	}), f.text)
	_, lock, err := openFolder(f.Dir, s)
	require.NoError(f, err)
	require.NoError(f, lock.Close())
	require.NoError(f, store(f.folder().fileOf(results, nameOf(nil)), r))
}

// wrapWorker has a shell run some commands before each worker. They find a folder for notes in $0.
func (f *fixture) wrapWorker(commands string) (notes string) {
	notes = f.TempDir()
	f.Worker = append([]string{"sh", "-c", commands + `; exec "$@"`, notes}, f.Worker[len(f.Worker)-2:]...)
	return notes
}

func (f *fixture) withProof() { f.Proof = filepath.Join(f.TempDir(), "proof") }

func (f *fixture) requireCertified() {
	f.Helper()
	certificate, err := os.Open(f.Proof)
	require.NoError(f, err)
	defer certificate.Close()
	var claims []checker.Claim
	require.NoError(f, checker.Check(strings.NewReader(f.text), certificate, func(c checker.Claim) { claims = append(claims, c) }), f.text)
	require.Equal(f, []checker.Claim{{Check: 1, Text: "unsat"}}, claims)
}

// alone returns what idlsmt prints.
func alone(t *testing.T, text string) string {
	t.Helper()
	var out strings.Builder
	interpreter, err := smtlib.New(smtlib.Config{Stdout: &out})
	require.NoError(t, err)
	require.NoError(t, interpreter.Run(t.Context(), strings.NewReader(text)))
	return out.String()
}

func generated(t *testing.T, family string, parameters map[string]int) string {
	var text strings.Builder
	require.NoError(t, benchmarks.Generate(&text, family, parameters))
	return text.String()
}

// refutable takes too many conflicts for the searches that split it.
func refutable(t *testing.T) string {
	vars := build.Threshold(50, 35)
	if testing.Short() {
		vars = 35
	}
	return generated(t, "dtp", map[string]int{"vars": vars, "clauses": 7 * vars, "seed": 2})
}
