package tester_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/idlsmt/idlsmt/sexpr"
)

// reference gives scripts over integers and Booleans the meaning of docs/meaning.md, products
// included. It shares no code with the solver or the checker, and looks for models by sampling.
type reference struct {
	frame
	outer    []frame
	global   bool
	abstains bool // the script has something that this does not know
	declared int
}

type frame struct {
	names      map[string]entry
	assertions []valueIn
	goals      []valueIn // to minimise
	signs      []int     // by goal: -1 if the script maximises it
}

// world gives a value to a declared symbol at some arguments.
type world func(symbol int, args []int) int

type valueIn func(world) int

type typed struct {
	isBool bool
	in     valueIn
}

type entry struct {
	parameters        []bool // whether each is a Boolean
	isBool            bool
	apply             func(args []valueIn) valueIn // nil if the name has no meaning
	constant, retired bool
}

type illFormed struct{}

func need(ok bool) {
	if !ok {
		panic(illFormed{})
	}
}

// question is one check.
type question struct {
	formulas, goals []valueIn
	signs           []int
}

// questionsOf returns nil for a check that it abstains from.
func questionsOf(commands []sexpr.Expr) (questions []*question) {
	r := &reference{frame: frame{names: map[string]entry{}}}
	for _, c := range commands {
		assumed, kept := r.try(c), []valueIn(nil)
		if len(c.List) == 0 || !strings.HasPrefix(c.List[0].Text, "check-sat") {
			continue
		}
		for i := 1; assumed == nil && i < len(c.List); i++ { // a claim about a check with an error may rest on its other assumptions
			scratch := *r
			scratch.names = maps.Clone(r.names)
			kept = append(kept, scratch.try(sexpr.Expr{List: []sexpr.Expr{c.List[0], c.List[i]}})...)
			r.abstains = r.abstains || scratch.abstains || strings.Contains(fmt.Sprint(c), ":named")
		}
		q := &question{slices.Concat(r.assertions, assumed, kept), r.goals, r.signs}
		if r.abstains {
			q = nil
		}
		questions = append(questions, q)
	}
	return questions
}

func (r *reference) try(c sexpr.Expr) (assumed []valueIn) {
	before := maps.Clone(r.names)
	defer func() {
		if failure := recover(); failure != nil {
			_ = failure.(illFormed)
			r.names, assumed = before, nil
			r.withhold(c, strings.HasPrefix(c.List[0].Text, "de"))
		}
	}()
	r.abstains = r.abstains || len(c.List) == 0
	if r.abstains {
		return nil
	}
	return r.run(c.List[0].Text, c.List[1:])
}

func (r *reference) withhold(e sexpr.Expr, declares bool) {
	for i, part := range e.List {
		if isBound := i == 1 && declares || i > 0 && e.List[i-1].Text == ":named"; isBound && r.names[part.Text].retired {
			delete(r.names, part.Text)
		}
		r.withhold(part, false)
	}
}

func (r *reference) run(command string, args []sexpr.Expr) (assumed []valueIn) {
	switch command {
	case "assert":
		need(len(args) == 1)
		r.assertions = append(slices.Clip(r.assertions), r.term(args[0], nil).as(true))
	case "minimize", "maximize":
		need(len(args) == 1)
		goal, sign := r.term(args[0], nil).as(false), map[string]int{"minimize": 1, "maximize": -1}[command]
		r.goals = append(slices.Clip(r.goals), func(w world) int { return sign * goal(w) })
		r.signs = append(slices.Clip(r.signs), sign)
	case "check-sat":
		for _, arg := range args {
			assumed = append(assumed, r.term(arg, nil).as(true))
		}
	case "declare-fun", "define-fun":
		need(len(args) == map[string]int{"declare-fun": 3, "define-fun": 4}[command] && args[1].Kind == sexpr.Open)
		r.bind(args[0], args[1].List, r.isBool(args[2]), args[3:])
	case "push", "pop", "reset-assertions":
		r.abstains = len(args) > 0
		r.changeScope(command)
	case "set-option":
		r.abstains = len(args) != 2
		if !r.abstains && args[0].Text == ":global-declarations" && len(r.outer) == 0 {
			r.abstains = args[1].Text != "true" && args[1].Text != "false"
			r.global = args[1].Text == "true"
		}
	default:
		r.abstains = true
	}
	return assumed
}

func (r *reference) changeScope(command string) {
	names := maps.Clone(r.names)
	switch command {
	case "push":
		r.outer = append(r.outer, r.frame)
	case "pop":
		need(len(r.outer) > 0)
		r.frame, r.outer = r.outer[len(r.outer)-1], r.outer[:len(r.outer)-1]
		if !r.global {
			return
		}
	default:
		r.frame, r.outer = frame{}, nil
		for name, e := range names {
			e.retired = e.retired || !r.global
			names[name] = e
		}
	}
	r.names = names
}

func (r *reference) isBool(sort sexpr.Expr) bool {
	r.abstains = r.abstains || sort.Text == "Real"
	need(sort.Text == "Bool" || sort.Text == "Int")
	return sort.Text == "Bool"
}

// freeName returns the retired entry of a name, if it has one.
func (r *reference) freeName(name sexpr.Expr) entry {
	old := r.names[name.Text]
	r.abstains = r.abstains || name.Kind == sexpr.Symbol && len(name.Text) != 1
	need(name.Kind == sexpr.Symbol && strings.Trim(name.Text, "+-*<=>!") != "" && (old.apply == nil || old.retired))
	return old
}

