// Package dpllt is a CDCL search over Boolean and bound literals, into which
// theories plug.
//
// The assignment has two parts, each with its own trail: true literals, and an
// upper bound on every View of an integer. A lower bound is an upper bound of
// the negated view. The search decides Booleans, and after those any bounds that
// a theory asks for. Bounds also follow from clauses and theories, and may appear
// in learnt clauses.
//
// Clauses over Booleans alone live in one array of 32-bit words, and pay
// nothing for bounds:
//
//	| size | glue, flags | cursor | literal 0 | literal 1 | ...
//
// Literals 0 and 1 are watched, and the search for a new watch resumes at the
// cursor. Clauses that hold a bound live in a second array of wider cells.
//
// Config turns on what a plain search does without: inprocessing, the
// postponing of deep backjumps, and a trace of what a refutation rests on.
//
// This is a low-level package: a literal or view that the Solver did not make,
// or a reason that does not hold, is a programming error and may panic.
package dpllt
