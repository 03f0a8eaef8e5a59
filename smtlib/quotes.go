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
	inLet   bool // its text may have names that mean nothing elsewhere
}

// quoter notes where the recorded tokens and their formulas are, if checks are to be explained.
type quoter struct {
	positions []sexpr.Pos // by recorded token
	formulas  []ending
}

// ending is a formula by its last token.
type ending struct {
	last    int32
	origin  int32 // for a name of a let, the last token of its binding; otherwise zero
	formula idlsmt.Term
}

// noteFormula is told of each term that the latest recorded token completes.
func (in *Interpreter) noteFormula(value idlsmt.Term) {
	if !value.IsBool() || !in.recording || in.depth > 0 {
		return
	}
	e := ending{last: int32(len(in.recorded) - 1), formula: value}
	if t := in.recorded[e.last]; t.kind == sexpr.Symbol && in.symbols.list[t.id].local != 0 {
		e.origin = in.locals[in.symbols.list[t.id].local-1].last
	}
	in.quoter.formulas = slab.Push(in.quoter.formulas, e)
}

// quotes appends the conjuncts of the recorded formula. It looks through let, its names, and annotations.
func (in *Interpreter) quotes(list []quote) []quote {
	if in.quoter == nil {
		return list
	}
	tokens, partner := in.recorded, pairUp(in.recorded)
	endingOf := func(first int32) ending {
		i, _ := slices.BinarySearchFunc(in.quoter.formulas, partner[first], func(e ending, last int32) int { return cmp.Compare(e.last, last) })
		return in.quoter.formulas[i]
	}
	// A term is quoted from shown on, so that its :named stays with it.
	type place struct {
		first, shown int32
		inLet        bool
	}
	seen, known := make([]bool, len(tokens)), len(list)
	for todo := []place{{}}; len(todo) > 0; {
		p := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; seen[p.first] {
			continue
		}
		seen[p.first] = true
		switch e, head := endingOf(p.first), in.headAt(p.first); {
		case e.origin != 0:
			todo = append(todo, place{partner[e.origin], partner[e.origin], true})
		case head == wordLet:
			body := partner[p.first+2] + 1
			todo = append(todo, place{body, body, true})
		case head == wordAnnotate:
			todo = append(todo, place{p.first + 2, p.shown, p.inLet})
		case head == opAnd:
			for last := e.last - 1; last > p.first+1; last = partner[last] - 1 {
				todo = append(todo, place{partner[last], partner[last], p.inLet})
			}
		default:
			const enough = 200 // tokens, for all that brief keeps
			text := in.brief(tokens[p.shown:min(partner[p.shown]+1, p.shown+enough)]...)
			list = slab.Push(list, quote{e.formula, in.quoter.positions[p.shown], text, p.inLet})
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
		switch partner[i] = i; tokens[i].kind {
		case sexpr.Open:
			open = append(open, i)
		case sexpr.Close:
			partner[i], open = open[len(open)-1], open[:len(open)-1]
			partner[partner[i]] = i
		}
	}
	return partner
}
