package smtlib

import (
	"math/big"
	"slices"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/sexpr"
)

type objective struct {
	text    string // the term, or its :id
	maximum bool
	soft    bool // it is the group of that :id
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
	case !isNumber(t):
		return faultAt(in.current.pos, "an objective must be Int or Real, not %s", in.sortName(sortOf(t)))
	case maximum:
		err = in.solver.Maximize(t)
	default:
		err = in.solver.Minimize(t)
	}
	if err != nil {
		return faultAt(in.current.pos, "%s: %v", in.withMeaning(tokens, in.format(t)), err)
	}
	in.stack.objectives = append(in.stack.objectives, objective{text: text, maximum: maximum})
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

// assertSoft is Z3's command. Wishes without an :id make up a group of their own.
func (in *Interpreter) assertSoft() error {
	if in.quoter != nil {
		in.startRecording()
	}
	t, err := in.next()
	if err != nil {
		return err
	}
	formula, err := in.formula(t, "a soft assertion")
	tokens := in.stopRecording()
	weight, group := in.solver.Int(1), objective{soft: true}
	for err == nil {
		if t, err = in.next(); err != nil || t.kind == sexpr.Close {
			break
		}
		switch keyword := in.spell(*t); {
		case t.kind == sexpr.Keyword && (keyword == ":weight" || keyword == ":dweight"):
			if weight, err = in.term(); err == nil && (!isNumber(weight) || !in.solver.IsConstant(weight)) {
				err = in.fault("a weight must be a number")
			}
		case t.kind == sexpr.Keyword && keyword == ":id":
			if t, err = in.expect(sexpr.Symbol, "a name"); err == nil {
				group.text = in.symbolText(t.id)
			}
		default:
			err = in.unexpected(t, ":weight, :id or )")
		}
	}
	if err != nil {
		return err
	}
	if err := in.solver.AssertSoft(formula, weight, group.text); err != nil {
		return in.refusal(err)
	}
	if in.quoter != nil {
		in.stack.wishes = append(in.stack.wishes, wish{in.quote(formula, 0, int32(len(tokens)-1)), group})
	}
	if !slices.Contains(in.stack.objectives, group) {
		in.stack.objectives = append(in.stack.objectives, group)
	}
	in.changed()
	return nil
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
	if o.Real != nil {
		lower, upper = realEndText(o.Real.Lower, lower), realEndText(o.Real.Upper, upper)
	}
	switch {
	case o.Real != nil && o.Real.Epsilon != nil:
		return epsilonText(o.Real.Lower, o.Real.Epsilon)
	case o.Unbounded && maximum:
		return upper
	case o.Unbounded || lower == upper:
		return lower
	}
	return "(interval " + lower + " " + upper + ")"
}

// realEndText writes a whole number without its point, as Z3 does for an objective.
func realEndText(n *big.Rat, infinity string) string {
	switch {
	case n == nil:
		return infinity
	case n.IsInt():
		return integerText(n.Num())
	}
	return realText(n)
}

func epsilonText(bound, epsilons *big.Rat) string {
	text := "epsilon"
	if epsilons.Cmp(big.NewRat(1, 1)) != 0 {
		text = "(* " + realText(epsilons) + " epsilon)"
	}
	if bound.Sign() == 0 {
		return text
	}
	return "(+ " + realText(bound) + " " + text + ")"
}
