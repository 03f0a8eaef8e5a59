// Package proof writes the steps of one certificate, in the format of docs/certificate-format.md.
//
// Every literal stands for a formula of a term.Store. Nearly all of a large problem
// plays no part in its refutation, so a name or a given clause is written only when
// first needed. What the search learns is written at once.
package proof

import (
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/internal/term"
)

// ErrGap reports a bug: the search has used a clause that nothing justifies.
var ErrGap = errors.New("internal error: a step of the certificate has no justification")

// Writer writes about the terms of one Store.
type Writer struct {
	Store *term.Store
	// Facts are the formulas to refute, each tracked in the Ledger.
	Facts  []term.Fact
	Ledger term.Ledger
	// Best, unless it is nil, is the model of a claimed optimum, and Better the fact that asks for a better one.
	Best   *term.Model
	Better term.Ref
	naming

	out     io.Writer
	err     error
	gap     bool
	flushed bool
	pending []byte // whole lines
	// text is a stack of unfinished lines. One that needs a name or a step has that written first, on top of it.
	text []byte

	steps     []step
	literals  []term.Ref
	factSteps []Step // by term.Why
	clauses   int32  // the highest number so far
	free      []int32
	machines  int
}

// Step is a clause with its justification. The zero value is a tautology.
type Step int32

type step struct {
	Because
	first, count int32 // of its literals
	number       int32 // zero until it is written
}

// unit is the number of a written clause that the checker applies by itself.
const unit = -1

// Because is hints: a step, whatever More adds, the clauses that define a node, and then another step. Each may be missing.
type Because struct {
	Step, Then Step
	Gate       term.ID
	Only       int32 // if positive, the Gate is a conjunction, and only says that it implies this argument, from 1
	More       func()
	asserted   bool
}

// Asserted is why a conjunct of the problem holds.
var Asserted = Because{asserted: true}

// New returns a Writer that has written nothing.
func New(store *term.Store, out io.Writer) *Writer {
	return &Writer{Store: store, out: out, steps: make([]step, 1), factSteps: make([]Step, 1), naming: newNaming()}
}

// State adds a formula, which is no conjunction, to the Facts.
func (w *Writer) State(formula term.Ref, why Step) {
	w.Facts, w.factSteps = slab.Push(w.Facts, w.Ledger.Track(formula)), append(w.factSteps, why)
}

// StepOf returns why one of the Facts holds.
func (w *Writer) StepOf(f term.Fact) Step { return w.factSteps[f.Why] }

// Lemma returns a step that is written when first used.
func (w *Writer) Lemma(why Because, literals ...term.Ref) Step {
	first := len(w.literals)
	for _, r := range literals {
		if r != term.False {
			w.literals = slab.Push(w.literals, r)
		}
	}
	switch own := w.literals[first:]; {
	case len(own) == 2 && own[0] == own[1].Not() || slices.Contains(own, term.True):
		why.Step = 0
	case why.Step == 0 || !slices.Equal(own, w.literalsOf(why.Step)):
		w.steps = slab.Push(w.steps, step{Because: why, first: int32(first), count: int32(len(own))})
		return Step(len(w.steps) - 1)
	}
	w.literals = w.literals[:first]
	return why.Step
}

func (w *Writer) literalsOf(s Step) []term.Ref {
	return w.literals[w.steps[s].first:][:w.steps[s].count]
}

// Use adds a hint for a step.
func (w *Writer) Use(s Step) { w.useNumber(w.numberOf(s)) }

func (w *Writer) useNumber(number int32) {
	if number > 0 {
		w.word(int64(number))
	}
}

func (w *Writer) numberOf(s Step) int32 {
	if s == 0 || w.steps[s].number != 0 {
		return w.steps[s].number
	}
	own, start, number := w.steps[s], len(w.text), int32(unit)
	if own.asserted {
		w.text = append(w.text, 'a')
		w.literal(append(w.literalsOf(s)[:own.count:own.count], term.False)[0])
		w.endLine(start)
	} else {
		w.hints(own.Because)
		number = w.endClause(start, int(own.count), func() {
			for i := range own.count {
				w.literal(w.literals[own.first+i])
			}
		})
	}
	w.steps[s].number, w.steps[s].More = number, nil
	return number
}

func (w *Writer) hints(why Because) {
	w.Use(why.Step)
	if why.More != nil {
		why.More()
	}
	w.Gate(why.Gate.Ref())
	if why.Only > 0 {
		w.text = strconv.AppendInt(append(w.text, '.'), int64(why.Only), 10)
	}
	w.Use(why.Then)
}

// endClause writes a clause whose hints are the text from start on, and returns its number.
func (w *Writer) endClause(start, size int, literals func()) (number int32) {
	hints := len(w.text)
	literals()
	switch last := len(w.free) - 1; {
	case size < 2:
	case last >= 0:
		number, w.free = w.free[last], w.free[:last]
	default:
		w.clauses++
		number = w.clauses
	}
	w.pending = strconv.AppendInt(append(w.pending, "c "...), int64(number), 10)
	w.pending = append(append(w.pending, w.text[hints:]...), " 0"...)
	w.text = w.text[:hints]
	w.endLine(start)
	if number == 0 {
		return unit
	}
	return number
}

const flushSize = 1 << 16

func (w *Writer) endLine(start int) {
	w.pending, w.text = append(append(w.pending, w.text[start:]...), '\n'), w.text[:start]
	if len(w.pending) >= flushSize {
		w.flush()
	}
}

func (w *Writer) flush() {
	if w.err == nil {
		_, w.err = w.out.Write(w.pending)
	}
	w.pending, w.flushed = w.pending[:0], true
}

// Flushed reports whether anything has been written.
func (w *Writer) Flushed() bool { return w.flushed }

// Err returns why the certificate is of no use, or nil.
func (w *Writer) Err() error {
	if w.gap {
		return ErrGap
	}
	return w.err
}

// Line writes a line of a word and some numbers.
func (w *Writer) Line(word string, numbers ...num.Int) {
	start := len(w.text)
	w.text = append(w.text, word...)
	for _, n := range numbers {
		w.text = append(w.text, ' ')
		w.number(n)
	}
	w.endLine(start)
}

// End finishes the certificate, or says that it has been given up, unless none of it has been written.
func (w *Writer) End(refuted bool) error {
	switch {
	case refuted && !w.gap:
		w.Line("qed")
	case w.flushed:
		w.Line("abandon")
	default:
		return w.Err()
	}
	w.flush()
	return w.Err()
}

func (w *Writer) word(n int64) { w.text = strconv.AppendInt(append(w.text, ' '), n, 10) }

func (w *Writer) number(n num.Int) {
	if small, ok := n.Small(); ok {
		w.text = strconv.AppendInt(w.text, small, 10)
	} else {
		w.text = n.Big().Append(w.text, 10)
	}
}
