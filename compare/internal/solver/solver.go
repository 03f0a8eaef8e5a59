// Package solver turns the user's descriptions of solvers into command lines.
package solver

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/kballard/go-shellquote"

	"github.com/idlsmt/idlsmt/compare/internal/plain"
)

// Own is the program of every idlsmt configuration.
const Own = "idlsmt"

// OwnFlatZinc takes its place for a FlatZinc file.
const OwnFlatZinc = "fzn-idlsmt"

// Solver is one entrant of a comparison.
type Solver struct {
	Name              string
	Program           string
	Args              []string
	Options, Defaults map[string]string // for idlsmt; see results.Run
	Strict            bool              // it needs what script.Tighten adds

	incremental string // flag for files that are more than one query
	keepModels  string // flag for files that block a model
	softLimit   string // flags for files with objectives
}

var peers = map[string]Solver{
	"z3":    {Program: "z3", softLimit: "-t:{timeout_ms}"},
	"cvc5":  {Program: "cvc5", incremental: "--incremental", keepModels: "--produce-models"},
	"yices": {Program: "yices-smt2", incremental: "--incremental", Strict: true},

	"gecode":  {Program: "fzn-gecode", softLimit: "-a -time {timeout_ms}"},
	"chuffed": {Program: "fzn-chuffed", softLimit: "-a -t {timeout_ms}"},
}

var label = regexp.MustCompile(`^([^\s=]+)=`)

// Parse expands descriptions of the form [NAME=]PRESET [FLAGS] or
// [NAME=]COMMAND. An entrant that is described twice runs once.
func Parse(descriptions []string) ([]Solver, error) {
	var all []Solver
	for _, description := range descriptions {
		solvers, err := parseOne(strings.TrimSpace(description))
		if err != nil {
			return nil, fmt.Errorf("solver '%s': %w", description, err)
		}
		for _, s := range solvers {
			s.Name = plain.Line(s.Name)
			switch i := slices.IndexFunc(all, func(t Solver) bool { return t.Name == s.Name }); {
			case i < 0:
				all = append(all, s)
			case all[i].Command() != s.Command():
				return nil, fmt.Errorf("two different solvers are named %s", s.Name)
			}
		}
	}
	if len(all) == 0 {
		return nil, errors.New("no solver is given")
	}
	return all, nil
}

func parseOne(description string) ([]Solver, error) {
	name := ""
	if m := label.FindStringSubmatch(description); m != nil {
		name, description = m[1], description[len(m[0]):]
	}
	words, err := shellquote.Split(description)
	if err != nil {
		return nil, err
	}
	if len(words) == 0 {
		return nil, errors.New("the command is empty")
	}
	s, isPeer := peers[words[0]]
	if !isPeer {
		s.Program = words[0]
	}
	s.Name, s.Args = description, words[1:]
	solvers := []Solver{s}
	if vary, ok := presets[words[0]]; ok {
		solvers, err = configurations(vary, words[1:])
		if err != nil {
			return nil, err
		}
	}
	if name != "" {
		if len(solvers) != 1 {
			return nil, fmt.Errorf("one name cannot serve %d configurations", len(solvers))
		}
		solvers[0].Name = name
	}
	return solvers, nil
}

// Command spells the part of the command line that is the same for every file.
func (s Solver) Command() string {
	return shellquote.Join(append([]string{s.Program}, s.Args...)...)
}

// IsOwn holds for a configuration of idlsmt.
func (s Solver) IsOwn() bool { return s.Options != nil }

// ForFlatZinc returns a configuration of idlsmt in the flags of fzn-idlsmt, with free search. Any other solver stays as it is.
func (s Solver) ForFlatZinc() Solver {
	if !s.IsOwn() {
		return s
	}
	given := s.Args
	s.Program, s.Args, s.softLimit = OwnFlatZinc, []string{"-f"}, "-t {timeout_ms}"
	for _, arg := range given {
		if text, isLimit := strings.CutPrefix(arg, "--timeout="); isLimit {
			limit, _ := time.ParseDuration(text) // it has been validated
			arg = fmt.Sprint("-t=", limit.Milliseconds())
		}
		s.Args = append(s.Args, strings.NewReplacer("--seed=", "-r=", "--threads=", "-p=").Replace(arg))
	}
	return s
}

// Task is what a command line depends on.
type Task struct {
	File                           string
	Proof                          string // where certificates go, or empty
	Timeout                        time.Duration
	Incremental, Optimises, Blocks bool
}

// Arguments returns the arguments for one run.
func (s Solver) Arguments(t Task) []string {
	var args []string
	if t.Incremental && s.incremental != "" {
		args = append(args, s.incremental)
	}
	if t.Blocks && s.keepModels != "" {
		args = append(args, s.keepModels)
	}
	// Without objectives there is nothing to save by stopping early, only time to lose.
	if t.Optimises && s.softLimit != "" {
		args = append(args, strings.Fields(s.softLimit)...)
	}
	args = append(args, s.Args...)
	if !slices.ContainsFunc(args, func(arg string) bool { return strings.Contains(arg, "{file}") }) {
		args = append(args, "{file}")
	}
	soft := softLimit(t.Timeout)
	fill := strings.NewReplacer(
		"{file}", t.File,
		"{timeout}", strconv.Itoa(max(1, int(soft.Seconds()))),
		"{timeout_ms}", strconv.FormatInt(max(1, soft.Milliseconds()), 10),
	)
	for i, arg := range args {
		args[i] = fill.Replace(arg)
	}
	if t.Proof != "" {
		args = append(args, "--proof="+t.Proof)
	}
	return args
}

// softLimit leaves a solver time to read the file and print its best model.
func softLimit(hard time.Duration) time.Duration {
	return hard - min(max(hard/10, 400*time.Millisecond), 5*time.Second, hard/2)
}
