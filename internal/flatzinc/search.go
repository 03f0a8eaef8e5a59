package flatzinc

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/idlsmt/idlsmt"
	"github.com/idlsmt/idlsmt/internal/base/num"
	"github.com/idlsmt/idlsmt/internal/flatzinc/model"
)

// selections maps MiniZinc's choices of a variable to the nearest that the solver has.
var selections = map[string]string{
	"input_order": "input_order", "first_fail": "first_fail", "anti_first_fail": "anti_first_fail", "smallest": "smallest", "largest": "largest",
	"most_constrained": "first_fail", "dom_w_deg": "first_fail", "occurrence": "input_order", "max_regret": "first_fail", "impact": "first_fail",
}

// trials does so for the choices of a value.
var trials = map[string]string{
	"indomain": "min", "indomain_min": "min", "indomain_max": "max", "indomain_split": "split", "indomain_reverse_split": "reverse_split",
	"indomain_middle": "middle", "indomain_median": "middle", "indomain_random": "random", "indomain_interval": "split",
	"indomain_split_random": "random", "outdomain_min": "max", "outdomain_max": "min", "outdomain_median": "split", "outdomain_random": "random",
}

// guide passes on the search annotations and the warm starts. A choice that it does not know gets the default, and a warning.
func (t *translator) guide(strict bool) {
	for _, s := range t.model.Searches {
		t.at = s.Pos
		if selections[s.Select] == "" || trials[s.Value] == "" {
			t.model.Ignored = append(t.model.Ignored, s.Pos.Errorf("the choices %.40s and %.40s are not both known", s.Select, s.Value))
		}
		t.note(t.Branch(idlsmt.Branching{Variables: each(s.Variables, t.integer), Select: selections[s.Select], Try: trials[s.Value], Strict: strict}))
	}
	for _, w := range t.model.WarmStarts {
		guess := t.is(t.integer(model.Operand{Variable: w.Variable}), w.Value)
		variable, value := t.variables[w.Variable].term, t.Int(w.Value)
		if t.Hint(variable, value) != nil { // it is no integer variable of the solver, so a new Boolean has to carry the guess
			variable = t.BoolVar()
			t.require(t.Implies(variable, guess))
			t.note(t.Hint(variable, t.Bool(true)))
		}
	}
}

// mostBlocked is the number of solutions that one scope rules out by clauses. Each costs every later check some time.
const mostBlocked = 256

// enumerator lists the solutions that differ in what they show.
type enumerator struct {
	*translator
	shown []model.Operand
	found func(model.Solution) (more bool, err error)
}

var errEnough = errors.New("there are enough solutions")

// list goes on after the known solutions, each given by its shown values. If they grow too
// many, it splits the problem at a value between them, which keeps the time for each one flat.
func (e *enumerator) list(ctx context.Context, known [][]num.Int) error {
	known, err := e.extend(ctx, known)
	if err != nil || len(known) <= mostBlocked {
		return err
	}
	column, limit := bestSplit(known)
	below := e.Le(e.integer(e.shown[column]), e.BigInt(limit.Big()))
	for side, half := range [...]idlsmt.Term{below, e.Not(below)} {
		e.Push()
		e.require(half)
		err := e.list(ctx, slices.DeleteFunc(slices.Clone(known), func(values []num.Int) bool { return values[column].Cmp(limit) > 0 == (side == 0) }))
		if err := cmp.Or(err, e.Pop()); err != nil {
			return err
		}
	}
	return nil
}

// extend adds solutions until there is no other, or there are more than mostBlocked.
func (e *enumerator) extend(ctx context.Context, known [][]num.Int) (_ [][]num.Int, err error) {
	e.Push()
	defer func() { err = cmp.Or(err, e.Pop()) }()
	for _, values := range known {
		e.block(values)
	}
	for e.err == nil && len(known) <= mostBlocked {
		status, err := e.Check(ctx)
		if status != idlsmt.Sat {
			return known, err
		}
		solution, err := e.solution()
		if err != nil {
			return nil, err
		}
		if more, err := e.found(solution); !more || err != nil {
			return nil, cmp.Or(err, errEnough)
		}
		known = append(known, each(e.shown, solution.Of))
		e.block(known[len(known)-1])
	}
	return known, e.err
}

func (e *enumerator) block(values []num.Int) {
	same := make([]idlsmt.Term, len(values))
	for i, o := range e.shown {
		switch x := e.termOf(o.Variable); {
		case !x.IsBool():
			same[i] = e.Eq(x, e.BigInt(values[i].Big()))
		case values[i] == num.One:
			same[i] = x
		default:
			same[i] = e.Not(x)
		}
	}
	e.require(e.Not(e.And(same...)))
}

// bestSplit returns the first column that parts some different rows well, or else the one that does so best, and the greatest value of the lower part.
func bestSplit(rows [][]num.Int) (column int, limit num.Int) {
	best := 0
	for i := 0; i < len(rows[0]) && best < len(rows)/4; i++ {
		values := each(rows, func(row []num.Int) num.Int { return row[i] })
		slices.SortFunc(values, num.Int.Cmp)
		for n := 1; n < len(values); n++ {
			if smaller := min(n, len(values)-n); smaller > best && values[n-1].Cmp(values[n]) < 0 {
				best, column, limit = smaller, i, values[n-1]
			}
		}
	}
	return column, limit
}
