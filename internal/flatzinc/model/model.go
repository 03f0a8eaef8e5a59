// Package model reads FlatZinc, and says whether values are a solution. It knows nothing of the solver.
package model

import "fmt"

// Model is a FlatZinc file over integers and Booleans. A Boolean is 0 or 1.
type Model struct {
	Variables   []Variable // the first is a placeholder, so that an Operand without one is a constant
	Constraints []Constraint
	Outputs     []Output
	Goal        Goal
	Objective   Operand
	Searches    []Search
	WarmStarts  []WarmStart
	Solve       Pos // of the solve item
	// Ignored has a warning for each kind of annotation of the solve item that has no effect.
	Ignored []*Error
}

// Goal is what the solve item asks for.
type Goal uint8

// The goals.
const (
	Satisfy Goal = iota
	Minimize
	Maximize
)

// Variable is one that is declared.
type Variable struct {
	Name   string
	Pos    Pos
	Domain Set
	IsBool bool
}

// Operand is a variable, or else a constant.
type Operand struct {
	Variable int32
	Value    int64
}

// Constraint is a call of a predicate.
type Constraint struct {
	*Predicate
	// Args has a scalar as a list of one, and a set as the two ends of each of its ranges.
	Args    [][]Operand
	Pos     Pos
	Form    Form
	Control Operand // the Boolean of a Form other than Plain
	Defines int32   // the variable that defines_var names, or 0
	// Domain says that it has the annotation that asks for domain consistency.
	Domain bool
}

// Form says how a constraint is tied to its control variable.
type Form uint8

// The forms.
const (
	Plain   Form = iota
	Reified      // the control is true exactly if the predicate holds
	Implied      // the predicate holds if the control is true
)

// Output is a variable or an array that a solution shows.
type Output struct {
	Name   string
	Items  []Operand
	Sets   []Set   // in place of Items, for sets that are constants
	Shape  []Range // the index sets of an array, and nil for a scalar
	IsBool bool
}

// Search is an int_search or a bool_search, with the names of its two choices.
type Search struct {
	Variables     []Operand
	Select, Value string
	Pos           Pos
}

// WarmStart is a guess at the value of a variable.
type WarmStart struct {
	Variable int32
	Value    int64
}

// Pos is a place in the file. Both count from 1, and the column in bytes.
type Pos struct{ Line, Column int32 }

// Error is a fault at a place in the file.
type Error struct {
	Pos
	Cause string
}

func (e *Error) Error() string { return fmt.Sprintf("%d:%d: %s", e.Line, e.Column, e.Cause) }

// Errorf returns an Error at p.
func (p Pos) Errorf(format string, args ...any) *Error {
	return &Error{p, fmt.Sprintf(format, args...)}
}
