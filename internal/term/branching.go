package term

import "slices"

// Branching is a user's advice on what to decide first. A Boolean is given as the integer that is 1 if it holds.
type Branching struct {
	Variables []Int
	Select    Selection
	Try       Trial
	Strict    bool // it is to dictate the first model
}

// AnyStrict reports whether one of the branchings is strict.
func AnyStrict(strategy []Branching) bool {
	return slices.ContainsFunc(strategy, func(b Branching) bool { return b.Strict })
}

// Selection says which open variable of a Branching comes next. Of equals, the first does.
type Selection uint8

// The selections.
const (
	InOrder Selection = iota
	FewestValues
	MostValues
	LeastValue
	GreatestValue
)

// Trial says which values of a variable are tried first.
type Trial uint8

// The trials.
const (
	Least Trial = iota
	Greatest
	LowerHalf
	UpperHalf
	Middle
	Random
)
