// Package checker verifies certificates against the SMT-LIB text that they are
// about. docs/certificate-format.md defines the format.
//
// This is the trusted part. It shares only the tokeniser with the solver, its
// arithmetic is exact, and it follows hints without any search. In order of reading:
//
//	number, term, grid           numbers, and one normal form for formulas and sums
//	read, script, names, sorts,
//	functions, objectives        the commands of the text
//	elaborate, operators,
//	resources                    its terms
//	checker, line, steps         what the certificate defines and derives
//	hints, machine               why a clause holds
//	cases                        a refutation in parts
//	optimum                      models, and what makes one the best
package checker

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
)

// Claim is what one certificate has proved.
type Claim struct {
	Check int // the checks of a script count from 1
	// Objective counts from 1, and is zero for a refutation. Value is its optimum, as an integer or a fraction.
	Objective   int
	Value, Text string
}

// Invalid is the first bad step of a certificate.
type Invalid struct {
	Line  int
	Cause string
}

func (e *Invalid) Error() string { return fmt.Sprintf("%d: %s", e.Line, e.Cause) }

// fault unwinds to the command or step that is wrong, or beyond the checker. It never leaves the package.
type fault struct {
	cause     string
	illFormed bool
}

func require(ok bool, cause string) {
	if !ok {
		panic(&fault{cause, true})
	}
}

// readable is require for what may be well formed, so that a solver may have taken it.
func readable(ok bool, cause string) {
	if !ok {
		panic(&fault{cause, false})
	}
}

// attempt returns the fault that do has met, or nil.
func attempt(do func()) (failure *fault) {
	defer func() {
		r := recover()
		failure, _ = r.(*fault)
		if r != nil && failure == nil {
			panic(r)
		}
	}()
	do()
	return nil
}

type checker struct {
	*script
	line
	problem io.ReadSeeker
	err     error // from reading the problem
	proved  func(Claim)
	claims  int
	points  []point // one for each optimum that has been proved
	version int
	cases
	*proof // nil between certificates
}

// proof is the state of one certificate.
type proof struct {
	claim    Claim // without a Text, it is that the check has no model
	point    []value
	defined  []name
	clauses  [][]literal // each as the negations of its literals
	machines [][]task
	values   map[*node]number
	reached  map[*node]bool // all that the assumptions reach, if there are reals
	reals    int64          // the real variables among those
	assignment
}

var versions = [...]string{"1", "2"}

const maxLine = 1 << 30

// Check calls proved for each certificate in a file, once that is verified. The error
// is an *Invalid, unless reading fails. A file that proves nothing is invalid.
// The problem must be at its start.
func Check(problem io.ReadSeeker, certificates io.Reader, proved func(Claim)) error {
	c := &checker{problem: problem, proved: proved}
	lines := bufio.NewScanner(certificates)
	lines.Buffer(make([]byte, 1<<16), maxLine)
	count := 0
	failure := attempt(func() {
		for lines.Scan() {
			c.line, count = (line{text: lines.Bytes()}), count+1
			if count == 1 {
				require(c.word() == "idlcert", "this is no certificate")
				c.version = 1 + slices.Index(versions[:], c.word())
				require(c.version > 0, "this version of the format is unknown")
			} else {
				c.step()
			}
			require(!c.more(), "the step has too many parts")
		}
		count++
		require(c.proof == nil && len(c.path) == 0, "the certificate is cut off")
		require(c.claims > 0, "there is no certificate")
	})
	if err := errors.Join(c.err, lines.Err()); err != nil || failure == nil {
		return err
	}
	return &Invalid{count, failure.cause}
}

// begin brings the script to the check that a certificate is about.
func (c *checker) begin() {
	check, g := c.index(1<<31-1), grid{one, whole(2)}
	if c.more() {
		g = grid{c.number(), c.number()}
	}
	require(check > 0 && zero.less(g.denominator) && one.less(g.subdivision), "the check or the grid is out of range")
	if c.script == nil || check < c.checks || !g.equals(c.grid) {
		if c.script != nil { // a pipe can serve once
			_, c.err = c.problem.Seek(0, io.SeekStart)
			require(c.err == nil, "the problem cannot be read again")
		}
		c.script = newScript(c.problem, g)
	}
	c.err = c.advance(check)
	require(c.checks == check, "the problem has no such check")

	c.proof = &proof{claim: Claim{Check: check}, values: map[*node]number{}, reached: map[*node]bool{}}
	c.defined = []name{{term: c.affineOf(linear{})}}
	c.clauses = [][]literal{nil}
	c.grant(c.assertions...)
	c.grant(c.assumptions...)
	c.grantCase()
	c.frozen = true
}

func (c *checker) end(proved bool) {
	require(c.refuted || !proved, "the empty clause has not been derived")
	if proved && c.closeCase() {
		c.claims++
		if c.point != nil {
			c.points = append(c.points, point{c.point, c.checks})
		}
		c.claim.Text = cmp.Or(c.claim.Text, "unsat")
		c.proved(c.claim)
	}
	c.forgetAll()
	c.proof, c.frozen = nil, false
}
