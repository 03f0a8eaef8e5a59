package script

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/idlsmt/idlsmt/compare/internal/results"
	"github.com/idlsmt/idlsmt/internal/oracle/evaluate"
	"github.com/idlsmt/idlsmt/sexpr"
)

// Transcript is what a solver said about a Script.
type Transcript struct {
	Checks   []results.Check
	Answered int    // how many of the checks have an answer
	Error    string // the error reply that ended the reading, if any

	models  map[int]sexpr.Expr // by index of the check
	repeats map[int]bool       // as in Script
	listed  int                // how many objectives the solver last listed; it leaves out those that it does not support
}

// Read interprets a solver's standard output. It stops at an error reply to
// anything but a query, because later answers may concern another formula.
func (s *Script) Read(output io.Reader) *Transcript {
	t := &Transcript{Checks: slices.Clone(s.Checks), models: map[int]sexpr.Expr{}, repeats: s.repeats}
	for i := range t.Checks {
		t.Checks[i].Objectives = slices.Clone(t.Checks[i].Objectives)
	}
	in := sexpr.NewReader(output)
	queries := 0 // replies still due for the last check
	for {
		reply, err := in.Read()
		if _, faulty := errors.AsType[*sexpr.Error](err); faulty {
			continue // banners and statistics need not be SMT-LIB
		}
		if err != nil {
			return t
		}
		switch answer := results.Answer(reply.Text); {
		case reply.Kind == sexpr.Symbol && reply.Pos.Column == 1 && (answer.Decided() || answer == results.Unknown):
			if t.Answered == len(t.Checks) {
				t.Error = "more answers than checks"
				return t
			}
			t.Checks[t.Answered].Answer = answer
			t.Checks[t.Answered].Stepped = answer == results.Unsat && t.endsBox(t.Answered)
			queries = min(len(t.Checks[t.Answered].Objectives), 1)
			if s.models {
				queries++
			}
			t.Answered++
		case queries > 0 && (reply.Kind == sexpr.Open || reply.Text == "unsupported"):
			queries--
			t.query(t.Answered-1, reply)
		case reply.Text == "unsupported" && s.Blocks && t.Answered < len(t.Checks) && t.Checks[t.Answered].Blocked:
			t.Error = "the solver does not support blocking a model"
			return t
		case head(reply) == "error":
			t.Error = "error: " + reply.List[len(reply.List)-1].Text
			return t
		}
	}
}

func (t *Transcript) query(index int, reply sexpr.Expr) {
	check := &t.Checks[index]
	switch {
	case check.Answer == results.Unsat || reply.Kind != sexpr.Open:
	case head(reply) == "objectives":
		t.listed = len(reply.List) - 1
		readObjectives(check, reply.List[1:])
	case check.Answer == results.Unknown && len(check.Objectives) == 0: // such a model promises nothing
	case head(reply) == "model":
		t.models[index] = sexpr.Expr{List: reply.List[1:]}
	case len(reply.List) == 0 || head(reply.List[0]) == "define-fun" || isRecursive(head(reply.List[0])):
		t.models[index] = reply
	}
}

func readObjectives(check *results.Check, entries []sexpr.Expr) {
	if len(entries) != len(check.Objectives) {
		return
	}
	check.Optimal = check.Answer == results.Sat
	for i, entry := range entries {
		o := &check.Objectives[i]
		var value sexpr.Expr
		if len(entry.List) > 0 {
			value = entry.List[len(entry.List)-1]
		}
		if head(value) == "interval" && len(value.List) == 3 {
			check.Optimal = false
			readInterval(o, number(value.List[1]), number(value.List[2]))
		} else if bound, isOpen := approached(value); isOpen {
			o.Value, o.Open = bound, true
		} else {
			o.Value = number(value)
		}
		check.Optimal = check.Optimal && o.Value != ""
		if o.Value.Infinite() || o.Open {
			if !check.Optimal {
				o.Value = "" // the open end of an interval
			}
			return // the lexicographic order gives later objectives no meaning
		}
	}
}

// readInterval takes nothing from ends in the wrong order, as Z3 prints them
// for a maximised count, since it is then open which of them is proved.
func readInterval(o *results.Objective, low, high results.Number) {
	if low != "" && high != "" {
		if low.Exact().Cmp(high.Exact()) > 0 {
			return
		}
		o.Ordered = true
	}
	o.Bound, o.Value = low, high
	if o.Maximize {
		o.Bound, o.Value = high, low
	}
}

// approached reads epsilon, (* k epsilon), and a number plus either.
func approached(e sexpr.Expr) (results.Number, bool) {
	bound := results.Number("0")
	if head(e) == "+" && len(e.List) == 3 {
		bound, e = number(e.List[1]), e.List[2]
	}
	return bound, e.Text == "epsilon" || head(e) == "*" && e.List[len(e.List)-1].Text == "epsilon"
}

// number reads a constant term, oo, (- oo) or (* (- 1) oo).
func number(e sexpr.Expr) results.Number {
	switch negated := head(e) == "-" && len(e.List) == 2 || head(e) == "*" && len(e.List) == 3 && isMinusOne(e.List[1]); {
	case e.Text == "oo":
		return results.Infinity
	case negated && e.List[len(e.List)-1].Text == "oo":
		return results.MinusInfinity
	}
	if v, err := evaluate.New(context.Background(), sexpr.Expr{}).Eval(e); err == nil && v.Number != nil {
		return results.Number(v.Number.RatString())
	}
	return ""
}

func isMinusOne(e sexpr.Expr) bool {
	return e.Text == "-1" || head(e) == "-" && len(e.List) == 2 && e.List[1].Text == "1"
}
