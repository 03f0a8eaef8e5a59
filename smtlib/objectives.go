package smtlib

import (
	"math/big"
	"slices"
	"strings"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/sexpr"
)

type objective struct {
	text    string // the term, or its :id
	maximum bool
	soft    bool // it is the group of that :id
}

// penalty is the weight of a wish if it fails, and otherwise zero.
type penalty struct {
	group string
	cost  idlsmt.Term
}

func (in *Interpreter) minimize() error { return in.addObjective(false, "") }

func (in *Interpreter) maximize() error { return in.addObjective(true, "") }

// minmax and maxmin are OptiMathSAT's commands.
func (in *Interpreter) minmax() error { return in.addObjective(false, "max") }

func (in *Interpreter) maxmin() error { return in.addObjective(true, "min") }

// addObjective reads one term, or several if it has the name of their extreme.
func (in *Interpreter) addObjective(maximum bool, extreme string) error {
	in.current.seesGroups = true
	in.startRecording()
	terms, next, err := in.objectiveTerms(extreme != "")
	if err != nil {
		return err
	}
	tokens := in.stopRecording()
	tokens = tokens[:len(tokens)-1]
	o := objective{text: in.spell(tokens...), maximum: maximum}
	if extreme != "" {
		o.text = "(" + extreme + " " + o.text + ")"
	}
	if err := in.objectiveLabel(next, &o); err != nil {
		return err
	}
	if i := slices.IndexFunc(terms, func(t idlsmt.Term) bool { return !isNumber(t) }); i >= 0 {
		return faultAt(in.current.pos, "an objective must be Int or Real, not %s", in.sortName(sortOf(terms[i])))
	}
	goal, add := extremeOf(in.solver, terms, maximum), in.solver.Minimize
	if maximum {
		add = in.solver.Maximize
	}
	if err := add(goal); err != nil {
		return in.beyond(faultAt(in.current.pos, "%s: %v", in.withMeaning(tokens, in.format(goal)), err))
	}
	in.stack.objectives = append(in.stack.objectives, o)
	for _, group := range in.current.groupsUsed {
		in.closeGroup(group)
	}
	in.changed()
	return nil
}

// objectiveTerms also returns the token after them.
func (in *Interpreter) objectiveTerms(several bool) (terms []idlsmt.Term, next *token, err error) {
	for {
		next, err = in.next()
		if err != nil || len(terms) > 0 && (!several || next.kind == sexpr.Close || next.kind == sexpr.Keyword) {
			return terms, next, err
		}
		t, err := in.termFrom(next)
		if err != nil {
			return nil, nil, err
		}
		terms = append(terms, t)
	}
}

// extremeOf returns the least or the greatest of some numbers, as that of the two halves.
func extremeOf(s *idlsmt.Solver, terms []idlsmt.Term, least bool) idlsmt.Term {
	if len(terms) == 1 {
		return terms[0]
	}
	a, b := extremeOf(s, terms[:len(terms)/2], least), extremeOf(s, terms[len(terms)/2:], least)
	if least {
		return s.Ite(s.Le(a, b), a, b)
	}
	return s.Ite(s.Le(a, b), b, a)
}

// objectiveLabel reads the rest of the command, from t on.
func (in *Interpreter) objectiveLabel(t *token, o *objective) error {
	switch {
	case t.kind == sexpr.Close:
		return nil
	case t.kind != sexpr.Keyword || in.symbols.name(t.id) != ":id":
		return in.unexpected(t, ") or :id")
	}
	name, err := in.expect(sexpr.Symbol, "a name")
	if err != nil {
		return err
	}
	o.text = in.symbolText(name.id)
	return in.expectClose()
}

// penalty returns the weight of the failed wishes of a group, as OptiMathSAT lets its name be used.
func (in *Interpreter) penalty(name symbolID) (total idlsmt.Term, found bool) {
	if !in.current.seesGroups {
		return total, false
	}
	group := in.symbolText(name)
	var costs []idlsmt.Term
	for _, p := range in.stack.penalties {
		if p.group == group {
			costs = append(costs, p.cost)
		}
	}
	in.current.groupsUsed = append(in.current.groupsUsed, group)
	return in.solver.Add(costs...), costs != nil
}

