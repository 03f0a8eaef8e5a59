package smtlib

import (
	"cmp"
	"slices"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/slab"
	"github.com/idlsmt/idlsmt/sexpr"
)

// quote is a conjunct of an assertion or assumption, as the script spells it.
type quote struct {
	formula idlsmt.Term
	pos     sexpr.Pos
	text    string
	usesLet bool     // its text has a name that a let outside it binds
	label   symbolID // of the assertion, if the text lacks that
}

// wish is a soft assertion.
type wish struct {
	quote
	group objective
}

// quoter notes where the recorded tokens and their formulas are, if checks are to be explained.
type quoter struct {
	positions []sexpr.Pos // by recorded token
	formulas  []ending
	names     []ending // the uses of let names, of any sort
}

// ending is a formula by its last token.
type ending struct {
	last    int32
	origin  int32 // for a name of a let, the last token of its binding; otherwise zero
	formula idlsmt.Term
}

// noteFormula is told of each term that the latest recorded token completes.
func (in *Interpreter) noteFormula(value idlsmt.Term) {
	if !in.recording || in.depth > 0 {
		return
	}
	e := ending{last: int32(len(in.recorded) - 1), formula: value}
	if t := in.recorded[e.last]; t.kind == sexpr.Symbol && in.symbols.list[t.id].local != 0 {
		e.origin = in.locals[in.symbols.list[t.id].local-1].last
		in.quoter.names = slab.Push(in.quoter.names, e)
	}
	if value.IsBool() {
		in.quoter.formulas = slab.Push(in.quoter.formulas, e)
	}
}

// from returns the endings at and after a token.
func from(endings []ending, token int32) []ending {
	i, _ := slices.BinarySearchFunc(endings, token, func(e ending, token int32) int { return cmp.Compare(e.last, token) })
	return endings[i:]
}

// quote returns the recorded formula between two tokens.
func (in *Interpreter) quote(formula idlsmt.Term, first, last int32) quote {
	// Each token takes a byte, so more would be cut off.
	q := quote{formula: formula, pos: in.quoter.positions[first], text: in.brief(in.recorded[first:min(last+1, first+longestQuote+1)]...)}
	for _, name := range from(in.quoter.names, first) {
		if name.last > last {
			break
		}
		q.usesLet = q.usesLet || name.origin < first
	}
	return q
}

// quotes appends the conjuncts of the recorded formula. It looks through let, its names, and annotations.
func (in *Interpreter) quotes(list []quote) []quote {
	if in.quoter == nil {
		return list
	}
	tokens, partner := in.recorded, pairUp(in.recorded)
	// A term is quoted from shown on, so that its :named stays with it.
	type place struct{ first, shown int32 }
	seen, known := make([]bool, len(tokens)), len(list)
	for todo := []place{{}}; len(todo) > 0; {
		p := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if seen[p.first] {
			continue
		}
		seen[p.first] = true
		switch e, head := from(in.quoter.formulas, partner[p.first])[0], in.headAt(p.first); {
		case e.origin != 0:
			todo = append(todo, place{partner[e.origin], partner[e.origin]})
		case head == wordLet:
			body := partner[p.first+2] + 1
			todo = append(todo, place{body, body})
		case head == wordAnnotate:
			todo = append(todo, place{p.first + 2, p.shown})
		case head == opAnd:
			for last := e.last - 1; last > p.first+1; last = partner[last] - 1 {
				todo = append(todo, place{partner[last], partner[last]})
			}
		default:
			q := in.quote(e.formula, p.shown, partner[p.shown])
			if p.shown == p.first {
				q.label = in.topLabel
			}
			list = slab.Push(list, q)
		}
	}
	slices.SortStableFunc(list[known:], func(a, b quote) int { return cmp.Or(a.pos.Line-b.pos.Line, a.pos.Column-b.pos.Column) })
	return list
}

// headAt returns the built-in operator or word that is applied at a recorded token, or -1.
func (in *Interpreter) headAt(first int32) symbolID {
	if in.recorded[first].kind != sexpr.Open {
		return -1
	}
	head := in.recorded[first+1]
	if head.kind != sexpr.Symbol || in.symbols.list[head.id].role == function && head.quoted {
		return -1
	}
	return head.id
}

// pairUp returns the other end of the expression that each token starts or ends.
func pairUp(tokens []token) []int32 {
	partner := make([]int32, len(tokens))
	var open []int32
	for i := range int32(len(tokens)) {
		partner[i] = i
		switch tokens[i].kind {
		case sexpr.Open:
			open = append(open, i)
		case sexpr.Close:
			partner[i], open = open[len(open)-1], open[:len(open)-1]
			partner[partner[i]] = i
		}
	}
	return partner
}
