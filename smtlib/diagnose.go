package smtlib

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/sexpr"
)

// format writes a term over the declared constants.
func (in *Interpreter) format(t idlsmt.Term) string { return in.solver.Format(t, in.namer()) }

// namer returns a function that spells a declared constant, or an application of a declared function.
func (in *Interpreter) namer() func(variable idlsmt.Term) string {
	var applications map[idlsmt.Term]string
	var name func(idlsmt.Term) string
	name = func(variable idlsmt.Term) string {
		if id, found := in.symbols.nameOf(variable); found {
			return shorten(in.symbolText(id))
		}
		if applications == nil {
			applications = map[idlsmt.Term]string{}
			in.nameApplications(applications, name)
		}
		return cmp.Or(applications[variable], "?")
	}
	return name
}

// application describes the application of f that could not be built.
func (in *Interpreter) application(f *frame, args []idlsmt.Term, cause error) string {
	var source []token
	if in.depth == 0 {
		source = in.since(f.firstToken)
	}
	if errors.Is(cause, idlsmt.ErrNotDifference) {
		args = in.culprits(f.head, args)
	}
	text := "(" + in.symbols.name(f.head)
	for _, arg := range args {
		if len(text) > 400 {
			text += " ..."
			break
		}
		text += " " + in.format(arg)
	}
	return in.withMeaning(source, text+")")
}

// culprits returns the two arguments of a long comparison that give no difference.
func (in *Interpreter) culprits(op symbolID, args []idlsmt.Term) []idlsmt.Term {
	if op < opEq || op > opGt || op == opIte {
		return args
	}
	for i := 1; i < len(args); i++ {
		first := i - 1
		if op == opDistinct {
			first = 0
		}
		for _, other := range args[first:i] {
			if in.solver.Eq(other, args[i]).Err() != nil {
				return []idlsmt.Term{other, args[i]}
			}
		}
	}
	return args
}

// withMeaning quotes the source, if there is any, and adds what it means unless that is plain.
func (in *Interpreter) withMeaning(source []token, meaning string) string {
	abbreviates := func(t token) bool {
		sym := &in.symbols.list[t.id]
		return t.kind == sexpr.Symbol && (sym.local != 0 || sym.role == definition || sym.role == label || sym.role == function)
	}
	switch {
	case source == nil:
		return meaning
	case slices.ContainsFunc(source, abbreviates):
		return in.brief(source...) + ", which is " + meaning
	}
	return in.brief(source...)
}

// notAnOperator is the error for a list whose head is no symbol, and starts with the given tokens.
func (in *Interpreter) notAnOperator(f frame, inner []token) error {
	if inner[0].kind == sexpr.Close {
		return faultAt(f.pos, "() is not a term")
	}
	if inner[0].kind != sexpr.Open {
		return faultAt(f.pos, "%s is not a function: write it without parentheses", in.brief(inner[0]))
	}
	const mostShown = 24
	for i, open := 1, 1; open > 0 && i < mostShown; i++ {
		if i == len(inner) {
			t, err := in.next()
			if err != nil {
				return err
			}
			inner = append(inner, *t)
		}
		switch inner[i].kind {
		case sexpr.Open:
			open++
		case sexpr.Close:
			open--
		}
	}
	if first := inner[1]; first.kind == sexpr.Symbol && (first.id == wordIndexed || first.id == wordAs) {
		return faultAt(f.pos, "the operator %s is not supported", in.brief(inner...))
	}
	return faultAt(f.pos, "%s stands in place of an operator: one is missing, or a ( is too many", in.brief(inner...))
}

func (in *Interpreter) notAFunction(head *token) error {
	name := in.brief(*head)
	switch sym := in.symbols.list[head.id]; {
	case head.id == wordForall || head.id == wordExists:
		return in.fault("quantifiers (%s) are not supported", name)
	case sym.role != undeclared || sym.local != 0 || head.id == wordTrue || head.id == wordFalse:
		return in.fault("%s is not a function: write it without parentheses", name)
	case head.id == wordIndexed || name == "lambda" || name == "to_int" || name == "is_int":
		return in.fault("%s is not supported in difference logic", name)
	case name == "select" || name == "store":
		return in.fault("arrays (%s) are not supported", name)
	case isReserved(head.id) || constrains(name):
		return in.fault("the command %s is inside a term: a ) is missing before it", name)
	case name == "!=" || name == "<>":
		return in.fault("unknown function %s: write distinct", name)
	}
	return in.fault("unknown function %s%s", name, in.caseHint(head.id))
}

// caseHint points out a name that is known in lower case.
func (in *Interpreter) caseHint(id symbolID) string {
	lower := in.symbols.intern([]byte(strings.ToLower(in.symbols.name(id))))
	if lower != id && (int(lower) < int(firstCommand)+len(commands()) || in.symbols.list[lower].role != undeclared) {
		return ": names are case-sensitive, so write " + in.symbols.name(lower) + " in lower case"
	}
	return ""
}
