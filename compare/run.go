package compare

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/idlsmt/idlsmt/compare/internal/results"
	"github.com/idlsmt/idlsmt/compare/internal/score"
	"github.com/idlsmt/idlsmt/compare/internal/solver"
)

// program is an executable that was found.
type program struct{ path, digest string }

// batch holds the runs still to be made on one file.
type batch struct {
	benchmark
	digest  string
	solvers []solver.Solver
}

// session is one call of Run.
type session struct {
	Plan
	programs map[string]program
	scratch  string
	machine  string

	mu          sync.Mutex // guards the rest, and the callbacks
	log         *results.Log
	runs        map[string][]results.Run // by file
	announced   map[string]bool
	found       []string // disagreements
	unreadable  int
	done, total int
}

// Run makes the runs of the plan that p.Results lacks, and appends each as it
// ends. A stored run counts if its file, command, executable, limits and requests
// for models and proofs are unchanged. A benchmark that cannot be read does not stop the others.
func Run(ctx context.Context, p Plan) error {
	files, solvers, err := p.expand()
	if err != nil {
		return err
	}
	s := &session{Plan: p, machine: describeMachine(), runs: map[string][]results.Run{}, announced: map[string]bool{}}
	s.programs, err = findPrograms(files, solvers, p.Idlsmt)
	if err != nil {
		return err
	}
	var stored results.Contents
	s.log, stored, err = results.Open(p.Results)
	if err != nil {
		return err
	}
	defer s.log.Close()
	warner(p.Warn).say(stored.Skipped...)
	for _, r := range stored.Runs {
		s.runs[r.File] = append(s.runs[r.File], r)
	}
	s.scratch, err = os.MkdirTemp("", "idlbench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(s.scratch)

	batches := s.pending(files, solvers)
	s.advance(0)
	if err := s.runAll(ctx, batches); err != nil {
		return err
	}
	for _, b := range files {
		s.check(b.name)
	}
	if s.unreadable > 0 {
		err = fmt.Errorf("files that could not be read: %d", s.unreadable)
	}
	return errors.Join(disagreement(s.found), err)
}

func findPrograms(files []benchmark, solvers []solver.Solver, idlsmt string) (map[string]program, error) {
	if self, err := os.Executable(); err == nil && idlsmt == "" {
		idlsmt, _ = exec.LookPath(filepath.Join(filepath.Dir(self), solver.Own)) // empty if it is not there
	}
	programs := map[string]program{}
	var entrants []solver.Solver
	for _, file := range slices.CompactFunc(slices.Clone(files), func(a, b benchmark) bool { return isFlatZinc(a.path) == isFlatZinc(b.path) }) {
		for _, s := range solvers {
			entrants = append(entrants, file.entrant(s))
		}
	}
	for _, s := range entrants {
		if _, found := programs[s.Program]; found {
			continue
		}
		name := s.Program
		if name == solver.Own {
			name = cmp.Or(idlsmt, name)
		} else if name == solver.OwnFlatZinc && idlsmt != "" {
			name = filepath.Dir(idlsmt) + string(filepath.Separator) + name
		}
		path, err := exec.LookPath(name)
		if err != nil {
			return nil, fmt.Errorf("solver '%s': %w", s.Name, err)
		}
		sum, err := digest(path)
		if err != nil {
			return nil, err
		}
		programs[s.Program] = program{path, sum[:16]}
	}
	return programs, nil
}

func digest(path string) (string, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not a regular file", path)
	}
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, f)
	return hex.EncodeToString(hash.Sum(nil)), err
}

func (s *session) setup(b *batch, entrant solver.Solver) results.Setup {
	return results.Setup{
		File: b.name, SHA256: b.digest, Solver: entrant.Name, Command: entrant.Command(), Build: s.programs[entrant.Program].digest,
		Timeout: s.Timeout.Seconds(), Memory: s.Memory, Models: !s.NoModels, Proofs: s.Proofs && entrant.IsOwn() && !isFlatZinc(b.path),
	}
}

func (s *session) pending(files []benchmark, solvers []solver.Solver) []*batch {
	var batches []*batch
	for i, file := range files {
		b := &batch{benchmark: file}
		for j, entrant := range solvers {
			if s.Shards == 0 || (i*len(solvers)+j)%s.Shards == s.Shard-1 {
				b.solvers = append(b.solvers, file.entrant(entrant))
			}
		}
		if len(b.solvers) == 0 {
			continue
		}
		var err error
		b.digest, err = digest(b.path)
		if err != nil {
			s.skip(err)
			continue
		}
		latest := results.Latest(s.runs[b.name])
		b.solvers = slices.DeleteFunc(b.solvers, func(entrant solver.Solver) bool {
			r := latest[results.Key{File: b.name, Solver: entrant.Name}]
			return r != nil && r.Setup == s.setup(b, entrant)
		})
		if len(b.solvers) > 0 {
			batches, s.total = append(batches, b), s.total+len(b.solvers)
		}
	}
	return batches
}

// runAll goes file by file, so that few prepared copies exist at a time, and
// an interrupted comparison has every solver on the same files.
func (s *session) runAll(ctx context.Context, batches []*batch) error {
	workers, running := errgroup.WithContext(ctx)
	workers.SetLimit(max(1, s.Jobs))
	var closers sync.WaitGroup
	for _, b := range batches {
		if running.Err() != nil {
			break
		}
		in, err := s.prepare(b)
		if err != nil {
			s.skip(err)
			s.advance(len(b.solvers))
			continue
		}
		var users sync.WaitGroup
		users.Add(len(b.solvers))
		for _, entrant := range b.solvers {
			workers.Go(func() error {
				defer users.Done()
				r, err := s.attempt(running, b, in, entrant)
				if err != nil {
					return err
				}
				return s.store(r)
			})
		}
		closers.Go(func() {
			users.Wait()
			in.remove()
			if running.Err() == nil {
				s.check(b.name)
			}
		})
		if s.Jobs <= 1 {
			users.Wait() // preparing the next file would disturb the measurement
		}
	}
	closers.Wait()
	return cmp.Or(workers.Wait(), ctx.Err())
}

func (s *session) store(r results.Run) error {
	s.mu.Lock()
	s.runs[r.File] = append(s.runs[r.File], r)
	err := s.log.Append(r)
	if r.End == results.Failed {
		warner(s.Warn).say(fmt.Sprintf("%s: %s failed: %s", r.File, r.Solver, r.Note))
	}
	s.mu.Unlock()
	s.advance(1)
	return err
}

func (s *session) advance(runs int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.done += runs
	if s.Progress != nil {
		s.Progress(s.done, s.total)
	}
}

func (s *session) skip(cause error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.unreadable++
	warner(s.Warn).say(cause.Error())
}

// check announces the disagreements on a file, once.
func (s *session) check(file string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.announced[file] {
		return
	}
	s.announced[file] = true
	for _, d := range score.New(s.runs[file], false).Disagreements {
		s.found = append(s.found, d)
		warner(s.Warn).say("DISAGREEMENT: " + d)
	}
}
