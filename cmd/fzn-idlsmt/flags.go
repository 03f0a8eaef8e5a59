package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/idlsmt/idlsmt/internal/flatzinc"
	"github.com/idlsmt/idlsmt/internal/flatzinc/library"
)

// invocation is what the command line asks for.
type invocation struct {
	flatzinc.Config
	limit                   time.Duration
	register, version, help bool
}

func (call *invocation) flagSet() *flag.FlagSet {
	flags := flag.NewFlagSet("fzn-idlsmt", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	for name, value := range map[string]*bool{
		"a": &call.All, "i": &call.Improving, "f": &call.Free, "s": &call.Statistics,
		"register": &call.register, "version": &call.version, "help": &call.help, "h": &call.help,
	} {
		flags.BoolVar(value, name, false, "")
	}
	flags.BoolFunc("v", "", func(string) error {
		call.Options.Progress = func(line string) { fmt.Fprintln(os.Stderr, "%", line) }
		return nil
	})
	number := func(name string, set func(int64) error) {
		flags.Func(name, "", func(text string) error {
			n, err := strconv.ParseInt(text, 10, 64)
			if err != nil || n < 0 {
				return errors.New("give a whole number that is not negative")
			}
			return set(n)
		})
	}
	number("n", func(n int64) error {
		call.Solutions, call.All = int(n), call.All || n == 0
		return nil
	})
	number("t", func(n int64) error {
		call.limit = time.Duration(min(n, math.MaxInt64/int64(time.Millisecond))) * time.Millisecond
		return nil
	})
	flags.Func("r", "", func(text string) (err error) {
		call.Options.Seed, err = parseSeed(text)
		return err
	})
	number("p", func(n int64) error {
		return call.Options.Set("threads", strconv.FormatInt(cmp.Or(n, int64(runtime.NumCPU())), 10))
	})
	for _, s := range library.Settings() {
		flags.Func(s.Name, "", func(value string) error { return call.Options.Set(s.Name, value) })
	}
	return flags
}

// parseSeed takes 64 bits with or without a sign, since MiniZinc passes on a negative seed as unsigned.
func parseSeed(text string) (uint64, error) {
	if seed, err := strconv.ParseUint(text, 10, 64); err == nil {
		return seed, nil
	}
	if seed, err := strconv.ParseInt(text, 10, 64); err == nil {
		return uint64(seed), nil
	}
	return 0, errors.New("give a whole number of at most 64 bits")
}

func parseArguments(args []string) (*invocation, error) {
	call := &invocation{Config: flatzinc.Config{Stdout: os.Stdout, Stderr: os.Stderr}}
	flags := call.flagSet()
	var files []string
	for len(args) > 0 { // Parse stops at a file, and flags may follow it
		if err := flags.Parse(args); err != nil {
			return nil, err
		}
		files, args = append(files, flags.Args()[:min(1, flags.NArg())]...), flags.Args()[min(1, flags.NArg()):]
	}
	switch {
	case len(files) == 1:
		call.Name = files[0]
	case len(files) > 1 || !call.help && !call.version && !call.register:
		return nil, fmt.Errorf("give one file, not %d", len(files))
	}
	return call, call.Options.Validate()
}

func usage() string {
	var settings strings.Builder
	for _, s := range library.Settings() {
		form := "VALUE"
		if s.Values != nil && s.Default != "" {
			form = strings.Join(s.Values, "|")
		}
		fmt.Fprintf(&settings, "  --%s %s\n      %s\n", s.Name, form, s.Usage)
	}
	return `Usage: fzn-idlsmt [flags] FILE.fzn
       fzn-idlsmt --register [FOLDER]

Solves a FlatZinc model over integers and Booleans. With - for the file, it reads
standard input. Mostly MiniZinc calls it: minizinc --solver idlsmt model.mzn

  -a     every solution, or every better one of an optimisation
  -i     every better solution of an optimisation
  -n N   at most N solutions of a problem without an objective
  -f     free search: the annotations take turns with the solver's own search
  -s     print statistics
  -v     print progress on standard error
  -p N   search on N threads
  -r N   the seed
  -t MS  stop after so many milliseconds

` + settings.String() + `
  --register [FOLDER]
      write idlsmt.msc and the solver's library into FOLDER, by default
      ~/.minizinc/solvers, where MiniZinc finds them
  --version
  --help

Exit status: 0 with an answer or at a limit, 1 for an error in the model, 2 for a
wrong call or a file that cannot be opened.
`
}
