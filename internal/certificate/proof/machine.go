package proof

import (
	"strconv"

	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Task starts at Variable + Offset, measured from the origin.
type Task struct {
	Variable         term.ID
	Offset, Duration int64
}

// Machine writes that no two of some tasks overlap, and returns its number. why has the Facts that keep the i'th from an earlier one.
func (w *Writer) Machine(origin term.ID, tasks []Task, why func(i, j int) term.Why) int {
	precedes := func(a, b Task) term.Ref {
		return w.Store.NewAtom(term.Le, a.Variable, b.Variable, num.Of(b.Offset-a.Offset-a.Duration))
	}
	start := len(w.text)
	w.text = strconv.AppendInt(append(w.text, "m "...), int64(w.machines), 10)
	for _, t := range tasks {
		w.word(t.Duration)
		w.word(int64(w.Difference(t.Variable, origin)))
		w.word(t.Offset)
	}
	w.word(0)
	for i, a := range tasks {
		for j, b := range tasks[:i] {
			w.Use(w.Lemma(Because{More: func() { w.Unfold(why(i, j)) }}, precedes(a, b), precedes(b, a)))
		}
	}
	w.endLine(start)
	w.machines++
	return w.machines - 1
}

// EdgeFinding adds a hint that the first of some tasks comes after all the others or, in reverse, before them.
func (w *Writer) EdgeFinding(machine int, reverse bool, tasks []int) {
	step := " e"
	if reverse {
		step = " r"
	}
	w.text = strconv.AppendInt(append(w.text, step...), int64(machine), 10)
	for _, t := range tasks {
		w.text = strconv.AppendInt(append(w.text, ','), int64(t), 10)
	}
}

// Unfold adds hints that draw all consequences from a few small Facts, as the recognisers
// do. An inequality among them is added to each one that goes on from its end.
func (w *Writer) Unfold(why term.Why) {
	var gates []term.Ref
	var outright, inner []term.Difference
	var visit func(r term.Ref, depth int)
	visit = func(r term.Ref, depth int) {
		switch kind := w.Store.Kind(r.ID()); {
		case kind == term.Le && depth > 0:
			for _, side := range [...]term.Ref{r, r.Not()} {
				if d, ok := w.Store.Literal(side); ok {
					inner = append(inner, d)
				}
			}
		case kind == term.Le:
			if d, ok := w.Store.Literal(r); ok {
				outright = append(outright, d)
			}
		case depth < 2 && (kind == term.And || kind == term.Ite):
			for _, arg := range w.Store.Args(r.ID()) {
				visit(arg, depth+1)
			}
		}
		gates = append(gates, r)
	}
	rounds := 0
	w.Ledger.Each(why, func(f term.Fact) {
		w.Use(w.StepOf(f))
		if w.Store.Kind(f.Formula.ID()) != term.Le {
			rounds++
		}
		visit(f.Formula, 0)
	})
	for range rounds {
		for _, first := range outright {
			for _, next := range inner {
				if first.Y == next.X {
					a, b, both := w.Difference(first.X, first.Y), w.Difference(next.X, next.Y), w.Difference(first.X, next.Y)
					w.Sum(both, a, b)
					w.Sum(-b, -both, a)
				}
			}
		}
		for _, r := range gates {
			w.Gate(r)
		}
		for i := len(gates) - 1; i >= 0 && rounds > 1; i-- {
			w.Gate(gates[i])
		}
	}
}
