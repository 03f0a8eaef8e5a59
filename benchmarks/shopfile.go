package benchmarks

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// shopFile reads the layouts in which job shops are published.
type shopFile struct {
	*records
	jobs, machines int
	// Files number their machines from 0 or from 1. The first 0 or last number tells which.
	first, last int
}

// lineShape is what a line of numbers tells about the layout.
type lineShape struct {
	fields     int
	terminated bool // it ends in -1 -1
}

var (
	wholeNumber = regexp.MustCompile(`^[-+]?\d+$`)
	// decoration finds a word, or a rule drawn with signs.
	decoration = regexp.MustCompile(`\pL|^[-+=*]{3}`)
	terminator = []string{"-1", "-1"}
)

func readJobShop(in *records) instance {
	f := shopFile{records: in}
	taillard := f.header()
	var shop jobShop
	switch rows := f.rowsAhead(); {
	case !f.ok():
	case taillard || f.labelAhead() != "" || len(rows) > f.jobs && rows[0] == lineShape{fields: f.machines}:
		shop = f.matrices()
	default:
		shop = f.pairs(rows)
	}
	// OR-Library closes an instance with a rule.
	for ahead := f.ahead(); f.ok() && ahead.advance() && strings.HasPrefix(ahead.fields[0], "+++"); ahead.fields = nil {
		f.next("a rule")
		f.fields = nil
	}
	return shop
}

// header skips titles, reads the counts, and reports whether Taillard's seeds and bounds follow them.
func (f *shopFile) header() (taillard bool) {
	const what = "the numbers of jobs and machines"
	for f.next(what); f.ok() && isTitle(f.fields); f.next(what) {
		f.fields = nil
	}
	f.jobs = f.count("the number of jobs", 1, maxConstant)
	f.machines = f.count("the number of machines", 1, maxConstant)
	f.last = f.machines
	if len(f.fields) != 4 {
		return false
	}
	for range 4 {
		f.number("a seed or bound", 0, math.MaxInt64)
	}
	return true
}

// isTitle leaves a line with colour codes to be reported, since they can hide numbers.
func isTitle(fields []string) bool {
	line := strings.Join(fields, " ")
	return !wholeNumber.MatchString(fields[0]) && decoration.MatchString(line) && !strings.Contains(line, "\x1b")
}

// rowsAhead describes the lines up to the next that does not start with a number.
func (f *shopFile) rowsAhead() (rows []lineShape) {
	for ahead := f.ahead(); ahead.advance() && wholeNumber.MatchString(ahead.fields[0]); ahead.fields = nil {
		n := len(ahead.fields)
		rows = append(rows, lineShape{n, slices.Equal(ahead.fields[max(n-2, 0):], terminator)})
	}
	return rows
}

func (f *shopFile) machine() int {
	machine := f.count("a machine", f.first, f.last)
	switch machine {
	case 0:
		f.last = f.machines - 1
	case f.machines:
		f.first = 1
	}
	return machine
}

// pairs reads a line of machines and durations for each job. Jobs may differ
// in length, so it refuses the shapes that a truncated file would have too.
func (f *shopFile) pairs(rows []lineShape) (shop jobShop) {
	const remedy = "if the file is whole, end every job with -1 -1"
	full := 2 * f.machines
	// Where -1 -1 only pads jobs to the full length, the longest jobs lack it.
	terminated := slices.ContainsFunc(rows, func(r lineShape) bool { return r.terminated && r.fields != full })
	lastLineEnds := strings.HasSuffix(strings.TrimRight(f.text, " \t"), "\n")
	allFull, allHalf := true, true // of the lines so far
	for j := 0; j < f.jobs && f.ok(); j++ {
		f.next("job %d of %d", j+1, f.jobs)
		fields := len(f.fields)
		job, ended := f.job()
		switch {
		case ended || len(f.fields) > 0:
		case terminated:
			f.fail("%s does not end in -1 -1 as others do: the file is cut off or damaged", f.what)
		case allFull && fields < full && f.text == "" && !lastLineEnds:
			f.fail("expected a machine, but the line with %s ends with the file, which is ambiguous: the job is short, or cut off; %s", f.what, remedy)
		}
		allFull, allHalf = allFull && fields == full, allHalf && fields == f.machines && !ended
		shop = append(shop, job)
	}
	if allHalf {
		f.fail("expected a machine, but every line ends halfway, which is ambiguous: they are short jobs, or a matrix without its partner; %s", remedy)
	}
	return shop
}

// job reads the pairs of a line, and reports whether -1 -1 ends them.
func (f *shopFile) job() (job []operation, ended bool) {
	atEnd := func() bool { return len(f.fields) >= 2 && slices.Equal(f.fields[:2], terminator) }
	// A single number after a full job is left to be reported as unexpected.
	for f.ok() && !atEnd() && (len(f.fields) > 1 || len(f.fields) == 1 && len(job) < f.machines) {
		job = append(job, operation{f.machine(), f.number("a duration", 0, maxConstant)})
	}
	for ; atEnd(); ended = true {
		f.fields = f.fields[2:]
	}
	return job, ended
}
