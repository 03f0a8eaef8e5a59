// Package probing lets code that splits a problem look ahead in a search, without that search having to export the means.
package probing

import "context"

// Client is a theory that wants a Prober. The search then keeps the records for that.
type Client[Lit, Bound any] interface {
	Attach(Prober[Lit, Bound])
}

// Prober looks at the search under some assumptions. What it learns on the way stays in the search.
type Prober[Lit, Bound any] interface {
	// Choose returns what to split on. ok is false if nothing that the filter takes is open, if the assumptions are refuted, or if ctx has ended.
	Choose(ctx context.Context, assumptions []Lit, takes func(Choice[Lit, Bound]) bool) (c Choice[Lit, Bound], ok bool)
	// Depth returns the mean number of random decisions up to a conflict, which grows with the logarithm of the work that is left.
	// ok is false if the assumptions are refuted, or if ctx has ended.
	Depth(ctx context.Context, assumptions []Lit) (mean float64, ok bool)
}

// Choice is a literal or a bound.
type Choice[Lit, Bound any] struct {
	Lit     Lit
	Bound   Bound
	IsBound bool
}
