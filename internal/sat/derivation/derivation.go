// Package derivation is how a search tells a listener where its clauses come from.
// Clauses go by their literals alone, so that the search keeps no numbers for them.
package derivation

// Clause is a disjunction of Boolean literals and bounds.
type Clause[L, B any] struct {
	Lits   []L
	Bounds []B
}

// Lemma says that some false literals and true bounds imply a goal, which has one literal or none.
type Lemma[L, B any] struct {
	Goal      Clause[L, B]
	Falsified []L
	Bounds    []B
	Notes     int32 // from Seal
}

// Listener follows one search, which has no scopes or assumptions, and gets all its clauses before it starts.
// It is added to that as a theory, so that the exported API of dpllt needs no word for it.
type Listener[L, V, B any] interface {
	// Shorten says that the rest of a given clause holds, since some unit clauses deny its other literals.
	Shorten(whole, rest, units Clause[L, B])

	// Cite notes that the explanation at hand uses guard ⇒ x - y ≤ k.
	Cite(guard L, x, y V, k int64)
	// Seal ends the notes of one explanation. They last until Forget.
	Seal() (notes int32)
	Forget()

	// Derive adds a clause. Once its literals are false, what has been used since the
	// last one propagates, in that order, to a conflict. Unit clauses hold throughout.
	Use(Clause[L, B])
	UseLemma(Lemma[L, B])
	Derive(Clause[L, B])

	// Sweep drops each clause that has not been kept since the last one.
	Keep(Clause[L, B])
	Sweep()
}
