package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/idlsmt/idlsmt"
)

// invocation is what the command line asks for.
type invocation struct {
	options                              idlsmt.Options
	file                                 string   // empty for standard input
	parameters                           []string // Z3's name=value
	proof, html                          string   // the files for certificates and for the page, or empty
	model, stats, verbose, version, help bool
	why, noProgress                      bool
	runLimit                             time.Duration // Z3's -T
	badValue                             error         // in the setting's own words
}

// flagSet uses the standard package, because the popular ones link in enough to double start-up time.
func (call *invocation) flagSet() *flag.FlagSet {
	flags := flag.NewFlagSet("idlsmt", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.Usage = func() {}
	for _, s := range idlsmt.Settings() {
		set := func(value string) error {
			if s.Implied != "" {
				value = strings.NewReplacer("true", s.Implied, "false", s.Default).Replace(value)
			}
			call.badValue = call.options.Set(s.Name, value)
			return call.badValue
		}
		if s.Implied != "" {
			flags.BoolFunc(s.Name, s.Implied, set)
		} else {
			flags.Func(s.Name, "", set)
		}
	}
	for name, path := range map[string]*string{"proof": &call.proof, "html": &call.html} {
		flags.Func(name, "", func(value string) error {
			*path = value
			if value == "" || value[0] == '-' {
				call.badValue = fmt.Errorf("--%s needs the name of a file", name)
			}
			return call.badValue
		})
	}
	ignored := new(bool)
	for name, value := range map[string]*bool{
		"model": &call.model, "stats": &call.stats, "st": &call.stats, "v": &call.verbose, "verbose": &call.verbose,
		"version": &call.version, "h": &call.help, "help": &call.help, "in": ignored, "smt2": ignored, "nw": ignored, "incremental": ignored,
		"why": &call.why, "no-progress": &call.noProgress,
	} {
		flags.BoolVar(value, name, false, "")
	}
	return flags
}

func usage() string {
	var settings strings.Builder
	for _, s := range idlsmt.Settings() {
		form, note := " VALUE", ""
		switch {
		case s.Implied != "":
			form = "[=" + strings.Join(s.Values, "|") + "]"
		case s.Default == "":
			form, note = " LIST", ":"
			for line := range slices.Chunk(s.Values, 6) {
				note += "\n        " + strings.Join(line, " ")
			}
		case s.Values != nil:
			form, note = " "+strings.Join(s.Values, "|"), " (default "+s.Default+")"
		}
		fmt.Fprintf(&settings, "  --%s%s\n        %s%s\n", s.Name, form, s.Usage, note)
	}
	return `Usage: idlsmt [flags] [FILE]

Solves an SMT-LIB 2.6 script in difference logic (QF_IDL, QF_RDL), with sums,
resources and objectives beside it. With no FILE, or with -, it answers each
command of standard input in turn.

  --model     print the model after each sat
  --why       on standard error, list a minimal conflict after each unsat,
              and the critical chain after each optimum
  --html FILE write a page that shows the last check's schedule or conflict
  --proof FILE
              write a certificate for each unsat and optimum, for idlcheck
  --stats     print statistics on standard error at the end
  -v          print progress on standard error
  --no-progress
              keep a long check's status line off the terminal
  --version   print the version
  --help      print this help

` + settings.String() + `
For tools written for other solvers, it also accepts -in, -smt2, -st, -nw,
-t:MILLISECONDS (each check), -T:SECONDS (the whole run), --incremental, and
NAME=VALUE for (set-option :NAME VALUE).

Exit status: 0 if every command succeeded, 1 after an error reply, 2 for a
wrong call or an unreadable file.
`
}

func parseArguments(args []string) (*invocation, error) {
	call := new(invocation)
	// The usual call needs no flag set, which takes a twentieth of a small file's time to build.
	if len(args) == 1 && args[0] != "" && args[0][0] != '-' && !isParameter(args[0]) {
		call.file = args[0]
		return call, nil
	}
	flags := call.flagSet()
	args, files, err := call.translate(flags, args)
	for err == nil && len(args) > 0 {
		// Parse stops at a file, and flags may follow it.
		err = flags.Parse(args)
		switch {
		case err != nil || flags.NArg() == 0:
		case isParameter(flags.Arg(0)):
			call.parameters = append(call.parameters, flags.Arg(0))
		default:
			files = append(files, flags.Arg(0))
		}
		args = flags.Args()[min(1, flags.NArg()):]
	}
	switch {
	case call.badValue != nil:
		return nil, call.badValue
	case err != nil:
		return nil, errors.New(strings.Replace(err.Error(), ": -", ": --", 1))
	case len(files) > 1:
		return nil, fmt.Errorf("give one file, not %d", len(files))
	case len(files) == 1 && files[0] == "":
		return nil, errors.New("the name of the file is empty")
	case len(files) == 1 && files[0] != "-":
		call.file = files[0]
	}
	return call, call.options.Validate()
}

// translate takes out Z3's time limits and the files after --, and joins a switch to an on or off after it.
func (call *invocation) translate(flags *flag.FlagSet, args []string) (rest, files []string, err error) {
	for i := 0; err == nil && i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--":
			return rest, args[i+1:], nil
		case strings.HasPrefix(arg, "-t:"):
			call.options.Timeout, err = duration(arg, time.Millisecond)
		case strings.HasPrefix(arg, "-T:"):
			call.runLimit, err = duration(arg, time.Second)
		case (arg == string(idlsmt.On) || arg == string(idlsmt.Off)) && len(rest) > 0 && isSwitch(flags, rest[len(rest)-1]):
			rest[len(rest)-1] += "=" + arg
		default:
			rest = append(rest, arg)
		}
	}
	return rest, nil, err
}

// isParameter holds for name=value, unless a file has that name.
func isParameter(arg string) bool {
	name, _, found := strings.Cut(arg, "=")
	if !found || strings.ContainsAny(name, `/\`) {
		return false
	}
	_, err := os.Stat(arg)
	return err != nil
}

func isSwitch(flags *flag.FlagSet, arg string) bool {
	f := flags.Lookup(strings.TrimLeft(arg, "-"))
	return strings.HasPrefix(arg, "-") && f != nil && f.Usage == string(idlsmt.On)
}

func duration(arg string, unit time.Duration) (time.Duration, error) {
	n, err := strconv.ParseUint(arg[3:], 10, 32)
	if err != nil {
		return 0, fmt.Errorf("%s needs a whole number after the colon", arg)
	}
	return time.Duration(n) * unit, nil
}
