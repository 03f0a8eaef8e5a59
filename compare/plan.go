package compare

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/idlsmt/idlsmt/compare/internal/plain"
	"github.com/idlsmt/idlsmt/compare/internal/solver"
)

// A Plan says which solvers run on which files.
type Plan struct {
	// Paths are files, and folders to search for .smt2, .smt2.gz and .smt2.zst files. A folder
	// without any is searched for FlatZinc files, with .fzn in place of .smt2.
	Paths []string
	// Match, if set, keeps the files whose name (family/file) it matches.
	Match *regexp.Regexp
	// Sample, if positive, keeps that many files, drawn evenly from the families as Seed decides.
	Sample int
	Seed   uint64
	// Solvers holds presets, idlsmt configurations and command lines, as idlbench's --solver takes them.
	Solvers []string
	// Idlsmt is the idlsmt program. If empty, it is sought beside the running program and then on PATH.
	Idlsmt string

	// Timeout limits the wall time of each run. It must be positive.
	Timeout time.Duration
	// Memory limits the resident bytes of each run. Zero means no limit.
	Memory uint64
	// NoModels neither asks for models nor validates them.
	NoModels bool
	// Proofs has each idlsmt configuration write certificates, and checks them.
	Proofs bool
	// Jobs is the number of runs at a time. Zero means one.
	Jobs int
	// Shards, if positive, deals the runs into that many parts, and keeps part Shard, counted from 1.
	Shard, Shards int

	// Results is the file that Run appends to.
	Results string
	// Progress, if set, is called before the first run and after each one.
	// Runs that Results already holds count in neither number.
	Progress func(done, total int)
	// Warn, if set, receives lines for people. No two calls of Warn or Progress overlap.
	Warn func(line string)
}

// benchmark is a file of a Plan.
type benchmark struct{ path, name, family string }

// entrant returns a solver as it runs on the file.
func (b benchmark) entrant(s solver.Solver) solver.Solver {
	if isFlatZinc(b.path) {
		return s.ForFlatZinc()
	}
	return s
}

// List returns the names of the files and solvers of all shards, and runs nothing.
func (p Plan) List() (files, solvers []string, err error) {
	benchmarks, entrants, err := p.expand()
	for _, b := range benchmarks {
		files = append(files, b.name)
	}
	for _, s := range entrants {
		solvers = append(solvers, s.Name)
	}
	return files, solvers, err
}

func (p Plan) expand() ([]benchmark, []solver.Solver, error) {
	switch {
	case p.Timeout <= 0:
		return nil, nil, errors.New("the timeout must be positive")
	case p.Sample < 0 || p.Jobs < 0:
		return nil, nil, errors.New("the sample size and the number of jobs cannot be negative")
	case (p.Shards != 0 || p.Shard != 0) && (p.Shard < 1 || p.Shard > p.Shards):
		return nil, nil, fmt.Errorf("there is no shard %d of %d", p.Shard, p.Shards)
	}
	solvers, err := solver.Parse(p.Solvers)
	if err != nil {
		return nil, nil, err
	}
	if p.Proofs && !slices.ContainsFunc(solvers, solver.Solver.IsOwn) {
		return nil, nil, errors.New("only an idlsmt configuration writes certificates, and none is given")
	}
	byName := map[string]benchmark{}
	for _, root := range p.Paths {
		if err := collect(root, byName); err != nil {
			return nil, nil, err
		}
	}
	files := slices.Collect(maps.Values(byName))
	if len(files) == 0 {
		return nil, nil, fmt.Errorf("no .smt2, .smt2.gz or .smt2.zst file in '%s', and no .fzn file", strings.Join(p.Paths, "', '"))
	}
	if p.Match != nil {
		files = slices.DeleteFunc(files, func(b benchmark) bool { return !p.Match.MatchString(b.name) })
		if len(files) == 0 {
			return nil, nil, fmt.Errorf("no file matches '%s'", p.Match)
		}
	}
	if p.Sample > 0 {
		files = sample(files, p.Sample, p.Seed)
	}
	slices.SortFunc(files, func(a, b benchmark) int { return cmp.Compare(a.name, b.name) })
	return files, solvers, nil
}

var (
	benchmarkName = regexp.MustCompile(`(?i)\.(smt2|fzn)(\.gz|\.zst)?$`)
	isFlatZinc    = regexp.MustCompile(`(?i)\.fzn(\.gz|\.zst)?$`).MatchString
)

// collect adds the files under root. The family is the first folder below
// root, or else the file's own folder. Names start with the family, so they
// are the same from any working directory and on any machine.
func collect(root string, byName map[string]benchmark) error {
	root, err := filepath.Abs(root)
	if err != nil {
		return err
	}
	info, err := os.Stat(root)
	if err != nil {
		return err
	}
	add := func(path, name string) error {
		if !strings.Contains(name, "/") {
			name = filepath.Base(filepath.Dir(path)) + "/" + name
		}
		name = plain.Line(name)
		if other, taken := byName[name]; taken && other.path != path {
			return fmt.Errorf("%s and %s would both be named %s: rename a folder", other.path, path, name)
		}
		family, _, _ := strings.Cut(name, "/")
		byName[name] = benchmark{path, name, family}
		return nil
	}
	if !info.IsDir() {
		return add(root, filepath.Base(root))
	}
	var paths []string
	err = walk(root, []fs.FileInfo{info}, func(path string) { paths = append(paths, path) })
	if slices.ContainsFunc(paths, func(path string) bool { return !isFlatZinc(path) }) {
		paths = slices.DeleteFunc(paths, isFlatZinc) // few solvers read both
	}
	for i := 0; err == nil && i < len(paths); i++ {
		err = add(paths[i], strings.TrimPrefix(strings.TrimPrefix(paths[i], root), "/"))
	}
	return err
}

// walk follows links, unlike filepath.WalkDir, because benchmark sets are often built from them.
func walk(dir string, above []fs.FileInfo, visit func(path string)) error {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if err != nil {
			break
		}
		path := filepath.Join(dir, entry.Name())
		switch info, broken := os.Stat(path); {
		case strings.HasPrefix(entry.Name(), "."):
		case broken == nil && info.IsDir():
			if !slices.ContainsFunc(above, func(a fs.FileInfo) bool { return os.SameFile(a, info) }) {
				err = walk(path, append(above, info), visit)
			}
		case benchmarkName.MatchString(path):
			visit(path)
		}
	}
	return err
}

// sample takes one file from each family in turn. The order comes from a hash
// of the seed and the name, so a larger sample includes a smaller one.
func sample(files []benchmark, size int, seed uint64) []benchmark {
	lot, turn, drawn := map[string][]byte{}, map[string]int{}, map[string]int{}
	for _, b := range files {
		sum := sha256.Sum256(fmt.Append(nil, seed, " ", b.name))
		lot[b.name] = sum[:]
	}
	slices.SortFunc(files, func(a, b benchmark) int { return bytes.Compare(lot[a.name], lot[b.name]) })
	for _, b := range files {
		turn[b.name] = drawn[b.family]
		drawn[b.family]++
	}
	slices.SortStableFunc(files, func(a, b benchmark) int { return turn[a.name] - turn[b.name] })
	return files[:min(size, len(files))]
}
