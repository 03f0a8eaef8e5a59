package checker

import (
	"errors"
	"iter"

	"github.com/idlsmt/idlsmt/sexpr"
)

// readCommand returns the next list, or token outside any. damaged says that some text in it is no token.
func readCommand(r *sexpr.Reader) (command sexpr.Expr, damaged bool, err error) {
	var open []sexpr.Expr
	for {
		kind, err := r.Next()
		if _, isSyntax := errors.AsType[*sexpr.Error](err); err != nil && !isSyntax {
			return command, damaged, err
		}
		damaged = damaged || err != nil
		e := sexpr.Expr{Kind: kind}
		switch {
		case r.Depth() > len(open):
			open = append(open, sexpr.Expr{Kind: sexpr.Open})
			continue
		case r.Depth() == 0 && len(open) > 0: // the input may have ended inside it
			return open[0], damaged, nil
		case kind == sexpr.Close:
			e = open[len(open)-1]
			open = open[:len(open)-1]
		case err == nil:
			e.Text = string(r.Text())
			e.Quoted = kind == sexpr.Symbol && r.Quoted()
		}
		if len(open) == 0 {
			return e, damaged, nil
		}
		parent := &open[len(open)-1]
		parent.List = append(parent.List, e)
	}
}

// parts yields an expression and all that is in it, without recursion.
func parts(whole *sexpr.Expr) iter.Seq[*sexpr.Expr] {
	return func(yield func(*sexpr.Expr) bool) {
		for todo := []*sexpr.Expr{whole}; len(todo) > 0; {
			e := todo[len(todo)-1]
			todo = todo[:len(todo)-1]
			if !yield(e) {
				return
			}
			for i := range e.List {
				todo = append(todo, &e.List[i])
			}
		}
	}
}

func head(e *sexpr.Expr) string {
	if len(e.List) == 0 || e.List[0].Kind != sexpr.Symbol {
		return ""
	}
	return e.List[0].Text
}

func listOf(e *sexpr.Expr) []sexpr.Expr {
	require(e.Kind == sexpr.Open, "expected a list")
	return e.List
}

func isKeyword(e *sexpr.Expr, keyword string) bool {
	return e.Kind == sexpr.Keyword && e.Text == keyword
}

func arity(args []sexpr.Expr, n int) { require(len(args) == n, "wrong number of arguments") }
