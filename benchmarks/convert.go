package benchmarks

import (
	"fmt"
	"io"
)

// ConvertOptions says what Convert reads and what it asks.
type ConvertOptions struct {
	// Format is "jobshop", "rcpsp-max" or "prodcons".
	Format string
	// Makespan, unless nil, asks whether a schedule ends by that time.
	// Otherwise the problem asks for the least makespan, with minimize.
	Makespan *int64
	// Globals writes each resource as one constraint, in idlsmt's extension of SMT-LIB.
	Globals bool
}

// instance is a scheduling problem that has been read.
type instance interface {
	encode(s *script, makespan *int64)
}

var readers = map[string]func(*records) instance{
	"jobshop":   readJobShop,
	"rcpsp-max": readRCPSP,
	"prodcons":  readProdCons,
}

// Convert reads a scheduling instance from r and writes it to w as QF_IDL.
// The error for a malformed instance gives the line and the cause.
func Convert(w io.Writer, r io.Reader, options ConvertOptions) error {
	read, known := readers[options.Format]
	if !known {
		return fmt.Errorf("unknown format %q: choose one of jobshop, rcpsp-max, prodcons", options.Format)
	}
	const maxMakespan int64 = maxConstant * maxConstant
	source := "idlbench convert " + options.Format
	if m := options.Makespan; m != nil {
		if *m < 0 || *m > maxMakespan {
			return fmt.Errorf("the makespan must be from 0 to %d, not %d", maxMakespan, *m)
		}
		source += fmt.Sprintf(" --makespan=%d", *m)
	}
	if options.Globals {
		source += " --globals"
	}
	in, err := newRecords(r)
	if err != nil {
		return err
	}
	problem := read(in)
	if err := in.close(); err != nil {
		return err
	}
	s := newScript(w, differences, source)
	s.globals = options.Globals
	problem.encode(s, options.Makespan)
	return s.finish()
}
