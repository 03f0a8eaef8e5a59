// Package handover lets other code take the place of the search in a check, while the
// interpreter and the Solver do all the rest. It travels in the check's context, so that neither has to export it.
package handover

import (
	"context"
	"errors"
	"iter"
	"math/big"
	"slices"
)

// Taker answers a check in its own way. It ends with a call of Solve or Settle, or with an error.
type Taker func(context.Context, Check) error

// Check is the Solver's side.
type Check interface {
	// Optimises reports whether there are objectives.
	Optimises() bool
	// Splittable returns why the answers for the parts of the problem would not add up to that of the check, or nil.
	Splittable() error
	// Cost returns the value of each objective in a model, made negative for a maximum. It fails unless the model satisfies the problem.
	Cost(Model) ([]*big.Rat, error)
	// Shown returns the values of the objectives for some costs.
	Shown(costs []*big.Rat) []*big.Rat
	// Beat asserts that the costs are lexicographically below some others, if a formula can say that.
	Beat(costs []*big.Rat) error
	// StartFrom asserts that a Boolean of the script holds in all solutions that beat one. The search then
	// begins at that one, or looks only at those. No Model or Cube mentions the guard.
	StartFrom(best Solution, guard string) error
	// Solve is the usual search. After an error, the Answer has what was reached. improved, unless it is nil, gets each better model.
	Solve(ctx context.Context, improved func(Solution)) (Answer, error)
	// Split returns so many cubes, which exclude each other and together cover all cases. With pad, they
	// are fewer only for want of variables. Without, they are fewer too if a short search leaves nothing to split on.
	Split(ctx context.Context, parts int, pad bool) ([]Cube, error)
	// Settle makes an Answer that of the check. Unless it is proved, the check has to end in an error.
	Settle(a Answer, proved bool) error
}

// Model has the value of each variable, in order of creation.
type Model []*big.Rat

// Solution is a model with its costs.
type Solution struct {
	Model Model      `json:"model,omitempty"`
	Costs []*big.Rat `json:"costs,omitempty"`
}

// Beats reports whether the costs are lexicographically below those of another.
func (s Solution) Beats(other Solution) bool {
	return slices.CompareFunc(s.Costs, other.Costs, (*big.Rat).Cmp) < 0
}

// Answer is the best model, if there is one.
type Answer struct {
	HasModel bool `json:"sat"`
	Solution
	// Core lists places among the tracked assertions, which the assumptions follow.
	Core []int `json:"core,omitempty"`
	// Bounds has for each objective nil, or a cost that no model is below.
	Bounds []*big.Rat `json:"bounds,omitempty"`
}

// ErrNotAttained is the error of Solve if an objective is unbounded, or only approaches its best value.
var ErrNotAttained = errors.New("no model attains the optimum")

// Cube is a path in a binary tree of cases.
type Cube []Case

// Case is a formula in SMT-LIB over the names of the script, or its negation.
type Case struct {
	Formula string `json:"formula"`
	Holds   bool   `json:"holds"`
}

func (c Case) String() string {
	if c.Holds {
		return c.Formula
	}
	return "(not " + c.Formula + ")"
}

// Name is how a script spells a constant and, if that is of an enumeration, its values.
type Name struct {
	Text    string
	Members []string
}

type (
	takerKey struct{}
	namesKey struct{}
)

// To returns a context in which a Taker gets the checks.
func To(ctx context.Context, t Taker) context.Context { return context.WithValue(ctx, takerKey{}, t) }

// From returns the Taker of a context, or nil.
func From(ctx context.Context) Taker {
	t, _ := ctx.Value(takerKey{}).(Taker)
	return t
}

// WithNames adds those of the Solver's variables, if there is a Taker.
func WithNames[Term any](ctx context.Context, names iter.Seq2[Term, Name]) context.Context {
	if From(ctx) == nil {
		return ctx
	}
	return context.WithValue(ctx, namesKey{}, names)
}

// Names returns what WithNames has added.
func Names[Term any](ctx context.Context) iter.Seq2[Term, Name] {
	if names, ok := ctx.Value(namesKey{}).(iter.Seq2[Term, Name]); ok {
		return names
	}
	return func(func(Term, Name) bool) {}
}
