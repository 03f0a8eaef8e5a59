// Package fixing is large neighbourhood search over values. It keeps most variables of the user's
// branchings as the best model has them, and searches the others briefly.
package fixing

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/idlsmt/idlsmt/internal/improve"
	"github.com/idlsmt/idlsmt/internal/plan/technique"
	"github.com/idlsmt/idlsmt/internal/term"
)

// Kind describes the job.
var Kind = improve.Kind{Technique: technique.Define("fixing"), ForObjective: newJob}

type fixing struct {
	*improve.Objective
	variables []term.Int
	random    *rand.Rand
	sizes     [kinds]float64 // the fraction of the variables that each kind frees
}

// The kinds of neighbourhood.
const (
	scattered = iota
	adjacent  // in the order of the branchings, which mostly follows the model's arrays
	alike     // with about the same value: the same time, bin or colour
	kinds
)

const (
	// Its gains come singly after many failures, so it has to keep trying between them.
	share = 0.25
	// A size grows when a neighbourhood is searched through and shrinks when the limit strikes, so that half of them are.
	firstSize, growth, largestSize = 0.2, 1.1, 0.95
	// Many short searches find more than a few long ones.
	conflicts = 100
	// With fewer variables, a neighbourhood is hardly easier than the whole.
	fewestVariables = 6
	// Building and encoding an equality takes about as long as so many propagations.
	workPerVariable = 8
)

func newJob(o *improve.Objective) *improve.Job {
	f := &fixing{Objective: o, random: rand.New(rand.NewPCG(o.Seed(), 5)), sizes: [kinds]float64{firstSize, firstSize, firstSize}}
	listed := map[term.ID]bool{term.Zero: true, o.Plus: true, o.Minus: true}
	for _, b := range o.Strategy() {
		for _, v := range b.Variables {
			if !listed[v.Plus] {
				listed[v.Plus], f.variables = true, append(f.variables, v)
			}
		}
	}
	if len(f.variables) < fewestVariables {
		return nil
	}
	return &improve.Job{Turn: f.turn, Floor: share, Heuristic: true, Wait: o.Pass() + improve.HeadStart}
}

func (f *fixing) turn(ctx context.Context, _ uint64) (improve.Report, error) {
	defer f.Scope()()
	kind, store := f.random.IntN(kinds), f.Store()
	var kept []term.Ref
	for _, v := range f.allButSome(kind) {
		kept = append(kept, f.Model().Pin(v.Plus))
	}
	f.Assert(store.And(kept), false)
	sat, err := f.Check(ctx, f.Query().Within(conflicts))
	switch {
	case sat:
	case err != nil:
		f.sizes[kind] = max(f.sizes[kind]/growth, 2/float64(len(f.variables)))
	default:
		f.sizes[kind] = min(f.sizes[kind]*growth, largestSize)
	}
	return improve.Report{Outcome: improve.OutcomeOf(sat, err, false), Work: workPerVariable * uint64(len(f.variables))}, err
}

// allButSome puts the variables in an order that suits the kind, and leaves out a stretch of that.
func (f *fixing) allButSome(kind int) []term.Int {
	order := slices.Clone(f.variables)
	if kind != adjacent {
		f.random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	}
	if kind == alike {
		slices.SortStableFunc(order, func(a, b term.Int) int { return f.Model().Value(a).Cmp(f.Model().Value(b)) })
	}
	first := f.random.IntN(len(order))
	return slices.Concat(order[first:], order[:first])[max(1, int(f.sizes[kind]*float64(len(order)))):]
}
