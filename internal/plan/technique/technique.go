// Package technique names the parts of the default mode that can be switched off.
package technique

import (
	"slices"
	"strings"
)

// Set is a set of techniques.
type Set uint64

// names has the name of each bit of a Set.
var names []string

// Define returns a new technique, which --disable then takes by its name. Like the
// functions of package flag, it is for the declaration of a package-level variable.
func Define(name string) Set {
	if len(names) == 64 || slices.Contains(names, name) {
		panic("technique: " + name + " is defined twice, or a Set has no bit left")
	}
	names = append(names, name)
	return 1 << (len(names) - 1)
}

// The techniques that several packages refer to. docs/performance.md says what each does.
var (
	Bounds       = Define("bounds")
	Resources    = Define("resources")
	Phases       = Define("phases")
	Targets      = Define("targets")
	Circuits     = Define("circuits")
	Matrix       = Define("matrix")
	Relevancy    = Define("relevancy")
	Domains      = Define("domains")
	Cliques      = Define("cliques")
	Symmetry     = Define("symmetry")
	LocalSearch  = Define("local-search")
	Substitution = Define("substitution")
	Recentring   = Define("recentring")
	Scaling      = Define("scaling")
	Tables       = Define("tables")
	SideSearch   = Define("side-search")
	Parts        = Define("parts")
	Postponement = Define("postponement")
	Equivalence  = Define("equivalence")
	Subsumption  = Define("subsumption")
	Elimination  = Define("elimination")
	PartialSums  = Define("partial-sums")
	Pairs        = Define("pairs")
	Slacks       = Define("slacks")
	Flows        = Define("flows")
	Relaxation   = Define("relaxation")
	Simplex      = Define("simplex")
	Values       = Define("values")
	Branchings   = Define("branchings")
	Dispatch     = Define("dispatch")
	Orders       = Define("orders")
	Classes      = Define("classes")
	Ranks        = Define("ranks")
)

var (
	// Justified is the techniques that the search for a certificate may use.
	Justified = Bounds | Resources | Phases | Targets | Circuits | Matrix | Relevancy | Domains | Cliques |
		Recentring | Tables | Postponement | Subsumption | Elimination | PartialSums | Relaxation | Simplex | Orders
	// Closed is those that are sound only while no formula is added to the search.
	Closed = Parts | Symmetry
	// FirstModelOnly is those that draw no inferences, and so cannot improve on a model.
	FirstModelOnly = Dispatch
)

// Retired names techniques that no longer exist. --disable still takes them, since releases did.
var Retired = []string{"probing"}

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

// Covers reports whether s includes all of t, which may be empty.
func (s Set) Covers(t Set) bool { return s&t == t }

// Names lists the members.
func (s Set) Names() (members []string) {
	for i, name := range names {
		if s.Has(1 << i) {
			members = append(members, name)
		}
	}
	return members
}

func (s Set) String() string { return strings.Join(s.Names(), ",") }

// UnfitError says that the problem, as it is now, does not allow these techniques.
type UnfitError Set

func (e UnfitError) Error() string { return "the problem has outgrown " + Set(e).String() }