// closeGroup follows an objective that has used one, and so takes the place of its own.
func (in *Interpreter) closeGroup(group string) {
	in.solver.RetractSoft(group)
	in.stack.closed = append(in.stack.closed, group)
	if i := slices.Index(in.stack.objectives, objective{text: group, soft: true}); i >= 0 {
		in.stack.objectives = slices.Concat(in.stack.objectives[:i], in.stack.objectives[i+1:])
	}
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
		t, err = in.next()
		if err != nil || t.kind == sexpr.Close {
			break
		}
		switch keyword := in.spell(*t); {
		case t.kind == sexpr.Keyword && (keyword == ":weight" || keyword == ":dweight"):
			weight, err = in.term()
			if err == nil && (!isNumber(weight) || !in.solver.IsConstant(weight)) {
				err = in.beyond(in.fault("a weight must be a number"))
			}
		case t.kind == sexpr.Keyword && keyword == ":id":
			t, err = in.expect(sexpr.Symbol, "a name")
			if err == nil {
				group.text = in.symbolText(t.id)
			}
		default:
			err = in.unexpected(t, ":weight, :id or )")
		}
	}
	if err != nil {
		return err
	}
	if slices.Contains(in.stack.closed, group.text) {
		return faultAt(in.current.pos, "an objective has used the group %s, so its wishes have to come before that", shorten(group.text))
	}
	if err := in.solver.AssertSoft(formula, weight, group.text); err != nil {
		return in.refusal(err)
	}
	if in.quoter != nil {
		in.stack.wishes = append(in.stack.wishes, wish{in.quote(formula, 0, int32(len(tokens)-1)), group})
	}
	if group.text != "" {
		in.stack.penalties = append(in.stack.penalties, penalty{group.text, in.solver.Ite(formula, in.solver.Int(0), weight)})
	}
	if !in.groups[group.text] || !slices.Contains(in.stack.objectives, group) {
		in.stack.objectives = append(in.stack.objectives, group)
		in.groups[group.text] = true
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
		optima = append(optima, make([]idlsmt.Optimum, len(in.stack.objectives)-len(optima))...)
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

// setInitialValue is Z3's command.
func (in *Interpreter) setInitialValue() error {
	in.current.asks = true // it is no part of the problem
	variable, err := in.term()
	if err != nil {
		return err
	}
	value, err := in.term()
	if err == nil {
		err = in.expectClose()
	}
	if err != nil {
		return err
	}
	if err := in.solver.Hint(variable, value); err != nil {
		return in.refusal(err)
	}
	in.acknowledge()
	return nil
}

// loadObjectiveModel is OptiMathSAT's command. A negative number counts from the end.
func (in *Interpreter) loadObjectiveModel() error {
	index, err := in.objectiveIndex()
	if err == nil {
		err = in.expectClose()
	}
	if err == nil {
		err = in.selectModel(index)
	}
	if err == nil {
		in.last.selected = index
		in.acknowledge()
	}
	return err
}

func (in *Interpreter) objectiveIndex() (int, error) {
	t, err := in.term()
	if err != nil {
		return 0, err
	}
	index, isSmall := smallInteger(in.solver, t)
	count := int64(len(in.stack.objectives))
	if !isSmall || index < -count || index >= count {
		return 0, in.fault("expected the number of an objective: there are %d, and they count from 0", count)
	}
	return int((index + count) % count), nil
}

func (in *Interpreter) selectModel(index int) error {
	if err := in.needModel(); err != nil {
		return err
	}
	if err := in.solver.SelectModel(index); err != nil {
		return in.refusal(err)
	}
	return nil
}

// inModel reads the end of a query, with Z3's :model_index or without, and has the reply made in that model.
func (in *Interpreter) inModel(reply func()) error {
	t, err := in.next()
	if err != nil {
		return err
	}
	index := in.last.selected
	if t.kind == sexpr.Keyword && strings.ReplaceAll(in.symbols.name(t.id), "_", "-") == ":model-index" {
		index, err = in.objectiveIndex()
		if err == nil {
			err = in.expectClose()
		}
	} else if t.kind != sexpr.Close {
		err = in.unexpected(t, ")")
	}
	switch {
	case err != nil:
		return err
	case !in.settings.produceModels:
		return in.lacksOption(":produce-models")
	case index == in.last.selected:
		err = in.needModel()
	default:
		err = in.selectModel(index)
		defer func() { _ = in.solver.SelectModel(in.last.selected) }() // which was the model before
	}
	if err == nil {
		reply()
	}
	return err
}
