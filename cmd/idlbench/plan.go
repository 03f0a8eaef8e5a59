package main

import (
	"errors"
	"fmt"
	"regexp"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/pflag"

	"github.com/idlsmt/idlsmt/compare"
)

const solverHelp = `A solver is one of these, optionally after NAME=:

  idlsmt [--name=value...]  one configuration of idlsmt
  modes                     each mode of idlsmt
  sweep                     the paper's 162 configurations of mode gp+s
  options                   gp+s, and each of the paper's options changed alone
  techniques                mode auto, and each of its techniques disabled alone
  z3, cvc5, yices [ARG...]  that solver, from PATH
  gecode, chuffed [ARG...]  likewise, for FlatZinc files
  COMMAND [ARG...]          any command line, quoted as in a shell

Flags after a preset, as in 'sweep --level=1', hold for all its configurations.
In a command line {file} is the benchmark, which otherwise comes last, and
{timeout} and {timeout_ms} are a limit just under --timeout.`

// planFlags adds the flags that run and jobs share.
func planFlags(flags *pflag.FlagSet, p *compare.Plan) {
	p.Memory = 4 * humanize.GiByte
	flags.StringArrayVarP(&p.Solvers, "solver", "s", []string{"modes"}, "a `solver` or preset; repeat for more")
	flags.StringVar(&p.Idlsmt, "idlsmt", "", "the idlsmt `program` (default: beside idlbench, then on PATH)")
	flags.DurationVarP(&p.Timeout, "timeout", "t", 10*time.Second, "wall time limit of each run")
	flags.Var(sizeFlag{&p.Memory}, "memory", "resident memory limit of each run, or 0 for none")
	flags.BoolVar(&p.NoModels, "no-models", false, "neither ask for models nor validate them")
	flags.BoolVar(&p.Proofs, "proofs", false, "have idlsmt write certificates, and check them")
	flags.Var(regexpFlag{&p.Match}, "match", "keep the files whose name (family/file) matches")
	flags.IntVar(&p.Sample, "sample", 0, "keep `N` files, drawn evenly from the families")
	flags.Uint64Var(&p.Seed, "seed", 0, "varies the sample")
}

type sizeFlag struct{ bytes *uint64 }

func (f sizeFlag) Type() string { return "size" }

// String is exact, since job lists repeat it.
func (f sizeFlag) String() string {
	short := humanize.IBytes(*f.bytes)
	if n, err := humanize.ParseBytes(short); err == nil && n == *f.bytes {
		return short
	}
	return fmt.Sprint(*f.bytes)
}

func (f sizeFlag) Set(text string) (err error) {
	*f.bytes, err = humanize.ParseBytes(text)
	if err != nil || *f.bytes > 0 && *f.bytes < humanize.MByte {
		return errors.New("give 0, or at least 1MB with its unit, such as 4GiB")
	}
	return nil
}

type regexpFlag struct{ pattern **regexp.Regexp }

func (f regexpFlag) Type() string { return "regexp" }

func (f regexpFlag) String() string {
	if *f.pattern == nil {
		return ""
	}
	return (*f.pattern).String()
}

func (f regexpFlag) Set(text string) (err error) {
	*f.pattern, err = regexp.Compile(text)
	return err
}