func (r *reference) bind(name sexpr.Expr, parameters []sexpr.Expr, isBool bool, body []sexpr.Expr) {
	old, e := r.freeName(name), entry{isBool: isBool}
	if len(body) > 0 {
		r.define(name, e, parameters, body[0])
		return
	}
	for _, p := range parameters {
		e.parameters = append(e.parameters, r.isBool(p))
	}
	r.declared++
	symbol := r.declared
	e.constant = len(parameters) == 0
	e.apply = func(args []valueIn) valueIn {
		return func(w world) int {
			value := w(symbol, valuesOf(args, w))
			if isBool {
				return value & 1
			}
			return value
		}
	}
	if e.constant && old.constant && old.isBool == isBool {
		e.apply = old.apply
	}
	r.names[name.Text] = e
}

func (r *reference) define(name sexpr.Expr, e entry, parameters []sexpr.Expr, body sexpr.Expr) {
	locals, slots := map[string]typed{}, make([]int, len(parameters))
	for i, p := range parameters {
		need(len(p.List) == 2 && p.List[0].Kind == sexpr.Symbol && locals[p.List[0].Text].in == nil)
		e.parameters = append(e.parameters, r.isBool(p.List[1]))
		locals[p.List[0].Text] = typed{e.parameters[i], func(world) int { return slots[i] }}
	}
	delete(r.names, name.Text)
	value := r.term(body, locals).as(e.isBool)
	r.freeName(name)
	e.apply = func(args []valueIn) valueIn {
		return func(w world) int {
			copy(slots, valuesOf(args, w))
			return value(w)
		}
	}
	r.names[name.Text] = e
}

func valuesOf(terms []valueIn, w world) (values []int) {
	for _, t := range terms {
		values = append(values, t(w))
	}
	return values
}

func (t typed) as(isBool bool) valueIn {
	need(t.isBool == isBool)
	return t.in
}

func truth(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// operators has the arguments and the result of each, as b for a Boolean, i for an integer and n for either.
var operators = map[string]struct {
	sorts string
	apply func(v []int) int
}{
	"not": {"bb", func(v []int) int { return 1 - v[0] }},
	"and": {"bbb", func(v []int) int { return v[0] & v[1] }},
	"or":  {"bbb", func(v []int) int { return v[0] | v[1] }},
	"<":   {"iib", func(v []int) int { return truth(v[0] < v[1]) }},
	"<=":  {"iib", func(v []int) int { return truth(v[0] <= v[1]) }},
	"+":   {"nni", func(v []int) int { return v[0] + v[1] }},
	"*":   {"nni", func(v []int) int { return v[0] * v[1] }},
	"ite": {"biii", func(v []int) int { return v[2-v[0]] }},
}

func (r *reference) term(e sexpr.Expr, locals map[string]typed) typed {
	if value, err := strconv.Atoi(e.Text); err == nil {
		return typed{in: func(world) int { return value }}
	}
	if local, found := locals[e.Text]; found && e.Kind == sexpr.Symbol {
		return local
	}
	name, args := e.Text, []typed(nil)
	if e.Kind == sexpr.Open {
		r.abstains = r.abstains || len(e.List) < 2 || e.List[0].Kind != sexpr.Symbol
		need(!r.abstains)
		name = e.List[0].Text
	}
	if name == "!" && len(e.List) == 4 && e.List[2].Text == ":named" {
		value := r.term(e.List[1], locals)
		need(len(locals) == 0)
		r.freeName(e.List[3])
		r.names[e.List[3].Text] = entry{isBool: value.isBool, apply: func([]valueIn) valueIn { return value.in }}
		return value
	}
	for i := 1; i < len(e.List); i++ {
		args = append(args, r.term(e.List[i], locals))
	}
	return r.applied(name, args)
}

func (r *reference) applied(name string, args []typed) typed {
	var values []valueIn
	if op, found := operators[name]; found {
		r.abstains = r.abstains || len(args) != len(op.sorts)-1 || name == "ite" && args[1].isBool
		need(!r.abstains)
		for i, arg := range args {
			values = append(values, arg.as(op.sorts[i] == 'b' || op.sorts[i] == 'n' && arg.isBool))
		}
		return typed{op.sorts[len(args)] == 'b', func(w world) int { return op.apply(valuesOf(values, w)) }}
	}
	known := r.names[name]
	r.abstains = r.abstains || len(name) != 1 || !strings.ContainsAny(name, "abcdefghijklmnopqrstuvwxyz")
	need(known.apply != nil && len(args) == len(known.parameters))
	for i, arg := range args {
		values = append(values, arg.as(known.parameters[i]))
	}
	return typed{known.isBool, known.apply(values)}
}

// models yields the values of the goals in each of some random worlds that satisfy the formulas.
func (q *question) models(yield func(goals []int) bool) {
	const samples, radius = 150, 3
	for sample := range uint64(samples) {
		w := func(symbol int, args []int) int {
			point := uint64(symbol)
			for _, arg := range args {
				point = point*1_000_003 + uint64(arg)
			}
			return rand.New(rand.NewPCG(sample, point)).IntN(2*radius+1) - radius
		}
		if !slices.Contains(valuesOf(q.formulas, w), 0) && !yield(valuesOf(q.goals, w)) {
			return
		}
	}
}
