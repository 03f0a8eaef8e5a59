package smtlib

import (
	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/sexpr"
)

type objective struct {
	text    string // the term, or its :id
	maximum bool
}

func (in *Interpreter) minimize() error { return in.addObjective(false) }

func (in *Interpreter) maximize() error { return in.addObjective(true) }

func (in *Interpreter) addObjective(maximum bool) error {
	in.startRecording()
	t, err := in.term()
	if err != nil {
		return err
	}
	tokens := in.stopRecording()
	text, err := in.objectiveLabel(tokens)
	switch {
	case err != nil:
		return err
	case !t.IsInt():
		return faultAt(in.current.pos, "an objective must be Int, not Bool")
	case maximum:
		err = in.solver.Maximize(t)
	default:
		err = in.solver.Minimize(t)
	}
	if err != nil {
		return faultAt(in.current.pos, "%s: %v", in.withMeaning(tokens, in.format(t)), err)
	}
	in.stack.objectives = append(in.stack.objectives, objective{text, maximum})
	in.changed()
	return nil
}

// objectiveLabel reads what follows the term of an objective.
func (in *Interpreter) objectiveLabel(term []token) (string, error) {
	t, err := in.next()
	switch {
	case err != nil:
		return "", err
	case t.kind == sexpr.Close:
		return in.spell(term...), nil
	case t.kind != sexpr.Keyword || in.symbols.name(t.id) != ":id":
		return "", in.unexpected(t, ") or :id")
	}
	if t, err = in.expect(sexpr.Symbol, "a name"); err != nil {
		return "", err
	}
	return in.symbolText(t.id), in.expectClose()
}

// The infinities as Z3 writes them.
const (
	plusInfinity  = "oo"
	minusInfinity = "(* (- 1) oo)"
)

func (in *Interpreter) getObjectives() error {
	if err := in.expectClose(); err != nil {
		return err
	}
	optima, err := in.solver.Optima()
	if err != nil && (in.last.reason != "" || in.last.status == idlsmt.Unsat) {
		// A script cannot know beforehand that there will be no model, so this is no error.
		optima = make([]idlsmt.Optimum, len(in.stack.objectives))
	} else if err := in.needModel(); err != nil {
		return err
	}
	in.reply("(objectives")
	for i, o := range in.stack.objectives {
		in.reply(" (" + o.text + " " + optimumText(optima[i], o.maximum) + ")")
	}
	in.reply(")")
	return nil
}

func optimumText(o idlsmt.Optimum, maximum bool) string {
	lower, upper := minusInfinity, plusInfinity
	if o.Lower != nil {
		lower = integerText(o.Lower)
	}
	if o.Upper != nil {
		upper = integerText(o.Upper)
	}
	switch {
	case o.Unbounded && maximum:
		return upper
	case o.Unbounded || lower == upper:
		return lower
	}
	return "(interval " + lower + " " + upper + ")"
}
