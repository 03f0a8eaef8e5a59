package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/idlsmt/idlsmt"
)

// invocation is what the command line asks for.
type invocation struct {
	options                              idlsmt.Options
	file                                 string // empty for standard input
	model, stats, verbose, version, help bool
	runLimit                             time.Duration // Z3's -T
}

// settingFlag makes a flag of a setting.
type settingFlag struct {
	idlsmt.Setting
	options *idlsmt.Options
}

func (f settingFlag) Set(value string) error { return f.options.Set(f.Name, value) }
func (f settingFlag) String() string         { return f.Default }

func (f settingFlag) Type() string {
	if f.Values == nil || f.Default == "" {
		return "VALUE"
	}
	return strings.Join(f.Values, "|")
}

func (call *invocation) flagSet() *pflag.FlagSet {
	flags := pflag.NewFlagSet("idlsmt", pflag.ContinueOnError)
	flags.SortFlags = false
	flags.SetOutput(io.Discard)
	for _, s := range idlsmt.Settings() {
		if s.Default == "" {
			s.Usage += ": " + strings.Join(s.Values, ", ")
		}
		flags.VarPF(settingFlag{s, &call.options}, s.Name, "", s.Usage).NoOptDefVal = s.Implied
	}
	flags.BoolVar(&call.model, "model", false, "print the model after each sat")
	flags.BoolVar(&call.stats, "stats", false, "print statistics on standard error at the end")
	flags.BoolVarP(&call.verbose, "verbose", "v", false, "print progress on standard error")
	flags.BoolVar(&call.version, "version", false, "print the version")
	flags.BoolVarP(&call.help, "help", "h", false, "print this help")
	return flags
}

func usage() string {
	return `Usage: idlsmt [flags] [FILE]

Solves an SMT-LIB 2.6 script in integer difference logic (QF_IDL).
With no FILE, or with -, it answers each command of standard input in turn.

` + new(invocation).flagSet().FlagUsagesWrapped(100) + `
For tools written for other solvers, it also accepts -in, -smt2, -st,
-t:MILLISECONDS (each check), -T:SECONDS (the whole run) and --incremental.

Exit status: 0 if every command succeeded, 1 after an error reply, 2 for a
wrong call or an unreadable file.
`
}

func parseArguments(args []string) (*invocation, error) {
	call := new(invocation)
	flags := call.flagSet()
	args, err := call.translate(flags, args)
	if err != nil {
		return nil, err
	}
	if err := flags.Parse(args); err != nil {
		var invalid *pflag.InvalidValueError
		if errors.As(err, &invalid) {
			err = invalid.Unwrap()
		}
		return nil, err
	}
	if flags.NArg() > 1 {
		return nil, fmt.Errorf("give one file, not %d", flags.NArg())
	}
	if flags.NArg() == 1 && flags.Arg(0) == "" {
		return nil, errors.New("the name of the file is empty")
	}
	if flags.Arg(0) != "-" {
		call.file = flags.Arg(0)
	}
	return call, call.options.Validate()
}

// translate takes out the flags of other solvers, and joins a switch to an on or off after it.
func (call *invocation) translate(flags *pflag.FlagSet, args []string) (rest []string, err error) {
	for i, arg := range args {
		switch {
		case arg == "--":
			return append(rest, args[i:]...), nil
		case arg == "-in" || arg == "-smt2" || arg == "--incremental":
		case arg == "-st":
			call.stats = true
		case arg == "-version":
			call.version = true
		case strings.HasPrefix(arg, "-t:"):
			call.options.Timeout, err = duration(arg, time.Millisecond)
		case strings.HasPrefix(arg, "-T:"):
			call.runLimit, err = duration(arg, time.Second)
		case (arg == string(idlsmt.On) || arg == string(idlsmt.Off)) && len(rest) > 0 && isSwitch(flags, rest[len(rest)-1]):
			rest[len(rest)-1] += "=" + arg
		default:
			rest = append(rest, arg)
		}
		if err != nil {
			return nil, err
		}
	}
	return rest, nil
}

func isSwitch(flags *pflag.FlagSet, arg string) bool {
	flag := flags.Lookup(strings.TrimPrefix(arg, "--"))
	return strings.HasPrefix(arg, "--") && flag != nil && flag.NoOptDefVal == string(idlsmt.On)
}

func duration(arg string, unit time.Duration) (time.Duration, error) {
	n, err := strconv.ParseUint(arg[3:], 10, 32)
	if err != nil {
		return 0, fmt.Errorf("%s needs a whole number after the colon", arg)
	}
	return time.Duration(n) * unit, nil
}
