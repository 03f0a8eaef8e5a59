package benchmarks

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// status is the answer to a check-sat, where the construction proves one.
type status string

const (
	sat     status = "sat"
	unsat   status = "unsat"
	unknown status = "unknown"
)

func satIf(satisfiable bool) status {
	if satisfiable {
		return sat
	}
	return unsat
}

// script writes SMT-LIB commands. Its bufio.Writer keeps the first write error for finish.
type script struct {
	out *bufio.Writer
	// answer stands in for unknown when the caller has solved the problem.
	answer status
	// globals allows no-overlap, cumulative and stock.
	globals bool
}

// The logics.
const differences, linear = "QF_IDL", "QF_LIA"

func newScript(w io.Writer, logic, source string) *script {
	s := &script{out: bufio.NewWriterSize(w, 1<<16), answer: unknown}
	s.line("(set-info :smt-lib-version 2.6)")
	s.line("(set-logic ", logic, ")")
	s.line("(set-info :source |" + source + "|)")
	return s
}

func (s *script) line(parts ...string) {
	for _, part := range parts {
		_, _ = s.out.WriteString(part)
	}
	_ = s.out.WriteByte('\n')
}

// expect states the answer of the next check-sat.
func (s *script) expect(answer status) {
	if answer == unknown {
		answer = s.answer
	}
	s.line("(set-info :status ", string(answer), ")")
}

func (s *script) declare(symbol, sort string) string {
	s.line("(declare-fun ", symbol, " () ", sort, ")")
	return symbol
}

func (s *script) integer(symbol string) string { return s.declare(symbol, "Int") }
func (s *script) boolean(symbol string) string { return s.declare(symbol, "Bool") }

// integers declares prefix0 to prefix(n-1).
func (s *script) integers(prefix string, n int) []string {
	symbols := make([]string, n)
	for i := range symbols {
		symbols[i] = s.integer(name(prefix, i))
	}
	return symbols
}

func (s *script) assert(term string) { s.line("(assert ", term, ")") }
func (s *script) checkSat()          { s.line("(check-sat)") }
func (s *script) push()              { s.line("(push 1)") }
func (s *script) pop()               { s.line("(pop 1)") }

// solveSchedule asks for the least end - start, or for any within the makespan if there is one.
func (s *script) solveSchedule(start, end string, makespan *int64) {
	if makespan != nil {
		s.assert(atMost(end, start, *makespan))
		s.checkSat()
		return
	}
	s.line("(minimize ", apply("-", end, start), ")")
	s.checkSat()
	s.line("(get-objectives)")
}

func (s *script) finish() error {
	s.line("(exit)")
	return s.out.Flush()
}

// name spells an indexed symbol, such as s3_1.
func name(prefix string, index int, more ...int) string {
	symbol := prefix + strconv.Itoa(index)
	for _, i := range more {
		symbol += "_" + strconv.Itoa(i)
	}
	return symbol
}

type integer interface{ int | int64 }

func numeral[N integer](n N) string {
	if n < 0 {
		return "(- " + strconv.FormatInt(int64(n), 10)[1:] + ")"
	}
	return strconv.FormatInt(int64(n), 10)
}

func atom[N integer](relation, x, y string, d N) string {
	return fmt.Sprintf("(%s (- %s %s) %s)", relation, x, y, numeral(d))
}

func atMost[N integer](x, y string, d N) string  { return atom("<=", x, y, d) }
func atLeast[N integer](x, y string, d N) string { return atom(">=", x, y, d) }
func exactly[N integer](x, y string, d N) string { return atom("=", x, y, d) }

func apply(operator string, args ...string) string {
	return "(" + operator + " " + strings.Join(args, " ") + ")"
}

func not(term string) string     { return apply("not", term) }
func and(terms ...string) string { return connect("and", "true", terms) }
func or(terms ...string) string  { return connect("or", "false", terms) }

// connect avoids the applications to fewer than two terms, which the standard lacks.
func connect(operator, neutral string, terms []string) string {
	switch len(terms) {
	case 0:
		return neutral
	case 1:
		return terms[0]
	}
	return apply(operator, terms...)
}
