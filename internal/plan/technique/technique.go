// Package technique names the parts of the default mode that can be switched off.
package technique

import (
	"slices"
	"strings"
)

// Set is a set of techniques.
type Set uint32

// The techniques, in the order of names.
const (
	Bounds Set = 1 << iota
	Resources
	Phases
	Targets
	Circuits
	Matrix
	Relevancy
	Domains
	Cliques
	Symmetry
	LocalSearch
	Substitution
	Recentring
	Scaling
	Tables
	SideSearch
	Parts
	Postponement
	Probing
	Equivalence
	Subsumption
	Elimination
	Cores
	PartialSums
	Pairs
	Tabu
	Neighbourhoods
	LowerBounds
	Slacks
	Dispatch
)

// Justified is the techniques that the search for a certificate may use.
const Justified = Bounds | Resources | Phases | Targets | Circuits | Matrix | Relevancy | Domains | Cliques |
	Recentring | Tables | Postponement | Probing | Subsumption | Elimination | PartialSums

var names = []string{
	"bounds", "resources", "phases", "targets", "circuits", "matrix", "relevancy", "domains", "cliques", "symmetry", "local-search",
	"substitution", "recentring", "scaling", "tables", "side-search", "parts", "postponement", "probing", "equivalence", "subsumption", "elimination",
	"cores", "partial-sums", "pairs", "tabu", "neighbourhoods", "lower-bounds", "slacks", "dispatch",
}

// Names lists every technique.
func Names() []string { return slices.Clone(names) }

// Except returns every technique that is not named.
func Except(disabled []string) Set {
	var s Set
	disabled = strings.Split(strings.Join(disabled, ","), ",") // as validation reads them
	for i, name := range names {
		if !slices.Contains(disabled, name) {
			s |= 1 << i
		}
	}
	return s
}

// Has reports whether s includes any of t.
func (s Set) Has(t Set) bool { return s&t != 0 }

func (s Set) String() string {
	var members []string
	for i, name := range names {
		if s.Has(1 << i) {
			members = append(members, name)
		}
	}
	return strings.Join(members, ",")
}

// UnfitError says that the problem, as it is now, does not allow these techniques.
type UnfitError Set

func (e UnfitError) Error() string { return "the problem has outgrown " + Set(e).String() }
